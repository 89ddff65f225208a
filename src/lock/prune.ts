import { groupBy } from "../util/collections";
import { Lock } from "./format";

/** Drops the history that only environments which lag behind need, or just the part that mentions some text. */
export function prune(lock: Lock, mentioning = ""): Lock {
  const keeps = (text: string) => !text.includes(mentioning);
  const dropped = new Set<string>();
  const keepsAddress = ({ address }: { address: string }) => keeps(address) || !dropped.add(address);
  const [forget, removed] = [lock.forget.filter(keepsAddress), lock.removed.filter(keepsAddress)];

  // The links before a dropped one would lead nowhere.
  for (const { from } of lock.move) if (!keeps(from)) dropped.add(from);
  const linksTo = groupBy(lock.move, ({ to }) => to);
  for (const address of dropped) for (const { from } of linksTo.get(address) ?? []) dropped.add(from);

  return {
    ...lock,
    choice: lock.choice.filter(({ retired, path }) => !retired || keeps(path.join("/"))),
    forget,
    import: lock.import.filter(({ address }) => keeps(address)),
    move: lock.move.filter(({ from }) => !dropped.has(from)),
    removed,
  };
}
