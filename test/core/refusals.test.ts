import { DataAwsIamPolicyDocument } from "@cdktf/provider-aws/lib/data-aws-iam-policy-document";
import { EbsVolume } from "@cdktf/provider-aws/lib/ebs-volume";
import { NetworkAclRule } from "@cdktf/provider-aws/lib/network-acl-rule";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { S3Bucket } from "@cdktf/provider-aws/lib/s3-bucket";
import { SecurityGroup } from "@cdktf/provider-aws/lib/security-group";
import { Subnet } from "@cdktf/provider-aws/lib/subnet";
import { TerraformHclModule, TerraformIterator, TerraformLocal, TerraformOutput, TerraformResource } from "cdktf";
import { TerraformVariable } from "cdktf";
import { forEach, KeyedGroup } from "../../src";
import { buckets, disks } from "../support/entries";
import { synth, synthError, synthStack } from "../support/synth";

const volume = { availabilityZone: "a" };
const call = (scope, variables = {}) => new TerraformHclModule(scope, "m", { source: "org/m/aws", variables });
const pair = (entry) => [new S3Bucket(entry, "one", {}), new S3Bucket(entry, "two", {})];
const atDestroy = (command) => ({ own: { provisioners: [{ type: "local-exec", when: "destroy", command }] } });

/** Entries of a type with no generated class. */
const raw =
  (map, props = {}) =>
  (stack) => {
    const build = (entry, value) => {
      new TerraformResource(entry, "r", { terraformResourceType: "aws_thing" }).addOverride("settings", value);
    };
    forEach(stack, "g", map, build, props);
  };

const REFUSED = {
  "a swap": (s) => disks(s, { a: { movedFrom: ["b"] }, b: { movedFrom: ["a"] } }),
  "a former key that is in use": (s) => disks(s, { a: {}, b: { movedFrom: ["a"] } }),
  "two claims on one former key": (s) => disks(s, { b: { movedFrom: ["a"] }, c: { movedFrom: ["a"] } }),
  "a former path that is in use": (s) => [disks(s, { a: {} }), disks(s, { a: {} }, { movedFrom: ["disks"] }, "new")],
  "two claims on one address": (s) =>
    disks(s, { a: { movedFromAddress: "aws_ebs_volume.x" }, b: { movedFromAddress: "aws_ebs_volume.x" } }),
  "a move from a declared resource": (s) => [
    new EbsVolume(s, "x", volume),
    disks(s, { a: { movedFromAddress: "aws_ebs_volume.x" } }),
  ],
  "a move between types": (s) => disks(s, { a: { movedFromAddress: "aws_instance.x" } }),
  "a count block of another type": (s) =>
    disks(s, { a: {} }, { movedFromCount: { address: "aws_eip.x", keys: ["a"] } }),
  "a key for two indexes": (s) =>
    disks(s, { a: {} }, { movedFromCount: { address: "aws_ebs_volume.x", keys: ["a", "a"] } }),
  "no address": (s) => disks(s, { a: { movedFromAddress: "x[0]" } }),
  "an import with no main resource": (s) => forEach(s, "g", { a: { importId: "id" } }, pair),

  "ignoreChanges on one entry": (s) => disks(s, { a: { lifecycle: { ignoreChanges: ["size"] } }, b: {}, c: {} }),
  "createBeforeDestroy on one entry": (s) =>
    disks(s, { a: {}, b: { lifecycle: { createBeforeDestroy: true } }, c: {} }),
  "a provider for one entry": (s) =>
    disks(s, { a: { own: { provider: new AwsProvider(s, "w", { alias: "w" }) } }, b: {} }),
  "destroy-time provisioners that differ": (s) => disks(s, { a: atDestroy("rm a"), b: atDestroy("rm b") }),
  "modules with different variables": (s) => forEach(s, "g", { a: { x: 1 }, b: {} }, call),
  "a rule on a module": (s) => forEach(s, "g", { a: { lifecycle: { preventDestroy: true } } }, (e) => call(e)),
  "ignoring a misspelt argument": (s) => disks(s, { a: {} }, { lifecycle: { ignoreChanges: ["availabilityZone"] } }),
  "self in a precondition": (s) =>
    disks(s, { a: { lifecycle: { precondition: [{ condition: "${self.size > 1}", errorMessage: "No." }] } } }),
  "createBeforeDestroy on an ACL rule": (s) =>
    forEach(s, "acl", { a: { lifecycle: { createBeforeDestroy: true } } }, (entry) => {
      new NetworkAclRule(entry, "rule", { networkAclId: "acl-1", ruleNumber: 1, protocol: "6", ruleAction: "allow" });
    }),

  "a sibling in the same block": (s) => {
    const results = disks(s, { a: {}, b: {} });
    results.get("b").snapshotId = results.get("a").id;
  },
  "a cycle that folding made": (s) => {
    const results = forEach(s, "g", { a: {}, b: {} }, pair);
    results.get("a")[0].bucket = results.get("a")[1].id;
    results.get("b")[1].bucket = new TerraformLocal(s, "name", results.get("b")[0].id).asString;
  },
  "count on a member": (s) => disks(s, { a: { own: { count: 2 } } }),
  "forEach on a member": (s) => disks(s, { a: { own: { forEach: TerraformIterator.fromList(["x"]) } } }),
  "an overridden id": (s) => disks(s, { a: {} }).get("a").overrideLogicalId("mine"),
  "a reference to a disabled entry": (s) =>
    new TerraformOutput(s, "id", { value: disks(s, { a: { enabled: false } }).get("a").id }),
  "a reference to a forgotten entry": (s) => buckets(s, { b: { name: disks(s, { a: { forget: true } }).get("a").id } }),
  "nested keys that flatten alike": (s) =>
    forEach(s, "g", { "a/b": "c", a: "b/c" }, (entry, key) => disks(entry, { [key]: {} })),
  "paths that join alike": (s) => [
    forEach(s, "a", { x: {} }, (entry) => new EbsVolume(entry, "b_disk", volume)),
    disks(s, { y: {} }, {}, "a_b"),
  ],
  "the name of a plain resource": (s) => [new EbsVolume(s, "disks_disk", volume), disks(s, { a: {} })],
  "an argument of unknown kind": raw({ a: { x: 1 }, b: { y: 2 } }),
  "several problems at once": (s) => [
    buckets(s, { a: { name: "same" }, b: { name: "same" } }),
    disks(s, { a: {}, b: { movedFrom: ["a"] } }),
  ],
};

test.each(Object.entries(REFUSED))("refuses %s", (_, build) => {
  expect(synthError(build)).toMatchSnapshot();
});

test.each([
  [false, { settings: "${local.g_r__rows[each.key].settings}" }],
  [true, { settings: { x: "${local.g_r__rows[each.key].settings_x}", y: "${local.g_r__rows[each.key].settings_y}" } }],
])("nestedBlocks %s settles an argument of unknown kind", (isBlock, expected) => {
  const config = synth(raw({ a: { x: 1 }, b: { y: 2 } }, { nestedBlocks: { "aws_thing.settings": isBlock } }));
  expect(config.resource.aws_thing.g_r).toMatchObject(expected);
});

test("one identity behind two different switches is no duplicate", () => {
  const config = synth((stack) => {
    const [blue, green] = ["blue", "green"].map((id) => new TerraformVariable(stack, id, {}).booleanValue);
    buckets(stack, { a: { name: "same", enabled: blue }, b: { name: "same", enabled: green } });
  });
  expect(Object.keys(config.locals.buckets_bucket__enabled)).toEqual(["a", "b"]);
});

test("one group name in the default VPCs of two regions is no duplicate", () => {
  const groups = (regions) => (stack) =>
    forEach(stack, "g", regions, (entry, region: string) => new SecurityGroup(entry, "sg", { name: "web", region }));
  expect(synth(groups({ a: "us-east-1", b: "eu-west-1" })).resource.aws_security_group.g_sg.name).toBe("web");
  expect(synthError(groups({ a: "us-east-1", b: "us-east-1" }))).toContain("it is a duplicate");
});

test("a construct that was taken out of the tree reports nothing", () => {
  const config = synth((stack) => {
    new KeyedGroup(stack, "g").entry("a", { movedFromAddress: "nonsense" });
    stack.node.tryRemoveChild("g");
  });
  expect(Object.keys(config.resource)).toEqual(["terraform_data"]);
});

const WARNED = {
  "createBeforeDestroy that spreads to a subnet": (s) => {
    const subnet = new Subnet(s, "subnet", { vpcId: "vpc-1", cidrBlock: "10.0.0.0/24" });
    disks(
      s,
      { a: { own: { availabilityZone: subnet.availabilityZone } } },
      { lifecycle: { createBeforeDestroy: true } },
    );
  },
  "an index that no entry takes": (s) =>
    disks(s, { alpha: {} }, { movedFromCount: { address: "aws_ebs_volume.x", keys: ["alpah", "Alpha"] } }),
  "a former path that starts with the stack": (s) => disks(s, { a: {} }, { movedFrom: ["test/old"] }),
  "an ignored argument that nothing has": (s) => disks(s, { a: {} }, { lifecycle: { ignoreChanges: ["user_data"] } }),
  "a data source that waits for a whole block": (s) =>
    forEach(s, "g", { a: {}, b: {} }, (entry) => {
      new DataAwsIamPolicyDocument(entry, "doc", { dependsOn: [new EbsVolume(entry, "disk", volume)] });
    }),
};

test.each(Object.entries(WARNED))("warns of %s", (_, build) => {
  expect(synthStack(build).warnings).toMatchSnapshot();
});
