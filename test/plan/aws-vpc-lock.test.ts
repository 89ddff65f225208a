import { MultiRegionVpc, SubnetAccess, VpcOptions } from "../../src";
import { locked, sized, tiers, vpc } from "../aws/locked-vpc";
import { without } from "../aws/support";
import { newLock } from "../support/locked";
import { synth } from "../support/synth";
import { describeTerraform, Plan, workspace, workspaceWith } from "../support/terraform";

const kindsOf = ({ changes }: Plan) => Object.keys(changes).sort();

describeTerraform("MultiRegionVpc with a KeyLock", () => {
  async function applied(first: VpcOptions) {
    const build = locked();
    const tf = await workspaceWith(synth(build(first)), { slowDeletes: true });
    const apply = (...args: Parameters<typeof build>) => tf.apply(synth(build(...args)));
    const rangeOf = async (tier: string) =>
      (await tf.state())[`aws_subnet.net_subnet["main/${tier}/us-east-1b"]`].cidr_block;
    return { apply, rangeOf };
  }

  test("ranges and the NAT stay when a zone and a public tier that sort first come in", async () => {
    const { apply, rangeOf } = await applied(vpc);
    const grown = {
      ...vpc,
      zones: ["us-east-1a", ...vpc.zones],
      tiers: { alb: sized(SubnetAccess.PUBLIC, 21), ...tiers },
    };
    const plan = await apply(grown);
    expect(kindsOf(plan)).toEqual(["create"]);
    expect(plan.changes.create!.filter((address) => !/alb|us-east-1a/.test(address) || /nat/.test(address))).toEqual(
      [],
    );
    expect([await rangeOf("svc"), await rangeOf("web"), await rangeOf("alb")]).toEqual([
      "10.0.2.0/23",
      "10.0.18.0/23",
      "10.0.33.0/24",
    ]);
    expect((await apply(grown)).empty).toBe(true);
  });

  test("the range of a removed tier is kept from a new one, and returns with the tier", async () => {
    const { apply, rangeOf } = await applied(vpc);
    expect(kindsOf(await apply({ ...vpc, tiers: without(tiers, "svc") }))).toEqual(["destroy"]);
    const db = sized(SubnetAccess.ISOLATED);
    await apply({ ...vpc, tiers: { web: tiers.web, db } });
    expect(kindsOf(await apply({ ...vpc, tiers: { ...tiers, db } }))).toEqual(["create"]);
    expect([await rangeOf("svc"), await rangeOf("db")]).toEqual(["10.0.2.0/23", "10.0.34.0/23"]);
  });

  const explicit: VpcOptions = {
    ...vpc,
    natZone: "us-east-1c",
    natTier: "web",
    tiers: {
      alb: { access: SubnetAccess.PUBLIC, cidrBlock: "10.0.96.0/20" },
      web: { access: SubnetAccess.PUBLIC, cidrBlock: "10.0.64.0/20" },
      svc: {
        access: SubnetAccess.PRIVATE,
        cidrBlock: "10.0.128.0/20",
        zoneCidrBlocks: { "us-east-1b": "10.0.9.0/24" },
      },
    },
  };
  const implicit = { ...vpc, tiers: { ...tiers, alb: tiers.web } };

  test("dropping explicit values shifts nothing, nor does moving the construct without a word", async () => {
    const { apply } = await applied(explicit);
    expect((await apply(implicit)).changes).toEqual({});
    expect(kindsOf(await apply(implicit, "core"))).toEqual(["move"]);
    expect((await apply(implicit, "core")).empty).toBe(true);
  });

  test("a subnet gets its table only once that has its default route", async () => {
    const tf = await workspaceWith(synth(locked()(vpc)));
    const types = tf.cloud.log.map(({ type }) => type);
    expect(types.lastIndexOf("aws_route")).toBeLessThan(types.indexOf("aws_route_table_association"));
  });

  test("a VPC that is renamed without a word moves by an identity of the user's own", async () => {
    const identities = [{ resourceType: "aws_vpc", uniqueBy: ["region", "cidr_block"] }];
    const [tf, lock] = [await workspace(), newLock({ identities })];
    const named = (key) => (stack) => new MultiRegionVpc(stack, "net", { vpcs: { [key]: vpc } });
    await tf.apply(lock.synth(named("main")));
    const renamed = lock.run(named("core"));
    expect([kindsOf(await tf.plan(renamed.config)), renamed.warnings]).toEqual([["move", "update"], []]);
  });

  test("a rollback of a VPC's rename keeps the ranges and the NAT that were chosen", async () => {
    const { apply } = await applied(explicit);
    await apply(implicit);
    await apply(vpc, "net", { vpcs: { core: { ...implicit, movedFrom: ["main"] } } });
    expect(kindsOf(await apply(implicit))).toEqual(["move", "update"]);
  });

  test("choices follow a declared rename of the VPC and of the NAT's tier", async () => {
    const { apply } = await applied(explicit);
    const renamed = {
      ...vpc,
      movedFrom: ["main"],
      tiers: { alb: tiers.web, svc: tiers.svc, zz: { ...tiers.web, movedFrom: ["web"] } },
    };
    expect(kindsOf(await apply(vpc, "net", { vpcs: { prod: renamed } }))).toEqual(["move", "update"]);
  });

  test("the NAT follows a tier that is renamed without a word, if that keeps its range", async () => {
    const { apply } = await applied(explicit);
    const { web, ...others } = explicit.tiers!;
    expect(kindsOf(await apply({ ...vpc, tiers: { ...others, zz: web } }))).toEqual(["move", "update"]);
  });
});
