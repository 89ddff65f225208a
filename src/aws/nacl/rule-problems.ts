import { ENTRY_FIELDS, Fields, is, oneOf, required } from "../../core/fields";
import { numberProblems, Problem, problem } from "../../core/problems";
import { ICMPV6 } from "../../net/protocols";
import { cidrProblems, knownCidr } from "../common/problems";
import { ANY, protocolOf, trafficProblems } from "../common/traffic";
import { NaclRule, RuleAction } from "./props";

export const NACL_RULE_FIELDS: Fields<NaclRule> = {
  ruleNumber: required(is.number),
  protocol: required(is.stringOrNumber),
  egress: is.boolean,
  ruleAction: oneOf(RuleAction),
  cidrBlock: is.string,
  ipv6CidrBlock: is.string,
  service: is.string,
  fromPort: is.number,
  toPort: is.number,
  icmpType: is.number,
  icmpCode: is.number,
  ...ENTRY_FIELDS,
};

const LAST_RULE_NUMBER = 32766;

export const isIpv6Rule = (rule: NaclRule): boolean =>
  rule.ipv6CidrBlock !== undefined || knownCidr(rule.cidrBlock)?.family === 6;

/** All that is wrong with one rule, whose fields have the types of `NACL_RULE_FIELDS`. */
export function naclRuleProblems(rule: NaclRule): Problem[] {
  return [
    ...numberProblems("ruleNumber", rule.ruleNumber, 1, LAST_RULE_NUMBER),
    ...trafficProblems(rule),
    ...protocolProblems(rule),
    ...rangeProblems(rule),
  ];
}

function protocolProblems(rule: NaclRule): Problem[] {
  const protocol = protocolOf(rule);
  if (protocol === undefined) return [];
  if (protocol === 57 || (protocol > 142 && protocol !== 253 && protocol !== 254)) {
    return [
      problem("protocol", `is ${protocol}, which the provider refuses. Give -1, 0 to 56, 58 to 142, 253 or 254.`),
    ];
  }
  if (protocol !== ICMPV6 || isIpv6Rule(rule) || (rule.icmpType ?? ANY) === ANY) return [];
  return [
    problem("icmpType", 'is set, but AWS ignores an ICMPv6 type beside an IPv4 range. Use "icmp", or an IPv6 range.'),
  ];
}

function rangeProblems({ cidrBlock, ipv6CidrBlock }: NaclRule): Problem[] {
  if (cidrBlock === undefined && ipv6CidrBlock === undefined) {
    return [problem("cidrBlock", 'is missing. Give a range, such as "10.0.0.0/16", or "0.0.0.0/0" for anywhere.')];
  }
  if (cidrBlock !== undefined && ipv6CidrBlock !== undefined) {
    return [problem("ipv6CidrBlock", "is set beside cidrBlock, but a rule has one range. Write a rule for each.")];
  }
  return [...cidrProblems("cidrBlock", cidrBlock), ...cidrProblems("ipv6CidrBlock", ipv6CidrBlock, 6)];
}
