import { IamRole } from "@cdktf/provider-aws/lib/iam-role";
import { Instance } from "@cdktf/provider-aws/lib/instance";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { S3Bucket } from "@cdktf/provider-aws/lib/s3-bucket";
import { SnsTopic } from "@cdktf/provider-aws/lib/sns-topic";
import { Subnet } from "@cdktf/provider-aws/lib/subnet";
import { Vpc } from "@cdktf/provider-aws/lib/vpc";
import { TerraformHclModule, TerraformVariable } from "cdktf";
import { forEach, MultiRegionVpc, SecurityGroupRules } from "../../src";
import { bucket, buckets, disk, disks } from "../support/entries";
import { stateOf } from "../support/documents";
import { project, section } from "./project";

const RANGE = "10.0.0.0/16";
const vpcs = (map) => (stack) =>
  forEach(stack, "net", map, (entry, own: any) => new Vpc(entry, "vpc", { cidrBlock: RANGE, ...own }));
const vpc = (key) => `aws_vpc.net_vpc["${key}"]`;
const subnetIn = (stack, vpcId) =>
  forEach(stack, "net", { a: {} }, (entry) => new Subnet(entry, "subnet", { vpcId, cidrBlock: RANGE }));
const SUBNET = 'aws_subnet.net_subnet["a"]';

function run(build, objects, ...args) {
  const app = project(build);
  const result = app.adopt(stateOf(objects), ...args);
  const moves = Object.fromEntries(app.records("move").map(({ from, to }) => [from, to]));
  return { ...result, app, moves, section: (title) => section(result.out, title) };
}

describe("matching", () => {
  test("forgets a second address of an object that it adopts, since a destroy there would delete it", () => {
    const values = { id: "vpc-0a1b2c3d", cidr_block: RANGE };
    const objects = { "aws_vpc.one": values, "aws_vpc.two": values, "aws_vpc.other": { id: "vpc-0e4f5a6b" } };
    const result = run(vpcs({ a: {} }), objects, "--match", `aws_vpc.one=${vpc("a")}`);
    expect(result.section("Forgotten, and left alive")).toEqual(["aws_vpc.two"]);
    expect(result.section("Destroyed").join()).toMatch(/^aws_vpc.other[^,]*$/);
  });

  test("tells equal ranges apart by region, which an older state has only in the ARN", () => {
    const old = (region) => ({ cidr_block: RANGE, arn: `arn:aws:ec2:${region}:1:vpc/x` });
    const { moves } = run(vpcs({ us: {}, eu: { region: "eu-west-1" } }), {
      "aws_vpc.a": old("eu-west-1"),
      "aws_vpc.b": old("us-east-1"),
    });
    expect(moves).toEqual({ "aws_vpc.a": vpc("eu"), "aws_vpc.b": vpc("us") });
  });

  test("never chooses between two candidates, and takes the user's choice", () => {
    const objects = {
      "aws_vpc.a": { cidr_block: RANGE, region: "us-east-1" },
      "aws_vpc.b": { cidr_block: RANGE, region: "us-east-1" },
    };
    const open = run(vpcs({ x: {} }), objects);
    expect([open.code, open.moves]).toEqual([1, {}]);
    expect(open.section("Ambiguous")[0]).toBe(
      `aws_vpc.a could be ${vpc("x")}, as could another object: same region and range`,
    );
    expect(run(vpcs({ x: {} }), objects, "--match", `aws_vpc.b=${vpc("x")}`).moves).toEqual({ "aws_vpc.b": vpc("x") });
    expect(run(vpcs({ x: {} }), objects, "--forget", "aws_vpc.b").moves).toEqual({ "aws_vpc.a": vpc("x") });
  });

  test("takes servers by their Name tag, and not for equal arguments under another", () => {
    const own = { ami: "ami-1", instance_type: "t3.micro", region: "us-east-1" };
    const build = (stack) =>
      forEach(
        stack,
        "s",
        { web: {}, api: {} },
        (entry, _, Name) => new Instance(entry, "vm", { ami: "ami-1", instanceType: "t3.micro", tags: { Name } }),
      );
    const { moves } = run(build, {
      "aws_instance.s[0]": { ...own, tags: { Name: "db" } },
      "aws_instance.s[1]": { ...own, tags: { Name: "web" } },
    });
    expect(moves).toEqual({ "aws_instance.s[1]": 'aws_instance.s_vm["web"]' });
  });

  test("does not take a generated name's default prefix for a sign", () => {
    const build = (stack) => new SecurityGroupRules(stack, "web", { vpcId: "vpc-1" });
    expect(
      run(build, { "aws_security_group.db": { vpc_id: "vpc-1", name: "terraform-2020", name_prefix: "terraform-" } })
        .moves,
    ).toEqual({});
  });

  test("uses the lock's own rows of identity", () => {
    const build = (stack) =>
      forEach(stack, "t", { a: {} }, (entry) => new SnsTopic(entry, "topic", { displayName: "A", policy: "new" }));
    const state = stateOf({ "aws_sns_topic.old": { display_name: "A", policy: "old" } });
    expect(section(project(build).adopt(state).out, "Matched")).toEqual([]);
    const { out } = project(build, {
      identities: [{ resourceType: "aws_sns_topic", uniqueBy: ["display_name"] }],
    }).adopt(state);
    expect(section(out, "Matched")).toEqual([expect.stringContaining("same cloud identity (display_name)")]);
    expect(section(out, "Perhaps replaced, despite the move")).toEqual(['aws_sns_topic.t_topic["a"]: policy differs']);
  });

  test("keeps accounts apart", () => {
    const build = (stack) => {
      const provider = new AwsProvider(stack, "other", { alias: "other", region: "us-east-1", profile: "other" });
      const role = (entry) => new IamRole(entry, "role", { name: "ci", assumeRolePolicy: "{}" });
      forEach(stack, "here", { ci: {} }, role);
      forEach(stack, "there", { ci: {} }, role, { provider });
    };
    expect(run(build, { "aws_iam_role.a": { name: "ci", provider: "other" } }).moves).toEqual({
      "aws_iam_role.a": 'aws_iam_role.there_role["ci"]',
    });
  });

  test("moves an object that an entry would import, and so saves it", () => {
    expect(
      run((stack) => disks(stack, { a: { importId: "vol-1" } }), { "aws_ebs_volume.old": { id: "vol-1" } }).moves,
    ).toEqual({ "aws_ebs_volume.old": disk("a") });
  });

  test("asks for a value that files cannot tell", () => {
    const build = (stack) =>
      subnetIn(stack, new TerraformHclModule(stack, "vpc", { source: "acme/vpc/aws" }).getString("id"));
    const objects = { "aws_subnet.old": { vpc_id: "vpc-1", cidr_block: RANGE } };
    expect(run(build, objects).section("New")).toEqual([
      `${SUBNET}, unless it depends on module.vpc.id: give that with --var`,
    ]);
    expect(run(build, objects, "--var", "module.vpc.id=vpc-1")).toMatchObject({
      code: 0,
      moves: { "aws_subnet.old": SUBNET },
    });
  });

  test("says which defaults it took, and what they switch off", () => {
    const build = (stack) =>
      buckets(stack, {
        a: { enabled: new TerraformVariable(stack, "on", { type: "bool", default: false }).booleanValue },
      });
    const objects = { "aws_s3_bucket.old": { bucket: "a" } };
    const { section: listed, moves } = run(build, objects);
    expect([moves, listed("Variables taken at their defaults")]).toEqual([
      { "aws_s3_bucket.old": bucket("a") },
      ["on"],
    ]);
    expect(listed("Destroyed")).toEqual([`aws_s3_bucket.old: a variable switches ${bucket("a")} off`]);
    expect(run(build, objects, "--var", "on=true").code).toBe(0);
  });

  test("distrusts the id on an old egress rule that has an ingress twin", () => {
    const rule = {
      security_group_id: "sg-1",
      protocol: "-1",
      from_port: 0,
      to_port: 0,
      self: true,
      security_group_rule_id: "sgr-1",
    };
    const all = { all: { protocol: "all", self: true } };
    const { app, code } = run(
      (stack) => new SecurityGroupRules(stack, "web", { securityGroupId: "sg-1", ingress: all, egress: all }),
      {
        "aws_security_group_rule.in": { ...rule, type: "ingress" },
        "aws_security_group_rule.out": { ...rule, type: "egress" },
      },
    );
    expect([code, app.records("import")]).toEqual([
      1,
      [{ address: expect.stringContaining("ingress_rule"), id: "sgr-1" }],
    ]);
  });
});

describe("what the stack says already", () => {
  test("an old resource that is still declared does not move", () => {
    const build = (stack) => [new S3Bucket(stack, "old", { bucket: "a" }), buckets(stack, { a: {} })];
    const { code, moves, section: listed } = run(build, { "aws_s3_bucket.old": { bucket: "a" } });
    expect([code, moves, listed("Destroyed")]).toEqual([1, {}, []]);
    expect(listed("Still declared at the old address")).toEqual([
      expect.stringContaining(`aws_s3_bucket.old looks like ${bucket("a")}`),
    ]);
  });

  test("nor does an object in a module that is still called", () => {
    const build = (stack) => [new TerraformHclModule(stack, "m", { source: "acme/m/aws" }), buckets(stack, { a: {} })];
    const { moves, section: listed } = run(
      build,
      { "module.m.aws_s3_bucket.a": { bucket: "a" }, "module.m.aws_s3_bucket.b": { bucket: "b" } },
      "--forget-rest",
    );
    expect([moves, listed("Forgotten, and left alive")]).toEqual([{}, []]);
    expect(listed("Still declared at the old address")).toEqual([expect.stringMatching(/under module.m$/)]);
  });

  test("nor does one whose key now stands for another object", () => {
    const { moves, section: listed } = run((stack) => buckets(stack, { a: { name: "other" }, b: { name: "mine" } }), {
      [bucket("a")]: { bucket: "mine" },
    });
    expect([moves, listed("Replaced, despite the move")]).toEqual([
      {},
      [`${bucket("a")}: bucket is "mine" in the state, and its data would be lost`],
    ]);
    expect(listed("Still declared at the old address")).toHaveLength(1);
  });

  test("present, former and declared addresses need no record", () => {
    const map = {
      a: {},
      b: { movedFrom: ["x", "y"] },
      c: { movedFromAddress: "aws_s3_bucket.old" },
      d: { forget: true },
    };
    const objects = {
      [bucket("a")]: { bucket: "a" },
      [bucket("x")]: { bucket: "b" },
      "aws_s3_bucket.old": { bucket: "c" },
      [bucket("d")]: { bucket: "d" },
      'terraform_data.keyed_guard["x"]': {},
    };
    expect(run((stack) => buckets(stack, map), objects)).toMatchObject({
      code: 0,
      err: expect.stringMatching(/3 objects had an address.*\nAdded 0 records/),
    });
  });

  test("a record starts where a declared move ends", () => {
    const build = (stack) => [
      stack.addOverride("moved", [{ from: "module.a", to: "module.b" }]),
      buckets(stack, { a: {} }),
    ];
    expect(run(build, { 'module.a["k"].aws_s3_bucket.x': { bucket: "a" } }).moves).toEqual({
      'module.b["k"].aws_s3_bucket.x': bucket("a"),
    });
  });

  test("a move onto an object in the state would destroy its source", () => {
    const { section: listed } = run((stack) => buckets(stack, { a: { movedFrom: ["x"] } }), {
      [bucket("x")]: { bucket: "x" },
      [bucket("a")]: { bucket: "a" },
    });
    expect(listed("Destroyed")).toEqual([
      expect.stringContaining(`${bucket("x")}: it is moved to ${bucket("a")}, where the state has another object`),
    ]);
  });

  test("a plain parent gets a line of code, and its keyed child a record", () => {
    const {
      code,
      moves,
      section: listed,
    } = run((stack) => subnetIn(stack, new Vpc(stack, "main", { cidrBlock: RANGE }).id), {
      "aws_vpc.old": { id: "vpc-1", cidr_block: RANGE, region: "us-east-1" },
      "aws_subnet.old": { vpc_id: "vpc-1", cidr_block: RANGE },
    });
    expect([code, moves]).toEqual([1, { "aws_subnet.old": SUBNET }]);
    expect(listed("Matched with resources outside keyed constructs")).toEqual([
      expect.stringContaining('moveFromId("aws_vpc.old")'),
    ]);
  });

  test("a deposed object is no candidate, and is destroyed", () => {
    const old = (more) => ["aws_s3_bucket.old", { bucket: "a", $: more }];
    const { moves, section: listed } = run(
      (stack) => buckets(stack, { a: {} }),
      [old({ deposed: "00000001" }), old({})],
    );
    expect([moves, listed("Destroyed")]).toEqual([
      { "aws_s3_bucket.old": bucket("a") },
      [expect.stringContaining("a deposed object")],
    ]);
  });
});

test("a sensitive value is neither printed nor stored", () => {
  const marked = { sensitive_attributes: [[{ type: "get_attr", value: "cidr_block" }]] };
  const { out, err, app } = run(vpcs({ a: { tags: { Name: "a" } } }), {
    "aws_vpc.old": { cidr_block: "10.77.0.0/16", region: "us-east-1", tags: { Name: "a" }, $: marked },
  });
  expect(section(out, "Replaced, despite the move")).toEqual([`${vpc("a")}: cidr_block differs`]);
  expect(out + err + app.lock.text()).not.toContain("10.77");
});

describe("what is left over", () => {
  const zone = "us-east-1a";
  const tier = (access, octet) => ({ access, zoneCidrBlocks: { [zone]: `10.5.${octet}.0/24` } });
  const tiers = { front: tier("public", 0), back: tier("private", 1) };
  const net = (more) => (stack) =>
    new MultiRegionVpc(stack, "net", {
      vpcs: { v: { region: "us-east-1", cidrBlock: "10.5.0.0/16", zones: [zone], tiers, ...more } },
    });
  const old = (range) => ({
    "aws_vpc.v": { id: "vpc-1", region: "us-east-1", cidr_block: range },
    "aws_subnet.front": { id: "subnet-1", vpc_id: "vpc-1", cidr_block: "10.5.0.0/24", availability_zone: zone },
    "aws_subnet.back": { id: "subnet-2", vpc_id: "vpc-1", cidr_block: "10.5.1.0/24", availability_zone: zone },
  });

  test("a VPC whose subnets agree is named, with the range that differs", () => {
    expect(
      run(net({}), { ...old("10.6.0.0/16"), "aws_vpc.other": { cidr_block: "10.7.0.0/16" } }).section("Near misses"),
    ).toEqual(['aws_vpc.v may be aws_vpc.net_vpc["v"]: same subnets, but cidr_block is "10.6.0.0/16" in the state']);
  });

  test("the address of a NAT gateway in another subnet would be lost, unless it is matched", () => {
    const objects = {
      ...old("10.5.0.0/16"),
      "aws_eip.ip": { id: "eipalloc-1", domain: "vpc" },
      "aws_nat_gateway.nat": { allocation_id: "eipalloc-1", subnet_id: "subnet-2" },
    };
    const match = `aws_eip.ip=aws_eip.net_nat_ip["v/${zone}"]`;
    const { out, section: listed } = run(net({ nat: "per-zone" }), objects);
    expect(listed("Destroyed")).toEqual(["aws_eip.ip, and its public address would be lost", "aws_nat_gateway.nat"]);
    expect(out).toContain(`--match '${match}'`);
    expect(run(net({ nat: "per-zone" }), objects, "--match", match).section("Destroyed")).toEqual([]);
  });

  test("what hangs on an ambiguous parent is undecided, and neither replaced nor destroyed", () => {
    const link = (n) => ({ subnet_id: `subnet-${n}`, route_table_id: "rtb-1" });
    const objects = {
      ...old("10.5.0.0/16"),
      "aws_route_table.all": { id: "rtb-1", vpc_id: "vpc-1" },
      "aws_route_table_association.front": link(1),
      "aws_route_table_association.back": link(2),
      "aws_route.out": { route_table_id: "rtb-1", destination_cidr_block: "0.0.0.0/0" },
    };
    const { section: listed } = run(net({}), objects);
    expect([listed("Ambiguous").length, listed("Replaced, despite the move"), listed("Destroyed")]).toEqual([
      1,
      [],
      [],
    ]);
    expect(listed("Undecided until that is settled")).toEqual(
      ["aws_route.out", 'aws_route.net_public_default["v/front"]'].map(
        (address) => `${address}, by aws_route_table.all`,
      ),
    );
  });

  test("an endpoint's inline subnets and tables are imported as links", () => {
    const objects = {
      ...old("10.5.0.0/16"),
      "aws_vpc_endpoint.ssm": {
        id: "vpce-1",
        vpc_id: "vpc-1",
        service_name: "com.amazonaws.us-east-1.ssm",
        vpc_endpoint_type: "Interface",
        subnet_ids: ["subnet-2"],
      },
    };
    const { app } = run(net({ interfaceEndpoints: { ssm: { service: "ssm", tier: "back" } } }), objects);
    expect(app.records("import")).toEqual([
      {
        address: `aws_vpc_endpoint_subnet_association.net_interface_subnet["v/ssm/${zone}"]`,
        id: "vpce-1/subnet-2@us-east-1",
      },
    ]);
  });
});
