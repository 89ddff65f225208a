import { isNodeMap, Value } from "../../files/document";
import { Column, column } from "../../files/fields/columns";
import { asEntryOptions } from "../../files/fields/entry-columns";
import { asBoolean, asKey, asList, asMap, asText, asWord, Reader, refuse } from "../../files/fields/values";
import { remarks, RuleRow } from "../../files/rules/shape";
import { farEndColumns, TRAFFIC_COLUMNS, TrafficRow } from "../../files/rules/traffic";
import { PEER_FIELDS } from "./peers";
import { SecurityGroupRule } from "./props";

/** What a row of a security group's file can say. */
export interface GroupRuleRow
  extends
    RuleRow,
    TrafficRow,
    Pick<SecurityGroupRule, (typeof PEER_FIELDS)[number] | "peerOptions" | "description" | "tags"> {
  readonly ipv6CidrBlocks?: string[];
}

/** An id goes to Terraform unescaped, so it may hold nothing that a template could be made of. */
function asId(value: Value): string {
  const id = asWord(value);
  return /^[\w/-]+$/.test(id) ? id : refuse(value, 'Give a literal id, such as "sg-0abc" or "pl-0abc".');
}

/** Ids by name, or a list in which each id is its own name. */
const asIds: Reader<Record<string, string>> = (value) =>
  isNodeMap(value) || (typeof value === "string" && value.includes("="))
    ? asMap(asKey, asId)(value)
    : Object.fromEntries(asList(asId)(value).map((id) => [id, id]));

/** Peers of any kind in one cell, as the AWS console shows them. */
function asPeers(value: Value): GroupRuleRow {
  // It shows a group's name after its id.
  const peers = asList(asWord)(value).map((peer) => peer.replace(/^((?:sg|pl)-[\da-f]+) (?:\/ .*|\(.*\))$/, "$1"));
  const groups = peers.filter((peer) => /^(\d{12}\/)?sg-/.test(peer));
  const lists = peers.filter((peer) => peer.startsWith("pl-"));
  const selves = peers.filter((peer) => peer.toLowerCase() === "self");
  const named = new Set([...groups, ...lists, ...selves]);
  const ranges = peers.filter((peer) => !named.has(peer));
  const byId = (ids: string[]) => Object.fromEntries(ids.map((id) => [id, asId(id)]));
  return {
    ...(ranges.length > 0 && { cidrBlocks: ranges }),
    ...(groups.length > 0 && { securityGroups: byId(groups) }),
    ...(lists.length > 0 && { prefixLists: byId(lists) }),
    ...(selves.length > 0 && { self: true }),
  };
}

const PEERS = ["cidrBlocks", "securityGroups", "prefixLists", "self"] as const;

export const GROUP_RULE_COLUMNS: Column<GroupRuleRow>[] = [
  ...TRAFFIC_COLUMNS,
  column("cidrBlocks", asList(asWord), "cidr_block", "cidrs", "cidr", "cidr_ipv4", "cidr_ip", "ip_ranges", "ip_range"),
  column("ipv6CidrBlocks", asList(asWord), "ipv6_cidr_block", "cidr_ipv6", "ipv6_ranges"),
  column("namedCidrBlocks", asMap(asKey, asWord)),
  column("namedIpv6CidrBlocks", asMap(asKey, asWord)),
  column(
    "securityGroups",
    asIds,
    "security_group_ids",
    "source_security_group_id",
    "referenced_security_group_id",
    "source_security_group",
    "source_sg",
    "user_id_group_pairs",
  ),
  column("prefixLists", asIds, "prefix_list_ids", "prefix_list_id"),
  // `false` is no peer, and must not hide that a rule has none.
  { names: ["self"], fields: ["self"], read: (value) => (asBoolean(value) ? { self: true } : {}) },
  { names: ["peers", "peer"], fields: PEERS, read: asPeers },
  ...farEndColumns<GroupRuleRow>(PEERS, asPeers),
  column("peerOptions", asMap(asKey, asEntryOptions)),
  column("description", asText, "rule_description", "rule_desc"),
  { names: ["security_group_rule_id"], fields: ["cloudId"], read: (value) => ({ cloudId: asId(value) }) },
  remarks("ip_version"),
  column("tags", asMap(asKey, asText)),
];
