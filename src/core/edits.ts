// Some edits plan well and then fail, or change nothing. A construct sees only today's props, so these need a lock.
import { KeyedEntry } from "./entry";
import { KeyedScope } from "./scope";
import { isAbsent } from "./spec";
import { choicesOf } from "./synth/lock-link";
import { isKnown, isToken } from "./tokens";

type Settings = Readonly<Record<string, string | number | boolean | undefined>>;

/**
 * Stops the synth if `problemOf` finds fault with the edit since the last one. Settings with a token are not compared.
 *
 * @param condition When it is right to confirm the edit all the same.
 */
export function checkEdit<T extends Settings>(
  entry: KeyedScope,
  name: string,
  now: T,
  problemOf: (before: T) => string | false | undefined,
  condition = "If the earlier version was never applied",
): void {
  const choices = choicesOf(entry);
  if (!choices || isAbsent(entry)) return;
  const before = choices.recall(entry, name);
  const isComparable = !Object.values(now).some(isToken);
  const problem = isComparable && before && problemOf(JSON.parse(before));
  if (problem) choices.confirm(entry, problem, condition);
  // An empty value leaves nothing to compare with, which suits a token and settings that are all unset.
  const value = isComparable && Object.values(now).some((it) => it !== undefined) ? JSON.stringify(now) : "";
  if (value || before !== undefined) choices.record(entry, name, value);
}

/** A smaller size plans as an update and fails at apply. */
export function refuseShrinking(entry: KeyedEntry, field: string, size: number | undefined): void {
  const choices = choicesOf(entry);
  if (!choices || !isKnown(size) || entry.absent) return;
  const before = Number(choices.recall(entry, field) ?? 0);
  if (size < before) {
    const problem = `${field} is ${size}, but it was ${before}, and a disk can only grow. Keep the size, or add a new disk.`;
    choices.confirm(entry, problem, "If the larger size was never applied");
  }
  choices.record(entry, field, String(size));
}

/**
 * A provider keeps the present value of some arguments when they are left out. So once such a prop has been set,
 * removing it writes the default. A stack that never set it is left as it is.
 */
export function orReset<T>(entry: KeyedEntry, field: string, value: T | undefined, defaultValue: T): T | undefined {
  const choices = choicesOf(entry);
  if (value === undefined && choices?.recall(entry, field) === undefined) return undefined;
  choices?.record(entry, field, "was set");
  return value ?? defaultValue;
}
