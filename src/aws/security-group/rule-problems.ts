import { ENTRY_FIELDS, Fields, is } from "../../core/fields";
import { listOf } from "../../core/findings";
import { Problem, problem } from "../../core/problems";
import { isKnown, isToken } from "../../core/tokens";
import { unique } from "../../util/collections";
import { isIcmp } from "../../net/protocols";
import { canonicalCidr, cidrProblems, strayProblems } from "../common/problems";
import { icmpProblems, protocolOf, Traffic, trafficProblems } from "../common/traffic";
import { PEER_FIELDS, peersOf } from "./peers";
import { SecurityGroupRule } from "./props";

export const SECURITY_GROUP_RULE_FIELDS: Fields<SecurityGroupRule> = {
  protocol: is.stringOrNumber,
  fromPort: is.number,
  toPort: is.number,
  icmpType: is.number,
  icmpCode: is.number,
  cidrBlocks: is.strings,
  namedCidrBlocks: is.stringMap,
  namedIpv6CidrBlocks: is.stringMap,
  securityGroups: is.stringMap,
  prefixLists: is.stringMap,
  self: is.boolean,
  peerOptions: is.map,
  description: is.string,
  tags: is.tags,
  ...ENTRY_FIELDS,
};

/** What a rule matches, with an ICMP type and code in their own fields however they were written. */
export function trafficOf(rule: SecurityGroupRule): Traffic {
  const { protocol = "tcp", fromPort, toPort, icmpType, icmpCode } = rule;
  if (hasIcmpAsPorts(rule)) return { protocol, icmpType: fromPort, icmpCode: toPort };
  return { protocol, fromPort, toPort, icmpType, icmpCode };
}

function hasIcmpAsPorts({ protocol = "tcp", fromPort, toPort, icmpType, icmpCode }: SecurityGroupRule): boolean {
  const hasPortsAlone = fromPort !== undefined && toPort !== undefined && (icmpType ?? icmpCode) === undefined;
  return hasPortsAlone && isIcmp(protocolOf({ protocol }) ?? NaN);
}

/** All that is wrong with one rule, whose fields have the types of `SECURITY_GROUP_RULE_FIELDS`. */
export function securityGroupRuleProblems(rule: SecurityGroupRule): Problem[] {
  return [
    ...(hasIcmpAsPorts(rule)
      ? icmpProblems(["fromPort", rule.fromPort], ["toPort", rule.toPort])
      : trafficProblems(trafficOf(rule))),
    ...peerProblems(rule),
    ...wordingProblems("description", rule.description),
  ];
}

function peerProblems(rule: SecurityGroupRule): Problem[] {
  if (PEER_FIELDS.every((field) => rule[field] === undefined)) {
    const message = "the rule has no peer. Give cidrBlocks, namedCidrBlocks, securityGroups, prefixLists or self.";
    return [{ field: "cidrBlocks", message }];
  }
  const keys = rule.peerOptions ? peersOf(rule).map(({ key }) => key) : [];
  return [
    ...listedRangeProblems(rule.cidrBlocks ?? []),
    ...Object.values(rule.namedCidrBlocks ?? {}).flatMap((value) => cidrProblems("namedCidrBlocks", value)),
    ...Object.values(rule.namedIpv6CidrBlocks ?? {}).flatMap((value) => cidrProblems("namedIpv6CidrBlocks", value, 6)),
    // A group of another account is written 123456789012/sg-0abc.
    ...idProblems("securityGroups", rule.securityGroups, /^(\d{12}\/)?sg-/, "sg-"),
    ...idProblems("prefixLists", rule.prefixLists, /^pl-/, "pl-"),
    ...strayProblems("peerOptions", Object.keys(rule.peerOptions ?? {}), keys, `peer of the rule (${listOf(keys)})`),
  ];
}

function listedRangeProblems(ranges: string[]): Problem[] {
  const seen = new Set<string>();
  return ranges.flatMap((range) => {
    if (isToken(range)) {
      const remedy = "Name it: namedCidrBlocks: { office: ... }, or namedIpv6CidrBlocks.";
      return [problem("cidrBlocks", `lists a token, which cannot be a key. ${remedy}`)];
    }
    const canonical = canonicalCidr(range);
    if (seen.has(canonical)) return [problem("cidrBlocks", `lists "${canonical}" twice. Remove one.`)];
    seen.add(canonical);
    return cidrProblems("cidrBlocks", range);
  });
}

function idProblems(field: string, ids: Record<string, string> = {}, form: RegExp, prefix: string): Problem[] {
  return Object.values(ids)
    .filter((id) => isKnown(id) && !form.test(id))
    .map((id) => problem(field, `has ${JSON.stringify(id)}, which is no id. Give one that starts with "${prefix}".`));
}

/** For the names and descriptions of groups and rules. The provider leaves these checks to AWS. */
export function wordingProblems(field: string, value: string | undefined, longest = 255): Problem[] {
  if (!isKnown(value)) return [];
  const strays = unique(value.match(/[^a-zA-Z\d ._\-:/()#,@[\]+=&;{}!$*]/gu) ?? []);
  if (strays.length > 0) {
    const remedy = "Use letters, digits, spaces and ._-:/()#,@[]+=&;{}!$*";
    return [problem(field, `${JSON.stringify(value)} has ${listOf(strays)}, which AWS refuses. ${remedy}`)];
  }
  return value.length > longest ? [problem(field, `has ${value.length} characters. Give at most ${longest}.`)] : [];
}
