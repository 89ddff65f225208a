import { Fn } from "cdktf";
import { IConstruct } from "constructs";
import { unique } from "../../util/collections";
import { lookUp } from "../../core/keys";
import { Problem } from "../../core/problems";
import { strayProblems } from "../common/problems";
import { aws } from "../common/provider";
import { Gateways } from "./routing/gateways";
import { importAssociation } from "./imports";
import { hasIpv6, IPV6_INDEX_BITS } from "./layout/ipv6";
import { Cell, cellsOf, Layout, Tier } from "./layout/layout";
import { placeNat } from "./routing/nat";
import { RouteTable } from "./routing/route-table";
import { Site } from "./site";
import { SubnetAccess } from "./props/tiers";
import { isZoneId } from "./layout/zones";

/** The subnets of a VPC, with their route tables and gateways. */
export class Subnets {
  public readonly gateways: Gateways;
  private readonly resources = new Map<Cell, ReturnType<typeof aws.subnet>>();
  private readonly associations = new Map<Cell, IConstruct>();
  private readonly tables = new Map<Cell, RouteTable>();

  constructor(
    private readonly layout: Layout,
    private readonly site: Site,
  ) {
    for (const cell of cellsOf(layout)) this.addSubnet(cell);
    this.gateways = new Gateways(layout, site);
    for (const cell of placeNat(layout)) this.gateways.addNat(cell, this.resourceOf(cell).id);
    for (const tier of layout.tiers) this.addTables(tier);
  }

  public get tierKeys(): string[] {
    return this.layout.tiers.map(({ key }) => key);
  }

  public tier(key: string): Tier {
    return lookUp(this.layout.entry, new Map(this.layout.tiers.map((tier) => [tier.key, tier])), key, "tier");
  }

  public cell(tierKey: string, zone: string): Cell {
    const { entry, cells } = this.tier(tierKey);
    return lookUp(entry, new Map(cells.map((cell) => [cell.zone, cell])), zone, "zone");
  }

  public resourceOf(cell: Cell): ReturnType<typeof aws.subnet> {
    return this.resources.get(cell)!;
  }

  public tableOf(cell: Cell): RouteTable {
    return this.tables.get(cell)!;
  }

  /** All that gives a subnet its routes. */
  public routingOf(cell: Cell): IConstruct[] {
    return [this.tableOf(cell).scope, this.associations.get(cell)!];
  }

  /** The route tables of some tiers, or of all. */
  public tablesOf(tierKeys: string[] = this.tierKeys): RouteTable[] {
    const keys = tierKeys.map((key) => key.normalize("NFC"));
    return unique([...this.tables].filter(([{ tier }]) => keys.includes(tier.key)).map(([, table]) => table));
  }

  public strayTiers(field: string, tierKeys: string[] = []): Problem[] {
    return strayProblems(field, tierKeys, this.tierKeys, `tier of ${JSON.stringify(this.layout.entry.key)}`);
  }

  private addSubnet(cell: Cell): void {
    const { entry, tier, zone, cidrBlock, ipv6Index } = cell;
    const { region, vpcId, ipv6CidrBlock } = this.site;
    const subnet = aws.subnet(entry, "subnet", {
      region,
      vpcId,
      cidrBlock,
      ...(isZoneId(zone) ? { availabilityZoneId: zone } : { availabilityZone: zone }),
      ...(ipv6CidrBlock !== undefined &&
        ipv6Index !== undefined && {
          ipv6CidrBlock: Fn.cidrsubnet(ipv6CidrBlock, IPV6_INDEX_BITS, ipv6Index),
          assignIpv6AddressOnCreation: tier.options.assignIpv6AddressOnCreation ?? true,
        }),
      mapPublicIpOnLaunch: tier.options.mapPublicIpOnLaunch,
      tags: this.site.nameTag(entry, tier.key, zone),
    });
    entry.markMain(subnet);
    this.resources.set(cell, subnet);
  }

  private addTables(tier: Tier): void {
    const {
      key,
      entry,
      options: { access },
      cells,
    } = tier;
    const site = hasIpv6(tier) ? this.site : { ...this.site, ipv6CidrBlock: undefined };
    const shared = access === SubnetAccess.PUBLIC ? new RouteTable(entry, "public", site, [key]) : undefined;
    if (shared) this.gateways.routePublic(shared);
    for (const cell of cells) {
      const table = shared ?? new RouteTable(cell.entry, "zone", site, [key, cell.zone]);
      if (access === SubnetAccess.PRIVATE) this.gateways.routePrivate(table, cell.zone);
      this.tables.set(cell, table);
      // One address whatever the access, since a subnet cannot have a second association even for a moment.
      const association = aws.routeTableAssociation(cell.entry, "association", {
        region: this.site.region,
        subnetId: this.resourceOf(cell).id,
        routeTableId: table.id,
        // A subnet that changes to a new table must not be left without a way out.
        dependsOn: table.defaultRoutes,
      });
      importAssociation(cell, site.region, association);
      this.associations.set(cell, association);
    }
  }
}
