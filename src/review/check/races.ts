import { groupBy } from "../../util/collections";
import { findClashes, Place } from "../../identity/clashes";
import { identityKey, IdentityTable } from "../../identity/table";
import { Fields } from "../../terraform/expression/values";
import { LEGACY_GROUP_RULE, legacyPermissions } from "../../identity/match/rules";
import { fromValues, identitiesOf } from "../../identity/match/subject";
import { Change } from "../../terraform/read/plan";
import { ifPublic } from "../../terraform/read/secrets";
import { Race } from "./findings";

/** `isExplained` names the pairs that another finding is about. */
export function findRaces(
  changes: readonly Change[],
  table: IdentityTable,
  isExplained: (from: string, to: string) => boolean,
): Race[] {
  const placesOf = (holder: Change, values: Fields): Place<Change>[] =>
    (holder.type === LEGACY_GROUP_RULE ? legacyPermissions(values) : [{ type: holder.type, values }]).flatMap((it) =>
      identitiesOf(table, fromValues(it.type, holder.address, it.values)).map((identity) => ({
        holder,
        type: it.type,
        identity,
      })),
    );
  const keyOf = ({ type, identity }: Place<Change>) => identityKey(type, identity);

  const freed: Place<Change>[] = [];
  const taken: Place<Change>[] = [];
  const ownClashes: [Place<Change>, Place<Change>][] = [];
  for (const change of changes) {
    const had = change.action === "create" ? [] : placesOf(change, change.before);
    const has = placesOf(change, change.after);
    const [hadKeys, hasKeys] = [new Set(had.map(keyOf)), new Set(has.map(keyOf))];
    for (const place of had) if (!hasKeys.has(keyOf(place))) freed.push(place);
    for (const place of has) {
      if (!hadKeys.has(keyOf(place))) taken.push(place);
      else if (change.createsFirst) ownClashes.push([place, place]);
    }
  }

  const byPair = new Map(
    [...findClashes(freed, taken), ...ownClashes].map(([left, place]) => {
      return [`${left.holder.address} ${place.holder.address}`, { leaver: left.holder, place }] as const;
    }),
  );
  const clashes = [...byPair.values()];
  const byLeaver = groupBy(clashes, ({ leaver }) => leaver);
  const byTaker = groupBy(clashes, ({ place }) => place.holder);
  return clashes
    .filter(({ leaver, place }) => !isExplained(leaver.address, place.holder.address))
    .map(({ leaver, place: { holder: taker, identity } }) => ({
      from: leaver.address,
      to: taker.address,
      place: Object.fromEntries(
        Object.entries(identity).map(([name, text]) => [name, ifPublic(text, leaver, taker) ?? null]),
      ),
      movable:
        leaver.action === "delete" &&
        taker.action === "create" &&
        leaver.type === taker.type &&
        byLeaver.get(leaver)!.length + byTaker.get(taker)!.length === 2,
    }));
}
