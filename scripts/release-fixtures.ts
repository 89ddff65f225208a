// Stores what a released commit leaves with its users: programs, their locks, and the states after an apply.
// test/plan/releases.test.ts upgrades them all. Usage: npm run release-fixtures -- <commit>
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, runProgram } from "../test/support/programs";
import { Workspace } from "../test/support/workspace";

const git = (...args: string[]) => execFileSync("git", args, { cwd: ROOT, maxBuffer: 2 ** 28 });

/** Applies a program, or both versions of one that has an edit, and stores its folder and states in `target`. */
async function record(folder: string, checkout: string, target: string): Promise<void> {
  const main = join(folder, "main.ts");
  const hasEdit = existsSync(main) && readFileSync(main, "utf8").includes("process.env.EDIT");
  const workspaces = new Map<string, Workspace>();
  mkdirSync(target, { recursive: true });
  try {
    for (const EDIT of hasEdit ? ["0", "1"] : ["1"]) {
      const outdir = join(checkout, "out");
      rmSync(outdir, { recursive: true, force: true });
      // A release that asks whether a look-alike is meant gets its answer.
      const env = { CI: "", EDIT, CDKTF_KEYED_CONFIRM: asksQuestions(checkout) ? "1" : "" };
      for (const { stack, folder: synthesized, text } of runProgram(folder, { checkout, outdir, env })) {
        const ws = workspaces.get(stack) ?? (await Workspace.open());
        workspaces.set(stack, ws);
        cpSync(synthesized, ws.dir, { recursive: true });
        await ws.apply(text);
        const state = JSON.parse(readFileSync(ws.statePath, "utf8"));
        writeFileSync(join(target, `${stack}${EDIT === "0" ? ".before-edit" : ""}.tfstate`), compact(state));
      }
    }
  } finally {
    for (const ws of workspaces.values()) await ws.close();
  }
  cpSync(folder, target, { recursive: true, filter: (path) => !/\.test\.ts$|__snapshots__|\.py$/.test(path) });
}

/** Releases with lock format 1 only warned, and the warning that they left standing is part of their fixture. */
const asksQuestions = (checkout: string) =>
  !readFileSync(join(checkout, "src/lock/format.ts"), "utf8").includes("LOCK_VERSION = 1;");

/** One resource a line. */
function compact({ resources, ...rest }: { resources: object[] }): string {
  const lines = resources.map((resource) => JSON.stringify(resource));
  return `${JSON.stringify(rest).slice(0, -1)},"resources":[\n${lines.join(",\n")}\n]}\n`;
}

async function main(revision: string | undefined): Promise<void> {
  if (!revision) throw new Error("Name the released commit: npm run release-fixtures -- <commit>");
  const commit = git("rev-parse", "--short=7", `${revision}^{commit}`).toString().trim();
  const target = join(ROOT, "test/fixtures/releases", commit);
  if (existsSync(target)) throw new Error(`${target} exists, and a release's fixtures never change.`);

  // Inside this checkout, so that it finds the same packages.
  const checkout = join(ROOT, ".cache/release");
  rmSync(checkout, { recursive: true, force: true });
  mkdirSync(checkout, { recursive: true });
  execFileSync("tar", ["-x", "-C", checkout], { input: git("archive", commit) });
  const programs = join(checkout, "examples");
  cpSync(join(ROOT, "test/release-programs"), programs, { recursive: true });

  for (const entry of readdirSync(programs, { withFileTypes: true }).filter((it) => it.isDirectory())) {
    await record(join(programs, entry.name), checkout, join(checkout, "fixtures", entry.name));
  }
  cpSync(join(checkout, "fixtures"), target, { recursive: true });
  rmSync(checkout, { recursive: true });
  console.log(`Wrote ${target}. Commit it.`);
}

void main(process.argv[2]);
