import { TerraformModule, TerraformResource } from "cdktf";
import { Construct } from "constructs";
import { KeyedEntry } from "./entry";
import { entriesOf, ENTRY_FIELDS, entryOptions, isMap, LIFECYCLE_FIELDS } from "./fields";
import { fail } from "./findings";
import { KeyedGroup } from "./group";
import { KeyedGroupProps } from "./options";
import { KeyedResults } from "./results";
import { specOf } from "./spec";
import { likelyMeant } from "../util/spelling";

/**
 * Builds one entry for each key of a map. A value that is an object may carry the entry options beside your own fields.
 *
 * A resource that `build` returns is the entry's main resource. `build` runs for disabled and forgotten
 * entries too, since their resource types are needed to protect or release them.
 */
export function forEach<V, R>(
  scope: Construct,
  id: string,
  map: Record<string, V>,
  build: (entry: KeyedEntry, value: V, key: string) => R,
  props?: KeyedGroupProps,
): KeyedResults<R> {
  const group = new KeyedGroup(scope, id, props);
  if (map === undefined) fail(group, "the map is undefined. Pass {} if there are no entries.");
  const results = new Map<string, R>();
  const meanings = new Map<string, string | undefined>();
  for (const [key, value] of entriesOf<V>(group, "map", map)) {
    const entry = group.entry(key, isMap(value) ? entryOptions(value) : undefined);
    const result = withSpellingCheck(entry, value, meanings, (checked) => build(entry, checked, entry.key));
    if (result instanceof Promise) fail(entry, "the callback is async. Await its inputs before calling forEach.");
    const isResource = TerraformResource.isTerraformResource(result) || result instanceof TerraformModule;
    if (isResource && !specOf(entry).mains && result.node.scopes.includes(entry)) entry.markMain(result);
    results.set(entry.key, result);
  }
  return new KeyedResults(group, results);
}

const OPTIONS = Object.keys(ENTRY_FIELDS);
const RULES = Object.keys(LIFECYCLE_FIELDS);

/** The user's fields may have any name, so only one that looks like an option and is never read is a mistake. */
function withSpellingCheck<V, R>(
  entry: KeyedEntry,
  value: V,
  meanings: Map<string, string | undefined>,
  build: (value: V) => R,
): R {
  if (!isMap(value)) return build(value);
  const suspects = Object.keys(value).filter((field) => {
    if (!meanings.has(field)) meanings.set(field, likelyMeant(field, [...OPTIONS, ...RULES]));
    return meanings.get(field) && !OPTIONS.includes(field);
  });
  if (suspects.length === 0) return build(value);

  const unread = new Set<string | symbol>(suspects);
  const result = build(
    new Proxy(value, { get: (target, field) => (unread.delete(field), Reflect.get(target, field)) }),
  );
  for (const field of unread as Set<string>) {
    const meant = meanings.get(field)!;
    const remedy = RULES.includes(meant) ? `lifecycle: { ${meant}: ... }` : `"${meant}"`;
    fail(entry, `"${field}" is no entry option, and the callback does not read it. Did you mean ${remedy}?`);
  }
  return result;
}
