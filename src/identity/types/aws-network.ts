import { NAME_TAG } from "../naming";
import { ResourceTypes } from "../resource-type";
import { each, NAMED_IN_REGION, NAMED_IN_VPC, perhaps, replaceIf, same, words } from "./shorthand";

const DESTINATIONS = "destination_cidr_block destination_ipv6_cidr_block destination_prefix_list_id";

const DHCP_OPTIONS = "domain_name domain_name_servers netbios_name_servers netbios_node_type ntp_servers";

export const AWS_NETWORK: ResourceTypes = {
  aws_vpc: {
    nearMisses: [
      {
        ...same("subnets"),
        children: [{ type: "aws_subnet", link: "vpc_id", arguments: ["cidr_block"] }],
        needs: "one",
      },
    ],
    replacedBy: words("cidr_block ipv4_ipam_pool_id ipv4_netmask_length"),
    sometimesReplacedBy: {
      instance_tenancy: (before, after) => replaceIf(before !== "dedicated" || after !== "default"),
    },
    defaults: { instance_tenancy: "default" },
    resemblances: [
      same("region, range and Name tag", "region", "cidr_block", NAME_TAG),
      same("region and range", "region", "cidr_block"),
      NAMED_IN_REGION,
    ],
  },
  aws_vpc_ipv4_cidr_block_association: {
    unique: [["vpc_id", "cidr_block"]],
    range: "cidr_block",
    replacedBy: words("cidr_block ipv4_ipam_pool_id ipv4_netmask_length vpc_id"),
  },
  aws_subnet: {
    unique: [
      ["vpc_id", "cidr_block"],
      ["vpc_id", "ipv6_cidr_block"],
    ],
    range: "cidr_block",
    remedy: "Give each subnet a range of its own.",
    replacedBy: words(`availability_zone availability_zone_id cidr_block ipv4_ipam_pool_id ipv4_netmask_length
      ipv6_ipam_pool_id ipv6_native ipv6_netmask_length outpost_arn vpc_id`),
    sometimesReplacedBy: { ipv6_cidr_block: (before) => (before ? "unknown" : "update") },
    defaults: { ipv6_native: "false", outpost_arn: "" },
    resemblances: [NAMED_IN_VPC],
  },
  aws_internet_gateway: { unique: [["vpc_id"]], replacedBy: [] },
  aws_egress_only_internet_gateway: { unique: [["vpc_id"]], replacedBy: ["vpc_id"] },
  aws_vpc_peering_connection: {
    unique: [["vpc_id", "peer_vpc_id"]],
    replacedBy: words("peer_owner_id peer_region peer_vpc_id vpc_id"),
  },
  aws_vpc_peering_connection_accepter: {
    replacedBy: ["vpc_peering_connection_id"],
    resemblances: [same("peering", "vpc_peering_connection_id")],
  },
  aws_vpc_peering_connection_options: { resemblances: [same("peering", "vpc_peering_connection_id")] },
  aws_ec2_transit_gateway_vpc_attachment: {
    unique: [["vpc_id", "transit_gateway_id"]],
    remedy: "Attach the VPC to each transit gateway once.",
    replacedBy: words("transit_gateway_id vpc_id"),
  },
  aws_vpn_gateway: { unique: [["vpc_id"]], replacedBy: words("amazon_side_asn availability_zone") },
  aws_vpn_gateway_route_propagation: {
    unique: [["vpn_gateway_id", "route_table_id"]],
    toleratesDuplicates: true,
    replacedBy: words("route_table_id vpn_gateway_id"),
  },
  aws_customer_gateway: {
    // Asked for the same device twice, AWS returns the first gateway.
    unique: [["region", "bgp_asn", "device_name", "ip_address"]],
    toleratesDuplicates: true,
    replacedBy: words("bgp_asn bgp_asn_extended certificate_arn device_name ip_address type"),
    defaults: { device_name: "" },
  },
  aws_vpc_dhcp_options: {
    replacedBy: words(DHCP_OPTIONS),
    defaults: each(DHCP_OPTIONS, ""),
    resemblances: [
      {
        ...same("VPC"),
        children: [{ type: "aws_vpc_dhcp_options_association", link: "dhcp_options_id", arguments: ["vpc_id"] }],
        needs: "one",
      },
      NAMED_IN_REGION,
    ],
  },
  aws_vpc_dhcp_options_association: { unique: [["vpc_id"]], toleratesDuplicates: true, replacedBy: ["vpc_id"] },
  aws_vpc_block_public_access_options: { unique: [["region"]], toleratesDuplicates: true, replacedBy: [] },
  aws_vpc_block_public_access_exclusion: { unique: [["vpc_id"], ["subnet_id"]], replacedBy: words("subnet_id vpc_id") },
  aws_ec2_instance_connect_endpoint: {
    unique: [["subnet_id"]],
    replacedBy: words("ip_address_type preserve_client_ip security_group_ids subnet_id"),
  },
  aws_vpc_endpoint: {
    replacedBy: words(
      "resource_configuration_arn service_name service_network_arn service_region vpc_endpoint_type vpc_id",
    ),
    sometimesReplacedBy: perhaps("private_dns_enabled dns_options"),
    defaults: { vpc_endpoint_type: "Gateway" },
    resemblances: [same("VPC and service", "vpc_id", "service_name")],
  },
  aws_vpc_endpoint_subnet_association: {
    unique: [["vpc_endpoint_id", "subnet_id"]],
    toleratesDuplicates: true,
    importId: (link) => `${link.vpc_endpoint_id}/${link.subnet_id}`,
  },
  aws_vpc_endpoint_route_table_association: {
    unique: [["vpc_endpoint_id", "route_table_id"]],
    importId: (link) => `${link.vpc_endpoint_id}/${link.route_table_id}`,
    toleratesDuplicates: true,
  },
  aws_vpc_endpoint_private_dns: { unique: [["vpc_endpoint_id"]], toleratesDuplicates: true },
  aws_flow_log: {
    replacedBy: words(`deliver_cross_account_role destination_options eni_id iam_role_arn log_destination
      log_destination_type log_format max_aggregation_interval regional_nat_gateway_id subnet_id traffic_type
      transit_gateway_attachment_id transit_gateway_id vpc_id`),
    defaults: { log_destination_type: "cloud-watch-logs", max_aggregation_interval: "600" },
    resemblances: [same("VPC and destination", "vpc_id", "log_destination")],
  },
  aws_nat_gateway: {
    unique: [["allocation_id"]],
    replacedBy: words("allocation_id availability_mode connectivity_type private_ip subnet_id vpc_id"),
    sometimesReplacedBy: perhaps("secondary_private_ip_address_count availability_zone_address"),
    defaults: { connectivity_type: "public" },
    resemblances: [same("subnet", "subnet_id"), same("VPC and mode", "vpc_id", "availability_mode")],
  },
  aws_route_table: {
    replacedBy: ["vpc_id"],
    resemblances: [
      {
        ...same("associated subnets", "vpc_id"),
        children: [
          { type: "aws_route_table_association", link: "route_table_id", arguments: ["subnet_id", "gateway_id"] },
        ],
        needs: "one",
      },
      NAMED_IN_VPC,
      {
        ...same("VPC and routes", "vpc_id"),
        children: [
          {
            type: "aws_route",
            link: "route_table_id",
            arguments: words("destination_cidr_block destination_ipv6_cidr_block gateway_id nat_gateway_id"),
          },
        ],
        needs: "all",
      },
    ],
  },
  aws_default_route_table: {
    unique: [["default_route_table_id"]],
    toleratesDuplicates: true,
    outlivesDestroy: true,
    replacedBy: ["default_route_table_id"],
  },
  aws_route: {
    unique: words(DESTINATIONS).map((destination) => ["route_table_id", destination]),
    keepsPlace: true,
    replacedBy: words(`route_table_id ${DESTINATIONS}`),
    defaults: each(DESTINATIONS, ""),
    inlineIn: { types: ["aws_route_table", "aws_default_route_table"], link: "route_table_id", list: () => "route" },
    importId: (route) =>
      `${route.route_table_id}_${words(DESTINATIONS)
        .map((name) => route[name])
        .find(Boolean)}`,
  },
  aws_route_table_association: {
    unique: [["subnet_id"]],
    keepsPlace: true,
    replacedBy: words("gateway_id subnet_id"),
    defaults: each("gateway_id subnet_id", ""),
  },
};
