import { ENTRY_FIELDS, Fields, is, required } from "../../core/fields";
import { isKnown, isToken, text } from "../../core/tokens";
import { formatPortRange } from "../../net/ports";
import { serviceNamed } from "../../net/services";
import { asSet } from "../sets";
import { NsgRule } from "./props";

export const NSG_RULE_FIELDS: Fields<NsgRule> = {
  ...ENTRY_FIELDS,
  priority: required(is.number),
  name: is.string,
  direction: is.string,
  access: is.string,
  protocol: is.string,
  destinationPortRange: is.string,
  destinationPortRanges: is.strings,
  sourcePortRange: is.string,
  sourcePortRanges: is.strings,
  sourceAddressPrefix: is.string,
  sourceAddressPrefixes: is.strings,
  sourceApplicationSecurityGroupIds: is.strings,
  destinationAddressPrefix: is.string,
  destinationAddressPrefixes: is.strings,
  destinationApplicationSecurityGroupIds: is.strings,
  description: is.string,
};

export const ANY = "*";
export const SIDES = ["source", "destination"] as const;
export type Side = (typeof SIDES)[number];

/** The names of the fields that describe one side of a rule. */
export function fieldsOf(side: Side) {
  return {
    port: `${side}PortRange`,
    ports: `${side}PortRanges`,
    prefix: `${side}AddressPrefix`,
    prefixes: `${side}AddressPrefixes`,
    groups: `${side}ApplicationSecurityGroupIds`,
  } as const;
}

export type CompleteRule = NsgRule & Required<Pick<NsgRule, "direction" | "access" | "protocol">>;

/** A rule with its defaults. A forgotten port must not open them all, so `Tcp` and `Udp` get no destination port. */
export function withDefaults(rule: NsgRule): CompleteRule {
  const services = knownValues(rule.destinationPortRange, rule.destinationPortRanges).map(serviceNamed);
  const isUdp = services.length > 0 && services.every((service) => service?.protocol === "udp");
  const { direction = "Inbound", access = "Allow", protocol = isUdp ? "Udp" : "Tcp" } = rule;
  const complete = { ...rule, direction, access, protocol };
  const needsPort = protocol === "Tcp" || protocol === "Udp" || isToken(protocol);
  for (const side of SIDES) {
    const { port, ports, prefix, prefixes, groups } = fieldsOf(side);
    complete[port] &&= asNumbers(rule[port]!);
    if (isKnown(rule[ports])) complete[ports] = rule[ports].map(asNumbers);
    if (!rule[prefixes] && !rule[groups]) complete[prefix] ??= ANY;
    if (!rule[ports] && (side === "source" || !needsPort)) complete[port] ??= ANY;
  }
  return complete;
}

function asNumbers(ports: string): string {
  const service = serviceNamed(ports);
  return service ? formatPortRange(service) : ports;
}

/** What a rule gives its resource, beside the names. */
export function ruleArguments(given: NsgRule) {
  const rule = withDefaults(given);
  return {
    priority: rule.priority,
    direction: rule.direction,
    access: rule.access,
    protocol: rule.protocol,
    description: text(rule.description),
    sourcePortRange: text(rule.sourcePortRange),
    sourcePortRanges: asSet(rule.sourcePortRanges),
    sourceAddressPrefix: text(rule.sourceAddressPrefix),
    sourceAddressPrefixes: asSet(rule.sourceAddressPrefixes),
    sourceApplicationSecurityGroupIds: asSet(rule.sourceApplicationSecurityGroupIds),
    destinationPortRange: text(rule.destinationPortRange),
    destinationPortRanges: asSet(rule.destinationPortRanges),
    destinationAddressPrefix: text(rule.destinationAddressPrefix),
    destinationAddressPrefixes: asSet(rule.destinationAddressPrefixes),
    destinationApplicationSecurityGroupIds: asSet(rule.destinationApplicationSecurityGroupIds),
  };
}

/** The addresses, ranges and service tags of one side that are known at synth. */
export function prefixesOf(rule: NsgRule, side: Side): string[] {
  const { prefix, prefixes } = fieldsOf(side);
  return knownValues(rule[prefix], rule[prefixes]);
}

export function knownValues(one: string | undefined, several: string[] = []): string[] {
  return [...new Set([one ?? [], several].flat())].filter((value) => !isToken(value)).sort();
}
