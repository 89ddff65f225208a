// Synthesizes the example that cdktf.json names and says where its JSON is.
const { execSync } = require("node:child_process");
const { readFileSync } = require("node:fs");
const { join } = require("node:path");

execSync("cdktf synth", {
  stdio: "inherit",
  env: { ...process.env, CHECKPOINT_DISABLE: "1", DISABLE_VERSION_CHECK: "1" },
});

const { stacks } = JSON.parse(readFileSync(join("cdktf.out", "manifest.json"), "utf8"));
for (const stack of Object.values(stacks)) {
  console.log(`The Terraform JSON of stack "${stack.name}" is in ${join("cdktf.out", stack.synthesizedStackPath)}`);
}
