import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { file, fixture } from "../files/support";
import { cli } from "../support/cli";
import { tempPath } from "../support/folders";

const TOML = fixture("nacl.toml");
const CSV = fixture("nacl.csv");
const generate = (...args) => cli("generate", ...args);
const blocksOf = (...args) => JSON.parse(generate(...args).out).resource;
const aclOf = (...args) => Object.values<any>(blocksOf("nacl", ...args).aws_network_acl_rule)[0].network_acl_id;

test("the output has rules and a guard of their own, and no provider, settings or comments", () => {
  const { out, err, code } = generate("nacl", TOML);
  const config = JSON.parse(out);
  expect({ err, code, sections: Object.keys(config) }).toEqual({ err: "", code: 0, sections: ["locals", "resource"] });
  expect(Object.keys(config.resource.aws_network_acl_rule)).toEqual(["nacl_AppA_rule"]);
  expect(Object.keys(config.resource.terraform_data)).toEqual(["keyed_guard_nacl_nacl_AppA"]);
  expect(out).not.toContain('"//"');
});

test("neither the order of rows nor the file's folder shows in the output", () => {
  const [header, ...rows] = readFileSync(CSV, "utf8").trim().split("\n");
  const reversed = file("nacl.csv", [header, ...rows.reverse()].join("\n"));
  expect(generate("nacl", reversed, "--parent-id", "acl-1")).toEqual(generate("nacl", CSV, "--parent-id", "acl-1"));
});

test("the parent is an id, a reference, or the subnet's entry in a local", () => {
  expect(aclOf(TOML, "--parent-id", "acl-1")).toBe("acl-1");
  expect(aclOf(TOML, "--parent-ref", 'module.net.ids["a"]')).toBe('${module.net.ids["a"]}');
  expect(aclOf(TOML, "--parent-ref", "${var.acl}")).toBe("${var.acl}");
  expect(aclOf(TOML)).toBe('${local.network_acl_ids_map["AppA"]}');
});

test("addresses start with the file's name, or with --name", () => {
  const names = (...args) =>
    Object.keys(blocksOf("nsg", ...args, "--parent-ref", "var.id").azurerm_network_security_rule);
  const copy = file("2026 edge.v2.yaml", readFileSync(fixture("nsg.yaml")));
  expect([names(copy), names(copy, "--name", "edge")]).toEqual([["_2026_edge_v2_rule"], ["edge_rule"]]);
});

test("--format, --encoding and --region reach the rules, and warnings go to standard error", () => {
  const path = file("ssh.dat", Buffer.from("name,type,port,cidr\nbüro,in,22,0.0.0.0/0", "latin1"));
  const flags = ["--parent-id", "sg-1", "--format", "csv", "--encoding", "windows-1252", "--region", "eu-west-1"];
  const { out, err } = generate("security-group", path, ...flags);
  expect(JSON.parse(out).resource.aws_vpc_security_group_ingress_rule.ssh_ingress.region).toBe("eu-west-1");
  expect(err).toMatch(/^Warning: .*ssh.dat: ssh\/ingress\["büro"\].* it opens SSH to the world/);
});

test.each([
  [["nacl", CSV], "Nothing says where the rules go"],
  [["nacl", CSV, "--parent-id", "aws_network_acl.main.id"], "For a Terraform reference, use --parent-ref"],
  [["nacl", CSV, "--parent-id", "acl-${var.x}"], "is no id"],
  [["nacl", CSV, "--parent-ref", "local.ids[app]"], "Keep its quotes from the shell"],
  [["nacl", CSV, "--parent-id", "acl-1", "--parent-ref", "var.id"], "cannot be used with"],
  [["nacl", TOML, "--name", "a b"], "cannot start an address"],
  [["nacl", TOML, "--check"], "--check needs --out"],
  [["nacl", TOML, "--out", TOML], "--out is the rule file itself"],
  [["nacl", TOML, "--out", tempPath("main.tf")], "ends in .tf.json"],
  [["nacl", TOML, "--region", "Ohio"], 'nacl.toml: nacl_AppA: region is "Ohio"'],
  [["nsg", fixture("nsg.yaml"), "--region", "eu-west-1"], "--region is for AWS"],
  [["firewall", TOML], "Allowed choices are nacl, security-group, nsg"],
  [["nacl", "none.toml"], "none.toml: there is no such file"],
])("bad input exits with 2 (%#)", (args, message) => {
  expect(generate(...args)).toEqual({ code: 2, out: "", err: expect.stringContaining(message) });
});

describe("--out", () => {
  const text = () => generate("nacl", TOML).out;

  test("is written whole, and --check compares without writing", () => {
    const out = tempPath("net/acl.tf.json");
    const run = (...flags) => generate("nacl", TOML, "--out", out, ...flags);
    expect([run("--check").code, existsSync(out)]).toEqual([1, false]);
    expect(run()).toEqual({ code: 0, out: "", err: `Wrote ${out}.\n` });
    expect([readFileSync(out, "utf8"), readdirSync(dirname(out))]).toEqual([text(), ["acl.tf.json"]]);
    expect(run("--check").code).toBe(0);

    writeFileSync(out, text().replaceAll("\n", "\r\n"));
    expect(run("--check").code).toBe(0);
    const stale = text().replace("8080", "8081");
    writeFileSync(out, stale);
    expect(run("--check")).toEqual({ code: 1, out: "", err: expect.stringContaining("is out of date") });
    expect(readFileSync(out, "utf8")).toBe(stale);
  });

  test("is left alone when the rule file is bad", () => {
    const out = tempPath("acl.tf.json");
    writeFileSync(out, text());
    const empty = file("nacl.toml", "");
    for (const flags of [[], ["--check"]]) expect(generate("nacl", empty, "--out", out, ...flags).code).toBe(2);
    expect(readFileSync(out, "utf8")).toBe(text());
  });

  test("keeps its addresses when the rule file is renamed", () => {
    const [out, renamed] = [tempPath("acl.tf.json"), tempPath("app.toml")];
    writeFileSync(out, text());
    copyFileSync(TOML, renamed);
    expect(generate("nacl", renamed, "--out", out)).toMatchObject({
      code: 2,
      err: expect.stringContaining("add --name nacl_AppA;"),
    });
    expect(generate("nacl", renamed, "--out", out, "--name", "nacl_AppA", "--check").code).toBe(0);
  });

  test("is rewritten after a merge conflict, but another rule file is not", () => {
    const out = tempPath("acl.tf.json");
    writeFileSync(out, `<<<<<<< HEAD\n${text()}`);
    expect([generate("nacl", TOML, "--out", out).code, readFileSync(out, "utf8")]).toEqual([0, text()]);
    expect(generate("nacl", TOML, "--out", file("other.yaml", "a: {}")).err).toContain(
      "was not written by this command",
    );
  });

  test("does not replace other configuration, or repeat its names", () => {
    const own = tempPath("own.tf.json");
    writeFileSync(own, JSON.stringify({ resource: { aws_network_acl_rule: { nacl_AppA_rule: {} } } }));
    expect(generate("nacl", TOML, "--out", own).err).toContain("was not written by this command");
    expect(generate("nacl", TOML, "--out", join(dirname(own), "acl.tf.json")).err).toContain(
      "own.tf.json declares aws_network_acl_rule.nacl_AppA_rule too",
    );
    expect(readdirSync(dirname(own))).toEqual(["own.tf.json"]);
  });
});

test("--help has examples", () => {
  expect(generate("--help")).toMatchObject({
    code: 0,
    out: expect.stringContaining("cdktf-keyed generate nacl app.toml"),
  });
});
