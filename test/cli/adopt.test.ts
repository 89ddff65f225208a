import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { planOf, stateOf } from "../support/documents";
import { project } from "../migrate/project";
import { cli } from "../support/cli";
import { bucket, buckets } from "../support/entries";

const build = (stack) => buckets(stack, { logs: {}, media: {} });
const STATE = stateOf({ "aws_s3_bucket.old[0]": { bucket: "logs" }, "aws_s3_bucket.old[1]": { bucket: "stale" } });

test("reports on standard output, and writes the lock alone", () => {
  const app = project(build);
  const path = app.file("state.json", STATE);
  expect(cli("adopt", path, "--lock", app.lock.path)).toEqual({
    code: 1,
    out: `Matched (1)
  aws_s3_bucket.old[0] -> ${bucket("logs")}: same cloud identity (bucket)

New (1)
  ${bucket("media")}

Destroyed (1)
  aws_s3_bucket.old[1], and its data would be lost

  To leave what has no entry alive and unmanaged, add --forget ADDRESS (an object, a block or a module) or --forget-rest.

Near misses (1)
  aws_s3_bucket.old[1] may be ${bucket("media")}: each is the last of its type, but bucket is "stale" in the state

  If they are one object, give the code the value that the state has. Where no value differs, use --match.
`,
    err: `\nAdded 1 record to ${app.lock.path}.\nRun \`cdktf synth\` again, and read the plan before you apply.\n`,
  });
  expect(app.records("move")).toEqual([{ from: "aws_s3_bucket.old[0]", to: bucket("logs") }]);
  expect(readFileSync(path, "utf8")).toBe(JSON.stringify(STATE));
});

test("--dry-run gives the same report and writes nothing", () => {
  const app = project(build);
  const before = app.lock.text();
  const dry = app.adopt(STATE, "--dry-run");
  expect([app.lock.text(), dry.err]).toEqual([before, expect.stringContaining("Would add 1 record")]);
  expect(dry.out).toBe(app.adopt(STATE).out);
});

test("the records pass a frozen synth, with odd keys too", () => {
  const app = project(build);
  const state = stateOf({
    'module.m["$${a}"].aws_s3_bucket.old["\\"\\u001b%%{b}"]': { bucket: "logs" },
    "aws_s3_bucket.x": {},
  });
  expect(app.adopt(state, "--forget-rest").out).toContain('module.m["$${a}"].aws_s3_bucket.old["\\"\\u001b%%{b}"] ->');
  const { moved } = app.lock.run(build, { frozen: true }).config;
  expect(moved.filter(({ from }) => !from.startsWith("terraform_data."))).toHaveLength(2);
});

test("reads UTF-16, and a stack from --stack-dir", () => {
  const app = project(build);
  const dir = dirname(app.file("elsewhere/cdk.tf.json", app.synth()));
  const { out } = app.adopt(Buffer.from(`\uFEFF${JSON.stringify(STATE)}`, "utf16le"), "--stack-dir", dir);
  expect(out).toContain("Matched (1)");
});

test.each([
  [
    "a plan",
    planOf(),
    [],
    /this is a Terraform plan in JSON, not a Terraform state\. Make one with `terraform state pull/,
  ],
  ["a backend's pointer", { version: 3, lineage: "x", backend: {}, modules: [] }, [], /this is not a Terraform state/],
  ["an encrypted state", { encrypted_data: "x", lineage: "x" }, [], /it is encrypted/],
  ["an old state", { version: 3, modules: [] }, [], /state version 3, and this release reads version 4/],
  ["a damaged state", { version: 4, resources: [{ instances: [{}] }] }, [], /object 1 has no valid address/],
  [
    "a stray --forget",
    STATE,
    ["--forget", "aws_s3_bucket.ol"],
    /--forget aws_s3_bucket.ol: the state has nothing there/,
  ],
  [
    "a --match that lost its quotes",
    STATE,
    ["--match", "aws_s3_bucket.old[1]=aws_s3_bucket.b[media]"],
    /Put single quotes/,
  ],
  ["a --match to nothing", STATE, ["--match", `aws_s3_bucket.old[1]=${bucket("x")}`], /the stack has no such resource/],
  ["an unknown variable", STATE, ["--var", "a=1"], /--var a: the stack has no such variable/],
  ["a missing stack", STATE, ["--stack-dir", "none"], /cdk.tf.json: there is no such file\. `cdktf synth` writes/],
])("refuses %s, and leaves the lock", (_, state, args, message) => {
  const app = project(build);
  const before = app.lock.text();
  expect(app.adopt(state, ...args)).toEqual({ code: 2, out: "", err: expect.stringMatching(message) });
  expect(app.lock.text()).toBe(before);
});

test("says what to run when the lock is missing, or is not from this synth", () => {
  const app = project(build);
  expect(cli("adopt", app.file("state.json", STATE), "--lock", "none.lock").err).toMatch(
    /Add new KeyLock.*run `cdktf synth`/,
  );
  app.file("cdktf.out/stacks/test/cdk.tf.json", { "//": { metadata: { stackName: "other" } } });
  expect(app.adopt(STATE).err).toMatch(/is the stack "other", but .* belongs to "test"/);
  app.file("cdktf.out/stacks/test/cdk.tf.json", {});
  expect(app.adopt(STATE).err).toMatch(/Run `cdktf synth`, so that the two agree/);
});
