import { readFileSync } from "node:fs";
import { NaclRuleSet, SecurityGroupRules } from "../../src";
import { project, section } from "../migrate/project";
import { inCloud } from "../support/entries";
import { synth } from "../support/synth";
import { describeTerraform, workspace } from "../support/terraform";

const ingress = (key) => `aws_vpc_security_group_ingress_rule.web_ingress["${key}"]`;
const isRule = ({ type }) => type.startsWith("aws_vpc_security_group_");

/** What `aws ec2 describe-security-group-rules` would print. */
function described(cloud) {
  const rules = cloud
    .objects()
    .filter(isRule)
    .map(({ type, id, values }) => ({
      SecurityGroupRuleId: id,
      GroupId: values.security_group_id,
      IsEgress: type.includes("egress"),
      IpProtocol: values.ip_protocol,
      FromPort: values.from_port ?? -1,
      ToPort: values.to_port ?? -1,
      CidrIpv4: values.cidr_ipv4 ?? undefined,
      CidrIpv6: values.cidr_ipv6 ?? undefined,
      ReferencedGroupInfo: values.referenced_security_group_id
        ? { GroupId: values.referenced_security_group_id }
        : undefined,
    }));
  return { SecurityGroupRules: rules };
}

async function start(oldRules, props, region?) {
  const ws = await workspace({ slowDeletes: true });
  const shared = { security_group_id: "${aws_security_group.old.id}", type: "ingress", protocol: "tcp", region };
  const rules = Object.entries<any>(oldRules).map(([name, { port, ...rule }]) => [
    name,
    { ...shared, from_port: port, to_port: port, ...rule },
  ]);
  const group = { name: "web", description: "Web", vpc_id: "vpc-1", region };
  await ws.apply({
    ...synth(() => {}),
    resource: { aws_security_group: { old: group }, aws_security_group_rule: Object.fromEntries(rules) },
  });
  ws.cloud.log.length = 0;
  // The construct's names are generated, and the old group has a fixed one.
  const same = { vpcId: "vpc-1", description: "Web", region, lifecycle: { ignoreChanges: ["name_prefix"] } };
  const app = project((stack) => new SecurityGroupRules(stack, "web", { ...same, ...props }));
  const adopt = (...args) => app.adopt(readFileSync(ws.statePath), ...args);
  return { ws, app, adopt, disturbed: () => ws.cloud.log.filter(({ action }) => action !== "update") };
}

describeTerraform("adopt imports rules that cannot move", () => {
  test("old-style group rules of one peer, from the ids in the state", async () => {
    const { ws, app, adopt, disturbed } = await start(
      { ssh: { port: 22, self: true }, out: { type: "egress", protocol: "all", port: 0, cidr_blocks: ["0.0.0.0/0"] } },
      {
        ingress: { ssh: { fromPort: 22, self: true } },
        egress: { all: { protocol: "all", cidrBlocks: ["0.0.0.0/0"] } },
      },
    );
    expect(adopt().code).toBe(0);
    const { update, ...changes } = inCloud(await ws.apply(app.synth()));
    expect(update).toContain("aws_security_group.web_group");
    expect(changes).toEqual({
      move: [
        "aws_security_group.old -> aws_security_group.web_group",
        "aws_security_group_rule.out -> aws_security_group_rule.out__forgotten",
        "aws_security_group_rule.ssh -> aws_security_group_rule.ssh__forgotten",
      ],
      forget: ["aws_security_group_rule.out__forgotten", "aws_security_group_rule.ssh__forgotten"],
      import: ['aws_vpc_security_group_egress_rule.web_egress["all/0.0.0.0/0"]', ingress("ssh/self")],
    });
    expect(disturbed()).toEqual([]);
    expect((await ws.plan(app.synth())).empty).toBe(true);
  });

  test("rules of several peers in another region, from the command that it prints", async () => {
    const cidrBlocks = ["10.0.0.0/8", "2001:db8::/32"];
    const { ws, app, adopt, disturbed } = await start(
      { https: { port: 443, cidr_blocks: ["10.0.0.0/8", "192.168.0.0/16"], ipv6_cidr_blocks: ["2001:db8::/32"] } },
      { ingress: { https: { fromPort: 443, cidrBlocks } } },
      "eu-west-1",
    );
    const { id } = (await ws.state())["aws_security_group.old"];
    const first = adopt();
    expect(first.code).toBe(1);
    expect(first.out).toContain(
      `\naws ec2 describe-security-group-rules --region eu-west-1 --filters Name=group-id,Values=${id} --output json > rules-eu-west-1.json\n`,
    );
    // Even an apply that is made too early revokes nothing.
    expect((await ws.plan(app.synth())).changes.destroy).toBeUndefined();

    const second = adopt("--rules", app.file("rules.json", described(ws.cloud)));
    expect([second.code, section(second.out, "Permissions left in the cloud with no entry")]).toEqual([
      0,
      ["aws_security_group_rule.https: 1 peer"],
    ]);
    expect(adopt().code).toBe(0);
    expect((await ws.apply(app.synth())).changes.import).toEqual(cidrBlocks.map((peer) => ingress(`https/${peer}`)));
    expect(disturbed()).toEqual([]);
  });

  test("the inline rules of an ACL", async () => {
    const ws = await workspace();
    const traffic = { protocol: "6", cidr_block: "0.0.0.0/0", from_port: 443, to_port: 443 };
    const inline = {
      ...traffic,
      rule_no: 100,
      action: "allow",
      icmp_code: null,
      icmp_type: null,
      ipv6_cidr_block: null,
    };
    await ws.apply({
      ...synth(() => {}),
      resource: { aws_network_acl: { old: { vpc_id: "vpc-1", ingress: [inline] } } },
    });
    const [{ id }] = ws.cloud.objects();
    ws.cloud.add("aws_network_acl_rule", { ...traffic, network_acl_id: id, rule_number: 100, rule_action: "allow" });

    const rules = { https: { ruleNumber: 100, protocol: "tcp", cidrBlock: "0.0.0.0/0", fromPort: 443 } };
    const app = project((stack) => new NaclRuleSet(stack, "acl", { vpcId: "vpc-1", rules }));
    expect(app.adopt(readFileSync(ws.statePath)).code).toBe(0);
    expect(inCloud(await ws.plan(app.synth()))).toEqual({
      move: ["aws_network_acl.old -> aws_network_acl.acl_acl"],
      update: ["aws_network_acl.acl_acl"],
      import: ['aws_network_acl_rule.acl_rule["https"]'],
    });
  });
});
