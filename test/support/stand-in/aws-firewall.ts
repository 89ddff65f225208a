import { ec2, nameOf } from "./aws-naming";
import { type Behaviour, uniqueBy, words } from "./behaviour";
import { isNull, type Values } from "./values";

const PROTOCOL_NUMBERS: Record<string, string> = {
  all: "-1",
  icmp: "1",
  igmp: "2",
  tcp: "6",
  udp: "17",
  gre: "47",
  esp: "50",
  ah: "51",
  "ipv6-icmp": "58",
  vrrp: "112",
  l2tp: "115",
  sctp: "132",
};

const aclProtocol = (protocol: string) => PROTOCOL_NUMBERS[protocol] ?? protocol;

function isAclProtocol(protocol: string): boolean {
  const number = /^-?\d+$/.test(aclProtocol(protocol)) ? Number(aclProtocol(protocol)) : NaN;
  return (number >= -1 && number <= 142 && number !== 57) || number === 253 || number === 254;
}

const GROUP_PROTOCOLS: Record<string, string> = { all: "-1", 1: "icmp", 6: "tcp", 17: "udp", 58: "icmpv6" };

export function groupProtocol(protocol: string): string {
  return GROUP_PROTOCOLS[protocol.toLowerCase()] ?? protocol.toLowerCase();
}

export function hasPorts(protocol: string): boolean {
  return ["tcp", "udp", "icmp", "icmpv6"].includes(groupProtocol(protocol));
}

const PEERS = words("cidr_ipv4 cidr_ipv6 prefix_list_id referenced_security_group_id");

/** What makes two rules of one direction the same rule to AWS. */
function permissionOf(rule: Values): string {
  const ports = hasPorts(rule.ip_protocol) ? `${rule.from_port ?? -1}-${rule.to_port ?? -1}` : "all ports";
  const peer = PEERS.map((name) => rule[name]).find(Boolean);
  return [rule.security_group_id, groupProtocol(rule.ip_protocol), ports, peer].join(", ");
}

const groupRule: Behaviour = {
  exactNulls: true,
  replacedBy: ["security_group_id"],
  replacedIf: Object.fromEntries(PEERS.map((peer) => [peer, (before, after) => isNull(before) !== isNull(after)])),
  exactlyOneOf: [PEERS],
  unique: [{ key: permissionOf, error: "InvalidPermission.Duplicate" }],
  compute: ec2("sgr", "security-group-rule", ({ id }) => ({ security_group_rule_id: id })),
};

/** Network ACLs and security groups. */
export const AWS_FIREWALL: Record<string, Behaviour> = {
  aws_network_acl: { replacedBy: ["vpc_id"], compute: ec2("acl", "network-acl") },
  aws_default_network_acl: {
    replacedBy: ["default_network_acl_id"],
    compute: (acl) => ({ id: acl.default_network_acl_id }),
  },
  aws_network_acl_rule: {
    defaults: { egress: false },
    canonical: { protocol: aclProtocol },
    replacedBy: words(`cidr_block egress from_port icmp_code icmp_type ipv6_cidr_block network_acl_id protocol
      rule_action rule_number to_port`),
    exactlyOneOf: [words("cidr_block ipv6_cidr_block")],
    validate: ({ protocol }) =>
      typeof protocol === "string" && !isAclProtocol(protocol) ? `unsupported NACL protocol: ${protocol}` : undefined,
    unique: [uniqueBy("network_acl_id egress rule_number", "NetworkAclEntryAlreadyExists")],
    compute: (_rule, { serial }) => ({ id: `nacl-${1_000_000_000 + serial}` }),
    importId: (rule) => [rule.network_acl_id, rule.rule_number, rule.protocol, rule.egress].join(":"),
    canonicalImportId: (id) => id.replace(/[^:]+(?=:[^:]+$)/, aclProtocol),
  },
  aws_network_acl_association: {
    replacedBy: words("network_acl_id subnet_id"),
    unique: [uniqueBy("subnet_id", "Resource.AlreadyAssociated")],
    onDuplicate: "evict",
    compute: ec2("aclassoc", "network-acl-association"),
  },
  aws_security_group: {
    defaults: { description: "Managed by Terraform" },
    replacedBy: words("description name name_prefix vpc_id"),
    conflicts: { name: ["name_prefix"] },
    unique: [uniqueBy("region vpc_id name", "InvalidGroup.Duplicate")],
    compute: ec2("sg", "security-group", (group, creation) => ({
      name: nameOf(group.name, group.name_prefix, creation),
      vpc_id: "vpc-default",
    })),
  },
  aws_default_security_group: {
    replacedBy: ["vpc_id"],
    compute: ec2("sg", "security-group", () => ({ name: "default" })),
  },
  aws_vpc_security_group_ingress_rule: groupRule,
  aws_vpc_security_group_egress_rule: groupRule,
  // What it holds in the cloud is in legacy-group-rule.ts.
  aws_security_group_rule: {
    canonical: { protocol: groupProtocol },
    replacedBy: words(`cidr_blocks from_port ipv6_cidr_blocks prefix_list_ids protocol security_group_id self
      source_security_group_id to_port type`),
    conflicts: {
      source_security_group_id: words("cidr_blocks ipv6_cidr_blocks self"),
      self: words("cidr_blocks ipv6_cidr_blocks"),
    },
    validate: (rule) => {
      const peers = words("cidr_blocks ipv6_cidr_blocks prefix_list_ids self source_security_group_id");
      return peers.every((name) => isNull(rule[name])) ? `one of \`${peers}\` must be specified` : undefined;
    },
    compute: (_rule, { serial }) => ({ id: `sgrule-${1_000_000_000 + serial}` }),
  },
};
