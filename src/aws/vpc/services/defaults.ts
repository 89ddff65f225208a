// The security group, ACL and route table that AWS gives every VPC. Terraform cannot delete them, only leave them alone.
import { groupBy } from "../../../util/collections";
import { checkFields, entriesOf, Fields, is } from "../../../core/fields";
import { listOf, report } from "../../../core/findings";
import { KeyedScope } from "../../../core/scope";
import { UNNAMED } from "../../../core/spec";
import { isToken } from "../../../core/tokens";
import { ENTRIES } from "../../common/fields";
import { aws } from "../../common/provider";
import { NaclRule } from "../../nacl/props";
import { naclRuleArguments } from "../../nacl/rule-arguments";
import { NACL_RULE_FIELDS, naclRuleProblems } from "../../nacl/rule-problems";
import { Layout } from "../layout/layout";
import { DefaultNetworkAclOptions, DefaultRouteTableOptions } from "../props/settings";
import { RouteTable } from "../routing/route-table";
import { RouteContext, Routes } from "../routing/routes";
import { Site } from "../site";

export const DEFAULT_ACL_FIELDS: Fields<DefaultNetworkAclOptions> = { rules: ENTRIES, tags: is.tags };
export const DEFAULT_TABLE_FIELDS: Fields<DefaultRouteTableOptions> = { routes: ENTRIES, tags: is.tags };

const ALLOW_ALL: Record<string, NaclRule> = Object.fromEntries(
  [false, true].flatMap((egress) =>
    ["0.0.0.0/0", "::/0"].map((cidrBlock, index) => [
      `${egress} ${cidrBlock}`,
      { egress, cidrBlock, protocol: "all", ruleNumber: 100 + index },
    ]),
  ),
);

export function manageDefaults(context: RouteContext, vpc: ReturnType<typeof aws.vpc> | undefined): void {
  const { layout, site } = context;
  const { entry, options } = layout;
  const { region, vpcId } = site;
  if (options.lockDownDefaults) {
    const tags = site.nameTag(entry, "default");
    aws.defaultSecurityGroup(entry, "default_group", { region, vpcId, ingress: [], egress: [], tags });
  }
  if (vpc && options.defaultNetworkAcl) manageAcl(layout, site, vpc.defaultNetworkAclId, options.defaultNetworkAcl);
  if (vpc && options.defaultRouteTable) {
    const { routes: given, tags } = options.defaultRouteTable;
    const scope = new KeyedScope(entry, "default_table", { tags });
    const { id } = aws.defaultRouteTable(scope, UNNAMED, {
      region,
      defaultRouteTableId: vpc.defaultRouteTableId,
      tags: site.nameTag(scope, "default"),
    });
    const routes = new Routes(scope, [new RouteTable(scope, id, region, { hasIpv4: true, hasIpv6: true })], context);
    for (const item of entriesOf(scope, "routes", given)) routes.add(...item);
  }
}

/** The rules are inline: as resources of their own, removing the prop would destroy them and cut every subnet off. */
function manageAcl({ entry }: Layout, site: Site, id: string, { rules = ALLOW_ALL, tags }: DefaultNetworkAclOptions) {
  const scope = new KeyedScope(entry, "default_acl", { tags });
  const present = entriesOf(scope, "rules", rules).filter(([key, rule]) => {
    checkFields(scope, rule, NACL_RULE_FIELDS, key);
    const unfit = (["lifecycle", "importId", "movedFromAddress", "forget"] as const).filter(
      (it) => rule[it] !== undefined,
    );
    const messages = [
      ...naclRuleProblems(rule).map(({ message }) => message),
      ...[...unfit, ...(isToken(rule.enabled) ? ["a token in enabled"] : [])].map(
        (option) => `${option} needs a resource for each rule. Give the subnets a NaclRuleSet, or remove it.`,
      ),
    ];
    for (const message of messages) report(scope, `rule ${JSON.stringify(key)}: ${message}`);
    return rule.enabled !== false;
  });
  for (const sharers of groupBy(present, ([, rule]) => `${!!rule.egress} ${rule.ruleNumber}`).values()) {
    if (sharers.length < 2) continue;
    report(scope, `${listOf(sharers.map(([key]) => key))} have one ruleNumber. Give each rule of a direction its own.`);
  }
  const blocks = (isEgress: boolean) =>
    present
      .map(([, rule]) => naclRuleArguments(rule))
      .filter(({ egress }) => egress === isEgress)
      .sort((a, b) => a.ruleNumber - b.ruleNumber)
      .map(({ ruleNumber, ruleAction, egress: _egress, fromPort = 0, toPort = 0, ...rest }) => {
        return { ...rest, ruleNo: ruleNumber, action: ruleAction, fromPort, toPort };
      });
  aws.defaultNetworkAcl(scope, UNNAMED, {
    region: site.region,
    defaultNetworkAclId: id,
    ingress: blocks(false),
    egress: blocks(true),
    tags: site.nameTag(scope, "default"),
    // AWS puts every subnet that has no other ACL here.
    lifecycle: { ignoreChanges: ["subnet_ids"] },
  });
}
