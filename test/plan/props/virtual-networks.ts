import { VirtualNetworks } from "../../../src/azure";
import { ON, type Table, TAGS } from "./table";

const idOf = (kind, name) => `/subscriptions/0/resourceGroups/shared-@/providers/Microsoft.Network/${kind}/${name}`;
const idsOf = (kind) => [idOf(kind, "one"), idOf(kind, "two")];

const web = { addressPrefixes: ["10.0.1.0/24"] };
const out = { addressPrefix: "0.0.0.0/0", nextHopInIpAddress: "10.0.0.4" };
const hub = { addressSpace: ["10.0.0.0/16"], subnets: { web } };
const TABLE = { "networks.hub.routeTables.t": { routes: { out } } };
const NAT = { "networks.hub.natGateways.n": {} };
const LINKED = { ...TABLE, ...NAT, "networks.hub.subnets.web": { ...web, routeTable: "t", natGateway: "n" } };
const SPOKES = { "networks.one": { addressSpace: ["10.1.0.0/16"] }, "networks.two": { addressSpace: ["10.2.0.0/16"] } };
const PEERED = { ...SPOKES, "peerings.p": { local: "hub", remote: "one" } };

export const VIRTUAL_NETWORKS_TABLE: Table = {
  provider: "azurerm",
  Construct: VirtualNetworks,
  base: { resourceGroupName: "group-@", location: "westeurope", networks: { hub } },
  interfaces: {
    VirtualNetworksProps: {
      at: "",
      props: {
        networks: [{ hub, one: SPOKES["networks.one"] }],
        peerings: { values: [{ p: PEERED["peerings.p"] }], given: SPOKES },
      },
    },
    VirtualNetworkSettings: {
      at: "networks.hub",
      given: { ...LINKED, ...PEERED },
      props: { resourceGroupName: ["other-@"], location: ["northeurope"] },
    },
    VirtualNetworkEntry: {
      at: "networks.hub",
      props: {
        name: { values: ["core"], given: { ...LINKED, ...PEERED } },
        addressSpace: {
          values: [["10.0.0.0/16", "fd00::/48"], ["10.0.0.0/17"], ["10.9.0.0/16"]],
          given: PEERED,
          refused: { 2: "which is outside the network" },
        },
        virtualNetworkId: {
          values: [idOf("virtualNetworks", "two")],
          given: { ".virtualNetworkId": idOf("virtualNetworks", "one") },
        },
        dnsServers: [
          ["10.0.0.4", "10.0.0.5"],
          ["10.0.0.5", "10.0.0.4"],
        ],
        ddosProtectionPlanId: idsOf("ddosProtectionPlans"),
        encryptionEnabled: ON,
        flowTimeoutInMinutes: [10, 20],
        subnets: [{ web, app: { prefixLength: 24 } }],
        routeTables: [{ t: { routes: { out } } }],
        natGateways: [{ n: {} }],
        tags: TAGS,
      },
    },
    VirtualNetworkSubnet: {
      at: "networks.hub.subnets.web",
      props: {
        name: { values: ["front"], given: LINKED },
        addressPrefixes: [["10.0.2.0/24"]],
        prefixLength: {
          values: [23],
          given: { ".addressPrefixes": undefined, ".prefixLength": 24 },
          refused: { 0: "a new size gives it another range" },
        },
        delegation: ["Microsoft.Web/serverFarms", "Microsoft.App/environments"],
        delegationName: { values: ["one", "two"], given: { ".delegation": "Microsoft.Web/serverFarms" } },
        serviceEndpoints: [["Microsoft.Storage"], ["Microsoft.Sql", "Microsoft.Storage"]],
        serviceEndpointPolicyIds: [idsOf("serviceEndpointPolicies")],
        networkSecurityGroupId: idsOf("networkSecurityGroups"),
        routeTable: { values: ["t", "u"], given: { ...TABLE, "networks.hub.routeTables.u": {} } },
        routeTableId: idsOf("routeTables"),
        natGateway: { values: ["n", "o"], given: { ...NAT, "networks.hub.natGateways.o": {} } },
        natGatewayId: idsOf("natGateways"),
        defaultOutboundAccessEnabled: [false],
        privateEndpointNetworkPolicies: ["Enabled", "RouteTableEnabled"],
        privateLinkServiceNetworkPoliciesEnabled: [false],
      },
    },
    VirtualNetworkRouteTable: {
      at: "networks.hub.routeTables.t",
      given: LINKED,
      props: {
        name: ["one", "two"],
        routes: [{ out, drop: { addressPrefix: "10.9.0.0/16", nextHopType: "None" } }],
        bgpRoutePropagationEnabled: [false],
        tags: TAGS,
      },
    },
    VirtualNetworkRoute: {
      at: "networks.hub.routeTables.t.routes.out",
      given: TABLE,
      props: {
        addressPrefix: ["10.9.0.0/16", "AzureCloud"],
        nextHopType: { values: ["None"], given: { ".nextHopInIpAddress": undefined, ".nextHopType": "Internet" } },
        nextHopInIpAddress: ["10.0.0.5"],
        name: ["one", "two"],
      },
    },
    VirtualNetworkNatGateway: {
      at: "networks.hub.natGateways.n",
      given: LINKED,
      props: {
        name: ["one", "two"],
        publicIpAddressId: idsOf("publicIPAddresses"),
        zone: ["1", "2"],
        idleTimeoutInMinutes: [10, 20],
        tags: TAGS,
      },
    },
    VirtualNetworkPeeringEntry: {
      at: "peerings.p",
      given: PEERED,
      props: {
        local: ["two"],
        remote: ["two"],
        name: ["first", "second"],
        reverseName: ["first", "second"],
        reverseEnabled: [false],
        allowForwardedTraffic: ON,
        allowGatewayTransit: ON,
        useRemoteGateways: ON,
      },
    },
  },
};
