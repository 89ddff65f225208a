import { Json } from "../json";
import { escapeTemplate } from "../template";
import { quoted } from "../printed-address";

interface Details {
  /** It needs parentheses to be an operand. */
  readonly compound?: boolean;
  /** The pieces of a string of which only some are known. */
  readonly parts?: readonly (string | Unknown)[];
  /** The template as it was written, when that could not be read. */
  readonly written?: string;
  /** Terraform would stop here with an error, which `try` and `can` catch. */
  readonly failed?: boolean;
  /** The instance of which this is an attribute. */
  readonly source?: string;
}

/** What files alone cannot tell: the code that is left once all else has been evaluated. */
export class Unknown {
  constructor(
    public readonly code: string,
    public readonly details: Details = {},
  ) {}
}

/** Unlike in `Json`, a string here is plain text. */
export type Value = null | boolean | number | string | Unknown | Value[] | Fields;

export interface Fields {
  readonly [name: string]: Value;
}

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Unknown);
}

export function isScalar(value: unknown): value is string | number | boolean {
  return typeof value === "string" || typeof value === "number" || typeof value === "boolean";
}

/** Never an inherited property, whatever a user's key is called. */
export function fieldOf(value: Value | undefined, name: string): Value | undefined {
  return isFields(value) && Object.hasOwn(value, name) ? value[name] : undefined;
}

export function mapFields<T>(fields: Fields, change: (value: Value, name: string) => T): Record<string, T> {
  return Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, change(value, name)]));
}

export function firstUnknown(value: Value | undefined): Unknown | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  if (value instanceof Unknown) return value;
  for (const item of Object.values(value)) {
    const found = firstUnknown(item);
    if (found) return found;
  }
  return undefined;
}

export function asBoolean(value: Value): boolean | undefined {
  return value === true || value === "true" ? true : value === false || value === "false" ? false : undefined;
}

export function asNumber(value: Value): number | undefined {
  if (typeof value === "string" && /^-?\d+(\.\d+)?$/.test(value)) return Number(value);
  return typeof value === "number" ? value : undefined;
}

const sets = new WeakSet<Value[]>();

export function setOf(items: (string | number | boolean)[]): Value[] {
  const set = [...new Set(items)].sort((a, b) => (a < b ? -1 : 1));
  sets.add(set);
  return set;
}

/** A collection's keys and values in the order that Terraform visits them. */
export function entriesOf(value: Value): [key: Value, value: Value][] | undefined {
  if (Array.isArray(value)) return value.map((item, index) => [sets.has(value) ? item : index, item]);
  return isFields(value) ? Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)) : undefined;
}

function templateOf(parts: readonly (string | Unknown)[], escape: (text: string) => string): string {
  // A final "$" would turn the "${" after it into an escape.
  const text = (part: string, isLast: boolean) => (isLast ? escape(part) : escape(part).replace(/\$$/, '$${"$$"}'));
  return parts
    .map((part, index) => (typeof part === "string" ? text(part, index === parts.length - 1) : `\${${part.code}}`))
    .join("");
}

/** Joins the pieces of a string. */
export function joined(pieces: readonly Value[]): string | Unknown {
  const parts: (string | Unknown)[] = [];
  const flat = pieces.flatMap(
    (piece): readonly Value[] => (piece instanceof Unknown && piece.details.parts) || [piece],
  );
  for (const piece of flat) {
    if (!isScalar(piece)) parts.push(piece instanceof Unknown ? piece : new Unknown(codeOf(piece)));
    else if (typeof parts.at(-1) === "string") parts.push(`${parts.pop()}${piece}`);
    else parts.push(String(piece));
  }
  if (parts.every((part) => typeof part === "string")) return parts.join("");
  return new Unknown(`"${templateOf(parts, (text) => quoted(text).slice(1, -1))}"`, { parts });
}

/** HCL code that is the same for equal values, however they were written. */
export function codeOf(value: Value): string {
  if (value instanceof Unknown) return value.code;
  if (typeof value === "string") return quoted(value);
  if (Array.isArray(value)) return `[${value.map(codeOf).join(", ")}]`;
  const entries = entriesOf(value);
  return entries ? `{${entries.map(([key, item]) => `${codeOf(key)} = ${codeOf(item)}`).join(", ")}}` : String(value);
}

export function operandOf(value: Value): string {
  return value instanceof Unknown && value.details.compound ? `(${value.code})` : codeOf(value);
}

/** The value as Terraform JSON, with what is unknown left as `${...}`. */
export function jsonOf(value: Value): Json {
  if (value instanceof Unknown) {
    const { written, parts } = value.details;
    return written ?? templateOf(parts ?? [value], escapeTemplate);
  }
  if (typeof value === "string") return escapeTemplate(value);
  if (Array.isArray(value)) return value.map(jsonOf);
  if (!isFields(value)) return value;
  return Object.fromEntries(entriesOf(value)!.map(([name, item]) => [escapeTemplate(String(name)), jsonOf(item)]));
}
