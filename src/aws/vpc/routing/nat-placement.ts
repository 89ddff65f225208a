import { unique } from "../../../util/collections";
import { atSynth, listOf, report } from "../../../core/findings";
import { ADD_A_LOCK } from "../../../core/sized-ranges";
import { choicesOf } from "../../../core/synth/lock-link";
import { isKnown } from "../../../core/tokens";
import { reportAll } from "../../../core/problems";
import { strayProblems } from "../../common/problems";
import { isAlwaysOn, isLeftOut } from "../../../core/switches";
import { Cell, cellsOf, isEnabled, Layout, Tier } from "../layout/layout";
import { NatMode } from "../props/vpcs";
import { hasTwinElsewhere } from "../layout/sized-tiers";
import { IpFamily, SubnetAccess } from "../props/tiers";
import { isEdgeZone } from "../layout/zones";

const TIER = "natTier";
const ZONE = "natZone";
/** The ranges of the NAT tier's subnets, by which it is known after a rename that was not declared. */
const SUBNETS = "natSubnets";

/** The public subnets that hold a NAT gateway, those that routes use first. None, after a problem has been reported. */
export function placeNat(layout: Layout): Cell[] {
  const { nat = NatMode.NONE, spareNatZones = [] } = layout.options;
  if (nat === NatMode.NONE && spareNatZones.length > 0)
    report(layout.entry, 'spareNatZones needs a nat other than "none". Remove it.');
  if (nat !== NatMode.PER_ZONE && layout.options.borrowNatFrom)
    report(layout.entry, 'borrowNatFrom is for nat "per-zone". Remove it.');
  const isZonal = nat === NatMode.SINGLE || nat === NatMode.PER_ZONE;
  const tier = isZonal || (nat === NatMode.REGIONAL && spareNatZones.length > 0) ? chooseTier(layout) : undefined;
  if (!tier) return [];
  const zones = tier.cells.map(({ zone }) => zone);
  reportAll(
    layout.entry,
    strayProblems("spareNatZones", spareNatZones, zones, `zone of the tier ${JSON.stringify(tier.key)}`),
  );
  const cells = unique([...routedNats(layout, tier), ...tier.cells.filter(({ zone }) => spareNatZones.includes(zone))]);
  for (const { entry } of cells.filter((cell) => isEdgeZone(cell.zone) && !cell.entry.absent)) {
    report(
      entry,
      'a Local or Wavelength Zone cannot have this NAT gateway, whose address is the region\'s. Use nat "single" in a regular zone, or leave the zone out of this tier.',
    );
  }
  return cells;
}

function routedNats(layout: Layout, tier: Tier): Cell[] {
  const { nat } = layout.options;
  const choices = choicesOf(layout.entry);
  choices?.record(layout.entry, TIER, tier.key, layout.options.natTier === undefined && publicTiers(layout).length > 1);
  if (rangesOf(tier).length > 0) choices?.record(layout.entry, SUBNETS, rangesOf(tier).join(" "));

  const hosts = tier.cells.filter(({ options }) => isAlwaysOn(options));
  if (nat === NatMode.REGIONAL) return [];
  if (nat === NatMode.PER_ZONE) {
    const lenders = new Map(Object.entries(layout.options.borrowNatFrom ?? {}));
    const served = hosts.map(({ zone }) => zone).filter((zone) => !lenders.has(zone));
    reportAll(layout.entry, [
      ...strayProblems("borrowNatFrom", lenders.keys(), layout.zones, "zone of the VPC"),
      ...strayProblems("borrowNatFrom", lenders.values(), served, "zone with a NAT gateway"),
    ]);
    refuseStrandedZones(layout, tier, [...served, ...lenders.keys()]);
    return tier.cells.filter(({ zone }) => !lenders.has(zone));
  }
  const host = chooseZone(layout, tier, hosts);
  if (host) choices?.record(layout.entry, ZONE, host.zone, layout.options.natZone === undefined);
  return host ? [host] : [];
}

const publicTiers = ({ tiers }: Layout) =>
  tiers.filter(
    (tier) => tier.options.access === SubnetAccess.PUBLIC && tier.options.ipFamily !== IpFamily.IPV6 && isEnabled(tier),
  );

const rangesOf = ({ cells }: Tier) => cells.map(({ cidrBlock }) => cidrBlock).filter(isKnown);

/** The VPC's own record, or else those of its namesakes if its construct may have moved. */
function recalled(layout: Layout, name: string): string[] {
  const choices = choicesOf(layout.entry);
  const own = choices?.recall(layout.entry, name);
  if (own !== undefined) return [own];
  return choices && hasTwinElsewhere(layout, choices) ? unique(choices.recallNamesakes(layout.entry, name)).sort() : [];
}

function refuse({ entry }: Layout, message: string): undefined {
  report(entry, message);
  return undefined;
}

function announce({ entry }: Layout, field: string, value: string): void {
  atSynth(entry, (findings) =>
    findings.info(entry, `${field} is now ${JSON.stringify(value)}, and the lock keeps it.`),
  );
}

function chooseTier(layout: Layout): Tier | undefined {
  const { nat, natTier } = layout.options;
  const publics = publicTiers(layout);
  const usable = publics.filter(({ options }) => isAlwaysOn(options));
  const keys = listOf(usable.map(({ key }) => key));
  if (usable.length === 0) {
    const which =
      publics.length > 0 ? "a public tier that is neither forgotten nor switched by a token" : "a public tier";
    return refuse(layout, `nat is "${nat}", but NAT gateways need ${which}. Add one, or use nat "none".`);
  }
  if (natTier !== undefined) {
    return (
      usable.find(({ key }) => key === natTier.normalize("NFC")) ??
      refuse(layout, `natTier is "${natTier}", which is no public tier that is always on. Use one of: ${keys}.`)
    );
  }
  const formerKeys = recalled(layout, TIER);
  if (formerKeys.length > 0) {
    const formerRanges = recalled(layout, SUBNETS).flatMap((ranges) => ranges.split(" "));
    const byKey = usable.filter(({ key, options }) =>
      [key, ...(options.movedFrom ?? [])].some((it) => formerKeys.includes(it)),
    );
    const found =
      byKey.length > 0 ? byKey : usable.filter((tier) => rangesOf(tier).some((it) => formerRanges.includes(it)));
    if (found.length === 1) return found[0];
    return refuse(
      layout,
      `the lock has the NAT in the tier ${listOf(formerKeys)}, which is not one public tier of this VPC. Put that ` +
        `back, or set natTier once to one of: ${keys}. Moving replaces the gateways, and keeps their addresses.`,
    );
  }
  if (publics.length === 1) return usable[0];
  if (!choicesOf(layout.entry)) {
    return refuse(
      layout,
      `the NAT could be in any of the public tiers ${listOf(publics.map(({ key }) => key))}. ` +
        `Set natTier, to the one that holds it now if it exists; or, for a new VPC, ${ADD_A_LOCK}.`,
    );
  }
  announce(layout, TIER, usable[0].key);
  return usable[0];
}

function chooseZone(layout: Layout, tier: Tier, hosts: Cell[]): Cell | undefined {
  const { natZone } = layout.options;
  const zones = listOf(hosts.map(({ zone }) => zone));
  const lacks = `where the tier ${JSON.stringify(tier.key)} has no subnet that is always on`;
  if (natZone !== undefined) {
    return (
      hosts.find(({ zone }) => zone === natZone) ??
      refuse(layout, `natZone is "${natZone}", ${lacks}. Use one of: ${zones}.`)
    );
  }
  if (!choicesOf(layout.entry) || hosts.length === 0) {
    return refuse(layout, `nat is "single", so it needs a zone. Set natZone to one of: ${zones}; or ${ADD_A_LOCK}.`);
  }
  const formerZones = recalled(layout, ZONE);
  if (formerZones.length === 0) {
    const host = hosts.find(({ zone }) => !isEdgeZone(zone)) ?? hosts[0];
    announce(layout, ZONE, host.zone);
    return host;
  }
  const found = hosts.filter(({ zone }) => formerZones.includes(zone));
  if (found.length === 1) return found[0];
  const state = found.length === 0 ? `, ${lacks}. Put that zone back, or set` : " for VPCs of this name. Set";
  return refuse(
    layout,
    `the lock has the NAT in ${listOf(formerZones)}${state} natZone once to one of: ${zones}. ` +
      "In another zone the NAT gets a new public address.",
  );
}

function refuseStrandedZones(layout: Layout, tier: Tier, served: string[]): void {
  for (const cell of cellsOf(layout)) {
    const { access, ipFamily, routeTableTier } = cell.tier.options;
    const needsNat = access === SubnetAccess.PRIVATE && ipFamily !== IpFamily.IPV6 && routeTableTier === undefined;
    if (!needsNat || served.includes(cell.zone) || [cell, cell.tier].some((it) => isLeftOut(it.options))) continue;
    // At synth, since the tier may yet be given a route of its own.
    atSynth(cell.entry, (findings) => {
      if (cell.hasOwnWayOut) return;
      findings.problem(
        cell.entry,
        `nat is "per-zone", but the tier ${JSON.stringify(tier.key)} has no subnet in ${cell.zone} to hold a gateway. ` +
          'Give it one, name another zone in borrowNatFrom, or use nat "single".',
      );
    });
  }
}
