import { append, unique } from "../../util/collections";

export interface Matching<A, B> {
  readonly pairs: [A, B][];
  /** Items that share a key with the other side, but not one to one. */
  readonly ambiguous: { readonly item: A; readonly candidates: B[] }[];
}

/** Pairs items that share a key with each other and with nothing else. It never chooses between two candidates. */
export function matchOneToOne<A, B>(
  before: Iterable<A>,
  after: Iterable<B>,
  keysBefore: (item: A) => readonly string[],
  keysAfter: (item: B) => readonly string[],
): Matching<A, B> {
  const byKey = new Map<string, B[]>();
  for (const item of after) for (const key of keysAfter(item)) append(byKey, key, item);

  const claims = new Map<B, number>();
  const candidacies: { item: A; candidates: B[] }[] = [];
  const crowded = new Set<B[]>();
  for (const item of before) {
    const lists = keysBefore(item).flatMap((key) => (byKey.has(key) ? [byKey.get(key)!] : []));
    if (lists.length === 0) continue;
    const candidates = lists.length === 1 ? lists[0] : unique(lists.flat());
    candidacies.push({ item, candidates });
    // A long list is counted once, as several claims, to keep this linear.
    if (crowded.has(candidates)) continue;
    if (candidates.length > 1) crowded.add(candidates);
    for (const candidate of candidates) claims.set(candidate, (claims.get(candidate) ?? 0) + candidates.length);
  }

  const matching: Matching<A, B> = { pairs: [], ambiguous: [] };
  for (const candidacy of candidacies) {
    const [first] = candidacy.candidates;
    if (candidacy.candidates.length === 1 && claims.get(first) === 1) matching.pairs.push([candidacy.item, first]);
    else matching.ambiguous.push(candidacy);
  }
  return matching;
}
