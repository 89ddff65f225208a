import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { MultiRegionVpc, NaclRuleSet, SecurityGroupRules } from "../../src";
import { section } from "../migrate/project";
import { scaffolded, typeErrorsIn } from "../migrate/scaffolded";
import { inCloud } from "../support/entries";
import { synth } from "../support/synth";
import { describeTerraform, workspace } from "../support/terraform";

const apps: string[] = [];

async function fromModules(module, providers = ["aws"]) {
  const ws = await workspace();
  for (const { source } of Object.values<any>(module)) {
    ws.write(`${source}/main.tf`, readFileSync(join(__dirname, "../fixtures/modules", source, "main.tf"), "utf8"));
  }
  await ws.apply({ ...synth(() => {}, providers), module });
  return ws;
}

/** Goes the whole way. Nothing may be made or deleted in the cloud, and nothing but tags may change. */
async function migrate(ws, adoptArguments: (app) => string[] = () => []) {
  const app = scaffolded(readFileSync(ws.statePath, "utf8"));
  apps.push(app.main);
  app.synth();
  const { code, out } = app.adopt(...adoptArguments(app));
  expect([code, code === 0 ? section(out, "New") : out]).toEqual([0, []]);
  ws.cloud.log.length = 0;
  const plan = await ws.apply(app.synth(), { json: true });
  const { create, destroy, replace } = inCloud(plan);
  expect([create, destroy, replace, ws.cloud.log.filter(({ action }) => action !== "update")]).toEqual([
    undefined,
    undefined,
    undefined,
    [],
  ]);
  const updated = plan.json.resource_changes.flatMap(({ type, change: { actions, before, after } }) =>
    actions[0] === "update"
      ? Object.keys(before)
          .filter((name) => JSON.stringify(before[name]) !== JSON.stringify(after[name]))
          .map((name) => `${type}.${name}`)
      : [],
  );
  // A peering's triggers are the provider's own, and not Azure's.
  expect(updated.filter((name) => !/\.(tags|tags_all|triggers)$/.test(name))).toEqual([]);
  return app;
}

const ZONES = ["us-east-1a", "us-east-1b", "us-east-1c"];
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const some = (...values) => fc.constantFrom(...values);

const randomVpc = (octet) =>
  fc
    .record({
      zones: fc.subarray(ZONES, { minLength: 2 }),
      nat: some("none", "single", "per-zone", "regional"),
      ipv6: fc.boolean(),
      sharing: fc.boolean(),
      pods: fc.boolean(),
      out: maybe(some({ transitGateway: "core" }, { networkInterfaceId: "eni-1" })),
      more: fc.record({
        lockDownDefaults: maybe(some(true)),
        defaultNetworkAcl: maybe(some({})),
        vpnGateway: maybe(some({}, { tiers: ["web"] })),
        dhcpOptions: maybe(some({ domainName: "corp.example" })),
        gatewayEndpoints: maybe(some({ s3: { service: "s3" } })),
        interfaceEndpoints: maybe(some({ ssm: { service: "ssm", tier: "app" } })),
        flowLogs: maybe(some({ all: { logDestination: "arn:aws:s3:::logs", fileFormat: "parquet" } })),
        subnetGroups: maybe(some({ db: { service: "rds", tier: "db", name: `db-${octet}` } })),
        externalPeerings: maybe(some({ tools: { peerVpcId: "vpc-0f", peerCidrBlocks: ["10.99.0.0/16"] } })),
        tags: maybe(some({ team: "a" })),
      }),
    })
    .map(({ zones, nat, ipv6, sharing, pods, out, more }: any) => ({
      region: "us-east-1",
      cidrBlock: `10.${octet}.0.0/16`,
      zones,
      nat,
      natZone: nat === "single" ? zones[1] : undefined,
      ipv6,
      secondaryCidrBlocks: pods ? { pods: `100.${64 + octet}.0.0/16` } : undefined,
      transitGateways: { core: { transitGatewayId: "tgw-1", tier: "app" } },
      tiers: {
        web: { access: "public", cidrBlock: `10.${octet}.0.0/20`, mapPublicIpOnLaunch: sharing },
        app: {
          access: "private",
          cidrBlock: `10.${octet}.32.0/19`,
          routeTables: sharing && nat !== "per-zone" ? "shared" : undefined,
          routes: {
            corp: { destination: "172.16.0.0/12", transitGateway: "core" },
            ...(out && { out: { destination: "0.0.0.0/0", ...out } }),
          },
        },
        db: { access: "isolated", cidrBlock: `10.${octet}.64.0/21`, ipFamily: "ipv4" },
        ...(pods && {
          pods: { access: "private", cidrBlock: `100.${64 + octet}.0.0/17`, ipFamily: "ipv4", routeTableTier: "app" },
        }),
      },
      ...more,
    }));

const NETWORKS = fc.sample(fc.record({ one: randomVpc(1), two: randomVpc(2), tiers: maybe(some(["db"])) }), {
  seed: Number(process.env.TEST_SEED ?? 1),
  numRuns: Number(process.env.PROPERTY_RUNS ?? 2),
});

describeTerraform("scaffold, synth, adopt and synth take over", () => {
  test.each([false, true])("terraform-aws-vpc, with single_nat_gateway %s", async (single) => {
    const inputs = { single_nat_gateway: single, database_subnets: ["10.0.21.0/24", "10.0.22.0/24"] };
    const { code, exitCode } = await migrate(await fromModules({ vpc: { source: "./vpc", ...inputs } }));
    expect(exitCode).toBe(0);
    if (single) expect(code).toMatchSnapshot();
  });

  test("terraform-aws-security-group", async () => {
    const ws = await fromModules({
      web: { source: "./security-group", name: "web", cidrs: ["10.0.0.0/8", "192.168.0.0/16"] },
      db: { source: "./security-group", name: "db", sources: ["${module.web.id}"] },
    });
    const SecurityGroupRules = ws.cloud
      .objects()
      .filter(({ type }) => type.startsWith("aws_vpc_security_group_"))
      .map(({ type, values: it }) => ({
        SecurityGroupRuleId: it.id,
        GroupId: it.security_group_id,
        IsEgress: type.includes("egress"),
        IpProtocol: it.ip_protocol,
        FromPort: it.from_port ?? -1,
        ToPort: it.to_port ?? -1,
        CidrIpv4: it.cidr_ipv4 ?? undefined,
        ReferencedGroupInfo: it.referenced_security_group_id ? { GroupId: it.referenced_security_group_id } : undefined,
      }));
    const { code } = await migrate(ws, ({ dir }) => {
      writeFileSync(join(dir, "rules.json"), JSON.stringify({ SecurityGroupRules }));
      return ["--rules", join(dir, "rules.json")];
    });
    expect(code).toMatchSnapshot();
  });

  test("resources that were written by hand, in both clouds", async () => {
    const ws = await fromModules({ all: { source: "./by-hand" } }, ["aws", "azurerm"]);
    const { code, err, exitCode } = await migrate(ws, () => ["--forget-rest"]);
    expect([exitCode, section(err, "Left over")]).toEqual([
      1,
      ["module.all.aws_sqs_queue.orders: no construct makes this type"],
    ]);
    expect(code).toMatchSnapshot();
  });

  test.each(NETWORKS.map((network, index) => [index, network]))(
    "random network %s of our own",
    async (_, { one, two, tiers }: any) => {
      const ws = await workspace();
      await ws.apply(
        synth((stack) => {
          const net = new MultiRegionVpc(stack, "old", {
            vpcs: { one, two },
            peerings: { link: { requester: "one", accepter: "two", accepterTiers: tiers } },
          });
          const vpcId = net.vpc("one").id;
          const rules = { sql: { ruleNumber: 100, protocol: "tcp", service: "mysql", cidrBlock: "10.0.0.0/8" } };
          new NaclRuleSet(stack, "data", { vpcId, subnetIds: net.vpc("one").subnetIds("db"), rules });
          const [app, db] = ["app", "db"].map((name) => new SecurityGroupRules(stack, name, { vpcId }));
          db.allowFrom("sql", app, { service: "mysql" });
        }),
      );
      expect((await migrate(ws)).err).not.toContain("Left over");
    },
  );

  test("and the code of all these type-checks", () => {
    expect([apps.length > 0, typeErrorsIn(apps)]).toEqual([true, ""]);
  });
});
