import { ExtData } from "@msgpack/msgpack";
import type { Block, Type } from "./schema";

/** The attributes of one object, by their Terraform names. */
export type Values = Record<string, any>;

/** "Known after apply". */
export const UNKNOWN = new ExtData(0, new Uint8Array(1));

export function isUnknown(value: unknown): boolean {
  return value instanceof ExtData;
}

export function isNull(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

export function isEmpty(value: unknown): boolean {
  return isNull(value) || (typeof value === "object" && !isUnknown(value) && Object.keys(value).length === 0);
}

/** Whether Terraform's older plugin SDK would take the value for unset. */
export function isZero(value: unknown): boolean {
  return !value || isEmpty(value);
}

/** Deep equality, in which an unknown value equals nothing. Terraform sends sets in a fixed order. */
export function same(a: any, b: any): boolean {
  if (isUnknown(a) || isUnknown(b)) return false;
  if (isNull(a) || isNull(b)) return isNull(a) && isNull(b);
  if (typeof a !== "object" || typeof b !== "object") return a === b;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => same(a[key], b[key]));
}

export function zeroOf(type: Type): unknown {
  if (typeof type === "string") return { string: "", number: 0, bool: false }[type] ?? null;
  return { list: [], set: [], map: {}, object: null }[type[0]];
}

/** Gives the values exactly the block's attributes, as Terraform refuses an object with more or fewer. */
export function conform(block: Block, values: Values): Values {
  const result: Values = {};
  for (const { name } of block.attributes) result[name] = values[name] ?? null;
  for (const { name, nesting, block: nested } of block.blocks) {
    const value = values[name];
    if (nesting === "single") result[name] = value ? conform(nested, value) : null;
    else result[name] = [value ?? []].flat().map((item) => conform(nested, item));
  }
  return result;
}

/** Gives each attribute that is still unknown a plain value of its type. */
export function resolveUnknowns(block: Block, values: Values, id: string): Values {
  const result = { ...values };
  for (const { name, type, optional } of block.attributes) {
    // A purely computed string must differ between objects, or two references to it would look like duplicates.
    if (isUnknown(result[name])) result[name] = type === "string" && !optional ? `${name}-of-${id}` : zeroOf(type);
  }
  for (const { name, nesting, block: nested } of block.blocks) {
    if (nesting === "list") result[name] = result[name].map((item: Values) => resolveUnknowns(nested, item, id));
  }
  return result;
}

/** Marks what the provider has yet to compute: in a new object, and in the new list blocks of an existing one. */
export function markComputed(block: Block, values: Values, prior?: Values | null): Values {
  const result = { ...values };
  for (const { name, computed } of block.attributes) {
    if (computed && !prior && isNull(result[name])) result[name] = UNKNOWN;
  }
  for (const { name, nesting, block: nested } of block.blocks) {
    if (nesting !== "list" || !Array.isArray(result[name])) continue;
    result[name] = result[name].map((item: Values, index: number) =>
      isUnknown(item) ? item : markComputed(nested, item, prior?.[name]?.[index]),
    );
  }
  return result;
}
