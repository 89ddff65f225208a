import { Problem } from "../../core/problems";
import { Value } from "../../files/document";
import { Column, column, neverEmpty, snakeCase } from "../../files/fields/columns";
import { nestLifecycle } from "../../files/fields/entry-columns";
import { asNumber, asPortRanges, EVERY_PORT } from "../../files/fields/numbers";
import { asChoice, asList, asText, asWord } from "../../files/fields/values";
import { RuleFileOptions } from "../../files/options";
import { readRuleFile } from "../../files/rules/rule-file";
import { asAction, remarks, RuleRow, RuleShape } from "../../files/rules/shape";
import { formatPortRange } from "../../net/ports";
import { nameOf } from "../names";
import { fromAzure } from "./exports";
import { NsgRule } from "./props";
import { ANY, fieldsOf, Side, SIDES } from "./rule";
import { nsgRuleProblems } from "./rule-checks";

type Row = RuleRow & Partial<Omit<NsgRule, "direction" | "lifecycle">>;

const asProtocol = asChoice([
  ["Tcp", "Tcp", "6"],
  ["Udp", "Udp", "17"],
  ["Icmp", "Icmp", "1"],
  ["Esp", "Esp", "50"],
  ["Ah", "Ah", "51"],
  [ANY, ANY, "any", "all", "-1"],
]);

const asPorts = (value: Value) =>
  asPortRanges(value).map((range) => {
    if (range === EVERY_PORT) return ANY;
    return range.service ?? formatPortRange(range);
  });

const asPrefixes = asList((value) => asWord(value).replace(/^(any|all)$/i, ANY));

function sideColumns(side: Side): Column<Row>[] {
  const { port, ports, prefix, prefixes, groups } = fieldsOf(side);
  // A spreadsheet has one column where Azure has one field for a single value and another for several.
  const oneOrSeveral = (one: keyof Row, several: keyof Row, read: (value: Value) => string[], aliases: string[]) => ({
    names: [snakeCase(one), ...aliases],
    fields: [one, several],
    read(value: Value): Row {
      const items = read(value);
      return items.length === 1 ? { [one]: items[0] } : { [several]: items };
    },
  });
  // Azure's own tools write "*" and service tags in the lists too, though Azure takes them only as single values.
  const listed = (one: keyof Row, several: keyof Row, read: (value: Value) => string[]) => ({
    names: [snakeCase(several)],
    fields: [several, one],
    read(value: Value): Row {
      const items = read(value);
      return items.length === 1 && /^(\*|[a-z][\w.]*)$/i.test(items[0]) ? { [one]: items[0] } : { [several]: items };
    },
  });
  const spellings = (...endings: string[]) =>
    (side === "source" ? ["source", "src"] : ["destination", "dest", "dst"]).flatMap((it) =>
      endings.map((ending) => it + ending),
    );
  const portAliases = [
    ...spellings("_port", "_ports", "_port_range"),
    ...(side === "source" ? [] : ["port", "ports", "port_range"]),
  ];
  const prefixAliases = spellings("", "_address", "_addresses", "_cidr", "_ip", "_ips", "_prefix", "_address_prefix");
  const emptyOnlyWith = [prefix, prefixes, groups];
  return [
    oneOrSeveral(port, ports, asPorts, portAliases),
    listed(port, ports, asPorts),
    { ...oneOrSeveral(prefix, prefixes, asPrefixes, prefixAliases), emptyOnlyWith },
    { ...listed(prefix, prefixes, asPrefixes), emptyOnlyWith },
    { ...column(groups, asList(asWord), `${side}_application_security_groups`), emptyOnlyWith },
  ];
}

/** In a list `name` is the key, so the construct's remedy for a rename needs a word more. */
function withKeyHint({ field, message }: Problem): Problem {
  return { field, message: field === "movedFrom" ? `${message} In a list, put the new key in "key".` : message };
}

const SHAPE: RuleShape<Row, NsgRule> = {
  columns: [
    column("priority", asNumber, "rule_number", "rule_no"),
    neverEmpty(column("access", (value) => (asAction(value) === "allow" ? "Allow" : "Deny"), "action", "rule_action")),
    neverEmpty(column("protocol", asProtocol, "proto")),
    ...SIDES.flatMap(sideColumns),
    column("description", asText, "rule_description"),
    ...["id", "etag", "provisioning_state"].map((name) => remarks(name)),
  ],
  required: { priority: "a number from 100 to 4096" },
  owners: {
    noun: "group",
    names: [
      "nsg_name",
      "nsg",
      "network_security_group_name",
      "network_security_group",
      "resource_group",
      "resource_group_name",
    ],
    ids: ["nsg_id", "network_security_group_id"],
  },
  fromCloud: fromAzure,
  importId: (_row, groupId, name) => `${groupId}/securityRules/${name}`,
  exportCommand: "az network nsg show",
  hasNames: true,
  interpret(row, givenKey) {
    const direction = row.direction === "egress" ? "Outbound" : "Inbound";
    const rule = { ...nestLifecycle(row), direction } as NsgRule;
    const place = direction.toLowerCase();
    const key = givenKey ?? `${place}-${rule.priority}`;
    const remedy = "Give each rule of a direction a priority of its own.";
    const name = JSON.stringify(nameOf(key, rule).toLowerCase());
    return {
      rule,
      key,
      problems: nsgRuleProblems(rule, key).map(withKeyHint),
      claims: [
        { field: "priority", what: `${place} priority ${rule.priority}`, remedy },
        { field: givenKey ? "name" : "priority", what: `name ${name}`, remedy: "Azure ignores case: rename one." },
      ],
    };
  },
};

export const readNsgFile = (path: string, options: RuleFileOptions) => readRuleFile(path, options, SHAPE);
