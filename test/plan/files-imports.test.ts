import { TerraformVariable } from "cdktf";
import { NaclRuleSet, SecurityGroupRules } from "../../src";
import { NsgRuleSet } from "../../src/azure";
import { file } from "../files/support";
import { inCloud } from "../support/entries";
import { synth } from "../support/synth";
import { describeTerraform, workspace } from "../support/terraform";

const exported = (value) => file("export.json", JSON.stringify(value));

describeTerraform("with importIds, rules that were made by hand are imported, and the cloud is not touched", () => {
  async function expectImported(ws, config, address) {
    expect(inCloud(await ws.apply(config))).toEqual({ import: [address] });
    expect([ws.cloud.log, (await ws.plan()).empty]).toEqual([[], true]);
  }

  test("an ACL's", async () => {
    const ws = await workspace();
    const { id: networkAclId } = ws.cloud.add("aws_network_acl", { vpc_id: "vpc-1" });
    const traffic = { protocol: "6", from_port: 22, to_port: 22, cidr_block: "10.5.0.0/16", rule_action: "allow" };
    ws.cloud.add("aws_network_acl_rule", { network_acl_id: networkAclId, rule_number: 70, egress: false, ...traffic });
    const rule = { Egress: false, Protocol: "6", PortRange: { From: 22, To: 22 }, CidrBlock: "10.5.0.0/16" };
    const Entries = [{ ...rule, RuleNumber: 70, RuleAction: "allow" }];
    const path = exported({ NetworkAcls: [{ NetworkAclId: networkAclId, Entries }] });
    const config = synth((stack) => NaclRuleSet.fromFile(stack, "x", path, { networkAclId, importIds: true }));
    await expectImported(ws, config, 'aws_network_acl_rule.x_rule["ingress-70"]');
  });

  test("a security group's, and a plan stops if a variable names another group", async () => {
    const ws = await workspace();
    const { id: GroupId } = ws.cloud.add("aws_security_group", { vpc_id: "vpc-1", name: "web" });
    const traffic = { ip_protocol: "tcp", from_port: 22, to_port: 22, cidr_ipv4: "10.5.0.0/16" };
    const { id } = ws.cloud.add("aws_vpc_security_group_ingress_rule", { security_group_id: GroupId, ...traffic });
    const rule = { IsEgress: false, IpProtocol: "tcp", FromPort: 22, ToPort: 22, CidrIpv4: "10.5.0.0/16" };
    const path = exported({ SecurityGroupRules: [{ SecurityGroupRuleId: id, GroupId, GroupOwnerId: "1", ...rule }] });
    const under = (value) =>
      synth((stack) => {
        const securityGroupId = new TerraformVariable(stack, "group", { default: value }).stringValue;
        SecurityGroupRules.fromFile(stack, "x", path, { securityGroupId, importIds: true });
      });
    await expect(ws.plan(under("sg-0f"))).rejects.toThrow(/its\s+rules\s+are\s+imported\s+from/);
    await expectImported(ws, under(GroupId), 'aws_vpc_security_group_ingress_rule.x_ingress["tcp-22/10.5.0.0/16"]');
  });

  test("an NSG's", async () => {
    const ws = await workspace();
    const place = { resource_group_name: "net" };
    const { id } = ws.cloud.add("azurerm_network_security_group", { ...place, name: "edge", location: "westeurope" });
    const rule = { name: "ssh", priority: 100, direction: "Inbound", access: "Allow", protocol: "Tcp" };
    const ends = { source_port_range: "*", destination_port_range: "22" };
    const prefixes = { source_address_prefix: "10.5.0.0/16", destination_address_prefix: "*" };
    const values = { ...rule, ...ends, ...prefixes };
    ws.cloud.add("azurerm_network_security_rule", { ...place, network_security_group_name: "edge", ...values });
    const path = exported({ id, name: "edge", securityRules: [values] });
    const config = synth(
      (stack) => NsgRuleSet.fromFile(stack, "x", path, { networkSecurityGroupId: id, importIds: true }),
      ["azurerm"],
    );
    await expectImported(ws, config, 'azurerm_network_security_rule.x_rule["ssh"]');
  });
});
