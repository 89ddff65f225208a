import { isMap } from "./fields";
import { EntryOptions } from "./options";

/** Renames every key of a map by a rule, and gives each changed entry its `movedFrom`. */
export function renameKeys<V extends object>(
  map: Record<string, V>,
  newKeyOf: (key: string) => string,
): Record<string, V & EntryOptions> {
  const renamed = new Map<string, V & EntryOptions>();
  const formerKeys = new Map<string, string>();
  for (const [key, value] of objectsIn(map)) {
    const newKey = newKeyOf(key);
    if (formerKeys.has(newKey)) {
      const [first, second, both] = [formerKeys.get(newKey), key, newKey].map((text) => JSON.stringify(text));
      throw new Error(`renameKeys: ${first} and ${second} both become ${both}. Change the rule to keep them apart.`);
    }
    formerKeys.set(newKey, key);
    renamed.set(newKey, withFormerKey(value, newKey, key));
  }
  return Object.fromEntries(renamed);
}

/** Gives `movedFrom` to a map that has its new keys already, from a rule that says what each key was. */
export function withFormerKeys<V extends object>(
  map: Record<string, V>,
  formerKeyOf: (key: string) => string | undefined,
): Record<string, V & EntryOptions> {
  return Object.fromEntries(objectsIn(map).map(([key, value]) => [key, withFormerKey(value, key, formerKeyOf(key))]));
}

function objectsIn<V>(map: Record<string, V>): [string, V][] {
  if (isMap(map) && Object.values(map).every(isMap)) return Object.entries(map);
  throw new Error("Only a map of objects can carry movedFrom. Write it as { key: { ... } }.");
}

function withFormerKey<V extends EntryOptions>(value: V, key: string, former: string | undefined): V {
  return former === undefined || former === key ? value : { ...value, movedFrom: [...(value.movedFrom ?? []), former] };
}
