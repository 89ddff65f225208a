// Installs the dependencies when they are missing or older than the lock file.
const { execSync } = require("node:child_process");
const { statSync } = require("node:fs");

const modifiedAt = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (modifiedAt("node_modules/.package-lock.json") < modifiedAt("package-lock.json")) {
  execSync("npm ci --include=dev", { stdio: "inherit" });
}
