import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { KeyedTesting } from "../../src";
import { ROOT, runProgram } from "./programs";

export const EXAMPLES = readdirSync(join(ROOT, "examples")).filter((name) => {
  return existsSync(join(ROOT, "examples", name, "main.ts"));
});

/** Runs an example as a user would, with its lock frozen, and returns each stack's folder and JSON. */
export function synthExample(name, outdir) {
  return runProgram(join(ROOT, "examples", name), { outdir, env: { CI: "true" } }).map((result) => ({
    ...result,
    baseline: join(ROOT, "baseline/addresses", `${name}.${result.stack}.txt`),
  }));
}

/** The addresses that a state would hold. */
export function addressesIn(text) {
  return Object.keys(KeyedTesting.expand(text).instances).filter((address) => !address.startsWith("data."));
}

export function linesOf(file) {
  return existsSync(file) ? readFileSync(file, "utf8").split(/\r?\n/).filter(Boolean) : [];
}
