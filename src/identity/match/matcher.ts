import { groupBy } from "../../util/collections";
import { matchOneToOne } from "./one-to-one";
import { Criterion } from "./criteria";
import { Subject } from "./subject";

export interface Match<A, B> {
  readonly old: A;
  readonly now: B;
  readonly basis: string;
  readonly isProven: boolean;
}

/** An object that shares a criterion with the other side, though not one to one. */
export interface Doubt<A, B> {
  readonly old: A;
  readonly candidates: readonly B[];
  readonly basis: string;
}

export interface MatchOptions<A, B> {
  /** Called at once, since children can only be told apart after their parents. */
  onMatch?(match: Match<A, B>): void;
  /** Whether a subject takes part only where identity proves the match. */
  needsProof?(subject: A | B): boolean;
}

/** Pairs objects with what is asked for, one to one, always by the strongest criterion that settles anything. */
export function matchAll<A extends Subject, B extends Subject>(
  criteria: readonly Criterion[],
  existing: readonly A[],
  declared: readonly B[],
  { onMatch, needsProof }: MatchOptions<A, B> = {},
): { matches: Match<A, B>[]; doubts: Doubt<A, B>[] } {
  const matches: Match<A, B>[] = [];
  const paired = new Set<Subject>();
  const declaredByType = groupBy(declared, ({ type }) => type);
  const pools = [...groupBy(existing, ({ type }) => type)].map(([type, before]) => {
    return { type, before, after: declaredByType.get(type) ?? [] };
  });
  const doubts = new Map<A, Doubt<A, B>>();
  const asSet = memoized((candidates: readonly B[]) => new Set(candidates));

  const attempt = (criterion: Criterion): boolean => {
    const takesPart = (subject: A | B) => !paired.has(subject) && (criterion.proves || !needsProof?.(subject));
    const found = pools.flatMap((pool) => {
      if (!criterion.appliesTo(pool.type)) return [];
      const before = pool.before.filter((old) => takesPart(old) && (!criterion.onlyBreaksTies || doubts.has(old)));
      const after = pool.after.filter(takesPart);
      if (before.length === 0 || after.length === 0) return [];
      const keys = criterion.keys(before, after);
      const { pairs, ambiguous } = matchOneToOne(before, after, inAccounts(keys.old), inAccounts(keys.now));
      for (const { item: old, candidates } of ambiguous) {
        if (!doubts.has(old)) doubts.set(old, { old, candidates, basis: criterion.basis(old, candidates[0]) });
      }
      // A weaker criterion may pick among the candidates of a stronger one, but not overrule it.
      return pairs
        .filter(([old, now]) => !doubts.has(old) || asSet(doubts.get(old)!.candidates).has(now))
        .map(([old, now]) => ({ old, now, basis: criterion.basis(old, now), isProven: criterion.proves }));
    });
    for (const match of found) {
      paired.add(match.old).add(match.now);
      matches.push(match);
      onMatch?.(match);
    }
    return found.length > 0;
  };

  do doubts.clear();
  while (criteria.some(attempt));
  return { matches, doubts: [...doubts.values()] };
}

function inAccounts(keysOf: (subject: Subject) => readonly string[]): (subject: Subject) => readonly string[] {
  return (subject) => {
    const keys = keysOf(subject);
    return subject.accounts?.flatMap((account) => keys.map((key) => account + key)) ?? keys;
  };
}

function memoized<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const known = new WeakMap<K, V>();
  return (key) => known.get(key) ?? known.set(key, compute(key)).get(key)!;
}

/** A doubt as a report shows it. Thousands of identical objects must not make a report of millions of lines. */
export interface Ambiguity {
  readonly address: string;
  /** The first few. */
  readonly candidates: readonly string[];
  readonly candidateCount: number;
  readonly basis: string;
}

export function ambiguityOf({ old, candidates, basis }: Doubt<Subject, Subject>): Ambiguity {
  const shown = candidates.slice(0, 5).map(({ address }) => address);
  return { address: old.address, candidates: shown, candidateCount: candidates.length, basis };
}
