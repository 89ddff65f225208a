#!/usr/bin/env bash
# Runs the core of the plan tests on the oldest Terraform on PyPI that has every feature, and on the newest.
set -euo pipefail
cd "$(dirname "$0")/.."
export REQUIRE_TERRAFORM=1

for version in 1.8.4 1.15.5; do
  printf '\n== Terraform %s\n' "$version"
  TERRAFORM_VERSION=$version npm test -- test/plan/{moves,lifecycle,lock,parts,examples,releases}
done

printf '\n== Terraform 1.6.6, which is too old for some features\n'
TERRAFORM_VERSION=1.6.6 npm test -- test/plan/version
