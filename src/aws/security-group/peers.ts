import { sortBy } from "../../util/collections";
import { isToken } from "../../core/tokens";
import { canonicalCidr, knownCidr } from "../common/problems";
import { SecurityGroupRule } from "./props";

/** The other end of one rule resource. */
export interface Peer {
  /** Each kind of peer has its own prefix, so no two kinds share a key. */
  readonly key: string;
  readonly argument: "cidrIpv4" | "cidrIpv6" | "referencedSecurityGroupId" | "prefixListId";
  /** Nothing, for the rule's own group. */
  readonly value?: string;
}

export const PEER_FIELDS = [
  "cidrBlocks",
  "namedCidrBlocks",
  "namedIpv6CidrBlocks",
  "securityGroups",
  "prefixLists",
  "self",
] as const;

/** The peers of a rule in key order, each once. */
export function peersOf(rule: SecurityGroupRule): Peer[] {
  const named = (prefix: string, values: Record<string, string> = {}) =>
    Object.entries(values).map(([name, value]) => ({ key: `${prefix}:${name.normalize("NFC")}`, value }));
  const listed = new Set((rule.cidrBlocks ?? []).filter((value) => !isToken(value)).map(canonicalCidr));
  const range = (key: string, value: string, family = knownCidr(value)?.family): Peer => {
    return { key, value: canonicalCidr(value), argument: family === 6 ? "cidrIpv6" : "cidrIpv4" };
  };
  const peers: Peer[] = [
    ...[...listed].map((value) => range(value, value)),
    ...named("cidr", rule.namedCidrBlocks).map(({ key, value }) => range(key, value)),
    ...named("ipv6", rule.namedIpv6CidrBlocks).map(({ key, value }) => range(key, value, 6)),
    ...named("group", rule.securityGroups).map((peer): Peer => ({ ...peer, argument: "referencedSecurityGroupId" })),
    ...named("prefix-list", rule.prefixLists).map((peer): Peer => ({ ...peer, argument: "prefixListId" })),
  ];
  if (rule.self) peers.push({ key: "self", argument: "referencedSecurityGroupId" });
  return sortBy(peers, ({ key }) => key);
}
