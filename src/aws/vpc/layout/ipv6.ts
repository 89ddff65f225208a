import { checkEdit } from "../../../core/edits";
import { report } from "../../../core/findings";
import { numberProblems, reportAll } from "../../../core/problems";
import { isToken } from "../../../core/tokens";
import { contains } from "../../../net/cidr";
import { knownCidr } from "../../common/problems";
import { Cell, cellsOf, describeCell, enabledCells, familyOf, Layout, Tier } from "./layout";
import { IpFamily } from "../props/tiers";
import { isEdgeZone, LAST_SLOT } from "./zones";

/** Amazon gives a VPC a /56, and a subnet takes a /64. */
export const IPV6_INDEX_BITS = 8;
const LAST_INDEX = 2 ** IPV6_INDEX_BITS - 1;

const REMEDY = "Give the tier a firstIpv6Index, or the zone an ipv6Index in zoneOptions.";

/** Gives each subnet one of the VPC's /64s, which depends on no other subnet. */
export function assignIpv6Indexes(layout: Layout): void {
  if (layout.options.ipv6) assignIndexes(layout);
  for (const tier of layout.tiers) {
    const { ipFamily, enableDns64, assignIpv6AddressOnCreation } = tier.options;
    if (!layout.options.ipv6 && ipFamily !== undefined && hasIpv6(tier)) {
      const family = ipFamily === IpFamily.IPV6 ? "IPv6" : "dual stack";
      report(tier.entry, `ipFamily is ${family}, but the VPC has no IPv6 range. Give it ipv6: true.`);
    } else if (enableDns64 && familyOf(tier, layout) === IpFamily.IPV4) {
      report(tier.entry, "enableDns64 is for IPv6 hosts, and the tier has no IPv6. Remove it, or give the VPC ipv6.");
    } else if (ipFamily === IpFamily.IPV6 && assignIpv6AddressOnCreation === false) {
      report(tier.entry, "assignIpv6AddressOnCreation is false, but the tier has no other addresses. Remove it.");
    }
  }
  for (const cell of cellsOf(layout)) checkIpv6Edit(cell, layout);
}

const hasIpv6 = ({ options }: Tier): boolean => options.ipFamily !== IpFamily.IPV4;

/** Provider 6.25 changes a VPC before its subnets, and a subnet's /64 in place. AWS refuses both while they are in use. */
function checkIpv6Edit({ entry, tier, ipv6Index, cidrBlock }: Cell, layout: Layout): void {
  const assigns = ipv6Index !== undefined && (tier.options.assignIpv6AddressOnCreation ?? true);
  const now = ipv6Index === undefined ? {} : { ipv6Index, cidrBlock, assigns };
  checkEdit<Partial<{ ipv6Index: number; cidrBlock: string; assigns: boolean }>>(entry, "ipv6", now, (before) => {
    // A subnet with a new IPv4 range is replaced, and frees its /64 first.
    if (before.ipv6Index === undefined || before.cidrBlock !== cidrBlock) return undefined;
    if (!layout.options.ipv6) {
      return "the VPC cannot give up its IPv6 range while this subnet has a part of it. Apply two edits in turn: first ipFamily: IpFamily.IPV4 on every tier, then ipv6 off.";
    }
    if (tier.options.ipFamily === IpFamily.IPV6) {
      return (
        before.ipv6Index !== ipv6Index &&
        "AWS cannot change the /64 of a subnet that has IPv6 alone. Put the index back, and add a new tier."
      );
    }
    return (
      before.assigns &&
      assigns &&
      before.ipv6Index !== ipv6Index &&
      "AWS changes a subnet's /64 only while it assigns no IPv6 addresses. Give the tier assignIpv6AddressOnCreation: false in this edit, and drop that after the apply."
    );
  });
}

function assignIndexes(layout: Layout): void {
  for (const { entry, options } of layout.tiers) {
    reportAll(entry, numberProblems("firstIpv6Index", options.firstIpv6Index, 0, LAST_INDEX - LAST_SLOT));
  }
  for (const cell of cellsOf(layout).filter(({ tier }) => hasIpv6(tier))) {
    if (isEdgeZone(cell.zone) && !cell.entry.absent) {
      report(
        cell.entry,
        "the VPC's IPv6 range does not reach a Local or Wavelength Zone. Give the zone a tier of its own, with ipFamily: IpFamily.IPV4.",
      );
    }
    reportAll(cell.entry, numberProblems("ipv6Index", cell.options.ipv6Index, 0, LAST_INDEX));
    cell.ipv6Index = cell.options.ipv6Index ?? derivedIndex(cell, layout.range);
  }
  const holders = new Map<number, Cell>();
  for (const cell of enabledCells(layout)) {
    if (cell.ipv6Index === undefined) continue;
    const holder = holders.get(cell.ipv6Index);
    if (!holder) holders.set(cell.ipv6Index, cell);
    else {
      report(
        cell.entry,
        `its IPv6 range would be /64 number ${cell.ipv6Index}, which ${describeCell(holder)} has too. ${REMEDY}`,
      );
      // One cause, one message.
      cell.ipv6Index = undefined;
    }
  }
}

function derivedIndex({ tier, slot, cidrBlock, entry }: Cell, vpcCidrBlock: string): number | undefined {
  const { firstIpv6Index } = tier.options;
  if (firstIpv6Index !== undefined) {
    if (slot !== undefined) return firstIpv6Index + slot;
    report(
      entry,
      "the zone has no slot to add to firstIpv6Index. Give it one in zoneSlots, or an ipv6Index in zoneOptions.",
    );
    return undefined;
  }
  if (isToken(vpcCidrBlock) || isToken(cidrBlock)) {
    report(tier.entry, `its IPv6 ranges follow from its IPv4 ranges, which are not known at synth. ${REMEDY}`);
  }
  const [vpc, subnet] = [knownCidr(vpcCidrBlock), knownCidr(cidrBlock)];
  if (tier.options.ipFamily === IpFamily.IPV6 || (vpc && subnet && !contains(vpc, subnet))) {
    report(tier.entry, `its IPv6 ranges cannot follow from a place in the VPC's first IPv4 range. ${REMEDY}`);
    return undefined;
  }
  return vpc && subnet && Number(((subnet.first - vpc.first) << BigInt(IPV6_INDEX_BITS)) / (vpc.last - vpc.first + 1n));
}
