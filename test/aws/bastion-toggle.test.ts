import { TerraformOutput, TerraformStack } from "cdktf";
import { BastionHostOptions, BastionToggle, BastionToggleProps } from "../../src";
import { synth, synthError, synthStack } from "../support/synth";
import { addresses, instances, reversed } from "./support";

const bastion =
  (host: Partial<BastionHostOptions> = {}, props: BastionToggleProps = {}) =>
  (stack: TerraformStack) =>
    new BastionToggle(stack, "bastion", { hosts: { a: { vpcId: "vpc-1", subnetId: "subnet-1", ...host } }, ...props });
const HOST = 'aws_instance.bastion_host["a"]';

test("by default: no inbound port, IMDSv2, an encrypted disk, and an image that is not followed", () => {
  expect(addresses(bastion()).join("\n")).toMatchInlineSnapshot(`
   "aws_iam_instance_profile.bastion_host_profile["a"]
   aws_iam_role.bastion_host_role["a"]
   aws_iam_role_policy_attachment.bastion_host_session_manager["a"]
   aws_instance.bastion_host["a"]
   aws_security_group.bastion_group["a"]
   aws_vpc_security_group_egress_rule.bastion_egress["a/all/0.0.0.0/0"]
   aws_vpc_security_group_egress_rule.bastion_egress["a/all/::/0"]"
  `);
  expect(instances(bastion())[HOST]).toMatchInlineSnapshot(`
   {
     "ami": "\${data.aws_ssm_parameter.bastion_host_image["a"].insecure_value}",
     "depends_on": [
       "aws_iam_role_policy_attachment.bastion_host_session_manager",
     ],
     "iam_instance_profile": "\${aws_iam_instance_profile.bastion_host_profile["a"].name}",
     "instance_type": "t3.micro",
     "lifecycle": {
       "ignore_changes": [
         "ami",
       ],
     },
     "metadata_options": {
       "http_endpoint": "enabled",
       "http_tokens": "required",
     },
     "root_block_device": {
       "encrypted": true,
       "volume_type": "gp3",
     },
     "subnet_id": "subnet-1",
     "tags": {
       "Name": "bastion-a",
     },
     "vpc_security_group_ids": [
       "\${local.bastion_a_egress_ready_484C156A}",
     ],
   }
  `);
});

test.each([
  ["t3.micro", "x86_64"],
  ["g5.xlarge", "x86_64"],
  ["m7i-flex.large", "x86_64"],
  ["t4g.nano", "arm64"],
  ["c7gn.large", "arm64"],
  ["a1.medium", "arm64"],
])("%s gets the image for %s", (instanceType, architecture) => {
  expect(synth(bastion({ instanceType })).data.aws_ssm_parameter.bastion_host_image.name).toBe(
    `/aws/service/ami-amazon-linux-latest/al2023-ami-kernel-default-${architecture}`,
  );
});

test("an image that is given is neither looked up nor ignored", () => {
  const config = synth(bastion({ ami: "ami-1" }));
  expect(config.data).toBeUndefined();
  expect(config.resource.aws_instance.bastion_host.ami).toBe("ami-1");
  expect(config.resource.aws_instance.bastion_host.lifecycle).toBeUndefined();
});

test("SSH is opened to named ranges, and warned of when one is the world", () => {
  const build = bastion({ sshCidrBlocks: { office: "192.0.2.0/24", any: "::/0" } });
  expect(instances(build)['aws_vpc_security_group_ingress_rule.bastion_ingress["a/ssh/cidr:office"]']).toMatchObject({
    cidr_ipv4: "192.0.2.0/24",
    from_port: 22,
    to_port: 22,
  });
  expect(synthStack(build).warnings).toEqual(["it opens SSH to the world (::/0). Narrow the range or the ports."]);
});

test("off at synth, only the group is left and the accessors are null", () => {
  const build = (stack: TerraformStack) => {
    const off = bastion({ egress: {} }, { enabled: false })(stack);
    const value = [off.instanceId("a"), off.privateIp("a"), off.roleArn("a"), off.connectCommand("a"), off.instanceIds];
    new TerraformOutput(stack, "all", { value });
  };
  expect(addresses(build)).toEqual(['aws_security_group.bastion_group["a"]']);
  expect(synth(build).output.all.value).toEqual(["${null}", "${null}", "${null}", "${null}", {}]);
});

test("a host that is disabled itself has no group either", () => {
  expect(addresses(bastion({ enabled: false }))).toEqual([]);
});

test("reordering gives byte-identical JSON", () => {
  const host = {
    securityGroups: { a: "sg-1", b: "sg-2" },
    policyArns: { a: "arn:a", b: "arn:b" },
    sshCidrBlocks: { a: "10.0.0.0/8", b: "192.0.2.0/24" },
  };
  expect(synthStack(bastion(reversed(host))).text).toBe(synthStack(bastion(host)).text);
});

test("bad settings are refused all at once", () => {
  const host = {
    instanceType: "micro",
    volumeSize: 4,
    encrypted: false,
    kmsKeyId: "arn:key",
    userData: "x".repeat(16385),
    sshCidrBlocks: { me: "192.0.2.7" },
    tags: { owners: "ann, bo" },
  };
  expect(synthError(bastion(host))).toMatchInlineSnapshot(`
   "6 problems:
   - test/bastion/host["a"]: the tag "owners" has ",", which IAM and CloudWatch refuse. Use letters, digits, spaces and _.:/=+-@
   - test/bastion["a"]/ingress["ssh"]: namedCidrBlocks "192.0.2.7" is not a CIDR. For one address write "192.0.2.7/32".
   - test/bastion["a"]: instanceType is "micro". Give a family and a size, such as "t4g.micro".
   - test/bastion["a"]: kmsKeyId is set, but encrypted is false. Remove one of the two.
   - test/bastion["a"]: userData has 16385 bytes. Give at most 16384.
   - test/bastion["a"]: volumeSize is 4. Give a whole number from 8 to 65536."
  `);
});
