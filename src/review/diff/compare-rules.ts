// Compares two lists of rules by what they do to every packet.
import { IPV4, IPV6 } from "../../net/addresses";
import { cut, holds, meets, merged, Span } from "../../net/spans";
import { ALL_TRAFFIC } from "../../net/traffic";
import { unique } from "../../util/collections";
import { ALL_PORTS } from "../network/azure-lists";
import { DENY, isAlike, Peer, Rule } from "../network/rules";

export interface Peers {
  readonly spans: Span[];
  /** Groups, service tags and expressions. `isIpv6` marks a group of which only the IPv6 traffic is meant. */
  readonly names: { readonly text: string; readonly isIpv6: boolean }[];
}

/** Packets that one rule decided before, and another decides otherwise now. No rule means that they are dropped. */
export interface Shift {
  readonly was?: Rule;
  readonly is?: Rule;
  readonly traffic: Span[];
  readonly peers: Peers;
  /** For an NSG. */
  readonly locals?: Peers;
  readonly sourcePorts?: Span[];
  /** What must hold for it to happen. */
  readonly condition?: { readonly kind: "doubt" | "overlap"; readonly text: string };
}

const ROOM = 1n << 32n;
const AXES = ["traffic", "peers", "locals", "sourcePorts"] as const;

/** A rule as a set of packets: a set of numbers on each axis. */
interface Box {
  readonly rule: Rule;
  readonly side: 0 | 1;
  readonly sets: readonly (readonly Span[])[];
  /** It counts only under the condition that is being tried. */
  readonly isTried?: boolean;
}

type Outcome = readonly [was: Rule | undefined, is: Rule | undefined];
const actionOf = (rule: Rule | undefined) => rule?.action ?? DENY;

/**
 * A peer that has only a name gets a number of its own, just past the addresses of a family, and within the span of
 * that family's `/0`. So narrowing `0.0.0.0/0` to a group opens nothing.
 */
class Names {
  private readonly indexes = new Map<string, number>();

  constructor(private readonly hasIpv6: boolean) {}

  public spansOf({ text, kind, spans }: Peer): readonly Span[] {
    if (kind === "range")
      return spans.map((span) =>
        [IPV4, IPV6].some((it) => it.first === span.first && it.last === span.last) ? this.withNames(span) : span,
      );
    if (!this.indexes.has(text)) this.indexes.set(text, this.indexes.size);
    const isIpv6Only = spans.length > 0 && spans.every(({ first }) => first >= IPV6.first);
    const families = isIpv6Only ? [IPV6] : kind === "group" && this.hasIpv6 ? [IPV4, IPV6] : [IPV4];
    return families
      .map(({ last }) => last + 1n + BigInt(this.indexes.get(text)!))
      .map((at) => ({ first: at, last: at }));
  }

  /** Each family's addresses, and apart from them its names. */
  public get whole(): Span[] {
    const names =
      this.indexes.size > 0 ? [IPV4, IPV6].map(({ last }) => ({ first: last + 1n, last: last + ROOM })) : [];
    return [IPV4, IPV6, ...names];
  }

  public isName = ({ first }: Span): boolean => first > IPV6.last || (first > IPV4.last && first < IPV6.first);

  public peersIn(set: readonly Span[]): Peers {
    if (!set.some(({ last }) => this.isName({ first: last, last }))) return { spans: [...set], names: [] };
    const texts = [...this.indexes.keys()];
    const pieces = cut(set, [IPV4, IPV6], (family) => [family]);
    const [ipv4, ipv6] = [IPV4, IPV6].map(({ last }) =>
      pieces
        .filter((piece) => piece.first > last && piece.first <= last + ROOM)
        .flatMap((piece) => texts.slice(Number(piece.first - last - 1n), Number(piece.last - last))),
    );
    const names = unique([...ipv4, ...ipv6]).map((text) => ({ text, isIpv6: !ipv4.includes(text) }));
    return { spans: merged(pieces.filter(({ items }) => items.length > 0)), names };
  }

  private withNames({ first, last }: Span): Span {
    return { first, last: last + ROOM };
  }
}

export function shiftsBetween(before: readonly Rule[], after: readonly Rule[], hasIpv6: boolean): Shift[] {
  if (areAlike(before, after)) return [];
  const names = new Names(hasIpv6);
  const boxes = [before, after].flatMap((rules, side) =>
    rules.map((rule): Box => {
      const { traffic, peers, locals, sourcePorts } = rule;
      const [far, own] = [peers, locals].map((list = []) => list.flatMap((peer) => names.spansOf(peer)));
      return { rule, side: side as 0 | 1, sets: sourcePorts ? [traffic, far, own, sourcePorts] : [traffic, far] };
    }),
  );
  const sure = boxes.filter(({ rule }) => rule.doubt === undefined);
  const shifts = (tried: Box[], condition?: Shift["condition"], isKnown?: (boxes: Box[]) => Box[]) =>
    new Sweep(names, condition && [(all) => all.filter(({ isTried }) => !isTried), ...(isKnown ? [isKnown] : [])])
      .regions(tried, 0)
      .map(({ outcome: [was, is], sets: [traffic, peers, locals, sourcePorts] }): Shift => {
        return {
          was,
          is,
          traffic,
          peers: names.peersIn(peers),
          locals: locals && names.peersIn(locals),
          sourcePorts,
          condition,
        };
      });

  const doubts = unique(boxes.flatMap(({ rule }) => rule.doubt ?? []));
  const ifTrue = doubts.flatMap((text) => {
    const tried = boxes.flatMap((box) =>
      box.rule.doubt === undefined ? box : box.rule.doubt === text ? { ...box, isTried: true } : [],
    );
    return shifts(tried, { kind: "doubt", text });
  });

  // Where order matters, a name may hold addresses that another rule gives as a range.
  const hasOrder = sure.some(({ rule }) => rule.action === DENY);
  const ifOverlapping = (["peers", "locals"] as const).flatMap((axis) => {
    const index = AXES.indexOf(axis);
    const named = hasOrder ? sure.flatMap(({ rule }) => rule[axis] ?? []).filter(({ kind }) => kind === "name") : [];
    return [...new Map(named.map((peer) => [peer.text, peer])).values()].flatMap((peer) => {
      const [own] = names.spansOf(peer);
      const reach = [
        ...peer.spans,
        ...named.filter((other) => meets(other.spans, peer.spans)).flatMap((other) => names.spansOf(other)),
      ];
      const tried = sure.flatMap((box) => {
        const isNamed = box.rule[axis]?.some(({ text }) => text === peer.text);
        return isNamed
          ? [box, { ...box, isTried: true, sets: box.sets.map((set, at) => (at === index ? reach : set)) }]
          : box;
      });
      // What happens to the name itself is reported already.
      const atName = (all: Box[]) => all.filter((box) => box.isTried || holds(box.sets[index], own.first));
      return shifts(tried, { kind: "overlap", text: peer.text }, atName);
    });
  });
  return [...shifts(sure), ...ifTrue, ...ifOverlapping];
}

const areAlike = (a: readonly Rule[], b: readonly Rule[]) =>
  a.length === b.length && a.every((rule, index) => isAlike(rule, b[index]));

interface Region {
  readonly outcome: Outcome;
  readonly sets: Span[][];
}

/** Cuts one axis after another where the rules begin and end, and joins the pieces that fare alike. */
class Sweep {
  private readonly ids = new Map<Rule | undefined, number>();

  constructor(
    private readonly names: Names,
    /** Narrower views of the boxes. A shift that shows in one of them too is left out. */
    private readonly reported: readonly ((boxes: Box[]) => Box[])[] = [],
  ) {}

  public regions(boxes: Box[], axis: number): Region[] {
    const [before, after] = [0, 1].map((side) => boxes.filter((box) => box.side === side).map(({ rule }) => rule));
    if (areAlike(before, after) || (this.reported.length > 0 && !boxes.some(({ isTried }) => isTried))) return [];
    if (axis === boxes[0].sets.length) {
      const outcome = outcomeOf(boxes);
      const [was, is] = outcome.map(actionOf);
      const isSame = ([a, b]: Outcome) => actionOf(a) === was && actionOf(b) === is;
      return was === is || this.reported.some((view) => isSame(outcomeOf(view(boxes)))) ? [] : [{ outcome, sets: [] }];
    }
    const isAddresses = AXES[axis] === "peers" || AXES[axis] === "locals";
    const whole = isAddresses ? this.names.whole : [axis === 0 ? ALL_TRAFFIC : ALL_PORTS];
    const found = new Map<string, Region>();
    for (const piece of whole.flatMap((span) => cut([span], boxes, (box) => box.sets[axis]))) {
      const { items } = piece;
      // A name that no rule here gives is just some of the addresses, which are reported as they are.
      const isOwn = (box: Box) => !box.isTried && box.sets[axis].some(({ first }) => first === piece.first);
      if (isAddresses && this.names.isName(piece) && !items.some(isOwn)) continue;
      for (const { outcome, sets } of this.regions(items, axis + 1)) {
        const key = [
          ...outcome.map((rule) => this.idOf(rule)),
          ...sets.map((set) => set.map((it) => `${it.first}-${it.last}`)),
        ].join(" ");
        if (!found.has(key)) found.set(key, { outcome, sets: [[], ...sets] });
        found.get(key)!.sets[0].push(piece);
      }
    }
    return [...found.values()].map(({ outcome, sets: [own, ...rest] }) => ({ outcome, sets: [merged(own), ...rest] }));
  }

  private idOf(rule: Rule | undefined): number {
    return this.ids.get(rule) ?? this.ids.set(rule, this.ids.size).get(rule)!;
  }
}

const outcomeOf = (boxes: Box[]): Outcome => [
  boxes.find(({ side }) => side === 0)?.rule,
  boxes.find(({ side }) => side === 1)?.rule,
];
