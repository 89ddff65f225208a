import { ResourceTypes } from "../resource-type";
import { DATA, each, perhaps, replaceIf, words } from "./shorthand";

const IN_GROUP = ["resource_group_name", "name"];
const PLACED = "name resource_group_name location";

export const AZURE: ResourceTypes = {
  azurerm_resource_group: { unique: [["name"]], replacedBy: words("name location"), holds: "all that is in it" },
  azurerm_storage_account: {
    holds: DATA,
    unique: [["name"]],
    replacedBy: words(`${PLACED} account_tier provisioned_billing_model_version edge_zone is_hns_enabled nfsv3_enabled
      dns_endpoint_type queue_encryption_key_type table_encryption_key_type infrastructure_encryption_enabled`),
    sometimesReplacedBy: {
      ...perhaps("account_kind immutability_policy"),
      account_replication_type: (before, after) => replaceIf(before?.includes("ZRS") !== after?.includes("ZRS")),
      large_file_share_enabled: (before) => replaceIf(before === "true"),
    },
    defaults: each("is_hns_enabled nfsv3_enabled infrastructure_encryption_enabled", "false"),
  },
  azurerm_network_security_group: { unique: [IN_GROUP], replacedBy: words(PLACED) },
  azurerm_network_security_rule: {
    unique: [
      ["resource_group_name", "network_security_group_name", "name"],
      ["resource_group_name", "network_security_group_name", "direction", "priority"],
    ],
    keepsPlace: true,
    remedy: "Give each rule a name of its own, and each rule of a direction a priority of its own.",
    replacedBy: words("name resource_group_name network_security_group_name"),
    inlineIn: {
      types: ["azurerm_network_security_group"],
      link: "network_security_group_name",
      list: () => "security_rule",
    },
  },
  azurerm_virtual_network: { unique: [IN_GROUP], replacedBy: words(`${PLACED} edge_zone`) },
  azurerm_subnet: {
    unique: [["resource_group_name", "virtual_network_name", "name"]],
    replacedBy: words("name resource_group_name virtual_network_name"),
  },
  azurerm_virtual_network_peering: {
    unique: [
      ["resource_group_name", "virtual_network_name", "name"],
      ["resource_group_name", "virtual_network_name", "remote_virtual_network_id"],
    ],
    replacedBy: words(`name resource_group_name virtual_network_name remote_virtual_network_id only_ipv6_peering_enabled
      peer_complete_virtual_networks_enabled`),
  },
  azurerm_route_table: { unique: [IN_GROUP], replacedBy: words(PLACED) },
  azurerm_route: {
    unique: [
      ["resource_group_name", "route_table_name", "name"],
      ["resource_group_name", "route_table_name", "address_prefix"],
    ],
    remedy: "Give each route of a table a name and an addressPrefix of its own.",
    replacedBy: words("name resource_group_name route_table_name"),
  },
  azurerm_subnet_route_table_association: { unique: [["subnet_id"]], replacedBy: words("subnet_id route_table_id") },
  azurerm_nat_gateway: { unique: [IN_GROUP], replacedBy: words(`${PLACED} zones`), defaults: { zones: "" } },
  azurerm_nat_gateway_public_ip_association: {
    unique: [["public_ip_address_id"]],
    replacedBy: words("nat_gateway_id public_ip_address_id"),
  },
  azurerm_subnet_nat_gateway_association: { unique: [["subnet_id"]], replacedBy: words("subnet_id nat_gateway_id") },
  azurerm_subnet_network_security_group_association: {
    unique: [["subnet_id"]],
    keepsPlace: true,
    remedy: "A subnet has one security group: list it once.",
    replacedBy: words("subnet_id network_security_group_id"),
  },
  azurerm_public_ip: {
    holds: "its public address",
    unique: [IN_GROUP, ["location", "domain_name_label"]],
    replacedBy: words(`${PLACED} edge_zone ip_version sku sku_tier public_ip_prefix_id ip_tags zones`),
    sometimesReplacedBy: { domain_name_label_scope: (before) => replaceIf(Boolean(before)) },
    defaults: { zones: "" },
  },
  azurerm_network_interface: { unique: [IN_GROUP], replacedBy: words(`${PLACED} edge_zone`) },
  azurerm_linux_virtual_machine: {
    holds: "its OS disk",
    unique: [IN_GROUP],
    replacedBy: words(`${PLACED} admin_username admin_password admin_ssh_key availability_set_id computer_name
      custom_data disable_password_authentication edge_zone eviction_policy os_managed_disk_id plan
      platform_fault_domain priority provision_vm_agent secure_boot_enabled source_image_id source_image_reference
      vtpm_enabled zone`),
    sometimesReplacedBy: perhaps("os_disk"),
    defaults: {
      ...each("availability_set_id custom_data zone", ""),
      ...each("secure_boot_enabled vtpm_enabled", "false"),
    },
  },
  azurerm_managed_disk: {
    holds: DATA,
    unique: [IN_GROUP],
    replacedBy: words(`${PLACED} create_option edge_zone logical_sector_size performance_plus_enabled source_uri
      source_resource_id storage_account_id image_reference_id gallery_image_reference_id upload_size_bytes
      trusted_launch_enabled secure_vm_disk_encryption_set_id security_type hyper_v_generation zone`),
    sometimesReplacedBy: { encryption_settings: (_, after) => replaceIf(!after) },
    defaults: { zone: "" },
  },
  azurerm_virtual_machine_data_disk_attachment: {
    unique: [
      ["virtual_machine_id", "managed_disk_id"],
      ["virtual_machine_id", "lun"],
    ],
    keepsPlace: true,
    replacedBy: words("managed_disk_id virtual_machine_id lun create_option"),
  },
};
