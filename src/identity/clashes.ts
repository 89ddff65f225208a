import { groupBy } from "../util/collections";
import { overlappingPairs, tryParseCidr } from "../net/cidr";
import { Identity, identityKey } from "./table";
import { TYPES } from "./types";

/** An identity that an object gives up, or takes. */
export interface Place<T> {
  readonly holder: T;
  readonly type: string;
  readonly identity: Identity;
}

/**
 * Finds the places that one object takes while another gives them up. Terraform does not order the two,
 * so the cloud may see both at once and refuse.
 */
export function findClashes<T>(freed: Place<T>[], taken: Place<T>[]): [Place<T>, Place<T>][] {
  const rangeOf = ({ type, identity }: Place<T>) => tryParseCidr(identity[TYPES.get(type)?.range ?? ""] ?? "");
  const areaOf = (place: Place<T>) => {
    const { type, identity } = place;
    return identityKey(type, rangeOf(place) ? { ...identity, [TYPES.get(type)!.range!]: "" } : identity);
  };
  const isFreed = new Set(freed);
  const freedByArea = groupBy(freed, areaOf);
  return [...groupBy(taken, areaOf)].flatMap(([area, takers]) => {
    const leavers = freedByArea.get(area) ?? [];
    const pairs = rangeOf(takers[0])
      ? overlappingPairs([...leavers, ...takers], (place) => rangeOf(place)!)
          .filter(([a, b]) => isFreed.has(a) !== isFreed.has(b))
          .map(([a, b]): [Place<T>, Place<T>] => (isFreed.has(a) ? [a, b] : [b, a]))
      : leavers.flatMap((leaver) => takers.map((taker): [Place<T>, Place<T>] => [leaver, taker]));
    return pairs.filter(([leaver, taker]) => leaver.holder !== taker.holder);
  });
}
