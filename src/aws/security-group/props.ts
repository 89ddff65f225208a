import { EntryOptions, KeyedProps } from "../../core/options";
import { RuleFileOptions } from "../../files/options";

/** One kind of traffic. */
export interface SecurityGroupTraffic extends EntryOptions {
  /**
   * A well-known name for the protocol and ports, such as "https" or "postgres".
   *
   * @default - `fromPort` is given instead
   */
  readonly service?: string;

  /**
   * A name in any case, such as "tcp", "udp", "icmp", "icmpv6" or "all", or an IANA number.
   *
   * @default - that of `service`, else "tcp"
   */
  readonly protocol?: string | number;

  /**
   * The first port. TCP and UDP need it, or a `service`. With ICMP, it and `toPort` may hold the type and code, as in the provider.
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

  /**
   * Up to 255 letters, digits, spaces and `._-:/()#,@[]+=&;{}!$*`.
   *
   * @default - none
   */
  readonly description?: string;

  /**
   * Tags for the rule's resources, on top of the construct's.
   *
   * @default - none
   */
  readonly tags?: Record<string, string>;
}

/** One kind of traffic and its peers. Each peer becomes a resource of its own, keyed by the peer. */
export interface SecurityGroupRule extends SecurityGroupTraffic {
  /**
   * Literal IPv4 and IPv6 ranges. The key of each is the range itself.
   *
   * @default - none
   */
  readonly cidrBlocks?: string[];

  /**
   * Ranges by a name of your choice, keyed `cidr:<name>`. A token is taken for IPv4.
   *
   * @default - none
   */
  readonly namedCidrBlocks?: Record<string, string>;

  /**
   * IPv6 ranges by a name of your choice, keyed `ipv6:<name>`.
   *
   * @default - none
   */
  readonly namedIpv6CidrBlocks?: Record<string, string>;

  /**
   * The ids of security groups by a name of your choice, keyed `group:<name>`.
   *
   * @default - none
   */
  readonly securityGroups?: Record<string, string>;

  /**
   * The ids of prefix lists by a name of your choice, keyed `prefix-list:<name>`.
   *
   * @default - none
   */
  readonly prefixLists?: Record<string, string>;

  /**
   * Whether the members of this very group are a peer, keyed `self`.
   *
   * Python reserves the name: there, add a rule that has the group's own id in `securityGroups`.
   *
   * @default false
   * @jsii ignore
   */
  readonly self?: boolean;

  /**
   * Entry options for single peers, by the peer's key: `{ "group:jump": { movedFrom: ["group:bastion"] } }`.
   *
   * @default - none
   */
  readonly peerOptions?: Record<string, EntryOptions>;
}

/** The group of a `SecurityGroupRules`, with its rules. */
export interface SecurityGroupRulesProps extends KeyedProps {
  /**
   * The VPC in which to make a group.
   *
   * @default - `securityGroupId` is given instead
   */
  readonly vpcId?: string;

  /**
   * A group that exists. It must have no inline rules, which would overwrite these.
   *
   * @default - a group is made in `vpcId`
   */
  readonly securityGroupId?: string;

  /**
   * The region of the VPC.
   *
   * @default - that of `vpcId` if a `MultiRegionVpc` made it, else the provider's
   */
  readonly region?: string;

  /**
   * The Name tag of the group that is made. It changes in place.
   *
   * @default - `groupName`, or else the construct's id
   */
  readonly name?: string;

  /**
   * How the generated name of the group starts. A change replaces the group.
   *
   * @default "terraform-"
   */
  readonly namePrefix?: string;

  /**
   * A fixed name for the group. A change replaces the group. So does a new `description`, which then needs a new name too.
   *
   * @default - a name is generated from `namePrefix`
   */
  readonly groupName?: string;

  /**
   * The description of the group that is made. A change replaces the group.
   *
   * @default "Managed by Terraform"
   */
  readonly description?: string;

  /**
   * What may come in, by key.
   *
   * @default - nothing
   */
  readonly ingress?: Record<string, SecurityGroupRule>;

  /**
   * What may go out, by key.
   *
   * @default - nothing
   */
  readonly egress?: Record<string, SecurityGroupRule>;
}

/** The props of a rule set whose rules are in a file. Any `ingress` and `egress` given here are added to those. */
export interface SecurityGroupRulesFileProps extends SecurityGroupRulesProps, RuleFileOptions {}
