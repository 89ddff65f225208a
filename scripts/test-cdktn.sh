#!/usr/bin/env bash
# Builds cdktn-keyed, and uses it outside the checkout on Node 22: with cdktn's own CLI, in the plan tests, and from Python.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CHECKPOINT_DISABLE=1 DISABLE_VERSION_CHECK=1 PIP_DISABLE_PIP_VERSION_CHECK=1 REQUIRE_TERRAFORM=1

step() { printf '\n== %s\n' "$1"; }
ours() { for name in "$@"; do node -p "'$name@' + require('$root/node_modules/$name/package.json').version"; done; }
pinned() { node -p "require('$work/manifest/package.json').devDependencies['$1']"; }

node scripts/terraform.js
source scripts/node-22.sh "$work"

step "cdktn-keyed, on Node $(node --version)"
bash scripts/package-cdktn.sh "$work/dist"
node scripts/cdktn.js "$work/manifest" package.json
node scripts/cdktn.js "$work/app" examples test scripts/terraform.js tsconfig.json cdktf.json
[ ! -d .cache/terraform ] || { mkdir "$work/app/.cache" && ln -s "$root/.cache/terraform" "$work/app/.cache/terraform"; }
cd "$work/app"
npm init --yes >/dev/null
npm install --silent "$work"/dist/js/*.tgz "cdktn@$(pinned cdktn)" "constructs@$(pinned constructs)" \
  "@cdktn/provider-aws@$(pinned @cdktn/provider-aws)" "cdktn-cli@$(pinned cdktn)" $(ours tsx)
[ ! -e node_modules/cdktf ]

step "The network example, with cdktn's CLI"
npx --no cdktn -- synth
stack=cdktf.out/stacks/network/cdk.tf.json
npx --no cdktn-keyed -- reach "$stack" --from use1/app --to use1/db --port postgres

step "The core of the plan tests, on the newer schemas"
npm install --silent --legacy-peer-deps "@cdktn/provider-azurerm@$(pinned @cdktn/provider-azurerm)" \
  $(ours jest @swc/core @swc/jest typescript fast-check ipaddr.js @grpc/proto-loader @msgpack/msgpack)
# The tests import the library as ../src.
ln -s node_modules/cdktn-keyed/lib src
node -p "const { transform, testTimeout } = require('$root/package.json').jest;
  JSON.stringify({ transform, testTimeout, roots: ['test'], maxWorkers: 3 })" >jest.config.json
FIRST_CHECKOUT=$root npx jest --ci test/cdktn test/plan/{moves,lifecycle,lock,aws-vpc,aws-rules,aws-bastion,azure-groups,review}.test

step "The wheel"
python3 -m venv "$work/venv"
"$work/venv/bin/pip" install --quiet "$work"/dist/python/*.whl "cdktn-provider-aws==$(pinned @cdktn/provider-aws)" 2> >(grep -v '^WARNING' >&2)
CI=true CDKTF_OUTDIR=from-python "$work/venv/bin/python" examples/python/main.py
CI=true CDKTF_OUTDIR=from-node npx tsx examples/python/main.ts
diff from-{python,node}/stacks/python/cdk.tf.json
echo "The Python app gives the JSON of its TypeScript twin."
