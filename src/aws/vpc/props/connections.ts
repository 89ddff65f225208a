import { TerraformProvider } from "cdktf";
import { EntryOptions } from "../../../core/options";

/** The attachment of a VPC to a transit gateway. Tiers reach it through their `routes`. */
export interface TransitGatewayAttachmentOptions extends EntryOptions {
  /** The transit gateway, in the VPC's region. A change replaces the attachment. */
  readonly transitGatewayId: string;

  /** The tier whose subnets hold its interfaces. */
  readonly tier: string;

  /**
   * The zones in which it has an interface. Take a zone out here, and apply, before you remove its subnet. Only a
   * `KeyLock` can stop an edit that does both at once.
   *
   * @default - all of the tier's
   */
  readonly zones?: string[];

  /**
   * Whether both directions of a flow stay in one zone, as a firewall needs.
   *
   * @default false
   */
  readonly applianceModeSupport?: boolean;

  /**
   * Whether public host names resolve to private addresses across the gateway.
   *
   * @default true
   */
  readonly dnsSupport?: boolean;

  /**
   * Whether it carries IPv6. The tier must be dual stack.
   *
   * @default false
   */
  readonly ipv6Support?: boolean;

  /**
   * Whether the attachment uses the gateway's default route table. Leave it out for a gateway of another account.
   * Without a `KeyLock`, removing the prop keeps the setting.
   *
   * @default true
   */
  readonly defaultRouteTableAssociation?: boolean;

  /**
   * Whether the VPC's ranges go into the gateway's default route table. Leave it out for a gateway of another account.
   * Without a `KeyLock`, removing the prop keeps the setting.
   *
   * @default true
   */
  readonly defaultRouteTablePropagation?: boolean;

  /**
   * Tags on top of the VPC's.
   *
   * @default - none
   */
  readonly tags?: Record<string, string>;
}

/** The VPC's end of VPN and Direct Connect links. */
export interface VpnGatewayOptions {
  /**
   * The private ASN of Amazon's side. A change replaces the gateway, and removing the prop keeps the ASN.
   *
   * @default 64512
   */
  readonly amazonSideAsn?: number;

  /**
   * The tiers whose route tables take the routes that the gateway learns.
   *
   * @default - all, isolated ones too
   */
  readonly tiers?: string[];

  /**
   * Tags on top of the VPC's.
   *
   * @default - none
   */
  readonly tags?: Record<string, string>;
}

/** The far end of a VPN link. Any change but of tags replaces it. */
export interface CustomerGatewayOptions extends EntryOptions {
  /** The device's address. */
  readonly ipAddress: string;

  /**
   * The device's ASN.
   *
   * @default 65000
   */
  readonly bgpAsn?: number;

  /**
   * A name for the device.
   *
   * @default - none
   */
  readonly deviceName?: string;

  /**
   * Tags on top of the VPC's.
   *
   * @default - none
   */
  readonly tags?: Record<string, string>;
}

/** A peering with a VPC outside the construct, and the routes to it. The routes back are for that VPC's owner. */
export interface ExternalPeeringOptions extends EntryOptions {
  /** The literal IPv4 and IPv6 ranges to route to the peer. For a token, add a route with `externalPeeringId`. */
  readonly peerCidrBlocks: string[];

  /**
   * The VPC to request a peering with.
   *
   * @default - `vpcPeeringConnectionId` is given instead
   */
  readonly peerVpcId?: string;

  /**
   * A request from the other side, to accept. Removing the entry leaves that connection as it is.
   *
   * @default - `peerVpcId` is given instead
   */
  readonly vpcPeeringConnectionId?: string;

  /**
   * The region of `peerVpcId`.
   *
   * @default - this VPC's
   */
  readonly peerRegion?: string;

  /**
   * The account of `peerVpcId`. Without `accepterProvider`, the request waits for that account to accept it.
   *
   * @default - this account, which accepts at once
   */
  readonly peerOwnerId?: string;

  /**
   * A provider configuration for the account of `peerOwnerId`, with which to accept the request.
   *
   * @default - none
   */
  readonly accepterProvider?: TerraformProvider;

  /**
   * The tiers that get the routes.
   *
   * @default - all, isolated ones too
   */
  readonly tiers?: string[];

  /**
   * Tags on top of the VPC's.
   *
   * @default - none
   */
  readonly tags?: Record<string, string>;
}
