import { TerraformOutput, TerraformStack, TerraformVariable } from "cdktf";
import { BastionToggle, BastionToggleProps, SecurityGroupRules } from "../../src";
import { euw1, network } from "../aws/support";
import { synth } from "../support/synth";
import { describeTerraform, workspace, workspaceWith } from "../support/terraform";

const IMAGE = "/aws/service/ami-amazon-linux-latest/al2023-ami-kernel-default";
const HOST = 'aws_instance.bastion_host["a"]';
const host = { vpcId: "vpc-1", subnetId: "subnet-1" };
const bastion = (props: BastionToggleProps, id = "bastion") =>
  synth((stack: TerraformStack) => new BastionToggle(stack, id, { hosts: { a: host }, ...props }));

describeTerraform("BastionToggle", () => {
  test("off by a variable, only the host and its credentials go, and its outputs are null", async () => {
    const tf = await workspace();
    const config = synth((stack: TerraformStack) => {
      const vpc = network({ vpcs: { euw1 } })(stack).vpc("euw1");
      const toggle = new BastionToggle(stack, "bastion", {
        enabled: new TerraformVariable(stack, "on", { type: "bool" }).booleanValue,
        hosts: { a: { vpcId: vpc.id, subnetId: vpc.subnetId("db", "eu-west-1a"), policyArns: { read: "arn:read" } } },
      });
      const admin = { fromPort: 22, securityGroups: { bastion: toggle.securityGroupId("a") } };
      new SecurityGroupRules(stack, "web", { vpcId: vpc.id, ingress: { admin } });
      new TerraformOutput(stack, "host", { value: { ids: toggle.instanceIds, connect: toggle.connectCommand("a") } });
    });
    const own = [
      'aws_iam_instance_profile.bastion_host_profile["a"]',
      'aws_iam_role.bastion_host_role["a"]',
      'aws_iam_role_policy_attachment.bastion_host_policy["a/read"]',
      'aws_iam_role_policy_attachment.bastion_host_session_manager["a"]',
      HOST,
    ];
    const [on, off] = [{ vars: { on: true } }, { vars: { on: false } }];

    await tf.apply(config, on);
    const state = await tf.state();
    const { id } = state[HOST];
    expect(state[own[3]].policy_arn).toBe("arn:aws:iam::aws:policy/AmazonSSMManagedInstanceCore");
    expect((await tf.outputs()).host).toEqual({
      ids: { a: id },
      connect: `aws ssm start-session --region eu-west-1 --target ${id}`,
    });
    expect((await tf.plan(config, on)).empty).toBe(true);

    expect((await tf.apply(config, off)).changes).toEqual({ destroy: own });
    expect((await tf.outputs()).host).toEqual({ ids: { a: null }, connect: null });
    expect((await tf.plan(config, on)).changes).toEqual({ create: own });
  });

  test("a newer image replaces the host only when asked", async () => {
    const tf = await workspaceWith(bastion({}));
    expect((await tf.plan(bastion({ replaceOnNewImage: true }))).empty).toBe(true);
    tf.cloud.parameters.set(`${IMAGE}-x86_64`, "ami-newer");
    expect((await tf.plan(bastion({}))).empty).toBe(true);
    expect((await tf.plan(bastion({ replaceOnNewImage: true }))).changes).toEqual({ replace: [HOST] });
  });

  test("an instance type from a variable gets its own architecture's image, after a change too", async () => {
    const tf = await workspace();
    for (const architecture of ["x86_64", "arm64"])
      tf.cloud.parameters.set(`${IMAGE}-${architecture}`, `ami-${architecture}`);
    const config = synth((stack: TerraformStack) => {
      const instanceType = new TerraformVariable(stack, "size", {}).stringValue;
      new BastionToggle(stack, "bastion", { hosts: { a: { ...host, instanceType } } });
    });
    await tf.apply(config, { vars: { size: "t3.nano" } });
    expect((await tf.state())[HOST].ami).toBe("ami-x86_64");
    await tf.apply(config, { vars: { size: "t4g.nano" } });
    expect((await tf.state())[HOST].ami).toBe("ami-arm64");
  });

  test("renaming a host and the construct moves everything, and updates two Name tags", async () => {
    const tf = await workspace();
    const { create } = (await tf.apply(bastion({}))).changes;
    const renamed = bastion({ hosts: { b: { ...host, movedFrom: ["a"] } }, movedFrom: ["bastion"] }, "jump");
    expect((await tf.plan(renamed)).changes).toEqual({
      move: create!.map((address) => `${address} -> ${address.replace(".bastion", ".jump").replace('["a', '["b')}`),
      update: ['aws_instance.jump_host["b"]', 'aws_security_group.jump_group["b"]'],
    });
  });

  test("forgetting a host leaves it, its credentials and its group alive", async () => {
    const tf = await workspaceWith(bastion({}));
    const objects = tf.cloud.objects();
    await tf.apply(bastion({ hosts: { a: { ...host, forget: true } } }));
    expect(await tf.state()).toEqual({});
    expect(tf.cloud.objects()).toEqual(objects);
  });
});
