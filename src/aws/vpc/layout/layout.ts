import { KeyedEntry } from "../../../core/entry";
import { checkFields, entriesOf, ENTRY_FIELDS, Field, Fields, is, isMap, oneOf, required } from "../../../core/fields";
import { KeyedGroup } from "../../../core/group";
import { reportAll } from "../../../core/problems";
import { isKnown } from "../../../core/tokens";
import { Cidr } from "../../../net/cidr";
import { ENTRIES } from "../../common/fields";
import { knownCidr, strayProblems } from "../../common/problems";
import { RouteTableMode } from "../props/routes";
import { PublicAccessExclusion } from "../props/settings";
import { enter } from "../site";
import { VpcOptions } from "../props/vpcs";
import { IpFamily, SubnetAccess, TierOptions, ZoneOptions } from "../props/tiers";
import { literalZones, slotOf } from "./zones";

/** The entries of a VPC, its tiers and their zones. Ranges are worked out on this before any resource is made. */
export interface Layout {
  readonly entry: KeyedEntry;
  readonly options: VpcOptions;
  /** What tiers are placed in: the VPC's range, or one from 0.0.0.0 if IPAM chooses that. */
  readonly range: string;
  readonly zones: string[];
  readonly tiers: Tier[];
}

export interface Tier {
  readonly key: string;
  readonly entry: KeyedEntry;
  readonly options: TierOptions;
  readonly cells: Cell[];
  /** What its slots are cut from. */
  range?: string;
}

/** The place of one subnet: a tier in a zone. */
export interface Cell {
  readonly tier: Tier;
  readonly zone: string;
  readonly entry: KeyedEntry;
  readonly options: ZoneOptions;
  readonly slot?: number;
  /** Missing only after a problem has been reported. */
  cidrBlock?: string;
  ipv6Index?: number;
  /** Whether a route of the user's leads to 0.0.0.0/0. */
  hasOwnWayOut?: boolean;
}

/** Addresses must be known to be kept apart. */
export const LITERAL_NUMBER: Field = {
  expected: "a number, known at synth",
  accepts: (value) => is.number.accepts(value) && isKnown(value),
};

export const LITERAL_NUMBERS: Field = {
  expected: "a map of numbers that are known at synth",
  accepts: (value) => isMap(value) && Object.values(value).every(LITERAL_NUMBER.accepts),
};

const TIER_FIELDS: Fields<TierOptions> = {
  access: required(oneOf(SubnetAccess)),
  cidrBlock: is.string,
  prefixLength: LITERAL_NUMBER,
  secondaryRange: is.string,
  zoneCidrBlocks: is.stringMap,
  zones: is.strings,
  zoneOptions: is.map,
  ipFamily: oneOf(IpFamily),
  firstIpv6Index: LITERAL_NUMBER,
  assignIpv6AddressOnCreation: is.boolean,
  mapPublicIpOnLaunch: is.boolean,
  enableDns64: is.boolean,
  routes: ENTRIES,
  routeTables: oneOf(RouteTableMode),
  routeTableTier: is.string,
  publicAccessExclusion: oneOf(PublicAccessExclusion),
  tags: is.tags,
  ...ENTRY_FIELDS,
};

const ZONE_FIELDS: Fields<ZoneOptions> = {
  ipv6Index: LITERAL_NUMBER,
  importRouteTableId: is.string,
  tags: is.tags,
  ...ENTRY_FIELDS,
};

export function layOut(entry: KeyedEntry, options: VpcOptions): Layout {
  const group = new KeyedGroup(entry, "Default");
  if (options.vpcId !== undefined) entry.markMain(group);
  const tiers = entriesOf(entry, "tiers", options.tiers).map(([key, tier]) => layOutTier(group, key, tier, options));
  const range = ipamSizeOf(options) === undefined ? options.cidrBlock : `0.0.0.0${options.cidrBlock}`;
  return { entry, options, range, zones: literalZones(options.zones), tiers };
}

function layOutTier(tiers: KeyedGroup, key: string, options: TierOptions, vpc: VpcOptions): Tier {
  checkFields(tiers, options, TIER_FIELDS, key);
  const entry = enter(tiers, key, options, vpc);
  const group = new KeyedGroup(entry, "Default");
  entry.markMain(group);

  const zones = literalZones(vpc.zones).filter((zone) => options.zones?.includes(zone) ?? true);
  reportAll(entry, [
    ...strayProblems("zones", options.zones ?? [], vpc.zones, "zone of the VPC"),
    ...strayProblems("zoneCidrBlocks", Object.keys(options.zoneCidrBlocks ?? {}), zones, "zone of the tier"),
    ...strayProblems("zoneOptions", Object.keys(options.zoneOptions ?? {}), zones, "zone of the tier"),
  ]);
  const tier: Tier = { key: entry.key, entry, options, cells: [] };
  for (const zone of zones) {
    const own = options.zoneOptions?.[zone] ?? {};
    checkFields(group, own, ZONE_FIELDS, zone);
    tier.cells.push({ tier, zone, entry: enter(group, zone, own, vpc), options: own, slot: slotOf(vpc, zone) });
  }
  return tier;
}

/** Forgotten subnets count: they still hold their ranges, and still use their gateways. */
export const isEnabled = ({ options }: Tier | Cell): boolean => options.enabled !== false;

export const cellsOf = ({ tiers }: Layout): Cell[] => tiers.flatMap((tier) => tier.cells);

export const enabledCells = (layout: Layout): Cell[] =>
  cellsOf(layout).filter((cell) => isEnabled(cell.tier) && isEnabled(cell));

export const describeCell = ({ tier, zone }: Cell): string => `${JSON.stringify(tier.key)} in ${zone}`;

export function familyOf({ options }: Tier, layout: Layout): IpFamily {
  return options.ipFamily ?? (layout.options.ipv6 ? IpFamily.DUAL_STACK : IpFamily.IPV4);
}

/** The prefix length of a VPC that gives a size alone. */
export function ipamSizeOf({ cidrBlock }: VpcOptions): number | undefined {
  return /^\/\d{1,2}$/.test(cidrBlock) ? Number(cidrBlock.slice(1)) : undefined;
}

/** The IPv4 ranges of a VPC that are known at synth. */
export function rangesOfVpc({ options }: Layout): Cidr[] {
  const { cidrBlock, secondaryCidrBlocks = {}, secondaryRangeOptions = {} } = options;
  const keys = Object.keys(secondaryCidrBlocks).filter((key) => secondaryRangeOptions[key]?.enabled !== false);
  return [cidrBlock, ...keys.sort().map((key) => secondaryCidrBlocks[key])].flatMap((range) => knownCidr(range) ?? []);
}
