import { NetworkAclRule, type NetworkAclRuleConfig } from "@cdktf/provider-aws/lib/network-acl-rule";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { Subnet } from "@cdktf/provider-aws/lib/subnet";
import { Vpc, type VpcConfig } from "@cdktf/provider-aws/lib/vpc";
import { AzurermProvider } from "@cdktf/provider-azurerm/lib/provider";
import { ResourceGroup } from "@cdktf/provider-azurerm/lib/resource-group";
import { StorageAccount } from "@cdktf/provider-azurerm/lib/storage-account";
import { App, TerraformHclModule, TerraformOutput, TerraformStack, Testing } from "cdktf";
import { describeTerraform, workspace, workspaceWith } from "../support/terraform";

/** With the pinned providers and the local backend that a real synthesis writes. */
function synth(define: (stack: TerraformStack) => unknown): string {
  const stack = new TerraformStack(new App(), "test");
  new AwsProvider(stack, "aws", { region: "eu-west-1" });
  define(stack);
  return Testing.synth(stack);
}

const vpc = (config: VpcConfig) => synth((stack) => new Vpc(stack, "main", config));

const aclRules = (rules: Record<string, Partial<NetworkAclRuleConfig>>) =>
  synth((stack) => {
    const shared = { networkAclId: "acl-1", ruleNumber: 100, ruleAction: "allow", protocol: "tcp" };
    for (const [name, rule] of Object.entries(rules)) {
      new NetworkAclRule(stack, name, { ...shared, cidrBlock: "10.0.0.0/8", ...rule });
    }
  });

describeTerraform("the stand-in provider", () => {
  test("refuses an unknown argument", async () => {
    const ws = await workspace();
    const config = synth((stack) => new Vpc(stack, "main").addOverride("cidr", "10.0.0.0/16"));
    await expect(ws.plan(config)).rejects.toThrow('No argument or block type is named "cidr"');
  });

  test("refuses a missing argument", async () => {
    const ws = await workspace();
    await expect(ws.plan(aclRules({ web: { ruleAction: undefined } }))).rejects.toThrow(
      'The argument "rule_action" is required, but no definition was found.',
    );
  });

  test("refuses arguments that exclude each other", async () => {
    const ws = await workspace();
    await expect(ws.plan(aclRules({ web: { ipv6CidrBlock: "::/0" } }))).rejects.toThrow("only one of");
  });

  test("refuses a duplicate at apply, not at plan", async () => {
    const ws = await workspace();
    expect((await ws.plan(aclRules({ a: {}, b: {} }))).changes.create).toHaveLength(2);
    await expect(ws.apply()).rejects.toThrow("NetworkAclEntryAlreadyExists");
    expect(ws.cloud.objects()).toHaveLength(1);
  });

  test("shows a create that races a delete", async () => {
    const ws = await workspaceWith(aclRules({ a: {} }), { slowDeletes: true });
    await expect(ws.apply(aclRules({ b: {} }))).rejects.toThrow("NetworkAclEntryAlreadyExists");
  });

  test("updates or replaces, depending on the argument", async () => {
    const ws = await workspaceWith(vpc({ cidrBlock: "10.0.0.0/16" }));
    expect((await ws.plan()).empty).toBe(true);
    const tagged = await ws.apply(vpc({ cidrBlock: "10.0.0.0/16", tags: { team: "web" } }));
    expect(tagged.changes).toEqual({ update: ["aws_vpc.main"] });
    expect((await ws.apply(vpc({ cidrBlock: "10.1.0.0/16" }))).changes).toEqual({ replace: ["aws_vpc.main"] });
    await ws.destroy();
    expect(ws.cloud.log.map(({ action }) => action)).toEqual(["create", "update", "delete", "create", "delete"]);
  });

  test("replaces a storage account only when its replication changes family", async () => {
    const account = (accountReplicationType: string) =>
      synth((stack) => {
        new AzurermProvider(stack, "azurerm", { features: [{}] });
        const group = new ResourceGroup(stack, "group", { name: "data", location: "West Europe" });
        const place = { resourceGroupName: group.name, location: group.location };
        new StorageAccount(stack, "logs", { ...place, name: "logs", accountTier: "Standard", accountReplicationType });
      });
    const ws = await workspaceWith(account("LRS"));
    expect((await ws.plan(account("GRS"))).changes).toEqual({ update: ["azurerm_storage_account.logs"] });
    expect((await ws.plan(account("ZRS"))).changes).toEqual({ replace: ["azurerm_storage_account.logs"] });
  });

  test("imports an object only from its own region", async () => {
    const ws = await workspace();
    const { id } = ws.cloud.add("aws_vpc", { cidr_block: "10.0.0.0/16", region: "us-west-2" });
    const importing = (importId: string) => ({
      ...JSON.parse(vpc({ cidrBlock: "10.0.0.0/16", region: "us-west-2" })),
      import: [{ to: "aws_vpc.main", id: importId }],
    });
    await expect(ws.plan(importing(id))).rejects.toThrow("Cannot import non-existent remote object");
    expect((await ws.apply(importing(`${id}@us-west-2`))).changes).toEqual({ import: ["aws_vpc.main"] });
  });

  test("applies a local module, under an aliased provider", async () => {
    const ws = await workspace();
    ws.write(
      "network/main.tf",
      `resource "aws_vpc" "this" { cidr_block = "10.0.0.0/16" }
       output "arn" { value = aws_vpc.this.arn }`,
    );
    await ws.apply(
      synth((stack) => {
        const providers = [new AwsProvider(stack, "tokyo", { alias: "tokyo", region: "ap-northeast-1" })];
        const source = { source: "./network", skipAssetCreationFromLocalModules: true };
        const network = new TerraformHclModule(stack, "network", { ...source, providers });
        new TerraformOutput(stack, "arn", { value: network.get("arn") });
        new Vpc(stack, "main", { cidrBlock: "10.1.0.0/16" });
      }),
    );
    expect(await ws.state()).toMatchObject({
      "aws_vpc.main": { region: "eu-west-1" },
      "module.network.aws_vpc.this": { region: "ap-northeast-1" },
    });
    expect(await ws.outputs()).toEqual({ arn: expect.stringMatching(/^arn:aws:ec2:ap-northeast-1:\d+:vpc\/vpc-/) });
  });

  test("takes a protocol's name and number for the same thing", async () => {
    const ws = await workspaceWith(aclRules({ web: { protocol: "tcp" } }));
    expect((await ws.state())["aws_network_acl_rule.web"].protocol).toBe("6");
    expect((await ws.plan(aclRules({ web: { protocol: "6" } }))).changes).toEqual({});
  });

  test("refuses a subnet that overlaps one from another workspace of the same cloud", async () => {
    const subnet = (cidrBlock: string) => synth((stack) => new Subnet(stack, "a", { vpcId: "vpc-1", cidrBlock }));
    const first = await workspace();
    const second = await workspace({ cloud: first.cloud });
    await first.apply(subnet("10.0.0.0/20"));
    await expect(second.apply(subnet("10.0.8.0/24"))).rejects.toThrow("InvalidSubnet.Conflict");
  });

  test("refuses an update that makes a duplicate", async () => {
    const ws = await workspace();
    const rule = { security_group_id: "sg-1", ip_protocol: "-1" };
    const allowing = (cidr: string) => ({
      resource: { aws_vpc_security_group_egress_rule: { out: { ...rule, cidr_ipv4: cidr } } },
    });
    ws.cloud.add("aws_vpc_security_group_egress_rule", { ...rule, cidr_ipv4: "0.0.0.0/0" });
    await ws.apply(allowing("10.0.0.0/8"));
    expect((await ws.plan(allowing("0.0.0.0/0"))).changes).toEqual({
      update: ["aws_vpc_security_group_egress_rule.out"],
    });
    await expect(ws.apply()).rejects.toThrow("InvalidPermission.Duplicate");
  });

  test("lets a new-style group rule import an old-style one, but not repeat it", async () => {
    const ws = await workspace();
    const shared = { security_group_id: "sg-1", from_port: 443, to_port: 443 };
    const old = { ...shared, type: "ingress", protocol: "tcp", cidr_blocks: ["10.0.0.0/8", "172.16.0.0/12"] };
    await ws.apply({ resource: { aws_security_group_rule: { old } } });

    const web = { ...shared, ip_protocol: "tcp", cidr_ipv4: "10.0.0.0/8" };
    const resource = { aws_vpc_security_group_ingress_rule: { web } };
    await expect(ws.apply({ resource: { ...resource, aws_security_group_rule: { old } } })).rejects.toThrow(
      "InvalidPermission.Duplicate",
    );
    const plan = await ws.apply({
      resource,
      removed: [{ from: "aws_security_group_rule.old", lifecycle: { destroy: false } }],
      import: [{ to: "aws_vpc_security_group_ingress_rule.web", id: ws.cloud.objects()[0].id }],
    });
    expect(plan.changes).toEqual({
      forget: ["aws_security_group_rule.old"],
      import: ["aws_vpc_security_group_ingress_rule.web"],
    });
  });

  test("gives workspaces that start from one apply a cloud each", async () => {
    const vpcs = (aws_vpc) => ({ resource: { aws_vpc } });
    const start = () => workspaceWith(vpcs({ a: { tags: { team: "web" } } }));
    const [first, second] = [await start(), await start()];
    first.cloud.objects()[0].values.tags.team = "db";
    await second.apply(vpcs({ a: { tags: { team: "web" } }, b: {} }));
    expect(second.cloud.objects()).toHaveLength(2);
    expect((await first.plan()).changes).toEqual({ update: ["aws_vpc.a"] });
    expect((await (await start()).plan()).empty).toBe(true);
  });

  test("lists an instance that moves and changes under both", async () => {
    const ws = await workspaceWith({ resource: { aws_vpc: { a: {} } } });
    const moved = [{ from: "aws_vpc.a", to: "aws_vpc.b" }];
    expect((await ws.plan({ resource: { aws_vpc: { b: { tags: { team: "web" } } } }, moved })).changes).toEqual({
      move: ["aws_vpc.a -> aws_vpc.b"],
      update: ["aws_vpc.b"],
    });
  });
});
