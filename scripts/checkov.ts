// Scans the examples of our own constructs with checkov, which must be on the PATH,
// and fails on a finding that docs/security-scanning.md does not explain.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { synthExample } from "../test/support/examples";
import { Workspace } from "../test/support/workspace";

const explained = readFileSync("docs/security-scanning.md", "utf8").match(/CKV\w+/g) ?? [];

function scan(label: string, framework: string, file: string): void {
  const args = ["--skip-download", "--framework", framework, "--file", file, "--output", "json"];
  const { stdout, error } = spawnSync("checkov", args, { encoding: "utf8", maxBuffer: 2 ** 28 });
  if (error) throw new Error(`checkov did not run (${error.message}). Install it with pip.`);
  const { summary, results } = JSON.parse(stdout);
  if (!(summary?.passed > 0)) throw new Error(`checkov evaluated nothing in ${label}.`);
  console.log(`${label}: ${summary.passed} passed, ${summary.failed} failed (checkov ${summary.checkov_version})`);
  const findings = new Map<string, string>();
  for (const check of results.failed_checks) findings.set(check.check_id, check.check_name);
  for (const [id, name] of findings) {
    const isExplained = explained.some((known) => known === id);
    console.log(`  ${isExplained ? "explained" : "UNEXPLAINED"} ${id} ${name}`);
    if (!isExplained) process.exitCode = 1;
  }
}

async function main(): Promise<void> {
  for (const name of ["network", "environments", "azure"]) {
    const ws = await Workspace.open();
    try {
      for (const { stack, text } of synthExample(name, join(ws.dir, ".out"))) {
        // checkov cannot parse JSON that has these blocks, or a `required_version`.
        const {
          moved: _moved,
          removed: _removed,
          import: _import,
          terraform: _terraform,
          ...config
        } = JSON.parse(text);
        ws.write(".scan/cdk.tf.json", JSON.stringify(config, null, 2));
        scan(`${name}/${stack}, synthesized`, "terraform_json", join(ws.dir, ".scan/cdk.tf.json"));
        ws.write(".scan/plan.json", JSON.stringify((await ws.plan(text, { json: true })).json, null, 2));
        scan(`${name}/${stack}, planned`, "terraform_plan", join(ws.dir, ".scan/plan.json"));
      }
    } finally {
      await ws.close();
    }
  }
}

void main();
