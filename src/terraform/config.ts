import { isObject, Json, JsonObject } from "./json";
import { interpolate, soleCode } from "./template";

/** Where a block sits in a stack's JSON. */
function sectionOf(type: string): string[] {
  return type === "module" ? [type] : type.startsWith("data.") ? type.split(".") : ["resource", type];
}

export function bodyIn(config: JsonObject, type: string, name: string): JsonObject | undefined {
  const body = [...sectionOf(type), name].reduce<Json | undefined>(
    (parent, part) => (isObject(parent) ? parent[part] : undefined),
    config,
  );
  return isObject(body) ? body : undefined;
}

export interface Block {
  readonly type: string;
  readonly name: string;
  readonly body: JsonObject;
}

const objectsIn = (value: Json | undefined) =>
  Object.entries(isObject(value) ? value : {}).filter((pair): pair is [string, JsonObject] => isObject(pair[1]));

/** The resources, data sources and modules in a stack's JSON. */
export function blocksOf(config: JsonObject): Block[] {
  const byType: [string, Json | undefined][] = [
    ...objectsIn(config.resource),
    ...objectsIn(config.data).map(([type, blocks]): [string, Json] => [`data.${type}`, blocks]),
    ["module", config.module],
  ];
  return byType.flatMap(([type, blocks]) => objectsIn(blocks).map(([name, body]) => ({ type, name, body })));
}

export function addBlock(config: JsonObject, { type, name, body }: Block): void {
  mergeInto(
    config,
    [...sectionOf(type), name].reduceRight<JsonObject>((inner, part) => ({ [part]: inner }), body),
  );
}

/** Merges as cdktf merges overrides: objects deeply, lists end to end, and the source's other values win. */
export function mergeInto(target: JsonObject, source: JsonObject): JsonObject {
  for (const [name, value] of Object.entries(source)) {
    const existing = target[name];
    if (isObject(existing) && isObject(value)) mergeInto(existing, value);
    else if (Array.isArray(existing) && Array.isArray(value)) target[name] = [...existing, ...value];
    else if (value !== undefined) target[name] = value;
  }
  return target;
}

export const asTemplate = (reference: string): string => (soleCode(reference) ? reference : interpolate(reference));
export const asBare = (reference: string): string => soleCode(reference) ?? reference;

/** Rewrites the two lists that hold bare references and not templates. */
export function mapBareReferences(body: JsonObject, rewrite: (reference: string) => string): void {
  for (const [holder, name] of [
    [body, "depends_on"],
    [body.lifecycle, "replace_triggered_by"],
  ] as const) {
    if (isObject(holder) && Array.isArray(holder[name])) holder[name] = (holder[name] as string[]).map(rewrite);
  }
}
