import { numberProblems, Problem } from "../../core/problems";
import { isKnown } from "../../core/tokens";
import { cidrProblem, overlappingPairs, tryParseAddresses } from "../../net/cidr";
import { adminServicesIn, LAST_PORT, tryParsePortRange } from "../../net/ports";
import { serviceNamed, suggestService } from "../../net/services";
import { entryNameProblems, nameProblems, NAMES } from "../names";
import { choiceProblems, conflictProblems, problemIf } from "../problems";
import { NsgRule } from "./props";
import { ANY, CompleteRule, fieldsOf, knownValues, prefixesOf, Side, SIDES, withDefaults } from "./rule";

const LONGEST_DESCRIPTION = 140;
const MOST_APPLICATION_GROUPS = 10;
const SERVICE_TAG = /^[a-z][\w.-]*$/i;

/**
 * All that Azure would refuse in one rule, whose fields have the types of `NSG_RULE_FIELDS`.
 *
 * With the key, the name that follows from it is checked too. Duplicates are left to the table of cloud identity.
 */
export function nsgRuleProblems(given: NsgRule, key?: string): Problem[] {
  const rule = withDefaults(given);
  const { description = "" } = rule;
  return [
    ...(key === undefined
      ? nameProblems(NAMES.securityRule, "name", rule.name)
      : entryNameProblems(NAMES.securityRule, key, rule)),
    ...numberProblems("priority", rule.priority, 100, 4096),
    ...choiceProblems("direction", rule.direction, ["Inbound", "Outbound"]),
    ...choiceProblems("access", rule.access, ["Allow", "Deny"]),
    ...choiceProblems("protocol", rule.protocol, ["Tcp", "Udp", "Icmp", "Esp", "Ah", ANY]),
    ...problemIf(
      given.protocol === undefined &&
        rule.protocol === "Tcp" &&
        given.destinationPortRanges?.some((it) => serviceNamed(it)?.protocol === "udp"),
      "protocol",
      'protocol is missing, and the ports are of both TCP and UDP. Give "*", or write a rule for each.',
    ),
    ...problemIf(
      isKnown(description) && description.length > LONGEST_DESCRIPTION,
      "description",
      `description has ${description.length} characters. Shorten it to ${LONGEST_DESCRIPTION}.`,
    ),
    ...SIDES.flatMap((side) => [
      ...emptyListProblems(rule, side),
      ...portProblems(rule, side),
      ...addressProblems(rule, side),
    ]),
    ...familyProblems(rule),
  ];
}

/** What Azure takes in a rule, but is seldom meant. */
export function nsgRuleWarnings(given: NsgRule): Problem[] {
  const rule = withDefaults(given);
  if (rule.direction !== "Inbound" || rule.access !== "Allow" || !["Tcp", ANY].includes(rule.protocol)) return [];
  const world = prefixesOf(rule, "source").find(
    (source) => /^(\*|any|internet)$/i.test(source) || tryParseAddresses(source)?.prefixLength === 0,
  );
  const services = knownValues(rule.destinationPortRange, rule.destinationPortRanges).flatMap((ports) => {
    const range = ports === ANY ? { from: 0, to: LAST_PORT } : tryParsePortRange(ports);
    return range ? adminServicesIn(range) : [];
  });
  const field = rule.sourceAddressPrefixes ? "sourceAddressPrefixes" : "sourceAddressPrefix";
  return problemIf(
    world && services.length > 0,
    field,
    `it opens ${[...new Set(services)].join(" and ")} to the whole internet ("${world}"). ` +
      `Narrow ${field} to the networks that need to log in.`,
  );
}

function emptyListProblems(rule: CompleteRule, side: Side): Problem[] {
  const { ports, prefixes, groups } = fieldsOf(side);
  return [ports, prefixes, groups].flatMap((field) =>
    problemIf(rule[field]?.length === 0, field, `${field} is empty. List something, or give the rule enabled: false.`),
  );
}

function portProblems(rule: CompleteRule, side: Side): Problem[] {
  const { port, ports } = fieldsOf(side);
  const check = (field: string, value: string): Problem[] => {
    if (tryParsePortRange(value) || (value === ANY && field === port)) return [];
    let remedy = `Give a port up to ${LAST_PORT}, or a rising range such as "1024-2047".`;
    if (value === ANY) remedy = `For all ports, set ${port}: "*" instead.`;
    else if (value.includes(",")) remedy = `Write ${ports}: ${asList(value)}.`;
    return [{ field, message: `${field} cannot take ${JSON.stringify(value)}.${suggestService(value)} ${remedy}` }];
  };
  return [
    ...conflictProblems(rule, [port, ports]),
    ...problemIf(
      rule[port] === undefined && rule[ports] === undefined,
      port,
      `${port} is missing. Give a port such as "443", a range, or "*" for all; or list several in ${ports}.`,
    ),
    ...knownValues(rule[port]).flatMap((value) => check(port, value)),
    ...knownValues(undefined, rule[ports]).flatMap((value) => check(ports, value)),
  ];
}

function addressProblems(rule: CompleteRule, side: Side): Problem[] {
  const { prefix, prefixes, groups } = fieldsOf(side);
  const check = (field: string, value: string): Problem[] => {
    const isTag = value === ANY || SERVICE_TAG.test(value);
    if (isTag ? field === prefix : tryParseAddresses(value)?.hasHostBits === false) return [];
    const refusal = `${field} cannot take ${JSON.stringify(value)}.`;
    let message = `${field}: ${cidrProblem(value)}`;
    if (isTag) message = `${refusal} A service tag or "*" works only in ${prefix}: give it a rule of its own.`;
    else if (value.includes(",")) message = `${refusal} Write ${prefixes}: ${asList(value)}.`;
    return [{ field, message }];
  };
  const listed = knownValues(undefined, rule[prefixes]);
  const overlaps = overlappingPairs(listed.filter(tryParseAddresses), (value) => tryParseAddresses(value)!);
  const groupCount = new Set(rule[groups]).size;
  return [
    ...conflictProblems(rule, [prefix, prefixes, groups]),
    ...knownValues(rule[prefix]).flatMap((value) => check(prefix, value)),
    ...listed.flatMap((value) => check(prefixes, value)),
    ...overlaps.map(([wider, inner]) => ({
      field: prefixes,
      message: `${prefixes} has "${inner}" inside "${wider}", and Azure refuses an overlap. Remove "${inner}".`,
    })),
    ...problemIf(
      groupCount > MOST_APPLICATION_GROUPS,
      groups,
      `${groups} has ${groupCount} groups, and Azure allows ${MOST_APPLICATION_GROUPS}. Split the rule.`,
    ),
  ];
}

function familyProblems(rule: CompleteRule): Problem[] {
  const addresses = SIDES.flatMap((side) => {
    const { prefix, prefixes } = fieldsOf(side);
    return prefixesOf(rule, side).map((value) => ({ value, field: rule[prefixes] ? prefixes : prefix }));
  });
  const [v4, v6] = [4, 6].map((family) => addresses.find(({ value }) => tryParseAddresses(value)?.family === family));
  if (!v4 || !v6) return [];
  const message = `${v6.field} has the IPv6 "${v6.value}" and ${v4.field} the IPv4 "${v4.value}". Give each family a rule of its own.`;
  return [{ field: v6.field, message }];
}

function asList(joined: string): string {
  const items = joined.split(",").map((item) => JSON.stringify(item.trim()));
  return `[${items.join(", ")}]`;
}
