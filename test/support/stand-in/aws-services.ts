import { arn, ec2, nameOf, partitionOf } from "./aws-naming";
import { type Behaviour, ipAddress, nestedChange, uniqueBy, words } from "./behaviour";
import type { Values } from "./values";

/** Graviton families have a "g" right after their generation: t4g, c7gn, but not g5. */
export function architectureOf(instanceType: string): string {
  return /^(a1|[a-z]+\d+g[a-z-]*)\./.test(instanceType) ? "arm64" : "x86_64";
}

export const keyArnOf = (key: string) =>
  /^arn:.*:key\//.test(key) ? key : arn("kms", "us-east-1", `key/${key.replace(/.*\//, "")}`);

const replacesOnUserData = (_before: unknown, _after: unknown, _prior: Values, planned: Values) =>
  planned.user_data_replace_on_change === true;

const SET_BY_INTERFACE = words(`associate_public_ip_address enable_primary_ipv6 ipv6_addresses ipv6_address_count
  private_ip secondary_private_ips security_groups source_dest_check subnet_id vpc_security_group_ids`);

function iam(kind: string, defaults?: Values): Behaviour {
  return {
    defaults: { path: "/", ...defaults },
    computedBlocks: ["inline_policy"],
    replacedBy: words("name name_prefix path"),
    conflicts: { name: ["name_prefix"] },
    unique: [uniqueBy("name", "EntityAlreadyExists")],
    compute: (values, creation) => {
      const name = nameOf(values.name, values.name_prefix, creation);
      return { id: name, name, arn: arn("iam", creation.account.region, `${kind}${values.path}${name}`) };
    },
  };
}

/** Instances, IAM and S3. */
export const AWS_SERVICES: Record<string, Behaviour> = {
  aws_instance: {
    defaults: { source_dest_check: true },
    computedBlocks: words(`capacity_reservation_specification cpu_options ebs_block_device enclave_options
      ephemeral_block_device instance_market_options maintenance_options metadata_options network_interface
      primary_network_interface private_dns_name_options root_block_device`),
    replacedBy: words(`ami associate_public_ip_address availability_zone ebs_optimized hibernation host_id
      instance_market_options ipv6_addresses key_name network_interface placement_group placement_group_id
      placement_partition_number private_ip security_groups subnet_id tenancy`),
    // aws#13860
    reported: {
      root_block_device: (devices) =>
        devices.map((it) => ({ ...it, kms_key_id: it.kms_key_id && keyArnOf(it.kms_key_id) })),
    },
    replacedIf: {
      user_data: replacesOnUserData,
      user_data_base64: replacesOnUserData,
      instance_type: (before, after) => typeof after === "string" && architectureOf(before) !== architectureOf(after),
      enable_primary_ipv6: (before) => before === true,
      root_block_device: nestedChange("encrypted kms_key_id"),
      ebs_block_device: (before, after) => {
        const untagged = (devices: Values[]) => [devices].flat().map(({ tags, tags_all, ...device }) => device);
        return JSON.stringify(untagged(before)) !== JSON.stringify(untagged(after));
      },
      enclave_options: nestedChange("enabled"),
      cpu_options: nestedChange("amd_sev_snp core_count threads_per_core"),
      launch_template: nestedChange("id name version"),
      primary_network_interface: nestedChange("network_interface_id"),
    },
    conflicts: {
      user_data: ["user_data_base64"],
      ipv6_address_count: ["ipv6_addresses"],
      placement_group: ["placement_group_id"],
      host_resource_group_arn: words("placement_group placement_group_id"),
      network_interface: ["primary_network_interface", ...SET_BY_INTERFACE],
      primary_network_interface: SET_BY_INTERFACE,
    },
    compute: ec2("i", "instance", (instance, creation) => ({
      availability_zone: `${instance.region}a`,
      instance_state: "running",
      primary_network_interface_id: creation.newId("eni"),
      private_ip: ipAddress(10, creation),
      public_ip: instance.associate_public_ip_address ? ipAddress(52, creation) : "",
      tenancy: "default",
    })),
  },
  ...Object.fromEntries(
    words("db elasticache redshift").map((service): [string, Behaviour] => [
      `aws_${service}_subnet_group`,
      {
        defaults: { description: "Managed by Terraform" },
        replacedBy: words("name name_prefix"),
        unique: [uniqueBy("region name", "SubnetGroupAlreadyExists")],
      },
    ]),
  ),
  aws_iam_role: iam("role", { max_session_duration: 3600 }),
  aws_iam_instance_profile: iam("instance-profile"),
  aws_iam_role_policy: { replacedBy: words("name name_prefix role") },
  aws_cloudwatch_log_group: { replacedBy: words("name name_prefix") },
  aws_iam_role_policy_attachment: {
    replacedBy: words("policy_arn role"),
    importId: (attachment) => `${attachment.role}/${attachment.policy_arn}`,
  },
  aws_s3_bucket: {
    replacedBy: words("bucket bucket_prefix object_lock_enabled"),
    replacedIf: { object_lock_configuration: nestedChange("object_lock_enabled") },
    conflicts: { bucket: ["bucket_prefix"], acl: ["grant"] },
    unique: [uniqueBy("bucket", "BucketAlreadyExists")],
    compute: (values, creation) => {
      const bucket = nameOf(values.bucket, values.bucket_prefix, creation);
      return { id: bucket, bucket, arn: `arn:${partitionOf(values.region)}:s3:::${bucket}` };
    },
  },
};
