import { EntryOptions } from "../../../core/options";

/** What both kinds of VPC endpoint take. */
export interface EndpointOptions extends EntryOptions {
  /** A short name, such as "s3" or "ecr.api", or a full one, such as "com.amazonaws.vpce.us-east-1.vpce-svc-0abc". */
  readonly service: string;

  /**
   * The endpoint's policy as JSON. Variables such as `${aws:username}` stay as they are. Without a `KeyLock`, removing the
   * prop keeps the policy: give one that allows all instead.
   *
   * @default - full access
   */
  readonly policy?: string;

  /**
   * Tags on top of the VPC's.
   *
   * @default - none
   */
  readonly tags?: Record<string, string>;
}

/** A route to S3 or DynamoDB that stays inside AWS. */
export interface GatewayEndpointOptions extends EndpointOptions {
  /**
   * The tiers whose route tables use it.
   *
   * @default - all
   */
  readonly tiers?: string[];
}

/** A service's own addresses in the VPC, one in each zone. */
export interface InterfaceEndpointOptions extends EndpointOptions {
  /** The tier whose subnets hold its interfaces. */
  readonly tier: string;

  /**
   * The zones in which it has an interface. Some services are not offered in every zone.
   *
   * @default - all of the tier's
   */
  readonly zones?: string[];

  /**
   * Whether the service's usual host name resolves to the endpoint. It does so once the endpoint has its subnets, but
   * for S3 from the start.
   *
   * @default - true, but a service of another account is left as it is, which at first is false, and DynamoDB has none
   */
  readonly privateDnsEnabled?: boolean;

  /**
   * The ids of its security groups, by a name of your choice.
   *
   * @default - a group of its own, which admits HTTPS from the VPC's IPv4 range
   */
  readonly securityGroups?: Record<string, string>;
}

/** Which traffic a flow log records. */
export enum FlowLogTraffic {
  /** All of it. */
  ALL = "all",
  /** What groups and ACLs let through. */
  ACCEPT = "accept",
  /** What they drop. */
  REJECT = "reject",
}

/** Where a flow log goes. */
export enum FlowLogDestinationType {
  /** A log group. */
  CLOUD_WATCH_LOGS = "cloud-watch-logs",
  /** A bucket. */
  S3 = "s3",
  /** A delivery stream. */
  KINESIS_DATA_FIREHOSE = "kinesis-data-firehose",
}

/** A record of the VPC's traffic. `{}` logs all of it to a new log group. */
export interface FlowLogOptions extends EntryOptions {
  /**
   * Which traffic to record.
   *
   * @default FlowLogTraffic.ALL
   */
  readonly trafficType?: FlowLogTraffic;

  /**
   * The ARN of a log group, a bucket or a delivery stream.
   *
   * @default - a log group is made, and is destroyed with the entry
   */
  readonly logDestination?: string;

  /**
   * What kind of thing `logDestination` is. A token needs this.
   *
   * @default - read from the ARN
   */
  readonly logDestinationType?: FlowLogDestinationType;

  /**
   * The role that writes to a log group.
   *
   * @default - a role is made that may write to that group alone
   */
  readonly iamRoleArn?: string;

  /**
   * How long the log group that is made keeps records: a period that CloudWatch offers, or 0 for ever.
   *
   * @default 0
   */
  readonly retentionInDays?: number;

  /**
   * The fields of a record, as in `"${srcaddr} ${dstaddr}"`, with no escaping. Without a `KeyLock`, removing the prop
   * keeps the format.
   *
   * @default - AWS's default format
   */
  readonly logFormat?: string;

  /**
   * The seconds over which packets are gathered into a record: 60 or 600.
   *
   * @default 600
   */
  readonly maxAggregationInterval?: number;

  /**
   * Tags on top of the VPC's.
   *
   * @default - none
   */
  readonly tags?: Record<string, string>;
}
