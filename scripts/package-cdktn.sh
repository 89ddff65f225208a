#!/usr/bin/env bash
# Builds cdktn-keyed from the same source: a tarball in js/ and a wheel in python/, under dist/cdktn or the given folder.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
out=${1:-$root/dist/cdktn}
# Outside the checkout, so that an import which was not renamed cannot find cdktf.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

node scripts/cdktn.js "$work" src scripts/{unlink-providers,lazy-azure}.js package.json package-lock.json tsconfig.json LICENSE
cp scripts/cdktn-readme.md "$work/README.md"
cd "$work"
# The lock file keeps the bundled packages at our versions.
npm install --silent --legacy-peer-deps --ignore-scripts
# The azurerm package still asks for an older cdktn, which jsii refuses in a peer. No public type refers to it.
cp package.json whole.json
npm pkg delete 'peerDependencies.@cdktn/provider-azurerm'
"$root/node_modules/.bin/jsii" --fail-on-warnings
mv whole.json package.json
node scripts/unlink-providers.js
node scripts/lazy-azure.js
mkdir -p "$out"
"$root/node_modules/.bin/jsii-pacmak" --outdir "$out"
