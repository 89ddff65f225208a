import { EbsVolume } from "@cdktf/provider-aws/lib/ebs-volume";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { S3Bucket } from "@cdktf/provider-aws/lib/s3-bucket";
import { S3BucketVersioningA } from "@cdktf/provider-aws/lib/s3-bucket-versioning";
import { App, TerraformStack, TerraformVariable, Testing } from "cdktf";
import { forEach, KeyedGroup, renameKeys, withFormerKeys } from "../../src";
import { buckets, disks } from "../support/entries";
import { tempPath } from "../support/folders";
import { essentials, synth, synthError, synthStack } from "../support/synth";

const versioned = (map) => (stack) =>
  forEach(stack, "buckets", map, (entry, value: any) => {
    const bucket = new S3Bucket(entry, "bucket", { bucket: value.name, forceDestroy: false, tags: value.tags });
    new S3BucketVersioningA(entry, "versioning", { bucket: bucket.id, versioningConfiguration: { status: "Enabled" } });
    return bucket;
  });

test("entries fold into one block a resource, with what they share on the block itself", () => {
  const map = { logs: { name: "acme-logs" }, media: { name: "acme-media", movedFrom: ["images"] } };
  expect(essentials(synth(versioned(map)))).toMatchSnapshot();
});

test("the order of a map, and of the maps in it, leaves no trace", () => {
  const a = { name: "a", tags: { X: "1", Y: "2" }, movedFrom: ["old"] };
  const b = { name: "b", lifecycle: { preventDestroy: true } };
  const inOrder = (keys) => (stack) => {
    const group = new KeyedGroup(stack, "more");
    for (const key of keys) new S3Bucket(group.entry(key), "bucket", {}).addOverride(`tags.${key}`, "1");
  };
  expect(synthStack(versioned({ b, a: { ...a, tags: { Y: "2", X: "1" } } })).text).toBe(
    synthStack(versioned({ a, b })).text,
  );
  expect(synthStack(inOrder(["b", "a"])).text).toBe(synthStack(inOrder(["a", "b"])).text);
});

test("Testing.synth folds, gives the same twice, and fails on a problem without being asked to validate", () => {
  const stack = new TerraformStack(Testing.app({ outdir: tempPath("out") }), "test");
  const results = disks(stack, { a: {}, b: { size: 20, lifecycle: { preventDestroy: true } } }, { tags: { A: "1" } });
  const first = Testing.synth(stack);
  expect(Object.keys(JSON.parse(first).resource.aws_ebs_volume)).toEqual(["disks_disk", "disks_disk__protected"]);
  expect(Testing.synth(stack)).toBe(first);
  results.group.entry("c", { movedFrom: ["a"] });
  expect(() => Testing.synth(stack)).toThrow("still a key");
});

test("HCL output is refused, since it could drop a move", () => {
  const stack = new TerraformStack(Testing.app({ outdir: tempPath("out") }), "test");
  disks(stack, { b: { movedFrom: ["a"] } });
  expect(() => Testing.synthHcl(stack)).toThrow("cannot be written as HCL");

  const app = new App({ outdir: tempPath("out") });
  process.env.SYNTH_HCL_OUTPUT = "true";
  const viaCli = new TerraformStack(app, "test");
  delete process.env.SYNTH_HCL_OUTPUT;
  new AwsProvider(viaCli, "aws");
  disks(viaCli, { a: {} });
  expect(() => app.synth()).toThrow("leave out --hcl");
});

test("a disabled entry, or an empty group, writes no block", () => {
  const config = synth((stack) => [disks(stack, { a: { enabled: false } }), buckets(stack, {})]);
  expect(Object.keys(config.resource)).toEqual(["terraform_data"]);
});

test("ids become a valid block name, and Default leaves no trace", () => {
  const config = synth((stack) => {
    forEach(stack, "1st tier.a", { k: {} }, (entry) => new EbsVolume(entry, "Default", { availabilityZone: "a" }));
  });
  expect(Object.keys(config.resource.aws_ebs_volume)).toEqual(["_1st_tier_a"]);
});

describe("bad input names the place and the remedy", () => {
  const variable = (stack) => new TerraformVariable(stack, "v", {});
  const entry = (key, options?) => (stack) => new KeyedGroup(stack, "g").entry(key, options);

  test.each<[string, any, string]>([
    [
      "a list",
      (s) => disks(s, [{}]),
      'test/disks: "map" is [ {} ]. A position is no identity: name each item in a map, such as { name: ... }, whose keys are known at synth.',
    ],
    [
      "a Map",
      (s) => disks(s, new Map()),
      'test/disks: "map" is Map(0) {}. Give a map, such as { name: ... }, whose keys are known at synth.',
    ],
    [
      "a token as the map",
      (s) => disks(s, variable(s).value),
      'test/disks: "map" is a token. Give a map, such as { name: ... }, whose keys are known at synth.',
    ],
    ["no map", (s) => disks(s, undefined), "test/disks: the map is undefined. Pass {} if there are no entries."],
    ["a number as key", entry(7), "test/g: the key 7 is not text. Give a string of whole characters."],
    [
      "a misspelt option",
      entry("a", { movedForm: ["b"] }),
      'test/g: entry "a": unknown field "movedForm". Did you mean "movedFrom"?',
    ],
    [
      "a misspelt rule",
      entry("a", { lifecycle: { prevent_destroy: true } }),
      'test/g: entry "a": unknown field "lifecycle.prevent_destroy". Did you mean "preventDestroy"?',
    ],
    [
      "text for a list",
      entry("a", { movedFrom: "b" }),
      `test/g: entry "a": "movedFrom" is 'b'. Give a list of strings.`,
    ],
    [
      "text for a switch",
      entry("a", { enabled: "false" }),
      `test/g: entry "a": "enabled" is 'false'. Give true, false or a token.`,
    ],
    [
      "a misspelt prop",
      (s) => disks(s, {}, { tag: {} }),
      'test/disks: unknown field "tag". Use "lifecycle", "tags", "provider", "dependsOn", "movedFrom", "movedFromCount", "entriesPerBlock", "nestedBlocks".',
    ],
    [
      "a misspelt option in forEach",
      (s) => disks(s, { a: { moved_from: ["b"] } }),
      'test/disks["a"]: "moved_from" is no entry option, and the callback does not read it. Did you mean "movedFrom"?',
    ],
    [
      "a rule outside lifecycle",
      (s) => disks(s, { a: { preventDestroy: true } }),
      'test/disks["a"]: "preventDestroy" is no entry option, and the callback does not read it. Did you mean lifecycle: { preventDestroy: ... }?',
    ],
    [
      "an unknown key",
      (s) => disks(s, { logs: {}, media: {} }).get("Logs"),
      'test/disks: there is no entry "Logs". Did you mean "logs"? Add it, or use one of: "logs", "media".',
    ],
    [
      "two spellings of one key",
      (s) => disks(s, { "e\u0301": {}, "\u00e9": {} }),
      'test/disks: there already is an entry "é" (Terraform takes all Unicode spellings of a letter as one). Give each entry a key of its own.',
    ],
    [
      "an async callback",
      (s) => forEach(s, "g", { a: 1 }, async () => {}),
      'test/g["a"]: the callback is async. Await its inputs before calling forEach.',
    ],
  ])("%s", (_, build, message) => expect(synthError(build)).toBe(message));

  test.each(["stringValue", "numberValue"])("a token (%s) in a key", (kind) => {
    expect(synthError((stack) => disks(stack, { [`a-${variable(stack)[kind]}`]: {} }))).toMatch(
      /^test\/disks: the key "a-.*" is a token, which only Terraform can resolve. A key is literal text: name the entry/,
    );
  });

  test("a field of the user's own may look like an option, as long as it is read", () => {
    const config = synth((stack) => {
      forEach(stack, "g", { a: { enable: true } }, (e, value) => new S3Bucket(e, "b", { forceDestroy: value.enable }));
    });
    expect(config.resource.aws_s3_bucket.g_b.force_destroy).toBe(true);
  });
});

describe("renaming rules", () => {
  test("renameKeys adds to the history of the keys that change", () => {
    expect(renameKeys({ Web: { movedFrom: ["www"] }, db: {} }, (key) => key.toLowerCase())).toEqual({
      web: { movedFrom: ["www", "Web"] },
      db: {},
    });
  });

  test("renameKeys refuses a rule that merges two keys", () => {
    expect(() => renameKeys({ A: {}, a: {} }, (key) => key.toLowerCase())).toThrow('"A" and "a" both become "a"');
  });

  test("withFormerKeys works from the new keys", () => {
    const formerKeyOf = (key) => (key === "new" ? undefined : key.toUpperCase());
    expect(withFormerKeys({ web: {}, new: {} }, formerKeyOf)).toEqual({ web: { movedFrom: ["WEB"] }, new: {} });
  });
});
