import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { AthenaWorkgroup } from "@cdktf/provider-aws/lib/athena-workgroup";
import { EbsVolume } from "@cdktf/provider-aws/lib/ebs-volume";
import { NetworkAcl } from "@cdktf/provider-aws/lib/network-acl";
import { NetworkAclRule } from "@cdktf/provider-aws/lib/network-acl-rule";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { S3Bucket } from "@cdktf/provider-aws/lib/s3-bucket";
import { S3BucketVersioningA } from "@cdktf/provider-aws/lib/s3-bucket-versioning";
import { Subnet } from "@cdktf/provider-aws/lib/subnet";
import { TerraformHclModule } from "cdktf";
import { Construct } from "constructs";
import { forEach, KeyedScope } from "../../src";
import { cli } from "../support/cli";
import { bucket, buckets, disk, disks, inCloud, move } from "../support/entries";
import { newLock } from "../support/locked";
import { start } from "../support/applied";
import { synth } from "../support/synth";
import { describeTerraform, workspace, workspaceWith } from "../support/terraform";

const someBuckets = (map, props?, id?) => (stack) => buckets(stack, map, props, id);
const someDisks = (map, props?, id?) => (stack) => disks(stack, map, props, id);
const protect = { lifecycle: { preventDestroy: true } };
const release = { lifecycle: { preventDestroy: false } };
const volume = { availabilityZone: "us-east-1a", size: 10 };

const acl =
  (numbers, id = "acl", port = 443) =>
  (stack) => {
    const scope = new KeyedScope(stack, id);
    const networkAclId = new NetworkAcl(scope, "acl", { vpcId: "vpc-1" }).id;
    forEach(scope, "Default", numbers, (entry, ruleNumber: number) => {
      const rule = { protocol: "6", ruleAction: "allow", cidrBlock: "10.0.0.0/8", fromPort: port, toPort: port };
      return new NetworkAclRule(entry, "rule", { networkAclId, ruleNumber, ...rule });
    });
  };
const rule = (key, id = "acl") => `aws_network_acl_rule.${id}_rule["${key}"]`;

const subnets = (ranges) => (stack) =>
  forEach(
    stack,
    "net",
    ranges,
    (entry, cidrBlock: string) => new Subnet(entry, "subnet", { vpcId: "vpc-1", cidrBlock }),
  );

describeTerraform("what a lock moves", () => {
  test("the same identity under a new key, beside other edits, and it says so", async () => {
    const { lock, ws } = await start(someBuckets({ images: { name: "media" }, old: {}, kept: {} }));
    const { config, infos, warnings } = lock.run(someBuckets({ media: { tags: { A: "1" } }, fresh: {}, kept: {} }));
    expect((await ws.apply(config)).changes).toEqual({
      move: [move(bucket("images"), bucket("media"))],
      update: [bucket("media")],
      create: [bucket("fresh")],
      destroy: [bucket("old")],
    });
    expect(infos).toEqual([expect.stringContaining(`${bucket("images")} to ${bucket("media")} (same cloud identity)`)]);
    expect(warnings).toEqual([]);
  });

  test("a type of the user's own row", async () => {
    const queues = (key) => (stack) =>
      forEach(stack, "q", { [key]: {} }, (e) => new AthenaWorkgroup(e, "queue", { name: "jobs" }));
    const { changes } = await start(queues("a"), {
      identities: [{ resourceType: "aws_athena_workgroup", uniqueBy: ["region", "name"] }],
    });
    expect(await changes(queues("b"))).toEqual({
      move: ['aws_athena_workgroup.q_queue["a"] -> aws_athena_workgroup.q_queue["b"]'],
    });
  });

  const tenant = (key, isMain) => (stack) =>
    forEach(stack, "t", { [key]: {} }, (entry) => {
      const made = new S3Bucket(entry, "bucket", { bucket: "shared" });
      new S3BucketVersioningA(entry, "v", { bucket: made.id, versioningConfiguration: { status: "Enabled" } });
      new EbsVolume(entry, "root", volume);
      disks(entry, { data: {} });
      return isMain ? made : undefined;
    });

  test("all that is under an entry whose main resource moved", async () => {
    const { changes } = await start(tenant("a", true));
    expect(await changes(tenant("b", true))).toEqual({ move: Array(4).fill(expect.stringMatching(/"a.*-> .*"b/)) });
  });

  test("only what is built on the proven resource, where the entry names no main one", async () => {
    const { lock, ws } = await start(tenant("a", false));
    expect(lock.stop(tenant("b", false))).toContain('add movedFrom: ["a"] here');
    expect((await ws.plan(lock.confirm(tenant("b", false)).config)).changes).toEqual({
      move: [expect.stringContaining("t_bucket"), expect.stringContaining("t_v")],
      create: ['aws_ebs_volume.t_disks_disk["b/data"]', 'aws_ebs_volume.t_root["b"]'],
      destroy: ['aws_ebs_volume.t_disks_disk["a/data"]', 'aws_ebs_volume.t_root["a"]'],
    });
  });

  test("a construct whose path changed, if an identity in it proves that, also with a value edited", async () => {
    const both = (scope, id, size) => {
      const construct = new KeyedScope(scope, id);
      new S3Bucket(construct, "bucket", { bucket: "shared" });
      disks(construct, { a: { size }, b: {} }, {}, "Default");
    };
    const { changes } = await start((stack) => both(stack, "disks", 10));
    const moved = (key) => `aws_ebs_volume.app_data_disk["${key}"]`;
    expect(await changes((stack) => both(new Construct(stack, "app"), "data", 20))).toEqual({
      move: [
        move(disk("a"), moved("a")),
        move(disk("b"), moved("b")),
        "aws_s3_bucket.disks_bucket -> aws_s3_bucket.app_data_bucket",
      ],
      update: [moved("a")],
    });
  });

  test("a renamed construct with its unkeyed parent, while a rule is added", async () => {
    const { changes } = await start(acl({ a: 100, b: 110 }));
    expect(await changes(acl({ a: 100, b: 110, c: 120 }, "web"))).toEqual({
      move: [
        "aws_network_acl.acl_acl -> aws_network_acl.web_acl",
        move(rule("a"), rule("a", "web")),
        move(rule("b"), rule("b", "web")),
      ],
      create: [rule("c", "web")],
    });
  });

  test("never a look-alike, until the line that it suggests is added", async () => {
    const { lock, ws } = await start(someDisks({ "tenant-a": {} }));
    expect(lock.stop(someDisks({ "tenant-b": {} }))).toContain('add movedFrom: ["tenant-a"] here');

    const declared = lock.run(someDisks({ "tenant-b": { movedFrom: ["tenant-a"] } }));
    expect(declared.warnings).toEqual([]);
    const moved = { move: [move(disk("tenant-a"), disk("tenant-b"))] };
    expect((await ws.plan(declared.config)).changes).toEqual(moved);
    expect((await ws.plan(lock.synth(someDisks({ "tenant-b": {} })))).changes).toEqual(moved);
  });
});

describeTerraform("numbers and ranges under a lock", () => {
  test("a rule number handed to a new key is one ordered replacement", async () => {
    const { changes } = await start(acl({ https: 100 }), { slowDeletes: true });
    expect(await changes(acl({ web: 100 }, "acl", 8443))).toEqual({
      move: [move(rule("https"), rule("web"))],
      replace: [rule("web")],
    });
  });

  test.each([
    [
      "trading numbers",
      acl({ a: 100, b: 110 }),
      acl({ a: 110, b: 100 }),
      [acl({ a: 999, b: 110 }), acl({ a: 999, b: 100 })],
    ],
    ["shifting numbers", acl({ a: 100 }), acl({ a: 110, first: 100 }), [acl({ a: 110 })]],
    ["taking a removed rule's number", acl({ a: 100, b: 110 }), acl({ b: 100 }), [acl({ b: 110 })]],
    ["reusing a freed range", subnets({ a: "10.0.0.0/24" }), subnets({ b: "10.0.0.0/23" }), [subnets({})]],
  ])("%s is stopped, and works in steps", async (_, before, after, steps) => {
    const { lock, ws, changes } = await start(before);
    const text = lock.text();
    expect(() => lock.synth(after)).toThrow(/could fail halfway. Apply two edits in turn/);
    expect(lock.text()).toBe(text);
    for (const step of [...steps, after]) await changes(step);
    expect((await ws.plan()).empty).toBe(true);
  });

  test.each([
    ["a shifted number", acl({ a: 100 }), acl({ a: 110, first: 100 }), "NetworkAclEntryAlreadyExists"],
    ["a freed range", subnets({ a: "10.0.0.0/24" }), subnets({ b: "10.0.0.0/23" }), "InvalidSubnet.Conflict"],
  ])("without a lock, taking %s does fail halfway", async (_, before, after, error) => {
    const ws = await workspaceWith(synth(before), { slowDeletes: true });
    await expect(ws.apply(synth(after))).rejects.toThrow(error);
  });

  test("an edit of what was never applied can be confirmed, once", async () => {
    const lock = newLock();
    lock.synth(acl({ a: 100, b: 110 }));
    lock.confirm(acl({ a: 110, b: 100 }));
    const plan = await (await workspace()).apply(lock.synth(acl({ a: 110, b: 100 })));
    expect(plan.changes.create).toHaveLength(3);
  });
});

describeTerraform("a lock's history", () => {
  const named = (key, more = {}) => someBuckets({ [key]: { name: "x" }, ...more });

  test("a to b to c arrives from any link, and so does the way back", async () => {
    const lock = newLock();
    const environments = { a: await workspace(), b: await workspace(), c: await workspace() };
    for (const [key, ws] of Object.entries(environments)) await ws.apply(lock.synth(named(key)));
    for (const last of ["c", "a"]) {
      const config = lock.synth(named(last));
      for (const [key, ws] of Object.entries(environments)) {
        expect((await ws.plan(config)).changes).toEqual(
          key === last ? {} : { move: [move(bucket(key), bucket(last))] },
        );
      }
    }
  });

  test("an entry with no identity is renamed back by its former key", async () => {
    const { changes } = await start(someDisks({ a: {} }));
    await changes(someDisks({ b: { movedFrom: ["a"] } }));
    expect(await changes(someDisks({ a: {} }))).toEqual({ move: [move(disk("b"), disk("a"))] });
  });

  test("an object that was removed in one synth and is back under a new key in the next still moves", async () => {
    const { lock, changes } = await start(named("a"));
    lock.synth(someBuckets({}));
    expect(await changes(named("b"))).toEqual({ move: [move(bucket("a"), bucket("b"))] });
  });

  test("a former key is stopped until the history is pruned", async () => {
    const { lock, changes } = await start(named("a"));
    await changes(named("b"));
    expect(() => lock.synth(named("b", { a: {} }))).toThrow(
      /is a former address of test\/buckets\["b"\].*cdktf-keyed prune/,
    );
    expect(cli("prune", "--lock", lock.path).code).toBe(0);
    expect(await changes(named("b", { a: {} }))).toEqual({ create: [bucket("a")] });
  });

  test("a move onto an occupied address would destroy its source, and is stopped until that is free", async () => {
    const [before, after] = [someDisks({ a: {}, b: {} }), someDisks({ b: { movedFrom: ["a"] } })];
    const { lock, ws, changes } = await start(before);
    expect((await ws.plan(synth(after))).changes).toEqual({ destroy: [disk("a")] });
    const stopped = `${disk("a")} cannot move onto ${disk("b")}`;
    expect(() => lock.synth(after)).toThrow(stopped);
    await changes(someDisks({ a: {} }));
    expect(() => lock.synth(after)).toThrow(stopped);
    expect((await ws.plan(lock.confirm(after).config)).changes).toEqual({ move: [move(disk("a"), disk("b"))] });
  });

  test("forget still holds for an environment that never saw the entry that said so", async () => {
    const { lock, ws, changes } = await start(someDisks({ a: protect, b: {} }));
    lock.synth(someDisks({ a: { forget: true }, b: {} }));
    expect(Object.keys(await changes(someDisks({ b: {} }))).sort()).toEqual(["forget", "move"]);
    expect([ws.cloud.objects().length, Object.keys(await ws.state())]).toEqual([2, [disk("b")]]);
  });

  test("the version 1 fixture still brings a state of its oldest addresses up to date", async () => {
    const [lock, ws] = [newLock(), await workspace()];
    await ws.apply(
      synth((stack) => {
        buckets(stack, { images: { name: "media" }, old: {} });
        disks(stack, { data: {}, kept: {} });
      }),
    );
    copyFileSync(join(__dirname, "../fixtures/locks/v1.keys.lock"), lock.path);
    const config = lock.synth((stack) => {
      buckets(stack, { assets: { name: "media", ...protect } });
      disks(stack, { data: {} });
    });
    expect(inCloud(await ws.plan(config))).toEqual({
      move: [move(disk("kept"), disk("kept", "__forgotten")), move(bucket("images"), bucket("assets", "__protected"))],
      forget: [disk("kept", "__forgotten")],
      destroy: [bucket("old")],
    });
  });
});

describeTerraform("protection under a lock", () => {
  test("outlives the entry and the construct, until it is released", async () => {
    const { lock, changes } = await start(someBuckets({ prod: protect }));
    for (const build of [someBuckets({}), () => {}, someBuckets({ prod: { enabled: false } })]) {
      expect(() => lock.synth(build)).toThrow(`would destroy what preventDestroy protects: ${bucket("prod")}.`);
    }
    await changes(someBuckets({ prod: release }));
    expect(await changes(() => {})).toEqual({ destroy: [bucket("prod")] });
  });

  test("a release holds for an environment that never applied it", async () => {
    const { lock, ws } = await start(someBuckets({ prod: protect }));
    lock.synth(someBuckets({ prod: release }));
    await ws.apply(lock.synth(() => {}));
    expect([ws.cloud.objects(), await ws.state()]).toEqual([[], {}]);
  });

  test("follows an undeclared rename, and ends only with an explicit false", async () => {
    const { lock, ws, changes } = await start(someBuckets({ a: { name: "x", ...protect } }));
    expect(await changes(someBuckets({ b: { name: "x", ...protect } }))).toEqual({
      move: [move(bucket("a", "__protected"), bucket("b", "__protected"))],
    });
    expect(lock.stop(someBuckets({ b: { name: "x" } }))).toContain(
      "To release it, set lifecycle: { preventDestroy: false }",
    );
    lock.synth(someBuckets({ b: { name: "x", ...release } }));
    expect(inCloud(await ws.apply(lock.synth(someBuckets({ b: { name: "x" } }))))).toEqual({
      move: [move(bucket("b", "__protected"), bucket("b"))],
    });
  });
});

describeTerraform("entries that differ in block-wide rules", () => {
  test.each([{ ignoreChanges: ["size"] }, { ignoreChanges: "all" }, { createBeforeDestroy: true }])(
    "%j on one entry moves that entry alone, there and back",
    async (lifecycle) => {
      const { changes } = await start(someDisks({ a: {}, b: {} }));
      expect(await changes(someDisks({ a: { lifecycle }, b: {} }))).toEqual({
        move: [move(disk("a"), disk("a", "__2"))],
      });
      expect(await changes(someDisks({ a: { lifecycle, size: 20 }, b: { size: 20 } }))).toEqual({
        update: [disk("b"), ...("ignoreChanges" in lifecycle ? [] : [disk("a", "__2")])],
      });
      const back = await changes(someDisks({ a: { size: 20 }, b: { size: 20 } }));
      expect(back).toEqual({
        move: [move(disk("a", "__2"), disk("a"))],
        ...("ignoreChanges" in lifecycle && { update: [disk("a")] }),
      });
    },
  );

  test("a trigger of one entry is a real lifecycle block, with no helper", async () => {
    const build = (name, isOn) => (stack) => {
      const replaceTriggeredBy = [buckets(stack, { t: { name } }).get("t")];
      disks(stack, { a: isOn ? { lifecycle: { replaceTriggeredBy } } : {}, b: {} });
    };
    const { changes } = await start(build("one", false));
    expect(await changes(build("one", true))).toEqual({ move: [move(disk("a"), disk("a", "__2"))] });
    expect(await changes(build("two", true))).toEqual({ replace: [disk("a", "__2"), bucket("t")] });
    expect(await changes(build("two", false))).toEqual({ move: [move(disk("a", "__2"), disk("a"))] });
  });

  test("each entry has its own provider, and one that is added or removed leaves the others where they are", async () => {
    const build = (regions) => (stack) => {
      const provider = new AwsProvider(stack, "west", { alias: "west", region: "us-west-2" });
      disks(stack, Object.fromEntries(regions.map((key) => [key, key === "west" ? { own: { provider } } : {}])));
    };
    const { ws, changes } = await start(build(["west"]));
    expect(await changes(build(["east", "west"]))).toEqual({ create: [disk("east", "__2")] });
    expect(ws.cloud.objects().map(({ values }) => values.region)).toEqual(["us-west-2", "us-east-1"]);
    expect(await changes(build(["east"]))).toEqual({ destroy: [disk("west")] });
  });

  test("modules may set different variables, and keep their defaults", async () => {
    const [lock, ws] = [newLock(), await workspace()];
    ws.write("m/main.tf", 'variable "size" { default = 7 }\nresource "terraform_data" "this" { input = var.size }');
    const options = { source: "./m", skipAssetCreationFromLocalModules: true };
    await ws.apply(
      lock.synth((stack) =>
        forEach(
          stack,
          "g",
          { a: {}, b: { size: 1 } },
          (e, variables) => new TerraformHclModule(e, "m", { ...options, variables }),
        ),
      ),
    );
    const inputs = Object.entries(await ws.state()).map(([address, { input }]) => [address, input.value]);
    expect(Object.fromEntries(inputs)).toEqual({
      'module.g_m["a"].terraform_data.this': 7,
      'module.g_m__2["b"].terraform_data.this': 1,
    });
  });
});
