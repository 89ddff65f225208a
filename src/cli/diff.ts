import { Command } from "commander";
import { Format, formatFlag, SOURCE, varFlag } from "./flags";
import { ExitCode, Invocation } from "./terminal";

interface Options {
  readonly format: Format;
  readonly var?: string[];
}

export function addDiff(program: Command, invocation: Invocation): void {
  program
    .command("diff")
    .summary("say what a change does to objects and to traffic")
    .description(
      "Compare two stacks or states: what is added, moved, replaced and destroyed, and which traffic each ACL, " +
        "security group, NSG and route table newly admits or stops.",
    )
    .argument("<before>", SOURCE)
    .argument("<after>", "the same")
    .addOption(varFlag())
    .addOption(formatFlag())
    .addHelpText(
      "after",
      `
Examples:
  cdktf-keyed diff main.tf.json cdktf.out/stacks/prod/cdk.tf.json --format markdown > comment.md
  terraform state pull | cdktf-keyed diff - cdktf.out/stacks/prod/cdk.tf.json

Exit codes: 0 nothing is at risk, 1 something would be destroyed or replaced, 2 bad input.`,
    )
    .action((before: string, after: string, options: Options) => runDiff([before, after], options, invocation));
}

function runDiff(paths: string[], { format, var: pairs }: Options, invocation: Invocation): void {
  const { diff } = require("../review/diff") as typeof import("../review/diff");
  const { diffPage } = require("./diff-page") as typeof import("./diff-page");
  const { asJson, asMarkdown, asText } = require("./page") as typeof import("./page");
  const { readSources } = require("./sources") as typeof import("./sources");

  const [before, after] = readSources(paths, pairs, invocation);
  const found = diff(before, after);
  if (format === "json") invocation.out(asJson({ version: 1, ...found }));
  else {
    const page = format === "markdown" ? asMarkdown(diffPage(found)) : asText(diffPage(found), invocation.colour);
    const isQuiet = found.opened.length + found.closed.length === 0;
    invocation.out(page ? `${page}${isQuiet ? "\nNo traffic is opened or closed.\n" : ""}` : "No changes.\n");
  }
  if (found.atRisk.length > 0) invocation.exitCode = ExitCode.FINDINGS;
}
