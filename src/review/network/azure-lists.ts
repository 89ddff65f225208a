// The rules of NSGs and Azure route tables, with those that Azure adds to each.
import { IPV4, IPV6, PRIVATE, PUBLIC } from "../../net/addresses";
import { LAST_PORT, tryParsePortRange } from "../../net/ports";
import { ALL, hasPorts, TCP, tryProtocolNumber, UDP } from "../../net/protocols";
import { Span } from "../../net/spans";
import { ALL_TRAFFIC, trafficSpan } from "../../net/traffic";
import { asNumber, isFields, isScalar, Value } from "../../terraform/expression/values";
import { groupBy, unique } from "../../util/collections";
import { Reading } from "./aws-rules";
import { Resource, Resources, switchOf } from "./resources";
import { ALLOW, byRank, DENY, DIRECTIONS, Doubts, EVERYWHERE, Peer, peerOf, routeRank, Rule, RuleList } from "./rules";

export const ALL_PORTS: Span = { first: 0n, last: BigInt(LAST_PORT) };
const INTERNET: Peer = { text: "Internet", kind: "range", spans: PUBLIC };
const VIRTUAL_NETWORK: Peer = { text: "VirtualNetwork", kind: "name", spans: PRIVATE };
const LOAD_BALANCER: Peer = { text: "AzureLoadBalancer", kind: "name", spans: [] };

const KINDS = {
  nsg: {
    parent: "azurerm_network_security_group",
    child: "azurerm_network_security_rule",
    name: "network_security_group_name",
    inline: "security_rule",
  },
  routeTable: { parent: "azurerm_route_table", child: "azurerm_route", name: "route_table_name", inline: "route" },
};
type Kind = keyof typeof KINDS;

const builtIn = (address: string, rank: number, ...peers: Peer[]): Rule => {
  return { address, rank, action: ALLOW, traffic: [ALL_TRAFFIC], peers, locals: EVERYWHERE, sourcePorts: [ALL_PORTS] };
};

/** A new one, which has only what Azure gives it. */
export function emptyAzureList(id: string, kind: Kind): RuleList {
  if (kind === "routeTable") {
    const toInternet: Rule = {
      address: "the system route",
      rank: 1,
      action: "Internet",
      way: "internet",
      traffic: [ALL_TRAFFIC],
      peers: [INTERNET],
    };
    return { id, kind, isAzure: true, ingress: [], egress: [toInternet] };
  }
  return {
    id,
    kind,
    isAzure: true,
    ingress: [
      builtIn("AllowVnetInBound", 65000, VIRTUAL_NETWORK),
      builtIn("AllowAzureLoadBalancerInBound", 65001, LOAD_BALANCER),
    ],
    egress: [builtIn("AllowVnetOutBound", 65000, VIRTUAL_NETWORK), builtIn("AllowInternetOutBound", 65001, INTERNET)],
  };
}

/** What holds for a subnet or an interface that has no NSG. */
export function noNsg(): RuleList {
  const open = [builtIn("no NSG", 0, ...EVERYWHERE)];
  return { id: "", kind: "nsg", isAzure: true, ingress: open, egress: open };
}

export function azureLists(resources: Resources): RuleList[] {
  return (["nsg", "routeTable"] as const).flatMap((kind) => {
    const { parent: parentType, child: childType, name, inline } = KINDS[kind];
    const parentOf = resources.azureParents(parentType, name);
    const children = groupBy(resources.of(childType), (child) => {
      const parent = parentOf(child);
      // A name that is cut out of the id of one of ours comes out as that id.
      const link = resources.link(child, name) ?? "";
      return parent.id ?? (resources.get(link) ? link : parent.name);
    });

    return unique([...resources.of(parentType).map((it) => resources.idOf(it)), ...children.keys()]).map((id) => {
      const [list, parent, own] = [emptyAzureList(id, kind), resources.get(id), children.get(id) ?? []];
      // A state has a copy of the separate rules in their parent, which may be out of date.
      const blocks = parent && own.length === 0 ? resources.list(parent, inline) : [];
      for (const rule of [
        ...own,
        ...blocks.map((block) => ({
          ...parent!,
          values: isFields(block) ? block : { direction: block, address_prefix: block },
        })),
      ]) {
        const doubts = new Doubts();
        const detail = rule.address === parent?.address ? resources.link(rule, "name") : undefined;
        const readings = kind === "nsg" ? nsgRule(resources, rule, doubts) : route(resources, rule);
        const doubt = doubts.text ?? switchOf(rule, parent);
        for (const { direction, ...reading } of readings)
          list[direction].push({ ...reading, address: rule.address, detail, doubt });
      }
      list.isSensitive = [parent, ...own].some((it) => it?.secrets?.().length);
      for (const direction of DIRECTIONS) list[direction].sort(byRank);
      return list;
    });
  });
}

function route(resources: Resources, rule: Resource): Reading[] {
  const type = resources.link(rule, "next_hop_type") ?? "";
  const action = type === "None" ? DENY : (resources.link(rule, "next_hop_in_ip_address") ?? type);
  return resources.list(rule, "address_prefix").map((prefix) => {
    const peer = peerOf(prefix, [IPV4, IPV6]);
    return {
      direction: "egress",
      rank: routeRank(peer),
      action,
      way: type === "Internet" ? "internet" : "other",
      traffic: [ALL_TRAFFIC],
      peers: [peer],
    };
  });
}

function nsgRule(resources: Resources, rule: Resource, doubts: Doubts): Reading[] {
  const word = (name: string) => {
    const value = resources.value(rule, name);
    return doubts.unless(isScalar(value) ? String(value).toLowerCase() : undefined, value);
  };
  const all = (one: string, several: string) => [...resources.list(rule, one), ...resources.list(rule, several)];
  const portsOf = (side: string) => {
    const ranges = all(`${side}_port_range`, `${side}_port_ranges`).map((value) =>
      value === "*" ? undefined : doubts.unless(isScalar(value) ? tryParsePortRange(String(value)) : undefined, value),
    );
    return (ranges.length > 0 ? ranges : [undefined]).map((range) => range ?? { from: 0, to: LAST_PORT });
  };
  const peersOf = (side: string, isOwnEnd: boolean) => {
    const groups = resources.links(rule, `${side}_application_security_group_ids`);
    const peers = all(`${side}_address_prefix`, `${side}_address_prefixes`).flatMap((value) =>
      prefixPeers(value, isOwnEnd),
    );
    return groups.length + peers.length === 0
      ? EVERYWHERE
      : [...peers, ...groups.map((text): Peer => ({ text, kind: "name", spans: PRIVATE }))];
  };

  const [access, way, protocol] = [word("access"), word("direction"), tryProtocolNumber(word("protocol") ?? "") ?? ALL];
  const ports = portsOf("destination");
  const isEveryPort = ports.some(({ from, to }) => from === 0 && to === LAST_PORT);
  const traffic =
    isEveryPort || (protocol !== ALL && !hasPorts(protocol))
      ? [trafficSpan(protocol)]
      : (protocol === ALL ? [TCP, UDP] : [protocol]).flatMap((it) =>
          ports.map(({ from, to }) => trafficSpan(it, from, to)),
        );
  const sourcePorts = portsOf("source").map(({ from, to }) => ({ first: BigInt(from), last: BigInt(to) }));
  const rank = asNumber(word("priority") ?? null) ?? 0;
  return (way ? [DIRECTIONS[Number(way === "outbound")]] : DIRECTIONS).flatMap((direction) => {
    const [peer, own] = direction === "ingress" ? ["source", "destination"] : ["destination", "source"];
    const [peers, locals] = [peersOf(peer, false), peersOf(own, true)];
    return (access ? [access] : [ALLOW, DENY]).map((action) => ({
      direction,
      rank,
      action,
      traffic,
      peers,
      locals,
      sourcePorts,
    }));
  });
}

function prefixPeers(value: Value, isOwnEnd: boolean): readonly Peer[] {
  const tag = typeof value === "string" ? value.toLowerCase() : undefined;
  // An NSG's own end is always in the virtual network.
  if (tag === "*" || (isOwnEnd && tag === "virtualnetwork")) return EVERYWHERE;
  return [
    [INTERNET, VIRTUAL_NETWORK, LOAD_BALANCER].find(({ text }) => text.toLowerCase() === tag) ??
      peerOf(value, tag ? PUBLIC : [IPV4, IPV6]),
  ];
}
