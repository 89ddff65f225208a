import { Command } from "commander";
import { Invocation } from "./terminal";

export function addPrune(program: Command, invocation: Invocation): void {
  program
    .command("prune")
    .summary("drop old history from a lock")
    .description(
      "Drop a lock's history of moves, removals and imports. Do so once every environment has applied it: " +
        "the plan of one that has not will stop.",
    )
    .requiredOption("--lock <file>", "the lock file")
    .option("--match <text>", "only the history of addresses that contain this text")
    .option("--dry-run", "list what would be dropped, and write nothing")
    .addHelpText(
      "after",
      `
Examples:
  cdktf-keyed prune --lock prod.keys.lock --dry-run
  cdktf-keyed prune --lock prod.keys.lock --match '["images"]'`,
    )
    .action((options: { lock: string; match?: string; dryRun?: boolean }) => {
      const { tryReadLock, writeLock } = require("../lock/file") as typeof import("../lock/file");
      const { prune } = require("../lock/prune") as typeof import("../lock/prune");

      const lock = tryReadLock(options.lock);
      if (!lock) throw new Error(`${options.lock}: there is no such file. Give the path of the stack's KeyLock.`);
      const { lock: pruned, droppedLines: dropped } = prune(lock, options.match);
      if (dropped.length > 0 && !options.dryRun) writeLock(options.lock, pruned);
      for (const line of dropped) invocation.out(`${line}\n`);
      invocation.err(
        `${options.dryRun ? "Would drop" : "Dropped"} ${dropped.length} of the records in ${options.lock}.\n`,
      );
    });
}
