import { TerraformOutput, TerraformStack, TerraformVariable } from "cdktf";
import { MultiRegionVpc, MultiRegionVpcProps, NatMode, SubnetAccess, VpcOptions } from "../../src";
import { addresses, atlantic, euw1, everyPart, network, use1, without, withTiers } from "../aws/support";
import { synth } from "../support/synth";
import { describeTerraform, Plan, Workspace, workspace, workspaceWith } from "../support/terraform";

const full: VpcOptions = { ...use1, ...everyPart };
const far: VpcOptions = { ...euw1, ipv6: true };
const base = {
  vpcs: { use1: full, euw1: far },
  peerings: { atlantic: { ...atlantic, allowRemoteVpcDnsResolution: true } },
};

/** The tests ask for the same networks again and again. */
function oncePerNetwork(compute) {
  const results = {};
  return (props: MultiRegionVpcProps) => (results[JSON.stringify(props)] ??= compute(network(props)));
}

const config = oncePerNetwork(synth);
const addressesOf = oncePerNetwork(addresses);
const withUse1 = (vpc: VpcOptions) => ({ ...base, vpcs: { ...base.vpcs, use1: vpc } });
const partsOf = (props: MultiRegionVpcProps, pattern: RegExp) => addressesOf(props).filter((it) => pattern.test(it));

/** The arguments that a plan updates, on any resource. */
function updatedArguments({ json }: Plan): string[] {
  const names = json.resource_changes.flatMap(({ change: { actions, before, after } }: any) =>
    actions[0] === "update"
      ? Object.keys(before).filter((name) => JSON.stringify(before[name]) !== JSON.stringify(after[name]))
      : [],
  );
  return [...new Set<string>(names)].sort();
}

describeTerraform("MultiRegionVpc: edits to a peered, dual-stack network with endpoints", () => {
  let tf: Workspace;
  const changesOf = async (props: MultiRegionVpcProps) => (await tf.plan(config(props))).changes;

  beforeAll(async () => {
    tf = await workspaceWith(config(base));
  });

  test("none", async () => {
    expect((await tf.plan(config(base))).empty).toBe(true);
  });

  test("what was applied has its ranges, its routes both ways, and a policy for its own logs", async () => {
    const state = await tf.state();
    const [here, there] = [state['aws_vpc.net_vpc["use1"]'], state['aws_vpc.net_vpc["euw1"]']];
    expect(state['aws_subnet.net_subnet["use1/app/us-east-1b"]']).toMatchObject({
      cidr_block: "10.0.36.0/22",
      ipv6_cidr_block: here.ipv6_cidr_block.replace("00::/56", "24::/64"),
    });
    expect(state['aws_route.net_zone_peering_ipv6["euw1/db/eu-west-1a/atlantic"]']).toMatchObject({
      region: "eu-west-1",
      destination_ipv6_cidr_block: here.ipv6_cidr_block,
      vpc_peering_connection_id: state['aws_vpc_peering_connection.net_peering["atlantic"]'].id,
    });
    expect(state['aws_route.net_public_peering["use1/web/atlantic"]'].destination_cidr_block).toBe(there.cidr_block);
    const { Statement } = JSON.parse(state['aws_iam_role_policy.net_flow_log_policy["use1/all"]'].policy);
    expect(Statement[0].Resource).toBe(`${state['aws_cloudwatch_log_group.net_flow_log_group["use1/all"]'].arn}:*`);
  });

  test("removing the middle of three zones destroys that zone's objects alone", async () => {
    const destroy = partsOf(base, /us-east-1b/);
    expect(destroy).toHaveLength(19);
    expect(await changesOf(withUse1({ ...full, zones: ["us-east-1a", "us-east-1c"] }))).toEqual({ destroy });
  });

  test("inserting a zone only creates", async () => {
    const props = withUse1({ ...full, zones: ["us-east-1d", ...full.zones] });
    expect(await changesOf(props)).toEqual({ create: partsOf(props, /us-east-1d/) });
  });

  test("inserting a tier only creates, a second public one too", async () => {
    const vpc = withTiers(full, { alb: { access: SubnetAccess.PUBLIC, cidrBlock: "10.0.16.0/20" } });
    const props = withUse1({ ...vpc, natTier: "web" });
    expect(await changesOf(props)).toEqual({ create: partsOf(props, /use1\/alb/) });
  });

  test("inserting a region, and a peered VPC in a region that has one, only creates", async () => {
    const apse2 = { region: "ap-southeast-2", cidrBlock: "10.2.0.0/16", zones: ["ap-southeast-2a"] };
    const tools = { ...withTiers(euw1, { db: { cidrBlock: "10.3.0.0/20" } }), cidrBlock: "10.3.0.0/16" };
    const props = {
      vpcs: { apse2, tools, ...base.vpcs },
      peerings: {
        pacific: { requester: "apse2", accepter: "use1" },
        local: { requester: "euw1", accepter: "tools" },
        ...base.peerings,
      },
    };
    expect(await changesOf(props)).toEqual({ create: partsOf(props, /apse2|tools|pacific|local/) });
  });

  const { app, web, ...otherTiers } = full.tiers!;
  test.each<[string, string, string, MultiRegionVpcProps]>([
    [
      "a peered VPC",
      "use1",
      "main",
      {
        vpcs: { main: { ...full, movedFrom: ["use1"] }, euw1: far },
        peerings: { atlantic: { ...base.peerings.atlantic, requester: "main" } },
      },
    ],
    [
      "the tier that holds an endpoint",
      "app",
      "svc",
      withUse1({
        ...full,
        tiers: { ...otherTiers, web, svc: { ...app, movedFrom: ["app"] } },
        interfaceEndpoints: { ssm: { service: "ssm", tier: "svc" } },
      }),
    ],
    [
      "the tier that holds the NAT",
      "web",
      "dmz",
      withUse1({ ...full, tiers: { ...otherTiers, app, dmz: { ...web, movedFrom: ["web"] } } }),
    ],
    [
      "a peering",
      "atlantic",
      "ocean",
      { ...base, peerings: { ocean: { ...base.peerings.atlantic, movedFrom: ["atlantic"] } } },
    ],
    [
      "a gateway endpoint",
      "s3",
      "store",
      withUse1({ ...full, gatewayEndpoints: { store: { service: "s3", movedFrom: ["s3"] } } }),
    ],
    [
      "an interface endpoint",
      "ssm",
      "shell",
      withUse1({ ...full, interfaceEndpoints: { shell: { service: "ssm", tier: "app", movedFrom: ["ssm"] } } }),
    ],
    ["a flow log", "all", "audit", withUse1({ ...full, flowLogs: { audit: { movedFrom: ["all"] } } })],
  ])("renaming %s moves all its parts, and updates only tags", async (_name, from, to, props) => {
    const plan = await tf.plan(config(props), { json: true });
    const key = new RegExp(`(?<=["/])${from}(?=["/])`);
    const { update: _update, ...rest } = plan.changes;
    expect(rest).toEqual({ move: partsOf(base, key).map((address) => `${address} -> ${address.replace(key, to)}`) });
    expect(updatedArguments(plan)).toEqual(["tags", "tags_all"]);
  });

  test("moving the construct only moves", async () => {
    const moved = synth((stack: TerraformStack) => new MultiRegionVpc(stack, "core", { ...base, movedFrom: ["net"] }));
    const move = partsOf(base, /./).map((address) => `${address} -> ${address.replace(".net_", ".core_")}`);
    expect((await tf.plan(moved)).changes).toEqual({ move });
  });

  test("forgetting a VPC and its peering destroys nothing", async () => {
    const props = {
      vpcs: { ...base.vpcs, use1: { ...full, forget: true } },
      peerings: { atlantic: { ...base.peerings.atlantic, forget: true } },
    };
    const { forget, move: _move, ...rest } = await changesOf(props);
    expect(rest).toEqual({});
    expect(forget).toHaveLength(partsOf(base, /use1|atlantic/).length);
  });

  test("forgetting a zone in every tier destroys nothing, not its NAT either", async () => {
    const tier = { zoneOptions: { "us-east-1c": { forget: true } } };
    const {
      forget,
      move: _move,
      ...rest
    } = await changesOf(withUse1(withTiers(full, { web: tier, app: tier, db: tier })));
    expect(rest).toEqual({});
    expect(forget).toHaveLength(partsOf(base, /us-east-1c/).length);
  });
});

describeTerraform("MultiRegionVpc: edits that must apply in order", () => {
  const small = { ...full, zones: ["us-east-1a", "us-east-1b"] };

  async function applyInTurn(first: VpcOptions) {
    const tf = await workspaceWith(config(withUse1(first)), { slowDeletes: true });
    return async (next: VpcOptions) => {
      const { changes } = await tf.apply(config(withUse1(next)));
      expect((await tf.plan()).empty).toBe(true);
      return changes;
    };
  }

  test("a change of NAT mode updates routes in place, and a change of NAT tier keeps the addresses", async () => {
    const vpc = {
      ...withTiers(small, { alb: { access: SubnetAccess.PUBLIC, cidrBlock: "10.0.16.0/20" } }),
      natTier: "web",
    };
    const apply = await applyInTurn(vpc);
    const route = ['aws_route.net_zone_default["use1/app/us-east-1b"]'];
    const nat = ['aws_eip.net_nat_ip["use1/us-east-1b"]', 'aws_nat_gateway.net_nat["use1/us-east-1b"]'];
    expect(await apply({ ...vpc, nat: NatMode.SINGLE, natZone: "us-east-1a" })).toEqual({
      update: route,
      destroy: nat,
    });
    expect(await apply(vpc)).toEqual({ update: route, create: nat });
    expect(await apply({ ...vpc, natTier: "alb" })).toEqual({
      replace: partsOf(withUse1(vpc), /^aws_nat_gateway/),
      update: partsOf(withUse1(vpc), /net_zone_default\[/),
    });
  });

  test("a tier goes through every access and keeps its subnets", async () => {
    const db = (access: SubnetAccess) => ({ ...withTiers(small, { db: { access } }), natTier: "web" });
    const routing = (access: SubnetAccess) => partsOf(withUse1(db(access)), /net_(zone|public)_\w+\["use1\/db/);
    const { ISOLATED, PRIVATE, PUBLIC } = SubnetAccess;
    const update = partsOf(withUse1(small), /net_association\["use1\/db/);
    const apply = await applyInTurn(db(ISOLATED));
    expect(await apply(db(PRIVATE))).toEqual({ create: routing(PRIVATE).filter((it) => it.includes("default")) });
    expect(await apply(db(PUBLIC))).toEqual({ create: routing(PUBLIC), update, destroy: routing(PRIVATE) });
    expect(await apply(db(ISOLATED))).toEqual({ create: routing(ISOLATED), update, destroy: routing(PUBLIC) });
  });

  test("turning IPv6 on replaces nothing", async () => {
    const apply = await applyInTurn({ ...small, ipv6: false });
    expect(await apply(small)).toEqual({
      create: partsOf(withUse1(small), /_ipv6\[|egress_only/),
      update: partsOf(withUse1(small), /^aws_(vpc|subnet)\..*use1/),
    });
  });

  test("a VPC with every part is removed in one apply", async () => {
    const tf = await workspaceWith(config(withUse1(small)), { slowDeletes: true });
    const { changes } = await tf.apply(config({ vpcs: without(base.vpcs, "use1") }));
    expect(changes).toEqual({ destroy: partsOf(withUse1(small), /use1|atlantic/) });
  });
});

describeTerraform("MultiRegionVpc: entry options", () => {
  test("a variable switches a VPC off with its peering, or the peering alone", async () => {
    const tf = await workspace();
    const switched = synth((stack: TerraformStack) => {
      const [vpc, peering] = ["vpc", "peering"].map(
        (id) => new TerraformVariable(stack, id, { type: "bool", default: true }).booleanValue,
      );
      const net = network({
        vpcs: { use1: { ...full, enabled: vpc }, euw1: far },
        peerings: { atlantic: { ...base.peerings.atlantic, enabled: peering } },
      })(stack);
      new TerraformOutput(stack, "ids", { value: [net.vpcIds.use1, net.vpc("use1").subnetIds("db")["us-east-1a"]] });
    });
    await tf.apply(switched);
    expect((await tf.plan(switched, { vars: { peering: false } })).changes).toEqual({
      destroy: partsOf(base, /atlantic/),
    });
    expect((await tf.apply(switched, { vars: { vpc: false } })).changes).toEqual({
      destroy: partsOf(base, /use1|atlantic/),
    });
    expect(await tf.outputs()).toEqual({ ids: [null, null] });
  });

  test("importId adopts a VPC and a subnet in their own region", async () => {
    const tf = await workspace();
    const { region } = euw1;
    const vpc = tf.cloud.add("aws_vpc", {
      region,
      cidr_block: "10.1.0.0/16",
      enable_dns_hostnames: true,
      tags: { Name: "euw1" },
    });
    const place = { availability_zone: "eu-west-1a", cidr_block: "10.1.0.0/23", tags: { Name: "euw1-db-eu-west-1a" } };
    const subnet = tf.cloud.add("aws_subnet", { region, vpc_id: vpc.id, ...place });
    const zoneOptions = { "eu-west-1a": { importId: subnet.id } };
    const props = { vpcs: { euw1: { ...withTiers(euw1, { db: { zoneOptions } }), importId: vpc.id } } };
    expect((await tf.plan(config(props))).changes).toEqual({
      import: partsOf(props, /^aws_(vpc|subnet)\./),
      create: partsOf(props, /^aws_route_table/),
    });
  });

  test("movedFromAddress and movedFromCount take over a plain VPC and counted subnets", async () => {
    const tf = await workspace();
    const { region } = euw1;
    const zone = '${["eu-west-1b", "eu-west-1a"][count.index]}';
    const subnet = { vpc_id: "${aws_vpc.main.id}", availability_zone: zone, cidr_block: "10.1.${count.index}.0/24" };
    const resource = {
      aws_vpc: { main: { region, cidr_block: "10.1.0.0/16", enable_dns_hostnames: true, tags: { Name: "euw1" } } },
      aws_subnet: { db: { count: 2, region, ...subnet, tags: { Name: `euw1-db-${zone}` } } },
    };
    await tf.apply({ ...synth(() => {}), resource });
    const db = {
      access: SubnetAccess.ISOLATED,
      zoneCidrBlocks: { "eu-west-1a": "10.1.1.0/24", "eu-west-1b": "10.1.0.0/24" },
    };
    const props = {
      vpcs: { euw1: { ...euw1, zones: ["eu-west-1a", "eu-west-1b"], tiers: { db }, movedFromAddress: "aws_vpc.main" } },
      movedFromCount: { address: "aws_subnet.db", keys: ["euw1/db/eu-west-1b", "euw1/db/eu-west-1a"] },
    };
    expect((await tf.plan(config(props))).changes).toEqual({
      create: partsOf(props, /^aws_route_table/),
      move: [
        'aws_subnet.db[0] -> aws_subnet.net_subnet["euw1/db/eu-west-1b"]',
        'aws_subnet.db[1] -> aws_subnet.net_subnet["euw1/db/eu-west-1a"]',
        'aws_vpc.main -> aws_vpc.net_vpc["euw1"]',
      ],
    });
  });

  test("preventDestroy on a tier only moves it, and then refuses to drop one of its zones", async () => {
    const tf = await workspaceWith(config(base));
    const guarded = withTiers(full, { db: { lifecycle: { preventDestroy: true } } });
    const { move, create, ...rest } = (await tf.apply(config(withUse1(guarded)))).changes;
    expect(rest).toEqual({});
    expect(move).toHaveLength(partsOf(base, /use1\/db/).length);
    expect(create!.filter((address) => address.startsWith("aws_"))).toEqual([]);
    await expect(tf.plan(config(withUse1({ ...guarded, zones: ["us-east-1a"] })))).rejects.toThrow(
      "Instance cannot be destroyed",
    );
  });
});
