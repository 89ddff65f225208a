import { parseAddress } from "../../terraform/address";
import { IdentityTable } from "../../identity/table";
import { Fields, isFields, mapFields, Unknown, Value } from "../../terraform/expression/values";
import { differences } from "../../identity/match/differences";
import { Ambiguity, ambiguityOf, Match, matchAll } from "../../identity/match/matcher";
import { Criterion, criteriaFor } from "../../identity/match/criteria";
import { factsOf, fromValues, Subject } from "../../identity/match/subject";
import { Change } from "../../terraform/read/plan";
import { Drift } from "./findings";

interface Side extends Subject {
  readonly change: Change;
}

/** A plan does not say which new object an unknown id belongs to, so all ids of drifting parents count as one. */
const DRIFTING = "(an object that drifts)";

/** The ids that an object is given, unlike those of its account or its parents. */
const OWN_ID = /^(id|arn|allocation_id|(default|main)_\w+_id)$/;

const placeInModule = ({ address }: Subject) => [address.slice(parseAddress(address).modules.length)];

/** Renaming a module leaves the addresses inside it as they were. */
const SAME_PLACE: Criterion = {
  proves: false,
  onlyBreaksTies: true,
  appliesTo: () => true,
  basis: () => "alike, and at the same address in its module",
  keys: () => ({ old: placeInModule, now: placeInModule }),
};

/** Two objects with no arguments have nothing to tell them apart. */
function byBareness(table: IdentityTable): Criterion {
  const isBare = (subject: Subject) =>
    subject.names.every((name) => name === "id" || factsOf(name, subject.argument(name)).length === 0);
  const keysOf = (subject: Subject) => (isBare(subject) ? ["bare"] : []);
  return {
    proves: false,
    appliesTo: (type) => !table.hasIdentity(type),
    basis: () => "same type, and no arguments",
    keys: () => ({ old: keysOf, now: keysOf }),
  };
}

export function findDrift(
  changes: readonly Change[],
  table: IdentityTable,
): { drift: Drift[]; ambiguous: Ambiguity[] } {
  const driftingIds = new Set<string>();
  const masked = (value: Value): Value => {
    if (value instanceof Unknown || (typeof value === "string" && driftingIds.has(value))) return DRIFTING;
    return Array.isArray(value) ? value.map(masked) : isFields(value) ? mapFields(value, masked) : value;
  };
  const sideOf = (change: Change, values: Fields): Side => {
    const plain = fromValues(change.type, change.address, values);
    return { ...plain, change, argument: (name) => masked(plain.argument(name) ?? null) };
  };
  const doing = (action: string) => changes.filter((change) => change.action === action || change.action === "replace");

  const drift = importedAndDestroyed(changes);
  const imported = new Set(drift.map(({ from }) => from));
  const existing = new Set(
    doing("delete")
      .filter(({ address }) => !imported.has(address))
      .map((change) => sideOf(change, change.before)),
  );
  const declared = new Set(doing("create").map((change) => sideOf(change, change.after)));

  const onMatch = ({ old, now, basis }: Match<Side, Side>) => {
    // What a move would replace all the same is another object, however alike.
    if (old.change === now.change || differences(old, now).some(({ effect }) => effect === "replace")) return;
    const movable = old.change.action === "delete" && now.change.action === "create";
    drift.push({ from: old.address, to: now.address, basis, movable });
    existing.delete(old);
    declared.delete(now);
    for (const [name, value] of Object.entries(old.change.before)) {
      if (typeof value === "string" && value !== "" && OWN_ID.test(name)) driftingIds.add(value);
    }
  };
  const criteria = [...criteriaFor(table), byBareness(table), SAME_PLACE];
  // A pair may have been turned down for a parent that was found to drift only later.
  for (;;) {
    const found = drift.length;
    const { matches, doubts } = matchAll(criteria, [...existing], [...declared], { onMatch });
    if (drift.length > found && matches.length > drift.length - found) continue;
    const open = doubts.filter(
      ({ old, candidates }) => old.change.action === "delete" && candidates[0].change.action === "create",
    );
    return { drift, ambiguous: open.map(ambiguityOf) };
  }
}

/** An import does not stop the destroy of the same object at its old address. */
function importedAndDestroyed(changes: readonly Change[]): Drift[] {
  const keyOf = ({ type, before }: Change) => `${type} ${before.id}`;
  const imports = new Map(changes.filter((it) => it.isImport && it.before.id).map((it) => [keyOf(it), it.address]));
  return changes
    .filter((change) => change.action === "delete" && imports.has(keyOf(change)))
    .map((change) => ({
      from: change.address,
      to: imports.get(keyOf(change))!,
      basis: "same id, imported",
      movable: true,
    }));
}
