import { installed, MISSING } from "./terraform-cli";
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
