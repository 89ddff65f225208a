import { EntryOptions } from "../../../core/options";
import { RouteOptions, RouteTableMode } from "./routes";
import { PublicAccessExclusion } from "./settings";

/** What a tier's subnets can reach beyond the VPC, its peers and its endpoints. */
export enum SubnetAccess {
  /** The internet, both ways, through the internet gateway. */
  PUBLIC = "public",
  /** The internet, outward only: through NAT, and over IPv6 through an egress-only gateway. */
  PRIVATE = "private",
  /** Nothing. */
  ISOLATED = "isolated",
}

/** The kinds of address that a tier's subnets have. */
export enum IpFamily {
  /** IPv4 alone. */
  IPV4 = "ipv4",
  /** IPv4, and a /64 of the VPC's IPv6 range. */
  DUAL_STACK = "dual-stack",
  /** A /64 alone. */
  IPV6 = "ipv6",
}

/** Subnets with one purpose, one in each zone. */
export interface TierOptions extends EntryOptions {
  /** What the subnets can reach. A change keeps the subnets, but one to or from public interrupts traffic. */
  readonly access: SubnetAccess;

  /**
   * The tier's range, /25 or wider. It is cut into eight slots, and each zone has a fixed one.
   *
   * @default - `prefixLength` or `zoneCidrBlocks` is given instead
   */
  readonly cidrBlock?: string;

  /**
   * The size of the tier's range, such as 20. A free range is chosen once and recorded, which needs a `KeyLock`.
   *
   * @default - `cidrBlock` or `zoneCidrBlocks` is given instead
   */
  readonly prefixLength?: number;

  /**
   * With `prefixLength`: the key of the VPC's secondary range to choose from.
   *
   * @default - the VPC's `cidrBlock`
   */
  readonly secondaryRange?: string;

  /**
   * The ranges of single subnets, by zone.
   *
   * @default - each zone has its slot of the tier's range
   */
  readonly zoneCidrBlocks?: Record<string, string>;

  /**
   * The zones in which the tier has a subnet.
   *
   * @default - all of the VPC's
   */
  readonly zones?: string[];

  /**
   * Options for single subnets, by zone, such as an `importId`.
   *
   * @default - none
   */
  readonly zoneOptions?: Record<string, ZoneOptions>;

  /**
   * The kinds of address that the subnets have. IPv6 needs the VPC's `ipv6`. A tier with IPv6 alone has no range,
   * but a `firstIpv6Index`, and a change to or from that replaces its subnets.
   *
   * @default - dual stack in a VPC with `ipv6`, else IPv4
   */
  readonly ipFamily?: IpFamily;

  /**
   * Which of the VPC's 256 IPv6 /64s the tier's slot 0 gets. Slot 1 gets the next, and so on. To change it, see
   * `assignIpv6AddressOnCreation`.
   *
   * @default - a subnet's /64 has the place in the /56 that its IPv4 range has in the VPC's
   */
  readonly firstIpv6Index?: number;

  /**
   * Whether new interfaces get an IPv6 address. AWS changes a subnet's /64 only while this is false: set it in the same
   * edit, and drop it after the apply. Only a `KeyLock` can stop an edit that lacks it.
   *
   * @default - true in a VPC with `ipv6`
   */
  readonly assignIpv6AddressOnCreation?: boolean;

  /**
   * Whether new instances get a public IPv4 address without asking for one.
   *
   * @default false
   */
  readonly mapPublicIpOnLaunch?: boolean;

  /**
   * Whether IPv6 hosts reach IPv4 ones, through DNS64 and a route to the NAT gateway.
   *
   * @default false
   */
  readonly enableDns64?: boolean;

  /**
   * More routes by key, or another target for a default route.
   *
   * @default - none
   */
  readonly routes?: Record<string, RouteOptions>;

  /**
   * One route table, or one in each zone. A change interrupts traffic for a moment.
   *
   * @default - one for a public tier, else one in each zone
   */
  readonly routeTables?: RouteTableMode;

  /**
   * A tier of the same access whose route tables this one uses.
   *
   * @default - it has its own
   */
  readonly routeTableTier?: string;

  /**
   * What the tier's subnets may do despite Block Public Access.
   *
   * @default - nothing more
   */
  readonly publicAccessExclusion?: PublicAccessExclusion;

  /**
   * Tags for the tier's subnets and route tables, on top of the VPC's.
   *
   * @default - none
   */
  readonly tags?: Record<string, string>;
}

/** The subnet of one tier in one zone. */
export interface ZoneOptions extends EntryOptions {
  /**
   * Which of the VPC's 256 IPv6 /64s the subnet gets. To change it, see the tier's `assignIpv6AddressOnCreation`.
   *
   * @default - as the tier says
   */
  readonly ipv6Index?: number;

  /**
   * With `importId`: the route table that the subnet has now, if it has one of its own. The subnet then changes to ours
   * in place. Without this, that apply fails halfway.
   *
   * @default - the subnet has the VPC's main table
   */
  readonly importRouteTableId?: string;

  /**
   * Tags for the subnet and its own route table, on top of the tier's.
   *
   * @default - none
   */
  readonly tags?: Record<string, string>;
}
