import { IdentityTable } from "../../identity/table";
import { cloudIdOf } from "../../terraform/read/cloud-id";
import { Plan } from "../../terraform/read/plan";
import { findDrift } from "./drift";
import { Findings } from "./findings";
import { findRaces } from "./races";
import { findShifts, listOf } from "./shifts";

/** Finds what a plan would destroy or break only because of how things are addressed. Each cause is named once. */
export function check({ changes, kept }: Plan, table = new IdentityTable()): Findings {
  const shifts = findShifts(changes, table);
  const shifted = new Set(shifts.map(({ block }) => block));
  const { drift, ambiguous } = findDrift(
    changes.filter(({ address }) => !shifted.has(listOf(address))),
    table,
  );
  const drifted = new Map(drift.map(({ from, to }) => [from, to]));
  const doubtful = new Set(ambiguous.map(({ address }) => address));
  const isExplained = (from: string, to: string) =>
    drifted.get(from) === to || doubtful.has(from) || (listOf(from) === listOf(to) && shifted.has(listOf(from)));
  const moving = new Set(drift.flatMap(({ from, to }) => [from, to]));
  const races = findRaces(changes, table, isExplained).map((race) => {
    return { ...race, movable: race.movable && !moving.has(race.from) && !moving.has(race.to) };
  });
  const twins = changes.flatMap(({ address, type, action, before }) => {
    const keptAt = (action === "delete" || action === "replace") && kept.get(cloudIdOf(type, before) ?? "");
    return keptAt && drifted.get(address) !== keptAt ? [{ address, keptAt }] : [];
  });
  return { drift, ambiguous, shifts, races, twins };
}
