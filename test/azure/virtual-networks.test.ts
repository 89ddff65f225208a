import { VirtualNetworks } from "../../src/azure";
import { reversed } from "../aws/support";
import { synth, synthError } from "../support/synth";

const networks = (props) => (stack) =>
  new VirtualNetworks(stack, "net", { resourceGroupName: "net", location: "westeurope", ...props });
const space = (n) => ({ addressSpace: [`10.${n}.0.0/16`] });
const hub = (more) => ({ networks: { hub: { ...space(0), ...more } } });
const subnet = (more, key = "web") => hub({ subnets: { [key]: { addressPrefixes: ["10.0.1.0/27"], ...more } } });
const routes = (all) => hub({ routeTables: { t: { routes: all } } });
const peered = (peerings, more = {}) => ({
  networks: { hub: space(0), one: space(1), two: space(2), ...more },
  peerings,
});
const drop = { addressPrefix: "10.9.0.0/16", nextHopType: "None" };
const link = { local: "hub", remote: "one" };

const CASES = {
  "no range": hub({ addressSpace: undefined }),
  "ranges that overlap": hub({ addressSpace: ["10.0.0.0/16", "10.0.1.0/24"] }),
  "a reserved range": hub({ addressSpace: ["127.0.0.0/16"] }),
  "a host name as a DNS server": hub({ dnsServers: ["dns.example"] }),
  "a rename that would change the name": hub({ movedFrom: ["core"] }),
  "a name as an id": hub({ virtualNetworkId: "hub" }),
  "a subnet outside its network": subnet({ addressPrefixes: ["10.1.0.0/24"] }),
  "a subnet that is too small": subnet({ addressPrefixes: ["10.0.1.0/30"] }),
  "subnets that overlap": hub({
    subnets: { a: { addressPrefixes: ["10.0.0.0/23"] }, b: { addressPrefixes: ["10.0.1.0/24"] } },
  }),
  "a size without a lock": subnet({ addressPrefixes: undefined, prefixLength: 24 }),
  "a small subnet for a firewall": subnet({}, "AzureFirewallSubnet"),
  "a group on the gateway's subnet": subnet({ networkSecurityGroupId: "id" }, "GatewaySubnet"),
  "an unknown route table": subnet({ routeTable: "t" }),
  "a delegation to no service": subnet({ delegation: "web" }),
  "an appliance with no address": routes({ r: { addressPrefix: "0.0.0.0/0" } }),
  "two routes to one range": routes({ r: drop, s: drop }),
  "a NAT gateway in no zone": hub({ natGateways: { n: { zone: "4" } } }),
  "peers that overlap": peered({ link }, { one: space(0) }),
  "a pair that is peered twice": peered({ link, back: { local: "one", remote: "hub" } }),
  "two peers with one range": peered({ link, other: { ...link, remote: "two" } }, { two: space(1) }),
  "two remote gateways": peered({
    a: { ...link, useRemoteGateways: true },
    b: { ...link, remote: "two", useRemoteGateways: true },
  }),
};

test.each(Object.keys(CASES))("%s is refused", (name) => {
  expect(synthError(networks(CASES[name]), ["azurerm"])).toMatchSnapshot();
});

test("the order of maps and of ranges changes no byte", () => {
  const subnets = {
    a: { addressPrefixes: ["10.0.0.0/24", "10.9.0.0/24"], serviceEndpoints: ["Microsoft.Sql", "Microsoft.Storage"] },
  };
  const props = peered(
    { link, other: { ...link, remote: "two" } },
    { hub: { addressSpace: ["10.0.0.0/16", "10.9.0.0/16"], subnets } },
  );
  const text = (value) => JSON.stringify(synth(networks(value), ["azurerm"]));
  expect(text(reversed(props))).toBe(text(props));
});

test("the gateway's side of a peering offers it, and the other side uses it", () => {
  const { net_peering: there, net_peering_reverse: back } = synth(
    networks(peered({ link: { ...link, allowGatewayTransit: true } })),
    ["azurerm"],
  ).resource.azurerm_virtual_network_peering;
  expect([
    there.allow_gateway_transit,
    there.use_remote_gateways,
    back.allow_gateway_transit,
    back.use_remote_gateways,
  ]).toEqual([true, undefined, undefined, true]);
});
