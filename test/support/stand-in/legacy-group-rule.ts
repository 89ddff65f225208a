import { groupProtocol, hasPorts } from "./aws-firewall";
import type { Account } from "./behaviour";
import type { Cloud } from "./cloud";
import type { ResourceApi } from "./resource-api";
import { resourceSchema } from "./schema";
import { conform, markComputed, UNKNOWN, type Values } from "./values";

export const LEGACY_GROUP_RULE = "aws_security_group_rule";

/**
 * AWS has no object for an `aws_security_group_rule`, only one rule for each of its peers. The cloud keeps those as
 * `aws_vpc_security_group_*_rule` objects, so they collide with that type and can be imported as it.
 */
export function legacyGroupRule(cloud: Cloud, account: Account): ResourceApi {
  const existing = (rule: Values) => permissions(rule).flatMap((values) => cloud.holder(typeOf(rule), values) ?? []);

  const withRuleId = (rule: Values) => {
    const objects = existing(rule);
    return { ...rule, security_group_rule_id: objects.length === 1 ? objects[0].id : "" };
  };

  const read = (rule: Values) => (existing(rule).length > 0 ? withRuleId(rule) : null);

  return {
    create(planned) {
      const rule = cloud.complete(LEGACY_GROUP_RULE, planned, account);
      const type = typeOf(rule);
      // One request carries every peer, so a duplicate leaves none of them behind.
      for (const values of permissions(rule)) cloud.refuseDuplicate(type, values);
      for (const values of permissions(rule)) cloud.create(type, cloud.complete(type, values, account));
      return withRuleId(rule);
    },
    read,
    update(rule) {
      for (const it of existing(rule)) cloud.update(it, { ...it.values, description: rule.description || null });
      return rule;
    },
    delete(rule) {
      for (const object of existing(rule)) cloud.delete(object);
    },
    find(id, region) {
      const rule = { ...parseImportId(id), id: UNKNOWN, region };
      const [first] = existing(rule);
      if (first?.values.region !== region) return null;
      const values = conform(resourceSchema(LEGACY_GROUP_RULE)!, { ...rule, description: first.values.description });
      return read(cloud.complete(LEGACY_GROUP_RULE, values, account));
    },
  };
}

function typeOf(rule: Values): string {
  if (rule.type !== "ingress" && rule.type !== "egress") throw new Error(`invalid rule type: ${rule.type}`);
  return `aws_vpc_security_group_${rule.type}_rule`;
}

/** The planned values of one new-style rule for each peer. */
function permissions(rule: Values): Values[] {
  const schema = resourceSchema(typeOf(rule))!;
  const groups = [rule.source_security_group_id, rule.self && rule.security_group_id].filter(Boolean);
  const peers: Values[] = [
    ...(rule.cidr_blocks ?? []).map((cidr: string) => ({ cidr_ipv4: cidr })),
    ...(rule.ipv6_cidr_blocks ?? []).map((cidr: string) => ({ cidr_ipv6: cidr })),
    ...(rule.prefix_list_ids ?? []).map((id: string) => ({ prefix_list_id: id })),
    ...groups.map((id) => ({ referenced_security_group_id: id })),
  ];
  const shared = {
    security_group_id: rule.security_group_id,
    region: rule.region,
    description: rule.description || null,
    ip_protocol: rule.protocol,
    ...(hasPorts(rule.protocol) && { from_port: rule.from_port, to_port: rule.to_port }),
  };
  return peers.map((peer) => markComputed(schema, conform(schema, { ...shared, ...peer })));
}

function parseImportId(id: string): Values {
  const [group, type, protocol, from, to, ...peers] = id.split("_");
  if (peers.length === 0)
    throw new Error(`unexpected format for ID (${id}), expected GROUP_TYPE_PROTOCOL_FROM_TO_PEER`);
  return {
    security_group_id: group,
    type,
    protocol: groupProtocol(protocol),
    from_port: Number(from),
    to_port: Number(to),
    cidr_blocks: peers.filter((peer) => peer.includes(".")),
    ipv6_cidr_blocks: peers.filter((peer) => peer.includes(":")),
    prefix_list_ids: peers.filter((peer) => peer.startsWith("pl-")),
    source_security_group_id: peers.find((peer) => peer.startsWith("sg-")) ?? "",
    self: peers.includes("self"),
  };
}
