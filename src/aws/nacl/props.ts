import { EntryOptions, KeyedProps } from "../../core/options";
import { RuleFileOptions } from "../../files/options";

/** What an ACL does with the traffic that a rule matches. */
export enum RuleAction {
  /** Let it through. */
  ALLOW = "allow",
  /** Drop it. */
  DENY = "deny",
}

/** One rule of a network ACL. AWS cannot edit a rule, so any change replaces it. */
export interface NaclRule extends EntryOptions {
  /** From 1 to 32766, and unique in its direction. The lowest number that matches decides. */
  readonly ruleNumber: number;

  /** A name in any case, such as "tcp", "udp", "icmp", "icmpv6" or "all", or an IANA number. */
  readonly protocol: string | number;

  /**
   * Whether the rule is for traffic that leaves the subnets.
   *
   * @default false
   */
  readonly egress?: boolean;

  /**
   * Whether matching traffic passes.
   *
   * @default RuleAction.ALLOW
   */
  readonly ruleAction?: RuleAction;

  /**
   * The range at the other end, IPv4 or IPv6. A token is taken for IPv4.
   *
   * @default - `ipv6CidrBlock` is given instead
   */
  readonly cidrBlock?: string;

  /**
   * The IPv6 range at the other end.
   *
   * @default - `cidrBlock` is given instead
   */
  readonly ipv6CidrBlock?: string;

  /**
   * A well-known name for the ports, such as "https", or "ephemeral" for replies.
   *
   * @default - `fromPort` is given instead
   */
  readonly service?: string;

  /**
   * The first port. TCP and UDP need it.
   *
   * @default - the protocol has no ports
   */
  readonly fromPort?: number;

  /**
   * The last port.
   *
   * @default - `fromPort`
   */
  readonly toPort?: number;

  /**
   * The ICMP or ICMPv6 type.
   *
   * @default - every type
   */
  readonly icmpType?: number;

  /**
   * The code within `icmpType`.
   *
   * @default - every code
   */
  readonly icmpCode?: number;
}

/** A subnet that an ACL filters. */
export interface NaclSubnet extends EntryOptions {
  /** The subnet, which leaves the ACL that it has now. */
  readonly subnetId: string;
}

/** The ACL of a `NaclRuleSet`, with its rules and subnets. */
export interface NaclRuleSetProps extends KeyedProps {
  /**
   * The VPC in which to make an ACL.
   *
   * @default - `networkAclId` is given instead
   */
  readonly vpcId?: string;

  /**
   * An ACL that exists. It must have no inline rules, which would overwrite these.
   *
   * @default - an ACL is made in `vpcId`
   */
  readonly networkAclId?: string;

  /**
   * The region of the VPC.
   *
   * @default - that of `vpcId` if a `MultiRegionVpc` made it, else the provider's
   */
  readonly region?: string;

  /**
   * The Name tag of the ACL that is made.
   *
   * @default - the construct's id
   */
  readonly name?: string;

  /**
   * The subnets to filter: a map by a name of your choice, or a list of literal ids, each of which is its own key.
   *
   * @default - none
   */
  readonly subnetIds?: Record<string, string> | string[];

  /**
   * The rules of both directions, by key.
   *
   * @default - none, so all traffic is denied
   */
  readonly rules?: Record<string, NaclRule>;
}

/** The props of a rule set whose rules are in a file. Any `rules` given here are added to those. */
export interface NaclRuleSetFileProps extends NaclRuleSetProps, RuleFileOptions {}
