import { TerraformStack, TerraformVariable } from "cdktf";
import {
  NaclRule,
  NaclRuleSet,
  NaclRuleSetProps,
  SecurityGroupRule,
  SecurityGroupRules,
  SecurityGroupRulesProps,
} from "../../src";
import { numbered, without } from "../aws/support";
import { synth } from "../support/synth";
import { describeTerraform, workspace, workspaceWith } from "../support/terraform";

const region = "eu-west-1";

describeTerraform("NaclRuleSet", () => {
  const port = (index: number): NaclRule => {
    return { ruleNumber: 100 + 10 * index, protocol: "tcp", cidrBlock: "10.0.0.0/8", fromPort: 8000 + index };
  };
  const acl = (props: NaclRuleSetProps, id = "acl") =>
    synth((stack: TerraformStack) => new NaclRuleSet(stack, id, { vpcId: "vpc-1", region, ...props }));
  const existing = { vpcId: undefined, networkAclId: "acl-1" };
  const rule = (key: string) => `aws_network_acl_rule.acl_rule["${key}"]`;

  test("inserting a rule before ten others is one create", async () => {
    const tf = await workspace();
    const props = { rules: numbered(10, port), subnetIds: ["subnet-1"] };
    await tf.apply(acl(props));
    expect((await tf.plan(acl(props))).empty).toBe(true);
    const plan = await tf.plan(acl({ ...props, rules: { first: port(-1), ...props.rules } }));
    expect(plan.changes).toEqual({ create: [rule("first")] });
  });

  test("subnets are attached after every rule exists, whatever its protocol", async () => {
    const tf = await workspace();
    const rules = {
      ping: { ruleNumber: 1, protocol: "ICMPv6", cidrBlock: "::/0", icmpType: 128 },
      out: { ruleNumber: 1, protocol: "all", cidrBlock: "0.0.0.0/0", egress: true },
      vpn: { ruleNumber: 2, protocol: 50, cidrBlock: "192.0.2.0/24" },
    };
    await tf.apply(acl({ rules, subnetIds: { app: "subnet-1" } }));
    expect(tf.cloud.log.map(({ type }) => type.replace("aws_network_", ""))).toEqual([
      "acl",
      "acl_rule",
      "acl_rule",
      "acl_rule",
      "acl_association",
    ]);
    expect((await tf.plan()).empty).toBe(true);
  });

  test("renaming a rule, a subnet's key and the construct at once only moves", async () => {
    const tf = await workspaceWith(acl({ name: "db", rules: { a: port(0) }, subnetIds: { a: "subnet-1" } }, "old"));
    const renamed = synth((stack: TerraformStack) => {
      const rules = { b: { ...port(0), movedFrom: ["a"] } };
      const ruleSet = new NaclRuleSet(stack, "acl", { vpcId: "vpc-1", region, name: "db", movedFrom: ["old"], rules });
      ruleSet.addSubnet("b", { subnetId: "subnet-1", movedFrom: ["a"] });
    });
    expect((await tf.plan(renamed)).changes).toEqual({
      move: [
        "aws_network_acl.old_acl -> aws_network_acl.acl_acl",
        'aws_network_acl_association.old_subnet["a"] -> aws_network_acl_association.acl_subnet["b"]',
        `aws_network_acl_rule.old_rule["a"] -> ${rule("b")}`,
      ],
    });
  });

  test("movedFromCount takes over a count block", async () => {
    const tf = await workspace();
    const old = {
      count: 2,
      region,
      network_acl_id: "acl-1",
      rule_number: "${100 + 10 * count.index}",
      rule_action: "allow",
      protocol: "tcp",
      cidr_block: "10.0.0.0/8",
      from_port: "${8000 + count.index}",
      to_port: "${8000 + count.index}",
    };
    await tf.apply({ ...synth(() => {}), resource: { aws_network_acl_rule: { old } } });
    const movedFromCount = { address: "aws_network_acl_rule.old", keys: ["r0", "r1"] };
    expect((await tf.plan(acl({ ...existing, rules: numbered(2, port), movedFromCount }))).changes).toEqual({
      move: [`aws_network_acl_rule.old[0] -> ${rule("r0")}`, `aws_network_acl_rule.old[1] -> ${rule("r1")}`],
    });
  });

  test("importId finds a rule in the construct's region, and forget leaves it alive", async () => {
    const tf = await workspace();
    const ports = { protocol: "6", from_port: 8000, to_port: 8000 };
    const place = { region, network_acl_id: "acl-1", rule_number: 100 };
    tf.cloud.add("aws_network_acl_rule", { ...place, ...ports, rule_action: "allow", cidr_block: "10.0.0.0/8" });
    const imported = await tf.apply(
      acl({ ...existing, rules: { a: { ...port(0), importId: "acl-1:100:tcp:false" } } }),
    );
    expect(imported.changes).toEqual({ import: [rule("a")] });

    await tf.apply(acl({ ...existing, rules: { a: { ...port(0), forget: true } } }));
    expect(await tf.state()).toEqual({});
    expect(tf.cloud.log).toEqual([]);
  });

  test("preventDestroy refuses the removal of that rule, and of no other", async () => {
    const tf = await workspace();
    const rules = { a: { ...port(0), lifecycle: { preventDestroy: true } }, b: port(1) };
    await tf.apply(acl({ rules }));
    expect((await tf.plan(acl({ rules: without(rules, "b") }))).changes).toEqual({ destroy: [rule("b")] });
    await expect(tf.plan(acl({ rules: without(rules, "a") }))).rejects.toThrow("Instance cannot be destroyed");
  });
});

describeTerraform("SecurityGroupRules", () => {
  const port = (index: number): SecurityGroupRule => ({ fromPort: 8000 + index, cidrBlocks: ["10.0.0.0/8"] });
  const web = (props: SecurityGroupRulesProps, id = "web") =>
    synth((stack: TerraformStack) => new SecurityGroupRules(stack, id, { vpcId: "vpc-1", region, ...props }));
  const rule = (key: string, id = "web") => `aws_vpc_security_group_ingress_rule.${id}_ingress["${key}"]`;

  test("removing the second of ten rules is one destroy, and adding a CIDR one create", async () => {
    const tf = await workspace();
    const ingress = numbered(10, port);
    await tf.apply(web({ ingress }));
    expect((await tf.plan(web({ ingress }))).empty).toBe(true);
    expect((await tf.plan(web({ ingress: without(ingress, "r1") }))).changes).toEqual({
      destroy: [rule("r1/10.0.0.0/8")],
    });
    const r4 = { ...port(4), cidrBlocks: ["1.1.1.0/24", "10.0.0.0/8"] };
    expect((await tf.plan(web({ ingress: { ...ingress, r4 } }))).changes).toEqual({ create: [rule("r4/1.1.1.0/24")] });
  });

  test("two groups refer to each other, and one is replaced before it is destroyed", async () => {
    const tf = await workspace({ slowDeletes: true });
    const pair = (description: string) =>
      synth((stack: TerraformStack) => {
        const a = new SecurityGroupRules(stack, "a", { vpcId: "vpc-1", description });
        const ingress = { in: { fromPort: 1, securityGroups: { a: a.securityGroupId } } };
        const b = new SecurityGroupRules(stack, "b", { vpcId: "vpc-1", ingress });
        a.addIngress("in", { fromPort: 2, securityGroups: { b: b.securityGroupId } });
      });
    await tf.apply(pair("Before"));
    tf.cloud.log.length = 0;
    expect((await tf.apply(pair("After"))).changes).toEqual({
      replace: ["aws_security_group.a_group", rule("in/group:b", "a")],
      update: [rule("in/group:a", "b")],
    });
    const steps = tf.cloud.log.filter(({ type, action }) => type === "aws_security_group" || action === "update");
    expect(steps.map(({ action }) => action)).toEqual(["create", "update", "delete"]);
  });

  test("renaming a rule, a peer and the construct moves, and updates the Name tag", async () => {
    const tf = await workspaceWith(web({ ingress: { a: { ...port(0), securityGroups: { x: "sg-1" } } } }, "old"));
    const peerOptions = { "group:y": { movedFrom: ["group:x"] } };
    const b = { ...port(0), securityGroups: { y: "sg-1" }, movedFrom: ["a"], peerOptions };
    expect((await tf.plan(web({ ingress: { b }, movedFrom: ["old"] }))).changes).toEqual({
      update: ["aws_security_group.web_group"],
      move: [
        "aws_security_group.old_group -> aws_security_group.web_group",
        `${rule("a/10.0.0.0/8", "old")} -> ${rule("b/10.0.0.0/8")}`,
        `${rule("a/group:x", "old")} -> ${rule("b/group:y")}`,
      ],
    });
  });

  test("importId adopts a rule with one peer, or one peer of a rule", async () => {
    const tf = await workspace();
    const seed = (number: number) => {
      const ports = { ip_protocol: "tcp", from_port: number, to_port: number };
      const values = { region, security_group_id: "sg-1", cidr_ipv4: "10.0.0.0/8", ...ports };
      return tf.cloud.add("aws_vpc_security_group_ingress_rule", values).id;
    };
    const ingress = {
      a: { ...port(0), importId: seed(8000) },
      b: { ...port(1), self: true, peerOptions: { "10.0.0.0/8": { importId: seed(8001) } } },
    };
    expect((await tf.plan(web({ vpcId: undefined, securityGroupId: "sg-1", ingress }))).changes).toEqual({
      import: [rule("a/10.0.0.0/8"), rule("b/10.0.0.0/8")],
      create: [rule("b/self")],
    });
  });

  test("a variable switches one rule and gives it a range, and free text stays text", async () => {
    const tf = await workspace();
    const config = synth((stack: TerraformStack) => {
      const enabled = new TerraformVariable(stack, "on", { type: "bool" }).booleanValue;
      const office = new TerraformVariable(stack, "office", { default: "192.0.2.0/24" }).stringValue;
      const admin = { fromPort: 22, namedCidrBlocks: { office }, enabled, description: "${who}", tags: { a: "%{b}" } };
      new SecurityGroupRules(stack, "web", { vpcId: "vpc-1", ingress: { admin, other: port(0) } });
    });
    await tf.apply(config, { vars: { on: true } });
    expect((await tf.state())[rule("admin/cidr:office")]).toMatchObject({
      cidr_ipv4: "192.0.2.0/24",
      description: "${who}",
      tags: { a: "%{b}" },
    });
    expect((await tf.plan(config, { vars: { on: false } })).changes).toEqual({ destroy: [rule("admin/cidr:office")] });
  });
});
