import { Command, CommanderError } from "commander";
import { addAdopt } from "./adopt";
import { addCheck } from "./check";
import { addDiagram } from "./diagram";
import { addDiff } from "./diff";
import { addGenerate } from "./generate";
import { addMergeLock } from "./merge-lock";
import { addPrune } from "./prune";
import { addReach } from "./reach";
import { addScaffold } from "./scaffold";
import { ExitCode, Invocation, Terminal } from "./terminal";

/** Runs one command line, and returns its exit code. */
export function run(args: string[], terminal: Terminal): ExitCode {
  const invocation: Invocation = { ...terminal, exitCode: ExitCode.CLEAN };
  const program = new Command("cdktf-keyed")
    .description("Keyed Terraform: an edit to one entry changes that entry alone, and a rename destroys nothing.")
    .version(require("../../package.json").version)
    .configureOutput({ writeOut: terminal.out, writeErr: terminal.err })
    .showHelpAfterError("Add --help for the options and examples.")
    .addHelpText(
      "after",
      "\nRun `cdktf-keyed <command> --help` for its examples.\nExit codes: 0 clean, 1 findings, 2 bad input.",
    )
    .exitOverride();
  addAdopt(program, invocation);
  addCheck(program, invocation);
  addDiagram(program, invocation);
  addDiff(program, invocation);
  addGenerate(program, invocation);
  addMergeLock(program, invocation);
  addPrune(program, invocation);
  addReach(program, invocation);
  addScaffold(program, invocation);

  try {
    program.parse(args, { from: "user" });
    return invocation.exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? ExitCode.CLEAN : ExitCode.BAD_INPUT;
    terminal.err(`${(error as Error).message}\n`);
    return ExitCode.BAD_INPUT;
  }
}
