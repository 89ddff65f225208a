import { Ec2ManagedPrefixListEntryA } from "@cdktf/provider-aws/lib/ec2-managed-prefix-list-entry";
import { Fn, TerraformOutput, TerraformVariable } from "cdktf";
import { DataFile, forEach, NaclRuleSet, SecurityGroupRules } from "../../src";
import { file } from "../files/support";
import { synth } from "../support/synth";
import { describeTerraform, workspace } from "../support/terraform";

const table = (...lines) => file("rows.csv", lines.join("\n"));

describeTerraform("entries from files", () => {
  test("rows are added, renamed, switched off and reordered one by one", async () => {
    const ws = await workspace();
    const ranges = (...rows) =>
      synth((stack) =>
        forEach(
          stack,
          "ranges",
          DataFile.entries(table("name,cidr,enabled,moved_from", ...rows)),
          (entry, { cidr }) => {
            return new Ec2ManagedPrefixListEntryA(entry, "entry", { prefixListId: "pl-1", cidr });
          },
        ),
      );
    const at = (key) => `aws_ec2_managed_prefix_list_entry.ranges_entry["${key}"]`;
    await ws.apply(ranges("a,10.1.0.0/16,,", "b,10.2.0.0/16,,", "c,10.3.0.0/16,,"));
    const edited = ranges("d,10.4.0.0/16,,", "c,10.3.0.0/16,yes,", "b,10.2.0.0/16,no,", "z,10.1.0.0/16,,a");
    expect((await ws.plan(edited)).changes).toEqual({
      create: [at("d")],
      destroy: [at("b")],
      move: [`${at("a")} -> ${at("z")}`],
    });
  });

  test("text arrives as text wherever it is used, even if it imitates a live token", async () => {
    const ws = await workspace();
    let texts: string[] = [];
    const config = synth((stack) => {
      const live = new TerraformVariable(stack, "live", { default: 7 });
      const number = live.numberValue;
      texts = [
        "${var.live}",
        "%{ if true }a%{ endif }",
        "$${a} %%{b} $%{c}",
        "open ${",
        live.stringValue,
        live.listValue[0],
        `a ${number}`,
        String(number).replace(/\.(\d)(\d+)e\+289/, "$1.$2e288"),
      ];
      const rows = texts.map((text, index) => ({ name: `r${index}`, text, tags: { [text]: text } }));
      const entries = Object.values(DataFile.entries(file("texts.json", JSON.stringify(rows))));
      forEach(stack, "x", { ...entries } as any, (entry, { text }: any, key) => {
        new Ec2ManagedPrefixListEntryA(entry, "entry", {
          prefixListId: "pl-1",
          cidr: `10.${key}.0.0/16`,
          description: text,
        });
      });
      const [{ text: description }] = entries;
      new SecurityGroupRules(stack, "group", {
        securityGroupId: "sg-1",
        ingress: { a: { fromPort: 1, self: true, description } },
      });
      const uses = entries.map(({ text, tags }) => [text, Fn.trimspace(text), `${text}-${live.stringValue}`, tags]);
      new TerraformOutput(stack, "uses", { value: uses });
    });
    await ws.apply(config);
    const state = await ws.state();
    expect(texts.map((_, index) => state[`aws_ec2_managed_prefix_list_entry.x_entry["${index}"]`].description)).toEqual(
      texts,
    );
    expect(state['aws_vpc_security_group_ingress_rule.group_ingress["a/self"]'].description).toBe(texts[0]);
    expect((await ws.outputs()).uses).toEqual(texts.map((text) => [text, text, `${text}-7`, { [text]: text }]));
  });
});

describeTerraform("rules from files", () => {
  test("giving a row a name moves its rule", async () => {
    const ws = await workspace();
    const acl = (...rows) =>
      synth((stack) =>
        NaclRuleSet.fromFile(stack, "acl", table("name,moved_from,rule_no,protocol,cidr", ...rows), { vpcId: "vpc-1" }),
      );
    await ws.apply(acl(",,101,all,10.1.0.0/16", ",,102,all,10.2.0.0/16"));
    expect((await ws.plan(acl(",,102,all,10.2.0.0/16", "office,ingress-101,101,all,10.1.0.0/16"))).changes).toEqual({
      move: ['aws_network_acl_rule.acl_rule["ingress-101"] -> aws_network_acl_rule.acl_rule["office"]'],
    });
  });

  test("a peer of an unnamed row is touched only by an edit to itself", async () => {
    const ws = await workspace();
    const group = (...rows) =>
      synth((stack) =>
        SecurityGroupRules.fromFile(stack, "web", table("type,port,cidr,description", ...rows), { vpcId: "vpc-1" }),
      );
    const at = (range) => `aws_vpc_security_group_ingress_rule.web_ingress["tcp-443/${range}"]`;
    await ws.apply(group("in,443,10.1.0.0/16; 10.2.0.0/16,Office", "in,443,10.3.0.0/16,Lab"));
    const edited = group("in,443,10.3.0.0/16,${var.lab}", "in,443,10.4.0.0/16; 10.2.0.0/16,Office");
    expect((await ws.apply(edited)).changes).toEqual({
      create: [at("10.4.0.0/16")],
      update: [at("10.3.0.0/16")],
      destroy: [at("10.1.0.0/16")],
    });
    expect((await ws.state())[at("10.3.0.0/16")].description).toBe("${var.lab}");
  });
});
