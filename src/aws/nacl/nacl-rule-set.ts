import { TerraformResource } from "cdktf";
import { Construct } from "constructs";
import {
  checkFields,
  entriesOf,
  ENTRY_FIELDS,
  Fields,
  is,
  KEYED_FIELDS,
  keyedProps,
  required,
} from "../../core/fields";
import { atSynth, fail, report } from "../../core/findings";
import { KeyedGroup } from "../../core/group";
import { lookUp } from "../../core/keys";
import { reportAll } from "../../core/problems";
import { KeyedScope } from "../../core/scope";
import { isToken } from "../../core/tokens";
import { ENTRIES } from "../common/fields";
import { warnOfLostReplies } from "../common/dead-ends";
import { checkId } from "../common/ids";
import { aws } from "../common/provider";
import { inRegion, regionalOptions, regionFor } from "../common/regions";
import { checkTags, nameOf, nameTag } from "../common/tags";
import { NaclRule, NaclRuleSetFileProps, NaclRuleSetProps, NaclSubnet } from "./props";
import type { PlacedRule } from "./review";
import { naclRuleArguments } from "./rule-arguments";
import { NACL_RULE_FIELDS, naclRuleProblems } from "./rule-problems";

const FIELDS: Fields<NaclRuleSetProps> = {
  vpcId: is.string,
  networkAclId: is.string,
  region: is.string,
  name: is.string,
  subnetIds: {
    expected: "a map of ids by name, or a list of literal ids",
    accepts: (value) => is.stringMap.accepts(value) || is.strings.accepts(value),
  },
  rules: ENTRIES,
  ...KEYED_FIELDS,
};

const SUBNET_FIELDS: Fields<NaclSubnet> = { subnetId: required(is.string), ...ENTRY_FIELDS };

/** The rules of a network ACL, by name. It makes the ACL or fills one that exists, and attaches subnets last. */
export class NaclRuleSet extends KeyedScope {
  /**
   * A rule set with the rules of a file or a cloud's export. Its problems are thrown as one error, with their lines.
   *
   * @param path The file, from the working directory.
   */
  public static fromFile(scope: Construct, id: string, path: string, props: NaclRuleSetFileProps): NaclRuleSet {
    const { readNaclFile } = require("./file") as typeof import("./file");
    const { constructProps } = require("../../files/rules/parent") as typeof import("../../files/rules/parent");
    const { rules, ownerId } = readNaclFile(path, { ...props });
    const set = new NaclRuleSet(scope, id, constructProps(path, ownerId, props, "networkAclId"));
    for (const { key, rule } of rules) set.addRule(key, rule);
    return set;
  }

  /** The id of the ACL, whether it was made here or given. */
  public readonly networkAclId: string;

  /** The `aws_network_acl`, if it was made here. */
  public readonly networkAcl?: TerraformResource;

  private readonly region?: string;
  private readonly rules: KeyedGroup;
  private readonly subnets: KeyedGroup;
  private readonly resources = new Map<string, TerraformResource>();
  private readonly soundRules: PlacedRule[] = [];

  constructor(scope: Construct, id: string, props: NaclRuleSetProps) {
    super(scope, id, keyedProps(props));
    checkFields(this, props, FIELDS);
    const { vpcId, networkAclId, name } = props;
    if ((vpcId === undefined) === (networkAclId === undefined)) {
      fail(this, "give either vpcId, to make an ACL, or networkAclId, to fill one that exists.");
    }
    checkId(this, "vpcId", vpcId, "vpc");
    checkId(this, "networkAclId", networkAclId, "acl");
    this.region = regionFor(this, props.region, vpcId ?? networkAclId);
    if (vpcId === undefined) {
      this.networkAclId = networkAclId!;
      if (name !== undefined) report(this, "name is for an ACL that is made here, not for networkAclId. Remove it.");
    } else {
      const acl = aws.networkAcl(this, "acl", { region: this.region, vpcId, tags: nameTag(this, nameOf(this), name) });
      this.networkAcl = acl;
      warnOfLostReplies(this, acl, () => this.soundRules.length);
      this.networkAclId = inRegion(acl.id, this.region);
    }

    this.rules = new KeyedGroup(this, "rule");
    this.markMain(this.rules);
    this.subnets = new KeyedGroup(this, "subnet");
    // An ACL with no rules yet would drop all of a subnet's traffic.
    this.subnets.runAfter(this.rules);

    for (const [key, rule] of entriesOf(this, "rules", props.rules)) this.addRule(key, rule);
    for (const [key, subnetId] of this.subnetsByKey(props.subnetIds)) this.addSubnet(key, { subnetId });
    checkTags(this);
    atSynth(this, (findings) => {
      const { reviewRules } = require("./review") as typeof import("./review");
      reviewRules(this, this.soundRules, findings);
    });
  }

  /** The keys of all rules, sorted. */
  public get ruleKeys(): string[] {
    return this.rules.keys;
  }

  /** Adds a rule, as an entry of `rules` does. */
  public addRule(key: string, rule: NaclRule): void {
    checkFields(this.rules, rule, NACL_RULE_FIELDS, key);
    const entry = this.rules.entry(key, regionalOptions(rule, this.region));
    const problems = naclRuleProblems(rule);
    reportAll(entry, problems);
    if (problems.length === 0) this.soundRules.push({ entry, rule });

    const resource = aws.networkAclRule(entry, "Default", {
      region: this.region,
      networkAclId: this.networkAclId,
      ...naclRuleArguments(rule),
    });
    this.resources.set(entry.key, resource);
  }

  /** Attaches a subnet. Unlike an entry of `subnetIds`, it takes the entry options, such as `movedFrom`. */
  public addSubnet(key: string, subnet: NaclSubnet): void {
    checkFields(this.subnets, subnet, SUBNET_FIELDS, key);
    const entry = this.subnets.entry(key, regionalOptions(subnet, this.region));
    checkId(entry, "subnetId", subnet.subnetId, "subnet");
    aws.networkAclAssociation(entry, "Default", {
      region: this.region,
      networkAclId: this.networkAclId,
      subnetId: subnet.subnetId,
    });
  }

  /** The `aws_network_acl_rule` with a key. An unknown key is an error. */
  public rule(key: string): TerraformResource {
    return lookUp(this, this.resources, key, "rule");
  }

  private subnetsByKey(subnetIds: NaclRuleSetProps["subnetIds"]): [string, string][] {
    if (!Array.isArray(subnetIds)) return entriesOf(this, "subnetIds", subnetIds);
    if (subnetIds.some(isToken)) {
      report(this, "subnetIds lists a token, which cannot be a key. Give a map by name, such as { app: subnet.id }.");
    }
    return [...new Set(subnetIds)].filter((id) => !isToken(id)).map((id) => [id, id]);
  }
}
