import { readFileSync } from "node:fs";
import { join } from "node:path";
import { NetworkAclRule } from "@cdktf/provider-aws/lib/network-acl-rule";
import { TerraformIterator } from "cdktf";
import { ROOT } from "../support/programs";
import { blocksIn, Reader } from "../support/reader";
import { synth } from "../support/synth";
import { describeTerraform, workspace, workspaceWith } from "../support/terraform";

const page = (name) => readFileSync(join(ROOT, name), "utf8");
const firstApp = blocksIn(/## A first app[^]*?\n## /.exec(page("README.md"))![0]);
const TYPES =
  "vpc subnet internet_gateway route route_table route_table_association eip nat_gateway security_group vpc_security_group_ingress_rule";

async function follow(blocks) {
  const ws = await workspace();
  ws.serve(TYPES.split(" ").map((name) => `aws_${name}`));
  await new Reader(ws).follow(blocks);
  return ws;
}

describeTerraform("as printed", () => {
  test("the README's app runs, and gives the plan beneath it", async () => {
    const ws = await follow(firstApp);
    expect(ws.cloud.objects().filter(({ type }) => type === "aws_subnet")).toHaveLength(3);
  });

  test("the tutorial runs, and deletes nothing but the zone", async () => {
    const setup = firstApp.slice(
      0,
      firstApp.findIndex(({ file }) => file === "main.ts"),
    );
    const ws = await follow([...setup, ...blocksIn(page("docs/tutorial.md"))]);
    const deleted = ws.cloud.log.filter(({ action }) => action === "delete").map(({ type }) => type);
    expect(deleted.sort()).toMatchInlineSnapshot(`
     [
       "aws_eip",
       "aws_nat_gateway",
       "aws_route",
       "aws_route_table",
       "aws_route_table_association",
       "aws_route_table_association",
       "aws_subnet",
       "aws_subnet",
       "aws_vpc_security_group_ingress_rule",
     ]
    `);
  });

  test("the README's table has what cdktf's iterators do", async () => {
    const rules = (numbers) =>
      synth((stack) => {
        const each = TerraformIterator.fromMap(numbers);
        const fixed = { networkAclId: "acl-1", protocol: "-1", ruleAction: "allow", cidrBlock: "10.0.0.0/8" };
        new NetworkAclRule(stack, "rule", { forEach: each, ruleNumber: each.value, ...fixed });
      });
    const at = (key) => [`aws_network_acl_rule.rule["${key}"]`];
    const ws = await workspaceWith(rules({ a: 10, b: 20, c: 30 }));
    expect((await ws.plan(rules({ first: 1, a: 10, b: 20, c: 30 }))).changes).toEqual({ create: at("first") });
    expect((await ws.plan(rules({ a: 10, c: 30 }))).changes).toEqual({ destroy: at("b") });
    expect((await ws.plan(rules({ a: 10, B: 20, c: 30 }))).changes).toEqual({ create: at("B"), destroy: at("b") });
  });
});
