import { NAME_TAG } from "../naming";
import { ResourceType, ResourceTypes } from "../resource-type";
import { DATA, each, NAMED_IN_REGION, perhaps, replaceIf, same, words } from "./shorthand";

const IAM_OBJECT: ResourceType = {
  unique: [["name"]],
  generatesNames: true,
  replacedBy: words("name name_prefix path"),
  defaults: { path: "/" },
};

export const AWS_SERVICES: ResourceTypes = {
  aws_iam_role: { ...IAM_OBJECT, resemblances: [same("name prefix", "name_prefix")] },
  aws_iam_instance_profile: { ...IAM_OBJECT, resemblances: [same("name prefix", "name_prefix"), same("role", "role")] },
  aws_iam_role_policy_attachment: {
    unique: [["role", "policy_arn"]],
    toleratesDuplicates: true,
    replacedBy: words("policy_arn role"),
  },
  aws_s3_bucket: {
    holds: DATA,
    unique: [["bucket"]],
    replacedBy: words("bucket bucket_prefix object_lock_enabled"),
    sometimesReplacedBy: perhaps("object_lock_configuration"),
    resemblances: [same("name prefix", "bucket_prefix")],
  },
  aws_instance: {
    holds: "its root disk",
    replacedBy: words(`ami associate_public_ip_address availability_zone ebs_optimized hibernation host_id
      instance_market_options key_name placement_group placement_group_id placement_partition_number private_ip
      security_groups subnet_id tenancy`),
    sometimesReplacedBy: {
      ...perhaps(`user_data user_data_base64 ipv6_addresses root_block_device ebs_block_device enclave_options
        cpu_options launch_template network_interface primary_network_interface secondary_network_interface
        ephemeral_block_device private_dns_name_options`),
      enable_primary_ipv6: (before) => replaceIf(before === "true"),
      // Another family may have another architecture.
      instance_type: (before, after) =>
        before?.split(".")[0] === after?.split(".")[0] && !after?.includes("${") ? "update" : "unknown",
    },
    resemblances: [
      same("subnet and private address", "subnet_id", "private_ip"),
      same("subnet and Name tag", "subnet_id", NAME_TAG),
      NAMED_IN_REGION,
    ],
  },
  ...each<ResourceType>("aws_db_subnet_group aws_elasticache_subnet_group aws_redshift_subnet_group", {
    unique: [["region", "name"]],
    toleratesDuplicates: true,
    isNetworking: true,
    replacedBy: words("name name_prefix"),
  }),
  aws_eip_association: {
    unique: [["allocation_id"]],
    toleratesDuplicates: true,
    isNetworking: true,
    replacedBy: words("allocation_id instance_id network_interface_id private_ip_address public_ip"),
  },
  aws_eip: {
    holds: "its public address",
    isNetworking: true,
    replacedBy: words("address domain ipam_pool_id network_border_group public_ipv4_pool"),
    resemblances: [
      {
        ...same("subnet of its NAT gateway"),
        children: [{ type: "aws_nat_gateway", link: "allocation_id", arguments: ["subnet_id"] }],
        needs: "one",
      },
      same("instance", "instance"),
      NAMED_IN_REGION,
    ],
  },
};
