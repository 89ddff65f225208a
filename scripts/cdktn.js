// Writes this project's files under the names of CDK Terrain, for a build of cdktn-keyed or for its tests.
// Usage: node scripts/cdktn.js FOLDER PATH...
const { cpSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");

const ROOT = join(__dirname, "..");
const PEERS = {
  cdktn: "0.24.0",
  constructs: "10.6.0",
  "@cdktn/provider-aws": "25.7.0",
  "@cdktn/provider-azurerm": "16.1.0",
};

/** Whatever is stored keeps its name, so that a stack can change packages: the lock's format, cdktf.json and cdktf.out. */
function renamed(text) {
  return text
    .replace(
      /(?<=["'`])cdktf(?=["'`]|\/lib\/)|(?<=@)cdktf(?=\/provider-)|\bcdktf(?=[-_]keyed\b(?! lock)| synth\b)/g,
      "cdktn",
    )
    .replace(/\bcdktf([-_])cdktf\1provider/g, "cdktn$1provider")
    .replace(/\bfrom cdktf import/g, "from cdktn import")
    .replace("${PACKAGE}@21", "${PACKAGE}");
}

function manifest() {
  const {
    scripts: _scripts,
    "//": _generated,
    ...own
  } = JSON.parse(renamed(readFileSync(join(ROOT, "package.json"), "utf8")));
  const types = Object.entries(own.devDependencies).filter(([name]) => /^@types\/(?!jest)/.test(name));
  return {
    ...own,
    description: own.description.replace("CDK for Terraform", "CDK Terrain"),
    repository: require("../package.json").repository,
    engines: { node: ">= 22.11.0" },
    peerDependencies: Object.fromEntries(Object.entries(PEERS).map(([name, version]) => [name, `^${version}`])),
    devDependencies: { ...Object.fromEntries(types), ...PEERS },
    jest: undefined,
    jsii: { ...own.jsii, targets: { python: own.jsii.targets.python } },
  };
}

function copy(path, folder) {
  const [from, to] = [join(ROOT, path), join(folder, path)];
  if (statSync(from).isDirectory()) {
    mkdirSync(to, { recursive: true });
    for (const name of readdirSync(from)) copy(join(path, name), folder);
  } else if (path === "package.json") writeFileSync(to, JSON.stringify(manifest(), undefined, 2));
  else if (/\.(ts|js|py|md|snap)$|tsconfig\.json$/.test(path)) writeFileSync(to, renamed(readFileSync(from, "utf8")));
  else cpSync(from, to);
}

const [folder, ...paths] = process.argv.slice(2);
for (const path of paths) {
  mkdirSync(join(folder, path, ".."), { recursive: true });
  copy(path, folder);
}
