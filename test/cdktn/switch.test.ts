// Run by scripts/test-cdktn.sh, in a copy of the tests that has the other package's names.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { folderInCheckout, tempPath } from "../support/folders";
import { ROOT, runProgram } from "../support/programs";
import { describeTerraform, workspace } from "../support/terraform";

const checkout = process.env.FIRST_CHECKOUT!;

const locksIn = (folder) => readdirSync(folder).filter((name) => name.endsWith(".keys.lock"));
const textsOf = (folder) => locksIn(folder).map((name) => readFileSync(join(folder, name), "utf8"));

describeTerraform("a stack that changes packages keeps its lock and plans no change", () => {
  test.each<[string, number]>([
    ["examples/network", 0],
    ["examples/azure", 0],
    ["examples/buckets", 1],
    ["test/release-programs/history", 1],
  ])("%s", async (program, lockCount) => {
    const [before, after] = [join(folderInCheckout(checkout), program), join(ROOT, program)];
    cpSync(join(checkout, program), before, { recursive: true });
    const [old] = runProgram(before, { checkout, outdir: tempPath("out"), env: { CI: "" } });
    for (const name of locksIn(before)) cpSync(join(before, name), join(after, name));
    const [now] = runProgram(after, { outdir: tempPath("out"), env: { CI: "" } });
    expect([locksIn(after).length, textsOf(after)]).toEqual([lockCount, textsOf(before)]);
    const providersOf = ({ text }) => JSON.parse(text).terraform.required_providers;
    expect(providersOf(now)).not.toEqual(providersOf(old));

    const ws = await workspace();
    await ws.apply(old.text);
    expect((await ws.plan(now.text)).changes).toEqual({});
  });
});
