import { EntryOptions, KeyedProps } from "../../../core/options";
import { FlowLogOptions, GatewayEndpointOptions, InterfaceEndpointOptions } from "./services";
import { TierOptions } from "./tiers";

/** How the private tiers of a VPC reach the internet over IPv4. */
export enum NatMode {
  /** They do not. */
  NONE = "none",
  /** Through one gateway, in `natZone`. */
  SINGLE = "single",
  /** Through a gateway in their own zone. */
  PER_ZONE = "per-zone",
}

/** One VPC and all that is in it. */
export interface VpcOptions extends EntryOptions {
  /** Such as "us-east-1". All regions share one provider configuration. */
  readonly region: string;

  /** An IPv4 range from /16 to /28. A change replaces the VPC. */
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
   * Whether the VPC gets a /56 from Amazon, and each subnet a /64 of it.
   *
   * To turn it off, first apply `ipFamily: IpFamily.IPV4` on every tier. Only a `KeyLock` can stop an edit that skips that.
   *
   * @default false
   */
  readonly ipv6?: boolean;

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
}
