import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../../src/cli/program";
import { change, planOf, stateOf } from "../support/documents";
import { cli } from "../support/cli";
import { tempPath } from "../support/folders";

function file(content) {
  const path = tempPath("plan.json");
  writeFileSync(
    path,
    typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content, null, 2),
  );
  return path;
}

const renamed = (from, to) =>
  planOf(
    change(`aws_s3_bucket.b[${from}]`, { bucket: "x" }, null),
    change(`aws_s3_bucket.b[${to}]`, null, { bucket: "x" }),
  );
const DRIFT = renamed('"old"', '"new"');

test("a plan that leaves out changes is not called clean", () => {
  expect(cli("check", file({ ...planOf(), complete: false }))).toMatchObject({
    code: 2,
    err: expect.stringContaining("Check a whole plan"),
  });
});

test("a stack with an action section is known for a stack", () => {
  const stack = file({ resource: {}, action: { aws_lambda_invoke: { notify: {} } } });
  expect(cli("check", stack).err).toContain("a synthesized stack");
});

test("a clean plan exits 0", () => {
  expect(cli("check", file(planOf()))).toEqual({ code: 0, out: "No key drift, index shift or race.\n", err: "" });
});

test("findings go to standard output, with blocks to paste, and exit 1", () => {
  expect(cli("check", file(DRIFT))).toEqual({
    code: 1,
    err: "\n1 finding.\n",
    out: `Key drift: the same object would be destroyed and created again
  aws_s3_bucket.b["old"] is aws_s3_bucket.b["new"]: same cloud identity (bucket)

  Add these blocks to the root module. In a keyed construct, add movedFrom to the entry instead.

moved {
  from = aws_s3_bucket.b["old"]
  to   = aws_s3_bucket.b["new"]
}
`,
  });
});

test("colour is for a terminal's text alone", () => {
  const printed = (...args) => {
    let all = "";
    run(["check", file(DRIFT), ...args], { out: (text) => (all += text), err: () => {}, colour: true });
    return all.includes("\x1b[");
  };
  expect([printed(), printed("--format", "markdown"), printed("--format", "json")]).toEqual([true, false, false]);
});

test("a key stays text in markdown", () => {
  const { out } = cli("check", file(renamed('"<b>```*a*"', '"new"')), "--format", "markdown");
  expect(out).toContain('- ````aws_s3_bucket.b["<b>```*a*"]```` is `aws_s3_bucket.b["new"]`');
  expect(out).toMatch(/\n````hcl\nmoved \{[^]*\}\n````\n$/);
});

test.each(["text", "markdown", "json"])("%s holds no control character, and no sensitive value", (format) => {
  const server = (Name) => ({ id: `i-${Name}`, tags: { Name } });
  const secret = { before_sensitive: { tags: { Name: true } }, after_sensitive: { tags: { Name: true } } };
  const subnet = { vpc_id: "vpc-1", cidr_block: "10.77.0.0/24" };
  const plan = planOf(
    change("aws_instance.a[0]", server("x"), server("\x1b[2J\x9b\u202e\n")),
    change("aws_instance.a[1]", server("\x1b[2J\x9b\u202e\n"), null),
    change("aws_instance.b[0]", server("hunter1"), server("hunter2"), secret),
    change("aws_instance.b[1]", server("hunter2"), null, secret),
    change("aws_subnet.a", subnet, null),
    change("aws_subnet.b", null, { ...subnet, cidr_block: "10.77.0.0/23" }, { after_sensitive: { cidr_block: true } }),
  );
  const { out, err } = cli("check", file(plan), "--format", format);
  expect(err).toContain("3 findings");
  expect(out).toContain("\\u001b[2J\\u009b\\u202e\\n");
  expect(out).not.toMatch(/hunter|10\.77|[\x1b\x9b\u202e]/);
});

test.each([
  ["UTF-8 with a mark", Buffer.from(`\uFEFF${JSON.stringify(DRIFT)}`)],
  ["UTF-16, as PowerShell writes it", Buffer.from(`\uFEFF${JSON.stringify(DRIFT)}\r\n`, "utf16le")],
  ["UTF-16, big-endian with no mark", Buffer.from(JSON.stringify(DRIFT), "utf16le").swap16()],
])("reads %s", (_, bytes) => {
  expect(cli("check", file(bytes))).toEqual(cli("check", file(DRIFT)));
});

test.each([
  [
    "a binary plan",
    Buffer.from("PK\x03\x04\xff", "latin1"),
    /binary plan\. Convert it with `terraform show -json \S+ > plan.json`/,
  ],
  [
    "a state",
    stateOf({}),
    /this is a Terraform state, not a Terraform plan in JSON\. Make one with `terraform plan -out/,
  ],
  [
    "the log of plan -json",
    '{"@level":"info"}\n{"@level":"info"}\n',
    /this is the log that `terraform plan -json` prints/,
  ],
  ["the text of a plan", "Terraform will perform", /this is not JSON/],
  ["a wrapper's echo", `[command]terraform show\n${JSON.stringify(DRIFT)}`, /there is other text before the JSON/],
  ["an empty file", "", /it is empty/],
  ["a cut file", '{\n"password": "hunter2",\n', /^\S+: the JSON is broken or cut short at line 3\. Make/],
  ["a code page", Buffer.from('{"a":"\xe9"}', "latin1"), /this is not UTF-8 or UTF-16 text/],
  ["a newer format", { ...DRIFT, format_version: "2.0" }, /format version 2.0, and this release reads 0.x and 1.x/],
  ["a change with no address", planOf({}), /resource_changes\[0\] lacks its address/],
  ["a plan that failed", { ...planOf(), errored: true }, /planning stopped at an error/],
])("refuses %s", (_, content, message) => {
  expect(cli("check", file(content))).toEqual({ code: 2, out: "", err: expect.stringMatching(message) });
});

test("reads standard input, and neither command loads cdktf", () => {
  const root = join(__dirname, "../..");
  const piped = spawnSync(process.execPath, ["--require", "tsx/cjs", "src/cli/main.ts", "check", "-"], {
    cwd: root,
    input: JSON.stringify(DRIFT),
  });
  expect([piped.status, String(piped.stdout)]).toEqual([1, cli("check", file(DRIFT)).out]);

  const script = `for (const args of [["check", "none"], ["adopt", "none", "--lock", "none"]]) require("./src/cli/program").run(args, { out() {}, err() {} });
    console.log(Object.keys(require.cache).join("\\n"))`;
  const loaded = execFileSync(process.execPath, ["--require", "tsx/cjs", "-e", script], {
    cwd: root,
    encoding: "utf8",
  });
  expect(loaded).toContain("adopt-page");
  expect(loaded).not.toMatch(/node_modules.(@?cdktf|constructs)/);
});
