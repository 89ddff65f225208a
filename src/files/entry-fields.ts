import { looseForm } from "../util/spelling";
import { isNodeMap, Value } from "./document";
import { asNumber } from "./fields/numbers";
import { asAnyText, asBoolean, asList, asMap, BadValue, Reader } from "./fields/values";
import { literal } from "./literal";
import { FieldType } from "./options";

/** `cidr_block`, `CIDR Block` and `CidrBlock` are all `cidrBlock`. */
export function camelCase(name: string): string {
  const words = name
    .normalize("NFC")
    .replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, " ")
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  const capitalized = (word: string) => word.replace(/^./u, (letter) => letter.toUpperCase());
  return words?.map((word, index) => (index === 0 ? word : capitalized(word))).join("") ?? literal(name.trim());
}

const asLiteral = (value: Value) => literal(asAnyText(value));

function nestedName(name: string): string {
  if (name === "__proto__") throw new BadValue('has the key "__proto__", which cdktf would drop. Rename it.');
  return literal(name.normalize("NFC"));
}

/** A value of any shape, with the types that it is written in. */
function asData(value: Value): unknown {
  if (typeof value === "string") return literal(value.normalize("NFC"));
  if (Array.isArray(value)) return value.map((item) => asData(item.value));
  if (!isNodeMap(value)) return value;
  const map = Object.fromEntries([...value].map(([name, item]) => [nestedName(name), asData(item.value)]));
  if (Object.keys(map).length === value.size) return map;
  throw new BadValue("has one key twice, in two Unicode spellings. Remove one.");
}

const READERS: Record<FieldType, Reader<unknown>> = {
  text: asLiteral,
  number: asNumber,
  boolean: asBoolean,
  list: asList(asLiteral),
  map: asMap((name) => nestedName(asAnyText(name)), asLiteral),
};

/** One of the user's own fields. */
export interface OwnField {
  /** What the entry calls it. */
  readonly name: string;
  readonly loose: string;
  readonly read: Reader<unknown>;
}

/** Says, for a name as a file writes it, which field it is. */
export function ownFields(types: Record<string, FieldType>): (written: string) => OwnField {
  const readers = new Map(Object.entries(types).map(([name, type]) => [looseForm(name), READERS[type]]));
  const known = new Map<string, OwnField>();
  return (written) => {
    if (!known.has(written)) {
      const name = camelCase(written);
      const loose = looseForm(name) || name;
      known.set(written, { name, loose, read: readers.get(loose) ?? asData });
    }
    return known.get(written)!;
  };
}
