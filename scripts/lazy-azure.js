// jsii needs the Azure constructs in the root index, and TypeScript can only export them eagerly. This makes that export
// load on first use, which saves an AWS app a fifth of the package's import time.
const { readFileSync, writeFileSync } = require("node:fs");

const EAGER = /^exports\.azure = (.*require\("\.\/azure"\).*);$/m;
const index = readFileSync("lib/index.js", "utf8");
if (!EAGER.test(index)) throw new Error("lib/index.js does not export azure as expected.");
// With Object.defineProperty, Node would drop the name from what an ES module can import.
writeFileSync(
  "lib/index.js",
  index.replace(EAGER, 'Reflect.defineProperty(exports, "azure", { get() { return $1; } });'),
);
