import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { KeyedTesting } from "../../src";
import { withEnvironment } from "./environment";
import { ROOT, stacksIn } from "./programs";

export const EXAMPLES = readdirSync(join(ROOT, "examples")).filter((name) => {
  return existsSync(join(ROOT, "examples", name, "main.ts"));
});

/** Runs an example with its lock frozen, which works once in a process, and returns each stack's folder and JSON. */
export function synthExample(name, outdir) {
  withEnvironment({ CI: "true", CDKTF_OUTDIR: outdir }, () => require(join(ROOT, "examples", name, "main.ts")));
  return stacksIn(outdir).map((result) => ({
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
