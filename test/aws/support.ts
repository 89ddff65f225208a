import type { TerraformStack } from "cdktf";
import { essentials, synth } from "../support/synth";

export type Build = (stack: TerraformStack) => unknown;

/** Every resource instance of a stack by address, with its row's values put back in its arguments. */
export function instances(build: Build): Record<string, any> {
  const { resource, locals = {} } = essentials(synth(build));
  const found: Record<string, any> = {};
  for (const [type, blocks] of Object.entries<any>(resource)) {
    for (const [name, { for_each: forEach, ...body }] of Object.entries<any>(blocks)) {
      if (forEach === undefined) found[`${type}.${name}`] = body;
      const prefix = /^\$\{local\.(.*)__keys\}$/.exec(typeof forEach === "string" ? forEach : "")?.[1];
      if (!prefix) continue;
      for (const key of Object.keys(locals[`${prefix}__enabled`] ?? locals[`${prefix}__keys`])) {
        found[`${type}.${name}["${key}"]`] = withRow(body, locals[`${prefix}__rows`]?.[key]);
      }
    }
  }
  return found;
}

function withRow(body: object, row: Record<string, unknown>): object {
  return JSON.parse(JSON.stringify(body), (_name, value) => {
    const column = typeof value === "string" && /^\$\{local\.\w+__rows\[each\.key\]\.(\w+)\}$/.exec(value)?.[1];
    return column ? (row[column] ?? undefined) : value;
  });
}

export const addresses = (build: Build) => Object.keys(instances(build)).sort();

/** The same data with every map and list in the opposite order. */
export function reversed<T>(value: T): T {
  if (Array.isArray(value)) return value.map(reversed).reverse() as T;
  if (typeof value !== "object" || value === null) return value;
  const entries = Object.entries(value).map(([key, item]) => [key, reversed(item)]);
  return Object.fromEntries(entries.reverse());
}

export function numbered<T>(count: number, entry: (index: number) => T, prefix = "r"): Record<string, T> {
  return Object.fromEntries(Array.from({ length: count }, (_, index) => [`${prefix}${index}`, entry(index)]));
}

export function without<T>(map: Record<string, T>, key: string): Record<string, T> {
  const { [key]: _, ...rest } = map;
  return rest;
}
