import { TerraformResource } from "cdktf";
import { Construct } from "constructs";
import { valueAfter } from "../../core/after";
import { checkEdit } from "../../core/edits";
import { checkFields, entriesOf, Fields, is, KEYED_FIELDS, keyedProps } from "../../core/fields";
import { fail, report } from "../../core/findings";
import { KeyedGroup } from "../../core/group";
import { reportAll } from "../../core/problems";
import { KeyedScope } from "../../core/scope";
import { text } from "../../core/tokens";
import { ENTRIES } from "../common/fields";
import { warnOfSilentPeers } from "../common/dead-ends";
import { checkId } from "../common/ids";
import { aws } from "../common/provider";
import { inRegion, regionalOptions, regionFor } from "../common/regions";
import { checkTags, nameOf, nameTag } from "../common/tags";
import type { Direction } from "./direction";
import { SecurityGroupRule, SecurityGroupRulesFileProps, SecurityGroupRulesProps, SecurityGroupTraffic } from "./props";

/** Loaded on first use, to keep the import of the package quick. */
const parts = () => ({
  ...(require("./direction") as typeof import("./direction")),
  ...(require("./rule-problems") as typeof import("./rule-problems")),
});

const FIELDS: Fields<SecurityGroupRulesProps> = {
  vpcId: is.string,
  securityGroupId: is.string,
  region: is.string,
  name: is.string,
  namePrefix: is.string,
  groupName: is.string,
  description: is.string,
  ingress: ENTRIES,
  egress: ENTRIES,
  ...KEYED_FIELDS,
};

/** The provider's own prefix. One made from the construct's path would replace the group on a rename. */
const DEFAULT_PREFIX = "terraform-";
const LONGEST_PREFIX = 229;

/** The rules of a security group, by name and one resource a peer. It makes the group or fills one that exists. */
export class SecurityGroupRules extends KeyedScope {
  /**
   * A rule set with the rules of a file or a cloud's export. Its problems are thrown as one error, with their lines.
   *
   * @param path The file, from the working directory.
   */
  public static fromFile(
    scope: Construct,
    id: string,
    path: string,
    props: SecurityGroupRulesFileProps,
  ): SecurityGroupRules {
    const { readSecurityGroupFile } = require("./file") as typeof import("./file");
    const { addFileRules } = require("./file-rules") as typeof import("./file-rules");
    const { constructProps } = require("../../files/rules/parent") as typeof import("../../files/rules/parent");
    const { rules, ownerId } = readSecurityGroupFile(path, { ...props });
    const set = new SecurityGroupRules(scope, id, constructProps(path, ownerId, props, "securityGroupId"));
    addFileRules(set, rules);
    return set;
  }

  /** The id of the group, whether it was made here or given. */
  public readonly securityGroupId: string;

  /** The `aws_security_group`, if it was made here. */
  public readonly securityGroup?: TerraformResource;

  private readonly ingress: Direction;
  private readonly egress: Direction;
  private connections?: KeyedGroup;

  constructor(scope: Construct, id: string, props: SecurityGroupRulesProps) {
    super(scope, id, keyedProps(props));
    checkFields(this, props, FIELDS);
    const { vpcId, securityGroupId } = props;
    if ((vpcId === undefined) === (securityGroupId === undefined)) {
      fail(this, "give either vpcId, to make a group, or securityGroupId, to fill one that exists.");
    }
    checkId(this, "vpcId", vpcId, "vpc");
    checkId(this, "securityGroupId", securityGroupId, "sg");
    const region = regionFor(this, props.region, vpcId ?? securityGroupId);
    if (securityGroupId === undefined) {
      const group = createGroup(this, props, region);
      this.securityGroup = group;
      warnOfSilentPeers(this, group, () => this.ingress.hasGroupPeer);
      this.securityGroupId = inRegion(group.id, region);
    } else {
      this.securityGroupId = securityGroupId;
      for (const field of (["name", "namePrefix", "groupName", "description"] as const).filter(
        (it) => props[it] !== undefined,
      )) {
        report(this, `${field} is for a group that is made here, not for securityGroupId. Remove it.`);
      }
    }

    const group = { id: this.securityGroupId, region, isOurs: securityGroupId === undefined };
    this.ingress = new (parts().Direction)(this, "ingress", group);
    this.egress = new (parts().Direction)(this, "egress", group);
    for (const [key, rule] of entriesOf(this, "ingress", props.ingress)) this.addIngress(key, rule);
    for (const [key, rule] of entriesOf(this, "egress", props.egress)) this.addEgress(key, rule);
    checkTags(this);
  }

  /** The id of the group, for a workload: what uses it waits until the group has its rules. Do not use it in a rule. */
  public get readySecurityGroupId(): string {
    return valueAfter(this, "ready", this.securityGroupId, () => [
      ...this.ingress.constructs,
      ...this.egress.constructs,
    ]);
  }

  /**
   * The same, waiting for the egress rules alone, since an ingress rule may name the workload's own address.
   *
   * @internal
   */
  public get _idWithEgress(): string {
    return valueAfter(this, "egress_ready", this.securityGroupId, () => this.egress.constructs);
  }

  /** The keys of all ingress rules, sorted. */
  public get ingressKeys(): string[] {
    return this.ingress.rules.keys;
  }

  /** The keys of all egress rules, sorted. */
  public get egressKeys(): string[] {
    return this.egress.rules.keys;
  }

  /** Adds a rule, as an entry of `ingress` does. This is how two groups refer to each other. */
  public addIngress(key: string, rule: SecurityGroupRule): void {
    this.ingress.add(key, rule);
  }

  /** Adds a rule, as an entry of `egress` does. */
  public addEgress(key: string, rule: SecurityGroupRule): void {
    this.egress.add(key, rule);
  }

  /**
   * Lets the members of another group connect to those of this one: an ingress rule here, and an egress rule there.
   *
   * @param key The connection's key in this group. Both rules follow it and the entry options, and neither names the sender.
   */
  public allowFrom(key: string, sender: SecurityGroupRules, traffic: SecurityGroupTraffic): void {
    if (!(sender instanceof SecurityGroupRules)) {
      fail(
        this,
        `allowFrom("${key}") needs a SecurityGroupRules as its sender. For an id, add a rule with securityGroups.`,
      );
    }
    this.connections ??= new KeyedGroup(this, "from");
    checkFields(this.connections, traffic, parts().TRAFFIC_FIELDS, key);
    const entry = this.connections.entry(key, regionalOptions(traffic, this.ingress.group.region));
    if (traffic.tags) entry.addTags(traffic.tags);
    reportAll(entry, parts().trafficRuleProblems(traffic));
    entry.markMain(this.ingress.connect(entry, traffic, sender.egress));
    sender.egress.connect(entry, traffic, this.ingress);
  }

  /** The resource for one peer of an ingress rule, such as `("https", "10.0.0.0/8")` or `("admin", "group:bastion")`. */
  public ingressRule(key: string, peer: string): TerraformResource {
    return this.ingress.resource(key, peer);
  }

  /** The resource for one peer of an egress rule. */
  public egressRule(key: string, peer: string): TerraformResource {
    return this.egress.resource(key, peer);
  }
}

function createGroup(scope: KeyedScope, props: SecurityGroupRulesProps, region: string | undefined) {
  const { vpcId, name, groupName, description } = props;
  const { wordingProblems } = parts();
  const { namePrefix = groupName === undefined ? DEFAULT_PREFIX : undefined } = props;
  reportAll(scope, [
    ...wordingProblems("namePrefix", namePrefix, LONGEST_PREFIX),
    ...wordingProblems("groupName", groupName),
    ...wordingProblems("description", description),
  ]);
  for (const [field, value] of Object.entries({ namePrefix, groupName })) {
    if (/^sg-/i.test(value ?? ""))
      report(scope, `${field} "${value}" starts with "sg-", which AWS keeps for ids. Choose another.`);
  }
  if (groupName !== undefined && namePrefix !== undefined)
    report(scope, "it has both groupName and namePrefix. Keep one.");
  if (groupName === "default" || groupName === "")
    report(scope, `groupName is "${groupName}", which AWS refuses. Choose another.`);
  checkEdit<{ groupName?: string; description?: string }>(
    scope,
    "groupName",
    groupName === undefined ? {} : { groupName, description },
    (before) =>
      before.groupName === groupName &&
      before.description !== description &&
      "a new description replaces the group, and the new one cannot have the old one's name. Change groupName too, or keep the description.",
  );
  return aws.securityGroup(scope, "group", {
    region,
    vpcId,
    name: text(groupName),
    namePrefix: text(namePrefix),
    description: text(description) || undefined,
    tags: nameTag(scope, groupName ?? nameOf(scope), name),
    // A group that is in use cannot be deleted, so its users must move to the new one first.
    lifecycle: { createBeforeDestroy: true },
  });
}
