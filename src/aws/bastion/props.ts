import { IResolvable } from "cdktf";
import { EntryOptions, KeyedProps } from "../../core/options";
import { SecurityGroupRule } from "../security-group/props";

/** One bastion host. Its own `enabled` takes its security group away too; the construct's does not. */
export interface BastionHostOptions extends EntryOptions {
  /** The VPC of `subnetId`. */
  readonly vpcId: string;

  /** A subnet from which Session Manager can be reached: through NAT, endpoints or a public address. */
  readonly subnetId: string;

  /**
   * The region of the VPC.
   *
   * @default - that of `vpcId` if a `MultiRegionVpc` made it, else the provider's
   */
  readonly region?: string;

  /**
   * The instance type, x86 or Graviton.
   *
   * @default "t3.micro"
   */
  readonly instanceType?: string;

  /**
   * An image that has the SSM agent. A change replaces the host. Removing the prop keeps the image, unless
   * `replaceOnNewImage` is set.
   *
   * @default - the current Amazon Linux 2023 for the instance type's architecture
   */
  readonly ami?: string;

  /**
   * The ranges that may connect by SSH, by a name of your choice. A token is taken for IPv4.
   *
   * @default - no inbound port is open
   */
  readonly sshCidrBlocks?: Record<string, string>;

  /**
   * The key pair for SSH. A change replaces the host. Removing the prop keeps the key until the host is next replaced.
   *
   * @default - none
   */
  readonly keyName?: string;

  /**
   * Whether the host gets a public IPv4 address. A change replaces the host. To take it away, set false.
   *
   * @default - as the subnet says
   */
  readonly associatePublicIpAddress?: boolean;

  /**
   * Whether the host gets an Elastic IP, which stays while the hosts are off. It needs a public subnet.
   *
   * @default false
   */
  readonly elasticIp?: boolean;

  /**
   * An Elastic IP that exists, to use in place of a new one.
   *
   * @default - none
   */
  readonly allocationId?: string;

  /**
   * Whether CloudWatch gets metrics every minute. Without a `KeyLock`, turn it off with false.
   *
   * @default false
   */
  readonly monitoring?: boolean;

  /**
   * What the host may reach, by key. Session Manager needs TCP 443.
   *
   * @default - everything, over IPv4 and IPv6
   */
  readonly egress?: Record<string, SecurityGroupRule>;

  /**
   * The ids of more security groups for the host, by a name of your choice.
   *
   * @default - only its own
   */
  readonly securityGroups?: Record<string, string>;

  /**
   * The ARNs of more policies for the host's role, by a name of your choice.
   *
   * @default - only what Session Manager needs
   */
  readonly policyArns?: Record<string, string>;

  /**
   * A script for the first boot. A change replaces the host. `${...}` in it is left to the shell.
   *
   * @default - none
   */
  readonly userData?: string;

  /**
   * The size of the disk in GiB. It can only grow, which a `KeyLock` checks, and removing the prop keeps the size.
   *
   * @default - that of the image
   */
  readonly volumeSize?: number;

  /**
   * Whether the disk is encrypted. A change replaces the host.
   *
   * @default true
   */
  readonly encrypted?: boolean;

  /**
   * The key for the disk: an ARN, an id or an alias. A token must be the key's ARN. A change replaces the host, and
   * removing the prop keeps the key until the host is next replaced.
   *
   * @default - the account's default key for EBS
   */
  readonly kmsKeyId?: string;

  /**
   * Whether the metadata service answers only to IMDSv2.
   *
   * @default true
   */
  readonly requireImdsv2?: boolean;

  /**
   * The Name tag of the host and its security group.
   *
   * @default - the construct's id and the key
   */
  readonly name?: string;

  /**
   * Tags on top of the construct's.
   *
   * @default - none
   */
  readonly tags?: Record<string, string>;
}

/** A tunnel for SSH and RDP to the instances of one VPC, with no host to run. AWS allows one in a VPC. */
export interface InstanceConnectEndpointOptions extends EntryOptions {
  /** The VPC of `subnetId`. */
  readonly vpcId: string;

  /** Any subnet of the VPC. A change replaces the endpoint. */
  readonly subnetId: string;

  /**
   * The region of the VPC.
   *
   * @default - that of `vpcId` if a `MultiRegionVpc` made it, else the provider's
   */
  readonly region?: string;

  /**
   * What the endpoint may reach, by key. `allowFrom` on a group of instances adds to it.
   *
   * @default - nothing
   */
  readonly egress?: Record<string, SecurityGroupRule>;

  /**
   * Whether instances see the client's address, and not the endpoint's. A change replaces the endpoint.
   *
   * @default false
   */
  readonly preserveClientIp?: boolean;

  /**
   * The Name tag of the endpoint and its security group.
   *
   * @default - the construct's id and the key
   */
  readonly name?: string;

  /**
   * Tags on top of the construct's.
   *
   * @default - none
   */
  readonly tags?: Record<string, string>;
}

/** The hosts of a `BastionToggle`, and their switch. */
export interface BastionToggleProps extends KeyedProps {
  /**
   * Whether the hosts and their credentials exist. A token, such as a Terraform variable, decides at plan time.
   *
   * @default true
   */
  readonly enabled?: boolean | IResolvable;

  /**
   * Whether a new release of Amazon Linux replaces the running hosts.
   *
   * @default - false: a host gets the current image only when it is created
   */
  readonly replaceOnNewImage?: boolean;

  /**
   * The hosts by key.
   *
   * @default - none
   */
  readonly hosts?: Record<string, BastionHostOptions>;

  /**
   * Instance Connect Endpoints by key, in place of hosts. They share their keys with `hosts`, and follow the same switch.
   *
   * @default - none
   */
  readonly connectEndpoints?: Record<string, InstanceConnectEndpointOptions>;
}
