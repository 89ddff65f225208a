import { Command } from "commander";
import type { AdoptOptions } from "./adopt-input";
import { repeatable } from "./flags";
import { ExitCode, Invocation } from "./terminal";

export function addAdopt(program: Command, invocation: Invocation): void {
  program
    .command("adopt")
    .summary("record the moves from an existing state")
    .description(
      "Match the objects of an existing state to a synthesized stack, and record the moves in its lock. " +
        "The next synth emits them. The state is only read.",
    )
    .argument("<state>", "a state file or the output of `terraform show -json`, or - for standard input")
    .requiredOption("--lock <file>", "the stack's lock file")
    .option("--stack-dir <dir>", "the synthesized stack (default: cdktf.out/stacks/<the lock's stack>)")
    .option("--dry-run", "report, and write nothing")
    .option("--match <old=new>", "move this object to this address (repeatable)", repeatable)
    .option(
      "--forget <address>",
      "leave alive what would be destroyed at this address, block or module (repeatable)",
      repeatable,
    )
    .option("--forget-rest", "leave alive all that would be destroyed for lack of an entry")
    .option("--rules <file>", "saved output of `aws ec2 describe-security-group-rules` (repeatable)", repeatable)
    .option(
      "--var <name=value>",
      "the value of a variable, or of a reference such as module.net.vpc_id (repeatable)",
      repeatable,
    )
    .addHelpText(
      "after",
      `
Examples:
  terraform state pull > state.json && cdktf synth
  cdktf-keyed adopt state.json --lock prod.keys.lock --dry-run
  terraform show -json | cdktf-keyed adopt - --lock prod.keys.lock --forget module.vpc

Exit codes: 0 nothing would be lost, 1 something needs a decision, 2 bad input.`,
    )
    .action((path: string, options: AdoptOptions) => runAdopt(path, options, invocation));
}

function runAdopt(path: string, options: AdoptOptions, invocation: Invocation): void {
  const { writeLock } = require("../lock/file") as typeof import("../lock/file");
  const { adopt } = require("../migrate/adopt") as typeof import("../migrate/adopt");
  const { needsAttention } = require("../migrate/adopt/report") as typeof import("../migrate/adopt/report");
  const { readRequest } = require("./adopt-input") as typeof import("./adopt-input");
  const { adoptPage } = require("./adopt-page") as typeof import("./adopt-page");
  const { asText, counted } = require("./page") as typeof import("./page");

  const request = readRequest(path, options);
  const { lock, added, report } = adopt(request);
  if (added > 0 && !options.dryRun) writeLock(options.lock, lock);

  const page = asText(adoptPage(report), invocation.colour);
  invocation.out(page);
  const notes = [
    request.state.length === 0 && "The state is empty. Is it from the right folder and workspace?",
    report.settled > 0 && `${counted(report.settled, "object")} had an address or a move already.`,
    `${options.dryRun ? "Would add" : "Added"} ${counted(added, "record")} to ${options.lock}.`,
    added > 0 && !options.dryRun && "Run `cdktf synth` again, and read the plan before you apply.",
  ];
  invocation.err(`${page && "\n"}${notes.filter(Boolean).join("\n")}\n`);
  if (needsAttention(report)) invocation.exitCode = ExitCode.FINDINGS;
}
