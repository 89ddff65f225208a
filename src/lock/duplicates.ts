import { groupBy } from "../util/collections";
import { Pairing } from "./pairing";
import { isEntryPath, pathId, prefixesOf, scopeMoves } from "./paths";
import { Resource } from "./resources";

/**
 * An entry was copied, identity and all, and now the original is gone. Destroying that would destroy the copy's
 * object, so it moves onto the copy, with all that is in its entry.
 */
export function pairDuplicates(pairing: Pairing): void {
  const gone = pairing.gone.filter(({ status, path }) => status === "live" && path);
  if (!gone.some(({ identities }) => identities)) return;
  const later = [...pairing.resourceOf]
    .filter(([{ status, added }, { member, isPresent }]) => status === "live" && added && member && isPresent)
    .map(([record, resource]) => ({ record, resource }));
  const holders = groupBy(
    later.flatMap((it) =>
      pairing
        .keysNow(it.resource)
        .filter((key) => pairing.keysBefore(it.record).includes(key))
        .map((key) => ({ ...it, key })),
    ),
    ({ key }) => key,
  );

  const copies = new Map<string, Resource["path"]>();
  for (const record of gone) {
    const copy = pairing
      .keysBefore(record)
      .flatMap((key) => holders.get(key) ?? [])
      .find((it) => it.record.added! > (record.added ?? 0));
    if (!copy) continue;
    pairing.pair(record, copy.resource, { reason: "same cloud identity" });
    for (const [from, to] of scopeMoves(record.path!, copy.resource.path)) {
      if (isEntryPath(from) && !pairing.now.has(from)) copies.set(pathId(from), to);
    }
  }

  const byPlace = new Map(later.map(({ resource }) => [resource.type + pathId(resource.path), resource]));
  for (const record of gone.filter((it) => !pairing.resourceOf.has(it))) {
    const entry = prefixesOf(record.path!)
      .reverse()
      .find((prefix) => copies.has(pathId(prefix)));
    const copy =
      entry && byPlace.get(record.type + pathId([...copies.get(pathId(entry))!, ...record.path!.slice(entry.length)]));
    if (copy) pairing.pair(record, copy, { reason: "its entry moved" });
  }
}
