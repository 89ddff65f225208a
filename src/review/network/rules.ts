// ACLs, security groups, NSGs and route tables all come down to a list of rules, of which the first that matches decides.
import { IPV4, IPV6, spanOf } from "../../net/addresses";
import { tryParseAddresses } from "../../net/cidr";
import { Span } from "../../net/spans";
import { codeOf, Value } from "../../terraform/expression/values";
import { joinLines, Line, line } from "../../util/line";

export type Direction = "ingress" | "egress";
export const DIRECTIONS = ["ingress", "egress"] as const;
export const [ALLOW, DENY] = ["allow", "deny"];

/** The other end of what a rule matches. */
export interface Peer {
  readonly text: string;
  /** Only a range has known addresses. The spans of any other peer are where its addresses may be. */
  readonly kind: "range" | "group" | "name";
  readonly spans: readonly Span[];
}

/** Where a route leads. */
export type Way = "local" | "internet" | "egress-only" | "nat" | "peering" | "transit" | "vpn" | "other";

export interface Rule {
  /** Of the resource that declares it. */
  readonly address: string;
  /** What tells it from the other rules of that resource. */
  readonly detail?: string;
  /** The lowest comes first. */
  readonly rank: number;
  /** Allow, deny, or the target of a route. */
  readonly action: string;
  readonly way?: Way;
  readonly traffic: readonly Span[];
  readonly peers: readonly Peer[];
  /** An NSG's rules also match by their own end, and by the source port. */
  readonly locals?: readonly Peer[];
  readonly sourcePorts?: readonly Span[];
  /** What only a plan can tell of it. The other fields then have all that it may match. */
  readonly doubt?: string;
}

export interface RuleList {
  readonly id: string;
  readonly kind: "acl" | "securityGroup" | "nsg" | "routeTable";
  readonly isAzure?: boolean;
  readonly ingress: Rule[];
  readonly egress: Rule[];
  /** Why it may have rules that we do not see. */
  unseen?: Line;
  isSensitive?: boolean;
}

export const EVERYWHERE: readonly Peer[] = [
  { text: "0.0.0.0/0", kind: "range", spans: [IPV4] },
  { text: "::/0", kind: "range", spans: [IPV6] },
];

/** A range, or else a name for addresses that lie somewhere in `within`. */
export function peerOf(value: Value, within: readonly Span[]): Peer {
  const text = typeof value === "string" ? value : codeOf(value);
  const cidr = typeof value === "string" ? tryParseAddresses(value) : undefined;
  return cidr ? { text, kind: "range", spans: [spanOf(cidr)] } : { text, kind: "name", spans: within };
}

/** Routes are ranked by the length of their prefix, and one whose range is not known may be the longest. */
export const routeRank = ({ kind, text }: Peer): number =>
  -(kind === "range" ? Number(text.split("/")[1] ?? 128) : 129);

export const ruleLine = ({ address, detail }: Rule): Line => (detail ? line`${address} (${detail})` : line`${address}`);

export function rangesLine(ranges: readonly string[], except: readonly string[]): Line {
  const list = (all: readonly string[]) => joinLines(all.map((it) => line`${it}`));
  return except.length > 0 ? line`${list(ranges)} except ${list(except)}` : list(ranges);
}

export const byRank = (a: Rule, b: Rule): number => (a.rank < b.rank ? -1 : a.rank > b.rank ? 1 : 0);

/** Whether two rules do the same, whatever their names and numbers. */
export function isAlike(a: Rule, b: Rule): boolean {
  const same = <T>(x: readonly T[] = [], y: readonly T[] = [], isSame: (p: T, q: T) => boolean) =>
    x.length === y.length && x.every((item, index) => isSame(item, y[index]));
  const isSameSpan = (p: Span, q: Span) => p.first === q.first && p.last === q.last;
  const isSamePeer = (p: Peer, q: Peer) => p.text === q.text;
  return (
    a.action === b.action &&
    a.doubt === b.doubt &&
    same(a.traffic, b.traffic, isSameSpan) &&
    same(a.peers, b.peers, isSamePeer) &&
    same(a.locals, b.locals, isSamePeer) &&
    same(a.sourcePorts, b.sourcePorts, isSameSpan)
  );
}

/** Gathers the arguments of one rule that are not known. */
export class Doubts {
  private readonly codes: string[] = [];

  /** Returns what was read from a value, and notes the value if nothing could be. */
  public unless<T>(read: T | undefined, value: Value | undefined): T | undefined {
    if (read === undefined && value !== undefined) this.codes.push(codeOf(value));
    return read;
  }

  public get text(): string | undefined {
    return this.codes.length > 0 ? [...new Set(this.codes)].join(", ") : undefined;
  }
}
