import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inCloud } from "../support/entries";
import { folderInCheckout } from "../support/folders";
import { ROOT, runProgram } from "../support/programs";
import { describeTerraform, workspace } from "../support/terraform";

const RELEASES = join(ROOT, "test/fixtures/releases");
const PROGRAMS = readdirSync(RELEASES).flatMap((release) =>
  readdirSync(join(RELEASES, release)).map((program) => [release, program]),
);

/** Runs an unchanged program on today's library: frozen, and then free to write its lock, if it has one. */
function upgraded(release, program) {
  const folder = join(folderInCheckout(), program);
  cpSync(join(RELEASES, release, program), folder, { recursive: true });
  const hasLock = readdirSync(folder).some((name) => name.endsWith(".keys.lock"));
  const modes = hasLock ? ["true", "", "true"] : ["true"];
  return modes.map((CI, index) => runProgram(folder, { outdir: join(folder, `out${index}`), env: { CI } }));
}

async function planFrom(stateFile, { folder, text }) {
  const ws = await workspace();
  cpSync(folder, ws.dir, { recursive: true });
  ws.restore(readFileSync(stateFile, "utf8"));
  return { ws, plan: await ws.apply(text) };
}

describeTerraform("an upgrade", () => {
  test.each(PROGRAMS)("from %s changes nothing in the cloud of %s", async (release, program) => {
    const [frozen, ...later] = upgraded(release, program);
    expect(frozen.length).toBeGreaterThan(0);
    for (const [index, stack] of frozen.entries()) {
      const { ws, plan } = await planFrom(join(RELEASES, release, program, `${stack.stack}.tfstate`), stack);
      expect([plan.changes.destroy, plan.changes.replace, inCloud(plan)]).toEqual([undefined, undefined, {}]);
      expect(ws.cloud.objects().length).toBeGreaterThan(0);
      for (const stacks of later) expect(inCloud(await ws.apply(stacks[index].text))).toEqual({});
      expect(ws.cloud.log).toEqual([]);
    }
  });

  test.each(readdirSync(RELEASES))("from %s brings along an environment that is an edit behind", async (release) => {
    for (const [stack] of upgraded(release, "history")) {
      const { ws, plan } = await planFrom(join(RELEASES, release, "history/history.before-edit.tfstate"), stack);
      expect(Object.keys(inCloud(plan)).sort()).toEqual(["create", "forget", "move"]);
      expect(inCloud(plan).create.filter((address) => !address.includes("/alb"))).toEqual([]);
      expect(ws.cloud.log.filter(({ action }) => action !== "create")).toEqual([]);
    }
  });
});
