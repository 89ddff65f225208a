import { EbsVolume } from "@cdktf/provider-aws/lib/ebs-volume";
import { S3Bucket } from "@cdktf/provider-aws/lib/s3-bucket";
import { S3BucketVersioningA } from "@cdktf/provider-aws/lib/s3-bucket-versioning";
import { Aspects, Op, TerraformOutput, TerraformVariable } from "cdktf";
import { forEach } from "../../src";
import { bucket, buckets, disk, disks, inCloud, move } from "../support/entries";
import { synth } from "../support/synth";
import { describeTerraform, workspace, workspaceWith } from "../support/terraform";

const withBuckets = (map, props = {}, id = "buckets") => synth((stack) => buckets(stack, map, props, id));
const withDisks = (map, props = {}) => synth((stack) => disks(stack, map, props));
const protect = { lifecycle: { preventDestroy: true } };
const release = { lifecycle: { preventDestroy: false } };
const REFUSED = /Instance cannot be destroyed/;

describeTerraform("preventDestroy", () => {
  test("turning it on changes nothing in the cloud, and the neighbour stays removable", async () => {
    const ws = await workspaceWith(withBuckets({ prod: {}, scratch: {} }));
    const plan = await ws.apply(withBuckets({ prod: protect, scratch: {} }));
    expect(plan.changes).toEqual({
      move: [move(bucket("prod"), bucket("prod", "__protected"))],
      create: ['terraform_data.keyed_guard["aws_s3_bucket.buckets_bucket__protected"]'],
    });
    expect((await ws.plan(withBuckets({ prod: protect }))).changes).toEqual({ destroy: [bucket("scratch")] });
    const targeted = await ws.plan(withBuckets({ prod: protect, scratch: {} }), {
      args: ["-destroy", `-target=${bucket("scratch")}`],
    });
    expect(targeted.changes).toEqual({ destroy: [bucket("scratch")] });
  });

  test("removing, disabling or replacing a protected entry is refused, also as the last one", async () => {
    const ws = await workspaceWith(withBuckets({ prod: protect, scratch: {} }));
    for (const map of [
      { scratch: {} },
      {},
      { prod: { ...protect, enabled: false }, scratch: {} },
      { prod: { ...protect, name: "other" }, scratch: {} },
      { other: protect, scratch: {} },
      { scratch: release },
    ]) {
      await expect(ws.plan(withBuckets(map))).rejects.toThrow(REFUSED);
    }
    const args = [`-replace=${bucket("prod", "__protected")}`, `-target=${bucket("prod", "__protected")}`];
    await expect(ws.plan(withBuckets({ prod: protect, scratch: {} }), { args })).rejects.toThrow(REFUSED);
  });

  test("deleting the whole construct is refused while the stack has another", async () => {
    const ws = await workspaceWith(withBuckets({ prod: protect }));
    await expect(ws.plan(withDisks({}))).rejects.toThrow(REFUSED);
  });

  test("a first protected entry that is created with -target is guarded too", async () => {
    const ws = await workspaceWith(withBuckets({ scratch: {} }));
    await ws.apply(withBuckets({ prod: protect, scratch: {} }), { args: [`-target=${bucket("prod", "__protected")}`] });
    await expect(ws.plan(withBuckets({ scratch: {} }))).rejects.toThrow(REFUSED);
  });

  test("a protected block may join another whose guard exists", async () => {
    const both = (old, fresh) =>
      synth((stack) => [buckets(stack, old), buckets(stack, fresh, { movedFrom: ["buckets"] }, "data")]);
    const ws = await workspaceWith(
      synth((stack) => [buckets(stack, { a: protect }), buckets(stack, { b: protect }, {}, "data")]),
    );
    const plan = await ws.plan(both({}, { a: protect, b: protect }));
    expect(inCloud(plan)).toEqual({
      move: [move(bucket("a", "__protected"), 'aws_s3_bucket.data_bucket__protected["a"]')],
    });
  });

  test("merely deleting the line is refused, and plans no destroy", async () => {
    const ws = await workspaceWith(withBuckets({ prod: protect, live: protect }));
    await expect(ws.plan(withBuckets({ prod: {}, live: protect }))).rejects.toThrow(REFUSED);
    await expect(ws.plan(withBuckets({ prod: {}, live: {} }))).rejects.toThrow(REFUSED);
  });

  test("false releases an entry with no cloud change, and then it can go", async () => {
    const ws = await workspaceWith(withBuckets({ prod: protect, scratch: {} }));
    const plan = await ws.apply(withBuckets({ prod: release, scratch: {} }));
    expect(inCloud(plan)).toEqual({ move: [move(bucket("prod", "__protected"), bucket("prod"))] });
    expect(plan.changes.destroy).toBeUndefined();
    expect((await ws.plan(withBuckets({ prod: {}, scratch: {} }))).empty).toBe(true);
    expect((await ws.plan(withBuckets({ scratch: {} }))).changes).toEqual({ destroy: [bucket("prod")] });
  });

  test("one entry is released while another is protected, in one plan", async () => {
    const ws = await workspaceWith(withBuckets({ a: protect, b: {} }));
    expect((await ws.plan(withBuckets({ a: release, b: protect }))).changes).toEqual({
      move: [move(bucket("b"), bucket("b", "__protected")), move(bucket("a", "__protected"), bucket("a"))],
    });
  });

  test("on a construct it holds for every entry that does not release itself", async () => {
    const ws = await workspaceWith(withBuckets({ a: {}, b: release }, protect));
    await expect(ws.plan(withBuckets({ b: release }, protect))).rejects.toThrow(REFUSED);
    expect((await ws.plan(withBuckets({ a: {} }, protect))).changes).toEqual({ destroy: [bucket("b")] });
  });

  test("a protected entry and its construct are renamed by moves alone; dropping one meanwhile is refused", async () => {
    const ws = await workspaceWith(withBuckets({ a: protect, b: protect }));
    const renamed = (map) => withBuckets(map, { movedFrom: ["buckets"] }, "data");
    const z = { ...protect, name: "a", movedFrom: ["a"] };
    await expect(ws.plan(renamed({ z }))).rejects.toThrow(REFUSED);
    const plan = await ws.apply(renamed({ z, b: protect }));
    expect(Object.keys(plan.changes)).toEqual(["move"]);
    expect(plan.changes.move).toHaveLength(3);
    await expect(ws.plan(withBuckets({}, {}, "data"))).rejects.toThrow(REFUSED);
  });

  test("it reaches all resources of the entry, and references follow, also when an Aspect sets it", async () => {
    const config = (isProtected) =>
      synth((stack) => {
        const results = forEach(stack, "b", { a: {}, b: {} }, (entry, _, key) => {
          const made = new S3Bucket(entry, "bucket", { bucket: key });
          new S3BucketVersioningA(entry, "v", { bucket: made.id, versioningConfiguration: { status: "Enabled" } });
          return made;
        });
        new TerraformOutput(stack, "arn", { value: results.get("a").arn });
        new S3Bucket(stack, "after", { bucket: "after", dependsOn: [results.get("a")] });
        const visit = (node) => node instanceof S3Bucket && (node.lifecycle = protect.lifecycle);
        if (isProtected) Aspects.of(results.group.get("a")).add({ visit });
      });
    const ws = await workspaceWith(config(false));
    expect(inCloud(await ws.apply(config(true)))).toEqual({
      move: ['aws_s3_bucket.b_bucket["a"] -> aws_s3_bucket.b_bucket__protected["a"]'],
    });
    expect(await ws.outputs()).toEqual({ arn: "arn:aws:s3:::a" });
  });
});

describeTerraform("the other lifecycle rules", () => {
  test("createBeforeDestroy changes nothing by itself, and orders a replacement", async () => {
    const props = { lifecycle: { createBeforeDestroy: true } };
    const ws = await workspaceWith(withBuckets({ a: {} }));
    expect((await ws.apply(withBuckets({ a: {} }, props))).changes).toEqual({});
    await ws.apply(withBuckets({ a: { name: "new" } }, props));
    expect(ws.cloud.log.slice(1).map(({ action, id }) => `${action} ${id}`)).toEqual(["create new", "delete a"]);
    expect((await ws.plan(withBuckets({ a: { name: "new" } }))).changes).toEqual({});
  });

  test.each([[["size"]], ["all"]])("ignoreChanges %j hides an edit until the rule goes", async (ignoreChanges) => {
    const ws = await workspaceWith(withDisks({ a: {}, b: {} }));
    const edited = { a: { size: 20 }, b: {} };
    expect((await ws.plan(withDisks(edited, { lifecycle: { ignoreChanges } }))).changes).toEqual({});
    expect((await ws.plan(withDisks(edited))).changes).toEqual({ update: [disk("a")] });
  });

  /** Disks that are triggered by buckets; `triggersOf` gives the bucket keys for a disk key. */
  const triggered = (names, keys, triggersOf, formerKeys = {}) =>
    synth((stack) => {
      const sources = buckets(stack, { a: { name: names[0] }, b: { name: names[1] } });
      const entries = keys.map((key) => {
        const replaceTriggeredBy = triggersOf(key).map((source) => sources.get(source));
        return [key, { lifecycle: { replaceTriggeredBy }, movedFrom: formerKeys[key] }];
      });
      disks(stack, Object.fromEntries(entries));
    });

  test.each([
    ["the same key in another block", (key) => [key], [disk("a")]],
    ["one resource for all entries", () => ["a"], [disk("a"), disk("b")]],
    ["a trigger of one entry alone", (key) => (key === "b" ? ["a"] : []), [disk("b")]],
    ["a different trigger for each entry", (key) => [key === "a" ? "b" : "a"], [disk("b")]],
  ])("replaceTriggeredBy with %s fires for the right entries, and never for coming or going", async (_, of, fired) => {
    const keys = ["a", "b"];
    const ws = await workspaceWith(triggered(["a1", "b1"], keys, () => []));
    expect(inCloud(await ws.apply(triggered(["a1", "b1"], keys, of)))).toEqual({});
    expect(inCloud(await ws.apply(triggered(["a2", "b1"], keys, of)))).toEqual({ replace: [...fired, bucket("a")] });
    expect((await ws.plan()).empty).toBe(true);
    expect(inCloud(await ws.apply(triggered(["a2", "b1"], keys, () => [])))).toEqual({});
  });

  test("an entry's own trigger survives a rename, a new neighbour and that neighbour's trigger", async () => {
    const ws = await workspaceWith(triggered(["a1", "b1"], ["x", "y"], (key) => (key === "x" ? ["a"] : [])));
    const own = (key) => (key === "z" ? ["a"] : []);
    const renamed = await ws.apply(triggered(["a1", "b1"], ["z", "y"], own, { z: ["x"] }));
    expect(Object.keys(renamed.changes)).toEqual(["move"]);
    const grown = triggered(["a1", "b1"], ["z", "y", "n"], (key) => (key === "y" ? ["b"] : own(key)));
    expect(inCloud(await ws.apply(grown))).toEqual({ create: [disk("n")] });
  });

  test("a precondition on one entry stops that entry alone, with its own message", async () => {
    const config = synth((stack) => {
      const limit = new TerraformVariable(stack, "limit", { type: "number" });
      const atMost = (size) => ({
        precondition: [{ condition: `${Op.lte(size, limit.numberValue)}`, errorMessage: `${size} is too much.` }],
      });
      disks(stack, { small: {}, large: { lifecycle: atMost(100) } }, { lifecycle: atMost(5) });
    });
    const ws = await workspace();
    expect((await ws.plan(config, { vars: { limit: 100 } })).changes.create).toHaveLength(2);
    const failure = await ws.plan(config, { vars: { limit: 50 } }).catch((error) => error.message);
    expect(failure.match(/\d+ is too much/g)).toEqual(["100 is too much"]);
    await expect(ws.plan(config, { vars: { limit: 1 } })).rejects.toThrow("5 is too much.");
  });

  test("a postcondition reads self, on one entry or on all", async () => {
    const atLeast = (size) => ({
      lifecycle: { postcondition: [{ condition: `\${self.size >= ${size}}`, errorMessage: `Under ${size}.` }] },
    });
    const ws = await workspaceWith(withDisks({ a: { size: 1 }, b: { size: 20 } }));
    expect((await ws.plan(withDisks({ a: { size: 1 }, b: { size: 20, ...atLeast(20) } }))).changes).toEqual({});
    await expect(ws.plan(withDisks({ a: { size: 1, ...atLeast(2) }, b: { size: 20 } }))).rejects.toThrow("Under 2.");
    await expect(ws.plan(withDisks({ a: { size: 1 }, b: { size: 20 } }, atLeast(5)))).rejects.toThrow("Under 5.");
  });

  test("a condition may name the entry's own resource", async () => {
    const config = synth((stack) =>
      forEach(stack, "d", { a: 1, b: 9 }, (entry, size) => {
        const made = new EbsVolume(entry, "disk", { availabilityZone: "us-east-1a", size });
        made.lifecycle = {
          postcondition: [{ condition: `${Op.gt(made.size, 5)}`, errorMessage: `${size} is small.` }],
        };
      }),
    );
    await expect((await workspace()).plan(config)).rejects.toThrow("1 is small.");
  });
});
