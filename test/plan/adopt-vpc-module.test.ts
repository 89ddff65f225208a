import { readFileSync } from "node:fs";
import { join } from "node:path";
import { MultiRegionVpc, NatMode, SubnetAccess } from "../../src";
import { project, section } from "../migrate/project";
import { cli } from "../support/cli";
import { inCloud } from "../support/entries";
import { synth } from "../support/synth";
import { describeTerraform, workspace } from "../support/terraform";

const [A, B] = ["us-east-1a", "us-east-1b"];
const tier = (access, a, b) => ({ access, zoneCidrBlocks: { [A]: `10.0.${a}.0/24`, [B]: `10.0.${b}.0/24` } });
const TIERS = { web: tier(SubnetAccess.PUBLIC, 101, 102), app: tier(SubnetAccess.PRIVATE, 1, 2) };
const DEFAULTS = ["network_acl.this", "route_table.default", "security_group.this"].map(
  (it) => `module.vpc.aws_default_${it}[0]`,
);

async function start(inputs, options) {
  const ws = await workspace();
  ws.write("vpc/main.tf", readFileSync(join(__dirname, "../fixtures/modules/vpc/main.tf"), "utf8"));
  await ws.apply({ ...synth(() => {}), module: { vpc: { source: "./vpc", ...inputs } } });
  const vpc = { region: "us-east-1", cidrBlock: "10.0.0.0/16", zones: [A, B], tiers: TIERS, ...options };
  const app = project((stack) => new MultiRegionVpc(stack, "net", { vpcs: { use1: vpc } }));
  const adopt = (...args) => app.adopt(readFileSync(ws.statePath), ...args);

  /** Applies the new stack, and returns its plan with all that was created or deleted in the cloud, by type. */
  const finish = async () => {
    ws.cloud.log.length = 0;
    const plan = await ws.apply(app.synth(), { json: true });
    expect(cli("check", app.file("plan.json", plan.json)).code).toBe(0);
    const events = ws.cloud.log.filter(({ action }) => action !== "update");
    return { changes: inCloud(plan), events: events.map(({ action, type }) => `${action} ${type}`).sort() };
  };
  return { adopt, finish };
}

describeTerraform("adopt takes over the shape of terraform-aws-vpc", () => {
  test("with a NAT gateway in each zone, and destroys and creates nothing", async () => {
    const { adopt, finish } = await start({}, { nat: NatMode.PER_ZONE });
    const { code, out } = adopt();
    expect([code, section(out, "Forgotten, and left alive"), section(out, "New")]).toEqual([0, DEFAULTS, []]);
    expect(section(out, "Matched")).toEqual(
      expect.arrayContaining([
        'module.vpc.aws_vpc.this[0] -> aws_vpc.net_vpc["use1"]: same region and range',
        `module.vpc.aws_eip.nat[1] -> aws_eip.net_nat_ip["use1/${B}"]: same subnet of its NAT gateway`,
        `module.vpc.aws_route_table.private[1] -> aws_route_table.net_zone_routes["use1/app/${B}"]: same associated subnets`,
      ]),
    );
    const { changes, events } = await finish();
    expect([Object.keys(changes).sort(), events]).toEqual([["forget", "move", "update"], []]);
    expect(changes.move).toHaveLength(20 + DEFAULTS.length);
  });

  test("with database subnets on the private tables, which stay with the subnets that keep their routes", async () => {
    const tiers = { ...TIERS, db: tier(SubnetAccess.ISOLATED, 21, 22) };
    const { adopt, finish } = await start(
      { database_subnets: ["10.0.21.0/24", "10.0.22.0/24"] },
      { nat: NatMode.PER_ZONE, tiers, subnetGroups: { db: { service: "rds", tier: "db", name: "legacy" } } },
    );
    expect(adopt("--forget-rest").code).toBe(0);
    const { changes, events } = await finish();
    expect(changes.create).toEqual([A, B].map((zone) => `aws_route_table.net_zone_routes["use1/db/${zone}"]`));
    expect(events).toEqual(["create aws_route_table", "create aws_route_table"]);
  });

  test("with one NAT gateway, tables that tiers share and its default resources, unaided", async () => {
    const app = { ...TIERS.app, routeTables: "shared" };
    const db = { ...tier(SubnetAccess.PRIVATE, 21, 22), routeTableTier: "app" };
    const { adopt, finish } = await start(
      { single_nat_gateway: true, database_subnets: ["10.0.21.0/24", "10.0.22.0/24"] },
      {
        nat: NatMode.SINGLE,
        natZone: A,
        tiers: { ...TIERS, app, db },
        subnetGroups: { db: { service: "rds", tier: "db", name: "legacy" } },
        lockDownDefaults: true,
        defaultNetworkAcl: {},
        defaultRouteTable: {},
      },
    );
    const { code, out } = adopt();
    expect([code, section(out, "Forgotten, and left alive"), section(out, "New")]).toEqual([0, [], []]);
    const { changes, events } = await finish();
    expect([Object.keys(changes).sort(), events]).toEqual([["move", "update"], []]);
  });

  test("with one NAT gateway and a table in each zone, once told which zone keeps the shared table", async () => {
    const { adopt, finish } = await start({ single_nat_gateway: true }, { nat: NatMode.SINGLE, natZone: A });
    const [old, inA, inB] = [
      "module.vpc.aws_route_table.private[0]",
      ...[A, B].map((zone) => `aws_route_table.net_zone_routes["use1/app/${zone}"]`),
    ];
    const { code, out } = adopt("--forget-rest");
    expect(section(out, "Forgotten, and left alive")).toEqual([]);
    expect([code, section(out, "Ambiguous")]).toEqual([
      1,
      [`${old} could be ${inA} or ${inB}: same associated subnets`],
    ]);
    expect(out).toContain(`--match '${old}=${inA}'`);

    expect(adopt("--match", `${old}=${inA}`, "--forget-rest").code).toBe(0);
    expect((await finish()).events).toEqual(["create aws_route", "create aws_route_table"]);
  });
});
