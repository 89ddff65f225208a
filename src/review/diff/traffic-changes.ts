// Which traffic each ACL, group, NSG and route table newly admits or stops.
import { describeAddresses, familyOf, IPV4, IPV6, PUBLIC } from "../../net/addresses";
import { formatPortRange } from "../../net/ports";
import { meets, Span, without } from "../../net/spans";
import { describeTraffic } from "../../net/traffic";
import { sortBy, unique } from "../../util/collections";
import { plain } from "../../util/line";
import { ALL_PORTS } from "../network/azure-lists";
import { Peers, Shift, shiftsBetween } from "./compare-rules";
import { Network } from "../network/network";
import { DENY, Direction, DIRECTIONS, Rule, ruleLine, RuleList } from "../network/rules";
import { Subject, subjectsOf } from "./subjects";

export interface TrafficChange {
  /** The ACL, group or table; or the subnet or host, where that has been given another. */
  readonly address: string;
  readonly kind: RuleList["kind"];
  readonly direction: Direction;
  readonly traffic: string;
  readonly peers: string[];
  readonly except: string[];
  /** The target of a route. */
  readonly via?: string;
  /** What an NSG's rule asks of its own end. */
  readonly localAddresses?: string[];
  readonly sourcePorts?: string[];
  readonly internet: boolean;
  /** The rules that decide before and after. None means that the traffic is dropped for want of one. */
  readonly ruleBefore?: string;
  readonly ruleAfter?: string;
  /** Set if it happens only for some values of this expression. */
  readonly dependsOn?: string;
  /** Set if it happens only for the addresses that are in this name too. */
  readonly within?: string;
}

export function trafficChanges(before: Network, after: Network): Record<"opened" | "closed", TrafficChange[]> {
  const [opened, closed]: TrafficChange[][] = [[], []];
  const hasIpv6 = [before, after].some(({ subnets }) =>
    [...subnets.values()].some(({ ranges }) => ranges.some(({ spans }) => familyOf(spans[0]) === 6)),
  );
  let internet: Span[] | undefined;
  for (const subject of subjectsOf(before, after)) {
    for (const direction of DIRECTIONS) {
      for (const shift of shiftsBetween(subject.before[direction], subject.after[direction], hasIpv6)) {
        internet ??= without(PUBLIC, [...before.ownAddresses, ...after.ownAddresses]);
        const passes = (rule: Rule | undefined) => rule && rule.action !== DENY && rule.way !== "local";
        if (passes(shift.is)) opened.push(changeOf(subject, direction, shift, shift.is!, after, internet));
        if (passes(shift.was)) closed.push(changeOf(subject, direction, shift, shift.was!, before, internet));
      }
    }
  }
  const order = ({ internet: isPublic, direction, address }: TrafficChange) =>
    `${isPublic ? DIRECTIONS.indexOf(direction) : 2} ${address}`;
  return { opened: sortBy(opened, order), closed: sortBy(closed, order) };
}

function changeOf(
  subject: Subject,
  direction: Direction,
  shift: Shift,
  rule: Rule,
  network: Network,
  internet: Span[],
): TrafficChange {
  const { address, kind, isSensitive } = subject;
  const { condition, locals, sourcePorts } = shift;
  const describe = ({ spans, names }: Peers) => {
    if (isSensitive) return { ranges: ["(sensitive)"], except: [] };
    const { ranges, except } = describeAddresses(spans, network.nameOfRange);
    const named = names.map(
      ({ text, isIpv6 }) =>
        `${network.resources.nameOf(text)}${isIpv6 && rule.peers.some((it) => it.kind === "group") ? " over IPv6" : ""}`,
    );
    return { ranges: [...named, ...ranges], except };
  };
  const { ranges: peers, except } = describe(shift.peers);
  const own = locals && without([IPV4, IPV6], locals.spans).length > 0 ? describe(locals) : undefined;
  const isPublic = meets(shift.peers.spans, internet);
  return {
    address,
    kind,
    direction,
    traffic: describeTraffic(shift.traffic),
    peers,
    except,
    via: rule.way && network.resources.nameOf(rule.action),
    localAddresses: own && unique([...own.ranges, ...own.except.map((range) => `not ${range}`)]),
    sourcePorts:
      sourcePorts && without([ALL_PORTS], sourcePorts).length > 0
        ? sourcePorts.map(({ first, last }) => formatPortRange({ from: Number(first), to: Number(last) }))
        : undefined,
    internet: isPublic && (!rule.way || ["internet", "nat", "egress-only"].includes(rule.way)),
    ruleBefore: shift.was && plain(ruleLine(shift.was)),
    ruleAfter: shift.is && plain(ruleLine(shift.is)),
    dependsOn: condition?.kind === "doubt" ? condition.text : undefined,
    within: condition?.kind === "overlap" ? network.resources.nameOf(condition.text) : undefined,
  };
}
