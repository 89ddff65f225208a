import { withKey } from "../terraform/address";
import { STATE_CHECK, STATE_HISTORY } from "../terraform/helpers";
import { JsonObject } from "../terraform/json";
import { escapeTemplate, interpolate } from "../terraform/template";
import { Lock, revisionsIn } from "./records";

const HISTORY = `terraform_data.${STATE_HISTORY}`;
const CHECK = `terraform_data.${STATE_CHECK}`;
const UP_TO_DATE = "checked";

/**
 * Makes the plan fail on a state that has applied a revision which the lock lacks, or lacks one that was pruned.
 *
 * Both resources ignore changes, so a plan reads what was first stored in them. The history has one instance more than
 * there are revisions, and the newest stores their ids. A state with more revisions than the lock has an instance
 * beyond those, which no expression could read, so it is moved to where the check finds it.
 * Unlike `prevent_destroy`, a postcondition lets `terraform destroy` through.
 */
export function stateCheck(lock: Lock, fileName: string): { config: JsonObject; moves: string[] } {
  const known = revisionsIn(lock);
  const pruned = lock.revisions
    .filter((revision) => revision.pruned)
    .map(({ id }) => id)
    .sort();
  const count = known.length;
  const list = (ids: string[]) => JSON.stringify(ids);

  // A state that is created after a prune has all that was pruned, and any other keeps those ids in older instances.
  const stored = `count.index == 0 ? "${known.join(" ")}" : count.index == ${count} ? "${known.filter((id) => !pruned.includes(id)).join(" ")}" : ""`;
  const applied = `compact(split(" ", join(" ", ${HISTORY}[*].input)))`;
  const file = escapeTemplate(fileName);
  const override = `To plan all the same, run \`terraform state rm ${CHECK} ${HISTORY}\`, and read that plan with care.`;
  const isKnown = {
    condition: interpolate(`self.input == "${UP_TO_DATE}" && length(setsubtract(${applied}, ${list(known)})) == 0`),
    error_message:
      `The code is behind this state: a move, placement or choice was applied that ${file} does not know, so this ` +
      "plan could destroy what was moved. That follows a revert, an older release, a lost lock or a merge that " +
      `dropped a part of it. To roll back safely, keep this code, take ${file} from the commit that was last ` +
      "applied, and run `cdktf synth`, which writes the moves back. If that commit is of another branch, merge " +
      `it instead. ${override}`,
  };
  const hasPruned = {
    condition: interpolate(`length(setsubtract(${list(pruned)}, ${applied})) == 0`),
    error_message:
      `This state has not applied moves that were since pruned from ${file}, so this plan could destroy what was ` +
      `renamed. First apply the last commit whose lock still has them. ${override}`,
  };

  const lifecycle = { ignore_changes: ["input"] };
  const resources: JsonObject = {
    [STATE_HISTORY]: { count: count + 1, input: interpolate(stored), lifecycle },
    [STATE_CHECK]: {
      for_each: { [count]: true },
      input: UP_TO_DATE,
      lifecycle: { ...lifecycle, postcondition: pruned.length > 0 ? [isKnown, hasPruned] : [isKnown] },
    },
  };
  const checks = Array.from({ length: count + 1 }, (_, index) => withKey(CHECK, String(index)));
  return { config: { resource: { terraform_data: resources } }, moves: [withKey(HISTORY, count + 1), ...checks] };
}
