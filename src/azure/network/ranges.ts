import { KeyedEntry } from "../../core/entry";
import { report } from "../../core/findings";
import { numberProblems, Problem, problem, reportAll } from "../../core/problems";
import { ADD_A_LOCK, parsedRanges, RANGE, RangeChooser, Sized, Wording } from "../../core/sized-ranges";
import { choicesOf } from "../../core/synth/lock-link";
import { isKnown, isToken } from "../../core/tokens";
import { Cidr, cidrProblem, contains, formatCidr, overlappingPairs, tryParseAddresses } from "../../net/cidr";
import { sortBy } from "../../util/collections";
import { conflictProblems, problemIf } from "../problems";
import { VirtualNetworkSubnet } from "./props";

const WORDING: Wording = {
  noun: "subnet",
  field: "addressPrefixes",
  give: (range) => `addressPrefixes: ["${range}"]`,
  resizing: "gives it another range, which Azure refuses while addresses are in use",
};

const RESERVED = ["224.0.0.0/4", "255.255.255.255/32", "127.0.0.0/8", "169.254.0.0/16", "168.63.129.16/32"];
const SMALLEST_SUBNET = 29;

export interface PlacedSubnet {
  readonly entry: KeyedEntry;
  readonly options: VirtualNetworkSubnet;
  addressPrefixes: string[];
}

/** Those of a list that are known at synth. */
export const knownRanges = (list: string[] | undefined): Cidr[] => (isKnown(list) ? parsedRanges(list) : []);

const hasTokens = (list: string[] | undefined) => isToken(list) || !!list?.some(isToken);

export function rangeListProblems(field: string, list: string[] | undefined): Problem[] {
  if (!isKnown(list)) return [];
  const malformed = list.filter(isKnown).flatMap((range) => cidrProblem(range) ?? []);
  const ranges = knownRanges([...new Set(list)]);
  return [
    ...problemIf(list.length === 0, field, `${field} is empty. List a range, such as "10.0.0.0/24".`),
    ...malformed.map((message) => ({ field, message: `${field}: ${message}` })),
    ...ranges
      .filter((range) => parsedRanges(RESERVED).some((reserved) => contains(reserved, range)))
      .map((range) => problem(field, `has ${formatCidr(range)}, which Azure reserves. Give a private range.`)),
    ...overlappingPairs(ranges, (range) => range).map(([wide, narrow]) =>
      problem(field, `has ${formatCidr(narrow)} inside ${formatCidr(wide)}. Remove one.`),
    ),
  ];
}

/** Checks the ranges that subnets give, and fills in those that they give by size. */
export function assignRanges(network: KeyedEntry, addressSpace: string[] | undefined, subnets: PlacedSubnet[]): void {
  const spaces = addressSpace && !hasTokens(addressSpace) ? knownRanges(addressSpace) : undefined;
  for (const { entry, options } of subnets) reportAll(entry, subnetRangeProblems(options, spaces));
  chooseRanges(network, spaces, subnets);

  const choices = choicesOf(network);
  for (const { entry, options, addressPrefixes } of subnets) {
    const [range] = sortBy(
      knownRanges(addressPrefixes)
        .filter(({ family }) => family === 4)
        .map(formatCidr),
      String,
    );
    const [before] = parsedRanges([choices?.recall(entry, RANGE)]);
    if (before && spaces && !entry.absent && !spaces.some((space) => contains(space, before))) {
      choices!.confirm(
        entry,
        `it was in ${formatCidr(before)}, which addressSpace no longer holds, and Azure changes a network before its subnets. ` +
          "Apply two edits in turn: first move the subnet, with both ranges in addressSpace, then drop the old range.",
        "If the network is replaced too, or that range was never applied",
      );
    }
    if (range) choices?.record(entry, RANGE, range, options.addressPrefixes === undefined);
  }
  const claims = subnets
    .filter(({ options }) => options.enabled !== false)
    .flatMap((subnet) => knownRanges(subnet.addressPrefixes).map((cidr) => ({ ...subnet, cidr })));
  for (const [wide, narrow] of overlappingPairs(claims, ({ cidr }) => cidr)) {
    const areSized = !wide.options.addressPrefixes && !narrow.options.addressPrefixes;
    if (wide.entry === narrow.entry || areSized) continue;
    report(
      narrow.entry,
      `its range ${formatCidr(narrow.cidr)} overlaps ${formatCidr(wide.cidr)} of "${wide.entry.key}". Give each a range of its own.`,
    );
  }
}

function subnetRangeProblems(options: VirtualNetworkSubnet, spaces: Cidr[] | undefined): Problem[] {
  const { addressPrefixes, prefixLength } = options;
  const field = "addressPrefixes";
  return [
    ...conflictProblems(options, [field, "prefixLength"]),
    ...problemIf(
      (addressPrefixes ?? prefixLength) === undefined,
      field,
      `it has no range. Give ${field} or prefixLength.`,
    ),
    ...numberProblems("prefixLength", prefixLength, 2, SMALLEST_SUBNET),
    ...rangeListProblems(field, addressPrefixes),
    ...knownRanges(addressPrefixes).flatMap((range) => {
      const refuse = (rest: string) => problem(field, `has ${formatCidr(range)}${rest}`);
      if (range.family === 6 && range.prefixLength !== 64) return refuse(". An IPv6 subnet must be a /64.");
      if (range.family === 4 && range.prefixLength > SMALLEST_SUBNET)
        return refuse(`. Give a /${SMALLEST_SUBNET} or wider.`);
      if (!spaces?.length || spaces.some((space) => contains(space, range))) return [];
      return refuse(`, which is outside the network. Give a part of ${spaces.map(formatCidr).join(" or ")}.`);
    }),
  ];
}

function chooseRanges(network: KeyedEntry, spaces: Cidr[] | undefined, subnets: PlacedSubnet[]): void {
  const choices = choicesOf(network);
  const within = spaces?.filter(({ family }) => family === 4).sort((a, b) => Number(a.first - b.first)) ?? [];
  const sized = subnets.flatMap((subnet): (Sized & { subnet: PlacedSubnet })[] => {
    const { entry, options } = subnet;
    const { prefixLength } = options;
    if (prefixLength === undefined || options.addressPrefixes) return [];
    if (!choices)
      report(
        entry,
        `prefixLength needs a lock to keep the range that is chosen. Give addressPrefixes, or ${ADD_A_LOCK}.`,
      );
    else if (within.length === 0 || isToken(prefixLength) || subnets.some((it) => hasTokens(it.addressPrefixes))) {
      report(
        entry,
        "prefixLength needs an IPv4 addressSpace, and every range of the network known at synth. Give addressPrefixes.",
      );
    } else if (subnetRangeProblems(options, spaces).length === 0) return [{ subnet, entry, prefixLength, within }];
    return [];
  });
  if (sized.length === 0) return;
  const given = subnets.flatMap(({ addressPrefixes }) => knownRanges(addressPrefixes));
  new RangeChooser(network, choices!, WORDING).choose(sized, () => given);
  for (const { subnet, range } of sized) subnet.addressPrefixes = range ? [range] : [];
}

export function addressProblems(field: string, address: string | undefined): Problem[] {
  const isWrong = isKnown(address) && (address.includes("/") || !tryParseAddresses(address));
  return problemIf(isWrong, field, `${field} has ${JSON.stringify(address)}. Give one address, such as "10.0.0.4".`);
}
