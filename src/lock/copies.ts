import { flatKey, Path } from "../core/path";
import { lineage } from "../core/spec";
import { rulesDigest } from "../core/synth/placement";
import { Identity } from "../identity/table";
import { areDifferent } from "../identity/difference";
import { append } from "../util/collections";
import { looseForm } from "../util/spelling";
import type { LookAlike, Removal } from "./look-alikes";
import { Pairing } from "./pairing";
import { isEntryPath, pathId, prefixesOf } from "./paths";
import { entryAt, Recorded, Resource, sketchOf, withoutNames } from "./resources";

/** What is in a construct or entry, or one resource. */
interface Scope<T> {
  readonly path: Path;
  readonly items: T[];
}

/** An object that is gone, at the path that it would have today. */
interface Gone {
  readonly record: Recorded;
  readonly type: string;
  readonly path?: Path;
}

/**
 * Finds the copies of what is gone: a construct, entry or resource that was added after it, and has the same content
 * or the same key in another spelling. It may have come in any synth, before the removal or after it.
 */
export function findCopies(pairing: Pairing): (removal: Removal) => LookAlike[] {
  const addedOf = (resource: Resource) => {
    const records = pairing.recordsOf(resource);
    return records.length === 0 ? Infinity : Math.min(...records.map(({ added = 0 }) => added));
  };
  let index: Map<string, Scope<Resource>[]> | undefined;
  const buildIndex = () => {
    const scopes = new Map<string, Scope<Resource>>();
    for (const resource of pairing.resources.filter(({ member, isPresent }) => member && isPresent)) {
      for (const path of prefixesOf(resource.path)) {
        if (!scopes.has(pathId(path))) scopes.set(pathId(path), { path, items: [] });
        scopes.get(pathId(path))!.items.push(resource);
      }
    }
    const byLikeness = new Map<string, Scope<Resource>[]>();
    for (const scope of scopes.values()) {
      const isDerived = scope.items.every(({ member }) => lineage(member!.spec).some((spec) => spec.isDerived));
      if (isDerived || scope.items.some((resource) => addedOf(resource) === 0)) continue;
      for (const likeness of likenessesOf(scope, (it) => [sketchOf(it), it.identities, rulesDigest(it.member!)]))
        append(byLikeness, likeness, scope);
    }
    return byLikeness;
  };

  return (removal) => {
    // What has an identity throughout is proven the same or different.
    if (removal.records.every(({ identities }) => identities)) return [];
    const isNow = removal.records.some(({ status }) => status === "live");
    const records = removal.records.filter(({ status }) => !isNow || status === "live");
    // A copy that came after the removal has had its question then, so only one that comes now counts.
    const since = isNow ? records.reduce((most, { added = 0 }) => Math.max(most, added), 0) : Number.MAX_VALUE;
    index ??= buildIndex();
    const gone = records.map((record) => ({ record, type: record.type, path: pairing.pathNow(record) }));
    return scopesIn(removal, gone).flatMap((scope) => {
      const likenesses = likenessesOf(scope, ({ record }) => [record.sketch, record.identities ?? [], record.rules]);
      const isLater = ({ items }: Scope<Resource>) => items.every((resource) => addedOf(resource) > since);
      const copy = likenesses.map((likeness) => index!.get(likeness)?.find(isLater)).find(Boolean);
      return copy ? counterparts(pairing, scope, copy) : [];
    });
  };
}

/** The whole of a removal, and each outermost entry in it, as those may have gone to different places. */
function scopesIn({ path }: Removal, gone: Gone[]): Scope<Gone>[] {
  if (!path) return gone.map((item) => ({ path: item.path ?? [], items: [item] }));
  const entries = new Map<string, Scope<Gone>>();
  for (const item of isEntryPath(path) ? [] : gone) {
    const entry = prefixesOf(item.path!).slice(path.length).find(isEntryPath);
    if (entry && !entries.has(pathId(entry))) entries.set(pathId(entry), { path: entry, items: [] });
    if (entry) entries.get(pathId(entry))!.items.push(item);
  }
  return [{ path, items: gone }, ...entries.values()];
}

/** Texts that a copy shares with its original. */
function likenessesOf<T extends { readonly type: string; readonly path?: Path }>(
  { path, items }: Scope<T>,
  describe: (item: T) => [sketch: string | undefined, identities: Identity[], rules: string | undefined],
): string[] {
  const content = items
    .map((item) => {
      const [sketch, identities, rules] = describe(item);
      const names = identities.map((identity) => Object.values(identity).map(withoutNames));
      return JSON.stringify([item.type, item.path?.slice(path.length) ?? [], sketch, names, rules]);
    })
    .sort();
  const parent = path.slice(0, -1);
  const isResource = !isEntryPath(path) && (items[0].path?.length ?? 0) === path.length;
  const isWholeResource = items.length === 1 && (items[0].path?.length ?? 0) === path.length;
  return [
    ...(isEntryPath(path)
      ? [
          ["beside it", parent, content],
          ["same key", flatKey(path), content],
          ["respelt", parent, looseForm(path.at(-1)!)],
        ]
      : []),
    ...(isResource && path.length > 0 ? [["beside it", parent, content]] : []),
    ...(!isEntryPath(path) && !isResource ? [["construct", content]] : []),
    // A plain resource has no path, and any member may be its copy.
    ...(isWholeResource && (path.length === 0 || "member" in items[0]) ? [["wrapped", content]] : []),
  ].map((likeness) => JSON.stringify(likeness));
}

/** The objects of a scope that nothing tells apart from those in its copy. */
function counterparts(pairing: Pairing, original: Scope<Gone>, copy: Scope<Resource>): LookAlike[] {
  const byPlace = new Map(copy.items.map((it) => [it.type + pathId(it.path.slice(copy.path.length)), it]));
  const pairs = original.items.flatMap(({ record, type, path }): LookAlike[] => {
    const resource = byPlace.get(type + pathId(path?.slice(original.path.length) ?? []));
    return resource ? [[record, resource]] : [];
  });
  const isDifferent = ([record, resource]: LookAlike) =>
    areDifferent(pairing.identitiesOf(record), resource.identities);
  const entry = entryAt(copy.items[0], copy.path);
  const isMarkedMain = ([, { member }]: LookAlike) =>
    isEntryPath(copy.path) && entry.mains && pairing.tree.mainsOf(entry).includes(member!);
  const mains = pairs.filter(isMarkedMain);
  return mains.length > 0 && mains.every(isDifferent) ? [] : pairs.filter((pair) => !isDifferent(pair));
}
