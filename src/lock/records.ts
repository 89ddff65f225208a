import type { Path } from "../core/path";
import type { Identity } from "../identity/table";
import { shortDigest } from "../util/digest";

export interface Lock {
  readonly stack: string;
  /** The format of the file that it was read from. */
  readonly version: number;
  readonly objects: readonly ObjectRecord[];
  readonly choices: readonly Choice[];
  /** The user's own identities. */
  readonly identities: readonly { readonly type: string; readonly arguments: string[] }[];
  /** The revisions that are pruned, or that no other record names any more. */
  readonly revisions: readonly { readonly id: string; readonly pruned?: boolean }[];
}

/** What the lock knows of one object. A record stays when its entry goes, since some state may still hold the object. */
export interface ObjectRecord {
  /** Its first address. It never changes, so the record keeps its place in the file. */
  readonly id: string;
  /** "removed" is to be destroyed; "forgotten" is to be dropped from the state and left alive. */
  readonly status: "live" | "removed" | "forgotten";
  readonly address: string;
  /** Missing for a plain resource, which is in no keyed construct. */
  readonly path?: Path;
  readonly identities?: Identity[];
  /** For one with no identity: 16 bits of a digest of its arguments, to notice a copy. */
  readonly sketch?: string;
  /** A digest of its block-wide rules, if it has any. */
  readonly rules?: string;
  readonly protected?: boolean;
  /** Higher for objects that a later synth added. */
  readonly added?: number;
  /** For a removed one: the address of a later object that it may have become. */
  readonly resembles?: string;
  /** Format 1 warned of that resemblance at every synth, and so do we until it is answered. */
  readonly warns?: boolean;
  /** For a removed one: the user has said that it may be destroyed. */
  readonly confirmed?: boolean;
  readonly revisions?: string[];
  /** Its former addresses, oldest first. */
  readonly history: readonly Move[];
  readonly importId?: string;
}

/** A move from a former address to the next one in the history. */
export interface Move {
  readonly from: string;
  /** The path that it had there, if that was another and the lock saw it. */
  readonly path?: Path;
  readonly revision?: string;
  /** The addresses of the objects whose identities proved the move. It holds while one of them keeps its identity. */
  readonly provenBy?: string[];
  /** The next address belonged to another object, so a state that holds both must stop the plan. */
  readonly unlessTaken?: boolean;
}

export interface Choice {
  readonly id: string;
  readonly path: Path;
  readonly name: string;
  readonly value: string;
  /** The code does not give the value. */
  readonly chosen?: boolean;
  /** Its owner is gone. The value stays reserved. */
  readonly retired?: boolean;
  readonly revisions?: string[];
}

export const LOCK_VERSION = 2;

export function emptyLock(stack: string): Lock {
  return { stack, version: LOCK_VERSION, objects: [], choices: [], identities: [], revisions: [] };
}

/** Every address that an object has had, ending with its present one. */
export function addressesOf({ history, address }: ObjectRecord): string[] {
  return [...history.map(({ from }) => from), address];
}

export function liveMembersIn({ objects }: Lock): ObjectRecord[] {
  return objects.filter(({ status, path }) => status === "live" && path);
}

export const choiceId = ({ path, name }: Pick<Choice, "path" | "name">): string => [...path, name].join("/");

/** Hands out ids that no other record has. */
export function idMaker(records: readonly { readonly id: string }[]): (wanted: string) => string {
  const taken = new Set(records.map(({ id }) => id));
  return (wanted) => {
    let id = wanted;
    for (let number = 2; taken.has(id); number++) id = `${wanted} ${number}`;
    taken.add(id);
    return id;
  };
}

/**
 * A revision stands for one synth that moved, placed or chose something. Each state keeps the ids of those that it has
 * applied, and so can tell when the code is behind it.
 */
export function revisionsIn({ objects, choices, revisions }: Lock): string[] {
  const named = [...objects, ...choices].flatMap((record) => record.revisions ?? []);
  return [...new Set([...named, ...revisions.map(({ id }) => id)])].sort();
}

/** Two branches that make the same changes to one lock get the same id. */
export function newRevision(before: Lock, changes: readonly string[]): string {
  return shortDigest(JSON.stringify([revisionsIn(before), [...changes].sort()]), 8);
}

/** A state may hold any revision for good, so a lock never drops one. `pruned` names those that lost a move. */
export function keepRevisions(before: readonly Lock[], after: Lock, pruned: Iterable<string> = []): Lock {
  const loose = before.flatMap(({ revisions }) => revisions);
  const required = new Set([...pruned, ...loose.flatMap(({ id, pruned: isPruned }) => (isPruned ? [id] : []))]);
  const named = new Set(revisionsIn({ ...after, revisions: [] }));
  const revisions = [...new Set(before.flatMap(revisionsIn))]
    .filter((id) => required.has(id) || !named.has(id))
    .map((id) => ({ id, pruned: required.has(id) || undefined }));
  return { ...after, revisions };
}
