import { cli } from "./cli";
import { newLock } from "./locked";
import { workspaceWith } from "./terraform";

/** A lock and a workspace in which the first version has been applied. */
export async function start(first, { slowDeletes = false, ...lockProps }: any = {}) {
  const lock = newLock(lockProps);
  const ws = await workspaceWith(lock.synth(first), { slowDeletes });
  const prune = () => expect(cli("prune", "--lock", lock.path).code).toBe(0);
  return { lock, ws, prune, changes: async (build) => (await ws.apply(lock.synth(build))).changes };
}
