import { S3Bucket } from "@cdktf/provider-aws/lib/s3-bucket";
import { Fn, Op, TerraformLocal, TerraformVariable } from "cdktf";
import { buckets, disks } from "../support/entries";
import { newLock } from "../support/locked";
import { synth, synthError, synthStack } from "../support/synth";

test("a token in a construct's id is refused, unless a lock would notice its counter change", () => {
  const build = (stack) => disks(stack, { a: {} }, {}, `disks-${new TerraformVariable(stack, "env", {}).stringValue}`);
  expect(synthError(build)).toMatch(/^test\/disks-.*: its construct id holds a token, so its addresses would change/);
  expect(newLock().run(build).warnings).toEqual([]);
});

describe("enabled", () => {
  const secret = (stack) => new TerraformVariable(stack, "on", { type: "bool", sensitive: true }).booleanValue;

  test.each([
    ["directly", secret],
    ["through a local", (stack) => new TerraformLocal(stack, "is_on", secret(stack)).asBoolean],
  ])("that reads a sensitive variable %s names its entry", (_, enabledOf) => {
    expect(synthError((stack) => disks(stack, { a: { enabled: enabledOf(stack) }, b: {} }))).toBe(
      'test/disks["a"]: enabled reads the sensitive variable "on", and whether an entry exists cannot be kept secret. ' +
        "Wrap the value in Fn.nonsensitive.",
    );
    const unmasked = synth((stack) => disks(stack, { a: { enabled: Fn.nonsensitive(enabledOf(stack)) } }));
    expect(unmasked.locals.disks_disk__enabled.a).toContain("nonsensitive(");
  });

  test("that reads what is unknown until an apply draws a warning, and an argument does not", () => {
    const warningsFor = (attribute) =>
      synthStack((stack) =>
        disks(stack, { a: { enabled: Op.neq(new S3Bucket(stack, "b", { bucket: "b" })[attribute], "") } }),
      ).warnings;
    expect(warningsFor("arn")).toEqual([
      expect.stringContaining("enabled reads aws_s3_bucket.b.arn, which is unknown"),
    ]);
    expect(warningsFor("bucket")).toEqual([]);
  });
});

test("forget beside preventDestroy says to apply before any destroy", () => {
  const { warnings } = synthStack((stack) =>
    buckets(stack, { a: { forget: true, lifecycle: { preventDestroy: true } } }),
  );
  expect(warnings).toEqual([expect.stringContaining("`terraform destroy` ignores forget")]);
});

test("entriesPerBlock needs a lock, and a whole number", () => {
  expect(synthError((stack) => disks(stack, { a: {} }, { entriesPerBlock: 1 }))).toContain(
    "entriesPerBlock needs a lock",
  );
  expect(synthError((stack) => disks(stack, { a: {} }, { entriesPerBlock: 0 }))).toContain(
    "Give a whole number from 1 up",
  );
});
