/** What makes the objects of one resource type unique in the cloud. */
export interface IdentityRow {
  /** Each list of arguments is an identity of its own, and applies when its last argument is set. */
  readonly unique: readonly (readonly string[])[];
  /** An argument of the first identity that holds a CIDR: two objects clash when those merely overlap. */
  readonly range?: string;
  /** A replacement takes the very place of the old object, so it cannot be created first. */
  readonly keepsPlace?: boolean;
  /** The value of an argument that is left out. */
  readonly defaults?: Readonly<Record<string, string>>;
  /** The argument that settles another one which is left out. */
  readonly impliedBy?: Readonly<Record<string, string>>;
  /** How to resolve a duplicate. */
  readonly remedy?: string;
}

const by = (...names: string[]): IdentityRow => ({ unique: [names] });
const inPlace = (row: IdentityRow): IdentityRow => ({ ...row, keepsPlace: true });

const groupRule: IdentityRow = {
  unique: ["cidr_ipv4", "cidr_ipv6", "prefix_list_id", "referenced_security_group_id"].map((peer) => [
    "security_group_id",
    "ip_protocol",
    "from_port",
    "to_port",
    peer,
  ]),
  remedy: "Keep that peer in one of the two rules.",
};

const inResourceGroup = by("resource_group_name", "name");

/** A type has no row when nothing in its arguments is unique: two VPCs, disks or instances can be exactly alike. */
export const ROWS: Readonly<Record<string, IdentityRow>> = {
  aws_subnet: { ...by("vpc_id", "cidr_block"), range: "cidr_block", remedy: "Give each subnet a range of its own." },
  aws_internet_gateway: by("vpc_id"),
  aws_egress_only_internet_gateway: by("vpc_id"),
  aws_nat_gateway: by("allocation_id"),
  aws_route: inPlace({
    unique: ["destination_cidr_block", "destination_ipv6_cidr_block", "destination_prefix_list_id"].map((to) => [
      "route_table_id",
      to,
    ]),
  }),
  aws_route_table_association: inPlace(by("subnet_id")),
  aws_vpc_peering_connection: by("vpc_id", "peer_vpc_id"),
  aws_network_acl_rule: inPlace({
    ...by("network_acl_id", "egress", "rule_number"),
    defaults: { egress: "false" },
    remedy: "Give each rule of a direction a ruleNumber of its own.",
  }),
  aws_network_acl_association: inPlace({ ...by("subnet_id"), remedy: "A subnet has one ACL: list it once." }),
  // Each region has a default VPC.
  aws_security_group: { ...by("vpc_id", "name"), impliedBy: { vpc_id: "region" } },
  aws_vpc_security_group_ingress_rule: groupRule,
  aws_vpc_security_group_egress_rule: groupRule,
  aws_ec2_managed_prefix_list_entry: inPlace(by("prefix_list_id", "cidr")),
  aws_iam_role: by("name"),
  aws_iam_instance_profile: by("name"),
  aws_s3_bucket: by("bucket"),

  azurerm_resource_group: by("name"),
  azurerm_storage_account: by("name"),
  azurerm_network_security_group: inResourceGroup,
  azurerm_network_security_rule: inPlace({
    unique: [
      ["resource_group_name", "network_security_group_name", "name"],
      ["resource_group_name", "network_security_group_name", "direction", "priority"],
    ],
    remedy: "Give each rule a name of its own, and each rule of a direction a priority of its own.",
  }),
  azurerm_virtual_network: inResourceGroup,
  azurerm_subnet: by("resource_group_name", "virtual_network_name", "name"),
  azurerm_subnet_network_security_group_association: inPlace({
    ...by("subnet_id"),
    remedy: "A subnet has one security group: list it once.",
  }),
  azurerm_public_ip: { unique: [...inResourceGroup.unique, ["location", "domain_name_label"]] },
  azurerm_network_interface: inResourceGroup,
  azurerm_linux_virtual_machine: inResourceGroup,
  azurerm_managed_disk: inResourceGroup,
  azurerm_virtual_machine_data_disk_attachment: inPlace({
    unique: [
      ["virtual_machine_id", "managed_disk_id"],
      ["virtual_machine_id", "lun"],
    ],
  }),
};
