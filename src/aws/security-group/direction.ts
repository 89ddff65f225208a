import { TerraformResource } from "cdktf";
import { KeyedEntry } from "../../core/entry";
import { checkFields, entriesOf, ENTRY_FIELDS } from "../../core/fields";
import { atSynth, Findings, report, warn } from "../../core/findings";
import { KeyedGroup } from "../../core/group";
import { lookUp } from "../../core/keys";
import { reportAll } from "../../core/problems";
import { KeyedScope } from "../../core/scope";
import { text } from "../../core/tokens";
import { adminServicesIn } from "../../net/ports";
import { ALL, ICMPV6, TCP } from "../../net/protocols";
import { knownCidr } from "../common/problems";
import { aws } from "../common/provider";
import { otherRegionOf, regionalOptions } from "../common/regions";
import { icmpArguments, knownPorts, portArguments, protocolOf, protocolText, Traffic } from "../common/traffic";
import { Peer, peersOf } from "./peers";
import { SecurityGroupRule } from "./props";
import { SECURITY_GROUP_RULE_FIELDS, securityGroupRuleProblems, trafficOf } from "./rule-problems";

const RULE_QUOTA = 60;

/** The ingress or the egress rules of one security group. */
export class Direction {
  public readonly rules: KeyedGroup;
  private readonly resources = new Map<string, Map<string, TerraformResource>>();
  private readonly presentPeers: Peer[] = [];

  constructor(
    scope: KeyedScope,
    private readonly name: "ingress" | "egress",
    private readonly group: { readonly id: string; readonly region?: string; readonly isOurs: boolean },
  ) {
    this.rules = new KeyedGroup(scope, name);
    scope.markMain(this.rules);
    atSynth(this.rules, (findings) => this.checkQuota(findings));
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
      return [peer.key, this.addPeer(peers.entry(peer.key, optionsByPeer.get(peer.key)), rule, peer)] as const;
    });
    this.resources.set(entry.key, new Map(resources));
  }

  public resource(key: string, peer: string): TerraformResource {
    const resources = lookUp(this.rules, this.resources, key, "rule");
    return lookUp(this.rules.get(key), resources, peer, "peer");
  }

  private addPeer(entry: KeyedEntry, rule: SecurityGroupRule, peer: Peer): TerraformResource {
    const traffic = trafficOf(rule);
    if (!entry.absent) this.review(entry, traffic, peer);
    const { icmpType, icmpCode } = icmpArguments(traffic);
    const create = this.name === "ingress" ? aws.ingressRule : aws.egressRule;
    return create(entry, "Default", {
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
