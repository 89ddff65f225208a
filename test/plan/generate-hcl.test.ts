import { readFileSync } from "node:fs";
import { join } from "node:path";
import { file, fixture } from "../files/support";
import { cli } from "../support/cli";
import { describeTerraform, workspace } from "../support/terraform";

const PROJECT = `
terraform {
  required_providers {
    aws     = { source = "hashicorp/aws" }
    azurerm = { source = "hashicorp/azurerm" }
  }
}
provider "aws" { region = "us-east-1" }
provider "azurerm" {
  subscription_id = "00000000-0000-0000-0000-000000000000"
  features {}
}
resource "aws_network_acl" "app" { vpc_id = "vpc-1" }
resource "aws_network_acl" "web" { vpc_id = "vpc-1" }
resource "aws_security_group" "api" { vpc_id = "vpc-1" }
resource "azurerm_network_security_group" "edge" {
  name                = "edge"
  location            = "westeurope"
  resource_group_name = "net"
}
locals {
  network_acl_ids_map = { AppA = aws_network_acl.app.id, "a\\"] $\${x}" = aws_network_acl.web.id }
}
`;

async function project() {
  const ws = await workspace();
  ws.write("main.tf", PROJECT);
  const generate = (out, ...args) => {
    expect(cli("generate", ...args, "--out", join(ws.dir, `${out}.tf.json`))).toMatchObject({ code: 0 });
  };
  return { ws, generate };
}

describeTerraform("a generated file beside hand-written HCL", () => {
  test("deleting a row is one destroy", async () => {
    const { ws, generate } = await project();
    generate("acl", "nacl", fixture("nacl.toml"));
    await ws.apply();
    const state = await ws.state();
    const rule = (key) => `aws_network_acl_rule.nacl_AppA_rule["${key}"]`;
    expect(state[rule("ingress-120")]).toMatchObject({
      network_acl_id: state["aws_network_acl.app"].id,
      rule_action: "deny",
    });

    const shorter = readFileSync(fixture("nacl.toml"), "utf8").replace(/.*8080.*\n/, "");
    generate("acl", "nacl", file("nacl.toml", shorter));
    expect((await ws.plan()).changes).toEqual({ destroy: [rule("ingress-110")] });
  });

  test("several files share a folder, and an edit to one changes that rule alone", async () => {
    const { ws, generate } = await project();
    generate("a", "nacl", fixture("nacl.toml"));
    generate("b", "nacl", fixture("nacl.csv"), "--parent-ref", "aws_network_acl.web.id");
    generate(
      "c",
      "security-group",
      fixture("group.json"),
      "--parent-ref",
      "aws_security_group.api.id",
      "--name",
      "nacl",
    );
    const edge = ["--parent-ref", "azurerm_network_security_group.edge.id"];
    generate("d", "nsg", fixture("nsg.yaml"), ...edge);
    expect((await ws.apply()).changes.create).toHaveLength(4 + 3 + 3 + 3 + 2);

    generate("d", "nsg", file("nsg.yaml", readFileSync(fixture("nsg.yaml"), "utf8").replace("9100", "9101")), ...edge);
    expect((await ws.plan()).changes).toEqual({ update: ['azurerm_network_security_rule.nsg_rule["allow_metrics"]'] });
  });

  test("each file guards its own protected rules", async () => {
    const { ws, generate } = await project();
    const write = (name, protect) => {
      const table = `name,rule_no,protocol,cidr,prevent_destroy\nall,1,all,10.0.0.0/8,${protect}`;
      generate(name, "nacl", file(`${name}.csv`, table), "--parent-ref", `aws_network_acl.${name}.id`);
    };
    write("app", "yes");
    write("web", "yes");
    await ws.apply();

    write("app", "no");
    write("web", "no");
    const { changes } = await ws.plan();
    expect(Object.keys(changes).sort()).toEqual(["forget", "move"]);
    expect(changes.forget).toEqual(
      ["app", "web"].map(
        (it) => `terraform_data.keyed_guard_nacl_${it}__forgotten["aws_network_acl_rule.${it}_rule__protected"]`,
      ),
    );

    generate(
      "web",
      "nacl",
      file("web.csv", "rule_no,protocol,cidr\n2,all,10.0.0.0/8"),
      "--parent-ref",
      "aws_network_acl.web.id",
    );
    await expect(ws.plan()).rejects.toThrow(/keyed_guard_nacl_web.* lifecycle.prevent_destroy/s);
  });

  test("text stays text, in descriptions, keys and the subnet's name", async () => {
    const { ws, generate } = await project();
    const description = '${file("x")} %{ if true }a%{ endif } $${b}';
    generate(
      "a",
      "nsg",
      file("a.json", JSON.stringify({ web: { priority: 100, port: 80, description } })),
      "--parent-ref",
      "azurerm_network_security_group.edge.id",
    );
    const rules = { "${var.x}": { rule_no: 1, protocol: "all", cidr: "10.0.0.0/8" } };
    generate("b", "nacl", file("b.json", JSON.stringify({ subnet_name: 'a"] ${x}', rules })), "--name", "b");
    await ws.apply();
    const state = await ws.state();
    expect(state['azurerm_network_security_rule.a_rule["web"]'].description).toBe(description);
    expect(state['aws_network_acl_rule.b_rule["$${var.x}"]'].network_acl_id).toBe(state["aws_network_acl.web"].id);
  });
});
