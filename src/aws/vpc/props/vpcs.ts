import { EntryOptions, KeyedProps } from "../../../core/options";
import {
  CustomerGatewayOptions,
  ExternalPeeringOptions,
  TransitGatewayAttachmentOptions,
  VpnGatewayOptions,
} from "./connections";
import { FlowLogOptions, GatewayEndpointOptions, InterfaceEndpointOptions } from "./services";
import {
  DefaultNetworkAclOptions,
  DefaultRouteTableOptions,
  DhcpOptions,
  PublicAccessBlockOptions,
  PublicAccessExclusion,
  SubnetGroupOptions,
} from "./settings";
import { TierOptions } from "./tiers";

/** How the private tiers of a VPC reach the internet over IPv4. */
export enum NatMode {
  /** They do not. */
  NONE = "none",
  /** Through one gateway, in `natZone`. */
  SINGLE = "single",
  /** Through a gateway in their own zone. */
  PER_ZONE = "per-zone",
  /** Through one gateway that AWS spreads over the zones. It needs no public tier. */
  REGIONAL = "regional",
}

/** One VPC and all that is in it. */
export interface VpcOptions extends EntryOptions {
  /** Such as "us-east-1". All regions share one provider configuration. */
  readonly region: string;

  /**
   * An IPv4 range from /16 to /28. A change replaces the VPC.
   *
   * With `ipv4IpamPoolId` it may be a size alone, such as "/20". Tiers then give their place in it, as if it began at 0.0.0.0.
   */
  readonly cidrBlock: string;

  /** Literal names, such as "us-east-1a", or ids, such as "use1-az1". Their order means nothing. */
  readonly zones: string[];

  /**
   * The slot, 0 to 7, that a zone takes in every tier's range. Zones without a letter from a to h need one.
   *
   * @default - a is 0, b is 1, and so on
   */
  readonly zoneSlots?: Record<string, number>;

  /**
   * The tiers by key. Each has a subnet in every zone.
   *
   * @default - none
   */
  readonly tiers?: Record<string, TierOptions>;

  /**
   * How private tiers reach the internet over IPv4.
   *
   * @default NatMode.NONE
   */
  readonly nat?: NatMode;

  /**
   * The zone of a single NAT gateway. Under a `KeyLock`, removing the prop keeps the zone.
   *
   * @default - chosen once and recorded, which needs a `KeyLock`
   */
  readonly natZone?: string;

  /**
   * The public tier that holds the NAT gateways.
   *
   * @default - the only public tier; among several, one is chosen once and recorded, which needs a `KeyLock`
   */
  readonly natTier?: string;

  /**
   * Zones that keep a NAT gateway which no route uses.
   *
   * Terraform deletes a gateway before it changes the routes to it. To have no gap, list the zones that lose theirs
   * in the same edit, and drop the list after the apply.
   *
   * @default - none
   */
  readonly spareNatZones?: string[];

  /**
   * The Elastic IPs that the NAT gateways use, by zone. A change replaces that zone's gateway, and releases an address
   * that was made here.
   *
   * @default - an address is made for each gateway
   */
  readonly natAllocationIds?: Record<string, string>;

  /**
   * With `per-zone`: the zones that have no gateway, each with the zone whose gateway it uses.
   *
   * @default - every zone has its own
   */
  readonly borrowNatFrom?: Record<string, string>;

  /**
   * Whether the VPC gets a /56 from Amazon, and each subnet a /64 of it.
   *
   * To turn it off, first apply `ipFamily: IpFamily.IPV4` on every tier. Only a `KeyLock` can stop an edit that skips that.
   *
   * @default false
   */
  readonly ipv6?: boolean;

  /**
   * More IPv4 ranges by key. A tier may lie in any of them, and peerings route to them all.
   *
   * @default - none
   */
  readonly secondaryCidrBlocks?: Record<string, string>;

  /**
   * Entry options for `secondaryCidrBlocks`, by the same keys.
   *
   * @default - none
   */
  readonly secondaryRangeOptions?: Record<string, EntryOptions>;

  /**
   * The IPAM pool that `cidrBlock` comes from. Setting, changing or removing it replaces the VPC.
   *
   * @default - none
   */
  readonly ipv4IpamPoolId?: string;

  /**
   * A VPC that exists, to put the tiers in. `cidrBlock` is then its range.
   *
   * @default - a VPC is made
   */
  readonly vpcId?: string;

  /**
   * With `vpcId`: its internet gateway, which public tiers need.
   *
   * @default - none
   */
  readonly internetGatewayId?: string;

  /**
   * With `vpcId`: its egress-only gateway, which private tiers with IPv6 need.
   *
   * @default - none
   */
  readonly egressOnlyGatewayId?: string;

  /**
   * With `vpcId` and `ipv6`: its /56.
   *
   * @default - none
   */
  readonly ipv6CidrBlock?: string;

  /**
   * Attachments to transit gateways by key.
   *
   * @default - none
   */
  readonly transitGateways?: Record<string, TransitGatewayAttachmentOptions>;

  /**
   * A VPN gateway. `{}` propagates its routes to every tier.
   *
   * @default - none
   */
  readonly vpnGateway?: VpnGatewayOptions;

  /**
   * Customer gateways by key.
   *
   * @default - none
   */
  readonly customerGateways?: Record<string, CustomerGatewayOptions>;

  /**
   * Peerings with VPCs outside the construct by key.
   *
   * @default - none
   */
  readonly externalPeerings?: Record<string, ExternalPeeringOptions>;

  /**
   * Gateway endpoints by key.
   *
   * @default - none
   */
  readonly gatewayEndpoints?: Record<string, GatewayEndpointOptions>;

  /**
   * Interface endpoints by key.
   *
   * @default - none
   */
  readonly interfaceEndpoints?: Record<string, InterfaceEndpointOptions>;

  /**
   * Flow logs by key.
   *
   * @default - none
   */
  readonly flowLogs?: Record<string, FlowLogOptions>;

  /**
   * Subnet groups for databases, caches and Redshift by key.
   *
   * @default - none
   */
  readonly subnetGroups?: Record<string, SubnetGroupOptions>;

  /**
   * Whether the default security group admits and sends nothing. Removing the prop keeps it empty.
   *
   * @default - false: it is left as it is
   */
  readonly lockDownDefaults?: boolean;

  /**
   * Manages the default ACL. Removing the prop keeps its last rules.
   *
   * @default - it is left as it is
   */
  readonly defaultNetworkAcl?: DefaultNetworkAclOptions;

  /**
   * Manages the default route table.
   *
   * @default - it is left as it is
   */
  readonly defaultRouteTable?: DefaultRouteTableOptions;

  /**
   * DHCP options. Removing them leaves the VPC with no set, and so with Amazon's DNS and no domain name.
   *
   * @default - the region's default set
   */
  readonly dhcpOptions?: DhcpOptions;

  /**
   * What the whole VPC may do despite Block Public Access.
   *
   * @default - nothing more
   */
  readonly publicAccessExclusion?: PublicAccessExclusion;

  /**
   * With `importId`: the internet gateway that the VPC has, which is imported too. Without this, that apply fails halfway.
   *
   * @default - the VPC has none
   */
  readonly importInternetGatewayId?: string;

  /**
   * The VPC's Name tag, and the start of those of its parts.
   *
   * @default - the key
   */
  readonly name?: string;

  /**
   * Tags for everything in the VPC, on top of the construct's.
   *
   * @default - none
   */
  readonly tags?: Record<string, string>;
}

/** A peering of two VPCs of the construct, with routes both ways. It is off while either VPC is. */
export interface PeeringOptions extends EntryOptions {
  /** The key of one VPC. Swapping the two replaces the connection. */
  readonly requester: string;

  /** The key of the other VPC. */
  readonly accepter: string;

  /**
   * The requester's tiers that get a route to the accepter.
   *
   * @default - all, isolated ones too
   */
  readonly requesterTiers?: string[];

  /**
   * The accepter's tiers that get a route to the requester.
   *
   * @default - all, isolated ones too
   */
  readonly accepterTiers?: string[];

  /**
   * Whether the public host names of each VPC resolve to private addresses in the other. Without a `KeyLock`, turn it
   * off with false: removing the prop changes nothing.
   *
   * @default false
   */
  readonly allowRemoteVpcDnsResolution?: boolean;

  /**
   * Tags for the connection, on top of the construct's.
   *
   * @default - none
   */
  readonly tags?: Record<string, string>;
}

/** The VPCs of a `MultiRegionVpc`, and their peerings. */
export interface MultiRegionVpcProps extends KeyedProps {
  /**
   * The VPCs by key.
   *
   * @default - none
   */
  readonly vpcs?: Record<string, VpcOptions>;

  /**
   * The peerings by key.
   *
   * @default - none
   */
  readonly peerings?: Record<string, PeeringOptions>;

  /**
   * Block Public Access by region, for the whole account. It starts once the exclusions of these VPCs exist.
   *
   * @default - it is left as it is
   */
  readonly blockPublicAccess?: Record<string, PublicAccessBlockOptions>;
}
