import { TerraformResource } from "cdktf";
import { Construct } from "constructs";
import { valueAfter } from "../../core/after";
import { checkFields, entriesOf, Fields, is, KEYED_FIELDS, keyedProps } from "../../core/fields";
import { fail, report } from "../../core/findings";
import { reportAll } from "../../core/problems";
import { KeyedScope } from "../../core/scope";
import { text } from "../../core/tokens";
import { ENTRIES } from "../common/fields";
import { checkId } from "../common/ids";
import { aws } from "../common/provider";
import { inRegion, regionFor } from "../common/regions";
import { checkTags, nameOf, nameTag } from "../common/tags";
import { Direction } from "./direction";
import { SecurityGroupRule, SecurityGroupRulesFileProps, SecurityGroupRulesProps } from "./props";
import { wordingProblems } from "./rule-problems";

const FIELDS: Fields<SecurityGroupRulesProps> = {
  vpcId: is.string,
  securityGroupId: is.string,
  region: is.string,
  name: is.string,
  namePrefix: is.string,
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
   * A rule set with the rules of a TOML, YAML, JSON or CSV file. Its problems are thrown as one error, with their lines.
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
    const { format, encoding, ...rest } = { ...props };
    const rules = readSecurityGroupFile(path, { format, encoding });
    const set = new SecurityGroupRules(scope, id, rest);
    addFileRules(set, rules);
    return set;
  }

  /** The id of the group, whether it was made here or given. */
  public readonly securityGroupId: string;

  /** The `aws_security_group`, if it was made here. */
  public readonly securityGroup?: TerraformResource;

  private readonly ingress: Direction;
  private readonly egress: Direction;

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
      this.securityGroupId = inRegion(group.id, region);
    } else {
      this.securityGroupId = securityGroupId;
      for (const field of (["name", "namePrefix", "description"] as const).filter((it) => props[it] !== undefined)) {
        report(this, `${field} is for a group that is made here, not for securityGroupId. Remove it.`);
      }
    }

    const group = { id: this.securityGroupId, region, isOurs: securityGroupId === undefined };
    this.ingress = new Direction(this, "ingress", group);
    this.egress = new Direction(this, "egress", group);
    for (const [key, rule] of entriesOf(this, "ingress", props.ingress)) this.addIngress(key, rule);
    for (const [key, rule] of entriesOf(this, "egress", props.egress)) this.addEgress(key, rule);
    checkTags(this);
  }

  /** The id of the group, for a workload: what uses it waits until the group has its rules. Do not use it in a rule. */
  public get readySecurityGroupId(): string {
    return valueAfter(this, "ready", this.securityGroupId, () => [this.ingress.rules, this.egress.rules]);
  }

  /**
   * The same, waiting for the egress rules alone, since an ingress rule may name the workload's own address.
   *
   * @internal
   */
  public get _idWithEgress(): string {
    return valueAfter(this, "egress_ready", this.securityGroupId, () => [this.egress.rules]);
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
  const { vpcId, name, namePrefix = DEFAULT_PREFIX, description } = props;
  reportAll(scope, [
    ...wordingProblems("namePrefix", namePrefix, LONGEST_PREFIX),
    ...wordingProblems("description", description),
  ]);
  if (/^sg-/i.test(namePrefix)) {
    report(scope, `namePrefix "${namePrefix}" starts with "sg-", which AWS keeps for ids. Choose another.`);
  }
  return aws.securityGroup(scope, "group", {
    region,
    vpcId,
    namePrefix: text(namePrefix),
    description: text(description) || undefined,
    tags: nameTag(scope, nameOf(scope), name),
    // A group that is in use cannot be deleted, so its users must move to the new one first.
    lifecycle: { createBeforeDestroy: true },
  });
}
