// What a cloud does when one object is deleted while another refers to it. `aws#` and `az#` are issues of the providers.
import { overlap } from "./behaviour";
import type { CloudObject } from "./cloud";
import type { Values } from "./values";

interface Dependency {
  readonly parent: string;
  readonly children: Record<string, (child: Values, parent: Values) => unknown>;
  /** The cloud's error. Without one, the children go with their parent. */
  readonly error?: string;
  /** What children know the parent by, if that is not its id. */
  readonly handle?: (parent: Values) => unknown;
  readonly source: string;
}

const by = (argument: string, ...types: string[]) =>
  Object.fromEntries(types.map((type) => [type, (child: Values) => child[argument]]));
const GROUP_RULES = ["aws_vpc_security_group_ingress_rule", "aws_vpc_security_group_egress_rule"];
const inIpConfiguration = (argument: string) => ({
  azurerm_network_interface: (nic: Values) => nic.ip_configuration.map((it: Values) => it[argument]),
});

const DEPENDENCIES: Dependency[] = [
  {
    parent: "aws_vpc",
    children: by(
      "vpc_id",
      "aws_subnet",
      "aws_internet_gateway",
      "aws_egress_only_internet_gateway",
      "aws_route_table",
      "aws_network_acl",
      "aws_security_group",
      "aws_vpc_endpoint",
      "aws_nat_gateway",
      "aws_vpn_gateway",
      "aws_ec2_transit_gateway_vpc_attachment",
    ),
    error: "DependencyViolation",
    source: "EC2 API, DeleteVpc; aws#32242",
  },
  {
    parent: "aws_subnet",
    children: {
      ...by(
        "subnet_id",
        "aws_instance",
        "aws_nat_gateway",
        "aws_vpc_endpoint_subnet_association",
        "aws_ec2_instance_connect_endpoint",
      ),
      ...by("subnet_ids", "aws_vpc_endpoint", "aws_ec2_transit_gateway_vpc_attachment"),
    },
    error: "DependencyViolation",
    source: "EC2 API, DeleteSubnet",
  },
  {
    parent: "aws_security_group",
    children: {
      ...by("vpc_security_group_ids", "aws_instance"),
      ...by("security_group_ids", "aws_vpc_endpoint", "aws_ec2_instance_connect_endpoint"),
      ...Object.fromEntries(
        GROUP_RULES.map((type) => [
          type,
          (rule: Values) =>
            rule.security_group_id === rule.referenced_security_group_id
              ? undefined
              : rule.referenced_security_group_id,
        ]),
      ),
    },
    error: "DependencyViolation",
    source: "EC2 API, DeleteSecurityGroup",
  },
  {
    parent: "aws_security_group",
    children: by("security_group_id", ...GROUP_RULES),
    source: "EC2 API, DeleteSecurityGroup",
  },
  {
    parent: "aws_vpc_ipv4_cidr_block_association",
    children: {
      aws_subnet: (subnet, range) => subnet.cidr_block && overlap(subnet.cidr_block, range.cidr_block) && subnet.vpc_id,
    },
    handle: (range) => range.vpc_id,
    error: "InvalidCidrBlock.InUse",
    source: "EC2 API, DisassociateVpcCidrBlock",
  },
  {
    parent: "aws_eip",
    children: by("allocation_id", "aws_nat_gateway"),
    error: "InvalidIPAddress.InUse",
    source: "EC2 API, ReleaseAddress",
  },
  { parent: "aws_route_table", children: by("route_table_id", "aws_route"), source: "EC2 API, DeleteRouteTable" },
  {
    parent: "aws_network_acl",
    children: by("network_acl_id", "aws_network_acl_rule"),
    source: "EC2 API, DeleteNetworkAcl",
  },
  {
    parent: "aws_iam_role",
    children: by("role", "aws_iam_role_policy_attachment", "aws_iam_role_policy"),
    error: "DeleteConflict",
    source: "IAM API, DeleteRole",
  },
  {
    parent: "azurerm_network_security_group",
    children: { azurerm_network_security_rule: (rule) => rule.id.replace(/\/securityRules\/.*/, "") },
    source: "hashicorp/terraform#24663",
  },
  {
    parent: "azurerm_network_security_group",
    children: by("network_security_group_id", "azurerm_subnet_network_security_group_association"),
    error: "InUseNetworkSecurityGroupCannotBeDeleted",
    source: "Azure's error of that name",
  },
  {
    parent: "azurerm_virtual_network",
    children: Object.fromEntries(
      ["azurerm_subnet", "azurerm_virtual_network_peering"].map((type) => [
        type,
        ({ id }) => id.replace(/(\/[^/]+){2}$/, ""),
      ]),
    ),
    source: "Azure deletes a resource's children with it",
  },
  {
    parent: "azurerm_route_table",
    children: { azurerm_route: (route) => route.id.replace(/\/routes\/.*/, "") },
    source: "Azure deletes a resource's children with it",
  },
  {
    parent: "azurerm_route_table",
    children: by("route_table_id", "azurerm_subnet_route_table_association"),
    error: "InUseRouteTableCannotBeDeleted",
    source: "Azure's error of that name",
  },
  {
    parent: "azurerm_nat_gateway",
    children: by("nat_gateway_id", "azurerm_subnet_nat_gateway_association"),
    error: "CannotDeleteNatGatewayAssociatedToSubnet",
    source: "Azure's error of that name",
  },
  {
    parent: "azurerm_public_ip",
    children: {
      ...inIpConfiguration("public_ip_address_id"),
      ...by("public_ip_address_id", "azurerm_nat_gateway_public_ip_association"),
    },
    error: "PublicIPAddressCannotBeDeleted",
    source: "az#2566",
  },
  {
    parent: "azurerm_subnet",
    children: inIpConfiguration("subnet_id"),
    error: "InUseSubnetCannotBeDeleted",
    source: "Azure's error of that name",
  },
  {
    parent: "azurerm_network_interface",
    children: by("network_interface_ids", "azurerm_linux_virtual_machine"),
    error: "NicInUse",
    source: "az#8105",
  },
  {
    parent: "azurerm_managed_disk",
    children: by("managed_disk_id", "azurerm_virtual_machine_data_disk_attachment"),
    error: "OperationNotAllowed",
    source: "Azure's error for a disk that is attached",
  },
  {
    parent: "azurerm_resource_group",
    children: by(
      "resource_group_name",
      "azurerm_storage_account",
      "azurerm_network_security_group",
      "azurerm_linux_virtual_machine",
      "azurerm_managed_disk",
    ),
    handle: (group) => group.name,
    error: "the Resource Group still contains Resources",
    source: "azurerm's resource_group_resource.go",
  },
];

/** The objects that refer to one, each with the error that it causes, or with none if it goes with that object. */
export function dependentsOf(
  parent: CloudObject,
  objects: () => CloudObject[],
): { child: CloudObject; error?: string }[] {
  return DEPENDENCIES.filter((rule) => rule.parent === parent.type).flatMap(({ children, error, handle }) => {
    const name = handle?.(parent.values) ?? parent.id;
    const refers = ({ type, values }: CloudObject) =>
      Object.hasOwn(children, type) && [children[type](values, parent.values)].flat().includes(name);
    return objects()
      .filter(refers)
      .map((child) => ({ child, error }));
  });
}
