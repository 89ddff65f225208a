import { Path } from "../core/path";
import { Spec } from "../core/spec";
import { referencesOf } from "../core/synth/references";
import { haveDifferentNames } from "../identity/difference";
import { matchOneToOne } from "../identity/match/one-to-one";
import { TYPES } from "../identity/types";
import { append, groupBy, unique } from "../util/collections";
import { Pairing } from "./pairing";
import { isEntryPath, pathId, prefixesOf, scopeMoves } from "./paths";
import { entryAt, Recorded, Resource } from "./resources";

/** A resource that is known to have left a construct or entry which is gone, and the path of the one that it is in now. */
interface Evidence {
  readonly to: Path;
  readonly resource: Resource;
  /** "earlier" is a move that the lock has from another synth, perhaps of another branch. */
  readonly source: "declared" | "proven" | "earlier";
}

/** Past this many, a move does not hang on any one of them. */
const MOST_PROVERS = 3;

/** When a construct or entry is gone, what else was in it goes where its known resources went. */
export function followScopes(pairing: Pairing, gone: Recorded[]): boolean {
  const keyed = gone.filter(({ path }) => path);
  if (keyed.length === 0) return false;
  const evidence = findEvidence(pairing);
  if (evidence.size === 0) return false;
  const fresh = new Map(pairing.fresh.filter(({ member }) => member).map((it) => [it.type + pathId(it.path), it]));

  const candidates = keyed.flatMap((record) => {
    for (const scope of prefixesOf(record.path!).reverse()) {
      const found = evidence.get(pathId(scope));
      const resource = found && fresh.get(record.type + pathId([...found[0].to, ...record.path!.slice(scope.length)]));
      if (resource) return [{ record, resource, found }];
    }
    return [];
  });
  const accepted = [...groupBy(candidates, ({ found }) => found)].flatMap(([found, together]) => {
    const follows = isEntryPath(found[0].to) ? followsEntry : followsConstruct;
    return together.filter(follows(pairing, found, together));
  });

  const { pairs } = matchOneToOne(
    accepted,
    unique(accepted.map((it) => it.resource)),
    (it) => [it.resource.address],
    (it) => [it.address],
  );
  for (const [{ record, found }, resource] of pairs) {
    const restsOn =
      found.length <= MOST_PROVERS && found.every(({ source }) => source === "proven")
        ? found.map((it) => it.resource)
        : [];
    pairing.pair(record, resource, {
      reason: `its ${isEntryPath(found[0].to) ? "entry" : "construct"} moved`,
      restsOn,
    });
  }
  return pairs.length > 0;
}

interface Candidate {
  readonly record: Recorded;
  readonly resource: Resource;
}

/** Where nobody has said which resource an entry stands for, only those that refer to a moved one follow it. */
function followsEntry(pairing: Pairing, found: Evidence[], together: Candidate[]): (it: Candidate) => boolean {
  const entry = entryAt(found[0].resource, found[0].to);
  const mains = new Set(pairing.tree.mainsOf(entry));
  const isMarked = entry.mains !== undefined || !together.some(({ resource }) => mains.has(resource.member!));
  if (isMarked || found.some(({ source }) => source !== "proven")) return () => true;
  const moved = new Set(found.map(({ resource }) => resource.address));
  return ({ resource }) => referencesOf(resource.body).some(({ address }) => moved.has(address));
}

/**
 * The entries of a construct follow their neighbours, unless one has another name: then this is another tenant's
 * construct that has the same keys. Networks are often exactly alike, so one that moved unasked takes no data along.
 */
function followsConstruct(pairing: Pairing, found: Evidence[], together: Candidate[]): (it: Candidate) => boolean {
  const isNetworking = (resource: Resource) => TYPES.get(resource.type)?.isNetworking === true;
  const isStranger = ({ record, resource }: Candidate) =>
    haveDifferentNames(pairing.identitiesOf(record), resource.identities);
  if (together.some((it) => !isNetworking(it.resource) && isStranger(it))) return () => false;
  const isCertain = found.some(({ source, resource }) => source === "declared" || !isNetworking(resource));
  return (it) => !isStranger(it) && (isCertain || isNetworking(it.resource));
}

/** By the path of each construct or entry that is gone, if all its known resources went to one other. */
function findEvidence(pairing: Pairing): Map<string, Evidence[]> {
  const all = new Map<string, Evidence[]>();
  const mains = new Map<Spec, Set<unknown>>();
  const isMain = (resource: Resource, entry: Spec) => {
    if (!mains.has(entry)) mains.set(entry, new Set(pairing.tree.mainsOf(entry)));
    return mains.get(entry)!.has(resource.member);
  };
  const add = (former: Path | undefined, resource: Resource, source: Evidence["source"]) => {
    for (const [from, to] of former && resource.member ? scopeMoves(former, resource.path) : []) {
      if (pairing.now.has(from) || (isEntryPath(to) && !isMain(resource, entryAt(resource, to)))) continue;
      append(all, pathId(from), { to, resource, source });
    }
  };
  for (const [record, resource] of pairing.resourceOf) {
    if (record.base !== resource.address)
      add(record.path, resource, pairing.proofs.has(record) ? "proven" : "declared");
    // What an earlier synth left behind in a construct or entry was not left by mistake, unless a merge brought it.
    for (const { path, provenBy } of record.history) add(path, resource, provenBy ? "proven" : "earlier");
  }
  return new Map([...all].filter(([, found]) => unique(found.map(({ to }) => pathId(to))).length === 1));
}
