import { Problem } from "../../core/problems";
import { nestLifecycle } from "../../files/fields/entry-columns";
import { RuleFileOptions } from "../../files/options";
import { readRuleFile } from "../../files/rules/rule-file";
import { Claim, Direction, RuleShape } from "../../files/rules/shape";
import { settlePorts } from "../../files/rules/traffic";
import { ALL } from "../../net/protocols";
import { ANY, icmpArguments, portArguments, protocolOf, protocolText } from "../common/traffic";
import { fromAws } from "./exports";
import { GROUP_RULE_COLUMNS, GroupRuleRow } from "./file-rows";
import { Peer, peersOf } from "./peers";
import { SecurityGroupRule } from "./props";
import { securityGroupRuleProblems, trafficOf } from "./rule-problems";

export interface FileRule {
  readonly direction: Direction;
  readonly rule: SecurityGroupRule;
  readonly isNamed: boolean;
}

/** `tcp-443`, `udp-5000-5100`, `icmp-8` or `all`, however the row spells it. Addresses are made of this. */
function trafficKey(rule: SecurityGroupRule): string {
  const traffic = trafficOf(rule);
  const { fromPort, toPort } = portArguments(traffic);
  const { icmpType, icmpCode } = icmpArguments(traffic);
  const numbers = [fromPort, toPort === fromPort ? undefined : toPort, icmpType, icmpCode];
  const protocol = protocolOf(traffic) === ALL ? "all" : protocolText(traffic);
  return [protocol, ...numbers.filter((number) => number !== undefined && number !== ANY)].join("-");
}

function singleObjectProblems(rule: SecurityGroupRule, peers: Peer[]): Problem[] {
  return (["importId", "movedFromAddress"] as const)
    .filter((field) => rule[field] !== undefined && peers.length > 1)
    .map((field) => ({
      field,
      message: `${field} names one object, but the rule has ${peers.length} peers. Give it in peerOptions.`,
    }));
}

const SHAPE: RuleShape<GroupRuleRow, FileRule> = {
  columns: GROUP_RULE_COLUMNS,
  owners: {
    noun: "group",
    names: ["sg_name", "security_group_name", "sg", "group_name", "security_group", "group"],
    ids: ["security_group_id", "sg_id", "group_id"],
    inTablesOnly: ["group_name", "security_group", "group", "group_id"],
  },
  fromCloud: fromAws,
  exportCommand: "aws ec2 describe-security-group-rules",
  required: { direction: '"ingress" or "egress"' },
  interpret({ direction = "ingress", ipv6CidrBlocks, ...fields }, key) {
    const { row, problems } = settlePorts(fields);
    const ranges = ipv6CidrBlocks && { cidrBlocks: [...(row.cidrBlocks ?? []), ...ipv6CidrBlocks] };
    const rule: SecurityGroupRule = { ...nestLifecycle(row), ...ranges };
    const [traffic, peers] = [trafficKey(rule), peersOf(rule)];
    problems.push(...securityGroupRuleProblems(rule), ...singleObjectProblems(rule, peers));
    if (key === undefined && rule.movedFrom) {
      const message = "movedFrom moves a rule by its name, and this row has none. Give it a name.";
      problems.push({ field: "movedFrom", message });
    }

    const claim = (peer: string): Claim => ({
      field: "fromPort",
      what: `${direction} rule for ${traffic} and ${peer}`,
      remedy: "Keep that peer in one of the two.",
    });
    const isOn = ({ key: peer }: Peer) =>
      rule.peerOptions?.[peer]?.enabled !== false && !rule.peerOptions?.[peer]?.forget;
    return {
      rule: { direction, rule, isNamed: key !== undefined },
      key: key ?? traffic,
      keyScope: direction,
      parts: key === undefined ? peers.map((peer) => peer.key) : undefined,
      problems,
      claims: problems.length > 0 ? [] : peers.filter(isOn).map(({ value }) => claim(value ?? "self")),
    };
  },
};

export const readSecurityGroupFile = (path: string, options: RuleFileOptions) => readRuleFile(path, options, SHAPE);
