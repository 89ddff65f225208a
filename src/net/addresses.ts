// IPv4 and IPv6 addresses on one line of numbers, IPv4 first.
import { Cidr, cidrAt, formatCidr, tryParseAddresses } from "./cidr";
import { common, merged, Span, without } from "./spans";

/** Leaves room after the IPv4 addresses, where the comparison of rules puts peers that have only a name. */
const IPV6_START = 1n << 64n;

export function spanOf({ family, first, last }: Cidr): Span {
  return family === 4 ? { first, last } : { first: first + IPV6_START, last: last + IPV6_START };
}

const spansOf = (ranges: string) => ranges.split(" ").map((range) => spanOf(tryParseAddresses(range)!));

export const [IPV4, IPV6] = spansOf("0.0.0.0/0 ::/0");
export const familyOf = ({ first }: Span): 4 | 6 => (first < IPV6_START ? 4 : 6);

/** What the internet does not route. The ranges for documentation count as public, since examples use them so. */
export const PRIVATE = spansOf("10.0.0.0/8 100.64.0.0/10 172.16.0.0/12 192.168.0.0/16 fc00::/7");
export const PUBLIC = without(spansOf("0.0.0.0/0 2000::/3"), [
  ...PRIVATE,
  ...spansOf("0.0.0.0/8 127.0.0.0/8 169.254.0.0/16 224.0.0.0/3"),
]);

export const INTERNET = { 4: common(PUBLIC, [IPV4]), 6: common(PUBLIC, [IPV6]) };

/** The fewest ranges that make up a set. */
export function cidrsOf(set: readonly Span[]): Cidr[] {
  return merged(set).flatMap((span) => {
    const family = familyOf(span);
    const [offset, width] = family === 4 ? [0n, 32] : [IPV6_START, 128];
    const cidrs: Cidr[] = [];
    for (let next = span.first - offset; next <= span.last - offset; next = cidrs.at(-1)!.last + 1n) {
      let bits = 0n;
      while (bits < width && next % (2n << bits) === 0n && next + (2n << bits) - 1n <= span.last - offset) bits++;
      cidrs.push(cidrAt(family, next, width - Number(bits)));
    }
    return cidrs;
  });
}

/** A set in the fewest words: as ranges, or as a wider range or the internet with exceptions. */
export function describeAddresses(
  set: readonly Span[],
  nameOf: (cidr: Cidr) => string = formatCidr,
): { ranges: string[]; except: string[] } {
  const parts = [IPV4, IPV6].flatMap((family) => {
    const own = common(set, [family]);
    if (own.length === 0) return [];
    const exact = cidrsOf(own);
    const internet = INTERNET[familyOf(family)];
    const isPublic = own.every(({ first, last }) => internet.some((it) => it.first <= first && last <= it.last));
    if (exact.length === 1 && !isPublic) return { ranges: exact.map(nameOf), except: [] };
    const differingBits = (exact[0].first ^ exact.at(-1)!.last).toString(2).length;
    const around = cidrAt(exact[0].family, exact[0].first, (family === IPV4 ? 32 : 128) - differingBits);
    const less = (name: string, whole: Span[]) => ({
      ranges: [name],
      except: cidrsOf(without(whole, own)).map(nameOf),
    });
    const forms = [
      ...(isPublic ? [less(`the IPv${familyOf(family)} internet`, internet)] : []),
      { ranges: exact.map(nameOf), except: [] },
      less(nameOf(around), [spanOf(around)]),
    ];
    return forms.sort((a, b) => a.ranges.length + a.except.length - b.ranges.length - b.except.length)[0];
  });
  return { ranges: parts.flatMap(({ ranges }) => ranges), except: parts.flatMap(({ except }) => except) };
}
