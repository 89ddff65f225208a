#!/usr/bin/env bash
# Builds the npm, Python and Java packages, and uses them as a user would, outside the checkout.
# Needs git, Python 3 with venv, and the npm and PyPI registries.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CI=true CHECKPOINT_DISABLE=1 DISABLE_VERSION_CHECK=1 PIP_DISABLE_PIP_VERSION_CHECK=1

step() { printf '\n== %s\n' "$1"; }
version() { node -p "require('$root/node_modules/$1/package.json').version"; }
# The state file's path is all that differs between two folders.
same_json() { diff <(grep -v '\.tfstate"' "$1") <(grep -v '\.tfstate"' "$2"); }
example() { CDKTF_OUTDIR="$work/$1" npx tsx --tsconfig examples/tsconfig.json "examples/$1/main.ts"; }

step "npm pack"
npm run --silent compile
npm pack --silent --pack-destination "$work" >/dev/null
tarball=$(echo "$work"/cdktf-keyed-*.tgz)
strays=$(tar -tzf "$tarball" | grep -Ev '^package/(lib/.*\.(js|d\.ts)|node_modules/.*|\.jsii|package\.json|README\.md|LICENSE)$' || true)
[ -z "$strays" ] || { echo "The tarball holds more than users need: $strays"; exit 1; }
echo "$(($(wc -c <"$tarball") / 1024)) kB"

mkdir "$work/app"
example network
cp examples/network/main.ts "$work/app/main.cts"
cp examples/network/main.ts "$work/app/main.mts"
cp test/fixtures/packages/* "$work/app"

use_installed_package() (
  cd "$work/app"
  [ ! -e node_modules/@cdktf/provider-azurerm ]
  # Node's own ESM loader does not find a folder's index, which is how the provider is laid out.
  sed -i.bak -E 's#(@cdktf/provider-aws/lib/[a-z0-9-]+)"#\1/index.js"#' main.mts
  "$root/node_modules/.bin/tsc" --strict --skipLibCheck --module node16 --target es2022 main.cts main.mts
  for app in main.cjs main.mjs; do
    rm -rf cdktf.out
    node "$app"
    same_json cdktf.out/stacks/network/cdk.tf.json "$work/network/stacks/network/cdk.tf.json"
  done
  node --input-type=module -e 'import { azure } from "cdktf-keyed"; azure.NsgRuleSet.fromFile.name'
  [ "$(npx --no cdktf-keyed -- --version)" = "$(node -p "require('$root/package.json').version")" ]
  for rules in rules.*; do
    npx --no cdktf-keyed -- generate nacl "$rules" --parent-id acl-0123456789abcdef0 | grep -c aws_network_acl_rule >/dev/null
  done
  echo "CommonJS, ESM and the command work."
)

step "From the tarball, with the AWS provider alone"
(cd "$work/app" && npm init --yes >/dev/null && npm install --silent "$tarball" "cdktf@$(version cdktf)" \
  "constructs@$(version constructs)" "@cdktf/provider-aws@$(version @cdktf/provider-aws)" "@types/node@20")
use_installed_package

step "The same, on Node 22"
(source scripts/node-22.sh "$work" && use_installed_package)

step "The README's app, with its own install line"
TARBALL=$tarball npm test -- test/plan/manual -t README.s.app

step "From a git URL (the last commit)"
SECONDS=0
(cd "$work/app" && npm uninstall --silent cdktf-keyed && npm install --silent "git+file://$root")
echo "It took $SECONDS s."
use_installed_package

step "Java sources"
npx jsii-pacmak --target java --code-only --outdir "$work/java-sources"
find "$work/java-sources" -name NaclRuleSet.java | grep -q .
echo "$(find "$work/java-sources" -name '*.java' | wc -l) files"

step "Python wheel"
npx jsii-pacmak --target python --outdir "$work/wheel"
python3 -m venv "$work/venv"
"$work/venv/bin/pip" install --quiet "$(find "$work/wheel" -name '*.whl')" \
  "cdktf-cdktf-provider-aws==$(version @cdktf/provider-aws)" 2> >(grep -v '^WARNING' >&2)
example python
(cd "$work" && CDKTF_OUTDIR=from-python venv/bin/python "$root/examples/python/main.py")
same_json "$work/from-python/stacks/python/cdk.tf.json" "$work/python/stacks/python/cdk.tf.json"
echo "The Python app gives the JSON of its TypeScript twin."
"$work/venv/bin/python" - "$work/network/stacks/network/cdk.tf.json" <<'PYTHON'
import sys
from cdktf_keyed import KeyedTesting, Verdict

stack = KeyedTesting.read_file(sys.argv[1])
verdicts = [KeyedTesting.reach(stack, "use1/web", "use1/db", port, protocol="tcp").verdict for port in (5432, 22)]
assert verdicts == [Verdict.REACHABLE, Verdict.BLOCKED], verdicts
PYTHON
echo "KeyedTesting.reach works from Python."
