import { ENTRY_FIELDS, Fields, is } from "../../core/fields";
import { listOf } from "../../core/findings";
import { Problem, problem } from "../../core/problems";
import { isKnown, isToken } from "../../core/tokens";
import { unique } from "../../util/collections";
import { isIcmp } from "../../net/protocols";
import { serviceNamed } from "../../net/services";
import { canonicalCidr, cidrProblems, idProblems, strayProblems } from "../common/problems";
import { icmpProblems, protocolOf, Traffic, trafficProblems } from "../common/traffic";
import { PEER_FIELDS, peersOf } from "./peers";
import { SecurityGroupRule, SecurityGroupTraffic } from "./props";

export const TRAFFIC_FIELDS: Fields<SecurityGroupTraffic> = {
  service: is.string,
  protocol: is.stringOrNumber,
  fromPort: is.number,
  toPort: is.number,
  icmpType: is.number,
  icmpCode: is.number,
  description: is.string,
  tags: is.tags,
  ...ENTRY_FIELDS,
};

export const SECURITY_GROUP_RULE_FIELDS: Fields<SecurityGroupRule> = {
  cidrBlocks: is.strings,
  namedCidrBlocks: is.stringMap,
  namedIpv6CidrBlocks: is.stringMap,
  securityGroups: is.stringMap,
  prefixLists: is.stringMap,
  self: is.boolean,
  peerOptions: is.map,
  ...TRAFFIC_FIELDS,
};

/** What a rule matches, with an ICMP type and code in their own fields however they were written. */
export function trafficOf(rule: SecurityGroupTraffic): Traffic {
  const { service, protocol = serviceNamed(service)?.protocol ?? "tcp", fromPort, toPort, icmpType, icmpCode } = rule;
  if (hasIcmpAsPorts(rule)) return { protocol, icmpType: fromPort, icmpCode: toPort };
  return { protocol, service, fromPort, toPort, icmpType, icmpCode };
}

function hasIcmpAsPorts({ protocol = "tcp", fromPort, toPort, icmpType, icmpCode }: SecurityGroupTraffic): boolean {
  const hasPortsAlone = fromPort !== undefined && toPort !== undefined && (icmpType ?? icmpCode) === undefined;
  return hasPortsAlone && isIcmp(protocolOf({ protocol }) ?? NaN);
}

/** All that is wrong with one rule, whose fields have the types of `SECURITY_GROUP_RULE_FIELDS`. */
export function securityGroupRuleProblems(rule: SecurityGroupRule): Problem[] {
  return [...trafficRuleProblems(rule), ...peerProblems(rule)];
}

export function trafficRuleProblems(rule: SecurityGroupTraffic): Problem[] {
  return [
    ...(hasIcmpAsPorts(rule)
      ? icmpProblems(["fromPort", rule.fromPort], ["toPort", rule.toPort])
      : trafficProblems(trafficOf(rule))),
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
    ...idProblems("securityGroups", Object.values(rule.securityGroups ?? {}), "sg-"),
    ...idProblems("prefixLists", Object.values(rule.prefixLists ?? {}), "pl-"),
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
