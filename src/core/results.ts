import { KeyedEntry } from "./entry";
import { KeyedGroup } from "./group";
import { lookUp } from "./keys";
import { literalKey, toCode } from "../terraform/template";
import { code, typedLike } from "./tokens";

const presentEntries = (group: KeyedGroup) => group.keys.map((key) => group.get(key)).filter((entry) => !entry.absent);

/** One value for each entry, by key. Absent entries are left out; one that is off at plan time gives null. */
export function valuesByKey<T>(group: KeyedGroup, valueOf: (entry: KeyedEntry) => T): Record<string, T> {
  return Object.fromEntries(
    presentEntries(group).map((entry) => [literalKey(entry.key), entry.orNull(valueOf(entry))]),
  );
}

/** One value for each entry that exists, in key order. */
export function valuesInOrder<T>(group: KeyedGroup, valueOf: (entry: KeyedEntry) => T): T[] {
  const entries = presentEntries(group);
  const values = entries.map(valueOf);
  if (!entries.some((entry) => entry.conditional)) return values;
  // Wrapped, so that a value that is null, or unknown until apply, leaves the length known.
  const wrapped = entries.map((entry, index) => entry.orNull({ value: values[index] }));
  const list = code((resolved) => `[for item in ${toCode(resolved(wrapped))} : item.value if item != null]`);
  return typedLike(values, list);
}

/**
 * What the callback of `forEach` returned, by key.
 *
 * @jsii ignore
 */
export class KeyedResults<R> {
  constructor(
    public readonly group: KeyedGroup,
    private readonly results: ReadonlyMap<string, R>,
  ) {}

  /** All keys, sorted. */
  public get keys(): string[] {
    return this.group.keys;
  }

  public has(key: string): boolean {
    return this.group.has(key);
  }

  /** The result for a key. An unknown key is an error. */
  public get(key: string): R {
    return lookUp(this.group, this.results, key);
  }

  /** A value from one entry, or null while that entry is switched off. */
  public orNull<T>(key: string, select: (result: R) => T): T {
    return this.group.get(key).orNull(select(this.get(key)));
  }

  /** A value from each entry, by key. Disabled entries are left out; one that is off at plan time gives null. */
  public toMap<T>(select: (result: R, key: string) => T): Record<string, T> {
    return valuesByKey(this.group, ({ key }) => select(this.get(key), key));
  }

  /** A value from each entry that exists, in key order. */
  public toList<T>(select: (result: R, key: string) => T): T[] {
    return valuesInOrder(this.group, ({ key }) => select(this.get(key), key));
  }
}
