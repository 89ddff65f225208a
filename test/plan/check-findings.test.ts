import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cli } from "../support/cli";
import { bucket, buckets } from "../support/entries";
import { tempPath } from "../support/folders";
import { synth } from "../support/synth";
import { describeTerraform, workspace } from "../support/terraform";

const PROVIDER = 'provider "aws" { region = "us-east-1" }\n';
const NOTHING = { version: 1, drift: [], ambiguous: [], shifts: [], races: [], twins: [] };

function checked({ json }) {
  const path = tempPath("plan.json");
  writeFileSync(path, JSON.stringify(json));
  const { code, out } = cli("check", path);
  const pasted = out.match(/^moved \{$[^]*?^\}$/gm)?.join("\n") ?? "";
  return { code, text: out, pasted, findings: JSON.parse(cli("check", path, "--format", "json").out) };
}

/** Applies one HCL configuration, and checks the plan of the next. */
async function edit(before, after, options?) {
  const ws = await workspace(options);
  const write = (text) => ws.write("main.tf", PROVIDER + text);
  write(before);
  await ws.apply();
  write(after);
  return { ws, write, ...checked(await ws.plan(undefined, { json: true })) };
}

const pairs = (findings) => findings.map(({ from, to }) => `${from} -> ${to}`).sort();
const servers = (names, ami = '"ami-1"') => `
  locals { names = ${JSON.stringify(names)} }
  resource "aws_instance" "app" {
    count = length(local.names)
    ami = ${ami}
    instance_type = "t3.micro"
    tags = { Name = local.names[count.index] }
  }`;
const rules = (map) => `
  resource "aws_network_acl_rule" "r" {
    for_each = ${JSON.stringify(map)}
    network_acl_id = "acl-1"
    rule_number = each.value[0]
    protocol = "tcp"
    rule_action = "allow"
    cidr_block = "10.0.0.0/8"
    from_port = each.value[1]
    to_port = each.value[1]
  }`;
const networks = (map) => `
  resource "aws_vpc" "net" {
    for_each = ${JSON.stringify(map)}
    cidr_block = "10.\${each.value}.0.0/16"
  }
  resource "aws_subnet" "net" {
    for_each = aws_vpc.net
    vpc_id = each.value.id
    cidr_block = cidrsubnet(each.value.cidr_block, 8, 0)
  }
  resource "aws_internet_gateway" "net" {
    for_each = aws_vpc.net
    vpc_id = each.value.id
  }`;

describeTerraform("check finds key drift", () => {
  test("after a git revert of a rename, and its blocks mend the plan", async () => {
    const ws = await workspace();
    const odd = 'a "${b}" $${c}';
    const original = synth((stack) => buckets(stack, { [odd]: { name: "media" } }));
    await ws.apply(original);
    await ws.apply(synth((stack) => buckets(stack, { media: { movedFrom: [odd] } })));
    const { code, pasted, findings } = checked(await ws.plan(original, { json: true }));
    expect([code, findings.drift]).toEqual([
      1,
      [expect.objectContaining({ from: bucket("media"), basis: "same cloud identity (bucket)" })],
    ]);

    ws.write("moves.tf", pasted);
    const mended = await ws.plan(undefined, { json: true });
    expect(Object.keys(mended.changes)).toEqual(["move"]);
    expect(checked(mended).findings).toEqual(NOTHING);
  });

  test("in parents and children, and asks for a second round where the plan cannot tell children apart", async () => {
    const { ws, findings, pasted } = await edit(networks({ a: 1, b: 2 }), networks({ x: 1, y: 2 }));
    const renames = (type) => [`${type}.net["a"] -> ${type}.net["x"]`, `${type}.net["b"] -> ${type}.net["y"]`];
    expect(pairs(findings.drift)).toEqual([...renames("aws_subnet"), ...renames("aws_vpc")]);
    expect(findings.ambiguous).toHaveLength(2);

    ws.write("moves.tf", pasted);
    const second = checked(await ws.plan(undefined, { json: true }));
    expect(pairs(second.findings.drift)).toEqual(renames("aws_internet_gateway"));
    ws.write("more.tf", second.pasted);
    expect(Object.keys((await ws.plan()).changes)).toEqual(["move"]);
  });

  test("into a module, for a type that has no record", async () => {
    const group = (name, text) =>
      `resource "aws_athena_workgroup" "${name}" {\n name = "jobs"\n description = "${text}"\n}`;
    const { ws, write } = await edit(group("jobs", "one"), "");
    ws.write("group/main.tf", group("this", "two"));
    write('module "jobs" { source = "./group" }');
    const { findings, pasted } = checked(await ws.plan(undefined, { json: true }));
    expect(findings.drift).toEqual([
      {
        from: "aws_athena_workgroup.jobs",
        to: "module.jobs.aws_athena_workgroup.this",
        basis: "same name",
        movable: true,
      },
    ]);
    ws.write("moves.tf", pasted);
    expect(Object.keys((await ws.plan()).changes).sort()).toEqual(["move", "update"]);
  });

  test("in all of a renamed module", async () => {
    const { ws, write } = await edit("", "");
    ws.write("vpc/main.tf", readFileSync(join(__dirname, "../fixtures/modules/vpc/main.tf"), "utf8"));
    write('module "old" { source = "./vpc" }');
    await ws.apply();
    write('module "new" { source = "./vpc" }');
    const { findings, pasted } = checked(await ws.plan(undefined, { json: true }));
    const addresses = Object.keys(await ws.state()).sort();
    expect(pairs(findings.drift)).toEqual(addresses.map((it) => `${it} -> ${it.replace("old", "new")}`));
    ws.write("moves.tf", pasted);
    expect(Object.keys((await ws.plan()).changes)).toEqual(["move"]);
  });

  test("between keys that are in use, with no block to paste", async () => {
    const { findings, pasted } = await edit(
      networks({ a: 1, b: 2 }).split('resource "aws_subnet"')[0],
      networks({ a: 2, b: 1 }).split('resource "aws_subnet"')[0],
    );
    expect([findings.drift.map(({ movable }) => movable), pasted]).toEqual([[false, false], ""]);
  });
});

describeTerraform("check finds an index shift", () => {
  test("that only retags, and names the server that is really lost", async () => {
    const { ws, text, findings } = await edit(servers(["bastion", "web", "api"]), servers(["web", "api"]));
    const ids = Object.values(await ws.state()).map(({ id }) => id);
    expect(findings).toMatchObject({ drift: [], races: [], twins: [] });
    expect(text).toContain(`aws_instance.app[2] (api, ${ids[2]}) would be destroyed, though it is still in the list`);
    expect(text).toContain(`aws_instance.app[0] (bastion, ${ids[0]}) has left the list, but would live on`);
    await ws.apply();
    expect(ws.cloud.log.filter(({ action }) => action === "delete").map(({ id }) => id)).toEqual([ids[2]]);
  });

  test("that replaces", async () => {
    const ami = '"ami-${local.names[count.index]}"';
    const { findings } = await edit(servers(["web", "api"], ami), servers(["db", "web", "api"], ami));
    expect(findings).toMatchObject({
      drift: [],
      shifts: [{ block: "aws_instance.app[*]", lost: [{ name: "web" }, { name: "api" }], surviving: [] }],
    });
  });

  test("in rules that take their number from the index", async () => {
    const numbered = (ports) => rules(Object.fromEntries(ports.map((port, at) => [at, [100 + at, port]])));
    const { findings } = await edit(numbered([22, 80, 443]), numbered([80, 443]));
    expect(findings).toMatchObject({ drift: [], races: [], shifts: [{ lost: [{ name: "80" }, { name: "443" }] }] });
  });
});

describeTerraform("check finds a race", () => {
  test("for a rule number, which fails without its block and applies with it", async () => {
    const { ws, findings, pasted } = await edit(rules({ ssh: [100, 22] }), rules({ https: [100, 443] }), {
      slowDeletes: true,
    });
    const place = { network_acl_id: "acl-1", egress: "false", rule_number: "100" };
    expect(findings).toEqual({
      ...NOTHING,
      races: [{ from: 'aws_network_acl_rule.r["ssh"]', to: 'aws_network_acl_rule.r["https"]', place, movable: true }],
    });
    ws.write("moves.tf", pasted);
    expect((await ws.apply()).changes.replace).toEqual(['aws_network_acl_rule.r["https"]']);

    const unmended = await edit(rules({ ssh: [100, 22] }), rules({ https: [100, 443] }), { slowDeletes: true });
    await expect(unmended.ws.apply()).rejects.toThrow("NetworkAclEntryAlreadyExists");
  });

  test("between rules that trade numbers", async () => {
    const { findings } = await edit(rules({ a: [100, 22], b: [110, 80] }), rules({ a: [110, 22], b: [100, 80] }));
    expect(findings).toMatchObject({ drift: [], races: [{ movable: false }, { movable: false }] });
  });

  test("for a range that overlaps, and between old and new group rules", async () => {
    const subnet = (name, range) =>
      `resource "aws_subnet" "${name}" {\n vpc_id = "vpc-1"\n cidr_block = "${range}"\n}\n`;
    const rule = (type, own) =>
      `resource "${type}" "r" {\n security_group_id = "sg-1"\n from_port = 22\n to_port = 22\n${own}\n}`;
    const { findings } = await edit(
      subnet("small", "10.0.1.0/24") +
        rule("aws_security_group_rule", 'type = "ingress"\n protocol = "6"\n cidr_blocks = ["10.0.0.0/8"]'),
      subnet("large", "10.0.0.0/23") +
        rule("aws_vpc_security_group_ingress_rule", 'ip_protocol = "tcp"\n cidr_ipv4 = "10.0.0.0/8"'),
    );
    expect(pairs(findings.races)).toEqual([
      "aws_security_group_rule.r -> aws_vpc_security_group_ingress_rule.r",
      "aws_subnet.small -> aws_subnet.large",
    ]);
  });
});

describeTerraform("check finds nothing in", () => {
  test.each([
    ["a network that goes while another comes", networks({ a: 1, b: 2 }), networks({ a: 1, c: 3 })],
    ["a network that is replaced", networks({ a: 1 }), networks({ a: 2 })],
    ["a list that loses its last entry and renames another", servers(["web", "api", "db"]), servers(["www", "api"])],
    ["a new image for a whole list, which grows", servers(["web", "api"]), servers(["web", "api", "db"], '"ami-2"')],
    [
      "rules that are edited, removed and added",
      rules({ a: [100, 22], b: [110, 80] }),
      rules({ a: [100, 23], c: [120, 80] }),
    ],
  ])("%s", async (_, before, after) => {
    expect(await edit(before, after)).toMatchObject({ code: 0, findings: NOTHING });
  });
});
