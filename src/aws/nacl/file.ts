import { Column, column, neverEmpty } from "../../files/fields/columns";
import { nestLifecycle } from "../../files/fields/entry-columns";
import { asNumber } from "../../files/fields/numbers";
import { asWord } from "../../files/fields/values";
import { RuleFileOptions } from "../../files/options";
import { readRuleFile } from "../../files/rules/rule-file";
import { asAction, remarks, RuleRow, RuleShape } from "../../files/rules/shape";
import { farEndColumns, settlePorts, TRAFFIC_COLUMNS, TrafficRow } from "../../files/rules/traffic";
import { tryProtocolNumber } from "../../net/protocols";
import { fromAws } from "./exports";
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
  column("cidrBlock", asWord, "cidr", "cidr_ipv4", "cidr_ip", "ip_range"),
  column("ipv6CidrBlock", asWord, "ipv6_cidr", "cidr_ipv6"),
  ...farEndColumns<Row>(["cidrBlock"], (value) => ({ cidrBlock: asWord(value) })),
  ...TRAFFIC_COLUMNS,
  remarks("description"),
];

const SHAPE: RuleShape<Row, NaclRule> = {
  columns: COLUMNS,
  required: { ruleNumber: "a number from 1 to 32766", protocol: 'a protocol such as "tcp" or "all"' },
  owners: {
    noun: "ACL",
    names: ["nacl_name", "acl_name", "network_acl_name", "nacl", "acl"],
    ids: ["network_acl_id", "nacl_id", "acl_id"],
  },
  fromCloud: fromAws,
  importId: ({ ruleNumber, protocol = "", direction }, aclId) =>
    `${aclId}:${ruleNumber}:${tryProtocolNumber(protocol)}:${direction === "egress"}`,
  exportCommand: "aws ec2 describe-network-acls",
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

export const readNaclFile = (path: string, options: RuleFileOptions) => readRuleFile(path, options, SHAPE);
