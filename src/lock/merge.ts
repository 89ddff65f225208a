// A lock keeps what any synth may have left in a state, so merging two is mostly keeping both.
import { canonical } from "../terraform/json";
import { groupBy, unique } from "../util/collections";
import { shortDigest } from "../util/digest";
import { MERGE_MARKER } from "./lines";
import { addressesOf, Choice, keepRevisions, Lock, LOCK_VERSION, Move, ObjectRecord } from "./records";

export interface Merge {
  readonly lock: Lock;
  /** What the two sides contradict each other in. If there is any, the lock must not be used. */
  readonly conflicts: string[];
}

/** Without `base`, nothing counts as deleted. Where the two sides differ, the next synth follows the merged code. */
export function mergeLocks(base: Lock | undefined, ours: Lock, theirs: Lock): Merge {
  const conflicts: string[] = [];
  const stack = pick(base?.stack, ours.stack, theirs.stack);
  if (stack === undefined) conflicts.push(`one side is of the stack "${ours.stack}", the other of "${theirs.stack}"`);

  const objects = joinAbsorbed(mergeById(base?.objects, ours.objects, theirs.objects, mergeObject), base, [
    ours,
    theirs,
  ]);
  const claims = objects.flatMap((record) => addressesOf(record).map((address) => ({ address, record })));
  for (const [address, [first, second]] of groupBy(claims, (claim) => claim.address)) {
    if (second) conflicts.push(`${address} is an address of two objects: ${first.record.id} and ${second.record.id}`);
  }
  const choices = mergeById(base?.choices, ours.choices, theirs.choices, (was, one, other) => {
    const merged = mergeChoice(was, one, other);
    if (merged.value === undefined && one.chosen && other.chosen) {
      conflicts.push(`each side chose another ${one.name} for ${one.path.join("/")}: ${one.value} and ${other.value}`);
    }
    return { ...merged, value: merged.value ?? one.value };
  });
  const identities = pick(base?.identities, ours.identities, theirs.identities) ?? [
    ...ours.identities,
    ...theirs.identities,
  ];
  const lock = { stack: stack ?? ours.stack, version: LOCK_VERSION, objects, choices, identities, revisions: [] };

  // A side that has dropped a revision of the base has reverted it, and the merged code is without it too.
  const reverted = new Set(base ? [ours, theirs].flatMap((side) => missingRevisions(base, side)) : []);
  const merged = keepRevisions([ours, theirs], lock);
  return { lock: { ...merged, revisions: merged.revisions.filter(({ id }) => !reverted.has(id)) }, conflicts };
}

/** One side may have found two records to be one object, while the other side has changed the record that went. */
function joinAbsorbed(objects: ObjectRecord[], base: Lock | undefined, sides: Lock[]): ObjectRecord[] {
  const merged = new Map(objects.map((record) => [record.id, record]));
  for (const side of sides) {
    const ids = new Set(side.objects.map(({ id }) => id));
    const owners = new Map(side.objects.flatMap((record) => addressesOf(record).map((it) => [it, record.id] as const)));
    for (const { id, address } of base?.objects.filter((record) => !ids.has(record.id)) ?? []) {
      const [absorbed, owner] = [merged.get(id), merged.get(owners.get(address) ?? "")];
      if (!absorbed || !owner) continue;
      merged.set(owner.id, { ...mergeObject(undefined, owner, absorbed), id: owner.id });
      merged.delete(id);
    }
  }
  return [...merged.values()];
}

function missingRevisions(base: Lock, side: Lock): string[] {
  return keepRevisions([{ ...base, revisions: base.revisions.map(({ id }) => ({ id })) }], side)
    .revisions.map(({ id }) => id)
    .filter((id) => !side.revisions.some((kept) => kept.id === id));
}

/** The side that changed a value, or nothing if both did. */
function pick<T>(base: T | undefined, ours: T, theirs: T): T | undefined {
  const [was, one, other] = [base, ours, theirs].map((value) => canonical(value ?? null));
  return one === other || other === was ? ours : one === was ? theirs : undefined;
}

function mergeById<T extends { readonly id: string }>(
  base: readonly T[] = [],
  ours: readonly T[],
  theirs: readonly T[],
  combine: (base: T | undefined, ours: T, theirs: T) => T,
): T[] {
  const [was, one, other] = [base, ours, theirs].map((records) => new Map(records.map((it) => [it.id, it])));
  return unique([...one.keys(), ...other.keys()]).flatMap((id) => {
    const [before, a, b] = [was.get(id), one.get(id), other.get(id)];
    if (a && b) return [pick(before, a, b) ?? combine(before, a, b)];
    const remaining = (a ?? b)!;
    return before && canonical(before) === canonical(remaining) ? [] : [remaining];
  });
}

/** Field by field. Where both sides changed one, `first` wins. */
function mergeFields<T extends Revised>(base: T | undefined, first: T, second: T): T {
  const names = unique([...Object.keys(first), ...Object.keys(second)]) as (keyof T)[];
  const fields = names.map((name) => {
    const isUnchanged = base !== undefined && canonical(base[name] ?? null) === canonical(first[name] ?? null);
    return [name, isUnchanged ? second[name] : first[name]];
  });
  const revisions = unique([...(first.revisions ?? []), ...(second.revisions ?? [])]).sort();
  return { ...Object.fromEntries(fields), revisions: revisions.length > 0 ? revisions : undefined } as T;
}

interface Revised {
  readonly revisions?: string[];
}

const knowsAll = (one: Revised, other: Revised) => (other.revisions ?? []).every((id) => one.revisions?.includes(id));

/** The side that knows all the other's revisions is the later one. */
function laterFirst<T extends Revised>(ours: T, theirs: T): [T, T] {
  return !knowsAll(ours, theirs) && knowsAll(theirs, ours) ? [theirs, ours] : [ours, theirs];
}

function mergeChoice(
  base: Choice | undefined,
  ours: Choice,
  theirs: Choice,
): Omit<Choice, "value"> & { value?: string } {
  const [first, second] = laterFirst(ours, theirs);
  const value = pick(base?.value, ours.value, theirs.value) ?? (knowsAll(first, second) ? first.value : undefined);
  return { ...mergeFields(base, first, second), value };
}

function mergeObject(base: ObjectRecord | undefined, ours: ObjectRecord, theirs: ObjectRecord): ObjectRecord {
  const [first, second] = laterFirst(ours, theirs);
  const merged = mergeFields(base, first, second);
  const moves = [second, first].flatMap(({ history, address, path }): Move[] => [...history, { from: address, path }]);
  const stored = new Set([...first.history, ...second.history]);
  let history = [...groupBy(moves, ({ from }) => from)].flatMap(([from, same]) =>
    from === merged.address ? [] : [same.find((move) => stored.has(move)) ?? same[0]],
  );
  // If both sides moved it, a state may have applied either side in full and still have a move to make.
  let { revisions } = merged;
  if (!knowsAll(first, second) || history.some((move) => !stored.has(move))) {
    const revision = shortDigest(`${merged.address} ${revisions}`, 8);
    history = history.map((move) => ({ ...move, revision }));
    revisions = [...(revisions ?? []), revision].sort();
  }
  // In doubt an object counts as live and protected. A synth finds out if it is not, and asks what it must.
  const status = pick(base?.status, ours.status, theirs.status) ?? "live";
  const isProtected = base ? merged.protected : ours.protected || theirs.protected;
  const removal = status === "live" && { confirmed: undefined, resembles: undefined, warns: undefined };
  return {
    ...merged,
    ...removal,
    status,
    history,
    revisions,
    protected: isProtected,
    importId: merged.importId ?? (base ? undefined : second.importId),
  };
}

/** The versions of a file that has git's conflict markers. There is a base only if every conflict shows one. */
export function splitConflicts(text: string): { base?: string; ours: string; theirs: string } {
  const sides = { base: [] as string[], ours: [] as string[], theirs: [] as string[] };
  const SECTIONS = { "<": ["ours"], "|": ["base"], "=": ["theirs"], ">": ["base", "ours", "theirs"] } as const;
  const markers: string[] = [];
  let current: readonly (keyof typeof sides)[] = SECTIONS[">"];
  for (const line of text.split(/\r\n|\r|\n/)) {
    if (MERGE_MARKER.test(line)) current = SECTIONS[markers[markers.push(line[0]) - 1] as keyof typeof SECTIONS];
    else for (const side of current) sides[side].push(line);
  }
  const hasBase = /^(<\|=>)+$/.test(markers.join(""));
  return {
    base: hasBase ? sides.base.join("\n") : undefined,
    ours: sides.ours.join("\n"),
    theirs: sides.theirs.join("\n"),
  };
}
