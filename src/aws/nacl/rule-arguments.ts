import { canonicalCidr } from "../common/problems";
import { icmpArguments, portArguments, protocolText } from "../common/traffic";
import { NaclRule, RuleAction } from "./props";
import { isIpv6Rule } from "./rule-problems";

/** What a rule gives its resource, beside the ACL. */
export function naclRuleArguments(rule: NaclRule) {
  const range = canonicalCidr(rule.cidrBlock ?? rule.ipv6CidrBlock ?? "");
  return {
    ruleNumber: rule.ruleNumber,
    egress: rule.egress ?? false,
    ruleAction: rule.ruleAction ?? RuleAction.ALLOW,
    protocol: protocolText(rule),
    ...(isIpv6Rule(rule) ? { ipv6CidrBlock: range } : { cidrBlock: range }),
    ...portArguments(rule),
    ...icmpArguments(rule),
  };
}
