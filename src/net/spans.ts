// Sets of whole numbers, as lists of intervals. Addresses and ports are both counted this way.

export interface Span {
  readonly first: bigint;
  readonly last: bigint;
}

const ascending = (a: bigint, b: bigint) => (a < b ? -1 : a > b ? 1 : 0);

/** The same numbers, in order and in as few spans as possible. */
export function merged(spans: readonly Span[]): Span[] {
  const result: Span[] = [];
  for (const span of [...spans].sort((a, b) => ascending(a.first, b.first))) {
    const previous = result.at(-1);
    if (!previous || span.first > previous.last + 1n) result.push(span);
    else if (span.last > previous.last) result[result.length - 1] = { first: previous.first, last: span.last };
  }
  return result;
}

export interface Piece<T> extends Span {
  /** The items that cover it, in their given order. */
  readonly items: T[];
}

/** Cuts a set wherever one of some items begins or ends. */
export function cut<T>(set: readonly Span[], items: readonly T[], spansOf: (item: T) => readonly Span[]): Piece<T>[] {
  const within = merged(set);
  if (within.length === 0) return [];
  const [start, end] = [within[0].first, within.at(-1)!.last + 1n];
  const covers: { item: T; from: bigint; to: bigint }[] = [];
  const edges = new Set(within.flatMap(({ first, last }) => [first, last + 1n]));
  for (const item of items) {
    for (const { first, last } of spansOf(item)) {
      if (last < start || first >= end) continue;
      const cover = { item, from: first < start ? start : first, to: last < end ? last + 1n : end };
      covers.push(cover);
      edges.add(cover.from).add(cover.to);
    }
  }
  const sorted = [...edges].sort(ascending);
  const indexOf = new Map(sorted.map((edge, index) => [edge, index]));
  const pieces = sorted.slice(1).map((edge, index): Piece<T> => ({ first: sorted[index], last: edge - 1n, items: [] }));
  for (const { item, from, to } of covers) {
    for (let index = indexOf.get(from)!, stop = indexOf.get(to)!; index < stop; index++) pieces[index].items.push(item);
  }
  return within.flatMap(({ first, last }) => pieces.slice(indexOf.get(first), indexOf.get(last + 1n)));
}

function where(set: readonly Span[], other: readonly Span[], isCovered: boolean): Span[] {
  const pieces = cut(set, merged(other), (span) => [span]).filter(({ items }) => items.length > 0 === isCovered);
  return merged(pieces.map(({ first, last }) => ({ first, last })));
}

export const common = (a: readonly Span[], b: readonly Span[]): Span[] => where(a, b, true);
export const without = (a: readonly Span[], b: readonly Span[]): Span[] => where(a, b, false);

export const holds = (set: readonly Span[], point: bigint): boolean =>
  set.some(({ first, last }) => first <= point && point <= last);

export const meets = (a: readonly Span[], b: readonly Span[]): boolean =>
  a.some(({ first, last }) => b.some((other) => first <= other.last && other.first <= last));
