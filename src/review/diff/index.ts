import { Fields } from "../../terraform/expression/values";
import { Changes, changesBetween } from "../compare";
import { Network } from "../network/network";
import { Outlook } from "../network/resources";
import { TrafficChange, trafficChanges } from "./traffic-changes";
import { isState, Source } from "../source";

export interface Diff extends Changes {
  readonly opened: TrafficChange[];
  readonly closed: TrafficChange[];
}

/** What happens to each object, and to traffic. */
export function diff(before: Source, after: Source): Diff {
  const changes = changesBetween(before, after);
  const moved = new Map(Object.entries(changes.moved));
  const rename = (address: string) => moved.get(address) ?? address;
  // A stack does not know what AWS has picked, such as an IPv6 range, unless the other side is a state.
  const storedIn = (source: Source, addressOf: (address: string) => string) => {
    const kept = isState(source)
      ? source.filter(({ address }) => !Object.hasOwn(changes.replaced, addressOf(address)))
      : [];
    return new Map<string, Fields>(kept.map(({ address, values }) => [addressOf(address), values]));
  };
  const [fromBefore, fromAfter] = [storedIn(before, rename), storedIn(after, String)];
  const old: Outlook = { rename, stored: (address) => fromAfter.get(rename(address)) };
  const now: Outlook = { stored: (address) => fromBefore.get(address) };
  return { ...changes, ...trafficChanges(new Network(before, old), new Network(after, now)) };
}
