import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { DbInstance } from "@cdktf/provider-aws/lib/db-instance";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { Annotations, TerraformStack, Testing } from "cdktf";
import { forEach, KeyLock } from "../../src";
import { formatLock, parseLock } from "../../src/lock/format";
import { cli } from "../support/cli";
import { buckets, disks } from "../support/entries";
import { withEnvironment } from "../support/environment";
import { tempPath } from "../support/folders";
import { newLock } from "../support/locked";
import { synthApp, synthError } from "../support/synth";

const FIXTURE = readFileSync(join(__dirname, "../fixtures/locks/v1.keys.lock"), "utf8");
const some = (map) => (stack) => buckets(stack, map);

function written(build = some({ a: {} })) {
  const lock = newLock();
  lock.synth(build);
  return lock;
}

test("the format 1 fixture is read whole, and the format 2 fixture is written back as it is", () => {
  const upgraded = formatLock(parseLock(FIXTURE, "v1"));
  expect(upgraded).toMatchSnapshot();
  const latest = readFileSync(join(__dirname, "../fixtures/locks/v2.keys.lock"), "utf8");
  for (const text of [upgraded, latest]) expect(formatLock(parseLock(text, "v2"))).toBe(text);
});

test("it is sorted, has one record a line, and is all that is left in its folder", () => {
  const lock = written(some({ b: {}, a: { name: "x" } }));
  lock.synth(some({ c: { name: "x" } }));
  expect(lock.text()).toMatchSnapshot();
  expect(readdirSync(dirname(lock.path))).toEqual(["test.keys.lock"]);
});

test("a secret changes nothing in it", () => {
  const database = (password) => (stack) =>
    forEach(stack, "db", { a: {} }, (entry) => new DbInstance(entry, "db", { instanceClass: "small", password }));
  expect(written(database("hunter2")).text()).toBe(written(database("other")).text());
});

test.each([
  ["nothing", (text) => text],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["a byte-order mark", (text) => `\uFEFF${text}`],
  ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["no final line end", (text) => text.trimEnd()],
])("a change of %s is not stale, and is not written again", (_, change) => {
  const lock = written();
  writeFileSync(lock.path, change(lock.text()));
  const { ino } = statSync(lock.path);
  lock.run(some({ a: {} }), { frozen: true });
  lock.synth(some({ a: {} }));
  expect(statSync(lock.path).ino).toBe(ino);
});

describe("it is not written", () => {
  const stackWithLock = (app, path, id = "test") => {
    const stack = new TerraformStack(app, id);
    new AwsProvider(stack, "aws");
    new KeyLock(stack, "keys", { path });
    buckets(stack, { a: {} });
    return stack;
  };

  test.each(["", "true"])("by Testing.synth, which CI=%j does not freeze", (CI) => {
    const path = tempPath("x.lock");
    withEnvironment({ CI }, () => Testing.synth(stackWithLock(Testing.app({ outdir: tempPath("out") }), path), true));
    expect(existsSync(path)).toBe(false);
  });

  test("by Testing.fullSynth", () => {
    const path = tempPath("x.lock");
    const stack = stackWithLock(Testing.app({ outdir: tempPath("out") }), path);
    rmSync(
      withEnvironment({ CI: "" }, () => Testing.fullSynth(stack)),
      { recursive: true },
    );
    expect(existsSync(path)).toBe(false);
  });

  test("into a folder that does not take it, and the error says so", () => {
    const path = tempPath("gone/x.lock");
    const synth = () => synthApp((app) => [stackWithLock(app, path), writeFileSync(dirname(path), "")]);
    expect(() => withEnvironment({ CI: "" }, synth)).toThrow(
      /x.lock: the lock cannot be written \(E[A-Z]+\), so do not apply/,
    );
  });

  test.each([
    ["a later stack fails", (app) => disks(new TerraformStack(app, "later"), { a: {} })],
    ["the app's validation fails", (app) => app.node.addValidation({ validate: () => ["No."] })],
  ])("when %s", (_, spoil) => {
    const path = tempPath("x.lock");
    const synth = () => synthApp((app) => [stackWithLock(app, path), spoil(app)]);
    expect(() => withEnvironment({ CI: "" }, synth)).toThrow(/validation failed/i);
    expect(existsSync(path)).toBe(false);
  });

  test("when the CLI lets a synth run past an error annotation", () => {
    const path = tempPath("x.lock");
    const environment = { CI: "", CDKTF_CONTINUE_SYNTH_ON_ERROR_ANNOTATIONS: "true" };
    withEnvironment(environment, () => synthApp((app) => Annotations.of(stackWithLock(app, path)).addError("No.")));
    expect(existsSync(path)).toBe(false);
    withEnvironment(environment, () => synthApp((app) => stackWithLock(app, path)));
    expect(existsSync(path)).toBe(true);
  });

  test("by two stacks", () => {
    const path = tempPath("x.lock");
    expect(() => synthApp((app) => ["a", "b"].map((id) => stackWithLock(app, path, id)))).toThrow(
      `b/keys: a/keys uses ${path} too. Give each stack a path of its own.`,
    );
  });
});

describe("frozen", () => {
  const inCi = (lock, build) => withEnvironment({ CI: "true" }, () => lock.run(build, { frozen: undefined }));

  test("is the default in CI, where a missing or stale lock says what to run", () => {
    const lock = newLock();
    const remedy = "and the lock is frozen. Run `cdktf synth` where the CI variable is not set, and commit the file.";
    expect(() => inCi(lock, some({ a: {} }))).toThrow(
      `test/keys: ${lock.path} is missing, ${remedy} A stack that exists only in CI, such as one for each pull request, takes frozen: false.`,
    );
    lock.synth(some({ a: {} }));
    const text = lock.text();
    expect(() => inCi(lock, some({ a: {}, b: {} }))).toThrow(`${lock.path} is out of date, ${remedy}`);
    expect(lock.text()).toBe(text);
  });

  test("gives the JSON of the synth that wrote the lock, and lets a value change", () => {
    const build = (key, size) => (stack) => [buckets(stack, { [key]: { name: "x" } }), disks(stack, { d: { size } })];
    const lock = written(build("a", 1));
    const { text } = lock.run(build("b", 1));
    expect(inCi(lock, build("b", 1)).text).toBe(text);
    expect(inCi(lock, build("b", 2)).config.resource.aws_ebs_volume.disks_disk.size).toBe(2);
  });
});

test.each([
  ["empty", () => "", ":1: this is not a line of a cdktf-keyed lock"],
  ["of another kind", () => '{"lockfileVersion":3}', ":1: this is not the first line of a cdktf-keyed lock"],
  ["cut at a line end", (text) => text.replace('{"end":true}\n', ""), ':4: the last line, {"end":true}, is missing'],
  ["garbled", (text) => text.replace('"path":[', '"path":'), ":4: this is not a line"],
  ["missing a field", (text) => text.replace('"address"', '"place"'), ':4: "address" is wrong or missing'],
  ["of an unknown record", (text) => text.replace('"instance"', '"toString"'), ":4: this record is of no known kind"],
  ["in conflict", (text) => text.replace("\n", "\n<<<<<<< HEAD\n"), ":2: the lock has merge markers"],
  [
    "merged badly",
    (text) => text.replace(/.*record.*\n.*\n/, (lines) => lines + lines.replace('{"id":"', '{"id":"other ')),
    ":6: line 4 is about",
  ],
  [
    "without a record's first line",
    (text) => text.replace(/.*record.*\n/, ""),
    ':3: the "record" line before this one',
  ],
  [
    "without a record's second line",
    (text) => text.replace(/.*instance.*\n/, ""),
    ":3: the line after this one is missing",
  ],
  [
    "of another stack",
    (text) => text.replace('"test"', '"prod"'),
    ' is the lock of the stack "prod", and was left as it is',
  ],
  [
    "newer",
    (text) => text.replace('"version":2', '"version":3'),
    ": the lock has format version 3, and this release reads up to 2",
  ],
  ["binary", () => Buffer.from([0xc3, 0x28]), ": the lock is not UTF-8 text"],
])("a file that is %s stops the synth and is left as it is", (_, damage, message) => {
  const lock = written();
  writeFileSync(lock.path, damage(lock.text()));
  const before = readFileSync(lock.path);
  expect(() => lock.synth(some({ a: {} }))).toThrow(lock.path + message);
  expect(readFileSync(lock.path)).toEqual(before);
});

test("a stack has one lock", () => {
  const twice = (stack) => ["a", "b"].map((id) => new KeyLock(stack, id, { path: tempPath(id) }));
  expect(synthError(twice)).toBe("test/b: the stack has a KeyLock already. Keep one.");
});

describe("prune", () => {
  const pruned = (...args) => {
    const path = tempPath("x.lock");
    writeFileSync(path, FIXTURE);
    const result = cli("prune", "--lock", path, ...args);
    const kinds = readFileSync(path, "utf8")
      .match(/(?<=^\{")\w+(?=":\{)/gm)!
      .filter((kind) => kind !== "record")
      .sort()
      .join(" ");
    return { ...result, kinds };
  };

  test("keeps only what today's code needs", () => {
    expect(pruned()).toMatchObject({ code: 0, kinds: "choice identity instance instance revision" });
  });

  test("--match drops a link and those before it", () => {
    expect(pruned("--match", '["images"]').kinds.match(/move /g)).toHaveLength(1);
    expect(pruned("--match", '["media"]').kinds).toBe(
      "choice choice forget identity import instance instance removed revision",
    );
  });

  test("--dry-run lists the same and writes nothing", () => {
    const { out, kinds } = pruned("--dry-run");
    expect([out, kinds.split(" ").length]).toEqual([pruned().out, 10]);
  });

  test("a missing file is bad input", () => {
    expect(cli("prune", "--lock", "none.lock")).toEqual({
      code: 2,
      out: "",
      err: "none.lock: there is no such file. Give the path of the stack's KeyLock.\n",
    });
  });
});
