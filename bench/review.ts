// `size` is the number of subnets. Each has an ACL of five rules and a security group of five.
import { deepStrictEqual } from "node:assert";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { TerraformStack } from "cdktf";
import { forEach, MultiRegionVpc, NaclRuleSet, NatMode, SecurityGroupRules, SubnetAccess } from "../src";
import { diff as diffOf } from "../src/review/diff";
import { Network } from "../src/review/network/network";
import { reach as reachIn } from "../src/review/reach";
import { expand as expansionOf } from "../src/terraform/expand";
import { synthesize } from "./stacks";

const ZONES = ["a", "b", "c", "d", "e"].map((letter) => `us-east-1${letter}`);
const TIERS = ["web", "app", "jobs", "db"];
const upTo = (length: number) => Array.from({ length }, (_, index) => index);

/** The edit gives every tenth subnet's rules other ports. */
function build(stack: TerraformStack, size: number, isEdited: boolean): void {
  const net = new MultiRegionVpc(stack, "net");
  const subnets = upTo(size / 20).flatMap((at) => {
    const tiers = TIERS.map((tier, index) => {
      return [
        tier,
        { access: index === 0 ? SubnetAccess.PUBLIC : SubnetAccess.PRIVATE, cidrBlock: `10.${at}.${index * 32}.0/19` },
      ];
    });
    const vpc = net.addVpc(`v${at}`, {
      region: "us-east-1",
      cidrBlock: `10.${at}.0.0/16`,
      zones: ZONES,
      nat: NatMode.SINGLE,
      natZone: ZONES[0],
      tiers: Object.fromEntries(tiers),
    });
    if (at % 2) net.addPeering(`p${at}`, { requester: `v${at - 1}`, accepter: `v${at}` });
    return TIERS.flatMap((tier) =>
      ZONES.map((zone) => [`v${at}-${tier}-${zone}`, { vpcId: vpc.id, subnetId: vpc.subnetId(tier, zone) }] as const),
    );
  });
  const rules = <T>(count: number, base: number, more: (index: number) => T) =>
    Object.fromEntries(
      upTo(count).map((index) => [`r${index}`, { protocol: "tcp", fromPort: base + index, ...more(index) }]),
    );
  let index = 0;
  forEach(stack, "each", Object.fromEntries(subnets), (entry, { vpcId, subnetId }) => {
    const base = isEdited && index++ % 10 === 0 ? 8002 : 8000;
    const replies = { egress: true, ruleNumber: 1, protocol: "all", cidrBlock: "0.0.0.0/0" };
    const inbound = rules(4, base, (at) => ({
      ruleNumber: at + 1,
      cidrBlock: "10.0.0.0/8",
      toPort: at === 3 ? 65535 : undefined,
    }));
    new NaclRuleSet(entry, "acl", { vpcId, subnetIds: { own: subnetId }, rules: { ...inbound, replies } });
    new SecurityGroupRules(entry, "group", { vpcId, ingress: rules(5, base, () => ({ cidrBlocks: ["10.0.0.0/8"] })) });
  });
}

function stackOf(size: number, isEdited = false) {
  const folder = mkdtempSync(join(tmpdir(), "keyed-bench-"));
  const config = JSON.parse(
    readFileSync(
      synthesize(folder, (stack) => build(stack, size, isEdited)),
      "utf8",
    ),
  );
  rmSync(folder, { recursive: true });
  return config;
}

export function expand(size: number): () => void {
  const config = stackOf(size);
  return () => void expansionOf(config);
}

export function expandBoth(size: number): () => void {
  const configs = [stackOf(size), stackOf(size, true)];
  return () => configs.forEach((config) => expansionOf(config));
}

export function reach(size: number): () => void {
  const config = stackOf(size);
  const question = { source: "v0/app", destination: "v1/db", port: 8000 };
  return () => deepStrictEqual(reachIn(new Network(expansionOf(config)), question).verdict, "reachable");
}

export function diff(size: number): () => void {
  const [before, after] = [stackOf(size), stackOf(size, true)];
  // Two ports of each edited group are new.
  return () => deepStrictEqual(diffOf(expansionOf(before), expansionOf(after)).opened.length, (2 * size) / 10);
}
