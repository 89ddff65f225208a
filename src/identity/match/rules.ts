import { fieldOf, Fields, isFields, Value } from "../../terraform/expression/values";
import { TYPES } from "../types";

export const LEGACY_GROUP_RULE = "aws_security_group_rule";

export const groupRuleType = (direction: Value | undefined): string => `aws_vpc_security_group_${direction}_rule`;
export const isGroupRule = (type: string): boolean => /^aws_vpc_security_group_(in|e)gress_rule$/.test(type);

/** A rule or route that exists in the cloud with no resource of its own, in the shape of the type that could have it. */
export interface Rule {
  readonly type: string;
  readonly values: Fields;
  readonly importId?: string;
}

const listIn = (values: Fields, name: string): Value[] => [fieldOf(values, name) ?? []].flat().filter(Boolean);
const blocksOf = (values: Fields, name: string): Fields[] => listIn(values, name).filter(isFields);

/** AWS keeps one rule for each peer of an old-style rule, or of a group's inline one. */
function permissions(group: Value, direction: Value, rule: Fields): Rule[] {
  const groups = [...listIn(rule, "source_security_group_id"), ...listIn(rule, "security_groups")];
  const peers: Fields[] = [
    ...listIn(rule, "cidr_blocks").map((peer) => ({ cidr_ipv4: peer })),
    ...listIn(rule, "ipv6_cidr_blocks").map((peer) => ({ cidr_ipv6: peer })),
    ...listIn(rule, "prefix_list_ids").map((peer) => ({ prefix_list_id: peer })),
    ...new Set(rule.self === true ? [group, ...groups.filter((peer) => peer !== group)] : groups),
  ].map((peer) => (isFields(peer) ? peer : { referenced_security_group_id: peer }));
  const { protocol, from_port, to_port, description = null } = rule;
  return peers.map((peer) => ({
    type: groupRuleType(direction),
    values: { security_group_id: group, ip_protocol: protocol, from_port, to_port, description, ...peer },
  }));
}

export function legacyPermissions(rule: Fields): Rule[] {
  const all = permissions(rule.security_group_id, rule.type, rule);
  const id = rule.security_group_rule_id;
  return all.length === 1 && typeof id === "string" && id !== "" ? [{ ...all[0], importId: id }] : all;
}

/** The rules, routes and links that a group, an ACL, a route table or an endpoint lists in its own attributes. */
export function inlineRules(type: string, values: Fields): Rule[] {
  const { id } = values;
  const directions = ["ingress", "egress"];
  if (type === "aws_security_group" || type === "aws_default_security_group") {
    return directions.flatMap((to) => blocksOf(values, to).flatMap((rule) => permissions(id, to, rule)));
  }
  if (type === "aws_network_acl" || type === "aws_default_network_acl") {
    return directions.flatMap((to) =>
      blocksOf(values, to).map(({ rule_no, action, ...rest }) => {
        const own = { network_acl_id: id, egress: to === "egress", rule_number: rule_no, rule_action: action };
        return importable("aws_network_acl_rule", { ...rest, ...own });
      }),
    );
  }
  if (type === "aws_vpc_endpoint") {
    return ["subnet", "route_table"].flatMap((kind) =>
      listIn(values, `${kind}_ids`).map((other) =>
        importable(`aws_vpc_endpoint_${kind}_association`, { vpc_endpoint_id: id, [`${kind}_id`]: other }),
      ),
    );
  }
  if (type !== "aws_route_table" && type !== "aws_default_route_table") return [];
  return blocksOf(values, "route").map(({ cidr_block: v4, ipv6_cidr_block: v6, ...rest }) =>
    importable("aws_route", {
      ...rest,
      route_table_id: id,
      destination_cidr_block: v4,
      destination_ipv6_cidr_block: v6,
    }),
  );
}

function importable(type: string, values: Fields): Rule {
  return { type, values, importId: TYPES.get(type)!.importId!(values) };
}
