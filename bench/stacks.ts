import { join } from "node:path";
import { NetworkAcl } from "@cdktf/provider-aws/lib/network-acl";
import { NetworkAclRule } from "@cdktf/provider-aws/lib/network-acl-rule";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { App, TerraformIterator, TerraformStack } from "cdktf";
import { forEach, KeyLock } from "../src";
import { tryReadLock, writeLock } from "../src/lock/file";
import { prune } from "../src/lock/prune";

export type Build = (stack: TerraformStack, size: number) => void;

/** Runs a full synth, and returns the path of the JSON. */
export function synthesize(outdir: string, build: (stack: TerraformStack) => unknown): string {
  const app = new App({ outdir });
  const stack = new TerraformStack(app, "bench");
  new AwsProvider(stack, "aws", { region: "us-east-1" });
  build(stack);
  app.synth();
  return join(outdir, "stacks", "bench", "cdk.tf.json");
}

function rules(size: number, prefix = "rule") {
  const entries = Array.from({ length: size }, (_, index) => {
    const [high, low] = [index >> 8, index & 255];
    const rule = {
      ruleNumber: index + 1,
      cidrBlock: `10.${high & 255}.${low}.0/24`,
      fromPort: low,
      toPort: 1000 + low,
    };
    return [`${prefix}-${index}`, { ...rule, protocol: index % 2 ? "6" : "17", ruleAction: "allow" }] as const;
  });
  return Object.fromEntries(entries);
}

const networkAclId = "acl-0123456789abcdef0";

export const keyed = (stack: TerraformStack, size: number, prefix?: string) =>
  forEach(
    stack,
    "acl",
    rules(size, prefix),
    (entry, rule) => new NetworkAclRule(entry, "rule", { networkAclId, ...rule }),
  );

export const separate: Build = (stack, size) => {
  for (const [key, rule] of Object.entries(rules(size))) new NetworkAclRule(stack, key, { networkAclId, ...rule });
};

export const iterator: Build = (stack, size) => {
  const each = TerraformIterator.fromMap(rules(size));
  new NetworkAclRule(stack, "rule", {
    forEach: each,
    networkAclId,
    ruleNumber: each.getNumber("ruleNumber"),
    cidrBlock: each.getString("cidrBlock"),
    fromPort: each.getNumber("fromPort"),
    toPort: each.getNumber("toPort"),
    protocol: each.getString("protocol"),
    ruleAction: "allow",
  });
};

export const keyedFamilies: Build = (stack, size) =>
  forEach(stack, "acl", rules(size), (entry, rule, key) => {
    const parent = new NetworkAcl(entry, "acl", { vpcId: "vpc-1", tags: { Name: key } });
    new NetworkAclRule(entry, "rule", { networkAclId: parent.id, ...rule });
  });

export const separateFamilies: Build = (stack, size) => {
  for (const [key, rule] of Object.entries(rules(size))) {
    const parent = new NetworkAcl(stack, `acl-${key}`, { vpcId: "vpc-1", tags: { Name: key } });
    new NetworkAclRule(stack, key, { networkAclId: parent.id, ...rule });
  }
};

/** The entries of `keyed` in blocks of 100, each with its move out of the one block. */
export const splitWithMoves: Build = (stack, size) => splitUnder(join(App.of(stack).outdir, "keys.lock"), stack, size);

/** The same once those moves are pruned. */
export const split: Build = (stack, size) => {
  const { outdir } = App.of(stack);
  const path = join(outdir, "keys.lock");
  synthesize(outdir, (first) => splitUnder(path, first, size));
  writeLock(path, prune(tryReadLock(path)!).lock);
  splitUnder(path, stack, size);
};

function splitUnder(path: string, stack: TerraformStack, size: number): void {
  new KeyLock(stack, "keys", { path, frozen: false });
  forEach(stack, "acl", rules(size), (entry, rule) => new NetworkAclRule(entry, "rule", { networkAclId, ...rule }), {
    entriesPerBlock: 100,
  });
}
