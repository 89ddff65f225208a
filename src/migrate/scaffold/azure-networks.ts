import { AZURE, byParentId, childrenOf, named, placementOf } from "./azure-groups";
import { call, Code, Keys, mapOf, Props, unless, unlessEmpty } from "./code";
import { refer, Work } from "./draft";
import { Attributes, Item, tagsBeyond } from "./inventory";

interface Network {
  readonly key: string;
  readonly props: Props;
  /** Missing for one that is not in the state. */
  readonly item?: Item;
}

export function declareNetworks(work: Work): void {
  const { app, state } = work;
  const keys = new Keys();
  const networks = new Map<string, Network>();
  const networkAt = (id: string): Network => {
    if (!networks.has(id.toLowerCase())) {
      const item = state.get("azurerm_virtual_network", id);
      const [key, name] = named(keys, id.split("/").at(-1));
      const isMade = item && item.list("address_space").length > 0;
      if (isMade) state.cover(item);
      networks.set(
        id.toLowerCase(),
        isMade ? { key, item, props: { name, ...networkOf(work, item) } } : { key, props: { virtualNetworkId: id } },
      );
    }
    return networks.get(id.toLowerCase())!;
  };
  const parentOf = ({ id }: Item) => networkAt(id.replace(/(\/[^/]+){2}$/, ""));
  const subnets = byParentId(state.of("azurerm_subnet"));
  for (const { id } of state.of("azurerm_virtual_network")) networkAt(id);
  for (const [first] of subnets.values()) parentOf(first);
  const routes = byParentId(state.of("azurerm_route"));
  for (const [id, network] of networks) draftSubnets(work, network, subnets.get(id) ?? [], routes);

  const peerings = draftPeerings(work, parentOf, networkAt);
  if (networks.size === 0) return;
  const props = { networks: mapOf([...networks.values()].map(({ key, props: own }) => [key, own])), peerings };
  app.declare("networks", call(`new ${app.use("VirtualNetworks", AZURE)}`, new Code("stack"), "networks", props));
}

function networkOf(work: Work, item: Item): Props {
  const [plan] = item.blocks("ddos_protection_plan");
  return {
    ...placementOf(work, item),
    addressSpace: item.list("address_space"),
    dnsServers: unlessEmpty(item.list("dns_servers")),
    ddosProtectionPlanId: plan?.flag("enable") ? plan.text("id") : undefined,
    encryptionEnabled: item.blocks("encryption").length > 0 || undefined,
    flowTimeoutInMinutes: item.number("flow_timeout_in_minutes") || undefined,
    tags: tagsBeyond(item, {}),
  };
}

function draftSubnets(work: Work, { item: network, props }: Network, own: Item[], routes: Map<string, Item[]>): void {
  const { state } = work;
  const [keys, parts] = [
    new Keys(),
    { routeTable: new Map<Item, [string, Props]>(), natGateway: new Map<Item, [string, Props]>() },
  ];
  const partKeys = { routeTable: new Keys(), natGateway: new Keys() };
  /** A table or gateway joins the first network that uses it and has its place. Any other names it by its id. */
  const partOf = (kind: keyof typeof parts, id: string | undefined, describe: (item: Item) => Props): Props => {
    const item = state.get(kind === "routeTable" ? "azurerm_route_table" : "azurerm_nat_gateway", id);
    const isHere =
      item && network && ["resource_group_name", "location"].every((name) => item.text(name) === network.text(name));
    if (!isHere || (state.isCovered(item) && !parts[kind].has(item))) return { [`${kind}Id`]: id };
    if (!parts[kind].has(item)) {
      const [key] = named(partKeys[kind], item.text("name")?.replace(`${network.text("name")}-`, ""));
      const name = unless(item.text("name"), `${network.text("name")}-${key}`);
      parts[kind].set(item, [key, { name, ...describe(item), tags: tagsBeyond(item, network.tags) }]);
      state.cover(item);
    }
    return { [kind]: parts[kind].get(item)![0] };
  };

  const all = childrenOf(own, network?.blocks("subnet") ?? [], (name) => `${network!.id}/subnets/${name}`);
  const subnets = all.flatMap(({ child, importId }): [string, Props][] => {
    if (child.list("address_prefixes").length === 0) return [];
    if (child instanceof Item) state.cover(child);
    else if (child.text("security_group") ?? child.text("route_table_id")) {
      state.note(network!, "its inline subnets keep their groups and tables, but the code does not manage those links");
    }
    const linked = (kind: string) => {
      const [link] = state.where(
        `azurerm_subnet_${kind}_association`,
        "subnet_id",
        child instanceof Item ? child.id : undefined,
      );
      state.cover(link);
      return link?.text(`${kind}_id`);
    };
    const [key, name] = named(keys, child.text("name"));
    const links = {
      networkSecurityGroupId: refer(work, linked("network_security_group")),
      ...partOf("routeTable", linked("route_table"), (table) =>
        tableOf(work, table, routes.get(table.id.toLowerCase())),
      ),
      ...partOf("natGateway", linked("nat_gateway"), (gateway) => gatewayOf(work, gateway)),
    };
    return [[key, { name, ...subnetOf(child), ...links, importId }]];
  });
  Object.assign(props, {
    subnets: mapOf(subnets),
    routeTables: mapOf(parts.routeTable.values()),
    natGateways: mapOf(parts.natGateway.values()),
  });
}

function subnetOf(subnet: Attributes): Props {
  const [delegation] = subnet.blocks("delegation");
  return {
    addressPrefixes: subnet.list("address_prefixes"),
    delegation: delegation?.blocks("service_delegation")[0]?.text("name"),
    delegationName: unless(delegation?.text("name"), "delegation"),
    serviceEndpoints: unlessEmpty(subnet.list("service_endpoints")),
    serviceEndpointPolicyIds: unlessEmpty(subnet.list("service_endpoint_policy_ids")),
    defaultOutboundAccessEnabled: unless(subnet.flag("default_outbound_access_enabled"), true),
    privateEndpointNetworkPolicies: unless(subnet.text("private_endpoint_network_policies"), "Disabled"),
    privateLinkServiceNetworkPoliciesEnabled: unless(
      subnet.flag("private_link_service_network_policies_enabled"),
      true,
    ),
  };
}

function tableOf({ state }: Work, table: Item, own: Item[] = []): Props {
  own.forEach((route) => state.cover(route));
  const keys = new Keys();
  const routes = childrenOf(own, table.blocks("route"), (name) => `${table.id}/routes/${name}`).map(
    ({ child, importId }) => {
      const [key, name] = named(keys, child.text("name"));
      const hop = {
        nextHopType: unless(child.text("next_hop_type"), "VirtualAppliance"),
        nextHopInIpAddress: child.text("next_hop_in_ip_address"),
      };
      return [key, { name, addressPrefix: child.text("address_prefix"), ...hop, importId }] as const;
    },
  );
  return {
    routes: mapOf(routes),
    bgpRoutePropagationEnabled: unless(table.flag("bgp_route_propagation_enabled"), true),
  };
}

function gatewayOf({ state }: Work, gateway: Item): Props {
  const [link] = state.where("azurerm_nat_gateway_public_ip_association", "nat_gateway_id", gateway.id);
  const address = state.get("azurerm_public_ip", link?.text("public_ip_address_id"));
  const isOurs =
    address?.text("name") === `${gateway.text("name")}-ip` && `${address.list("zones")}` === `${gateway.list("zones")}`;
  state.cover(link, isOurs ? address : undefined);
  if (!link) state.note(gateway, "the next apply gives it a public address");
  return {
    publicIpAddressId: isOurs ? undefined : link?.text("public_ip_address_id"),
    zone: gateway.list("zones")[0],
    idleTimeoutInMinutes: unless(gateway.number("idle_timeout_in_minutes"), 4),
  };
}

function draftPeerings(
  { state }: Work,
  parentOf: (item: Item) => Network,
  networkAt: (id: string) => Network,
): Props | undefined {
  const keys = new Keys();
  const all = state.of("azurerm_virtual_network_peering").flatMap((item) => {
    const isPlain = ["allow_virtual_network_access", "peer_complete_virtual_networks_enabled"].every(
      (name) => item.flag(name) !== false,
    );
    if (!isPlain) return state.skip(item, "it blocks access, or peers single subnets");
    return { item, local: parentOf(item), remote: networkAt(item.text("remote_virtual_network_id") ?? "") };
  });
  const byEnds = new Map(all.map((it) => [`${it.local.key}\n${it.remote.key}`, it.item]));
  const entries = all.flatMap(({ item, local, remote }): [string, Props][] => {
    const back = byEnds.get(`${remote.key}\n${local.key}`);
    if (back && state.isCovered(back)) return [];
    const mirrors = [
      ["allow_forwarded_traffic", "allow_forwarded_traffic"],
      ["allow_gateway_transit", "use_remote_gateways"],
      ["use_remote_gateways", "allow_gateway_transit"],
    ];
    const isPair = back && mirrors.every(([one, other]) => !item.flag(one) === !back.flag(other));
    if (back && !isPair) state.skip(back, "its settings do not mirror those of the other direction");
    state.cover(item, isPair ? back : undefined);
    const [key, name] = named(keys, item.text("name"));
    const props = {
      local: local.key,
      remote: remote.key,
      name,
      reverseName: isPair ? unless(back.text("name"), item.text("name")) : undefined,
      reverseEnabled: isPair ? undefined : false,
      allowForwardedTraffic: item.flag("allow_forwarded_traffic") || undefined,
      allowGatewayTransit: item.flag("allow_gateway_transit") || undefined,
      useRemoteGateways: item.flag("use_remote_gateways") || undefined,
    };
    return [[key, props]];
  });
  return mapOf(entries);
}
