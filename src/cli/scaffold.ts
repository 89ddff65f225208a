import { Command } from "commander";
import type { Remark } from "../migrate/scaffold/inventory";
import { line } from "../util/line";
import { ExitCode, Invocation } from "./terminal";

export function addScaffold(program: Command, invocation: Invocation): void {
  program
    .command("scaffold")
    .summary("write a cdktf app for the networks in a state")
    .description(
      "Print a TypeScript app whose constructs describe the VPCs, ACLs, security groups, Azure networks and NSGs " +
        "in a state. What it cannot express goes to standard error. The state is only read.",
    )
    .argument("<state>", "a state file or the output of `terraform show -json`, or - for standard input")
    .option("--stack <name>", "the name of the stack, and so of its lock", "main")
    .addHelpText(
      "after",
      `
Example:
  terraform state pull > state.json
  cdktf-keyed scaffold state.json > main.ts     # then add your backend to it
  cdktf synth && cdktf-keyed adopt state.json --lock main.keys.lock && cdktf synth

Exit codes: 0 all is covered, 1 some is left over, 2 bad input.`,
    )
    .action((path: string, { stack }: { stack: string }) => runScaffold(path, stack, invocation));
}

function runScaffold(path: string, stack: string, invocation: Invocation): void {
  const { scaffold } = require("../migrate/scaffold") as typeof import("../migrate/scaffold");
  const { readState } = require("../terraform/read/state") as typeof import("../terraform/read/state");
  const { readDocument } = require("./input") as typeof import("./input");
  const { asText, counted } = require("./page") as typeof import("./page");

  if (!/^[A-Za-z][\w-]*$/.test(stack)) throw new Error("--stack takes a letter, then letters, digits, _ or -.");
  const [document, name] = readDocument(path, "state");
  const state = readState(document, name);
  if (state.length === 0) throw new Error(`${name}: the state is empty. Is it from the right folder and workspace?`);
  const { code, covered, leftOver, differences } = scaffold(state, stack);
  invocation.out(code);

  const items = (remarks: readonly Remark[]) => remarks.map(({ address, reason }) => line`${address}: ${[reason]}`);
  const page = asText(
    [
      {
        title: `Left over (${leftOver.length})`,
        tone: "warning",
        items: items(leftOver),
        advice: line`Terraform would destroy these. Add them to the code, or give adopt --forget-rest to leave them alive.`,
      },
      { title: `Not quite as they are (${differences.length})`, tone: "warning", items: items(differences) },
    ],
    false,
  );
  const next = `Add your backend, run \`cdktf synth\`, and then \`cdktf-keyed adopt\` with --lock ${stack}.keys.lock.`;
  invocation.err(`${page && `${page}\n`}The code describes ${counted(covered, "object")}. ${next}\n`);
  if (page) invocation.exitCode = ExitCode.FINDINGS;
}
