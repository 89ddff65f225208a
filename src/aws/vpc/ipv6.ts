import { report } from "../../core/findings";
import { numberProblems, reportAll } from "../../core/problems";
import { isToken } from "../../core/tokens";
import { knownCidr } from "../common/problems";
import { Cell, cellsOf, describeCell, enabledCells, Layout } from "./layout";
import { LAST_SLOT } from "./zones";

/** Amazon gives a VPC a /56, and a subnet takes a /64. */
export const IPV6_INDEX_BITS = 8;
const LAST_INDEX = 2 ** IPV6_INDEX_BITS - 1;

const REMEDY = "Give the tier a firstIpv6Index, or the zone an ipv6Index in zoneOptions.";

/** Gives each subnet one of the VPC's /64s, which depends on no other subnet. */
export function assignIpv6Indexes(layout: Layout): void {
  if (!layout.options.ipv6) return;
  for (const { entry, options } of layout.tiers) {
    reportAll(entry, numberProblems("firstIpv6Index", options.firstIpv6Index, 0, LAST_INDEX - LAST_SLOT));
  }
  for (const cell of cellsOf(layout)) {
    reportAll(cell.entry, numberProblems("ipv6Index", cell.options.ipv6Index, 0, LAST_INDEX));
    cell.ipv6Index = cell.options.ipv6Index ?? derivedIndex(cell, layout.options.cidrBlock);
  }
  const holders = new Map<number, Cell>();
  for (const cell of enabledCells(layout)) {
    if (cell.ipv6Index === undefined) continue;
    const holder = holders.get(cell.ipv6Index);
    if (!holder) holders.set(cell.ipv6Index, cell);
    else
      report(
        cell.entry,
        `its IPv6 range would be /64 number ${cell.ipv6Index}, which ${describeCell(holder)} has too. ${REMEDY}`,
      );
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
  return vpc && subnet && Number(((subnet.first - vpc.first) << BigInt(IPV6_INDEX_BITS)) / (vpc.last - vpc.first + 1n));
}
