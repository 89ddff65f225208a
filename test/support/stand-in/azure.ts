import { type Behaviour, type Creation, ipAddress, nestedChange, uniqueBy, words } from "./behaviour";
import { isZero, type Values } from "./values";

const EXISTS = "already exists - to be managed via Terraform this resource needs to be imported into the State";

/** Azure ignores case in names. */
const unique = (names: string, error = EXISTS) => uniqueBy(names, error, (key) => key.toLowerCase());

export const canonicalLocation = (location: string) => location.toLowerCase().replaceAll(" ", "");

export function resourceGroupId(name: string, { account }: Creation): string {
  return `/subscriptions/${account.subscriptionId}/resourceGroups/${name}`;
}

/** A type that lives in a resource group. The arguments in braces in `path` identify an object, so they replace it. */
function inGroup(path: string, behaviour: Behaviour): Behaviour {
  const identity = ["resource_group_name", ...Array.from(path.matchAll(/\{(\w+)\}/g), (match) => match[1])];
  return {
    ...behaviour,
    canonical: { location: canonicalLocation },
    replacedBy: [...identity, "location", "edge_zone", ...(behaviour.replacedBy ?? [])],
    unique: [unique(identity.join(" ")), ...(behaviour.unique ?? [])],
    compute: (values, creation) => {
      const tail = path.replace(/\{(\w+)\}/g, (_, name) => values[name]);
      const id = `${resourceGroupId(values.resource_group_name, creation)}/providers/Microsoft.${tail}`;
      return { id, ...behaviour.compute?.(values, creation) };
    },
  };
}

const subnetLink = (target: string): Behaviour => ({
  replacedBy: ["subnet_id", target],
  unique: [unique("subnet_id")],
  compute: (association) => ({ id: association.subnet_id }),
});

const isZonal = (replication: string) => ["ZRS", "GZRS", "RAGZRS"].includes(replication);

const addressArguments = (side: string) =>
  words(`${side}_address_prefix ${side}_address_prefixes ${side}_application_security_group_ids`);

export const AZURE: Record<string, Behaviour> = {
  azurerm_resource_group: {
    canonical: { location: canonicalLocation },
    replacedBy: words("name location"),
    unique: [unique("name")],
    compute: (group, creation) => ({ id: resourceGroupId(group.name, creation) }),
  },
  azurerm_storage_account: inGroup("Storage/storageAccounts/{name}", {
    defaults: {
      account_kind: "StorageV2",
      allow_nested_items_to_be_public: true,
      dns_endpoint_type: "Standard",
      https_traffic_only_enabled: true,
      local_user_enabled: true,
      min_tls_version: "TLS1_2",
      public_network_access_enabled: true,
      queue_encryption_key_type: "Service",
      shared_access_key_enabled: true,
      table_encryption_key_type: "Service",
    },
    // flattenAccountNetworkRules, in azurerm's storage_account_resource.go
    reported: {
      network_rules: (rules) =>
        rules.filter((it) => it.default_action !== "Allow" || `${it.bypass}` !== "AzureServices"),
    },
    computedBlocks: words("blob_properties network_rules queue_properties routing share_properties static_website"),
    replacedBy: words(`account_tier provisioned_billing_model_version is_hns_enabled nfsv3_enabled dns_endpoint_type
      queue_encryption_key_type table_encryption_key_type infrastructure_encryption_enabled`),
    replacedIf: {
      account_replication_type: (before, after) => typeof after === "string" && isZonal(before) !== isZonal(after),
      account_kind: (before, after) => before !== "Storage" && after !== "StorageV2",
      large_file_share_enabled: (before) => before === true,
      immutability_policy: (before, after) =>
        isZero(before) !== isZero(after) || (before[0]?.state === "Locked" && after[0]?.state !== "Locked"),
    },
    unique: [unique("name", "StorageAccountAlreadyTaken")],
    compute: ({ name }) => ({ access_tier: "Hot", primary_blob_endpoint: `https://${name}.blob.core.windows.net/` }),
  }),
  azurerm_network_security_group: inGroup("Network/networkSecurityGroups/{name}", {}),
  azurerm_network_security_rule: inGroup(
    "Network/networkSecurityGroups/{network_security_group_name}/securityRules/{name}",
    {
      exactlyOneOf: [addressArguments("source"), addressArguments("destination")],
      conflicts: { source_port_range: ["source_port_ranges"], destination_port_range: ["destination_port_ranges"] },
      unique: [unique("resource_group_name network_security_group_name direction priority", "SecurityRuleConflict")],
    },
  ),
  azurerm_virtual_network: inGroup("Network/virtualNetworks/{name}", {
    exactlyOneOf: [words("address_space ip_address_pool")],
  }),
  azurerm_subnet: inGroup("Network/virtualNetworks/{virtual_network_name}/subnets/{name}", {
    // az#5975
    reported: {
      delegation: (all) =>
        all.map((it) => ({
          ...it,
          service_delegation: [
            { ...it.service_delegation[0], actions: ["Microsoft.Network/virtualNetworks/subnets/action"] },
          ],
        })),
    },
    defaults: {
      default_outbound_access_enabled: true,
      private_link_service_network_policies_enabled: true,
    },
    exactlyOneOf: [words("address_prefixes ip_address_pool")],
    disjoint: {
      parent: (subnet) => `${subnet.resource_group_name}/${subnet.virtual_network_name}`.toLowerCase(),
      ranges: (subnet) => subnet.address_prefixes ?? [],
      error: "NetcfgSubnetRangesOverlap",
    },
  }),
  azurerm_subnet_network_security_group_association: subnetLink("network_security_group_id"),
  azurerm_subnet_route_table_association: subnetLink("route_table_id"),
  azurerm_subnet_nat_gateway_association: subnetLink("nat_gateway_id"),
  azurerm_virtual_network_peering: inGroup(
    "Network/virtualNetworks/{virtual_network_name}/virtualNetworkPeerings/{name}",
    {
      defaults: { allow_virtual_network_access: true, peer_complete_virtual_networks_enabled: true },
      replacedBy: words("remote_virtual_network_id only_ipv6_peering_enabled peer_complete_virtual_networks_enabled"),
      unique: [
        unique(
          "resource_group_name virtual_network_name remote_virtual_network_id",
          "AnotherPeeringAlreadyReferencesRemoteVnet",
        ),
      ],
    },
  ),
  azurerm_route_table: inGroup("Network/routeTables/{name}", { defaults: { bgp_route_propagation_enabled: true } }),
  azurerm_route: inGroup("Network/routeTables/{route_table_name}/routes/{name}", {
    unique: [unique("resource_group_name route_table_name address_prefix", "RouteConflict")],
  }),
  azurerm_nat_gateway: inGroup("Network/natGateways/{name}", {
    defaults: { idle_timeout_in_minutes: 4, sku_name: "Standard" },
    replacedBy: ["zones"],
  }),
  azurerm_nat_gateway_public_ip_association: {
    replacedBy: words("nat_gateway_id public_ip_address_id"),
    unique: [unique("public_ip_address_id", "PublicIPAddressInUse")],
    compute: (it) => ({ id: `${it.nat_gateway_id}|${it.public_ip_address_id}` }),
  },
  azurerm_public_ip: inGroup("Network/publicIPAddresses/{name}", {
    defaults: { idle_timeout_in_minutes: 4, ip_version: "IPv4", sku: "Standard", sku_tier: "Regional" },
    replacedBy: words("ip_version sku sku_tier public_ip_prefix_id ip_tags zones"),
    replacedIf: { domain_name_label_scope: (before) => !isZero(before) },
    recomputedBy: { domain_name_label: ["fqdn"] },
    unique: [unique("location domain_name_label", "DnsRecordInUse")],
    compute: ({ domain_name_label: label, location }, creation) => ({
      ip_address: ipAddress(20, creation),
      fqdn: label ? `${label}.${location}.cloudapp.azure.com` : "",
    }),
  }),
  azurerm_network_interface: inGroup("Network/networkInterfaces/{name}", {
    compute: (_interface, creation) => ({ private_ip_address: ipAddress(10, creation) }),
  }),
  azurerm_network_interface_security_group_association: {
    replacedBy: words("network_interface_id network_security_group_id"),
    unique: [unique("network_interface_id")],
    compute: (it) => ({ id: `${it.network_interface_id}|${it.network_security_group_id}` }),
  },
  azurerm_linux_virtual_machine: inGroup("Compute/virtualMachines/{name}", {
    defaults: {
      allow_extension_operations: true,
      disable_password_authentication: true,
      priority: "Regular",
      provision_vm_agent: true,
    },
    replacedBy: words(`admin_username admin_password admin_ssh_key availability_set_id computer_name custom_data
      disable_password_authentication eviction_policy os_managed_disk_id plan platform_fault_domain priority
      provision_vm_agent secure_boot_enabled source_image_id source_image_reference vtpm_enabled zone`),
    replacedIf: {
      os_disk: nestedChange(
        "name storage_account_type diff_disk_settings security_encryption_type secure_vm_disk_encryption_set_id",
      ),
    },
    exactlyOneOf: [
      words("os_managed_disk_id source_image_id source_image_reference"),
      words("admin_username os_managed_disk_id"),
    ],
    conflicts: {
      availability_set_id: words("capacity_reservation_group_id virtual_machine_scale_set_id zone"),
      capacity_reservation_group_id: ["proximity_placement_group_id"],
      dedicated_host_id: ["dedicated_host_group_id"],
      os_managed_disk_id: words(`admin_password admin_ssh_key bypass_platform_safety_checks_on_user_schedule_enabled
        computer_name custom_data gallery_application patch_assessment_mode patch_mode provision_vm_agent
        reboot_setting`),
    },
    compute: (machine, creation) => ({ computer_name: machine.name, private_ip_address: ipAddress(10, creation) }),
  }),
  azurerm_managed_disk: inGroup("Compute/disks/{name}", {
    defaults: { public_network_access_enabled: true },
    // Azure ignores the case of an id, and the provider takes the group's name from the id as it was given (az#16583).
    importId: ({ id }) => id.toLowerCase(),
    canonicalImportId: (id) => id.toLowerCase(),
    imported: (id) => ({ resource_group_name: id.split("/")[4] }),
    replacedBy: words(`create_option logical_sector_size performance_plus_enabled source_uri source_resource_id
      storage_account_id image_reference_id gallery_image_reference_id upload_size_bytes trusted_launch_enabled
      secure_vm_disk_encryption_set_id security_type hyper_v_generation zone`),
    replacedIf: { encryption_settings: (_before, after) => isZero(after) },
    conflicts: {
      image_reference_id: ["gallery_image_reference_id"],
      disk_encryption_set_id: ["secure_vm_disk_encryption_set_id"],
    },
  }),
  azurerm_virtual_machine_data_disk_attachment: {
    defaults: { create_option: "Attach" },
    replacedBy: words("managed_disk_id virtual_machine_id lun create_option"),
    unique: [unique("virtual_machine_id managed_disk_id"), unique("virtual_machine_id lun", "InvalidParameter")],
    compute: (it: Values) => ({ id: `${it.virtual_machine_id}/dataDisks/${it.managed_disk_id.split("/").at(-1)}` }),
  },
};
