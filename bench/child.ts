// Measures one case in a process of its own, so that no case warms up or litters the heap for another.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

/** Prepares the input of a size, and returns the work to time. */
type Case = (size: number) => () => void;

const folder = mkdtempSync(join(tmpdir(), "keyed-bench-"));
const stacks = () => require("./stacks") as typeof import("./stacks");

const CASES: Record<string, Case> = {
  keyed: (size) => synthesizing((stack) => stacks().keyed(stack, size)),
  separate: (size) => synthesizing((stack) => stacks().separate(stack, size)),
  lock(size) {
    const { KeyLock } = require("../src") as typeof import("../src");
    const path = join(mkdtempSync(join(folder, "lock-")), "keys.lock");
    const withKeys = (prefix: string) =>
      synthesizing((stack) => [
        new KeyLock(stack, "keys", { path, frozen: false }),
        stacks().keyed(stack, size, prefix),
      ]);
    withKeys("old")();
    return withKeys("new");
  },
  importCdktf: () => () => {
    const { App, TerraformStack } = require("cdktf") as typeof import("cdktf");
    new TerraformStack(new App({ outdir: folder }), "bench");
  },
  importKeyed: () => () => {
    const { App, TerraformStack } = require("cdktf") as typeof import("cdktf");
    const { NaclRuleSet } = require(resolve("lib")) as typeof import("../src");
    new NaclRuleSet(new TerraformStack(new App({ outdir: folder }), "bench"), "acl", {
      vpcId: "vpc-0123456789abcdef0",
      rules: { https: { ruleNumber: 100, protocol: "tcp", fromPort: 443, cidrBlock: "10.0.0.0/8" } },
    });
  },
};

function synthesizing(build: Parameters<typeof import("./stacks").synthesize>[1]): () => void {
  const { synthesize } = stacks();
  return () => synthesize(folder, build);
}

const [name, size, warmUpSize] = process.argv.slice(2);
const [file, member] = name.split(".");
const prepare: Case = member ? require(`./${file}`)[member] : CASES[name];

if (warmUpSize) prepare(Number(warmUpSize))();
const work = prepare(Number(size));
globalThis.gc?.();
const start = performance.now();
work();
const seconds = (performance.now() - start) / 1000;
rmSync(folder, { recursive: true });
console.log(JSON.stringify({ seconds, megabytes: process.resourceUsage().maxRSS / 1024 }));
