// Draws regions, networks, tiers, gateways and peerings as a Mermaid flowchart.
import { familyOf, PUBLIC } from "../../net/addresses";
import { meets } from "../../net/spans";
import { parseAddress } from "../../terraform/address";
import { fieldOf } from "../../terraform/expression/values";
import { groupBy, sortBy, unique } from "../../util/collections";
import { Chart } from "./chart";
import { Network, Subnet } from "../network/network";
import { Resource } from "../network/resources";
import { Peer, Rule } from "../network/rules";

const GATEWAYS = {
  internet: "internet gateway",
  "egress-only": "egress-only gateway",
  nat: "NAT",
  vpn: "VPN gateway",
  other: "appliance",
};
const MOST_RANGES = 3;

/** Nothing if there is no network to draw. */
export function diagram(network: Network): string | undefined {
  const chart = new Chart();
  drawAws(chart, network);
  drawAzure(chart, network);
  return chart.isEmpty ? undefined : chart.print();
}

/** Its key, or else its Name tag, its name or its block's name. */
function labelOf({ resources }: Network, id: string): string {
  const resource = resources.get(id);
  if (!resource) return id;
  const { key, name, modules } = parseAddress(resource.address);
  const names = [key, fieldOf(resources.value(resource, "tags"), "Name"), resources.value(resource, "name")];
  const shown = names.find((it) => typeof it === "string" && !resource.secrets?.().includes(it));
  return (
    (shown as string | undefined) ?? `${modules.replaceAll("module.", "")}${name}${key === undefined ? "" : ` ${key}`}`
  );
}

function rangesText(ranges: readonly Peer[], ...owners: (Resource | undefined)[]): string[] {
  if (owners.some((owner) => owner?.secrets?.().length)) return [];
  const isIpv6 = ({ spans }: Peer) => spans.every((span) => familyOf(span) === 6);
  const texts = unique(ranges.filter((range) => range.kind === "range" && !isIpv6(range)).map(({ text }) => text));
  const shown =
    texts.length > MOST_RANGES + 1 ? [...texts.slice(0, MOST_RANGES), `and ${texts.length - MOST_RANGES} more`] : texts;
  return [...shown, ...(ranges.some(isIpv6) ? ["IPv6"] : [])];
}

function drawAws(chart: Chart, network: Network): void {
  const { resources } = network;
  const subnets = groupBy(network.subnets.values(), ({ vpcId }) => vpcId);
  const vpcIds = unique([...resources.of("aws_vpc").map((vpc) => resources.idOf(vpc)), ...subnets.keys()]).sort();
  for (const id of vpcIds) {
    const [vpc, own] = [resources.get(id), subnets.get(id) ?? []];
    const region = chart.box(`region ${(vpc ?? own[0].resource).region}`, (vpc ?? own[0].resource).region ?? "AWS");
    chart.box(id, [labelOf(network, id), ...rangesText(network.rangesOfVpc(id), vpc)].join(" · "), region);
    for (const [name, tier] of sortBy(
      groupBy(own, (subnet) => tierOf(network, subnet)),
      ([key]) => key,
    ))
      drawTier(chart, network, name, tier);
  }
  const endOf = (id: string) => (vpcIds.includes(id) ? id : chart.node(id, "outside", [labelOf(network, id)]));
  for (const peering of resources.of("aws_vpc_peering_connection")) {
    const [from, to] = ["vpc_id", "peer_vpc_id"].map((name) => endOf(resources.link(peering, name) ?? "a VPC"));
    chart.edge(from, to, "peering", `peering ${labelOf(network, resources.idOf(peering))}`);
  }
  for (const attachment of resources.of("aws_ec2_transit_gateway_vpc_attachment")) {
    const [vpcId = "a VPC", gateway = ""] = ["vpc_id", "transit_gateway_id"].map((name) =>
      resources.link(attachment, name),
    );
    chart.edge(endOf(vpcId), transitNode(chart, network, gateway), "attachment");
  }
}

function transitNode(chart: Chart, network: Network, id: string): string {
  const region = network.resources.get(id)?.region;
  return chart.node(
    id,
    "gateway",
    ["transit gateway", labelOf(network, id)],
    region && chart.box(`region ${region}`, region),
  );
}

function routesOf(network: Network, subnet: Subnet): Rule[] {
  return network.routesOf(network.attached(subnet, "routeTable").list, subnet.vpcId);
}

/** Subnets are one tier if they are named alike but for the zone, and have the same kinds of gateways. */
function tierOf(network: Network, subnet: Subnet): string {
  const { key, name, modules } = parseAddress(subnet.resource.address);
  const zone =
    network.resources.link(subnet.resource, "availability_zone") ??
    network.resources.link(subnet.resource, "availability_zone_id");
  const word =
    typeof key === "string" && key !== zone
      ? (key.split("/").at(-2) ?? key)
      : /^(this|main)$/.test(name) && modules
        ? modules.split(".").at(-2)!
        : name;
  const bare =
    word.includes("/") || String(key).includes("/")
      ? word
      : word.replace(zone ?? "", "").replace(/[-_ ](\d?[a-z]|\d+|az\d)?$/, "");
  const ways = unique(routesOf(network, subnet).map(({ way }) => way)).sort();
  return `${bare || name}\n${ways}`;
}

function drawTier(chart: Chart, network: Network, key: string, subnets: Subnet[]): void {
  const { vpcId } = subnets[0];
  const routes = subnets.flatMap((subnet) => routesOf(network, subnet));
  const isPublic = routes.some(({ way }) => way === "internet");
  const hasWayOut = routes.some(
    ({ way, peers }) =>
      way !== "local" && way !== "peering" && peers[0].kind === "range" && meets(peers[0].spans, PUBLIC),
  );
  const access = isPublic ? "public" : hasWayOut ? "private" : "isolated";
  const ranges = rangesText(
    subnets.flatMap((it) => it.ranges),
    ...subnets.map((it) => it.resource),
  );
  const name = key.slice(0, key.lastIndexOf("\n"));
  const tier = chart.node(
    `${vpcId} ${key}`,
    access,
    [name === access ? name : `${name} (${access})`, ...ranges],
    vpcId,
  );

  const gateway = (way: keyof typeof GATEWAYS, ...more: string[]) =>
    chart.node(`${vpcId} ${way}`, "gateway", [GATEWAYS[way], ...more], vpcId);
  const nats = natGatewaysOf(network, vpcId);
  for (const { way = "other", action } of routes) {
    if (way === "transit") {
      const attachment = chart.node(
        `${vpcId} ${action}`,
        "gateway",
        ["attachment to", labelOf(network, action)],
        vpcId,
      );
      chart.edge(tier, attachment, "route");
      chart.edge(vpcId, transitNode(chart, network, action), "attachment");
    } else if (way === "nat") {
      chart.edge(tier, gateway(way, ...(nats.length > 1 ? [`${nats.length} gateways`] : [])), "route");
      const isPublicNat = nats.some((nat) => network.resources.value(nat, "connectivity_type") !== "private");
      if (isPublicNat) chart.edge(gateway(way), gateway("internet"), "route");
    } else if (way !== "local" && way !== "peering") chart.edge(tier, gateway(way), "route");
  }
}

/** A zonal gateway names its subnet, and a regional one its VPC. */
function natGatewaysOf({ resources, subnets }: Network, vpcId: string): Resource[] {
  const vpcOf = (nat: Resource) =>
    subnets.get(resources.link(nat, "subnet_id") ?? "")?.vpcId ?? resources.link(nat, "vpc_id");
  return resources.of("aws_nat_gateway").filter((nat) => vpcOf(nat) === vpcId);
}

function drawAzure(chart: Chart, network: Network): void {
  const { resources } = network;
  const rangesOf = (resource: Resource, name: string) =>
    rangesText(
      resources.list(resource, name).map((it) => network.lists.rules.range(it)),
      resource,
    );
  for (const vnet of resources.of("azurerm_virtual_network")) {
    const [id, location] = [resources.idOf(vnet), resources.link(vnet, "location") ?? "Azure"];
    chart.box(
      id,
      [labelOf(network, id), ...rangesOf(vnet, "address_space")].join(" · "),
      chart.box(`location ${location}`, location),
    );
  }
  const parentOf = resources.azureParents("azurerm_virtual_network", "virtual_network_name");
  const networkOf = (child: Resource) => {
    const { id, name } = parentOf(child);
    return id ?? chart.box(name, name);
  };
  for (const subnet of resources.of("azurerm_subnet")) {
    const [id, parent] = [resources.idOf(subnet), networkOf(subnet)];
    chart.node(id, "private", [resources.link(subnet, "name") ?? id, ...rangesOf(subnet, "address_prefixes")], parent);
    for (const link of network.naming(id, "azurerm_subnet_nat_gateway_association", "subnet_id")) {
      const nat = chart.node(`${parent} ${resources.link(link, "nat_gateway_id")}`, "gateway", ["NAT"], parent);
      chart.edge(id, nat, "route");
    }
  }
  for (const peering of resources.of("azurerm_virtual_network_peering")) {
    const remote = resources.link(peering, "remote_virtual_network_id") ?? "a network";
    const other = resources.get(remote) ? remote : chart.node(remote, "outside", [remote.split("/").at(-1)!]);
    // Azure has a resource for each direction.
    const [from, to] = [networkOf(peering), other].sort();
    chart.edge(from, to, "peering", "peering");
  }
}
