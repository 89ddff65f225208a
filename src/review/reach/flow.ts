// A flow is a set of connections that have fared alike so far. Each check splits it by what it does to them.
import { INTERNET, spanOf } from "../../net/addresses";
import { tryParseCidr } from "../../net/cidr";
import { cut, holds, meets, Span, without } from "../../net/spans";
import { append } from "../../util/collections";
import { Line, line } from "../../util/line";
import { Place } from "../network/ends";
import { STAND_IN_SPAN } from "../network/network";
import { DENY, Peer, Rule } from "../network/rules";

/** `nat` is the address that a NAT gateway gives a connection, and `replies` the traffic that comes back. */
export type Part = "source" | "destination" | "nat" | "replies";
export type Connection = Record<Part, bigint>;
export type Result = "passes" | "blocks" | "unknown";

export interface Step {
  readonly result: Result;
  readonly text: Line;
  /** The resource that decides. */
  readonly address?: string;
}

export interface Flow extends Readonly<Record<Part, readonly Span[]>> {
  /** The worst of its steps. */
  readonly result: Result;
  /** Its connections may pass one check by different rules, so a step is put into words for one of them. */
  readonly steps: readonly ((connection: Connection) => Step)[];
}

export function extended(flow: Flow, result: Result, step: Flow["steps"][number]): Flow {
  return { ...flow, result: result === "passes" ? flow.result : result, steps: [...flow.steps, step] };
}

export const noted = (flow: Flow, result: Result, text: Line, address?: string): Flow =>
  extended(flow, result, () => ({ result, text, address }));

export type Check = (flow: Flow) => Flow[];

/** Runs checks in turn on whatever is not blocked. What is in doubt goes on, since a later check may block it for sure. */
export function inTurn(...checks: Check[]): Check {
  return (start) =>
    checks.reduce((flows, check) => flows.flatMap((it) => (it.result === "blocks" ? it : check(it))), [start]);
}

export interface Decision {
  /** The first rule that surely matches. */
  readonly rule?: Rule;
  /** An earlier rule that may match and would do otherwise, and what that depends on. */
  readonly rival?: { readonly rule: Rule; readonly doubt: string };
}

export interface Share {
  readonly spans: Span[];
  /** Its decisions all lead to the same. */
  readonly decision: Decision;
  decisionAt(address: bigint): Decision;
}

/** Whether an end is in a group, or else what that depends on. */
export type Membership = (group: string) => boolean | string;

const DOCUMENTATION = spanOf(tryParseCidr("2001:db8::/32")!);

/** Divides addresses by what some rules, which are in order, do to them. */
export function divide(
  addresses: readonly Span[],
  rules: readonly Rule[],
  isMember: Membership = () => false,
): Share[] {
  const isStandIn = meets(addresses, [STAND_IN_SPAN]);
  const matchesOf = (rule: Rule, peer: Peer): { rule: Rule; spans: readonly Span[]; doubt?: string }[] => {
    const is = peer.kind === "group" ? isMember(peer.text) : peer.kind === "range" || peer.text;
    const match = { rule, spans: peer.spans, doubt: rule.doubt ?? (typeof is === "string" ? is : undefined) };
    // AWS may pick a VPC's range from any public one that a rule names.
    const mayHoldOurs =
      isStandIn &&
      peer.kind === "range" &&
      meets(peer.spans, INTERNET[6]) &&
      !meets(peer.spans, [STAND_IN_SPAN, DOCUMENTATION]);
    return [
      ...(is ? [match] : []),
      ...(mayHoldOurs ? [{ rule, spans: [STAND_IN_SPAN], doubt: "the IPv6 range that AWS picks" }] : []),
    ];
  };
  const matches = rules.flatMap((rule) => rule.peers.flatMap((peer) => matchesOf(rule, peer)));

  const shares = new Map<string, (Span & Decision)[]>();
  for (const { first, last, items } of cut(addresses, matches, ({ spans }) => spans)) {
    const index = items.findIndex(({ doubt }) => doubt === undefined);
    const rule = items[index]?.rule;
    const action = rule?.action ?? DENY;
    // Nothing but an appliance can be put in the way within a VPC.
    const canPreempt = (other: Rule) => other.action !== action && (rule?.way !== "local" || other.way === "other");
    const rival = (rule ? items.slice(0, index) : items).find((it) => canPreempt(it.rule));
    append(shares, rival ? "" : `is ${action}`, {
      first,
      last,
      rule,
      rival: rival && { rule: rival.rule, doubt: rival.doubt! },
    });
  }
  return [...shares.values()].map((pieces) => ({
    spans: pieces,
    decision: pieces[0],
    decisionAt: (address) => pieces.find((piece) => holds([piece], address))!,
  }));
}

/** An end whose address AWS picks gets through for sure only if it would with any address. */
export function withAnyAddress(flows: Flow[], { name, spans, isUnfixed }: Place, part: Part): Flow[] {
  const open = flows.flatMap((flow) => (flow.result === "passes" ? flow[part] : []));
  if (!isUnfixed || without(spans, open).length === 0) return flows;
  const text = line`it depends on which address ${name} gets`;
  return flows.map((flow) => (flow.result === "passes" ? noted(flow, "unknown", text) : flow));
}
