/** A resolved Terraform JSON value. Its strings, and its object keys, are templates. */
export type Json = string | number | boolean | null | Json[] | JsonObject;

export interface JsonObject {
  [name: string]: Json | undefined;
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Terraform's JSON takes one block or a list of them. */
export function blocksIn(value: Json | undefined): JsonObject[] {
  return [value].flat().filter(isObject);
}

/** Rewrites every template in a value, object keys included. */
export function mapTemplates<T extends Json | undefined>(value: T, rewrite: (template: string) => string): T {
  if (typeof value === "string") return rewrite(value) as T;
  if (Array.isArray(value)) return value.map((item) => mapTemplates(item, rewrite)) as T;
  if (!isObject(value)) return value;
  const result: JsonObject = {};
  for (const name in value) result[rewrite(name)] = mapTemplates(value[name], rewrite);
  return result as T;
}

export function forEachTemplate(value: unknown, visit: (template: string) => void): void {
  if (typeof value === "string") visit(value);
  else if (Array.isArray(value)) for (const item of value) forEachTemplate(item, visit);
  else if (isObject(value)) {
    for (const name in value) {
      visit(name);
      forEachTemplate(value[name], visit);
    }
  }
}

/** JSON text that is equal for equal values, whatever the order of their keys. */
export function canonical(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) =>
    isObject(item) ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))) : item,
  );
}
