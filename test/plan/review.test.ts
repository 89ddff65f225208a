import { readFileSync, writeFileSync } from "node:fs";
import { KeyedTesting, MultiRegionVpc, NaclRuleSet, SecurityGroupRules } from "../../src";
import { cli } from "../support/cli";
import { inCloud } from "../support/entries";
import { tempPath } from "../support/folders";
import { synth } from "../support/synth";
import { describeTerraform, workspace } from "../support/terraform";

function file(content) {
  const path = tempPath("input.json");
  writeFileSync(path, typeof content === "string" ? content : JSON.stringify(content));
  return path;
}
const diff = (before, after) => JSON.parse(cli("diff", file(before), file(after), "--format", "json").out);

const stackOf = ({ key = "one", port = 5432, peers = ["10.0.0.0/16", "10.1.0.0/16"] }) =>
  synth((stack) => {
    const vpc = (octet, tiers, more = {}) => ({
      region: "us-east-1",
      cidrBlock: `10.${octet}.0.0/16`,
      zones: ["us-east-1a"],
      ipv6: true,
      tiers: Object.fromEntries(
        tiers.map((access, at) => [access, { access, cidrBlock: `10.${octet}.${at * 16}.0/20` }]),
      ),
      ...more,
    });
    const first = vpc(0, ["public", "private", "isolated"], {
      nat: "per-zone",
      name: "one",
      movedFrom: key === "one" ? [] : ["one"],
    });
    const net = new MultiRegionVpc(stack, "net", {
      vpcs: { [key]: first, two: vpc(1, ["isolated"]) },
      peerings: { link: { requester: key, accepter: "two" } },
    });
    const own = net.vpc(key);
    const rules = {
      sql: { ruleNumber: 100, protocol: "tcp", fromPort: port, cidrBlock: "10.0.0.0/8" },
      ipv6: { ruleNumber: 110, protocol: "tcp", fromPort: 5432, ipv6CidrBlock: own.ipv6CidrBlock },
      replies: { ruleNumber: 100, egress: true, protocol: "all", cidrBlock: "10.0.0.0/8" },
    };
    new NaclRuleSet(stack, "acl", { vpcId: own.id, subnetIds: own.subnetIds("isolated"), rules });
    new SecurityGroupRules(stack, "db", { vpcId: own.id, ingress: { sql: { fromPort: 5432, cidrBlocks: peers } } });
  });

describeTerraform("a state", () => {
  test("gives the answers of its stack, and diff foretells the plan from either", async () => {
    const ws = await workspace();
    const [first, second] = [stackOf({}), stackOf({ key: "uno", port: 3306, peers: ["10.0.0.0/16", "0.0.0.0/0"] })];
    await ws.apply(first);
    const before = readFileSync(ws.statePath, "utf8");

    const ends = ["internet", "one/public", "one/private", "one/isolated", "two/isolated"];
    const verdicts = (source) =>
      ends.flatMap((from) =>
        ends.flatMap((to) => [443, 5432].map((port) => KeyedTesting.reach(source, from, to, port).verdict)),
      );
    expect(new Set(verdicts(first)).size).toBe(3);
    for (const state of [before, await ws.run("show", "-json")]) {
      expect(verdicts(state)).toEqual(verdicts(first));
      expect(cli("diff", file(state), file(first)).out).toBe("No changes.\n");
    }
    const picture = (source) => cli("diagram", file(source)).out;
    expect(picture(before)).toBe(picture(first));

    const plan = inCloud(await ws.apply(second));
    await ws.run("apply", "-refresh-only", "-auto-approve");
    const after = readFileSync(ws.statePath, "utf8");
    const brief = (changes) =>
      changes.map(({ address, traffic, peers, except }) => `${address}: ${traffic}, ${peers} less ${except}`);
    for (const [old, now] of [
      [first, second],
      [before, second],
      [before, after],
    ]) {
      const { added, removed, replaced, moved, opened, closed } = diff(old, now);
      const moves = Object.entries(moved).map(([from, to]) => `${from} -> ${to}`);
      expect([added, removed, Object.keys(replaced), moves]).toEqual([
        plan.create,
        plan.destroy,
        plan.replace,
        plan.move,
      ]);
      expect([brief(opened), brief(closed)]).toEqual([
        [
          "aws_security_group.db_group: tcp 5432, 0.0.0.0/0 less 10.0.0.0/15",
          "aws_network_acl.acl_acl: tcp 3306, 10.0.0.0/8 less ",
        ],
        ["aws_network_acl.acl_acl: tcp 5432, 10.0.0.0/8 less "],
      ]);
    }
    expect(diff(second, before)).toMatchObject({
      added: plan.destroy,
      removed: plan.create,
      opened: [{ traffic: "tcp 5432" }],
    });
  });
});
