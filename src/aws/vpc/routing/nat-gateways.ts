import { TerraformResource } from "cdktf";
import { groupBy, sortBy } from "../../../util/collections";
import { checkEdit } from "../../../core/edits";
import { fail, listOf, report } from "../../../core/findings";
import { KeyedGroup } from "../../../core/group";
import { reportAll } from "../../../core/problems";
import { valuesByKey } from "../../../core/results";
import { KeyedScope } from "../../../core/scope";
import { specOf, UNNAMED } from "../../../core/spec";
import { idProblems, strayProblems } from "../../common/problems";
import { aws } from "../../common/provider";
import { Cell, Layout } from "../layout/layout";
import { isZoneId } from "../layout/zones";
import { NatMode } from "../props/vpcs";
import { Site } from "../site";
import { Subnets } from "../subnets";
import { placeNat } from "./nat-placement";

/** The NAT gateways of a VPC, and their addresses. */
export class NatGateways {
  private readonly group: KeyedGroup;
  private readonly allocationIds: Map<string, string>;
  /** Those that routes use come first. */
  private readonly byZone = new Map<string, { id: string; ownAddress?: string }>();
  private readonly regionalId?: string;
  private lookUps?: KeyedGroup;

  constructor(
    private readonly layout: Layout,
    private readonly site: Site,
    subnets: Subnets,
    internet: TerraformResource | undefined,
  ) {
    const { entry, options, zones } = layout;
    this.group = new KeyedGroup(entry, "nat");
    specOf(this.group).isDerived = true;
    this.allocationIds = new Map(sortBy(Object.entries(options.natAllocationIds ?? {}), ([zone]) => zone));
    // AWS fails a gateway that is made before the VPC has its internet gateway.
    const dependsOn = internet && [internet];
    for (const cell of placeNat(layout)) this.addZonal(cell, subnets.resourceOf(cell).id, dependsOn);
    if (options.nat === NatMode.REGIONAL) this.regionalId = this.addRegional(dependsOn);
    // With no gateway at all, the cause has been reported.
    const isPlaced = this.byZone.size > 0 || (options.nat ?? NatMode.NONE) === NatMode.NONE;
    this.checkAllocations(isPlaced ? [...this.byZone.keys()] : zones);
  }

  /** How many Elastic IPs are made for them. */
  public get ownAddressCount(): number {
    return [...this.byZone].filter(([zone, { ownAddress }]) => ownAddress && !this.group.get(zone).absent).length;
  }

  public get ids(): Record<string, string> {
    if (this.regionalId) return Object.fromEntries(this.layout.zones.map((zone) => [zone, this.regionalId!]));
    return valuesByKey(this.group, ({ key }) => this.byZone.get(key)!.id);
  }

  public get publicIps(): Record<string, string> {
    if (!this.regionalId)
      return valuesByKey(this.group, ({ key }) => this.byZone.get(key)!.ownAddress ?? this.lookUp(key));
    if (this.allocationIds.size === 0) {
      fail(
        this.layout.entry,
        "AWS adds addresses to a regional NAT gateway as it grows. For fixed ones, give natAllocationIds.",
      );
    }
    return Object.fromEntries([...this.allocationIds.keys()].map((zone) => [zone, this.lookUp(zone)]));
  }

  /** The gateway for a table that serves one zone, or all. */
  public idFor(zone: string | undefined): string | undefined {
    const { nat, borrowNatFrom = {} } = this.layout.options;
    if (nat === NatMode.SINGLE) return [...this.byZone.values()][0]?.id;
    return this.regionalId ?? (zone && this.byZone.get(borrowNatFrom[zone] ?? zone)?.id);
  }

  /** Keyed by zone alone, so that an address outlives a change of mode or of tier. */
  private addZonal({ zone, options: { enabled, forget } }: Cell, subnetId: string, dependsOn?: TerraformResource[]) {
    const { region } = this.site;
    const entry = this.group.entry(zone, { enabled, forget });
    const tags = this.site.nameTag(entry, "nat", zone);
    const given = this.allocationIds.get(zone);
    const own = given === undefined ? aws.eip(entry, "ip", { region, domain: "vpc", tags, dependsOn }) : undefined;
    const gateway = aws.natGateway(entry, UNNAMED, {
      region,
      subnetId,
      allocationId: given ?? own!.id,
      tags,
      dependsOn,
    });
    entry.markMain(gateway);
    this.byZone.set(zone, { id: gateway.id, ownAddress: own?.publicIp });
  }

  private addRegional(dependsOn?: TerraformResource[]): string {
    const { region, vpcId } = this.site;
    const scope = new KeyedScope(this.layout.entry, "regional_nat");
    specOf(scope).isDerived = true;
    const addresses = [...this.allocationIds].map(([zone, id]) => ({
      ...(isZoneId(zone) ? { availabilityZoneId: zone } : { availabilityZone: zone }),
      allocationIds: [id],
    }));
    return aws.natGateway(scope, UNNAMED, {
      region,
      vpcId,
      availabilityMode: "regional",
      availabilityZoneAddress: addresses.length > 0 ? addresses : undefined,
      tags: this.site.nameTag(scope, "nat"),
      dependsOn,
    }).id;
  }

  /** Read from the address, since the gateway's attribute is unknown while the gateway is replaced. */
  private lookUp(zone: string): string {
    this.lookUps ??= new KeyedGroup(this.layout.entry, "nat_address");
    const config = { region: this.site.region, id: this.allocationIds.get(zone) };
    const data = this.lookUps.has(zone)
      ? (this.lookUps.get(zone).node.defaultChild as ReturnType<typeof aws.eipData>)
      : aws.eipData(this.lookUps.entry(zone), UNNAMED, config);
    return data.publicIp;
  }

  private checkAllocations(zones: string[]): void {
    const { entry } = this.layout;
    reportAll(entry, [
      ...strayProblems("natAllocationIds", this.allocationIds.keys(), zones, "zone with a NAT gateway"),
      ...idProblems("natAllocationIds", this.allocationIds.values(), "eipalloc-"),
    ]);
    for (const sharers of groupBy(this.allocationIds, ([, id]) => id).values()) {
      // Zonal gateways with one address are refused as duplicates.
      if (sharers.length < 2 || !this.regionalId) continue;
      report(entry, `natAllocationIds gives ${listOf(sharers.map(([zone]) => zone))} one address. Give each its own.`);
    }
    const ids = [...this.allocationIds.values()];
    const now = ids.length === 0 ? {} : { isRegional: this.regionalId !== undefined, ids: ids.join(" ") };
    checkEdit<{ isRegional?: boolean; ids?: string }>(
      entry,
      "natAllocationIds",
      now,
      (before) =>
        before.isRegional !== now.isRegional &&
        ids.some((id) => before.ids!.split(" ").includes(id)) &&
        'an address goes between a zonal and a regional NAT gateway, and Terraform would not wait until it is free. Apply nat "none" first.',
    );
  }
}
