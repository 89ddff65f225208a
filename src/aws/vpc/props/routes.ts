import { EntryOptions } from "../../../core/options";

/** How many route tables a tier has. */
export enum RouteTableMode {
  /** One for all its zones. */
  SHARED = "shared",
  /** One in each zone, which a target in each zone needs. */
  PER_ZONE = "per-zone",
}

/** A gateway that the VPC has by its other props. */
export enum VpcGateway {
  /** The internet gateway, which comes with a public tier. */
  INTERNET = "internet",
  /** The NAT gateway of the table's zone. */
  NAT = "nat",
  /** The egress-only gateway, which comes with `ipv6` and a private tier. */
  EGRESS_ONLY = "egress-only",
  /** The `vpnGateway`. */
  VPN = "vpn",
}

/** Where a route leads. Give one target; a new one is an update in place. */
export interface RouteTarget extends EntryOptions {
  /**
   * The key of one of the VPC's `transitGateways`. The route waits for that attachment, and is off while it is.
   *
   * @default - another target is given
   */
  readonly transitGateway?: string;

  /**
   * One of the VPC's own gateways.
   *
   * @default - another target is given
   */
  readonly gateway?: VpcGateway;

  /**
   * A transit gateway that is attached elsewhere.
   *
   * @default - another target is given
   */
  readonly transitGatewayId?: string;

  /**
   * The endpoint of a Network Firewall or a Gateway Load Balancer.
   *
   * @default - another target is given
   */
  readonly vpcEndpointId?: string;

  /**
   * The interface of an appliance or a NAT instance.
   *
   * @default - another target is given
   */
  readonly networkInterfaceId?: string;

  /**
   * An internet or VPN gateway.
   *
   * @default - another target is given
   */
  readonly gatewayId?: string;

  /**
   * A NAT gateway.
   *
   * @default - another target is given
   */
  readonly natGatewayId?: string;

  /**
   * An egress-only gateway.
   *
   * @default - another target is given
   */
  readonly egressOnlyGatewayId?: string;

  /**
   * A peering connection.
   *
   * @default - another target is given
   */
  readonly vpcPeeringConnectionId?: string;

  /**
   * A Cloud WAN core network.
   *
   * @default - another target is given
   */
  readonly coreNetworkArn?: string;

  /**
   * The carrier gateway of a Wavelength Zone.
   *
   * @default - another target is given
   */
  readonly carrierGatewayId?: string;

  /**
   * The local gateway of an Outpost.
   *
   * @default - another target is given
   */
  readonly localGatewayId?: string;
}

/**
 * A route in each table of a tier.
 *
 * One to 0.0.0.0/0, ::/0 or 64:ff9b::/96 takes the place of the tier's own, at the same address. It cannot be switched by
 * a token or forgotten.
 */
export interface RouteOptions extends RouteTarget {
  /**
   * An IPv4 or IPv6 range, or the id of a prefix list. A token is taken for an IPv4 range.
   *
   * @default - one of the other two destinations is given
   */
  readonly destination?: string;

  /**
   * An IPv6 range, which may be a token.
   *
   * @default - `destination` is given
   */
  readonly destinationIpv6CidrBlock?: string;

  /**
   * The id of a prefix list, which may be a token.
   *
   * @default - `destination` is given
   */
  readonly destinationPrefixListId?: string;

  /**
   * The target or the entry options in single zones, by zone. The tier needs a table in each zone.
   *
   * @default - all zones are alike
   */
  readonly zoneTargets?: Record<string, RouteTarget>;
}
