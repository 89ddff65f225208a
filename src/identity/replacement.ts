import { tryProtocolNumber } from "../net/protocols";

/** What a change to an argument does to an existing object. */
export type Effect = "replace" | "update" | "unknown";

/** Takes the two values as text, or nothing for one that is unset. */
type Rule = (before: string | undefined, after: string | undefined) => Effect;

/** How one resource type takes changes. Any argument that it does not name is updated in place. */
interface ReplacementRow {
  readonly always: readonly string[];
  readonly sometimes: Readonly<Record<string, Rule>>;
  /** What leaving an argument out means. For any other, the provider may just keep the present value. */
  readonly defaults: Readonly<Record<string, string>>;
}

const words = (text: string) => text.split(/\s+/).filter(Boolean);
const each = <T>(names: string, value: T) => Object.fromEntries(words(names).map((name) => [name, value]));
const perhaps = (names: string) => each<Rule>(names, () => "unknown");
const when = (replaces: boolean): Effect => (replaces ? "replace" : "update");

function row(always: string, { sometimes = {}, defaults = {} }: Partial<ReplacementRow> = {}): ReplacementRow {
  return { always: words(always), sometimes, defaults };
}

const PEERS = "cidr_ipv4 cidr_ipv6 prefix_list_id referenced_security_group_id";
const DESTINATIONS = "destination_cidr_block destination_ipv6_cidr_block destination_prefix_list_id";
const groupRule = row("security_group_id", {
  sometimes: each<Rule>(PEERS, (before, after) => when(!before !== !after)),
  defaults: each(PEERS, ""),
});
const iamObject = row("name name_prefix path", { defaults: { path: "/" } });
const PLACED = "name resource_group_name location";

/** As of AWS provider 6 and azurerm 4. `region` replaces every AWS type that has one. */
const ROWS: ReadonlyMap<string, ReplacementRow> = new Map(
  Object.entries({
    terraform_data: row("triggers_replace", { defaults: { triggers_replace: "" } }),

    aws_vpc: row("cidr_block ipv4_ipam_pool_id ipv4_netmask_length", {
      sometimes: { instance_tenancy: (before, after) => when(before !== "dedicated" || after !== "default") },
      defaults: { instance_tenancy: "default" },
    }),
    aws_subnet: row(
      `availability_zone availability_zone_id cidr_block ipv4_ipam_pool_id ipv4_netmask_length ipv6_ipam_pool_id
      ipv6_native ipv6_netmask_length outpost_arn vpc_id`,
      {
        sometimes: { ipv6_cidr_block: (before) => (before ? "unknown" : "update") },
        defaults: { ipv6_native: "false", outpost_arn: "" },
      },
    ),
    aws_internet_gateway: row(""),
    aws_egress_only_internet_gateway: row("vpc_id"),
    aws_eip: row("address domain ipam_pool_id network_border_group public_ipv4_pool"),
    aws_nat_gateway: row("allocation_id availability_mode connectivity_type private_ip subnet_id vpc_id", {
      sometimes: perhaps("secondary_private_ip_address_count availability_zone_address"),
      defaults: { connectivity_type: "public" },
    }),
    aws_route_table: row("vpc_id"),
    aws_route: row(`route_table_id ${DESTINATIONS}`, { defaults: each(DESTINATIONS, "") }),
    aws_route_table_association: row("gateway_id subnet_id", { defaults: each("gateway_id subnet_id", "") }),
    aws_vpc_endpoint: row(
      "resource_configuration_arn service_name service_network_arn service_region vpc_endpoint_type vpc_id",
      { sometimes: perhaps("private_dns_enabled dns_options"), defaults: { vpc_endpoint_type: "Gateway" } },
    ),
    aws_vpc_peering_connection: row("peer_owner_id peer_region peer_vpc_id vpc_id"),
    aws_vpc_peering_connection_accepter: row("vpc_peering_connection_id"),
    aws_flow_log: row(
      `deliver_cross_account_role destination_options eni_id iam_role_arn log_destination log_destination_type
      log_format max_aggregation_interval regional_nat_gateway_id subnet_id traffic_type transit_gateway_attachment_id
      transit_gateway_id vpc_id`,
      { defaults: { log_destination_type: "cloud-watch-logs", max_aggregation_interval: "600" } },
    ),
    aws_network_acl: row("vpc_id"),
    aws_network_acl_rule: row(
      `cidr_block egress from_port icmp_code icmp_type ipv6_cidr_block network_acl_id protocol rule_action rule_number
      to_port`,
      {
        defaults: {
          egress: "false",
          ...each("from_port to_port icmp_code icmp_type", "0"),
          ...each("cidr_block ipv6_cidr_block", ""),
        },
      },
    ),
    aws_network_acl_association: row("network_acl_id subnet_id"),
    aws_security_group: row("description name name_prefix vpc_id", {
      defaults: { description: "Managed by Terraform" },
    }),
    aws_security_group_rule: row(
      `cidr_blocks from_port ipv6_cidr_blocks prefix_list_ids protocol security_group_id self source_security_group_id
      to_port type`,
      { defaults: { self: "false", ...each("cidr_blocks ipv6_cidr_blocks prefix_list_ids", "") } },
    ),
    aws_vpc_security_group_ingress_rule: groupRule,
    aws_vpc_security_group_egress_rule: groupRule,
    aws_instance: row(
      `ami associate_public_ip_address availability_zone ebs_optimized hibernation host_id instance_market_options
      key_name placement_group placement_group_id placement_partition_number private_ip security_groups subnet_id
      tenancy`,
      {
        sometimes: {
          ...perhaps(`user_data user_data_base64 ipv6_addresses root_block_device ebs_block_device enclave_options
            cpu_options launch_template network_interface primary_network_interface secondary_network_interface
            ephemeral_block_device private_dns_name_options`),
          enable_primary_ipv6: (before) => when(before === "true"),
          // Another family may have another architecture.
          instance_type: (before, after) =>
            before?.split(".")[0] === after?.split(".")[0] && !after?.includes("${") ? "update" : "unknown",
        },
      },
    ),
    aws_iam_role: iamObject,
    aws_iam_instance_profile: iamObject,
    aws_iam_role_policy_attachment: row("policy_arn role"),
    aws_s3_bucket: row("bucket bucket_prefix object_lock_enabled", { sometimes: perhaps("object_lock_configuration") }),
    aws_ec2_managed_prefix_list: row("address_family"),
    aws_ec2_managed_prefix_list_entry: row("cidr description prefix_list_id", { defaults: { description: "" } }),

    azurerm_resource_group: row("name location"),
    azurerm_storage_account: row(
      `${PLACED} account_tier provisioned_billing_model_version edge_zone is_hns_enabled nfsv3_enabled dns_endpoint_type
      queue_encryption_key_type table_encryption_key_type infrastructure_encryption_enabled`,
      {
        sometimes: {
          ...perhaps("account_kind immutability_policy"),
          account_replication_type: (before, after) => when(before?.includes("ZRS") !== after?.includes("ZRS")),
          large_file_share_enabled: (before) => when(before === "true"),
        },
        defaults: each("is_hns_enabled nfsv3_enabled infrastructure_encryption_enabled", "false"),
      },
    ),
    azurerm_network_security_group: row(PLACED),
    azurerm_network_security_rule: row("name resource_group_name network_security_group_name"),
    azurerm_virtual_network: row(`${PLACED} edge_zone`),
    azurerm_subnet: row("name resource_group_name virtual_network_name"),
    azurerm_subnet_network_security_group_association: row("subnet_id network_security_group_id"),
    azurerm_public_ip: row(`${PLACED} edge_zone ip_version sku sku_tier public_ip_prefix_id ip_tags zones`, {
      sometimes: { domain_name_label_scope: (before) => when(Boolean(before)) },
      defaults: { zones: "" },
    }),
    azurerm_network_interface: row(`${PLACED} edge_zone`),
    azurerm_linux_virtual_machine: row(
      `${PLACED} admin_username admin_password admin_ssh_key availability_set_id computer_name custom_data
      disable_password_authentication edge_zone eviction_policy os_managed_disk_id plan platform_fault_domain priority
      provision_vm_agent secure_boot_enabled source_image_id source_image_reference vtpm_enabled zone`,
      {
        sometimes: perhaps("os_disk"),
        defaults: {
          ...each("availability_set_id custom_data zone", ""),
          ...each("secure_boot_enabled vtpm_enabled", "false"),
        },
      },
    ),
    azurerm_managed_disk: row(
      `${PLACED} create_option edge_zone logical_sector_size performance_plus_enabled source_uri source_resource_id
      storage_account_id image_reference_id gallery_image_reference_id upload_size_bytes trusted_launch_enabled
      secure_vm_disk_encryption_set_id security_type hyper_v_generation zone`,
      { sometimes: { encryption_settings: (_, after) => when(!after) }, defaults: { zone: "" } },
    ),
    azurerm_virtual_machine_data_disk_attachment: row("managed_disk_id virtual_machine_id lun create_option"),
  }),
);

/** Whether the type is known to live in one AWS region. */
export function isRegional(type: string): boolean {
  return ROWS.has(type) && type.startsWith("aws_") && !type.startsWith("aws_iam_");
}

/** The arguments that can force a replacement by being left out. */
export function defaultedArguments(type: string): string[] {
  return Object.keys(ROWS.get(type)?.defaults ?? {});
}

/** An argument's value as the provider compares it. Text in `${...}` stands for a collection or an expression. */
export function settingOf(type: string, name: string, text: string | undefined): string {
  const value = text || ROWS.get(type)?.defaults[name] || "";
  if (value.includes("${")) return value;
  if (type.startsWith("aws_") && /^(ip_)?protocol$/.test(name)) return String(tryProtocolNumber(value) ?? value);
  return type.startsWith("azurerm_") && name === "location" ? value.toLowerCase().replaceAll(" ", "") : value;
}

export function isSameSetting(type: string, name: string, a: string | undefined, b: string | undefined): boolean {
  return a === b || settingOf(type, name, a) === settingOf(type, name, b);
}

/** What happens when an argument goes from one value to a different one. */
export function effectOf(type: string, name: string, before: string | undefined, after: string | undefined): Effect {
  const known = ROWS.get(type);
  if (name === "region" && type.startsWith("aws_")) return before && after ? "replace" : "unknown";
  if (!known) return name === "tags" && type !== "module" ? "update" : "unknown";
  const rule = known.sometimes[name];
  if (rule) return rule(settingOf(type, name, before) || undefined, settingOf(type, name, after) || undefined);
  if (!known.always.includes(name)) return "update";
  return (before !== undefined && after !== undefined) || name in known.defaults ? "replace" : "unknown";
}
