import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { DbInstance } from "@cdktf/provider-aws/lib/db-instance";
import { DynamodbTable } from "@cdktf/provider-aws/lib/dynamodb-table";
import { EbsVolume } from "@cdktf/provider-aws/lib/ebs-volume";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { S3Bucket } from "@cdktf/provider-aws/lib/s3-bucket";
import { SqsQueue } from "@cdktf/provider-aws/lib/sqs-queue";
import { LocalBackend, TerraformHclModule, TerraformOutput, TerraformStack } from "cdktf";
import { forEach, KeyLock } from "../../src";
import { bucket, buckets, disk, disks, inCloud, move } from "../support/entries";
import { tempPath } from "../support/folders";
import { gitIn } from "../support/git";
import { codesIn, newLock } from "../support/locked";
import { start } from "../support/applied";
import { synth, synthApp } from "../support/synth";
import { describeTerraform, workspace, workspaceWith } from "../support/terraform";

const someBuckets = (map, props?, id?) => (stack) => buckets(stack, map, props, id);
const someDisks = (map, props?, id?) => (stack) => disks(stack, map, props, id);
const protect = { lifecycle: { preventDestroy: true } };
const volume = { availabilityZone: "us-east-1a", size: 10 };
const failureOf = (planning) =>
  planning.then(
    () => "The plan succeeded.",
    ({ message }) => message,
  );

describeTerraform("proof", () => {
  test("a table keeps its name while its key and its capacity change", async () => {
    const tables = (key, readCapacity) => (stack) =>
      forEach(
        stack,
        "t",
        { [key]: {} },
        (entry) => new DynamodbTable(entry, "table", { name: "orders", readCapacity }),
      );
    const { changes } = await start(tables("a", 1));
    const table = (key) => `aws_dynamodb_table.t_table["${key}"]`;
    expect(await changes(tables("b", 2))).toEqual({ move: [move(table("a"), table("b"))], update: [table("b")] });
  });

  const tenant =
    (id, identifier = id) =>
    (stack) =>
      forEach(
        stack,
        id,
        { primary: protect },
        (entry) => new DbInstance(entry, "db", { instanceClass: "small", identifier }),
      );

  test("one tenant's protected database never goes to the next, whatever is saved or confirmed", async () => {
    const { lock, ws } = await start(tenant("acme"));
    const first = lock.text();
    expect(lock.stop(tenant("globex"))).toContain("would destroy what preventDestroy protects");
    await expect(ws.plan(lock.confirm(tenant("globex")).config)).rejects.toThrow("cannot be destroyed");
    lock.restore(first);
    lock.synth(tenant("globex", "acme"));
    await expect(ws.plan(lock.synth(tenant("globex")))).rejects.toThrow('add movedFrom: [\\"acme\\"] here');
  });

  test("a plain bucket is wrapped, unwrapped and wrapped again by moves alone", async () => {
    const plain = (stack) => new S3Bucket(stack, "logs", { bucket: "logs", ...protect });
    const { lock, ws } = await start(plain);
    const addresses = ["aws_s3_bucket.logs", bucket("logs", "__protected")];
    for (const build of [someBuckets({ logs: protect }), plain, someBuckets({ logs: protect })]) {
      expect(inCloud(await ws.apply(lock.synth(build)))).toEqual({ move: [move(addresses[0], addresses[1])] });
      addresses.reverse();
    }
  });

  test.each(["", "__protected"])("a protected entry is unwrapped with moveFromId from the block %j", async (suffix) => {
    const { lock, ws } = await start(someDisks({ a: protect }));
    const plain = (stack) => new EbsVolume(stack, "data", volume);
    const moved = { move: [move(disk("a", "__protected"), "aws_ebs_volume.data")] };
    expect(inCloud(await ws.plan(lock.synth((stack) => plain(stack).moveFromId(disk("a", suffix)))))).toEqual(moved);
    expect(inCloud(await ws.plan(lock.synth(plain)))).toEqual(moved);
  });

  test("a queue that is copied, and whose original is deleted later, moves", async () => {
    const queues =
      (...keys) =>
      (stack) =>
        forEach(
          stack,
          "q",
          Object.fromEntries(keys.map((key) => [key, {}])),
          (entry) => new SqsQueue(entry, "queue", { name: "jobs" }),
        );
    const { lock, changes } = await start(queues("a"));
    expect(lock.run(queues("a", "b")).warnings).toEqual([expect.stringContaining("it is a duplicate of")]);
    expect(await changes(queues("b"))).toEqual({ move: ['aws_sqs_queue.q_queue["a"] -> aws_sqs_queue.q_queue["b"]'] });
  });
});

describeTerraform("saves that nobody applied", () => {
  test.each([
    [
      "movedFromAddress",
      (stack) => new EbsVolume(stack, "old", volume),
      { movedFromAddress: "aws_ebs_volume.old" },
      "aws_ebs_volume.old",
    ],
    ["movedFrom", someDisks({ old: {} }), { movedFrom: ["old"] }, disk("old")],
    ["a release", someDisks({ a: protect }), { lifecycle: { preventDestroy: false } }, disk("a", "__protected")],
  ])("%s in a lock's first synth holds after its line is dropped", async (_, before, options, from) => {
    const [lock, ws] = [newLock(), await workspace()];
    await ws.apply(synth(before));
    lock.synth(someDisks({ a: options }));
    expect(inCloud(await ws.plan(lock.synth(someDisks({ a: {} }))))).toEqual({ move: [move(from, disk("a"))] });
  });

  test("a removal, and later an unlike addition: only a state that missed the removal is asked", async () => {
    const { lock, ws: lagging } = await start(someDisks({ a: {} }));
    const current = await workspaceWith(lock.synth(someDisks({ a: {} })));
    await current.apply(lock.synth(someDisks({})));
    const added = someDisks({ b: { size: 20 } });
    const config = lock.synth(added);
    expect((await current.plan(config)).changes).toEqual({ create: [disk("b")] });
    const message = await failureOf(lagging.plan(config));
    expect(message).toContain('If it is a rename, add movedFrom: [\\"a\\"] here');

    const asked = lock.text();
    const declared = lock.synth(someDisks({ b: { size: 20, movedFrom: ["a"] } }));
    expect((await lagging.plan(declared)).changes).toEqual({ move: [move(disk("a"), disk("b"))], update: [disk("b")] });
    lock.restore(asked);
    const confirmed = lock.confirm(added, codesIn(message)).config;
    expect((await lagging.plan(confirmed)).changes).toEqual({ create: [disk("b")], destroy: [disk("a")] });
  });

  test("a copy takes its original's place in a state that lacks it, and stops one that has both", async () => {
    const { lock, ws } = await start(someDisks({ a: {} }));
    const both = await workspaceWith(lock.synth(someDisks({ a: {}, b: {} })));
    const config = lock.synth(someDisks({ b: { movedFrom: ["a"] } }));
    expect((await ws.plan(config)).changes).toEqual({ move: [move(disk("a"), disk("b"))] });
    await expect(both.plan(config)).rejects.toThrow("but this state holds both");
    await both.run("state", "rm", disk("b"));
    expect((await both.plan()).changes).toEqual({ move: [move(disk("a"), disk("b"))] });
  });

  test("a new key and then a new bucket name leave the disk with nobody else, unless the rename was applied", async () => {
    const tenant =
      (key, name, options = {}) =>
      (stack) =>
        forEach(stack, "t", { [key]: options }, (entry) => {
          new EbsVolume(entry, "disk", volume);
          return new S3Bucket(entry, "bucket", { bucket: name });
        });
    const { lock, ws } = await start(tenant("acme", "acme"));
    const applied = await workspaceWith(lock.synth(tenant("globex", "acme")));
    const config = lock.synth(tenant("globex", "globex"));
    expect(lock.run(tenant("globex", "globex"), { frozen: true }).config).toEqual(config);
    expect((await applied.plan(config)).changes).toEqual({ replace: ['aws_s3_bucket.t_bucket["globex"]'] });
    await expect(ws.plan(config)).rejects.toThrow('add movedFrom: [\\"acme\\"] here');
    const declared = await ws.plan(lock.synth(tenant("globex", "globex", { movedFrom: ["acme"] })));
    expect(Object.keys(declared.changes).sort()).toEqual(["move", "replace"]);
  });

  test("a typo in a protected key can be confirmed as never applied", async () => {
    const { lock, ws } = await start(someBuckets({ kept: {} }));
    lock.synth(someBuckets({ kept: {}, ordrs: protect }));
    const mended = someBuckets({ kept: {}, orders: protect });
    const { config } = lock.confirm(mended, codesIn(lock.stop(mended)));
    expect(inCloud(await ws.apply(config))).toEqual({ create: [bucket("orders", "__protected")] });
    expect(lock.synth(mended)).toEqual(config);
  });
});

describeTerraform("two stacks", () => {
  const app = (paths, buildFirst, buildSecond) =>
    synthApp((root) => {
      // The reader comes first, so that it is synthesized before the stack that it reads.
      const [second, first] = ["second", "first"].map((id, index) => {
        const stack = new TerraformStack(root, id);
        new AwsProvider(stack, "aws", { region: "us-east-1" });
        if (paths[index]) new KeyLock(stack, "keys", { path: paths[index], frozen: false });
        return stack;
      });
      buildSecond(second, buildFirst(first));
    });

  test("an entry that goes to the other with importId must be forgotten", async () => {
    const [paths, from] = [[tempPath("a.lock"), tempPath("b.lock")], await workspace()];
    const to = await workspace({ cloud: from.cloud });
    await from.apply(app(paths, someBuckets({ logs: {} }), () => {}).first.text);
    const importing = someBuckets({ archive: { name: "logs", importId: "logs" } });
    expect(() => app(paths, someBuckets({}), importing)).toThrow(
      /second\/buckets\["archive"\]\/bucket imports .* forget: true/,
    );
    app(paths, someBuckets({ logs: { forget: true } }), importing);
    const { first, second } = app(paths, someBuckets({}), importing);
    expect((await from.apply(first.text)).changes.forget).toEqual([bucket("logs", "__forgotten")]);
    expect((await to.apply(second.text)).changes).toEqual({ import: [bucket("archive")] });
  });

  test.each([
    ["a lock", () => [undefined, tempPath("a.lock")], {}],
    ["movedFrom", () => [], { movedFrom: ["a"] }],
  ])("the reader plans before and after a rename by %s is applied", async (_, pathsOf, options) => {
    const [paths, producer, reader] = [pathsOf(), await workspace(), await workspace()];
    const stacks = (map) =>
      app(
        paths,
        (stack) => [new LocalBackend(stack, { path: producer.statePath }), buckets(stack, map)][1],
        (stack, made) => new TerraformOutput(stack, "arn", { value: made.get(made.keys[0]).arn, sensitive: true }),
      );
    const before = stacks({ a: { name: "x" } });
    await producer.apply(before.first.text);
    await reader.apply(before.second.text);
    const after = stacks({ b: { name: "x", ...options } });
    expect((await reader.plan(after.second.text)).empty).toBe(true);
    await producer.apply(after.first.text);
    expect((await reader.plan()).empty).toBe(true);
  });
});

describeTerraform("a state notices code that is behind it", () => {
  const BEHIND = "The code is behind this state";
  const ignoring = { lifecycle: { ignoreChanges: ["size"] } };

  test.each([
    ["a rename", { b: { movedFrom: ["a"] }, z: {} }, disk("b")],
    ["a rule on one entry", { a: ignoring, z: {} }, disk("a", "__2")],
  ])("after a revert of %s, and the way back that it gives destroys nothing", async (_, edited, at) => {
    const original = someDisks({ a: {}, z: {} });
    const { lock, ws } = await start(original);
    const first = lock.text();
    const { stateCheck } = await ws.apply(lock.synth(someDisks(edited)));
    expect(stateCheck).toEqual([
      "create terraform_data.keyed_history[1]",
      'move terraform_data.keyed_check["0"] -> terraform_data.keyed_check["1"]',
    ]);
    const applied = lock.text();
    lock.restore(first);
    await expect(ws.plan(lock.run(original, { frozen: true }).config)).rejects.toThrow(BEHIND);
    lock.restore(applied);
    expect((await ws.apply(lock.synth(original))).changes).toEqual({ move: [move(at, disk("a"))] });
    expect((await ws.plan()).empty).toBe(true);
  });

  test("and the git commands of the docs roll a rename back", async () => {
    const { lock, ws } = await start(someDisks({ a: {} }));
    const { git, commitAll } = gitIn(dirname(lock.path));
    const code = join(dirname(lock.path), "disks.json");
    const synthesize = () => lock.synth(someDisks(JSON.parse(readFileSync(code, "utf8"))));
    for (const map of [{ a: {} }, { b: { movedFrom: ["a"] } }]) {
      writeFileSync(code, JSON.stringify(map));
      await ws.apply(synthesize());
      commitAll();
    }
    const page = readFileSync(join(__dirname, "../../docs/teams.md"), "utf8").replace("<commit>", "HEAD");
    const commands = page.replaceAll("prod.keys", "test.keys").match(/(?<=^git )(revert|checkout) .*/gm)!;
    expect(commands.map((command) => git(...command.split(" ")).status)).toEqual([0, 0]);
    expect((await ws.apply(synthesize())).changes).toEqual({ move: [move(disk("b"), disk("a"))] });
  });

  test("but not after a revert of ordinary edits", async () => {
    const { lock, ws } = await start(someDisks({ a: {}, b: {} }));
    const first = lock.synth(someDisks({ a: {}, b: {} }));
    await ws.apply(lock.synth(someDisks({ a: { size: 20 } })));
    expect((await ws.apply(lock.synth(someDisks({ a: { size: 20 }, c: { size: 5 } })))).stateCheck).toEqual([]);
    expect((await ws.plan(first)).changes).toEqual({ update: [disk("a")], create: [disk("b")], destroy: [disk("c")] });
  });

  test("on a sibling branch, and after a merge that kept one side's lock", async () => {
    const { lock, ws } = await start(someDisks({ a: {}, b: {}, c: {} }));
    const base = lock.text();
    await ws.apply(lock.synth(someDisks({ a: ignoring, b: {}, c: {} })));
    lock.restore(base);
    const replacing = { lifecycle: { createBeforeDestroy: true } };
    await expect(ws.plan(lock.synth(someDisks({ a: {}, b: replacing, c: {} })))).rejects.toThrow(BEHIND);
    await expect(ws.plan(lock.synth(someDisks({ a: ignoring, b: replacing, c: {} })))).rejects.toThrow(BEHIND);
  });

  test("after its lock is lost; a destroy still works, and so does the override", async () => {
    const { lock, ws } = await start(someDisks({ a: {}, b: {} }));
    await ws.apply(lock.synth(someDisks({ a: ignoring, b: {} })));
    rmSync(lock.path);
    const message = await failureOf(ws.plan(lock.synth(someDisks({ a: {}, b: {} }))));
    expect(message).toContain(BEHIND);
    expect((await ws.plan(undefined, { args: ["-destroy"] })).changes.destroy).toHaveLength(2);
    await ws.run(.../`terraform (state rm .*?)`/.exec(message)![1].split(" "));
    expect((await ws.apply()).changes).toEqual({ create: [disk("a")], destroy: [disk("a", "__2")] });
    expect((await ws.plan()).empty).toBe(true);
  });

  test("after a prune that it missed, which a current and a new environment pass", async () => {
    const { lock, ws: lagging, prune } = await start(someDisks({ a: {} }));
    const current = await workspaceWith(lock.synth(someDisks({ a: {} })));
    const renamed = lock.synth(someDisks({ b: { movedFrom: ["a"] } }));
    await current.apply(renamed);
    lock.synth(someDisks({ b: {} }));
    prune();
    const pruned = lock.run(someDisks({ b: {} }), { frozen: true }).config;
    expect((await current.plan(pruned)).empty).toBe(true);
    expect((await (await workspace()).plan(pruned)).changes).toEqual({ create: [disk("b")] });
    await expect(lagging.plan(pruned)).rejects.toThrow("First apply the last commit whose lock still has them");
    await lagging.apply(renamed);
    expect((await lagging.plan(pruned)).empty).toBe(true);
  });

  test("and a rollback puts an object back into the module that it came from", async () => {
    const [lock, ws] = [newLock(), await workspace()];
    ws.write("m/main.tf", 'resource "aws_ebs_volume" "this" {\n availability_zone = "us-east-1a"\n size = 10\n}');
    const legacy = (stack) =>
      new TerraformHclModule(stack, "m", { source: "./m", skipAssetCreationFromLocalModules: true });
    const inModule = "module.m.aws_ebs_volume.this";
    await ws.apply(lock.synth(legacy));
    await ws.apply(lock.synth(someDisks({ a: { movedFromAddress: inModule } })));
    lock.synth(legacy);
    const text = readFileSync(lock.path, "utf8");
    expect((await ws.apply(lock.synth(legacy))).changes).toEqual({ move: [move(disk("a"), inModule)] });
    expect(lock.text()).toBe(text);
  });
});
