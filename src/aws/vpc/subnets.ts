import { Fn } from "cdktf";
import { checkEdit } from "../../core/edits";
import { KeyedEntry } from "../../core/entry";
import { report } from "../../core/findings";
import { lookUp } from "../../core/keys";
import { reportAll } from "../../core/problems";
import { isKnown, isToken } from "../../core/tokens";
import { contains } from "../../net/cidr";
import { knownCidr, strayProblems } from "../common/problems";
import { aws } from "../common/provider";
import { IPV6_INDEX_BITS } from "./layout/ipv6";
import { Cell, cellsOf, enabledCells, familyOf, ipamSizeOf, isEnabled, Layout, Tier } from "./layout/layout";
import { isZoneId } from "./layout/zones";
import { IpFamily } from "./props/tiers";
import { Site } from "./site";

/** The subnets of a VPC. */
export class Subnets {
  private readonly resources = new Map<Cell, ReturnType<typeof aws.subnet>>();

  constructor(
    private readonly layout: Layout,
    private readonly site: Site,
  ) {
    for (const cell of cellsOf(layout)) this.addSubnet(cell);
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

  /** A subnet's IPv4 range. In a VPC whose range IPAM chooses, the layout has only its place. */
  public cidrBlockOf({ cidrBlock }: Cell): string | undefined {
    const [size, cidr] = [ipamSizeOf(this.layout.options), knownCidr(cidrBlock)];
    if (size === undefined || !cidr || !contains(knownCidr(this.layout.range) ?? cidr, cidr)) return cidrBlock;
    return Fn.cidrsubnet(
      this.site.cidrBlock,
      cidr.prefixLength - size,
      Number(cidr.first >> BigInt(32 - cidr.prefixLength)),
    );
  }

  /**
   * The subnets that a part of the VPC asks for. None, after a problem has been reported.
   *
   * @param without What follows if there are none, as in "the endpoint would have no address".
   */
  public select(entry: KeyedEntry, wanted: { tier: string; zones?: string[] }, without: string): Cell[] {
    const keys = this.layout.tiers.map(({ key }) => key);
    const strays = strayProblems("tier", [wanted.tier], keys, `tier of ${JSON.stringify(this.layout.entry.key)}`);
    reportAll(entry, strays);
    if (strays.length > 0) return [];
    const tier = this.tier(wanted.tier);
    const tierZones = tier.cells.map(({ zone }) => zone);
    const { zones = tierZones } = wanted;
    reportAll(entry, strayProblems("zones", zones, tierZones, `zone of the tier ${JSON.stringify(tier.key)}`));
    if (zones.length === 0) report(entry, `zones is empty, so ${without}. List one, or remove zones.`);
    if (!isEnabled(tier) && !entry.absent) {
      report(entry, `tier "${tier.key}" is disabled, so ${without}. Disable it too, or give another tier.`);
    }
    return tier.cells.filter(({ zone }) => zones.includes(zone));
  }

  /** The ids of those that exist. A forgotten one stays in, so that the reference stops the synth. */
  public idList(cells: Cell[]): string[] {
    const present = cells.filter(isEnabled);
    const mayBeOff = ({ options, tier }: Cell) => [options.enabled, tier.options.enabled].some(isToken);
    const ids = present.map((cell) =>
      mayBeOff(cell) ? cell.entry.orNull(this.resourceOf(cell).id) : this.resourceOf(cell).id,
    );
    return present.some(mayBeOff) ? Fn.compact(ids) : ids;
  }

  /** For a resource that lists subnets and has an interface in each: Terraform deletes a subnet before it updates the list. */
  public hold(entry: KeyedEntry, cells: Cell[] | undefined): void {
    const describe = ({ zone, cidrBlock }: Cell) => (isKnown(cidrBlock) ? `${cidrBlock} in ${zone}` : zone);
    const vpc = this.layout.range;
    const now = cells ? { vpc, held: cells.filter(isEnabled).map(describe).join(",") } : {};
    checkEdit<{ vpc?: string; held?: string }>(entry, "subnets", now, (before) => {
      const remaining = enabledCells(this.layout).map(describe);
      const lost = before.held!.split(",").find((it) => it && !remaining.includes(it));
      return (
        before.vpc === now.vpc &&
        lost &&
        `it has an interface in the subnet ${lost}, which this edit deletes, and AWS would refuse that. ` +
          "Apply two edits in turn: first leave that zone out of this entry's zones, then change the subnet."
      );
    });
  }

  private addSubnet(cell: Cell): void {
    const { entry, tier, zone, ipv6Index } = cell;
    const { region, vpcId, ipv6CidrBlock } = this.site;
    const isIpv6Only = familyOf(tier, this.layout) === IpFamily.IPV6;
    const subnet = aws.subnet(entry, "subnet", {
      region,
      vpcId,
      cidrBlock: this.cidrBlockOf(cell),
      ...(isZoneId(zone) ? { availabilityZoneId: zone } : { availabilityZone: zone }),
      ...(ipv6CidrBlock !== undefined &&
        ipv6Index !== undefined && {
          ipv6CidrBlock: Fn.cidrsubnet(ipv6CidrBlock, IPV6_INDEX_BITS, ipv6Index),
          assignIpv6AddressOnCreation: tier.options.assignIpv6AddressOnCreation ?? true,
        }),
      // AWS turns the record on in such a subnet, and refuses to turn it off.
      ...(isIpv6Only && { ipv6Native: true, enableResourceNameDnsAaaaRecordOnLaunch: true }),
      enableDns64: tier.options.enableDns64,
      mapPublicIpOnLaunch: tier.options.mapPublicIpOnLaunch,
      tags: this.site.nameTag(entry, tier.key, zone),
      dependsOn: isIpv6Only ? undefined : this.rangesAround(cell),
    });
    entry.markMain(subnet);
    this.resources.set(cell, subnet);
  }

  /** The associations of the secondary ranges that a subnet may lie in. */
  private rangesAround(cell: Cell) {
    const cidr = knownCidr(cell.cidrBlock);
    const ranges = this.site.secondaryRanges.filter(({ key, cidrBlock, companion }) => {
      const range = knownCidr(cidrBlock);
      const isSurelyIn = !!cidr && !!range && contains(range, cidr);
      if (isSurelyIn && companion.enabled === false && !cell.entry.absent) {
        report(cell.tier.entry, `it lies in the range "${key}", which is disabled. Disable the tier too.`);
      }
      return isSurelyIn || !cidr || !range;
    });
    return ranges.length > 0 ? ranges.map(({ association }) => association) : undefined;
  }
}
