import { EntryOptions } from "../../../core/options";
import { IpFamily } from "./tiers";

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

/** The DNS records that an interface endpoint gets. */
export enum DnsRecordIpType {
  /** A records. */
  IPV4 = "ipv4",
  /** AAAA records. */
  IPV6 = "ipv6",
  /** Both. */
  DUAL_STACK = "dualstack",
  /** Whichever the service chooses. */
  SERVICE_DEFINED = "service-defined",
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
   * @default - a group of its own, which admits HTTPS from the VPC's ranges
   */
  readonly securityGroups?: Record<string, string>;

  /**
   * The kinds of address that it has. Without a `KeyLock`, removing the prop keeps the setting.
   *
   * @default - IPv4, but IPv6 in a tier that has nothing else
   */
  readonly ipFamily?: IpFamily;

  /**
   * The DNS records that it gets. Without a `KeyLock`, removing the prop keeps the setting.
   *
   * @default - those of its addresses
   */
  readonly dnsRecordIpType?: DnsRecordIpType;

  /**
   * For S3: whether only queries from outside the VPC resolve to it, while the VPC uses the gateway endpoint.
   * Without a `KeyLock`, removing the prop keeps the setting.
   *
   * @default - true if the VPC has a gateway endpoint for S3
   */
  readonly privateDnsOnlyForInboundResolverEndpoint?: boolean;

  /**
   * Its IPv4 address in each zone. Setting or removing this replaces the endpoint, which a `KeyLock` asks you to
   * confirm. With it, take a zone out of `zones`, and apply, before you remove that zone's subnet.
   *
   * @default - AWS chooses them
   */
  readonly privateIps?: Record<string, string>;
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

/** How a flow log is stored in a bucket. */
export enum FlowLogFileFormat {
  /** Compressed text. */
  PLAIN_TEXT = "plain-text",
  /** Apache Parquet. */
  PARQUET = "parquet",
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
   * For a bucket: the format of the files. Without a `KeyLock`, removing the prop keeps the setting.
   *
   * @default FlowLogFileFormat.PLAIN_TEXT
   */
  readonly fileFormat?: FlowLogFileFormat;

  /**
   * For a bucket: whether folders are named as Hive and Athena expect.
   *
   * @default false
   */
  readonly hiveCompatiblePartitions?: boolean;

  /**
   * For a bucket: whether there is a folder for each hour, and not each day.
   *
   * @default false
   */
  readonly perHourPartition?: boolean;

  /**
   * Tags on top of the VPC's.
   *
   * @default - none
   */
  readonly tags?: Record<string, string>;
}
