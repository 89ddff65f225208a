/** Objects of another type that say something about the one that their `link` argument refers to. */
export interface Witness {
  readonly type: string;
  readonly link: string;
  readonly arguments: readonly string[];
}

/**
 * What makes two objects of a type probably the same one, where the cloud would allow both.
 * That is enough to propose a move to a person, one to one, and never enough for the lock to move unasked.
 */
export interface Resemblance {
  readonly type: string;
  /** Completes "same ...". */
  readonly basis: string;
  /** All must be set, and equal. A dot steps into a map. */
  readonly arguments: readonly string[];
  /** The arguments to read from the existing object, where they are others. */
  readonly formerArguments?: readonly string[];
  readonly witnesses?: readonly Witness[];
  /** Whether one witness in common will do, or they must all agree. */
  readonly needs?: "one" | "all";
  /** A list argument of the object itself that says what its witnesses say. */
  readonly ownList?: string;
}

export const NAME_TAG = "tags.Name";

/** What the AWS provider starts every name with that it generates unasked, so it tells nothing apart. */
export const DEFAULT_NAME_PREFIX = "terraform-";

const by = (type: string, basis: string, ...names: string[]): Resemblance => ({ type, basis, arguments: names });
const namedInVpc = (type: string) => by(type, "VPC and Name tag", "vpc_id", NAME_TAG);
const namedInRegion = (type: string) => by(type, "region and Name tag", "region", NAME_TAG);

const groupRules = ["ingress", "egress"].map((direction) => ({
  type: `aws_vpc_security_group_${direction}_rule`,
  link: "security_group_id",
  // Not the group that a rule admits, which may be this very one.
  arguments: ["ip_protocol", "from_port", "to_port", "cidr_ipv4", "cidr_ipv6", "prefix_list_id"],
}));

const aclRules = {
  type: "aws_network_acl_rule",
  link: "network_acl_id",
  arguments: [
    "egress",
    "rule_number",
    "rule_action",
    "protocol",
    "from_port",
    "to_port",
    "cidr_block",
    "ipv6_cidr_block",
  ],
};

const routes = {
  type: "aws_route",
  link: "route_table_id",
  arguments: ["destination_cidr_block", "destination_ipv6_cidr_block", "gateway_id", "nat_gateway_id"],
};

/** Tried in this order: parents before children, and stronger signs before weaker ones. */
export const RESEMBLANCES: readonly Resemblance[] = [
  by("aws_vpc", "region, range and Name tag", "region", "cidr_block", NAME_TAG),
  by("aws_vpc", "region and range", "region", "cidr_block"),
  namedInRegion("aws_vpc"),
  namedInVpc("aws_subnet"),
  by("aws_vpc_peering_connection_accepter", "peering", "vpc_peering_connection_id"),
  by("aws_vpc_peering_connection_options", "peering", "vpc_peering_connection_id"),
  by("aws_vpc_endpoint", "VPC and service", "vpc_id", "service_name"),
  by("aws_flow_log", "VPC and destination", "vpc_id", "log_destination"),

  by("aws_nat_gateway", "subnet", "subnet_id"),
  {
    ...by("aws_eip", "subnet of its NAT gateway"),
    witnesses: [{ type: "aws_nat_gateway", link: "allocation_id", arguments: ["subnet_id"] }],
    needs: "one",
  },
  {
    ...by("aws_route_table", "associated subnets", "vpc_id"),
    witnesses: [
      { type: "aws_route_table_association", link: "route_table_id", arguments: ["subnet_id", "gateway_id"] },
    ],
    needs: "one",
  },
  {
    ...by("aws_network_acl", "associated subnets", "vpc_id"),
    witnesses: [{ type: "aws_network_acl_association", link: "network_acl_id", arguments: ["subnet_id"] }],
    needs: "one",
    ownList: "subnet_ids",
  },
  by("aws_security_group", "VPC and name prefix", "vpc_id", "name_prefix"),
  ...["aws_route_table", "aws_network_acl", "aws_security_group"].map(namedInVpc),
  {
    ...by("aws_security_group", "VPC, and its name as the Name tag", "vpc_id", NAME_TAG),
    formerArguments: ["vpc_id", "name"],
  },
  { ...by("aws_route_table", "VPC and routes", "vpc_id"), witnesses: [routes], needs: "all" },
  { ...by("aws_network_acl", "VPC and rules", "vpc_id"), witnesses: [aclRules], needs: "all" },
  { ...by("aws_security_group", "VPC and rules", "vpc_id"), witnesses: groupRules, needs: "all" },

  by("aws_iam_role", "name prefix", "name_prefix"),
  by("aws_iam_instance_profile", "name prefix", "name_prefix"),
  by("aws_iam_instance_profile", "role", "role"),
  by("aws_s3_bucket", "name prefix", "bucket_prefix"),
  by("aws_instance", "subnet and private address", "subnet_id", "private_ip"),
  by("aws_instance", "subnet and Name tag", "subnet_id", NAME_TAG),
  namedInRegion("aws_instance"),
  by("aws_eip", "instance", "instance"),
  namedInRegion("aws_eip"),
];

/** For a type that no table knows: whether an argument is likely its name, as `function_name` is a function's. */
export function isOwnName(type: string, argument: string): boolean {
  const word = /^([a-z]+)_(name|identifier)$/.exec(argument)?.[1];
  return ["name", "bucket", "identifier"].includes(argument) || (word !== undefined && type.endsWith(`_${word}`));
}

/** Whether an argument likely says in which parent, or for which kind of record, that name holds. */
export function isNamespace(argument: string): boolean {
  return /^(type|key|role|user|group|zone|project|namespace)$|_(id|arn|name|identifier)$/.test(argument);
}
