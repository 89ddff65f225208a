// Reads one rule or route of AWS, in the shape of its own resource type.
import { IPV4, IPV6 } from "../../net/addresses";
import { isWholeNumberIn, LAST_PORT } from "../../net/ports";
import { hasPorts, isIcmp, tryProtocolNumber } from "../../net/protocols";
import { ALL_TRAFFIC, icmpSpan, trafficSpan } from "../../net/traffic";
import { asBoolean, asNumber, fieldOf, Fields, isScalar, Value } from "../../terraform/expression/values";
import { groupBy } from "../../util/collections";
import { Resources } from "./resources";
import { ALLOW, DENY, Direction, DIRECTIONS, Doubts, Peer, peerOf, routeRank, Rule, Way } from "./rules";

export type Reading = Omit<Rule, "address"> & { readonly direction: Direction };
type Written = { readonly values: Fields };

const TARGETS: Record<string, Way> = {
  gateway_id: "other",
  nat_gateway_id: "nat",
  egress_only_gateway_id: "egress-only",
  vpc_peering_connection_id: "peering",
  transit_gateway_id: "transit",
  network_interface_id: "other",
  vpc_endpoint_id: "other",
  core_network_arn: "other",
  local_gateway_id: "other",
  carrier_gateway_id: "other",
};

export class AwsRules {
  private readonly peers = new Map<string, Peer>();
  private readonly listEntries;

  constructor(private readonly resources: Resources) {
    const entries = resources.of("aws_ec2_managed_prefix_list_entry");
    this.listEntries = groupBy(entries, (entry) => resources.link(entry, "prefix_list_id"));
  }

  /** Where the action or the direction is not known, there is a reading for each. */
  public ofAcl(rule: Written): Reading[] {
    const doubts = new Doubts();
    const [egress = false, action, number] = ["egress", "rule_action", "rule_number"].map((it) =>
      this.resources.value(rule, it),
    );
    const isEgress = doubts.unless(asBoolean(egress), egress);
    const known = doubts.unless(typeof action === "string" ? action.toLowerCase() : undefined, action);
    const rank = doubts.unless(asNumber(number ?? null), number) ?? 0;
    const traffic = this.traffic(rule, "protocol", ["icmp_type", "icmp_code", 0], doubts);
    const peers = this.ranges(rule, "cidr_block", "ipv6_cidr_block");
    return (isEgress === undefined ? DIRECTIONS : [DIRECTIONS[Number(isEgress)]]).flatMap((direction) =>
      (known ? [known] : [ALLOW, DENY]).map((it) => ({
        direction,
        rank,
        action: it,
        traffic,
        peers,
        doubt: doubts.text,
      })),
    );
  }

  public ofGroup(rule: Written, direction: Direction): Reading[] {
    const doubts = new Doubts();
    const traffic = this.traffic(rule, "ip_protocol", ["from_port", "to_port", -1], doubts);
    const groups = this.resources.links(rule, "referenced_security_group_id");
    const peers = [
      ...this.ranges(rule, "cidr_ipv4", "cidr_ipv6"),
      ...this.prefixList(rule, "prefix_list_id"),
      ...groups.map((text): Peer => ({ text, kind: "group", spans: [IPV4, IPV6] })),
    ];
    return [{ direction, rank: 0, action: ALLOW, traffic, peers, doubt: doubts.text }];
  }

  public ofRoute(route: Written): Reading[] {
    const { resources } = this;
    const argument = Object.keys(TARGETS).find((name) => resources.value(route, name) !== undefined);
    if (!argument) return [];
    const action = resources.link(route, argument)!;
    const gateway = resources.get(action)?.type ?? action;
    const way =
      action === "local"
        ? action
        : /^(aws_internet_gateway$|igw-)/.test(gateway)
          ? "internet"
          : /^(aws_vpn_gateway$|vgw-)/.test(gateway)
            ? "vpn"
            : TARGETS[argument];
    return [
      ...this.ranges(route, "destination_cidr_block", "destination_ipv6_cidr_block"),
      ...this.prefixList(route, "destination_prefix_list_id"),
    ].map((peer) => ({
      direction: "egress",
      rank: routeRank(peer),
      action,
      way,
      traffic: [ALL_TRAFFIC],
      peers: [peer],
    }));
  }

  public range(value: Value, family = [IPV4, IPV6]): Peer {
    if (typeof value !== "string") return peerOf(value, family);
    if (!this.peers.has(value)) this.peers.set(value, peerOf(value, family));
    return this.peers.get(value)!;
  }

  private ranges(rule: Written, ipv4: string, ipv6: string): Peer[] {
    return [
      ...this.resources.list(rule, ipv4).map((value) => this.range(value, [IPV4])),
      ...this.resources.list(rule, ipv6).map((value) => this.range(value, [IPV6])),
    ];
  }

  /** The entries of a list of ours, or else the list by its name. */
  private prefixList(rule: Written, name: string): Peer[] {
    const { resources } = this;
    return resources.links(rule, name).flatMap((id): Peer[] => {
      const [list, entries] = [resources.get(id), this.listEntries.get(id) ?? []];
      if (!list || entries.some(({ presence }) => presence !== true))
        return [{ text: id, kind: "name", spans: [IPV4, IPV6] }];
      const inline = resources.list(list, "entry").map((entry) => fieldOf(entry, "cidr") ?? entry);
      return [...inline, ...entries.flatMap((entry) => resources.list(entry, "cidr"))].map((it) => this.range(it));
    });
  }

  private traffic(rule: Written, field: string, [type, code, unset]: [string, string, number], doubts: Doubts) {
    const written = this.resources.value(rule, field);
    const protocol = doubts.unless(isScalar(written) ? tryProtocolNumber(String(written)) : undefined, written);
    if (protocol === undefined) return [ALL_TRAFFIC];
    const number = (name: string, fallback: number) => {
      const value = this.resources.value(rule, name) ?? fallback;
      const read = asNumber(value) ?? NaN;
      return doubts.unless(isWholeNumberIn(read, -1, LAST_PORT) ? read : undefined, value);
    };
    if (isIcmp(protocol)) return [icmpSpan(protocol, number(type, unset) ?? -1, number(code, unset) ?? -1)];
    if (!hasPorts(protocol)) return [trafficSpan(protocol)];
    const [from, to] = [number("from_port", 0), number("to_port", 0)];
    return [from === -1 ? trafficSpan(protocol) : trafficSpan(protocol, from, to)];
  }
}
