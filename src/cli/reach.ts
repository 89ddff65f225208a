import { Command, Option } from "commander";
import { line } from "../util/line";
import { Format, formatFlag, repeatable, SOURCE, varFlag } from "./flags";
import { ExitCode, Invocation } from "./terminal";

interface Options {
  readonly from: string;
  readonly to: string;
  readonly port?: string;
  readonly protocol?: string;
  readonly ipVersion?: string;
  readonly fromGroup?: string[];
  readonly toGroup?: string[];
  readonly var?: string[];
  readonly format: Format;
}

export function addReach(program: Command, invocation: Invocation): void {
  program
    .command("reach")
    .summary("say whether one end can connect to another, on AWS")
    .description(
      "Follow a connection through routes, gateways, ACLs and security groups, and its replies back. An end is an IP " +
        "address, a range, `internet`, the address of a subnet or an instance, or a tier such as use1/web.",
    )
    .argument("<stack>", SOURCE)
    .requiredOption("--from <end>", "the end that opens the connection")
    .requiredOption("--to <end>", "the end that listens")
    .option("--port <port>", "a number, or a name such as postgres")
    .option("--protocol <protocol>", "tcp, which is the default, udp, icmp for a ping, or an IANA number")
    .option("--from-group <group>", "a security group of that end, by address or id; repeat it for several", repeatable)
    .option("--to-group <group>", "the same for the other end", repeatable)
    .addOption(new Option("--ip-version <version>", "try only this one").choices(["4", "6"]))
    .addOption(varFlag())
    .addOption(formatFlag())
    .addHelpText(
      "after",
      `
Examples:
  cdktf-keyed reach cdktf.out/stacks/prod/cdk.tf.json --from internet --to use1/db --port postgres
  terraform state pull | cdktf-keyed reach - --from aws_instance.web --to 10.0.64.10 --port 5432

Exit codes: 0 reachable, 1 blocked or unknown, 2 bad input.`,
    )
    .action((path: string, options: Options) => runReach(path, options, invocation));
}

function runReach(path: string, options: Options, invocation: Invocation): void {
  const { Network } = require("../review/network/network") as typeof import("../review/network/network");
  const { asData, reach } = require("../review/reach") as typeof import("../review/reach");
  const { asJson, asMarkdown, asText } = require("./page") as typeof import("./page");
  const { readSources } = require("./sources") as typeof import("./sources");

  const traffic = trafficOf(options);
  const [source] = readSources([path], options.var, invocation);
  const answer = reach(new Network(source), {
    ...traffic,
    source: options.from,
    destination: options.to,
    sourceGroups: options.fromGroup,
    destinationGroups: options.toGroup,
    ipVersion: options.ipVersion === undefined ? undefined : Number(options.ipVersion),
  });
  const { verdict, reason, path: steps, isPartial } = answer;
  const page = [
    {
      title: `${verdict[0].toUpperCase()}${verdict.slice(1)}${isPartial ? " in part" : ""}`,
      tone: ({ reachable: "good", blocked: "danger", unknown: "warning" } as const)[verdict],
      items: steps.length > 0 ? steps.map(({ result, text }) => line`${[MARKS[result]]}${text}`) : [reason],
      advice: isPartial ? line`It gets through ${reason}.` : undefined,
    },
  ];
  if (options.format === "json") invocation.out(asJson({ version: 1, ...asData(answer) }));
  else invocation.out(options.format === "markdown" ? asMarkdown(page) : asText(page, invocation.colour));
  if (verdict !== "reachable") invocation.exitCode = ExitCode.FINDINGS;
}

const MARKS = { passes: "", blocks: "BLOCKED: ", unknown: "UNKNOWN: " };

function trafficOf({ port, protocol }: Options): { port?: number; protocol?: string } {
  const { serviceNamed, suggestService } = require("../net/services") as typeof import("../net/services");
  if (port === undefined || /^\d+$/.test(port)) return { protocol, port: port === undefined ? port : Number(port) };
  const service = serviceNamed(port);
  if (service && service.from === service.to) return { port: service.from, protocol: protocol ?? service.protocol };
  throw new Error(
    `--port is ${JSON.stringify(port)}.${service ? "" : suggestService(port)} Give one port, by number or by name.`,
  );
}
