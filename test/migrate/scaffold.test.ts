import { KeyedTesting } from "../../src";
import { cli } from "../support/cli";
import { stateOf } from "../support/documents";
import { section } from "./project";
import { scaffolded } from "./scaffolded";

const region = "eu-west-1";
const group = (more = {}) => ({ id: "sg-1", region, vpc_id: "vpc-1", name: "web", ...more });
const rule = (more = {}) => ({ security_group_id: "sg-1", ip_protocol: "tcp", from_port: 22, to_port: 22, ...more });
const sensitive = (name) => ({ $: { sensitive_attributes: [[{ type: "get_attr", value: name }]] } });
const instancesOf = (app) => KeyedTesting.expand(app.synth()).instances;

test("names from the state stay text", () => {
  const Name = '"); process.exit(1); // ${var.x} \u2028 */ `${1}`';
  const tags = JSON.parse(`{ "__proto__": "x", "a\\nb": "%{ if }" }`);
  const app = scaffolded(
    stateOf({
      "aws_vpc.a": { region, cidr_block: "10.0.0.0/16", tags: { Name, b: tags["a\nb"] } },
      "aws_security_group.a": group({ name: "${HOME}", tags }),
    }),
  );
  expect(app.code).toContain('["__proto__"]: "x"');
  const all: any[] = Object.values(instancesOf(app));
  expect(all.find((it) => it.cidr_block).tags).toEqual({ Name: Name.replaceAll("${", () => "$${"), b: "%%{ if }" });
  expect(all.find((it) => it.name).name).toBe("$${HOME}");
});

test("no sensitive value is printed, also where another object has a copy", () => {
  const range = "198.51.100.7/32";
  const { code, err, exitCode } = scaffolded(
    stateOf({
      "aws_security_group.web": group({
        ingress: [{ protocol: "tcp", from_port: 22, to_port: 22, cidr_blocks: [range] }],
      }),
      "aws_vpc_security_group_ingress_rule.home": { ...rule({ cidr_ipv4: range }), ...sensitive("cidr_ipv4") },
      "aws_vpc.a": { region, cidr_block: "10.0.0.0/16", tags: { key: "hunter2-hunter2", team: "a" } },
      "aws_db_instance.a": { password: "hunter2-hunter2" },
    }),
  );
  expect([exitCode, /198\.51|hunter2/.test(code + err), code.includes('team: "a"')]).toEqual([1, false, true]);
  expect(section(err, "Left over")).toEqual([
    "aws_db_instance.a: no construct makes this type",
    "aws_security_group.web: its ingress is sensitive, or is no plain value",
    "aws_vpc_security_group_ingress_rule.home: its cidr_ipv4 is sensitive, or is no plain value",
  ]);
});

test("what cannot be expressed is listed with its reason, and the rest synthesizes", () => {
  const arn = (account) => `arn:aws:ec2:${region}:${account}:vpc/x`;
  const app = scaffolded(
    stateOf({
      "aws_vpc.a": { id: "vpc-1", arn: arn(1), cidr_block: "10.0.0.0/16", tags_all: { owner: "net" } },
      "aws_vpc.twin": { id: "vpc-1", arn: arn(1), cidr_block: "10.0.0.0/16" },
      "aws_vpc.theirs": { arn: arn(2), cidr_block: "10.1.0.0/16" },
      "aws_subnet.a": { vpc_id: "vpc-1", cidr_block: "10.0.0.0/24", availability_zone: `${region}a` },
    }),
  );
  expect(section(app.err, "Left over")).toMatchInlineSnapshot(`
   [
     "aws_subnet.a: it has no route table of this state, and in a tier it would get one with other routes",
     "aws_vpc.theirs: it is in another account than most of the state, and needs a provider of its own",
     "aws_vpc.twin: it is the same object as aws_vpc.a",
   ]
  `);
  expect(Object.keys(instancesOf(app))).toEqual(['aws_vpc.net_vpc["a"]']);
  expect(app.code).toContain('defaultTags: [{ tags: { owner: "net" } }]');
});

test("Azure's inline rules and subnets are imported", () => {
  const id = (kind) => `/subscriptions/0/resourceGroups/g/providers/Microsoft.Network/${kind}`;
  const place = { resource_group_name: "g", location: "westeurope" };
  const security_rule = [
    { name: "ssh", priority: 100, protocol: "Tcp", destination_port_range: "22", source_address_prefix: "10.0.0.0/8" },
  ];
  const app = scaffolded(
    stateOf({
      "azurerm_network_security_group.a": {
        id: id("networkSecurityGroups/edge"),
        name: "edge",
        ...place,
        security_rule,
      },
      "azurerm_virtual_network.a": {
        id: id("virtualNetworks/hub"),
        name: "hub",
        ...place,
        address_space: ["10.0.0.0/16"],
        subnet: [{ name: "web", address_prefixes: ["10.0.1.0/24"] }],
      },
    }),
  );
  expect(JSON.parse(app.synth()).import.map((it) => it.id)).toEqual([
    id("networkSecurityGroups/edge/securityRules/ssh"),
    id("virtualNetworks/hub/subnets/web"),
  ]);
});

test("an empty state is bad input", () => {
  const { exitCode, code, err } = scaffolded(stateOf({}));
  expect([exitCode, code, err]).toEqual([2, "", expect.stringContaining("the state is empty")]);
  expect(cli("scaffold", "state.json", "--stack", "a b").code).toBe(2);
});
