import { Instance } from "@cdktf/provider-aws/lib/instance";
import { TerraformVariable } from "cdktf";
import { KeyedTesting, MultiRegionVpc, NaclRuleSet, SecurityGroupRules } from "../../src";
import { stateOf } from "../support/documents";
import { synth } from "../support/synth";
import { network } from "./by-hand";

const verdict = (stack, from, to, port = 443, options = {}) =>
  KeyedTesting.reach(stack, from, to, port, options).verdict;
const reason = (stack, from, to, port = 443, options = {}) => KeyedTesting.reach(stack, from, to, port, options).reason;

describe("the custom ACL in AWS's VPC user guide", () => {
  const [anywhere, home] = ["0.0.0.0/0", "192.0.2.0/24"];
  const rules = {
    ingress: [
      [100, 80, anywhere],
      [110, 443, anywhere],
      [120, 22, home],
      [130, 3389, home],
      [140, [32768, 65535], anywhere],
    ],
    egress: [
      [100, 80, anywhere],
      [110, 443, anywhere],
      [120, 22, home],
      [140, [32768, 65535], anywhere],
    ],
  };
  const guarded = (acl) =>
    network({
      a: { range: "10.0.0.0/16", subnets: { web: { range: "10.0.0.0/24", routes: { [anywhere]: "internet" }, acl } } },
    });
  const stack = guarded(rules);

  test.each([
    ["internet", "aws_subnet.web", 443, "reachable"],
    ["internet", "aws_subnet.web", 139, "blocked"],
    ["192.0.2.9", "aws_subnet.web", 22, "reachable"],
    ["203.0.113.9", "aws_subnet.web", 22, "blocked"],
    ["aws_subnet.web", "internet", 80, "reachable"],
    ["aws_subnet.web", "internet", 25, "blocked"],
  ])("%s to %s on %s is %s", (from, to, port, expected) => {
    expect(verdict(stack, from, to, port)).toBe(expected);
  });

  test("says which part of the internet gets in", () => {
    expect(KeyedTesting.reach(stack, "internet", "aws_subnet.web", 22)).toMatchObject({
      verdict: "reachable",
      isPartial: true,
      reason: "only from 192.0.2.0/24",
    });
  });

  test("a deny within a wide range works only with a lower number", () => {
    const denying = (number) => guarded({ ...rules, ingress: [...rules.ingress, [number, 40000, anywhere, "deny"]] });
    expect([135, 145].map((number) => verdict(denying(number), "internet", "aws_subnet.web", 40000))).toEqual([
      "blocked",
      "reachable",
    ]);
  });

  test("without the rule for replies, nothing connects", () => {
    expect(reason(guarded({ ...rules, egress: rules.egress.slice(0, 3) }), "internet", "aws_subnet.web")).toBe(
      "aws_subnet.web: no rule of aws_network_acl.web lets the replies out (tcp 32768-65535)",
    );
  });
});

describe("the scenarios in AWS's VPC peering guide", () => {
  const vpc = (range, name, subnet, routes, more = {}) => ({
    range,
    subnets: { [name]: { range: subnet, routes }, ...more },
  });
  const between = (stack, ...pairs) =>
    pairs.map((pair) =>
      verdict(
        stack,
        ...(pair.split(" ").map((it) => (/^[a-z]\d?$/.test(it) ? `aws_subnet.${it}` : it)) as [string, string]),
      ),
    );

  test("a peering is not transitive, and lends no gateway", () => {
    const stack = network({
      a: vpc("172.16.0.0/16", "a", "172.16.0.0/24", {
        "10.0.0.0/16": "b",
        "192.168.0.0/16": "c",
        "0.0.0.0/0": "internet",
      }),
      b: vpc("10.0.0.0/16", "b", "10.0.0.0/24", { "0.0.0.0/0": "a" }),
      c: vpc("192.168.0.0/16", "c", "192.168.0.0/24", { "0.0.0.0/0": "a" }),
    });
    expect(between(stack, "b a", "a c", "b c", "b internet", "internet b")).toEqual([
      "reachable",
      "reachable",
      "blocked",
      "blocked",
      "blocked",
    ]);
    expect(reason(stack, "aws_subnet.b", "aws_subnet.c")).toContain("a peering is not transitive");
  });

  const twins = (routesOfA, more = {}) =>
    network({
      a: vpc("172.16.0.0/16", "a", "172.16.0.0/24", routesOfA, more),
      b: vpc("10.0.0.0/16", "b", "10.0.0.0/24", { "172.16.0.0/16": "a" }),
      c: vpc("10.0.0.0/16", "c", "10.0.0.0/24", { "172.16.0.0/16": "a" }),
    });

  test("two VPCs of one range each use their own subnet of a third, and replies to the other go astray", () => {
    const stack = twins({ "10.0.0.0/16": "b" }, { a2: { range: "172.16.1.0/24", routes: { "10.0.0.0/16": "c" } } });
    expect(between(stack, "b a", "c a2", "c a", "b a2")).toEqual(["reachable", "reachable", "blocked", "blocked"]);
    expect(reason(stack, "aws_subnet.c", "aws_subnet.a")).toBe(
      "the replies do not go back the way that the request came",
    );
  });

  test("the longest prefix wins", () => {
    const stack = twins({ "10.0.0.77/32": "b", "10.0.0.0/16": "c" });
    expect(["b", "c"].map((it) => reason(stack, "aws_subnet.a", `aws_subnet.${it}`))).toEqual([
      "only to 10.0.0.77/32",
      "only to 10.0.0.0/24 except 10.0.0.77/32",
    ]);
    expect(KeyedTesting.reach(stack, "aws_subnet.a", "10.0.0.77", 443)).toMatchObject({
      verdict: "reachable",
      isPartial: false,
    });
    expect(() => verdict(stack, "10.0.0.77", "aws_subnet.a")).toThrow(
      "10.0.0.77 is in aws_subnet.b and in aws_subnet.c.",
    );
  });
});

describe("our own constructs", () => {
  const zone = "us-east-1a";
  const tier = (access, octet, more = {}) => ({ access, cidrBlock: `10.0.${octet}.0/20`, ...more });
  const built = (more: any = {}, extend: (stack, vpc) => void = () => {}) =>
    synth((stack) => {
      const tiers = { web: tier("public", 0), app: tier("private", 16), db: tier("isolated", 32), ...more.tiers };
      const options = { region: "us-east-1", cidrBlock: "10.0.0.0/16", zones: [zone], nat: "per-zone", ...more, tiers };
      extend(stack, new MultiRegionVpc(stack, "net", { vpcs: { v: options } }).vpc("v"));
    });
  const host = (stack, vpc, name, tierKey, more = {}) =>
    new Instance(stack, name, { subnetId: vpc.subnetId(tierKey, zone), ...more });
  const groups = (stack, vpc, ...names) => names.map((name) => new SecurityGroupRules(stack, name, { vpcId: vpc.id }));
  const aclOn = (stack, vpc, key, rules) =>
    new NaclRuleSet(stack, "acl", { vpcId: vpc.id, subnetIds: vpc.subnetIds(key), rules });
  const open = (cidrBlock, egress, more = {}) => ({ ruleNumber: 100, protocol: "all", cidrBlock, egress, ...more });

  test.each([{}, { nat: "regional" }, { ipv6: true }, { ipv6: true, nat: "none" }])(
    "access means what it says, with %j",
    (more) => {
      const stack = built(more);
      const all = (ask) => ["web", "app", "db"].map((key) => ask(`v/${key}`));
      expect(all((it) => verdict(stack, it, "internet"))).toEqual(["reachable", "reachable", "blocked"]);
      expect(all((it) => verdict(stack, "internet", it))).toEqual(["reachable", "blocked", "blocked"]);
      expect(verdict(stack, "v/web", "v/db", 0, { protocol: "icmp" })).toBe("reachable");
    },
  );

  test("IPv6 ranges that AWS has yet to pick are followed, and not matched with a literal one", () => {
    const stack = (range) =>
      built({ ipv6: true }, (own, vpc) =>
        aclOn(own, vpc, "db", {
          in: { ...open(undefined, false), ipv6CidrBlock: range(vpc) },
          out: open("::/0", true),
        }),
      );
    const ranges = [(vpc) => vpc.ipv6CidrBlock, () => "2600:1f18::/32", () => "fd00::/8"];
    expect(ranges.map((range) => verdict(stack(range), "v/app", "v/db"))).toEqual(["reachable", "unknown", "blocked"]);
    expect(reason(stack(ranges[0]), "v/app", "v/db")).toContain(
      'from IPv6 addresses of aws_subnet.net_subnet["v/app/us-east-1a"]',
    );
    expect(verdict(stack(ranges[0]), "v/app", "v/db", 443, { ipVersion: 4 })).toBe("blocked");
  });

  test("the ACL of a NAT gateway's subnet sees both legs", () => {
    const stack = (inbound) =>
      built({}, (own, vpc) => aclOn(own, vpc, "web", { out: open("0.0.0.0/0", true), ...inbound }));
    const requests = open("10.0.0.0/16", false);
    const replies = open("0.0.0.0/0", false, { ruleNumber: 110, protocol: "tcp", service: "ephemeral" });
    const cases = [{ requests, replies }, { requests }, { replies }];
    expect(cases.map((it) => verdict(stack(it), "v/app", "internet"))).toEqual(["reachable", "blocked", "blocked"]);
  });

  test("a rule for a group does not match what comes through a NAT gateway", () => {
    const config = network({
      a: {
        range: "10.0.0.0/16",
        subnets: { a: { range: "10.0.0.0/24" }, n: { range: "10.0.1.0/24", routes: { "10.1.0.0/16": "b" } } },
      },
      b: { range: "10.1.0.0/16", subnets: { b: { range: "10.1.0.0/24", routes: { "10.0.0.0/16": "a" } } } },
    });
    const [all, { resource }] = [{ protocol: "-1", from_port: 0, to_port: 0 }, config];
    resource.aws_nat_gateway = { n: { subnet_id: "${aws_subnet.n.id}", connectivity_type: "private" } };
    resource.aws_route_table.a.route = [{ cidr_block: "10.1.0.0/16", nat_gateway_id: "${aws_nat_gateway.n.id}" }];
    resource.aws_security_group = {
      g: { ingress: [{ ...all, self: true }], egress: [{ ...all, cidr_blocks: ["0.0.0.0/0"] }] },
    };
    const both = { sourceGroups: ["aws_security_group.g"], destinationGroups: ["aws_security_group.g"] };
    expect(["n", "a"].map((it) => verdict(config, `aws_subnet.${it}`, "aws_subnet.b", 443, both))).toEqual([
      "reachable",
      "blocked",
    ]);
  });

  test("an instance has its groups, and other ends those that are named", () => {
    const stack = built({}, (own, vpc) => {
      const [app, db, other] = groups(own, vpc, "app", "db", "other");
      db.allowFrom("sql", app, { fromPort: 5432 });
      other.addEgress("all", { protocol: "all", cidrBlocks: ["0.0.0.0/0"] });
      host(own, vpc, "a", "app", { vpcSecurityGroupIds: [app.securityGroupId] });
      host(own, vpc, "d", "db", { vpcSecurityGroupIds: [db.securityGroupId], privateIp: "10.0.32.10" });
    });
    const from = (source, port, ...names) =>
      verdict(stack, source, "10.0.32.10", port, { sourceGroups: names.map((it) => `aws_security_group.${it}_group`) });
    expect([
      from("aws_instance.a", 5432),
      from("aws_instance.a", 22),
      from("v/web", 5432, "app"),
      from("v/web", 5432, "other"),
      from("v/web", 22),
    ]).toEqual(["reachable", "blocked", "reachable", "blocked", "blocked"]);
    expect(reason(stack, "v/web", "aws_instance.d", 5432)).toContain("has the group aws_security_group.app_group");
  });

  test("an instance needs a public address, and a group that we can see", () => {
    const stack = (more, lockDownDefaults?) =>
      built({ lockDownDefaults }, (own, vpc) => {
        const [group] = groups(own, vpc, "g");
        group.addIngress("https", { fromPort: 443, cidrBlocks: ["0.0.0.0/0"] });
        host(own, vpc, "h", "web", { vpcSecurityGroupIds: [group.securityGroupId], ...more });
      });
    const bare = { associatePublicIpAddress: true, vpcSecurityGroupIds: undefined };
    const stacks = [stack({}), stack({ associatePublicIpAddress: true }), stack(bare), stack(bare, true)];
    expect(stacks.map((it) => verdict(it, "internet", "aws_instance.h"))).toEqual([
      "blocked",
      "reachable",
      "unknown",
      "blocked",
    ]);
  });

  test("an instance whose address AWS picks is not taken to get the one that is allowed", () => {
    const stack = built({}, (own, vpc) => {
      const [group] = groups(own, vpc, "g");
      group.addEgress("all", { protocol: "all", cidrBlocks: ["0.0.0.0/0"] });
      host(own, vpc, "h", "app", { vpcSecurityGroupIds: [group.securityGroupId] });
      aclOn(own, vpc, "db", { in: open("10.0.16.7/32", false), out: open("0.0.0.0/0", true) });
    });
    expect(KeyedTesting.reach(stack, "aws_instance.h", "v/db", 443)).toMatchObject({
      verdict: "unknown",
      reason: "it depends on which address aws_instance.h gets",
    });
  });

  test.each<[string, (variable) => object]>([
    ["range", (it) => ({ cidrBlock: it.stringValue })],
    ["port", (it) => ({ protocol: "tcp", fromPort: it.numberValue })],
    ["switch", (it) => ({ enabled: it.booleanValue })],
  ])("a token in a rule's %s decides only where no other rule does", (field, tokens) => {
    const stack = (ruleNumber, ruleAction) =>
      built({}, (own, vpc) => {
        const vague = open("0.0.0.0/0", false, {
          ruleNumber,
          ruleAction,
          ...tokens(new TerraformVariable(own, "x", {})),
        });
        aclOn(own, vpc, "db", { in: open("10.0.0.0/8", false), out: open("0.0.0.0/0", true), vague });
      });
    expect(
      [stack(50, "deny"), stack(150, "deny"), stack(50, "allow")].map((it) => verdict(it, "v/app", "v/db")),
    ).toEqual(["unknown", "reachable", "reachable"]);
    expect(reason(stack(50, "deny"), "v/app", "v/db")).toMatch(
      /acl_rule\["vague"\] may not let the request in, depending on .*var\.x/,
    );
    const x = { range: "10.0.0.0/16", port: 443, switch: true }[field];
    expect(verdict(stack(50, "deny"), "v/app", "v/db", 443, { variables: { x } })).toBe("blocked");
  });

  test.each([
    ["a transit gateway", { transitGatewayId: "tgw-1" }, "the transit gateway tgw-1 decides by its own route tables"],
    ["an appliance", { networkInterfaceId: "eni-1" }, "what eni-1 does with it is not modelled"],
    [
      "a peering of someone else's",
      { vpcPeeringConnectionId: "pcx-1" },
      "pcx-1 leads to a VPC that is managed elsewhere",
    ],
  ])("%s makes it unknown, in both directions", (_, target, why) => {
    const stack = built({
      tiers: { db: tier("isolated", 32, { routes: { corp: { destination: "172.16.0.0/12", ...target } } }) },
    });
    expect([
      reason(stack, "v/db", "172.16.0.1"),
      reason(stack, "172.16.0.1", "v/db"),
      verdict(stack, "v/db", "172.16.0.1"),
    ]).toEqual([why, why, "unknown"]);
    expect([verdict(stack, "v/db", "192.168.0.1"), verdict(stack, "v/db", "v/web")]).toEqual(["blocked", "reachable"]);
  });

  test("what a VPN announces is unknown, and a VPC from IPAM is still one network", () => {
    const stack = built({ vpnGateway: {} });
    expect([
      verdict(stack, "v/db", "172.16.0.1"),
      verdict(stack, "v/app", "internet"),
      verdict(stack, "v/app", "v/db"),
    ]).toEqual(["unknown", "reachable", "reachable"]);
    const tiers = {
      web: { access: "public", cidrBlock: "0.0.0.0/20" },
      app: { access: "private", cidrBlock: "0.0.16.0/20" },
      db: { access: "isolated", cidrBlock: "0.0.32.0/20" },
    };
    const ipam = built({ ipv4IpamPoolId: "ipam-pool-1", cidrBlock: "/16", tiers });
    expect([
      verdict(ipam, "v/app", "v/db"),
      verdict(ipam, "v/db", "internet"),
      verdict(ipam, "10.0.0.1", "v/db"),
    ]).toEqual(["reachable", "blocked", "unknown"]);
  });

  test("bad ends are refused, with a way on", () => {
    const stack = built();
    expect(() => verdict(stack, "v/wep", "internet")).toThrow(
      '"v/wep" is no end of a connection. Did you mean "v/web"?',
    );
    expect(() => verdict(stack, "10.0.0.1/16", "internet")).toThrow("has host bits set");
    expect(() => verdict(stack, "v/web", "internet", 70000)).toThrow("The port is 70000.");
    expect(() => verdict(stack, "v/web", "internet", 1, { sourceGroups: ["web"] })).toThrow(
      'There is no security group "web".',
    );
    expect(() => verdict(stack, "v/web", "internet", 1, { sourceGroup: [] })).toThrow('Did you mean "sourceGroups"?');
  });
});

describe("what others may add is unknown", () => {
  const base = () =>
    network({
      a: {
        range: "10.0.0.0/16",
        subnets: { a: { range: "10.0.0.0/24", acl: { ingress: [], egress: [] } }, b: { range: "10.0.1.0/24" } },
      },
    });

  test.each<[string, (config) => void]>([
    [
      "a module that is given the ACL",
      (config) => (config.module = { m: { source: "./m", acl: "${aws_network_acl.a.id}" } }),
    ],
    ["rules from an expression", (config) => (config.resource.aws_network_acl.a.egress = "${var.rules}")],
    [
      "an association by an expression",
      (config) => {
        delete config.resource.aws_network_acl.a.subnet_ids;
        config.resource.aws_network_acl_association = {
          x: { subnet_id: "${var.on ? aws_subnet.a.id : null}", network_acl_id: "${aws_network_acl.a.id}" },
        };
      },
    ],
    [
      "a VPC that is managed elsewhere",
      (config) => {
        delete config.resource.aws_network_acl;
        for (const subnet of Object.values<any>(config.resource.aws_subnet)) subnet.vpc_id = "vpc-1";
      },
    ],
  ])("%s", (_, edit) => {
    const config = base();
    expect(verdict(config, "aws_subnet.a", "aws_subnet.b")).toBe("blocked");
    edit(config);
    expect(verdict(config, "aws_subnet.a", "aws_subnet.b")).toBe("unknown");
  });
});

test("a rule that a state has only in its group's copy may be gone", () => {
  const block = (port) => ({ protocol: "tcp", from_port: port, to_port: port, cidr_blocks: ["10.0.0.0/8"] });
  const state = stateOf({
    "aws_vpc.a": { id: "vpc-1", cidr_block: "10.0.0.0/16" },
    "module.m.aws_subnet.a[0]": { id: "subnet-1", vpc_id: "vpc-1", cidr_block: "10.0.0.0/24" },
    "aws_security_group.a": { id: "sg-1", ingress: [block(443), block(22)] },
    "aws_security_group_rule.a": { security_group_id: "sg-1", type: "ingress", ...block(443) },
  });
  const ask = (port) => verdict(state, "module.m", "subnet-1", port, { destinationGroups: ["sg-1"] });
  expect([443, 22, 80].map(ask)).toEqual(["reachable", "unknown", "blocked"]);
});

test("subnets from count are followed through a splat", () => {
  const config = network({ a: { range: "10.0.0.0/16", subnets: {} } });
  const vpc_id = "${aws_vpc.a.id}";
  config.resource.aws_subnet = {
    app: { count: 2, vpc_id, cidr_block: "${cidrsubnet(aws_vpc.a.cidr_block, 8, count.index)}" },
  };
  config.resource.aws_network_acl = { closed: { vpc_id, subnet_ids: "${aws_subnet.app[*].id}" } };
  expect(reason(config, "10.0.0.9", "10.0.1.9")).toBe(
    "aws_subnet.app[0]: no rule of aws_network_acl.closed lets the request out",
  );
});

test("a state says which table is the main one, and an add-on does not take an object's id", () => {
  const state = stateOf({
    "aws_vpc.a": { id: "vpc-1", cidr_block: "10.0.0.0/16", default_route_table_id: "rtb-1" },
    "aws_vpc.b": { id: "vpc-2", cidr_block: "10.1.0.0/16" },
    "aws_subnet.a": { vpc_id: "vpc-1", cidr_block: "10.0.0.0/24" },
    "aws_route_table.main": {
      id: "rtb-1",
      vpc_id: "vpc-1",
      route: [{ cidr_block: "0.0.0.0/0", vpc_peering_connection_id: "pcx-1" }],
    },
    "aws_vpc_peering_connection_options.a": { id: "pcx-1" },
    "aws_vpc_peering_connection.a": { id: "pcx-1", vpc_id: "vpc-1", peer_vpc_id: "vpc-2" },
  });
  expect(reason(state, "aws_subnet.a", "8.8.8.8")).toContain("aws_vpc_peering_connection.a leads to aws_vpc.b,");
});
