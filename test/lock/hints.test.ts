import { EbsVolume } from "@cdktf/provider-aws/lib/ebs-volume";
import { forEach } from "../../src";
import { buckets, disks } from "../support/entries";
import { newLock } from "../support/locked";

const inEntry = (id) => (stack) =>
  forEach(stack, "g", { a: {} }, (entry) => new EbsVolume(entry, id, { availabilityZone: "a" }));
const nested = (outer) => (stack) => forEach(stack, "g", { [outer]: {} }, (entry) => disks(entry, { x: {}, y: {} }));

function after(before, now) {
  const lock = newLock();
  lock.synth(before);
  return { lock, ...lock.run(now) };
}

test.each<[string, any, any, string]>([
  [
    "case, separators and spaces",
    (s) => buckets(s, { "my-Logs": {} }),
    (s) => buckets(s, { "my logs": {} }),
    'movedFrom: ["my-Logs"]',
  ],
  ["equal arguments", (s) => disks(s, { a: { size: 7 } }), (s) => disks(s, { b: { size: 7 } }), 'movedFrom: ["a"]'],
  ["an outer key", nested("one"), nested("two"), 'movedFrom: ["one"]'],
  [
    "a construct with other keys too",
    (s) => disks(s, { a: {}, b: {} }),
    (s) => disks(s, { a: {}, c: {} }, {}, "new"),
    'movedFrom: ["disks"]',
  ],
  [
    "a resource's id",
    inEntry("data"),
    inEntry("scratch"),
    String.raw`movedFromAddress: "aws_ebs_volume.g_data[\"a\"]"`,
  ],
])("a difference in %s moves nothing, and gives the line to add", (_, before, now, line) => {
  const { config, warnings } = after(before, now);
  expect(config.moved).toBeUndefined();
  expect(warnings).toEqual([expect.stringContaining(`If it is a rename, add ${line} here.`)]);
});

test("an ordinary removal and addition is no look-alike", () => {
  const { warnings } = after(
    (s) => disks(s, { a: { size: 1 } }),
    (s) => disks(s, { b: { size: 2 } }),
  );
  expect(warnings).toEqual([]);
});

test("two constructs that are alike and both renamed are not told apart", () => {
  const both = (ids) => (stack) => ids.map((id) => disks(stack, { data: {} }, {}, id));
  const { config, warnings } = after(both(["a", "b"]), both(["c", "d"]));
  expect([config.moved, warnings.length]).toEqual([undefined, 2]);
});

test("the warning stands until it is confirmed", () => {
  const now = (stack) => disks(stack, { b: {} });
  const { lock, warnings } = after((stack) => disks(stack, { a: {} }), now);
  expect([warnings.length, lock.run(now).warnings]).toEqual([1, warnings]);
  lock.confirm(now);
  expect(lock.run(now).warnings).toEqual([]);
});
