import { TerraformResource } from "cdktf";
import { KeyedEntry } from "../../core/entry";
import { EntryOptions, KeyedProps } from "../../core/options";

/** What can be set for all virtual networks, and for each. The entry's value wins. */
export interface VirtualNetworkSettings {
  /**
   * The resource group. A change replaces the network.
   *
   * @default - none: the construct or the entry must set it
   */
  readonly resourceGroupName?: string;

  /**
   * The Azure region, such as `westeurope`. A change replaces the network.
   *
   * @default - none: the construct or the entry must set it
   */
  readonly location?: string;
}

/** One virtual network and all that is in it. */
export interface VirtualNetworkEntry extends EntryOptions, VirtualNetworkSettings {
  /**
   * The name in Azure. A change replaces the network.
   *
   * @default - the key
   */
  readonly name?: string;

  /**
   * The network's ranges. A range that has subnets cannot be taken away in the same apply as they are.
   *
   * @default - none, which only a network that exists may have
   */
  readonly addressSpace?: string[];

  /**
   * A network that exists, to put the subnets in or to peer with. Its id tells its name and resource group.
   *
   * @default - a network is made
   */
  readonly virtualNetworkId?: string;

  /**
   * The DNS servers, in the order to ask them.
   *
   * @default - Azure's own
   */
  readonly dnsServers?: string[];

  /**
   * The DDoS protection plan that covers the network.
   *
   * @default - none
   */
  readonly ddosProtectionPlanId?: string;

  /**
   * Whether traffic between the VMs that support it is encrypted.
   *
   * @default false
   */
  readonly encryptionEnabled?: boolean;

  /**
   * How long an idle flow between VMs is tracked, from 4 to 30.
   *
   * @default - as Azure decides
   */
  readonly flowTimeoutInMinutes?: number;

  /**
   * The subnets by key.
   *
   * @default - none
   */
  readonly subnets?: Record<string, VirtualNetworkSubnet>;

  /**
   * Route tables by key, for the subnets to name.
   *
   * @default - none
   */
  readonly routeTables?: Record<string, VirtualNetworkRouteTable>;

  /**
   * NAT gateways by key, for the subnets to name.
   *
   * @default - none
   */
  readonly natGateways?: Record<string, VirtualNetworkNatGateway>;

  /**
   * Tags on top of those of the construct.
   *
   * @default - the construct's tags
   */
  readonly tags?: Record<string, string>;
}

/** One subnet. A change of its group, table or gateway leaves it without one for a moment. */
export interface VirtualNetworkSubnet extends EntryOptions {
  /**
   * The name in Azure. A change replaces the subnet.
   *
   * @default - the key
   */
  readonly name?: string;

  /**
   * Its ranges. Azure refuses to change one while addresses in it are in use.
   *
   * @default - `prefixLength` is given instead
   */
  readonly addressPrefixes?: string[];

  /**
   * The size of its IPv4 range, such as 24. A free range is chosen once and recorded, which needs a `KeyLock`.
   *
   * @default - `addressPrefixes` is given instead
   */
  readonly prefixLength?: number;

  /**
   * The service that may put its own instances in it, such as "Microsoft.Web/serverFarms".
   *
   * @default - none
   */
  readonly delegation?: string;

  /**
   * The name of that delegation in Azure.
   *
   * @default "delegation"
   */
  readonly delegationName?: string;

  /**
   * The services that it reaches over Azure's backbone, such as "Microsoft.Storage".
   *
   * @default - none
   */
  readonly serviceEndpoints?: string[];

  /**
   * The policies that limit those service endpoints.
   *
   * @default - none
   */
  readonly serviceEndpointPolicyIds?: string[];

  /**
   * Its network security group. If an `NsgRuleSet` of the stack made it, the link waits for the rules.
   *
   * @default - none
   */
  readonly networkSecurityGroupId?: string;

  /**
   * The key of one of the network's `routeTables`.
   *
   * @default - none
   */
  readonly routeTable?: string;

  /**
   * A route table from elsewhere.
   *
   * @default - none
   */
  readonly routeTableId?: string;

  /**
   * The key of one of the network's `natGateways`.
   *
   * @default - none
   */
  readonly natGateway?: string;

  /**
   * A NAT gateway from elsewhere.
   *
   * @default - none
   */
  readonly natGatewayId?: string;

  /**
   * Whether VMs with no other way out reach the internet through an address of Azure's.
   *
   * @default true
   */
  readonly defaultOutboundAccessEnabled?: boolean;

  /**
   * What applies to private endpoints: "Disabled", "Enabled", "NetworkSecurityGroupEnabled" or "RouteTableEnabled".
   *
   * @default "Disabled"
   */
  readonly privateEndpointNetworkPolicies?: string;

  /**
   * Set false for a subnet that holds a private link service.
   *
   * @default true
   */
  readonly privateLinkServiceNetworkPoliciesEnabled?: boolean;
}

/** A route table in the network's resource group and region. */
export interface VirtualNetworkRouteTable extends EntryOptions {
  /**
   * The name in Azure. A change replaces the table.
   *
   * @default - the network's name and the key
   */
  readonly name?: string;

  /**
   * The routes by key.
   *
   * @default - none
   */
  readonly routes?: Record<string, VirtualNetworkRoute>;

  /**
   * Whether the table takes the routes that a gateway learns by BGP.
   *
   * @default true
   */
  readonly bgpRoutePropagationEnabled?: boolean;

  /**
   * Tags on top of the network's.
   *
   * @default - none
   */
  readonly tags?: Record<string, string>;
}

/** One route. Only a new name replaces it. */
export interface VirtualNetworkRoute extends EntryOptions {
  /** A range, or a service tag such as "AzureCloud". */
  readonly addressPrefix: string;

  /**
   * "VirtualAppliance", "VirtualNetworkGateway", "VnetLocal", "Internet", or "None" to drop the traffic.
   *
   * @default "VirtualAppliance"
   */
  readonly nextHopType?: string;

  /**
   * The address of the appliance.
   *
   * @default - none, for any other next hop
   */
  readonly nextHopInIpAddress?: string;

  /**
   * The name in Azure.
   *
   * @default - the key
   */
  readonly name?: string;
}

/** A NAT gateway in the network's resource group and region. */
export interface VirtualNetworkNatGateway extends EntryOptions {
  /**
   * The name in Azure. A change replaces the gateway, and the address that is made for it.
   *
   * @default - the network's name and the key
   */
  readonly name?: string;

  /**
   * The public address to use.
   *
   * @default - one is made
   */
  readonly publicIpAddressId?: string;

  /**
   * Its availability zone, such as "1". A change replaces the gateway, and the address that is made for it.
   *
   * @default - none
   */
  readonly zone?: string;

  /**
   * How long an idle connection is kept, from 4 to 120.
   *
   * @default 4
   */
  readonly idleTimeoutInMinutes?: number;

  /**
   * Tags on top of the network's.
   *
   * @default - none
   */
  readonly tags?: Record<string, string>;
}

/** A peering of two networks of the construct, in both directions. It is off while either network is. */
export interface VirtualNetworkPeeringEntry extends EntryOptions {
  /** The key of one network, such as a hub. */
  readonly local: string;

  /** The key of the other network, in any region. */
  readonly remote: string;

  /**
   * The name of both directions in Azure. A change replaces them.
   *
   * @default - the key
   */
  readonly name?: string;

  /**
   * The name of the direction from `remote`, where it differs.
   *
   * @default - `name`
   */
  readonly reverseName?: string;

  /**
   * Set false to leave the direction from `remote` to that network's owner, as one in another subscription needs.
   *
   * @default true
   */
  readonly reverseEnabled?: boolean;

  /**
   * Whether each network takes traffic that an appliance in the other forwards.
   *
   * @default false
   */
  readonly allowForwardedTraffic?: boolean;

  /**
   * Whether `remote` uses the VPN or ExpressRoute gateway of `local`. The gateway must exist by then.
   *
   * @default false
   */
  readonly allowGatewayTransit?: boolean;

  /**
   * Whether `local` uses the gateway of `remote`. The gateway must exist by then.
   *
   * @default false
   */
  readonly useRemoteGateways?: boolean;
}

/** The networks of a `VirtualNetworks`, their peerings, and the settings that they share. */
export interface VirtualNetworksProps extends KeyedProps, VirtualNetworkSettings {
  /**
   * The networks by key.
   *
   * @default - none
   */
  readonly networks?: Record<string, VirtualNetworkEntry>;

  /**
   * The peerings by key.
   *
   * @default - none
   */
  readonly peerings?: Record<string, VirtualNetworkPeeringEntry>;
}

/** One network of a `VirtualNetworks`. An unknown key is an error. */
export interface IKeyedVirtualNetwork {
  /** The network's id in Azure. */
  readonly id: string;

  /** The network's name. What uses it waits for the network. */
  readonly name: string;

  /** The network's resource group. */
  readonly resourceGroupName: string;

  /** The `azurerm_virtual_network`, if it was made here. */
  readonly resource?: TerraformResource;

  /** The scope of the key, for `orNull` and for resources of your own. */
  readonly entry: KeyedEntry;

  /** The id of each subnet, by key. One that is off at plan time gives null. */
  readonly subnetIds: Record<string, string>;

  /** The `azurerm_subnet` with a key. */
  subnet(key: string): TerraformResource;

  /** The id of a subnet. */
  subnetId(key: string): string;

  /** The ranges of a subnet, as they were given or chosen. */
  subnetAddressPrefixes(key: string): string[];

  /** The id of a route table. */
  routeTableId(key: string): string;

  /** The id of a NAT gateway. */
  natGatewayId(key: string): string;

  /** The public address that was made for a NAT gateway. */
  natPublicIp(key: string): string;

  /** Adds a route, as an entry of a table's `routes` does. This is for an appliance in the network's own subnets. */
  addRoute(routeTable: string, key: string, route: VirtualNetworkRoute): void;
}
