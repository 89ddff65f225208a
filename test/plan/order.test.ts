// Edits that should cut no traffic: the old way must stay until the new one is ready.
import { Instance } from "@cdktf/provider-aws/lib/instance";
import { BastionToggle, NaclRuleSet, NatMode, SecurityGroupRules } from "../../src";
import { network, use1 } from "../aws/support";
import { start } from "../support/applied";
import { synth } from "../support/synth";
import { describeTerraform, workspace, workspaceWith } from "../support/terraform";

/** The cloud's calls during an apply, such as "create aws_route". */
async function callsOf(ws, config) {
  const earlier = ws.cloud.log.length;
  await ws.apply(config);
  return ws.cloud.log.slice(earlier).map(({ action, type }) => `${action} ${type}`);
}

/** Every kind of call is made, and the last of each comes before the first of the next. */
function expectOrder(calls, ...kinds) {
  expect(calls.filter((call) => kinds.includes(call)).filter((call, index, all) => call !== all[index - 1])).toEqual(
    kinds,
  );
}

const [A, B] = use1.zones;
const twoZones = { ...use1, zones: [A, B] };
const host = { ami: "ami-1", instanceType: "t3.nano" };

describeTerraform("no gap in traffic", () => {
  test("a workload joins a replaced group once it has its rules, and the old group keeps its own until then", async () => {
    const version = (description) =>
      synth((stack) => {
        const ingress = { web: { fromPort: 443, cidrBlocks: ["10.0.0.0/8", "192.168.0.0/16"] } };
        const group = new SecurityGroupRules(stack, "web", { vpcId: "vpc-1", description, ingress });
        new Instance(stack, "app", { ...host, vpcSecurityGroupIds: [group.readySecurityGroupId] });
      });
    const ws = await workspaceWith(version("One"));
    expectOrder(
      await callsOf(ws, version("Two")),
      "create aws_security_group",
      "create aws_vpc_security_group_ingress_rule",
      "update aws_instance",
      "delete aws_vpc_security_group_ingress_rule",
      "delete aws_security_group",
    );
  });

  test("a default route changes in place to a NAT that exists, and a spare NAT outlives its routes", async () => {
    const version = (more) => synth(network({ vpcs: { use1: { ...twoZones, ...more } } }));
    const single = { nat: NatMode.SINGLE, natZone: A };
    const ws = await workspaceWith(version(single));
    expect(await callsOf(ws, version({}))).toEqual(["create aws_eip", "create aws_nat_gateway", "update aws_route"]);
    expect(await callsOf(ws, version({ ...single, spareNatZones: [B] }))).toEqual(["update aws_route"]);
    expect(await callsOf(ws, version(single))).toEqual(["delete aws_nat_gateway", "delete aws_eip"]);
  });

  test("a new endpoint takes its host name once it has its rules and its subnets", async () => {
    const version = (interfaceEndpoints) => synth(network({ vpcs: { use1: { ...twoZones, interfaceEndpoints } } }));
    const ws = await workspaceWith(version({}));
    expectOrder(
      await callsOf(ws, version({ ssm: { service: "ssm", tier: "app" } })),
      "create aws_vpc_security_group_ingress_rule",
      "create aws_vpc_endpoint",
      "create aws_vpc_endpoint_subnet_association",
      "update aws_vpc_endpoint",
    );
    expect(ws.cloud.objects().find(({ type }) => type === "aws_vpc_endpoint")!.values.private_dns_enabled).toBe(true);
  });

  test.each([
    [
      "a bastion",
      (stack, vpc) =>
        new BastionToggle(stack, "bastion", { hosts: { a: { vpcId: vpc.id, subnetId: vpc.subnetId("app", A) } } }),
      ["create aws_vpc_security_group_egress_rule"],
    ],
    [
      "a workload on readySubnetId",
      (stack, vpc) => new Instance(stack, "app", { ...host, subnetId: vpc.readySubnetId("app", A) }),
      [],
    ],
  ])("%s boots once it has a way out", async (_, addHost, more) => {
    const interfaceEndpoints = { ssm: { service: "ssm", tier: "app" } };
    const tiers = { web: use1.tiers!.web, app: use1.tiers!.app };
    const vpcs = { use1: { ...use1, zones: [A], tiers, interfaceEndpoints } };
    const calls = await callsOf(
      await workspace(),
      synth((stack) => addHost(stack, network({ vpcs })(stack).vpc("use1"))),
    );
    for (const call of ["create aws_route", "create aws_route_table_association", "update aws_vpc_endpoint", ...more]) {
      expectOrder(calls, call, "create aws_instance");
    }
  });

  describe("a subnet changes its ACL, when the old one forgets it", () => {
    const rules = { all: { ruleNumber: 100, protocol: "all", cidrBlock: "10.0.0.0/8" } };
    const subnetId = "subnet-1";
    const before = (stack) => new NaclRuleSet(stack, "old", { vpcId: "vpc-1", rules }).addSubnet("app", { subnetId });
    const after = (stack) => {
      new NaclRuleSet(stack, "old", { vpcId: "vpc-1", rules }).addSubnet("app", { subnetId, forget: true });
      new NaclRuleSet(stack, "new", { vpcId: "vpc-1", rules }).addSubnet("app", { subnetId });
    };

    test.each(["with", "without"])("%s a lock", async (which) => {
      const { ws, lock } = which === "with" ? await start(before) : { ws: await workspace(), lock: { synth } };
      await ws.apply(lock.synth(before));
      expect(Object.keys((await ws.plan(lock.synth(after))).changes).sort()).toEqual(["create", "forget", "move"]);
      // The delete is the cloud's own, in the one call that swaps the two associations.
      expect(await callsOf(ws, lock.synth(after))).toEqual([
        "create aws_network_acl",
        "create aws_network_acl_rule",
        "delete aws_network_acl_association",
        "create aws_network_acl_association",
      ]);
      expect((await ws.plan(lock.synth(after))).changes).toEqual({});
    });
  });
});
