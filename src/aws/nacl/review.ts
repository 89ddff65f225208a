import { IConstruct } from "constructs";
import { append, groupBy } from "../../util/collections";
import { KeyedEntry } from "../../core/entry";
import { Findings } from "../../core/findings";
import { isKnown } from "../../core/tokens";
import { Cidr, formatCidr, overlappingPairs } from "../../net/cidr";
import { adminServicesIn, PortRange } from "../../net/ports";
import { ALL, TCP } from "../../net/protocols";
import { knownCidr } from "../common/problems";
import { ANY, knownPorts, protocolOf } from "../common/traffic";
import { NaclRule, RuleAction } from "./props";

const RULE_QUOTA = 20;

export interface PlacedRule {
  readonly entry: KeyedEntry;
  readonly rule: NaclRule;
}

/** A rule whose number, range, protocol and ports are all known at synth. */
interface Match extends PlacedRule {
  readonly cidr: Cidr;
  readonly protocol: number;
  readonly ports: PortRange;
}

/** Warns of what AWS accepts but is unlikely to be meant. */
export function reviewRules(acl: IConstruct, rules: PlacedRule[], findings: Findings): void {
  const present = rules.filter(({ entry }) => !entry.absent);
  for (const [direction, placed] of groupBy(present, ({ rule }) => (rule.egress ? "egress" : "ingress"))) {
    if (placed.length > RULE_QUOTA) {
      findings.warning(
        acl,
        `${placed.length} ${direction} rules are more than the default quota of ${RULE_QUOTA}, which AWS raises ` +
          "to 40 at most. Check the account's quota, or merge rules.",
      );
    }
    const matches = placed.flatMap(matchOf).sort((a, b) => a.rule.ruleNumber - b.rule.ruleNumber);
    warnOfShadows(matches, findings);
    if (direction === "ingress") warnOfOpenLogins(matches, findings);
  }
}

function matchOf({ entry, rule }: PlacedRule): Match[] {
  const [cidr, protocol, ports] = [knownCidr(rule.cidrBlock ?? rule.ipv6CidrBlock), protocolOf(rule), knownPorts(rule)];
  return cidr && protocol !== undefined && ports && isKnown(rule.ruleNumber)
    ? [{ entry, rule, cidr, protocol, ports }]
    : [];
}

/** Whether a rule always decides first on all traffic of a later one, given that its range holds the other's. */
function preempts(first: Match, later: Match): boolean {
  if (first.ports.from > later.ports.from || first.ports.to < later.ports.to) return false;
  const covers = (field: "icmpType" | "icmpCode") => [ANY, later.rule[field]].includes(first.rule[field] ?? ANY);
  return (
    first.rule.ruleNumber < later.rule.ruleNumber &&
    (first.protocol === ALL || (first.protocol === later.protocol && covers("icmpType") && covers("icmpCode"))) &&
    !first.entry.conditional
  );
}

function warnOfShadows(matches: Match[], findings: Findings): void {
  const byRange = [...groupBy(matches, ({ cidr }) => formatCidr(cidr)).values()];
  const enclosing = new Map(byRange.map((sharers) => [sharers, [sharers]]));
  for (const [wide, narrow] of overlappingPairs(byRange, ([{ cidr }]) => cidr)) append(enclosing, narrow, wide);

  for (const [sharers, rivals] of enclosing) {
    for (const later of sharers) {
      const [first] = rivals
        .flatMap((candidates) => candidates.find((candidate) => preempts(candidate, later)) ?? [])
        .sort((a, b) => a.rule.ruleNumber - b.rule.ruleNumber);
      if (!first) continue;
      const verb = first.rule.ruleAction === RuleAction.DENY ? "denies" : "allows";
      findings.warning(
        later.entry,
        `rule ${later.rule.ruleNumber} never applies: ${JSON.stringify(first.entry.key)} (${first.rule.ruleNumber}) ` +
          `comes first and ${verb} all of its traffic. Give it a lower number, or remove it.`,
      );
    }
  }
}

function warnOfOpenLogins(matches: Match[], findings: Findings): void {
  const worldwide = matches.filter(({ cidr, protocol }) => cidr.prefixLength === 0 && [ALL, TCP].includes(protocol));
  for (const family of groupBy(worldwide, ({ cidr }) => cidr.family).values()) {
    const decided = new Set<string>();
    for (const { entry, rule, cidr, ports } of family) {
      const services = adminServicesIn(ports).filter((service) => !decided.has(service));
      if (!entry.conditional) for (const service of services) decided.add(service);
      if (services.length === 0 || rule.ruleAction === RuleAction.DENY) continue;
      findings.warning(
        entry,
        `it opens ${services.join(" and ")} to the world (${formatCidr(cidr)}). ` +
          "Narrow the range or the ports, or put a deny rule before it.",
      );
    }
  }
}
