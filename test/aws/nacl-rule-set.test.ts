import { TerraformStack, TerraformVariable } from "cdktf";
import { NaclRule, NaclRuleSet, NaclRuleSetProps, RuleAction } from "../../src";
import { naclRuleProblems } from "../../src/aws/nacl/rule-problems";
import { essentials, synth, synthError, synthStack } from "../support/synth";
import { instances, numbered, reversed } from "./support";

const https: NaclRule = { ruleNumber: 100, protocol: "tcp", cidrBlock: "0.0.0.0/0", fromPort: 443 };
const acl = (props: NaclRuleSetProps) => (stack: TerraformStack) =>
  new NaclRuleSet(stack, "acl", { vpcId: "vpc-1", ...props });
const warningsOf = (rules: Record<string, NaclRule>) =>
  synthStack((stack) => new NaclRuleSet(stack, "acl", { networkAclId: "acl-1", rules })).warnings;

test("an ACL, its rules, and associations that wait for them", () => {
  const rules = { https, block: { ...https, ruleNumber: 90, ruleAction: RuleAction.DENY, cidrBlock: "192.0.2.0/24" } };
  const { resource, locals } = essentials(synth(acl({ rules, subnetIds: { app: "subnet-1" } })));
  delete resource.terraform_data;
  expect({ resource, locals }).toMatchInlineSnapshot(`
   {
     "locals": {
       "acl_rule__keys": {
         "block": true,
         "https": true,
       },
       "acl_rule__rows": {
         "block": {
           "cidr_block": "192.0.2.0/24",
           "rule_action": "deny",
           "rule_number": 90,
         },
         "https": {
           "cidr_block": "0.0.0.0/0",
           "rule_action": "allow",
           "rule_number": 100,
         },
       },
       "acl_subnet__keys": {
         "app": true,
       },
     },
     "resource": {
       "aws_network_acl": {
         "acl_acl": {
           "tags": {
             "Name": "acl",
           },
           "vpc_id": "vpc-1",
         },
       },
       "aws_network_acl_association": {
         "acl_subnet": {
           "depends_on": [
             "aws_network_acl_rule.acl_rule",
           ],
           "for_each": "\${local.acl_subnet__keys}",
           "network_acl_id": "\${aws_network_acl.acl_acl.id}",
           "subnet_id": "subnet-1",
         },
       },
       "aws_network_acl_rule": {
         "acl_rule": {
           "cidr_block": "\${local.acl_rule__rows[each.key].cidr_block}",
           "egress": false,
           "for_each": "\${local.acl_rule__keys}",
           "from_port": 443,
           "network_acl_id": "\${aws_network_acl.acl_acl.id}",
           "protocol": "tcp",
           "rule_action": "\${local.acl_rule__rows[each.key].rule_action}",
           "rule_number": "\${local.acl_rule__rows[each.key].rule_number}",
           "to_port": 443,
         },
       },
     },
   }
  `);
});

test("an existing ACL is only filled, and literal subnet ids are their own keys", () => {
  const found = instances(acl({ vpcId: undefined, networkAclId: "acl-1", rules: { https }, subnetIds: ["subnet-1"] }));
  expect(Object.keys(found).sort()).toEqual([
    'aws_network_acl_association.acl_subnet["subnet-1"]',
    'aws_network_acl_rule.acl_rule["https"]',
  ]);
  expect(found['aws_network_acl_rule.acl_rule["https"]'].network_acl_id).toBe("acl-1");
});

test.each<[string, Partial<NaclRule>, object]>([
  ["a name in any case", { protocol: "TCP", fromPort: 80 }, { protocol: "tcp", from_port: 80, to_port: 80 }],
  ["a number", { protocol: 17, fromPort: 1, toPort: 9 }, { protocol: "udp", from_port: 1, to_port: 9 }],
  ["all, with filler ports", { protocol: "all", fromPort: 0, toPort: 0 }, { protocol: "-1" }],
  ["a protocol without ports", { protocol: "ESP" }, { protocol: "50" }],
  ["all of ICMP", { protocol: "icmp" }, { protocol: "icmp", icmp_type: -1, icmp_code: -1 }],
  ["one ICMP type", { protocol: "icmp", icmpType: 0 }, { protocol: "icmp", icmp_type: 0, icmp_code: -1 }],
  [
    "ICMPv6, with the range as AWS spells it",
    { protocol: "icmpv6", icmpType: 128, cidrBlock: "2001:0DB8:0::/32" },
    { protocol: "58", icmp_type: 128, icmp_code: -1, cidr_block: undefined, ipv6_cidr_block: "2001:db8::/32" },
  ],
])("protocol: %s", (_name, rule, expected) => {
  const rules = { r: { ruleNumber: 1, protocol: "tcp", cidrBlock: "10.0.0.0/8", ...rule } };
  expect(instances(acl({ rules }))['aws_network_acl_rule.acl_rule["r"]']).toEqual({
    network_acl_id: "${aws_network_acl.acl_acl.id}",
    rule_number: 1,
    egress: false,
    rule_action: "allow",
    cidr_block: "10.0.0.0/8",
    ...expected,
  });
});

test("reordering rules and subnets gives byte-identical JSON", () => {
  const props = { rules: numbered(5, (i) => ({ ...https, ruleNumber: i + 1 })), subnetIds: ["subnet-1", "subnet-2"] };
  expect(synthStack(acl(reversed(props))).text).toBe(synthStack(acl(props)).text);
});

test("tokens skip the checks", () => {
  const found = instances((stack) => {
    const { stringValue: text, numberValue: number } = new TerraformVariable(stack, "v", {});
    acl({ rules: { r: { ruleNumber: number, protocol: text, ipv6CidrBlock: text, fromPort: number } } })(stack);
  });
  const value = "${var.v}";
  expect(found['aws_network_acl_rule.acl_rule["r"]']).toMatchObject({
    rule_number: value,
    protocol: value,
    ipv6_cidr_block: value,
    to_port: value,
  });
});

test("rules are reached by key", () => {
  const build = (stack: TerraformStack) => {
    const rules = acl({ rules: { https } })(stack);
    expect(rules.ruleKeys).toEqual(["https"]);
    expect(rules.rule("https").terraformResourceType).toBe("aws_network_acl_rule");
    rules.rule("http");
  };
  expect(synthError(build)).toMatchInlineSnapshot(
    `"test/acl: there is no rule "http". Did you mean "https"? Add it, or use one of: "https"."`,
  );
});

describe("refuses", () => {
  test("all bad rules at once", () => {
    const changes: Record<string, Partial<NaclRule>> = {
      both: { ipv6CidrBlock: "::/0" },
      code: { protocol: "icmp", fromPort: undefined, icmpCode: 3 },
      family: { cidrBlock: undefined, ipv6CidrBlock: "10.0.0.0/8" },
      "host-bits": { cidrBlock: "10.0.0.5/24" },
      "icmp-ports": { protocol: "icmp" },
      icmpv6: { protocol: "icmpv6", fromPort: undefined, icmpType: 128 },
      "ignored-ports": { protocol: "all" },
      "no-port": { fromPort: undefined },
      "no-range": { cidrBlock: undefined },
      number: { ruleNumber: 32767 },
      port: { fromPort: 65536 },
      protocol: { protocol: "tpc" },
      reversed: { toPort: 80 },
      "tcp-type": { icmpType: 8 },
      unassigned: { protocol: 200, fromPort: undefined },
    };
    const rules = Object.entries(changes).map(([key, change], i) => [key, { ...https, ruleNumber: i + 1, ...change }]);
    expect(synthError(acl({ rules: Object.fromEntries(rules) }))).toMatchInlineSnapshot(`
     "15 problems:
     - test/acl/rule["both"]: ipv6CidrBlock is set beside cidrBlock, but a rule has one range. Write a rule for each.
     - test/acl/rule["code"]: icmpCode is 3, but an ICMP code needs one type. Give icmpType, or -1 for every code.
     - test/acl/rule["family"]: ipv6CidrBlock "10.0.0.0/8" is an IPv4 range. Give an IPv6 range.
     - test/acl/rule["host-bits"]: cidrBlock "10.0.0.5/24" has host bits set. Write "10.0.0.0/24" for the network, or "10.0.0.5/32" for one address.
     - test/acl/rule["icmp-ports"]: fromPort is set, but protocol "icmp" has no ports. Give icmpType and icmpCode, or neither for all.
     - test/acl/rule["icmpv6"]: icmpType is set, but AWS ignores an ICMPv6 type beside an IPv4 range. Use "icmp", or an IPv6 range.
     - test/acl/rule["ignored-ports"]: fromPort is set, but AWS ignores ports with protocol "all", so the rule would match every port. Remove the ports, or use "tcp" or "udp".
     - test/acl/rule["no-port"]: fromPort is missing. Give a port, or fromPort 0 and toPort 65535 for every port.
     - test/acl/rule["no-range"]: cidrBlock is missing. Give a range, such as "10.0.0.0/16", or "0.0.0.0/0" for anywhere.
     - test/acl/rule["number"]: ruleNumber is 32767. Give a whole number from 1 to 32766.
     - test/acl/rule["port"]: fromPort is 65536. Give a whole number from 0 to 65535.
     - test/acl/rule["protocol"]: protocol is "tpc". Give "tcp", "udp", "icmp", "icmpv6", "all" or an IANA number.
     - test/acl/rule["reversed"]: toPort is 80, which is below fromPort 443. Swap them.
     - test/acl/rule["tcp-type"]: icmpType is set, but protocol "tcp" is not ICMP. Remove it, or use "icmp" or "icmpv6".
     - test/acl/rule["unassigned"]: protocol is 200, which the provider refuses. Give -1, 0 to 56, 58 to 142, 253 or 254."
    `);
  });

  test("a number twice in one direction, but not once in each", () => {
    const rules = { a: https, b: { ...https, cidrBlock: "::/0" }, c: { ...https, egress: true } };
    expect(synthError(acl({ rules }))).toMatchInlineSnapshot(
      `"test/acl/rule["b"]: it is a duplicate of test/acl/rule["a"]: the cloud allows one aws_network_acl_rule with network_acl_id aws_network_acl.acl_acl.id, egress false, rule_number 100. Give each rule of a direction a ruleNumber of its own."`,
    );
  });

  test("a token in a list of subnets", () => {
    const build = (stack: TerraformStack) => acl({ subnetIds: new TerraformVariable(stack, "v", {}).listValue })(stack);
    expect(synthError(build)).toMatchInlineSnapshot(
      `"test/acl: subnetIds lists a token, which cannot be a key. Give a map by name, such as { app: subnet.id }."`,
    );
  });

  test("both or neither of a VPC and an ACL", () => {
    const message = "test/acl: give either vpcId, to make an ACL, or networkAclId, to fill one that exists.";
    expect(synthError(acl({ networkAclId: "acl-1" }))).toBe(message);
    expect(synthError(acl({ vpcId: undefined }))).toBe(message);
  });

  test("a list of rules, and a misspelt field", () => {
    expect(synthError(acl({ rules: [] as any }))).toMatchInlineSnapshot(
      `"test/acl: "rules" is []. A position is no identity: name each item in a map, such as { name: ... }, whose keys are known at synth."`,
    );
    expect(synthError(acl({ rules: { https: { ...https, toport: 1 } as any } }))).toMatchInlineSnapshot(
      `"test/acl/rule: entry "https": unknown field "toport". Did you mean "toPort"?"`,
    );
  });
});

test("a rule's problems name their fields, with no construct", () => {
  const problems = naclRuleProblems({ ...https, ruleNumber: 0, toPort: 1, cidrBlock: "10.0.0.1" });
  expect(problems.map(({ field }) => field)).toEqual(["ruleNumber", "toPort", "cidrBlock"]);
  expect(naclRuleProblems(https)).toEqual([]);
});

describe("warns", () => {
  const narrow = { ...https, ruleNumber: 200, cidrBlock: "10.0.0.0/8", ruleAction: RuleAction.DENY };

  test("of a rule that an earlier one shadows", () => {
    expect(warningsOf({ https, narrow })).toMatchInlineSnapshot(`
     [
       "rule 200 never applies: "https" (100) comes first and allows all of its traffic. Give it a lower number, or remove it.",
     ]
    `);
  });

  test.each<[string, Partial<NaclRule>]>([
    ["comes first", { ruleNumber: 50 }],
    ["has more ports", { toPort: 444 }],
    ["has another protocol", { protocol: "udp" }],
    ["has another direction", { egress: true }],
    ["has another family", { cidrBlock: "2001:db8::/32" }],
  ])("not of a rule that %s", (_name, change) => {
    expect(warningsOf({ https, narrow: { ...narrow, ...change } })).toEqual([]);
  });

  test("of RDP among ports that are open to the world, unless it is denied first", () => {
    const replies = { ...https, fromPort: 1024, toPort: 65535 };
    const rdp = { ...https, ruleNumber: 90, fromPort: 3389, ruleAction: RuleAction.DENY };
    expect(warningsOf({ replies })).toMatchInlineSnapshot(`
     [
       "it opens RDP to the world (0.0.0.0/0). Narrow the range or the ports, or put a deny rule before it.",
     ]
    `);
    expect(warningsOf({ replies, rdp })).toEqual([]);
  });

  test("of more rules than the quota", () => {
    const rules = (count: number) => numbered(count, (i) => ({ ...https, ruleNumber: i + 1, fromPort: 100 + i }));
    expect(warningsOf(rules(20))).toEqual([]);
    expect(warningsOf(rules(21))).toMatchInlineSnapshot(`
     [
       "21 ingress rules are more than the default quota of 20, which AWS raises to 40 at most. Check the account's quota, or merge rules.",
     ]
    `);
  });
});
