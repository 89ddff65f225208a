// jsii knows no optional peers, so Python and Java would have to install and load both providers.
// No public type mentions either, so the assembly can leave them out; an app loads the one that it uses.
const { readFileSync, writeFileSync } = require("node:fs");
const { peerDependenciesMeta } = require("../package.json");

const assembly = JSON.parse(readFileSync(".jsii", "utf8"));
const types = JSON.stringify(assembly.types);
for (const provider of Object.keys(peerDependenciesMeta)) {
  if (types.includes(`"${provider}.`)) throw new Error(`A public type refers to ${provider}, which is optional.`);
  delete assembly.dependencies[provider];
  delete assembly.dependencyClosure[provider];
}
writeFileSync(".jsii", `${JSON.stringify(assembly)}\n`);
