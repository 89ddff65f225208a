import { IConstruct } from "constructs";
import { unique } from "../../../util/collections";
import { KeyedEntry } from "../../../core/entry";
import { listOf, report } from "../../../core/findings";
import { Problem, problem, reportAll } from "../../../core/problems";
import { KeyedScope } from "../../../core/scope";
import { warnOfNoWayOut } from "../../common/dead-ends";
import { strayProblems } from "../../common/problems";
import { aws } from "../../common/provider";
import { isAlwaysOn } from "../../../core/switches";
import { importAssociation } from "../imports";
import { Cell, familyOf, Layout, Tier } from "../layout/layout";
import { RouteTableMode } from "../props/routes";
import { IpFamily, SubnetAccess } from "../props/tiers";
import { Site } from "../site";
import { Subnets } from "../subnets";
import { Gateways } from "./gateways";
import { RouteTable } from "./route-table";

/** The route tables of a VPC's tiers, and which subnet uses which. */
export class Tables {
  /** For each tier, the tier whose tables it uses: itself, unless it has `routeTableTier`. */
  private readonly owners: Map<Tier, Tier>;
  private readonly tables = new Map<Cell, RouteTable>();
  private readonly associations = new Map<Cell, IConstruct>();

  constructor(
    private readonly layout: Layout,
    private readonly site: Site,
    subnets: Subnets,
    gateways: Gateways,
  ) {
    this.owners = new Map(layout.tiers.map((tier) => [tier, ownerOf(tier, layout)]));
    for (const owner of unique(this.owners.values())) this.addTables(owner, gateways);
    for (const [cell, table] of this.tables) {
      const association = table.associate(cell, subnets.resourceOf(cell).id);
      importAssociation(cell, site.region, association);
      this.associations.set(cell, association);
    }
    for (const { entry, cells, options } of layout.tiers) {
      if (options.access === SubnetAccess.PRIVATE)
        warnOfNoWayOut(
          entry,
          cells.map((cell) => subnets.resourceOf(cell)),
        );
    }
  }

  public get tierKeys(): string[] {
    return this.layout.tiers.map(({ key }) => key);
  }

  public tableOf(cell: Cell): RouteTable {
    return this.tables.get(cell)!;
  }

  /** All that gives a subnet its routes. */
  public routingOf(cell: Cell): IConstruct[] {
    return [this.tableOf(cell).scope, this.associations.get(cell)!];
  }

  /** The route tables of some tiers, or of all. */
  public of(tierKeys: string[] = this.tierKeys): RouteTable[] {
    const keys = tierKeys.map((key) => key.normalize("NFC"));
    return unique([...this.tables].filter(([{ tier }]) => keys.includes(tier.key)).map(([, table]) => table));
  }

  /** What is wrong with a list of the tiers that are to get some routes. */
  public tierListProblems(field: string, tierKeys: string[] = this.tierKeys): Problem[] {
    const isListed = ({ key }: Tier) => tierKeys.some((it) => it.normalize("NFC") === key);
    return [
      ...strayProblems(field, tierKeys, this.tierKeys, `tier of ${JSON.stringify(this.layout.entry.key)}`),
      ...[...this.owners]
        .filter(([tier, owner]) => isListed(tier) !== isListed(owner))
        .map(([tier, owner]) =>
          problem(
            field,
            `has one of ${listOf([tier.key, owner.key])}, which share route tables. List both or neither.`,
          ),
        ),
    ];
  }

  private addTables(owner: Tier, gateways: Gateways): void {
    const users = this.layout.tiers.filter((tier) => this.owners.get(tier) === owner);
    const families = users.map((tier) => familyOf(tier, this.layout));
    const has = {
      hasIpv4: families.some((family) => family !== IpFamily.IPV6),
      hasIpv6: families.some((family) => family !== IpFamily.IPV4),
    };
    const add = (entry: KeyedEntry, id: string, zone?: string) => {
      const { region, vpcId } = this.site;
      const scope = new KeyedScope(entry, id);
      const tags = this.site.nameTag(entry, owner.key, ...(zone ? [zone] : []));
      const table = new RouteTable(scope, aws.routeTable(scope, "routes", { region, vpcId, tags }).id, region, {
        ...has,
        zone,
      });
      gateways.addDefaultRoutes(
        table,
        owner,
        users.some(({ options }) => options.enableDns64),
      );
      return table;
    };
    const isPublic = owner.options.access === SubnetAccess.PUBLIC;
    const shared = isShared(owner) ? add(owner.entry, isPublic ? "public" : "shared") : undefined;
    const byZone = new Map(owner.cells.map(({ entry, zone }) => [zone, shared ?? add(entry, "zone", zone)]));
    for (const cell of users.flatMap(({ cells }) => cells)) this.tables.set(cell, shared ?? byZone.get(cell.zone)!);
  }
}

function isShared({ options: { access, routeTables } }: Tier): boolean {
  return routeTables === undefined ? access === SubnetAccess.PUBLIC : routeTables === RouteTableMode.SHARED;
}

/** After a problem has been reported, the tier itself. */
function ownerOf(tier: Tier, { tiers }: Layout): Tier {
  const { routeTableTier, routeTables, access } = tier.options;
  if (routeTableTier === undefined) return tier;
  const owner = tiers.find(({ key }) => key === routeTableTier.normalize("NFC"));
  const refuse = (reason: string) => (report(tier.entry, `routeTableTier is "${routeTableTier}", ${reason}`), tier);
  if (!owner) {
    const keys = tiers.map(({ key }) => key);
    reportAll(tier.entry, strayProblems("routeTableTier", [routeTableTier], keys, "tier of the VPC"));
    return tier;
  }
  if (owner.options.routeTableTier !== undefined) return refuse("which has no tables of its own. Name one that has.");
  if (routeTables !== undefined) return refuse("so routeTables has no effect. Remove one of the two.");
  if (owner.options.access !== access) {
    return refuse(
      `which is ${owner.options.access}, and its routes would make this tier so too. Give both one access.`,
    );
  }
  const hasTable = ({ zone }: Cell) => owner.cells.some((it) => it.zone === zone && isAlwaysOn(it.options));
  const bare = isShared(owner) ? [] : tier.cells.filter((cell) => !cell.entry.absent && !hasTable(cell));
  if (bare.length === 0) return owner;
  return refuse(`which has no table in ${listOf(bare.map(({ zone }) => zone))}. Give it a subnet there.`);
}
