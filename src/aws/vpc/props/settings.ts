import { EntryOptions } from "../../../core/options";
import { NaclRule } from "../../nacl/props";
import { RouteOptions } from "./routes";

/**
 * The ACL of every subnet that has no other.
 *
 * The first apply drops its traffic for a moment, as the provider deletes the old rules before it writes these.
 */
export interface DefaultNetworkAclOptions {
  /**
   * The rules by key. They are one list in one resource, so of the entry options only `enabled` and `movedFrom` apply.
   *
   * @default - all traffic is allowed
   */
  readonly rules?: Record<string, NaclRule>;

  /**
   * Tags on top of the VPC's.
   *
   * @default - none
   */
  readonly tags?: Record<string, string>;
}

/** The route table of every subnet that has no other. The first apply deletes the routes that it has. */
export interface DefaultRouteTableOptions {
  /**
   * The routes by key.
   *
   * @default - none
   */
  readonly routes?: Record<string, RouteOptions>;

  /**
   * Tags on top of the VPC's.
   *
   * @default - none
   */
  readonly tags?: Record<string, string>;
}

/** What DHCP tells the VPC's hosts. A change makes a new set, and switches the VPC to it. */
export interface DhcpOptions {
  /**
   * The domain that completes short host names.
   *
   * @default - none
   */
  readonly domainName?: string;

  /**
   * Up to four DNS servers of each IP family, in the order to ask them.
   *
   * @default ["AmazonProvidedDNS"]
   */
  readonly domainNameServers?: string[];

  /**
   * Up to four time servers of each IP family.
   *
   * @default - none
   */
  readonly ntpServers?: string[];

  /**
   * Up to four NetBIOS name servers.
   *
   * @default - none
   */
  readonly netbiosNameServers?: string[];

  /**
   * The NetBIOS node type: 1, 2, 4 or 8.
   *
   * @default - none
   */
  readonly netbiosNodeType?: number;

  /**
   * Tags on top of the VPC's.
   *
   * @default - none
   */
  readonly tags?: Record<string, string>;
}

/** The service that a subnet group is for. */
export enum SubnetGroupService {
  /** RDS and Aurora, which need two zones. */
  RDS = "rds",
  /** ElastiCache. */
  ELASTICACHE = "elasticache",
  /** Redshift. */
  REDSHIFT = "redshift",
}

/** The subnets of a tier, as databases, caches and warehouses take them. */
export interface SubnetGroupOptions extends EntryOptions {
  /** The service. */
  readonly service: SubnetGroupService;

  /** The tier whose subnets it lists. */
  readonly tier: string;

  /** Its name in the region, in lower case. A change replaces the group. */
  readonly name: string;

  /**
   * The zones whose subnets it lists.
   *
   * @default - all of the tier's
   */
  readonly zones?: string[];

  /**
   * A description.
   *
   * @default "Managed by Terraform"
   */
  readonly description?: string;

  /**
   * Tags on top of the VPC's.
   *
   * @default - none
   */
  readonly tags?: Record<string, string>;
}

/** What Block Public Access stops. */
export enum PublicAccessBlockMode {
  /** All traffic through internet gateways and egress-only gateways. */
  BLOCK_BIDIRECTIONAL = "block-bidirectional",
  /** All of it but connections that go out through NAT and egress-only gateways. */
  BLOCK_INGRESS = "block-ingress",
}

/** What a VPC or a tier may do despite Block Public Access. */
export enum PublicAccessExclusion {
  /** Everything. */
  ALLOW_BIDIRECTIONAL = "allow-bidirectional",
  /** Connect outward. */
  ALLOW_EGRESS = "allow-egress",
}

/** Block Public Access in one region. It holds for every VPC of the account there, also those that are made elsewhere. */
export interface PublicAccessBlockOptions extends EntryOptions {
  /** What to stop. */
  readonly mode: PublicAccessBlockMode;
}
