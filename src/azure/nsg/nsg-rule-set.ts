import { TerraformResource } from "cdktf";
import { Construct } from "constructs";
import { unknownUntil } from "../../core/after";
import {
  checkFields,
  entriesOf,
  ENTRY_FIELDS,
  entryOptions,
  Fields,
  is,
  KEYED_FIELDS,
  keyedProps,
  required,
} from "../../core/fields";
import { atSynth, fail, Findings, warn } from "../../core/findings";
import { KeyedGroup } from "../../core/group";
import { lookUp } from "../../core/keys";
import { reportAll } from "../../core/problems";
import { valuesByKey } from "../../core/results";
import { KeyedScope } from "../../core/scope";
import { UNNAMED } from "../../core/spec";
import { text } from "../../core/tokens";
import { nameOf, NAMES } from "../names";
import { azurerm } from "../provider";
import { warnOfUnnamedTakeover } from "../takeover";
import { KeyedNsgMember, NsgRule, NsgRuleSetFileProps, NsgRuleSetProps, NsgSubnet } from "./props";
import { NSG_RULE_FIELDS, prefixesOf, ruleArguments, SIDES } from "./rule";
import type { SecurityGroup } from "./security-group";

/** Loaded on first use, to keep the import of the package quick. */
const builders = () => ({
  ...(require("./rule-checks") as typeof import("./rule-checks")),
  ...(require("./security-group") as typeof import("./security-group")),
});

const MOST_RULES = 1000;
const MOST_ADDRESSES = 4000;

const PROPS: Fields<NsgRuleSetProps> = {
  ...KEYED_FIELDS,
  resourceGroupName: is.string,
  location: is.string,
  name: is.string,
  networkSecurityGroupName: is.string,
  networkSecurityGroupId: is.string,
  rules: is.map,
  subnets: is.map,
};
const SUBNET: Fields<NsgSubnet> = { ...ENTRY_FIELDS, subnetId: required(is.string) };

/** The rules of a network security group, one resource for each key. It makes the group, or fills one that exists. */
export class NsgRuleSet extends KeyedScope {
  /**
   * A rule set with the rules of a file or a cloud's export. Its problems are thrown as one error, with their lines.
   *
   * @param path The file, from the working directory.
   */
  public static fromFile(scope: Construct, id: string, path: string, props: NsgRuleSetFileProps): NsgRuleSet {
    const { readNsgFile } = require("./file") as typeof import("./file");
    const { constructProps } = require("../../files/rules/parent") as typeof import("../../files/rules/parent");
    const { rules, ownerId } = readNsgFile(path, { ...props });
    const set = new NsgRuleSet(scope, id, constructProps(path, ownerId, props, "networkSecurityGroupId"));
    for (const { key, rule } of rules) set.addRule(key, rule);
    return set;
  }

  /** The `azurerm_network_security_group`, if the rule set makes it. */
  public readonly securityGroup?: TerraformResource;

  private readonly target: SecurityGroup;
  private readonly ruleEntries: KeyedGroup;
  private readonly subnetEntries: KeyedGroup;
  private readonly rules = new Map<string, KeyedNsgMember>();
  private readonly subnets = new Map<string, KeyedNsgMember>();
  /** The rules that are sure to exist, and so count towards Azure's limits. */
  private readonly certainRules: NsgRule[] = [];

  constructor(scope: Construct, id: string, props: NsgRuleSetProps) {
    super(scope, id, keyedProps(props));
    checkFields(this, props, PROPS);
    this.target = builders().securityGroupOf(this, props);
    this.securityGroup = this.target.resource;
    this.ruleEntries = new KeyedGroup(this, UNNAMED);
    this.markMain(this.ruleEntries);
    builders().rememberRules(this.target, this.ruleEntries);
    this.subnetEntries = new KeyedGroup(this, "subnet");
    // A group without its rules would cut the subnet's traffic off.
    this.subnetEntries.runAfter(this.ruleEntries);
    for (const [key, rule] of entriesOf(this, "rules", props.rules)) this.addRule(key, rule);
    for (const [key, subnet] of entriesOf(this, "subnets", props.subnets)) this.addSubnet(key, subnet);
    atSynth(this, (findings) => this.checkLimits(findings));
  }

  /** The group's id. For an existing group it must have been given. */
  public get networkSecurityGroupId(): string {
    return (
      this.target.id ??
      fail(this, "the group's id is needed, and its name does not tell the subscription. Give networkSecurityGroupId.")
    );
  }

  /** The group's name in Azure. */
  public get networkSecurityGroupName(): string {
    return this.target.name;
  }

  /** The keys of all rules, sorted. */
  public get keys(): string[] {
    return this.ruleEntries.keys;
  }

  /** The id of each rule, by key. One that is off at plan time gives null. */
  public get ruleIds(): Record<string, string> {
    return valuesByKey(this.ruleEntries, ({ key }) => this.rule(key).id);
  }

  /** The rule with a key. An unknown key is an error. */
  public rule(key: string): KeyedNsgMember {
    return lookUp(this, this.rules, key, "rule");
  }

  /** The association of the subnet with a key. An unknown key is an error. */
  public subnet(key: string): KeyedNsgMember {
    return lookUp(this, this.subnets, key, "subnet");
  }

  /** Adds a rule, as an entry of `rules` does. */
  public addRule(key: string, rule: NsgRule): KeyedNsgMember {
    checkFields(this, rule, NSG_RULE_FIELDS, key);
    const entry = this.ruleEntries.entry(key, entryOptions(rule));
    const name = nameOf(key, rule);
    reportAll(entry, builders().nsgRuleProblems(rule, key));
    if (!entry.absent) for (const { message } of builders().nsgRuleWarnings(rule)) warn(entry, message);
    warnOfUnnamedTakeover(entry, NAMES.securityRule, rule, name);
    if (!entry.absent && !entry.conditional) this.certainRules.push(rule);

    const { NetworkSecurityRule } = azurerm(this, "network-security-rule");
    const resource = new NetworkSecurityRule(entry, "rule", {
      name: text(name),
      resourceGroupName: this.target.resourceGroupName,
      // Azure deletes the rules with their group, so a group that is replaced under its name needs them anew.
      networkSecurityGroupName: this.securityGroup ? unknownUntil(this.target.id!, this.target.name) : this.target.name,
      ...ruleArguments(rule),
    });
    entry.markMain(resource);
    const added = { id: resource.id, resource, entry };
    this.rules.set(entry.key, added);
    return added;
  }

  /** Associates a subnet, as an entry of `subnets` does. */
  public addSubnet(key: string, subnet: NsgSubnet): KeyedNsgMember {
    checkFields(this, subnet, SUBNET, key);
    const entry = this.subnetEntries.entry(key, entryOptions(subnet));
    const { SubnetNetworkSecurityGroupAssociation } = azurerm(this, "subnet-network-security-group-association");
    const resource = new SubnetNetworkSecurityGroupAssociation(entry, UNNAMED, {
      subnetId: text(subnet.subnetId),
      networkSecurityGroupId: this.networkSecurityGroupId,
    });
    entry.markMain(resource);
    const added = { id: resource.id, resource, entry };
    this.subnets.set(entry.key, added);
    return added;
  }

  private checkLimits(findings: Findings): void {
    const limit = (count: number, things: string, most: number) => {
      if (count <= most) return;
      findings.problem(this, `it has ${count} ${things}, and Azure allows a group ${most}. Merge or remove some.`);
    };
    limit(this.certainRules.length, "rules", MOST_RULES);
    for (const side of SIDES) {
      limit(this.certainRules.flatMap((rule) => prefixesOf(rule, side)).length, `${side} addresses`, MOST_ADDRESSES);
    }
  }
}
