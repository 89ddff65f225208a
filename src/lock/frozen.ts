import { canonical } from "../terraform/json";
import { Lock, ObjectRecord, revisionsIn } from "./records";

/**
 * Whether a frozen synth can go on with the stored lock: it has all that a state may come to hold. A value alone may
 * change. So may the order of a history, as after a merge; a move that matters comes with a revision.
 */
export function isUpToDate(stored: Lock, next: Lock): boolean {
  const byId = new Map(stored.objects.map((record) => [record.id, record]));
  // Format 1 left out plain resources, entries that were forgotten from the start, and much else that only
  // helps with later edits.
  const isFormat1 = stored.version === 1;
  const isNewInFormat2 = ({ id, path, status }: ObjectRecord) =>
    !byId.has(id) && (!path || status === "forgotten" || id.startsWith("aws_vpc_endpoint_private_dns."));

  const choiceIds = new Set(stored.choices.map(({ id }) => id));

  const objects = (lock: Lock) =>
    lock.objects
      .filter((record) => !(isFormat1 && isNewInFormat2(record)))
      .map((record) => {
        const { id, status, address, path, rules, importId, confirmed, identities = [] } = record;
        const known = (byId.get(id)?.identities ?? []).map(canonical);
        const compared = identities.map(canonical).filter((identity) => !isFormat1 || known.includes(identity));
        const isLiveMember = status === "live" && path;
        const own = isLiveMember && [path, isFormat1 || rules, importId, compared.sort(), record.protected];
        return canonical([id, status, address, confirmed, own || null]);
      });
  const essence = (lock: Lock) =>
    [
      ...objects(lock),
      ...lock.choices
        .filter(({ id }) => !isFormat1 || choiceIds.has(id))
        .map(({ path, name, value, retired }) => canonical([path, name, value, retired])),
      ...new Set(lock.identities.map(canonical)),
      ...revisionsIn(lock),
      ...lock.revisions.filter(({ pruned }) => pruned).map(({ id }) => `pruned ${id}`),
    ]
      .sort()
      .join("\n");
  return essence(stored) === essence(next);
}
