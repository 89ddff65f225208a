import { readFileSync, writeFileSync } from "node:fs";
import type { Cloud } from "./stand-in/cloud";
import { installed, MISSING } from "./terraform-cli";
import { type Config, Workspace, type WorkspaceOptions } from "./workspace";

export type { Plan } from "./plan";
export type { Cloud, CloudEvent, CloudObject } from "./stand-in/cloud";
export type { Config, RunOptions, Workspace, WorkspaceOptions } from "./workspace";

const ofThisTest: Workspace[] = [];
const ofThisFile: Workspace[] = [];
let inTest = false;

const closeAll = (workspaces: Workspace[]) => Promise.all(workspaces.splice(0).map((it) => it.close()));

beforeEach(() => {
  inTest = true;
});
afterEach(() => {
  inTest = false;
  return closeAll(ofThisTest);
});
afterAll(() => closeAll(ofThisFile));

/** A suite that needs Terraform. Without one it is skipped loudly, or fails where REQUIRE_TERRAFORM is set. */
export function describeTerraform(name: string, body: () => void): void {
  if (installed) return describe(name, body);
  if (process.env.REQUIRE_TERRAFORM) throw new Error(`"${name}" cannot run: ${MISSING}`);
  process.stderr.write(`SKIPPED "${name}": ${MISSING}\n`);
  describe.skip(name, body);
}

/** Opens a workspace that is closed after the test, or after the file when opened in `beforeAll`. */
export async function workspace(options?: WorkspaceOptions): Promise<Workspace> {
  const opened = await Workspace.open(options);
  (inTest ? ofThisTest : ofThisFile).push(opened);
  return opened;
}

const firstApplies = new Map<string, { cloud: Cloud; state: string }>();

/**
 * A workspace in which a configuration has been applied. Many tests start from the same one, so Terraform applies it
 * once in each file, and later tests get a copy of the state and the cloud.
 */
export async function workspaceWith(config: Config, { slowDeletes = false } = {}): Promise<Workspace> {
  const key = JSON.stringify(config);
  const earlier = firstApplies.get(key);
  const ws = await workspace({ slowDeletes, cloud: earlier?.cloud.copy() });
  if (earlier) {
    ws.configure(config);
    writeFileSync(ws.statePath, earlier.state);
  } else {
    await ws.apply(config);
    firstApplies.set(key, { cloud: ws.cloud.copy(), state: readFileSync(ws.statePath, "utf8") });
  }
  return ws;
}
