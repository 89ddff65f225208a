import { Command } from "commander";
import { ExitCode, Invocation } from "./terminal";

export function addMergeLock(program: Command, invocation: Invocation): void {
  program
    .command("merge-lock")
    .summary("merge two branches' locks")
    .description(
      "Merge two versions of a lock, and keep the moves of both. With three files it is a git merge driver, and " +
        "writes OURS. With one, it resolves the conflict markers in that file.",
    )
    .usage("BASE OURS THEIRS | FILE")
    .argument("<files...>", "the common ancestor, our version and theirs; or one file with conflict markers")
    .addHelpText(
      "after",
      `
Examples:
  cdktf-keyed merge-lock prod.keys.lock
  echo '*.keys.lock merge=keys-lock' >> .gitattributes
  git config merge.keys-lock.driver 'npx cdktf-keyed merge-lock %O %A %B'

Exit codes: 0 merged, 1 the two sides contradict each other, 2 bad input.`,
    )
    .action((files: string[]) => mergeLock(files, invocation));
}

function mergeLock(files: string[], invocation: Invocation): void {
  const { tryReadLockText, writeLock } = require("../lock/file") as typeof import("../lock/file");
  const { parseLock } = require("../lock/format") as typeof import("../lock/format");
  const { mergeLocks, splitConflicts } = require("../lock/merge") as typeof import("../lock/merge");
  const { writeAtomically } = require("../util/atomic-write") as typeof import("../util/atomic-write");
  const { printable } = require("./page") as typeof import("./page");

  if (files.length !== 1 && files.length !== 3) {
    throw new Error(
      `merge-lock takes BASE OURS THEIRS, or one file with conflict markers, and got ${files.length} files.`,
    );
  }
  const texts = files.map((path) => {
    const text = tryReadLockText(path);
    if (text === undefined) throw new Error(`${path}: there is no such file. Give the path of a lock.`);
    return text;
  });
  const isDriver = files.length === 3;
  const target = files[isDriver ? 1 : 0];
  const sides = isDriver ? { base: texts[0], ours: texts[1], theirs: texts[2] } : splitConflicts(texts[0]);
  const names = isDriver ? files : ["the base", "our side", "their side"].map((side) => `${target} (${side})`);
  // Git gives an empty base when both branches have added the file.
  const base = sides.base?.trim() ? parseLock(sides.base, names[0]) : undefined;
  const { lock, conflicts } = mergeLocks(base, parseLock(sides.ours, names[1]), parseLock(sides.theirs, names[2]));

  if (conflicts.length === 0) {
    writeLock(target, lock);
    if (!isDriver) invocation.err(`Merged ${target}. Run \`cdktf synth\` on the merged code, and commit the lock.\n`);
    return;
  }
  // With markers in it, the file cannot be taken for merged.
  const whole = (text: string) => `${text.trimEnd()}\n`;
  if (isDriver)
    writeAtomically(target, `<<<<<<< ours\n${whole(sides.ours)}=======\n${whole(sides.theirs)}>>>>>>> theirs\n`);
  invocation.err(
    `The two locks contradict each other:\n${conflicts.map((it) => `- ${printable(it)}\n`).join("")}` +
      "Undo the merge. On the branch that was not applied, undo that edit together with its change of the lock. " +
      "Then merge, and make the edit again.\n",
  );
  invocation.exitCode = ExitCode.FINDINGS;
}
