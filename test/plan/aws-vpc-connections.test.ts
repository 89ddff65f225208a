import { CloudwatchLogGroup } from "@cdktf/provider-aws/lib/cloudwatch-log-group";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { TerraformOutput, TerraformVariable } from "cdktf";
import { addresses, euw1, network, use1, withTiers } from "../aws/support";
import { start } from "../support/applied";
import { inCloud } from "../support/entries";
import { synth } from "../support/synth";
import { describeTerraform, workspace, workspaceWith } from "../support/terraform";

const [A, B, C] = use1.zones;
const twoZones: any = { ...use1, zones: [A, B] };
const one = (vpc) => network({ vpcs: { use1: vpc } });
const withRoutes = (vpc, routes, tier = "app") => withTiers(vpc, { [tier]: { routes } });
const attached = { ...twoZones, transitGateways: { core: { transitGatewayId: "tgw-1", tier: "app" } } };
const defaultRoutes = [A, B].map((zone) => `aws_route.net_zone_default["use1/app/${zone}"]`);

describeTerraform("each map of a VPC: an edit to one entry touches that entry alone", () => {
  /** Every map has the entry "kept", and one more if it is given a key. */
  const version = (key?: string, options = {}) => {
    const map = (entry: (n: number) => object) => ({
      kept: entry(1),
      ...(key && { [key]: { ...entry(2), ...options } }),
    });
    const vpc = {
      ...withRoutes(
        twoZones,
        map((n) => ({ destination: `172.${15 + n}.0.0/16`, transitGateway: "kept" })),
      ),
      secondaryCidrBlocks: { kept: "100.64.0.0/16", ...(key && { [key]: "100.65.0.0/16" }) },
      secondaryRangeOptions: key && { [key]: options },
      transitGateways: map((n) => ({ transitGatewayId: `tgw-${n}`, tier: "app" })),
      customerGateways: map((n) => ({ ipAddress: `203.0.113.${n}` })),
      externalPeerings: map((n) => ({ peerVpcId: `vpc-${n}`, peerCidrBlocks: [`10.${10 + n}.0.0/16`] })),
      subnetGroups: map((n) => ({ service: "rds", tier: "db", name: `db-${n}` })),
      defaultRouteTable: { routes: map((n) => ({ destination: `192.168.${n}.0/24`, gateway: "internet" })) },
      interfaceEndpoints: { ssm: { service: "ssm", tier: "app" } },
    };
    return network({ vpcs: { use1: vpc, euw1 }, peerings: { atlantic: { requester: "use1", accepter: "euw1" } } });
  };
  const partsOf = (key) => addresses(version(key)).filter((address) => address.includes(key));

  test("adding, renaming and removing", async () => {
    const ws = await workspaceWith(synth(version()));
    expect(partsOf("extra")).toHaveLength(16);
    expect((await ws.apply(synth(version("extra")))).changes).toEqual({ create: partsOf("extra") });

    const { move, update, ...rest } = (await ws.apply(synth(version("other", { movedFrom: ["extra"] })))).changes;
    expect([move, rest]).toEqual([partsOf("extra").map((it) => `${it} -> ${it.replace("extra", "other")}`), {}]);
    // Their Name tags.
    expect(partsOf("other")).toEqual(expect.arrayContaining(update!));
    expect((await ws.apply(synth(version()))).changes).toEqual({ destroy: partsOf("other") });
  });

  test("a lock proves the renames that nobody declared", async () => {
    const { ws, lock } = await start(version("extra"));
    const { move, update: _, ...rest } = inCloud(await ws.plan(lock.synth(version("other"))));
    expect([move, rest]).toEqual([partsOf("extra").map((it) => `${it} -> ${it.replace("extra", "other")}`), {}]);
  });
});

describeTerraform("routes", () => {
  test("a default route goes from the NAT to a transit gateway and back in place, after the attachment", async () => {
    const ws = await workspaceWith(synth(one(twoZones)));
    // By id, it waits for the attachment just as it does by key.
    const out = withRoutes(attached, { out: { destination: "0.0.0.0/0", transitGatewayId: "tgw-1" } });
    expect((await ws.apply(synth(one(out)))).changes).toEqual({
      create: ['aws_ec2_transit_gateway_vpc_attachment.net_transit_gateway["use1/core"]'],
      update: defaultRoutes,
    });
    expect((await ws.state())[defaultRoutes[0]]).toMatchObject({ transit_gateway_id: "tgw-1", nat_gateway_id: null });
    expect((await ws.apply(synth(one(attached)))).changes).toEqual({ update: defaultRoutes });
  });

  test("a route that is added later leads each zone to its own firewall endpoint", async () => {
    const ws = await workspace();
    const zoneTargets = { [A]: { vpcEndpointId: "vpce-a" }, [B]: { vpcEndpointId: "vpce-b" } };
    await ws.apply(
      synth((stack) => {
        const vpc = one(withTiers(twoZones, { web: { routeTables: "per-zone" as any } }))(stack).vpc("use1");
        vpc.addRoute("web", "out", { destination: "0.0.0.0/0", zoneTargets });
      }),
    );
    const state = await ws.state();
    const routes = [A, B].map((zone) => state[`aws_route.net_zone_default["use1/web/${zone}"]`]);
    expect(routes.map((route) => [route.vpc_endpoint_id, route.gateway_id])).toEqual([
      ["vpce-a", null],
      ["vpce-b", null],
    ]);
  });

  test("a route follows the switch of its attachment", async () => {
    const config = synth((stack) => {
      const enabled = new TerraformVariable(stack, "on", { type: "bool" }).booleanValue;
      const vpc = { ...twoZones, transitGateways: { core: { ...attached.transitGateways.core, enabled } } };
      one(withRoutes(vpc, { corp: { destination: "172.16.0.0/12", transitGateway: "core" } }))(stack);
    });
    const ws = await workspace();
    await ws.apply(config, { vars: { on: true } });
    expect((await ws.apply(config, { vars: { on: false } })).changes).toEqual({
      destroy: [
        'aws_ec2_transit_gateway_vpc_attachment.net_transit_gateway["use1/core"]',
        ...[A, B].map((zone) => `aws_route.net_zone_route["use1/app/${zone}/corp"]`),
      ],
    });
  });

  test("a zone leaves an attachment before it leaves the VPC, and a lock stops both at once", async () => {
    const { ws, lock, changes } = await start(one(attached));
    const inOneZone = { ...attached, zones: [A] };
    expect(lock.stop(one(inOneZone))).toContain("first leave that zone out of this entry's zones");
    const core = { ...attached.transitGateways.core, zones: [A] };
    expect(Object.keys(await changes(one({ ...attached, transitGateways: { core } })))).toEqual(["update"]);
    expect(inCloud(await ws.apply(lock.synth(one(inOneZone))))).toEqual({
      destroy: addresses(one(attached)).filter((address) => address.includes(B)),
    });
  });
});

describeTerraform("ranges", () => {
  test("tiers in a range from IPAM get their places in it, and a peer routes to it", async () => {
    const tiers = {
      app: { access: "isolated", cidrBlock: "0.0.4.0/22" },
      db: { access: "isolated", prefixLength: 24 },
    };
    const vpcs: any = {
      use1: { ...twoZones, nat: "none", cidrBlock: "/20", ipv4IpamPoolId: "ipam-pool-1", tiers },
      euw1,
    };
    const { ws } = await start(network({ vpcs, peerings: { atlantic: { requester: "use1", accepter: "euw1" } } }));
    const state = await ws.state();
    const range = state['aws_vpc.net_vpc["use1"]'].cidr_block;
    const at = (place) => range.replace("0.0/20", place);
    expect(["app", "db"].map((tier) => state[`aws_subnet.net_subnet["use1/${tier}/${B}"]`].cidr_block)).toEqual([
      at("4.128/25"),
      at("0.32/27"),
    ]);
    expect(state['aws_route.net_zone_peering["euw1/db/eu-west-1a/atlantic"]'].destination_cidr_block).toBe(range);
  });

  test("a tier and its secondary range come and go in one apply each", async () => {
    const pods = {
      ...withTiers(twoZones, { pods: { access: "private" as any, cidrBlock: "100.64.0.0/16" } }),
      secondaryCidrBlocks: { pods: "100.64.0.0/16" },
    };
    const parts = addresses(one(pods)).filter((address) => address.includes("pods"));
    const ws = await workspaceWith(synth(one(twoZones)));
    expect((await ws.apply(synth(one(pods)))).changes).toEqual({ create: parts });
    expect((await ws.apply(synth(one(twoZones)))).changes).toEqual({ destroy: parts });
  });

  test("a tier with IPv6 alone reaches IPv4 through DNS64 and its zone's NAT", async () => {
    const v6: any = { access: "private", ipFamily: "ipv6", firstIpv6Index: 200, enableDns64: true };
    const ws = await workspaceWith(synth(one({ ...withTiers(twoZones, { v6 }), ipv6: true })));
    const state = await ws.state();
    expect(state[`aws_subnet.net_subnet["use1/v6/${B}"]`]).toMatchObject({ ipv6_native: true, enable_dns64: true });
    expect(
      Object.keys(state).filter((address) => address.startsWith("aws_route.") && address.includes(`v6/${B}`)),
    ).toEqual(["ipv6", "nat64"].map((kind) => `aws_route.net_zone_default_${kind}["use1/v6/${B}"]`));
    expect(state[`aws_route.net_zone_default_nat64["use1/v6/${B}"]`].nat_gateway_id).toBe(
      state[`aws_nat_gateway.net_nat["use1/${B}"]`].id,
    );
  });

  test("tiers in a VPC that exists make no VPC or gateway, and a lock stops a VPC from being disowned", async () => {
    const { ws, lock } = await start(one(twoZones));
    const state = await ws.state();
    const existing = {
      vpcId: state['aws_vpc.net_vpc["use1"]'].id,
      internetGatewayId: state['aws_internet_gateway.net_internet["use1"]'].id,
    };
    expect(lock.stop(one({ ...twoZones, ...existing }))).toContain("the VPC that was made here would be destroyed");

    const tiers = { edge: { access: "public", cidrBlock: "10.0.128.0/20" } };
    const theirs = await workspace({ cloud: ws.cloud });
    const { create } = (await theirs.apply(synth(one({ ...twoZones, ...existing, nat: "none", tiers })))).changes;
    expect(create!.filter((address) => !address.includes("use1/edge"))).toEqual([]);
    expect((await theirs.state())['aws_route.net_public_default["use1/edge"]'].gateway_id).toBe(
      existing.internetGatewayId,
    );
  });
});

describeTerraform("NAT", () => {
  test("two gateways serve three zones, on a given address and one that is made", async () => {
    const ws = await workspace();
    const given = ws.cloud.add("aws_eip", { domain: "vpc" }).values;
    const vpc = { ...use1, borrowNatFrom: { [C]: A }, natAllocationIds: { [A]: given.id } };
    await ws.apply(
      synth((stack) => new TerraformOutput(stack, "ips", { value: one(vpc)(stack).vpc("use1").natPublicIps })),
    );
    const state = await ws.state();
    expect((await ws.outputs()).ips).toEqual({
      [A]: given.public_ip,
      [B]: state[`aws_eip.net_nat_ip["use1/${B}"]`].public_ip,
    });
    expect(state[`aws_route.net_zone_default["use1/app/${C}"]`].nat_gateway_id).toBe(
      state[`aws_nat_gateway.net_nat["use1/${A}"]`].id,
    );
  });

  test("going regional changes the routes in place, and spare gateways outlive them", async () => {
    const ws = await workspaceWith(synth(one(twoZones)));
    expect((await ws.apply(synth(one({ ...twoZones, nat: "regional", spareNatZones: [A, B] })))).changes).toEqual({
      create: ['aws_nat_gateway.net_regional_nat["use1"]'],
      update: defaultRoutes,
    });
  });
});

describeTerraform("beyond the construct", () => {
  test("peerings with two other accounts are accepted there, and one with a third waits", async () => {
    const config = synth((stack) => {
      const peering = (n, alias?) => ({
        peerVpcId: `vpc-${n}`,
        peerOwnerId: String(n).repeat(12),
        peerCidrBlocks: [`10.${n}.0.0/16`],
        accepterProvider: alias && new AwsProvider(stack, alias, { alias, region: "us-east-1" }),
      });
      one({ ...twoZones, externalPeerings: { a: peering(1, "sales"), b: peering(2, "labs"), c: peering(3) } })(stack);
    });
    const { create } = (await (await workspace()).apply(config)).changes;
    expect(create!.filter((address) => address.includes("accepter"))).toEqual([
      'aws_vpc_peering_connection_accepter.net_external_peering_accepter_labs["use1/b"]',
      'aws_vpc_peering_connection_accepter.net_external_peering_accepter_sales["use1/a"]',
    ]);
    expect(config.resource.aws_vpc_peering_connection_accepter.net_external_peering_accepter_labs.provider).toBe(
      "aws.labs",
    );
  });

  test("a new resource in a VPC's entry is in its region, and one that exists elsewhere stays there", async () => {
    const version = (...ids) =>
      synth((stack) => {
        const { entry } = network({ vpcs: { euw1 } })(stack).vpc("euw1");
        for (const id of ids) new CloudwatchLogGroup(entry, id, { name: id });
      });
    // As the last release wrote it.
    const released = version("old");
    for (const name of ["region", "lifecycle"]) delete released.resource.aws_cloudwatch_log_group.net_old[name];
    const ws = await workspaceWith(released);
    const address = (id) => `aws_cloudwatch_log_group.net_${id}["euw1"]`;
    expect((await ws.apply(version("old", "new"))).changes).toEqual({ create: [address("new")] });
    const state = await ws.state();
    expect(["old", "new"].map((id) => state[address(id)].region)).toEqual(["us-east-1", "eu-west-1"]);
  });

  test("public access is blocked only once the exclusions exist", async () => {
    const vpcs: any = { use1: withTiers(twoZones, { web: { publicAccessExclusion: "allow-bidirectional" as any } }) };
    const ws = await workspaceWith(
      synth(network({ vpcs, blockPublicAccess: { "us-east-1": { mode: "block-ingress" as any } } })),
    );
    expect(ws.cloud.log.map(({ type }) => type.split("block_public_access_")[1]).filter(Boolean)).toEqual([
      "exclusion",
      "exclusion",
      "options",
    ]);
  });

  test("an endpoint gets fixed addresses by being replaced", async () => {
    const version = (privateIps?) =>
      synth(one({ ...twoZones, interfaceEndpoints: { ssm: { service: "ssm", tier: "app", privateIps } } }));
    const ws = await workspaceWith(version());
    const { create, destroy } = (await ws.apply(version({ [A]: "10.0.32.10", [B]: "10.0.36.10" }))).changes;
    expect([create, destroy!.length]).toEqual([['aws_vpc_endpoint.net_interface_fixed_endpoint["use1/ssm"]'], 3]);
  });
});
