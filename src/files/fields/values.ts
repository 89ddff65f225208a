import { describe, isNodeMap, Value } from "../document";
import { imitatesToken } from "../literal";
import { quoted } from "../problems";

/** A value that its field cannot take. The message follows the field's name, and ends in the remedy. */
export class BadValue extends Error {}

/** Converts what is written in any format, or throws `BadValue`. */
export type Reader<T> = (value: Value) => T;

export function refuse(value: Value, remedy: string, cause?: string): never {
  throw new BadValue(`is ${describe(value)}${cause ? `, ${cause}` : ""}. ${remedy}`);
}

export function isBlank(value: Value): boolean {
  if (typeof value === "string") return value.trim() === "";
  return value === null || (Array.isArray(value) && value.length === 0) || (isNodeMap(value) && value.size === 0);
}

/** Any one value as text, in the composed form that Terraform stores. */
export function asAnyText(value: Value): string {
  if (typeof value === "object") refuse(value, "Give one value.");
  const text = String(value).trim().normalize("NFC");
  return /\p{Cs}/u.test(text) ? refuse(value, "Type it again.", "which has half of a character") : text;
}

/** Text for a construct of ours, which escapes `${` itself but lets tokens through. */
export function asText(value: Value): string {
  const text = asAnyText(value);
  return imitatesToken(text) ? refuse(value, "Reword it.", "which cdktf would take for one of its tokens") : text;
}

/** A keyword, number or address. Full-width letters and digits mean the plain ones there. */
export function asWord(value: Value): string {
  return asText(typeof value === "string" && /[\uFF01-\uFF5E]/.test(value) ? value.normalize("NFKC") : value);
}

/** Joiners are part of some scripts and of emoji. */
const INVISIBLE = /(?![ \u200C\u200D\u3000])[\p{Cc}\p{Cf}\p{Z}]/u;

/** Two keys that look the same must be the same, or an edit that nobody can see would replace an entry. */
export function asKey(value: Value): string {
  const key = asText(value);
  if (key === "") refuse(value, "Give a name.");
  return INVISIBLE.test(key)
    ? refuse(value, "Type it again.", "which has a line break or an invisible character")
    : key;
}

/** One of some meanings, each of which has several words. The message offers the first word of each. */
export function asChoice<T>(choices: [meaning: T, ...words: string[]][]): Reader<T> {
  const meanings = new Map(
    choices.flatMap(([meaning, ...words]) => words.map((word) => [word.toLowerCase(), meaning])),
  );
  const offers = choices.map(([, word]) => quoted(word));
  const remedy = `Give ${offers.slice(0, -1).join(", ")} or ${offers.at(-1)}.`;
  return (value) => meanings.get(asWord(value).toLowerCase()) ?? refuse(value, remedy);
}

export const asBoolean = asChoice([
  [true, "true", "yes", "y", "on", "1"],
  [false, "false", "no", "n", "off", "0"],
]);

const LIST_SEPARATOR = /[,;\n]/;

/** A list, or text that holds one: with separators, or in JSON's brackets for items that have a separator in them. */
export function asList<T>(readItem: Reader<T>, separator = LIST_SEPARATOR): Reader<T[]> {
  const itemsOf = (value: Value): Value[] => {
    if (Array.isArray(value)) return value.map((item) => item.value);
    if (isNodeMap(value)) refuse(value, "Give a list.");
    if (typeof value !== "string") return [value];
    if (/^\s*\[/.test(value)) return tryParseList(value) ?? refuse(value, 'Write a list like ["a", "b"].');
    const items = value.split(separator).filter((item) => !isBlank(item));
    return items.length > 0 ? items : refuse(value, "List something, or leave it empty.");
  };
  return (value) => itemsOf(value).map(readItem);
}

function tryParseList(text: string): Value[] | undefined {
  try {
    const items = JSON.parse(text) as Value[];
    return items.every((item) => typeof item !== "object") ? items : undefined;
  } catch {
    return undefined;
  }
}

/** A map, or text such as `Team=web; Tier=1`. */
export function asMap<T>(readName: Reader<string>, readItem: Reader<T>): Reader<Record<string, T>> {
  const pairsOf = (value: Value): [string, Value][] => {
    if (isNodeMap(value)) return [...value].map(([name, item]) => [name, item.value]);
    const remedy = 'Give a map, or text such as "a=1; b=2".';
    if (typeof value !== "string") refuse(value, remedy);
    const items = value.split(/[;\n]/).filter((item) => !isBlank(item));
    return items.map((item) => {
      const at = item.indexOf("=");
      return at < 0 || /,[^,=]*=/.test(item) ? refuse(value, remedy) : [item.slice(0, at), item.slice(at + 1)];
    });
  };
  return (value) => {
    const map = new Map<string, T>();
    for (const [written, item] of pairsOf(value)) {
      const name = readName(written);
      if (map.has(name)) throw new BadValue(`has ${quoted(name)} twice. Remove one.`);
      map.set(name, readItem(item));
    }
    return Object.fromEntries(map);
  };
}
