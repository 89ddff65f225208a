import { ec2 } from "./aws-naming";
import { AWS_ACCOUNT_ID, type Behaviour, ipAddress, nestedChange, uniqueBy, words } from "./behaviour";
import { isZero, type Values } from "./values";

const TARGETS =
  words(`carrier_gateway_id core_network_arn egress_only_gateway_id gateway_id local_gateway_id nat_gateway_id
  network_interface_id transit_gateway_id vpc_endpoint_id vpc_peering_connection_id`);
const DESTINATIONS = words("destination_cidr_block destination_ipv6_cidr_block destination_prefix_list_id");
const destinationOf = (route: Values) => DESTINATIONS.map((name) => route[name]).find(Boolean);

/** What AWS reports for an endpoint that was given no policy, and for a flow log that was given no format. */
const FULL_ACCESS =
  '{"Version":"2008-10-17","Statement":[{"Effect":"Allow","Principal":"*","Action":"*","Resource":"*"}]}';
const DEFAULT_FORMAT =
  "${version} ${account-id} ${interface-id} ${srcaddr} ${dstaddr} ${srcport} ${dstport} ${protocol} ${packets} ${bytes} ${start} ${end} ${action} ${log-status}";

/** VPCs, subnets, gateways and routes. A change of `region` replaces every AWS type, so no row lists it. */
export const AWS_NETWORK: Record<string, Behaviour> = {
  aws_vpc: {
    defaults: { enable_dns_support: true, instance_tenancy: "default" },
    replacedBy: words("cidr_block ipv4_ipam_pool_id ipv4_netmask_length"),
    replacedIf: { instance_tenancy: (before, after) => !(before === "dedicated" && after === "default") },
    recomputedBy: { assign_generated_ipv6_cidr_block: words("ipv6_cidr_block ipv6_association_id") },
    conflicts: {
      cidr_block: ["ipv4_netmask_length"],
      assign_generated_ipv6_cidr_block: words("ipv6_ipam_pool_id ipv6_cidr_block"),
      ipv6_cidr_block: ["ipv6_netmask_length"],
    },
    compute: ec2("vpc", "vpc", (vpc, { newId, serial }) => {
      const routeTable = newId("rtb");
      const generated = vpc.assign_generated_ipv6_cidr_block;
      return {
        cidr_block: vpc.ipv4_netmask_length && `10.${128 + (serial % 128)}.0.0/${vpc.ipv4_netmask_length}`,
        default_network_acl_id: newId("acl"),
        default_security_group_id: newId("sg"),
        default_route_table_id: routeTable,
        main_route_table_id: routeTable,
        dhcp_options_id: newId("dopt"),
        ipv6_cidr_block: generated ? `2600:1f18:${serial.toString(16)}:a00::/56` : "",
        ipv6_association_id: generated ? newId("vpc-cidr-assoc") : "",
      };
    }),
  },
  aws_vpc_ipv4_cidr_block_association: {
    replacedBy: words("vpc_id cidr_block ipv4_ipam_pool_id ipv4_netmask_length"),
    disjoint: { parent: (range) => range.vpc_id, ranges: (range) => [range.cidr_block], error: "CidrConflict" },
    compute: ec2("vpc-cidr-assoc", "vpc-cidr-association"),
  },
  aws_subnet: {
    replacedBy: words(`availability_zone availability_zone_id cidr_block ipv4_ipam_pool_id ipv4_netmask_length
      ipv6_ipam_pool_id ipv6_native ipv6_netmask_length outpost_arn vpc_id`),
    // Up to provider 6.28 a new /64 is an update in place (aws#46017).
    conflicts: { availability_zone: ["availability_zone_id"] },
    disjoint: {
      parent: (subnet) => `${subnet.region} ${subnet.vpc_id}`,
      ranges: (subnet) => [subnet.cidr_block, subnet.ipv6_cidr_block].filter(Boolean),
      error: "InvalidSubnet.Conflict",
    },
    compute: ec2("subnet", "subnet", (subnet) => ({ availability_zone: `${subnet.region}a` })),
  },
  aws_internet_gateway: {
    unique: [uniqueBy("region vpc_id", "InvalidParameterValue")],
    compute: ec2("igw", "internet-gateway"),
  },
  aws_egress_only_internet_gateway: {
    replacedBy: ["vpc_id"],
    unique: [uniqueBy("region vpc_id", "InvalidParameterValue")],
    compute: ec2("eigw", "egress-only-internet-gateway"),
  },
  aws_eip: {
    replacedBy: words("address domain ipam_pool_id network_border_group public_ipv4_pool"),
    compute: ec2("eipalloc", "elastic-ip", ({ id }, creation) => ({
      allocation_id: id,
      domain: "vpc",
      public_ip: ipAddress(52, creation),
    })),
  },
  aws_nat_gateway: {
    defaults: { connectivity_type: "public" },
    replacedBy: words("allocation_id availability_mode connectivity_type private_ip subnet_id vpc_id"),
    replacedIf: {
      secondary_private_ip_address_count: (_before, _after, prior) => prior.connectivity_type === "private",
      availability_zone_address: (before, after) => isZero(before) !== isZero(after),
    },
    conflicts: { secondary_private_ip_address_count: ["secondary_private_ip_addresses"] },
    unique: [uniqueBy("allocation_id", "Resource.AlreadyAssociated")],
    compute: ec2("nat", "natgateway", (_gateway, creation) => ({
      availability_mode: "zonal",
      network_interface_id: creation.newId("eni"),
      private_ip: ipAddress(10, creation),
      public_ip: ipAddress(52, creation),
    })),
  },
  aws_route_table: { replacedBy: ["vpc_id"], compute: ec2("rtb", "route-table") },
  aws_default_route_table: {
    replacedBy: ["default_route_table_id"],
    compute: (table) => ({ id: table.default_route_table_id }),
  },
  aws_route: {
    replacedBy: ["route_table_id", ...DESTINATIONS],
    exactlyOneOf: [DESTINATIONS, TARGETS],
    conflicts: {
      carrier_gateway_id: ["destination_ipv6_cidr_block"],
      egress_only_gateway_id: ["destination_cidr_block"],
      vpc_endpoint_id: ["destination_prefix_list_id"],
    },
    unique: DESTINATIONS.map((destination) => uniqueBy(`route_table_id ${destination}`, "RouteAlreadyExists")),
    compute: (route, { serial }) => ({ id: `r-${route.route_table_id}${serial}`, state: "active" }),
    // The interface is computed too, so it stays in the plan. The provider sends only the target that changed.
    afterUpdate: (route, before) =>
      TARGETS.some((name) => name !== "network_interface_id" && route[name] && route[name] !== before[name])
        ? { ...route, network_interface_id: "" }
        : route,
    importId: (route) => `${route.route_table_id}_${destinationOf(route)}`,
  },
  aws_route_table_association: {
    replacedBy: words("gateway_id subnet_id"),
    exactlyOneOf: [words("subnet_id gateway_id")],
    unique: [uniqueBy("subnet_id", "Resource.AlreadyAssociated")],
    compute: ec2("rtbassoc", "route-table-association"),
    importId: (association) => `${association.subnet_id || association.gateway_id}/${association.route_table_id}`,
  },
  aws_vpc_dhcp_options: {
    replacedBy: words("domain_name domain_name_servers netbios_name_servers netbios_node_type ntp_servers"),
    compute: ec2("dopt", "dhcp-options"),
  },
  aws_vpc_dhcp_options_association: { replacedBy: ["vpc_id"] },
  aws_vpc_block_public_access_exclusion: {
    exactNulls: true,
    replacedBy: words("subnet_id vpc_id"),
    exactlyOneOf: [words("subnet_id vpc_id")],
    unique: [uniqueBy("subnet_id", "InvalidParameterValue"), uniqueBy("vpc_id", "InvalidParameterValue")],
  },
  aws_ec2_transit_gateway: { compute: ec2("tgw", "transit-gateway") },
  aws_ec2_transit_gateway_vpc_attachment: {
    defaults: { appliance_mode_support: "disable", dns_support: "enable", ipv6_support: "disable" },
    replacedBy: words("transit_gateway_id vpc_id"),
    unique: [uniqueBy("vpc_id transit_gateway_id", "DuplicateTransitGatewayAttachment")],
    compute: ec2("tgw-attach", "transit-gateway-attachment", () => ({
      transit_gateway_default_route_table_association: true,
      transit_gateway_default_route_table_propagation: true,
    })),
  },
  aws_vpn_gateway: {
    replacedBy: words("amazon_side_asn availability_zone"),
    unique: [uniqueBy("vpc_id", "VpnGatewayAttachmentLimitExceeded")],
    compute: ec2("vgw", "vpn-gateway", () => ({ amazon_side_asn: "64512" })),
  },
  aws_vpn_gateway_route_propagation: { replacedBy: words("route_table_id vpn_gateway_id") },
  aws_customer_gateway: {
    replacedBy: words("bgp_asn bgp_asn_extended certificate_arn device_name ip_address type"),
    conflicts: { bgp_asn: ["bgp_asn_extended"] },
    compute: ec2("cgw", "customer-gateway"),
  },
  aws_ec2_instance_connect_endpoint: {
    exactNulls: true,
    defaults: { preserve_client_ip: true },
    replacedBy: words("preserve_client_ip security_group_ids subnet_id"),
    unique: [uniqueBy("subnet_id", "ResourceLimitExceeded")],
    compute: ec2("eice", "instance-connect-endpoint"),
  },
  aws_eip_association: {
    replacedBy: words("allocation_id instance_id"),
    compute: ec2("eipassoc", "elastic-ip-association", (_, creation) => ({ public_ip: ipAddress(52, creation) })),
  },
  aws_vpc_endpoint: {
    defaults: { vpc_endpoint_type: "Gateway" },
    computedBlocks: words("dns_options subnet_configuration"),
    replacedBy: words(`resource_configuration_arn service_name service_network_arn service_region vpc_endpoint_type
      vpc_id`),
    replacedIf: {
      private_dns_enabled: (_before, _after, prior) => prior.vpc_endpoint_type !== "Interface",
      dns_options: nestedChange("private_dns_preference private_dns_specified_domains"),
    },
    conflicts: {
      service_name: words("resource_configuration_arn service_network_arn"),
      resource_configuration_arn: ["service_network_arn"],
    },
    compute: ec2("vpce", "vpc-endpoint", (_endpoint, { newId }) => ({
      prefix_list_id: newId("pl"),
      policy: FULL_ACCESS,
      ip_address_type: "ipv4",
    })),
  },
  // Its delete calls nothing (vpc_endpoint_private_dns.go).
  aws_vpc_endpoint_private_dns: {
    replacedBy: ["vpc_endpoint_id"],
    setting: { of: "aws_vpc_endpoint", link: "vpc_endpoint_id", names: ["private_dns_enabled"] },
  },
  aws_vpc_endpoint_subnet_association: { replacedBy: words("vpc_endpoint_id subnet_id") },
  aws_vpc_endpoint_route_table_association: { replacedBy: words("vpc_endpoint_id route_table_id") },
  aws_vpc_peering_connection: {
    computedBlocks: words("accepter requester"),
    replacedBy: words("peer_owner_id peer_region peer_vpc_id vpc_id"),
    unique: [uniqueBy("vpc_id peer_vpc_id", "VpcPeeringConnectionAlreadyExists")],
    onDuplicate: "adopt",
    compute: ec2("pcx", "vpc-peering-connection", (peering) => {
      if (peering.peer_region && peering.auto_accept) {
        throw new Error("`peer_region` cannot be set whilst `auto_accept` is `true`");
      }
      return {
        accept_status: peering.auto_accept ? "active" : "pending-acceptance",
        peer_owner_id: AWS_ACCOUNT_ID,
        peer_region: peering.region,
      };
    }),
  },
  aws_vpc_peering_connection_accepter: {
    computedBlocks: words("accepter requester"),
    replacedBy: ["vpc_peering_connection_id"],
    compute: (accepter) => ({ id: accepter.vpc_peering_connection_id, accept_status: "active" }),
  },
  aws_vpc_peering_connection_options: {
    computedBlocks: words("accepter requester"),
    replacedBy: ["vpc_peering_connection_id"],
    // Its delete calls nothing (vpc_peering_connection_options.go).
    setting: {
      of: "aws_vpc_peering_connection",
      link: "vpc_peering_connection_id",
      names: words("accepter requester"),
    },
  },
  aws_flow_log: {
    computedBlocks: ["destination_options"],
    // aws#26479
    reported: { log_destination: (arn) => arn.replace(/:\*$/, "") },
    defaults: { log_destination_type: "cloud-watch-logs", max_aggregation_interval: 600 },
    replacedBy: words(`deliver_cross_account_role destination_options eni_id iam_role_arn log_destination
      log_destination_type log_format max_aggregation_interval regional_nat_gateway_id subnet_id traffic_type
      transit_gateway_attachment_id transit_gateway_id vpc_id`),
    exactlyOneOf: [
      words("eni_id regional_nat_gateway_id subnet_id vpc_id transit_gateway_id transit_gateway_attachment_id"),
    ],
    compute: ec2("fl", "vpc-flow-log", () => ({ log_format: DEFAULT_FORMAT })),
  },
  aws_ec2_managed_prefix_list: {
    computedBlocks: ["entry"],
    replacedBy: ["address_family"],
    compute: ec2("pl", "prefix-list"),
  },
  aws_ec2_managed_prefix_list_entry: {
    replacedBy: words("cidr description prefix_list_id"),
    unique: [uniqueBy("prefix_list_id cidr", "InvalidPrefixListModification")],
    compute: (entry) => ({ id: `${entry.prefix_list_id},${entry.cidr}` }),
  },
};
