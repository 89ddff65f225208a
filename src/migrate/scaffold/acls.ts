import { groupBy, sortBy, unique } from "../../util/collections";
import { inlineRules } from "../../identity/match/rules";
import { hasPorts, isIcmp, PROTOCOL_NAMES, tryProtocolNumber } from "../../net/protocols";
import { call, Code, Keys, mapOf, Props, slugOf, unless } from "./code";
import { refer, Work } from "./draft";
import { Attributes, Item, tagsBeyond } from "./inventory";

/** The props for a protocol and its ports, or its ICMP type and code. */
export function trafficOf(
  written: string | undefined,
  [from, to]: (number | undefined)[],
  [type, code]: (number | undefined)[],
) {
  const number = tryProtocolNumber(written ?? "-1");
  return {
    protocol: PROTOCOL_NAMES.find((name) => tryProtocolNumber(name) === number) ?? number ?? written,
    ...(hasPorts(number ?? NaN) && { fromPort: from ?? 0, toPort: unless(to ?? 0, from ?? 0) }),
    ...(isIcmp(number ?? NaN) && { icmpType: unless(type, -1), icmpCode: unless(code, -1) }),
  };
}

/** The region prop of an ACL or group, which needs none in a VPC of the code or in the provider's region. */
export const regionOf = (work: Work, item: Item, parentId: string | undefined): string | undefined =>
  refer(work, parentId) instanceof Code ? undefined : unless(item.region, work.region);

export function declareAcls(work: Work): void {
  const { app, state } = work;
  const declare = (label: string, props: Props) => {
    const id = app.ids.take(`${label}-acl`.replace(/(^|-)n?acl-acl$/, "$1acl"));
    app.declare(app.variable(id), call(`new ${app.use("NaclRuleSet")}`, new Code("stack"), id, props));
  };
  const subnetsOf = (aclId: string, acl?: Item) => {
    const links = state.where("aws_network_acl_association", "network_acl_id", aclId);
    links.forEach((link) => state.cover(link));
    const ids = unique([
      ...(acl?.list("subnet_ids") ?? []),
      ...links.map((link) => link.text("subnet_id") ?? ""),
    ]).sort();
    const keys = new Keys();
    const keyOf = (id: string) => slugOf(work.references.get(id)?.text.replace(/.*subnetId/, "")) ?? id;
    return mapOf(sortBy(ids, keyOf).map((id) => [keys.take(keyOf(id)), refer(work, id)]));
  };
  for (const acl of state.of("aws_network_acl")) {
    state.cover(acl);
    const vpcId = acl.text("vpc_id");
    declare(acl.slug, {
      vpcId: refer(work, vpcId),
      region: regionOf(work, acl, vpcId),
      name: acl.tags.Name,
      tags: tagsBeyond(acl, {}, "Name"),
      subnetIds: subnetsOf(acl.id, acl),
      rules: aclRulesOf(work, acl.id, acl),
    });
  }
  const strays = state.of("aws_network_acl_rule").filter((rule) => !state.isCovered(rule));
  for (const [networkAclId = "", [first]] of groupBy(strays, (rule) => rule.text("network_acl_id"))) {
    declare(first.label, {
      networkAclId,
      region: regionOf(work, first, networkAclId),
      subnetIds: subnetsOf(networkAclId),
      rules: aclRulesOf(work, networkAclId),
    });
  }
}

/** The rules of an ACL, of their own and inline, keyed by direction and number. */
export function aclRulesOf({ app, state }: Work, aclId: string, acl?: Item): Props | undefined {
  const own =
    acl?.type === "aws_default_network_acl" ? [] : state.where("aws_network_acl_rule", "network_acl_id", aclId);
  own.forEach((rule) => state.cover(rule));
  const inline = acl ? inlineRules(acl.type, acl.values).map(({ values }) => new Attributes(values)) : [];
  const rules = [...inline, ...own].map((rule) => {
    const numbers = (...names: string[]) => names.map((name) => rule.number(name) ?? 0);
    return {
      ruleNumber: rule.number("rule_number") ?? 0,
      egress: rule.flag("egress") || undefined,
      ...trafficOf(rule.text("protocol"), numbers("from_port", "to_port"), numbers("icmp_type", "icmp_code")),
      cidrBlock: rule.text("cidr_block") ?? rule.text("ipv6_cidr_block"),
      ruleAction: rule.text("rule_action")?.toLowerCase() === "deny" ? app.member("RuleAction", "deny") : undefined,
    };
  });
  const sorted = rules
    .filter(({ ruleNumber }) => ruleNumber < 32767)
    .sort((a, b) => Number(!!a.egress) - Number(!!b.egress) || a.ruleNumber - b.ruleNumber);
  return mapOf(sorted.map((rule) => [`${rule.egress ? "egress" : "ingress"}-${rule.ruleNumber}`, rule]));
}
