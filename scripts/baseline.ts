// Adds today's addresses and public API to the baseline. It never drops an address, and the task that
// runs it first checks that the API is compatible with the old baseline.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { addressesIn, EXAMPLES, linesOf, synthExample } from "../test/support/examples";

const scratch = mkdtempSync(join(tmpdir(), "keyed-baseline-"));
for (const name of EXAMPLES) {
  for (const { text, baseline } of synthExample(name, join(scratch, name))) {
    const addresses = new Set([...linesOf(baseline), ...addressesIn(text)]);
    mkdirSync(dirname(baseline), { recursive: true });
    writeFileSync(baseline, `${[...addresses].sort().join("\n")}\n`);
  }
}
rmSync(scratch, { recursive: true });

// Prose and line numbers are no part of the API. One type a line keeps the diffs readable.
const withoutProse = (name: string, value: { stability?: string }) =>
  name === "locationInModule" || name === "readme"
    ? undefined
    : name === "docs"
      ? { stability: value.stability }
      : value;
const { types, ...assembly } = JSON.parse(readFileSync(".jsii", "utf8"), withoutProse);
const lines = Object.entries(types).map((pair) => pair.map((part) => JSON.stringify(part)).join(":"));
writeFileSync("baseline/api/.jsii", `${JSON.stringify(assembly).slice(0, -1)},"types":{\n${lines.join(",\n")}\n}}\n`);
