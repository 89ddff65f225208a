import { tryProtocolNumber } from "../../net/protocols";
import { NAME_TAG } from "../naming";
import { EffectRule, ResourceType, ResourceTypes } from "../resource-type";
import { each, NAMED_IN_VPC, replaceIf, same, words } from "./shorthand";

const PEERS = "cidr_ipv4 cidr_ipv6 prefix_list_id referenced_security_group_id";

/** It is imported by an id that AWS makes up, which `adopt --rules` reads from AWS's own list. */
const groupRule = (direction: string): ResourceType => ({
  inlineIn: {
    types: ["aws_security_group", "aws_default_security_group"],
    link: "security_group_id",
    list: () => direction,
  },
  unique: words(PEERS).map((peer) => ["security_group_id", "ip_protocol", "from_port", "to_port", peer]),
  remedy: "Keep that peer in one of the two rules.",
  replacedBy: ["security_group_id"],
  sometimesReplacedBy: each<EffectRule>(PEERS, (before, after) => replaceIf(!before !== !after)),
  defaults: each(PEERS, ""),
});

const IN_ACL = { types: ["aws_network_acl", "aws_default_network_acl"], link: "network_acl_id" };

const VPC_DEFAULT: ResourceType = { toleratesDuplicates: true, outlivesDestroy: true };

export const AWS_FIREWALL: ResourceTypes = {
  aws_network_acl: {
    replacedBy: ["vpc_id"],
    resemblances: [
      {
        ...same("associated subnets", "vpc_id"),
        children: [{ type: "aws_network_acl_association", link: "network_acl_id", arguments: ["subnet_id"] }],
        needs: "one",
        ownList: "subnet_ids",
      },
      NAMED_IN_VPC,
      {
        ...same("VPC and rules", "vpc_id"),
        children: [
          {
            type: "aws_network_acl_rule",
            link: "network_acl_id",
            arguments: words("egress rule_number rule_action protocol from_port to_port cidr_block ipv6_cidr_block"),
          },
        ],
        needs: "all",
      },
    ],
  },
  aws_default_network_acl: {
    ...VPC_DEFAULT,
    unique: [["default_network_acl_id"]],
    replacedBy: ["default_network_acl_id"],
  },
  aws_default_security_group: { ...VPC_DEFAULT, unique: [["vpc_id"]], replacedBy: ["vpc_id"] },
  aws_network_acl_rule: {
    unique: [["network_acl_id", "egress", "rule_number"]],
    keepsPlace: true,
    remedy: "Give each rule of a direction a ruleNumber of its own.",
    replacedBy: words(`cidr_block egress from_port icmp_code icmp_type ipv6_cidr_block network_acl_id protocol
      rule_action rule_number to_port`),
    defaults: {
      egress: "false",
      ...each("from_port to_port icmp_code icmp_type", "0"),
      ...each("cidr_block ipv6_cidr_block", ""),
    },
    inlineIn: { ...IN_ACL, list: ({ egress }) => (egress === true ? "egress" : "ingress") },
    importId: ({ network_acl_id: acl, rule_number: number, protocol, egress }) =>
      `${acl}:${number}:${tryProtocolNumber(String(protocol)) ?? protocol}:${egress}`,
  },
  aws_network_acl_association: {
    unique: [["subnet_id"]],
    keepsPlace: true,
    remedy: "A subnet has one ACL: list it once.",
    replacedBy: words("network_acl_id subnet_id"),
    inlineIn: { ...IN_ACL, list: () => "subnet_ids" },
  },
  aws_security_group: {
    unique: [["vpc_id", "name"]],
    // Each region has a default VPC.
    impliedBy: { vpc_id: "region" },
    generatesNames: true,
    replacedBy: words("description name name_prefix vpc_id"),
    defaults: { description: "Managed by Terraform" },
    resemblances: [
      same("VPC and name prefix", "vpc_id", "name_prefix"),
      NAMED_IN_VPC,
      { ...same("VPC, and its name as the Name tag", "vpc_id", NAME_TAG), formerArguments: ["vpc_id", "name"] },
      {
        ...same("VPC and rules", "vpc_id"),
        children: ["ingress", "egress"].map((direction) => ({
          type: `aws_vpc_security_group_${direction}_rule`,
          link: "security_group_id",
          // Not the group that a rule admits, which may be this very one.
          arguments: words("ip_protocol from_port to_port cidr_ipv4 cidr_ipv6 prefix_list_id"),
        })),
        needs: "all",
      },
    ],
  },
  aws_security_group_rule: {
    replacedBy: words(`cidr_blocks from_port ipv6_cidr_blocks prefix_list_ids protocol security_group_id self
      source_security_group_id to_port type`),
    defaults: { self: "false", ...each("cidr_blocks ipv6_cidr_blocks prefix_list_ids", "") },
  },
  aws_vpc_security_group_ingress_rule: groupRule("ingress"),
  aws_vpc_security_group_egress_rule: groupRule("egress"),
  aws_ec2_managed_prefix_list: { replacedBy: ["address_family"] },
  aws_ec2_managed_prefix_list_entry: {
    unique: [["prefix_list_id", "cidr"]],
    keepsPlace: true,
    replacedBy: words("cidr description prefix_list_id"),
    defaults: { description: "" },
  },
};
