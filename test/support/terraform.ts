import { installed } from "./terraform-cli";
import { Workspace, type WorkspaceOptions } from "./workspace";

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

/** A suite that needs the Terraform binary, and says so when it is skipped for lack of one. */
export function describeTerraform(name: string, body: () => void): void {
  if (installed) return describe(name, body);
  process.stderr.write(`SKIPPED "${name}": neither terraform nor tofu is on PATH.\n`);
  describe.skip(name, body);
}

/** Opens a workspace that is closed after the test, or after the file when opened in `beforeAll`. */
export async function workspace(options?: WorkspaceOptions): Promise<Workspace> {
  const opened = await Workspace.open(options);
  (inTest ? ofThisTest : ofThisFile).push(opened);
  return opened;
}
