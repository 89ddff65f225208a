import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { KeyedTesting } from "../../src";

export const ROOT = join(__dirname, "../..");
export const EXAMPLES = readdirSync(join(ROOT, "examples")).filter((name) => {
  return existsSync(join(ROOT, "examples", name, "main.ts"));
});

/** Runs an example as a user would, with its lock frozen, and returns each stack's folder and JSON. */
export function synthExample(name, outdir) {
  const args = [require.resolve("tsx/cli"), "--tsconfig", "examples/tsconfig.json", `examples/${name}/main.ts`];
  execFileSync(process.execPath, args, { cwd: ROOT, env: { ...process.env, CI: "true", CDKTF_OUTDIR: outdir } });
  const { stacks } = JSON.parse(readFileSync(join(outdir, "manifest.json"), "utf8"));
  return Object.values<any>(stacks).map(({ name: stack, workingDirectory, synthesizedStackPath, annotations }) => ({
    stack,
    folder: join(outdir, workingDirectory),
    text: readFileSync(join(outdir, synthesizedStackPath), "utf8"),
    messages: annotations.map(({ message }) => message),
    baseline: join(ROOT, "baseline/addresses", `${name}.${stack}.txt`),
  }));
}

/** The addresses that a state would hold. */
export function addressesIn(text) {
  return Object.keys(KeyedTesting.expand(text).instances).filter((address) => !address.startsWith("data."));
}

export function linesOf(file) {
  return existsSync(file) ? readFileSync(file, "utf8").split(/\r?\n/).filter(Boolean) : [];
}
