import { numberProblems, Problem, problem } from "../../../core/problems";
import { isKnown, isToken } from "../../../core/tokens";
import { strayProblems } from "../../common/problems";
import { VpcOptions } from "../props/vpcs";

/** A tier's range is cut into 2 ** SLOT_BITS slots, however many zones there are. */
export const SLOT_BITS = 3;
export const LAST_SLOT = 2 ** SLOT_BITS - 1;

/** Such as use1-az1, usw2-lax1-az1 or use1-wl1-bos-wlz1. */
export const isZoneId = (zone: string): boolean => /^[a-z]+\d+(-[a-z]+\d*)*-(az|wlz)\d+$/.test(zone);

/** Whether it is a Local Zone or a Wavelength Zone, which lies outside its region's own network. */
export const isEdgeZone = (zone: string): boolean =>
  isZoneId(zone) ? zone.split("-").length > 2 : /\d-[a-z]/.test(zone);

/** The letter of a zone that is named by its region and a letter, which a Local Zone is not. */
const letterOf = (zone: string) => /^[a-z]+(?:-[a-z]+)+-\d+([a-z])$/.exec(zone)?.[1];

/** The zones that can be keys, sorted and each once. */
export const literalZones = (zones: string[]): string[] => [...new Set(zones)].filter((zone) => !isToken(zone)).sort();

export function slotOf({ zoneSlots = {} }: VpcOptions, zone: string): number | undefined {
  const slot = Object.hasOwn(zoneSlots, zone)
    ? zoneSlots[zone]
    : (letterOf(zone)?.charCodeAt(0) ?? NaN) - "a".charCodeAt(0);
  return Number.isInteger(slot) && slot >= 0 && slot <= LAST_SLOT ? slot : undefined;
}

export function zoneProblems({ region, zones, zoneSlots = {} }: VpcOptions): Problem[] {
  const problems = zones.flatMap((zone, index): Problem[] => {
    if (isToken(zone)) {
      return [problem("zones", 'lists a token, but zones are keys. Write them out, as in ["us-east-1a"].')];
    }
    if (zones.indexOf(zone) < index) return [problem("zones", `lists "${zone}" twice. Remove one.`)];
    if (!isKnown(region) || isInRegion(zone, region)) return [];
    return [problem("zones", `lists "${zone}", which is no zone of ${region}. Give one like "${region}a".`)];
  });
  return [
    ...problems,
    ...strayProblems("zoneSlots", Object.keys(zoneSlots), zones, "zone of the VPC"),
    ...Object.entries(zoneSlots).flatMap(([zone, slot]) => numberProblems(`zoneSlots["${zone}"]`, slot, 0, LAST_SLOT)),
  ];
}

function isInRegion(zone: string, region: string): boolean {
  if (!isZoneId(zone)) return zone.startsWith(region) && /^([a-z]|(-[a-z\d]+)+)$/.test(zone.slice(region.length));
  // An id starts with its region's initials: apne1 for ap-northeast-1. Other partitions abbreviate in their own ways.
  const [, area, direction, number] = /^([a-z]{2})-([a-z]+)-(\d+)$/.exec(region) ?? [];
  const initials = direction?.replace(/north|south|east|west|central/g, (word) => word[0]);
  return area === undefined || zone.startsWith(`${area}${initials}${number}-`);
}
