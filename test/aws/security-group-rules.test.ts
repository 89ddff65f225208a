import { TerraformStack, TerraformVariable } from "cdktf";
import { SecurityGroupRule, SecurityGroupRules, SecurityGroupRulesProps } from "../../src";
import { securityGroupRuleProblems } from "../../src/aws/security-group/rule-problems";
import { synthError, synthStack } from "../support/synth";
import { addresses, instances, numbered, reversed } from "./support";

const https: SecurityGroupRule = { fromPort: 443, cidrBlocks: ["10.0.0.0/8"] };
const group = (props: SecurityGroupRulesProps) => (stack: TerraformStack) =>
  new SecurityGroupRules(stack, "web", { vpcId: "vpc-1", ...props });
const INGRESS = "aws_vpc_security_group_ingress_rule.web_ingress";

const everyPeer: SecurityGroupRule = {
  fromPort: 443,
  cidrBlocks: ["10.0.0.0/8", "2001:0DB8::/32"],
  namedCidrBlocks: { self: "192.0.2.0/24" },
  namedIpv6CidrBlocks: { self: "fd00::/8" },
  securityGroups: { self: "sg-1" },
  prefixLists: { self: "pl-1" },
  self: true,
};

test("a group that is replaced safely, and a rule", () => {
  const egress = { all: { protocol: "all", cidrBlocks: ["0.0.0.0/0"], description: "Out" } };
  expect(instances(group({ egress, region: "eu-west-1", tags: { team: "web" } }))).toMatchInlineSnapshot(`
   {
     "aws_security_group.web_group": {
       "lifecycle": {
         "create_before_destroy": true,
       },
       "name_prefix": "terraform-",
       "region": "eu-west-1",
       "tags": {
         "Name": "web",
         "team": "web",
       },
       "vpc_id": "vpc-1",
     },
     "aws_vpc_security_group_egress_rule.web_egress["all/0.0.0.0/0"]": {
       "cidr_ipv4": "0.0.0.0/0",
       "description": "Out",
       "ip_protocol": "-1",
       "lifecycle": {
         "create_before_destroy": true,
       },
       "region": "eu-west-1",
       "security_group_id": "\${aws_security_group.web_group.id}",
       "tags": {
         "team": "web",
       },
     },
   }
  `);
});

test("one resource a peer, with keys that differ by kind", () => {
  const found = instances(group({ vpcId: undefined, securityGroupId: "sg-0", ingress: { in: everyPeer } }));
  const common = { security_group_id: "sg-0", ip_protocol: "tcp", from_port: 443, to_port: 443 };
  expect(found).toEqual({
    [`${INGRESS}["in/10.0.0.0/8"]`]: { ...common, cidr_ipv4: "10.0.0.0/8" },
    [`${INGRESS}["in/2001:db8::/32"]`]: { ...common, cidr_ipv6: "2001:db8::/32" },
    [`${INGRESS}["in/cidr:self"]`]: { ...common, cidr_ipv4: "192.0.2.0/24" },
    [`${INGRESS}["in/ipv6:self"]`]: { ...common, cidr_ipv6: "fd00::/8" },
    [`${INGRESS}["in/group:self"]`]: { ...common, referenced_security_group_id: "sg-1" },
    [`${INGRESS}["in/prefix-list:self"]`]: { ...common, prefix_list_id: "pl-1" },
    [`${INGRESS}["in/self"]`]: { ...common, referenced_security_group_id: "sg-0" },
  });
});

test("an empty list of peers grants nothing", () => {
  expect(addresses(group({ ingress: { in: { fromPort: 1, cidrBlocks: [] } } }))).toEqual([
    "aws_security_group.web_group",
  ]);
});

test.each<[string, SecurityGroupRule, unknown[]]>([
  ["a name in any case", { protocol: "UDP", fromPort: 53 }, ["udp", 53, 53]],
  ["a number", { protocol: 6, fromPort: 0, toPort: 65535 }, ["tcp", 0, 65535]],
  ["all, with filler ports", { protocol: "-1", fromPort: 0, toPort: 0 }, ["-1", undefined, undefined]],
  ["all of ICMPv6", { protocol: 58 }, ["icmpv6", -1, -1]],
  ["one ICMP type", { protocol: "icmp", icmpType: 8 }, ["icmp", 8, -1]],
  ["ICMP as the provider writes it", { protocol: "icmp", fromPort: 8, toPort: 0 }, ["icmp", 8, 0]],
])("protocol: %s", (_name, rule, expected) => {
  const found = instances(group({ ingress: { r: { ...rule, self: true } } }))[`${INGRESS}["r/self"]`];
  expect([found.ip_protocol, found.from_port, found.to_port]).toEqual(expected);
});

test("reordering rules and peers gives byte-identical JSON", () => {
  const props = { ingress: { a: everyPeer, b: { fromPort: 22, securityGroups: { x: "sg-1", y: "sg-2" } } } };
  expect(synthStack(group(reversed(props))).text).toBe(synthStack(group(props)).text);
});

test("a Name among the tags wins over the derived one, and `name` over both", () => {
  const nameOf = (props: SecurityGroupRulesProps) => instances(group(props))["aws_security_group.web_group"].tags.Name;
  expect([{}, { tags: { Name: "a" } }, { tags: { Name: "a" }, name: "b" }].map(nameOf)).toEqual(["web", "a", "b"]);
});

test("resources are reached by key and peer", () => {
  const build = (stack: TerraformStack) => {
    const web = group({ ingress: { https }, egress: { out: https } })(stack);
    expect([web.ingressKeys, web.egressKeys]).toEqual([["https"], ["out"]]);
    expect(web.egressRule("out", "10.0.0.0/8").terraformResourceType).toBe("aws_vpc_security_group_egress_rule");
    web.ingressRule("https", "self");
  };
  expect(synthError(build)).toMatchInlineSnapshot(
    `"test/web/ingress["https"]: there is no peer "self". Add it, or use one of: "10.0.0.0/8"."`,
  );
});

describe("refuses", () => {
  test("all bad rules at once", () => {
    const build = (stack: TerraformStack) => {
      const ingress: Record<string, SecurityGroupRule> = {
        apostrophe: { fromPort: 1, self: true, description: "Zoë's" },
        "host-bits": { fromPort: 2, cidrBlocks: ["10.0.0.5/24"] },
        icmp: { protocol: "icmp", fromPort: 8, self: true },
        "icmp-code": { protocol: "icmp", fromPort: -1, toPort: 3, self: true },
        id: { fromPort: 3, securityGroups: { db: "db" } },
        long: { fromPort: 4, self: true, description: "x".repeat(256) },
        "no-peer": { fromPort: 5 },
        options: { fromPort: 6, securityGroups: { db: "sg-1" }, peerOptions: { db: { forget: true } } },
        port: { fromPort: -1, self: true },
        token: { fromPort: 7, cidrBlocks: [new TerraformVariable(stack, "v", {}).stringValue] },
        twice: { fromPort: 8, cidrBlocks: ["2001:db8::/32", "2001:DB8::/32"] },
      };
      group({ ingress })(stack);
    };
    expect(synthError(build)).toMatchInlineSnapshot(`
     "11 problems:
     - test/web/ingress["apostrophe"]: description "Zoë's" has "ë", "'", which AWS refuses. Use letters, digits, spaces and ._-:/()#,@[]+=&;{}!$*
     - test/web/ingress["host-bits"]: cidrBlocks "10.0.0.5/24" has host bits set. Write "10.0.0.0/24" for the network, or "10.0.0.5/32" for one address.
     - test/web/ingress["icmp"]: fromPort is set, but protocol "icmp" has no ports. Give icmpType and icmpCode, or neither for all.
     - test/web/ingress["icmp-code"]: toPort is 3, but an ICMP code needs one type. Give fromPort, or -1 for every code.
     - test/web/ingress["id"]: securityGroups has "db". Give an id that starts with "sg-".
     - test/web/ingress["long"]: description has 256 characters. Give at most 255.
     - test/web/ingress["no-peer"]: the rule has no peer. Give cidrBlocks, namedCidrBlocks, securityGroups, prefixLists or self.
     - test/web/ingress["options"]: peerOptions names "db", which is no peer of the rule ("group:db"). Correct the name, or remove it.
     - test/web/ingress["port"]: fromPort is -1. Give a whole number from 0 to 65535.
     - test/web/ingress["token"]: cidrBlocks lists a token, which cannot be a key. Name it: namedCidrBlocks: { office: ... }, or namedIpv6CidrBlocks.
     - test/web/ingress["twice"]: cidrBlocks lists "2001:db8::/32" twice. Remove one."
    `);
  });

  test("one permission under two keys", () => {
    expect(synthError(group({ ingress: { https, tls: { ...https, protocol: 6 } } }))).toMatchInlineSnapshot(
      `"test/web/ingress["tls"]["10.0.0.0/8"]: it is a duplicate of test/web/ingress["https"]["10.0.0.0/8"]: the cloud allows one aws_vpc_security_group_ingress_rule with security_group_id aws_security_group.web_group.id, ip_protocol 6, from_port 443, to_port 443, cidr_ipv4 10.0.0.0/8. Keep that peer in one of the two rules."`,
    );
  });

  test("a bad prefix, description or region", () => {
    expect(synthError(group({ namePrefix: "sg-web", description: "a > b", region: "us-east-1a" })))
      .toMatchInlineSnapshot(`
     "3 problems:
     - test/web: description "a > b" has ">", which AWS refuses. Use letters, digits, spaces and ._-:/()#,@[]+=&;{}!$*
     - test/web: namePrefix "sg-web" starts with "sg-", which AWS keeps for ids. Choose another.
     - test/web: region is "us-east-1a". Give the name of a region, such as "us-east-1"."
    `);
  });

  test("settings that an existing group would ignore", () => {
    expect(synthError(group({ vpcId: undefined, securityGroupId: "sg-0", description: "Web" }))).toMatchInlineSnapshot(
      `"test/web: description is for a group that is made here, not for securityGroupId. Remove it."`,
    );
  });

  test("tags past the limits, each once", () => {
    const tags = { "aws:x": "", "": "", long: "x".repeat(257) };
    const ingress = { a: { ...everyPeer, tags: numbered(48, String) } };
    expect(synthError(group({ tags, ingress }))).toMatchInlineSnapshot(`
     "4 problems:
     - test/web/ingress["a"]: its tags, with those from above and the Name tag, are more than the 50 that AWS allows. Remove some.
     - test/web: the tag "" has a key of 0 characters. Give 1 to 128.
     - test/web: the tag "aws:x" starts with "aws:", which AWS reserves. Rename it.
     - test/web: the tag "long" has a value of 257 characters. Give at most 256."
    `);
  });
});

test("a rule's problems name their fields, with no construct", () => {
  const problems = securityGroupRuleProblems({ protocol: "x", cidrBlocks: ["y"], description: "<" });
  expect(problems.map(({ field }) => field)).toEqual(["protocol", "description", "cidrBlocks"]);
  expect(securityGroupRuleProblems(everyPeer)).toEqual([]);
});

describe("warns", () => {
  test("of SSH and RDP open to the world, inbound only", () => {
    const ssh = { fromPort: 22, cidrBlocks: ["0.0.0.0/0", "10.0.0.0/8"] };
    const all = { protocol: "all", cidrBlocks: ["::/0"] };
    const ingress = { ssh, all, off: { ...ssh, enabled: false } };
    expect(synthStack(group({ ingress, egress: { all } })).warnings).toMatchInlineSnapshot(`
     [
       "it opens SSH and RDP to the world (::/0). Narrow the range or the ports.",
       "it opens SSH to the world (0.0.0.0/0). Narrow the range or the ports.",
     ]
    `);
  });

  test("of more rules in one family than the quota", () => {
    const ingress = numbered(60, (i) => ({ fromPort: 100 + i, cidrBlocks: ["10.0.0.0/8", "fd00::/8"] }));
    expect(synthStack(group({ ingress })).warnings).toEqual([]);
    expect(synthStack(group({ ingress: { ...ingress, https } })).warnings).toMatchInlineSnapshot(`
     [
       "61 ingress rules of one IP family, one for each peer, are more than the default quota of 60. Check the account's quota, or split the group.",
     ]
    `);
  });
});

test("a field that is one word of a real one gets that as a suggestion", () => {
  const ingress: any = { web: { port: 443, self: true } };
  expect(synthError((stack) => new SecurityGroupRules(stack, "g", { vpcId: "vpc-1", ingress }))).toContain(
    'unknown field "port". Did you mean "fromPort"?',
  );
});
