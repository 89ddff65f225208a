import { Fn } from "cdktf";
import { report } from "../../../core/findings";
import { Problem, problem, reportAll } from "../../../core/problems";
import { isToken } from "../../../core/tokens";
import { Cidr, contains, formatCidr, overlappingPairs, partOf } from "../../../net/cidr";
import { cidrProblems, knownCidr } from "../../common/problems";
import { IpFamily } from "../props/tiers";
import { Cell, cellsOf, describeCell, ipamSizeOf, isEnabled, Layout, Tier } from "./layout";
import { chooseRanges, recordRanges } from "./sized-tiers";
import { LAST_SLOT, SLOT_BITS } from "./zones";

const FOR_IPV4 = ["cidrBlock", "prefixLength", "secondaryRange", "zoneCidrBlocks", "mapPublicIpOnLaunch"] as const;

const WIDEST = 16;
const NARROWEST = 28;
const RESERVED = ["0.0.0.0/8", "127.0.0.0/8", "169.254.0.0/16", "224.0.0.0/4"];

/** Gives each tier its range and each subnet its IPv4 CIDR. */
export function assignRanges(layout: Layout): void {
  const { entry, options, range, tiers } = layout;
  const problems =
    ipamSizeOf(options) === undefined
      ? vpcRangeProblems("cidrBlock", range)
      : rangeProblems("cidrBlock", range, NARROWEST);
  reportAll(entry, problems);
  const all = [range, ...Object.values(options.secondaryCidrBlocks ?? {}).sort()].map(knownCidr);
  const spaces = problems.length === 0 && all.every(Boolean) ? (all as Cidr[]) : undefined;

  for (const tier of tiers) takeGivenRanges(tier, spaces);
  if (problems.length === 0) chooseRanges(layout, NARROWEST - SLOT_BITS);
  for (const cell of cellsOf(layout))
    if (!cell.tier.options.zoneCidrBlocks?.[cell.zone]) cell.cidrBlock ??= slotRange(cell);
  recordRanges(layout);
  refuseOverlaps(tiers.filter(isEnabled));
}

export function vpcRangeProblems(field: string, value: string): Problem[] {
  return [...rangeProblems(field, value, NARROWEST), ...reservedProblems(field, value)];
}

function reservedProblems(field: string, value: string): Problem[] {
  const cidr = knownCidr(value);
  const reserved = cidr && RESERVED.find((range) => contains(knownCidr(range)!, cidr));
  return reserved
    ? [
        problem(
          field,
          `"${value}" lies in ${reserved}, which no VPC can use. Give a private range, such as "10.0.0.0/16".`,
        ),
      ]
    : [];
}

function rangeProblems(field: string, value: string | undefined, narrowest: number, spaces?: Cidr[]): Problem[] {
  const problems = cidrProblems(field, value, 4);
  const cidr = knownCidr(value);
  if (problems.length > 0 || !cidr) return problems;
  if (cidr.prefixLength < WIDEST || cidr.prefixLength > narrowest) {
    const reason = narrowest < NARROWEST ? `, as each of its eight slots must be a /${NARROWEST} or wider` : "";
    return [problem(field, `"${value}" is a /${cidr.prefixLength}. Give a /${WIDEST} to /${narrowest}${reason}.`)];
  }
  if (!spaces || spaces.some((space) => contains(space, cidr))) return [];
  const isPlace =
    spaces[0].first === 0n ? " As IPAM chooses the VPC's range, a tier gives its place counted from 0.0.0.0." : "";
  return [
    problem(field, `"${value}" is outside the VPC.${isPlace} Give a part of ${spaces.map(formatCidr).join(" or ")}.`),
  ];
}

function takeGivenRanges(tier: Tier, spaces: Cidr[] | undefined): void {
  const { cidrBlock, prefixLength, zoneCidrBlocks = {}, ipFamily } = tier.options;
  if (ipFamily === IpFamily.IPV6) {
    for (const field of FOR_IPV4.filter((it) => tier.options[it]))
      report(tier.entry, `${field} is for IPv4, and the tier has IPv6 alone. Remove it.`);
    return;
  }
  if (tier.options.secondaryRange !== undefined && prefixLength === undefined) {
    report(tier.entry, "secondaryRange is for prefixLength. A range that is given tells where it lies: remove it.");
  }
  const checked = (field: string, value: string | undefined, narrowest: number) => {
    const problems = rangeProblems(field, value, narrowest, spaces);
    reportAll(tier.entry, problems);
    return problems.length === 0 ? value : undefined;
  };
  tier.range = checked("cidrBlock", cidrBlock, NARROWEST - SLOT_BITS);
  for (const cell of tier.cells) {
    cell.cidrBlock = checked(`zoneCidrBlocks["${cell.zone}"]`, zoneCidrBlocks[cell.zone], NARROWEST);
  }
  if (cidrBlock !== undefined && prefixLength !== undefined) {
    report(tier.entry, "it has both cidrBlock and prefixLength. Keep one.");
  }
  const bare = tier.cells.filter(({ zone }) => zoneCidrBlocks[zone] === undefined).map(({ zone }) => zone);
  if (cidrBlock !== undefined || prefixLength !== undefined || bare.length === 0) return;
  report(
    tier.entry,
    `it has no range for ${bare.join(", ")}. Give cidrBlock, or zoneCidrBlocks for every zone, ` +
      "or list the tier's own zones.",
  );
}

function slotRange({ tier: { range }, slot, entry, zone }: Cell): string | undefined {
  if (range === undefined) return undefined;
  if (slot === undefined) {
    report(
      entry,
      `the zone has no letter from a to h to give it a slot. Give the VPC zoneSlots: { "${zone}": ${LAST_SLOT} }, ` +
        `with a free slot from 0 to ${LAST_SLOT}, or give the tier zoneCidrBlocks for it.`,
    );
    return undefined;
  }
  if (isToken(range)) return Fn.cidrsubnet(range, SLOT_BITS, slot);
  const cidr = knownCidr(range)!;
  return formatCidr(partOf(cidr, cidr.prefixLength + SLOT_BITS, slot));
}

/** A tier's whole range counts, free slots too, so that adding a zone can never collide with another tier. */
function refuseOverlaps(tiers: Tier[]): void {
  const claims = tiers.flatMap((tier) => {
    const range = knownCidr(tier.range);
    const subnets = tier.cells.filter(isEnabled).flatMap((cell) => {
      const cidr = knownCidr(cell.cidrBlock);
      const isInRange = !!cidr && !!range && contains(range, cidr);
      return cidr ? [{ tier, cell, cidr, isInRange }] : [];
    });
    return [...(range ? [{ tier, cell: undefined, cidr: range, isInRange: false }] : []), ...subnets];
  });
  for (const [wide, narrow] of overlappingPairs(claims, ({ cidr }) => cidr)) {
    const isNews = wide.tier === narrow.tier ? wide.cell && narrow.cell : !wide.isInRange && !narrow.isInRange;
    if (!isNews) continue;
    const other = wide.cell ? describeCell(wide.cell) : `the tier ${JSON.stringify(wide.tier.key)}`;
    report(
      (narrow.cell ?? narrow.tier).entry,
      `its range ${formatCidr(narrow.cidr)} overlaps ${formatCidr(wide.cidr)} of ${other}. ` +
        `Give each a range${wide.tier === narrow.tier ? " or slot" : ""} of its own.`,
    );
    // One cause, one message: later checks pass over a subnet that has no range.
    for (const cell of narrow.cell ? [narrow.cell] : narrow.tier.cells) cell.cidrBlock = undefined;
  }
}
