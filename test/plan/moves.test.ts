import { EbsVolume } from "@cdktf/provider-aws/lib/ebs-volume";
import { S3Bucket } from "@cdktf/provider-aws/lib/s3-bucket";
import { TerraformHclModule, TerraformOutput, TerraformVariable, Token } from "cdktf";
import { Construct } from "constructs";
import { forEach, KeyedScope, renameKeys } from "../../src";
import { bucket, buckets, disk, disks, move } from "../support/entries";
import { synth } from "../support/synth";
import { describeTerraform, workspace, workspaceWith } from "../support/terraform";

const withDisks = (map, props = {}, id = "disks") => synth((stack) => disks(stack, map, props, id));
const volume = { availabilityZone: "us-east-1a", size: 10 };

describeTerraform("moves", () => {
  test("adding, editing and removing entries changes those entries alone", async () => {
    const ws = await workspaceWith(withDisks({ a: {}, b: {}, c: {} }));
    const plan = await ws.plan(withDisks({ first: {}, a: {}, c: { size: 20 } }));
    expect(plan.changes).toEqual({ create: [disk("first")], update: [disk("c")], destroy: [disk("b")] });
  });

  test.each(["a", "b", "c"])("several former keys reach the new key from a state at %s", async (key) => {
    const ws = await workspaceWith(withDisks({ [key]: {} }));
    const plan = await ws.plan(withDisks({ c: { movedFrom: ["a", "b"] } }));
    expect(plan.changes).toEqual(key === "c" ? {} : { move: [move(disk(key), disk("c"))] });
  });

  test("a key can be renamed back", async () => {
    const ws = await workspaceWith(withDisks({ b: { movedFrom: ["a"] } }));
    const plan = await ws.plan(withDisks({ a: { movedFrom: ["a", "b"] } }));
    expect(plan.changes).toEqual({ move: [move(disk("b"), disk("a"))] });
  });

  test("renaming a construct, a key and a nested key while changing a value plans moves and that change", async () => {
    const hosts = (id, map, props = {}) =>
      synth((stack) => forEach(stack, id, map, (entry, value: any) => disks(entry, value.disks), props));
    const ws = await workspaceWith(hosts("old", { one: { disks: { data: {}, logs: {} } } }));
    const after = { uno: { movedFrom: ["one"], disks: { main: { movedFrom: ["data"] }, logs: { size: 30 } } } };
    const plan = await ws.apply(hosts("new", after, { movedFrom: ["older", "old"] }));
    expect(plan.changes).toEqual({
      move: [
        'aws_ebs_volume.old_disks_disk["one/data"] -> aws_ebs_volume.new_disks_disk["uno/main"]',
        'aws_ebs_volume.old_disks_disk["one/logs"] -> aws_ebs_volume.new_disks_disk["uno/logs"]',
      ],
      update: ['aws_ebs_volume.new_disks_disk["uno/logs"]'],
    });
    expect((await ws.plan()).empty).toBe(true);
  });

  test("a construct moves into a plain construct and into an entry, with its unkeyed resources", async () => {
    const storage = (scope, movedFrom?) => {
      const construct = new KeyedScope(scope, "storage", { movedFrom });
      new EbsVolume(construct, "root", volume);
      disks(construct, { a: {} });
    };
    const ws = await workspaceWith(synth((stack) => storage(stack)));
    const wrapped = await ws.apply(synth((stack) => storage(new Construct(stack, "app"), ["storage"])));
    expect(wrapped.changes).toEqual({
      move: [
        'aws_ebs_volume.storage_disks_disk["a"] -> aws_ebs_volume.app_storage_disks_disk["a"]',
        "aws_ebs_volume.storage_root -> aws_ebs_volume.app_storage_root",
      ],
    });
    const keyed = synth((stack) => forEach(stack, "env", { prod: {} }, (e) => storage(e, ["storage", "app/storage"])));
    expect((await ws.plan(keyed)).changes).toEqual({
      move: [
        'aws_ebs_volume.app_storage_disks_disk["a"] -> aws_ebs_volume.env_storage_disks_disk["prod/a"]',
        'aws_ebs_volume.app_storage_root -> aws_ebs_volume.env_storage_root["prod"]',
      ],
    });
  });

  test("a construct is renamed inside an entry that is renamed too", async () => {
    const ws = await workspaceWith(
      synth((stack) => forEach(stack, "env", { p: {} }, (entry) => disks(entry, { a: {} }, {}, "old"))),
    );
    const after = synth((stack) =>
      forEach(stack, "env", { prod: { movedFrom: ["p"] } }, (entry, _, key) =>
        disks(entry, { a: {} }, { movedFrom: [`env/${key}/old`] }, "new"),
      ),
    );
    expect((await ws.plan(after)).changes).toEqual({
      move: ['aws_ebs_volume.env_old_disk["p/a"] -> aws_ebs_volume.env_new_disk["prod/a"]'],
    });
  });

  test("one group splits into two that both name it as their former path", async () => {
    const ws = await workspaceWith(withDisks({ a: {}, b: {} }));
    const split = synth((stack) => ["a", "b"].map((key) => disks(stack, { [key]: {} }, { movedFrom: ["disks"] }, key)));
    expect((await ws.plan(split)).changes).toEqual({
      move: ["a", "b"].map((key) => move(disk(key), `aws_ebs_volume.${key}_disk["${key}"]`)),
    });
  });

  test("movedFromCount destroys only the index whose key is no longer listed", async () => {
    const ws = await workspaceWith(synth((stack) => new EbsVolume(stack, "old", { ...volume, count: 3 })));
    const movedFromCount = { address: "aws_ebs_volume.old", keys: ["a", "b", "c"] };
    const plan = await ws.plan(withDisks({ a: {}, z: { movedFrom: ["c"] } }, { movedFromCount }));
    expect(plan.changes).toEqual({
      move: [move("aws_ebs_volume.old[0]", disk("a")), move("aws_ebs_volume.old[2]", disk("z"))],
      destroy: ["aws_ebs_volume.old[1]"],
    });
  });

  test("a single block, an index, an address in a module and a block of the same name join one map", async () => {
    const ws = await workspace();
    ws.write("legacy/main.tf", 'resource "aws_ebs_volume" "this" {\n availability_zone = "us-east-1a"\n size = 10\n}');
    await ws.apply(
      synth((stack) => {
        new EbsVolume(stack, "single", volume);
        new EbsVolume(stack, "disks_disk", volume);
        new EbsVolume(stack, "counted", { ...volume, count: 1 });
        new TerraformHclModule(stack, "legacy", { source: "./legacy", skipAssetCreationFromLocalModules: true });
      }),
    );
    const sources = {
      a: "aws_ebs_volume.counted[0]",
      b: "aws_ebs_volume.disks_disk",
      c: "aws_ebs_volume.single",
      d: "module.legacy.aws_ebs_volume.this",
    };
    const map = Object.fromEntries(Object.entries(sources).map(([key, from]) => [key, { movedFromAddress: from }]));
    const plan = await ws.plan(withDisks(map));
    expect(plan.changes).toEqual({ move: Object.entries(sources).map(([key, from]) => move(from, disk(key))) });
  });

  test("a renaming rule moves forty keys", async () => {
    const map = Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`Disk${index}`, {}]));
    const ws = await workspaceWith(withDisks(map));
    const plan = await ws.plan(withDisks(renameKeys(map, (key) => key.toLowerCase())));
    const moves = Object.keys(map).map((key) => move(disk(key), disk(key.toLowerCase())));
    expect(plan.changes).toEqual({ move: moves.sort() });
  });

  test("importId adopts an existing object, and not while its entry is off", async () => {
    const ws = await workspace();
    ws.cloud.add("aws_s3_bucket", { bucket: "old" });
    const config = synth((stack) => {
      const on = new TerraformVariable(stack, "on", { type: "bool" });
      buckets(stack, { old: { importId: "old", enabled: on.booleanValue }, fresh: {} });
    });
    expect((await ws.plan(config, { vars: { on: false } })).changes).toEqual({ create: [bucket("fresh")] });
    const plan = await ws.apply(config, { vars: { on: true } });
    expect(plan.changes).toEqual({ import: [bucket("old")], create: [bucket("fresh")] });
    expect((await ws.plan(config, { vars: { on: true } })).empty).toBe(true);
  });

  test("importId looks in the entry's own region", async () => {
    const ws = await workspace();
    const { id } = ws.cloud.add("aws_ebs_volume", { availability_zone: "eu-west-1a", size: 10, region: "eu-west-1" });
    const own = { region: "eu-west-1", availabilityZone: "eu-west-1a" };
    for (const importId of [id, `${id}@eu-west-1`]) {
      expect((await ws.plan(withDisks({ a: { importId, own } }))).changes).toEqual({ import: [disk("a")] });
    }
  });

  test("terraform import works while an output names entries that the state lacks", async () => {
    const ws = await workspace();
    for (const name of ["a", "b"]) ws.cloud.add("aws_s3_bucket", { bucket: name });
    ws.configure(
      synth(
        (stack) =>
          new TerraformOutput(stack, "ids", { value: buckets(stack, { a: {}, b: {}, c: {} }).toMap((it) => it.id) }),
      ),
    );
    for (const name of ["a", "b"]) await ws.run("import", bucket(name), name);
    expect((await ws.apply()).changes).toEqual({ create: [bucket("c")] });
    expect(await ws.outputs()).toEqual({ ids: { a: "a", b: "b", c: "c" } });
  });

  test("cdktf's own importFrom and moveFromId work on a member", async () => {
    const ws = await workspace();
    ws.cloud.add("aws_s3_bucket", { bucket: "a" });
    await ws.apply(synth((stack) => new S3Bucket(stack, "plain", { bucket: "b" })));
    const config = synth((stack) => {
      const results = buckets(stack, { a: {}, b: {} });
      results.get("a").importFrom(Token.asString("a"));
      results.get("b").moveFromId("aws_s3_bucket.plain");
    });
    const plan = await ws.plan(config);
    expect(plan.changes).toEqual({ import: [bucket("a")], move: [move("aws_s3_bucket.plain", bucket("b"))] });
  });

  test.each([
    ["one of two entries", { a: {}, b: {} }, {}],
    ["the last entry", { a: {} }, {}],
    ["a protected entry", { a: { lifecycle: { preventDestroy: true } } }, {}],
    ["an entry that is renamed as well", { old: {} }, { movedFrom: ["old"] }],
  ])("forget releases %s and leaves it alive", async (_, map, options) => {
    const ws = await workspaceWith(withDisks(map));
    const { a: _a, old: _old, ...others } = map as any;
    const plan = await ws.apply(withDisks({ ...others, a: { forget: true, ...options } }));
    expect(plan.changes.forget).toContain(disk("a", "__forgotten"));
    expect(Object.keys(plan.changes).sort()).toEqual(["forget", "move"]);
    expect(ws.cloud.objects()).toHaveLength(Object.keys(map).length);
    expect(Object.keys(await ws.state())).toEqual(Object.keys(others).map((key) => disk(key)));
    expect((await ws.plan(withDisks(others))).empty).toBe(true);
  });

  test("a module entry is renamed, and forgotten, with all that is in it", async () => {
    const ws = await workspace();
    ws.write("disk/main.tf", 'resource "aws_ebs_volume" "this" {\n availability_zone = "us-east-1a"\n size = 10\n}');
    const modules = (map) =>
      synth((stack) =>
        forEach(stack, "m", map, (entry) => {
          return new TerraformHclModule(entry, "disk", { source: "./disk", skipAssetCreationFromLocalModules: true });
        }),
      );
    await ws.apply(modules({ a: {}, b: {} }));
    const plan = await ws.apply(modules({ z: { movedFrom: ["a"] }, b: { forget: true } }));
    expect(plan.changes).toEqual({
      forget: ['module.m_disk__forgotten["b"].aws_ebs_volume.this'],
      move: [
        'module.m_disk["a"].aws_ebs_volume.this -> module.m_disk["z"].aws_ebs_volume.this',
        'module.m_disk["b"].aws_ebs_volume.this -> module.m_disk__forgotten["b"].aws_ebs_volume.this',
      ],
    });
    expect(ws.cloud.objects()).toHaveLength(2);
  });

  test("the steps that the error for a swap gives do swap two keys", async () => {
    const ws = await workspaceWith(withDisks({ a: { size: 1 }, b: { size: 2 } }));
    await ws.apply(withDisks({ spare: { size: 1, movedFrom: ["a"] }, b: { size: 2 } }));
    await ws.apply(withDisks({ spare: { size: 1 }, a: { size: 2, movedFrom: ["b"] } }));
    await ws.apply(withDisks({ b: { size: 1, movedFrom: ["spare"] }, a: { size: 2 } }));
    expect(ws.cloud.log.map(({ action }) => action)).toEqual(["create", "create"]);
  });
});
