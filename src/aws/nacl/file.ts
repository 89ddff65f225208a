import { Column, column, neverEmpty } from "../../files/fields/columns";
import { nestLifecycle } from "../../files/fields/entry-columns";
import { asNumber } from "../../files/fields/numbers";
import { asWord } from "../../files/fields/values";
import { FileOptions } from "../../files/options";
import { readRuleFile } from "../../files/rules/rule-file";
import { asAction, remarks, RuleRow, RuleShape } from "../../files/rules/shape";
import { farEndColumns, settlePorts, TRAFFIC_COLUMNS, TrafficRow } from "../../files/rules/traffic";
import { NaclRule } from "./props";
import { naclRuleProblems } from "./rule-problems";

interface Row extends RuleRow, TrafficRow {
  readonly ruleNumber?: number;
  readonly ruleAction?: string;
  readonly cidrBlock?: string;
  readonly ipv6CidrBlock?: string;
}

const COLUMNS: Column<Row>[] = [
  column("ruleNumber", asNumber, "rule_no", "rule_num", "rule", "number", "priority"),
  neverEmpty(column("ruleAction", asAction, "action", "access", "allow_deny")),
  column("cidrBlock", asWord, "cidr", "cidr_ipv4"),
  column("ipv6CidrBlock", asWord, "ipv6_cidr", "cidr_ipv6"),
  ...farEndColumns<Row>(["cidrBlock"], (value) => ({ cidrBlock: asWord(value) })),
  ...TRAFFIC_COLUMNS,
  remarks("description"),
];

const SHAPE: RuleShape<Row, NaclRule> = {
  columns: COLUMNS,
  required: { ruleNumber: "a number from 1 to 32766", protocol: 'a protocol such as "tcp" or "all"' },
  settings: ["subnet_name"],
  interpret({ direction = "ingress", ...fields }, key) {
    const { row, problems } = settlePorts(fields);
    const rule = { ...nestLifecycle(row), egress: direction === "egress" } as NaclRule;
    const remedy = "Give each rule of a direction a number of its own.";
    return {
      rule,
      key: key ?? `${direction}-${rule.ruleNumber}`,
      problems: [...problems, ...naclRuleProblems(rule)],
      claims: [{ field: "ruleNumber", what: `${direction} rule number ${rule.ruleNumber}`, remedy }],
    };
  },
};

/** The rules of a file, and the subnet that the file says they are for. */
export function readNaclFile(path: string, options: FileOptions) {
  const { rules, settings } = readRuleFile(path, options, SHAPE);
  return { rules, subnetName: settings.subnet_name };
}
