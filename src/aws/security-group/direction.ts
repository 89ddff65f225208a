import { TerraformProvider, TerraformResource, TerraformStack } from "cdktf";
import { IConstruct } from "constructs";
import { KeyedEntry } from "../../core/entry";
import { checkFields, entriesOf, ENTRY_FIELDS } from "../../core/fields";
import { atSynth, Findings, report, warn } from "../../core/findings";
import { KeyedGroup } from "../../core/group";
import { lookUp } from "../../core/keys";
import { reportAll } from "../../core/problems";
import { KeyedScope } from "../../core/scope";
import { lineage, specOf, UNNAMED } from "../../core/spec";
import { text } from "../../core/tokens";
import { adminServicesIn } from "../../net/ports";
import { ALL, ICMPV6, TCP } from "../../net/protocols";
import { knownCidr } from "../common/problems";
import { aws } from "../common/provider";
import { otherRegionOf, regionalOptions } from "../common/regions";
import { icmpArguments, knownPorts, portArguments, protocolOf, protocolText, Traffic } from "../common/traffic";
import { Peer, peersOf } from "./peers";
import { SecurityGroupRule, SecurityGroupTraffic } from "./props";
import { SECURITY_GROUP_RULE_FIELDS, securityGroupRuleProblems, trafficOf } from "./rule-problems";

const RULE_QUOTA = 60;

/** The ingress or the egress rules of one security group. */
export class Direction {
  public readonly rules: KeyedGroup;
  /** Its rules from `allowFrom`, which lie in the receiving group's construct. */
  private readonly connections: TerraformResource[] = [];
  private readonly resources = new Map<string, Map<string, TerraformResource>>();
  private readonly presentPeers: Peer[] = [];

  constructor(
    scope: KeyedScope,
    private readonly name: "ingress" | "egress",
    public readonly group: { readonly id: string; readonly region?: string; readonly isOurs: boolean },
  ) {
    this.rules = new KeyedGroup(scope, name);
    scope.markMain(this.rules);
    atSynth(this.rules, (findings) => this.checkQuota(findings));
  }

  /** What holds all its rules. */
  public get constructs(): IConstruct[] {
    const stack = TerraformStack.of(this.rules);
    return [this.rules, ...this.connections.filter((rule) => TerraformStack.of(rule) === stack)];
  }

  public get hasGroupPeer(): boolean {
    return this.presentPeers.some(({ argument }) => argument === "referencedSecurityGroupId");
  }

  public add(key: string, rule: SecurityGroupRule): void {
    checkFields(this.rules, rule, SECURITY_GROUP_RULE_FIELDS, key);
    const entry = this.rules.entry(key, regionalOptions(rule, this.group.region));
    if (rule.tags) entry.addTags(rule.tags);
    reportAll(entry, securityGroupRuleProblems(rule));

    const peers = new KeyedGroup(entry, "Default");
    entry.markMain(peers);
    const optionsByPeer = new Map(
      entriesOf(entry, "peerOptions", rule.peerOptions).map(([peer, options]) => {
        checkFields(peers, options, ENTRY_FIELDS, peer);
        return [peer.normalize("NFC"), regionalOptions(options, this.group.region)];
      }),
    );
    const resources = peersOf(rule).map((peer) => {
      return [peer.key, this.addPeer(peers.entry(peer.key, optionsByPeer.get(peer.key)), UNNAMED, rule, peer)] as const;
    });
    this.resources.set(entry.key, new Map(resources));
  }

  public resource(key: string, peer: string): TerraformResource {
    const resources = lookUp(this.rules, this.resources, key, "rule");
    return lookUp(this.rules.get(key), resources, peer, "peer");
  }

  /** Adds this group's rule of a connection, in the connection's entry. */
  public connect(entry: KeyedEntry, traffic: SecurityGroupTraffic, other: Direction): TerraformResource {
    const provider = this.provider === other.provider ? undefined : this.provider;
    // A block has one provider configuration and one order of replacing, so each kind of sender gets its own.
    const words =
      this.name === "ingress" ? [] : ["egress", this.group.isOurs ? [] : "given", provider?.alias ?? []].flat();
    if (this.name === "egress" && !this.provider && other.provider) {
      report(entry, "this group has a provider of its own, and the sender has none. Give the sender its provider too.");
    }
    const peer: Peer = { key: entry.key, argument: "referencedSecurityGroupId", value: other.group.id };
    const rule = this.addPeer(entry, words.join("_") || UNNAMED, traffic, peer);
    if (this.name === "egress") rule.provider = provider;
    this.connections.push(rule);
    return rule;
  }

  private get provider(): TerraformProvider | undefined {
    return lineage(specOf(this.rules))
      .flatMap(({ props }) => props.provider ?? [])
      .filter((it) => it.terraformResourceType === "aws" && it.alias)
      .at(-1);
  }

  private addPeer(entry: KeyedEntry, id: string, rule: SecurityGroupTraffic, peer: Peer): TerraformResource {
    const traffic = trafficOf(rule);
    if (!entry.absent) this.review(entry, traffic, peer);
    const { icmpType, icmpCode } = icmpArguments(traffic);
    const create = this.name === "ingress" ? aws.ingressRule : aws.egressRule;
    return create(entry, id, {
      region: this.group.region,
      securityGroupId: this.group.id,
      ipProtocol: protocolOf(traffic) === ICMPV6 ? "icmpv6" : protocolText(traffic),
      ...(icmpType === undefined ? portArguments(traffic) : { fromPort: icmpType, toPort: icmpCode }),
      [peer.argument]: peer.value ?? this.group.id,
      description: text(rule.description) || undefined,
      // A group that is replaced keeps its rules until its users have moved to the new one.
      lifecycle: this.group.isOurs ? { createBeforeDestroy: true } : undefined,
    });
  }

  private review(entry: KeyedEntry, traffic: Traffic, peer: Peer): void {
    this.presentPeers.push(peer);
    const elsewhere = otherRegionOf(peer.value, this.group.region);
    if (elsewhere) {
      report(
        entry,
        `that group is in ${elsewhere}, and a rule in ${this.group.region} cannot refer to it. Give its CIDR.`,
      );
    }
    const ports = [ALL, TCP].includes(protocolOf(traffic) ?? NaN) && knownPorts(traffic);
    const services = ports && this.name === "ingress" ? adminServicesIn(ports) : [];
    if (services.length > 0 && knownCidr(peer.value)?.prefixLength === 0) {
      warn(entry, `it opens ${services.join(" and ")} to the world (${peer.value}). Narrow the range or the ports.`);
    }
  }

  /** A group or a prefix list counts against both families. */
  private checkQuota(findings: Findings): void {
    const countWithout = (other: Peer["argument"]) => this.presentPeers.filter((it) => it.argument !== other).length;
    const count = Math.max(countWithout("cidrIpv6"), countWithout("cidrIpv4"));
    if (count <= RULE_QUOTA) return;
    findings.warning(
      this.rules,
      `${count} ${this.name} rules of one IP family, one for each peer, are more than the default quota of ` +
        `${RULE_QUOTA}. Check the account's quota, or split the group.`,
    );
  }
}
