import { Route } from "@cdktf/provider-aws/lib/route";
import { TerraformVariable } from "cdktf";
import { BastionToggle, MultiRegionVpc, NaclRuleSet, SecurityGroupRules } from "../../src";
import { synthStack } from "../support/synth";

const zone = "us-east-1a";
const warningsOf = (build) => synthStack(build).warnings;
const only = (text) => [expect.stringContaining(text)];

describe("an ACL that admits requests and no replies", () => {
  const sql = { ruleNumber: 100, protocol: "tcp", fromPort: 5432, cidrBlock: "10.0.0.0/16" };
  const replies = { ...sql, egress: true, fromPort: 1024, toPort: 65535 };
  const acl = (rules) => warningsOf((stack) => new NaclRuleSet(stack, "acl", { vpcId: "vpc-1", rules: rules(stack) }));

  test.each([
    ["no egress rule", {}],
    ["replies to another range", { replies: { ...replies, cidrBlock: "10.1.0.0/16" } }],
    [
      "replies that a deny stops first",
      {
        replies,
        no: {
          ...replies,
          ruleNumber: 1,
          protocol: "all",
          fromPort: undefined,
          toPort: undefined,
          cidrBlock: "10.0.0.0/8",
          ruleAction: "deny",
        },
      },
    ],
    ["the same port in both directions", { back: { ...sql, egress: true } }],
  ])("is found with %s", (_, more) => {
    expect(acl(() => ({ sql, ...more }))).toContainEqual(
      expect.stringContaining('it lets requests in by "sql", but no rule lets their replies out'),
    );
  });

  test("is not claimed of replies, of UDP, or where a variable may mend it", () => {
    expect(acl(() => ({ sql, replies }))).toEqual([]);
    expect(acl(() => ({ sql: { ...sql, protocol: "udp" } }))).toEqual([]);
    const variable = (stack) => new TerraformVariable(stack, "range", { default: "10.1.0.0/16" }).stringValue;
    expect(acl((stack) => ({ sql, replies: { ...replies, cidrBlock: variable(stack) } }))).toEqual([]);
  });
});

function vpcIn(stack, access, more = {}, routes?) {
  const tiers = {
    edge: { access: "public", cidrBlock: "10.0.0.0/20" },
    app: { access, cidrBlock: "10.0.16.0/20", routes },
  };
  const options: any = { region: "us-east-1", cidrBlock: "10.0.0.0/16", zones: [zone], tiers, ...more };
  return new MultiRegionVpc(stack, "net", { vpcs: { v: options } }).vpc("v");
}

test("a private tier with no way out", () => {
  expect(warningsOf((stack) => vpcIn(stack, "private"))).toEqual(only("it is private, but has no way out"));
  const byHand = (stack) =>
    new Route(stack, "out", {
      routeTableId: vpcIn(stack, "private").routeTableId("app", zone),
      destinationCidrBlock: "0.0.0.0/0",
      networkInterfaceId: "eni-1",
    });
  const builds = [
    (stack) => vpcIn(stack, "isolated"),
    (stack) => vpcIn(stack, "private", { nat: "per-zone" }),
    (stack) => vpcIn(stack, "private", { vpnGateway: {} }),
    byHand,
  ];
  expect(builds.flatMap(warningsOf)).toEqual([]);
});

describe("a bastion that cannot reach Session Manager", () => {
  const endpoints = (...services) => ({
    interfaceEndpoints: Object.fromEntries(services.map((service) => [service, { service, tier: "edge" }])),
  });
  const bastion = (access, more, host = {}, routes?) =>
    warningsOf((stack) => {
      const vpc = vpcIn(stack, access, more, routes);
      const enabled = new TerraformVariable(stack, "on", { default: false }).booleanValue;
      new BastionToggle(stack, "bastion", {
        enabled,
        hosts: { a: { vpcId: vpc.id, subnetId: vpc.subnetId("app", zone), ...host } },
      });
    });

  test.each<[string, string, object, object?]>([
    ["has no route", "isolated", {}],
    ["has no public address", "public", {}],
    ["has no route", "isolated", endpoints("ssm")],
    [
      "no rule of aws_security_group",
      "private",
      { nat: "per-zone" },
      { egress: { sql: { fromPort: 5432, cidrBlocks: ["10.0.0.0/8"] } } },
    ],
  ])("is found: %s", (cause, access, more, host = {}) => {
    expect(bastion(access, more, host)).toEqual([
      expect.stringMatching(`^it cannot reach Session Manager: .*${cause}`),
    ]);
  });

  test("is not claimed of one that has a way, or may have", () => {
    expect([
      ...bastion("private", { nat: "per-zone" }),
      ...bastion("public", {}, { associatePublicIpAddress: true }),
      ...bastion("public", {}, { elasticIp: true }),
      ...bastion("isolated", endpoints("ssm", "ssmmessages")),
      ...bastion("isolated", {}, {}, { shared: { destination: "172.16.0.0/12", transitGatewayId: "tgw-1" } }),
      ...bastion("isolated", {}, { subnetId: "subnet-1" }),
    ]).toEqual([]);
  });
});

test("a group that admits a peer of ours which may send nothing", () => {
  const groups = (egress, peer: object = { vpcId: "vpc-1" }) =>
    warningsOf((stack) => {
      const app = new SecurityGroupRules(stack, "app", { ...peer, egress });
      new SecurityGroupRules(stack, "db", {
        vpcId: "vpc-1",
        ingress: { sql: { fromPort: 5432, securityGroups: { app: app.securityGroupId } } },
      });
    });
  const out = (fromPort) => ({ out: { fromPort, cidrBlocks: ["10.0.0.0/8"] } });
  expect([groups({}), groups(out(443))]).toEqual(
    [0, 1].map(() => only("it admits aws_security_group.app_group, but no egress rule")),
  );
  expect([...groups(out(5432)), ...groups({}, { securityGroupId: "sg-1" })]).toEqual([]);
});
