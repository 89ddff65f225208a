#!/usr/bin/env bash
# Fails if projen or the API reference's generator would change a file. They run in a copy, so nothing is fixed here.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT

git ls-files -z --cached --others --exclude-standard | xargs -0 tar -c | tar -x -C "$copy"
cp .jsii "$copy"
ln -s "$root/node_modules" "$copy/node_modules"
cd "$copy"
git init --quiet
git add --all
npx projen --no-post
npx projen docgen
git add --all --intent-to-add
git diff --exit-code || { echo "Generated files are out of date. Run: npx projen && npm run compile && npm run docgen"; exit 1; }
