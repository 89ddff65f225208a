/** A range of IP addresses. */
export interface Cidr {
  readonly family: 4 | 6;
  readonly prefixLength: number;
  readonly first: bigint;
  readonly last: bigint;
  /** Whether it was written with bits set past the prefix, as in 10.0.0.5/24. */
  readonly hasHostBits: boolean;
}

const ipaddr = () => require("ipaddr.js") as typeof import("ipaddr.js");
const widthOf = (family: 4 | 6) => (family === 4 ? 32 : 128);

// The library also reads octal, hex and short forms, which the clouds refuse or read otherwise.
const IPV4 = /^((0|[1-9]\d{0,2})\.){3}(0|[1-9]\d{0,2})\/(0|[1-9]\d?)$/;
const IPV6 = /^[\da-f]*:[\da-f:.]*\/(0|[1-9]\d{0,2})$/i;

export function tryParseCidr(text: string): Cidr | undefined {
  const family = IPV4.test(text) ? 4 : IPV6.test(text) ? 6 : undefined;
  if (!family) return undefined;
  try {
    const [address, prefixLength] = ipaddr()[`IPv${family}`].parseCIDR(text);
    const value = address.toByteArray().reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
    return cidrAt(family, value, prefixLength);
  } catch {
    return undefined;
  }
}

export function cidrAt(family: 4 | 6, address: bigint, prefixLength: number): Cidr {
  const hostMask = (1n << BigInt(widthOf(family) - prefixLength)) - 1n;
  const first = address & ~hostMask;
  return { family, prefixLength, first, last: first | hostMask, hasHostBits: first !== address };
}

/** The canonical spelling, which is the one that AWS reports back. */
export function formatCidr({ family, first, prefixLength }: Cidr): string {
  const count = widthOf(family) / 8;
  const bytes = Array.from({ length: count }, (_, index) => Number((first >> BigInt(8 * (count - 1 - index))) & 255n));
  return `${ipaddr().fromByteArray(bytes).toString()}/${prefixLength}`;
}

/** Why text is no usable CIDR, with the remedy; nothing if it is one. */
export function cidrProblem(text: string, family?: 4 | 6): string | undefined {
  const cidr = tryParseCidr(text);
  if (!cidr) {
    const host = [`${text}/128`, `${text}/32`].find(tryParseCidr);
    const example = family === 6 ? "2001:db8::/32" : "10.0.0.0/16";
    return `"${text}" is not a CIDR. ${host ? `For one address write "${host}".` : `Write it like "${example}".`}`;
  }
  if (family && cidr.family !== family) return `"${text}" is an IPv${cidr.family} range. Give an IPv${family} range.`;
  if (!cidr.hasHostBits) return undefined;
  const host = `${text.split("/")[0]}/${widthOf(cidr.family)}`;
  return `"${text}" has host bits set. Write "${formatCidr(cidr)}" for the network, or "${host}" for one address.`;
}

export function contains(outer: Cidr, inner: Cidr): boolean {
  return outer.family === inner.family && outer.first <= inner.first && inner.last <= outer.last;
}

export function overlaps(a: Cidr, b: Cidr): boolean {
  return contains(a, b) || contains(b, a);
}

/** The part with an index, when a range is cut into parts of a longer prefix. */
export function partOf(cidr: Cidr, prefixLength: number, index: number): Cidr {
  const size = 1n << BigInt(widthOf(cidr.family) - prefixLength);
  return cidrAt(cidr.family, cidr.first + BigInt(index) * size, prefixLength);
}

/** The lowest part of a range, of a given prefix length, that overlaps none of the taken ranges. */
export function firstFreePart(cidr: Cidr, prefixLength: number, taken: readonly Cidr[]): Cidr | undefined {
  for (let index = 0; index < 2 ** (prefixLength - cidr.prefixLength) && prefixLength >= cidr.prefixLength; index++) {
    const part = partOf(cidr, prefixLength, index);
    if (!taken.some((other) => overlaps(other, part))) return part;
  }
  return undefined;
}

/** Every two items whose ranges overlap, the wider first. */
export function overlappingPairs<T>(items: readonly T[], cidrOf: (item: T) => Cidr): [T, T][] {
  const sorted = items
    .map((item) => ({ item, cidr: cidrOf(item) }))
    .sort(
      ({ cidr: a }, { cidr: b }) => a.family - b.family || Number(a.first - b.first) || a.prefixLength - b.prefixLength,
    );
  const pairs: [T, T][] = [];
  let enclosing: typeof sorted = [];
  for (const current of sorted) {
    enclosing = enclosing.filter(({ cidr }) => contains(cidr, current.cidr));
    for (const { item } of enclosing) pairs.push([item, current.item]);
    enclosing.push(current);
  }
  return pairs;
}

/** Reads a CIDR or a single address. */
export function tryParseAddresses(written: string): Cidr | undefined {
  return tryParseCidr(written) ?? tryParseCidr(`${written}/${written.includes(":") ? 128 : 32}`);
}
