import { inspect } from "node:util";
import { TerraformCondition, TerraformProvider, TerraformResourceLifecycle } from "cdktf";
import { IConstruct } from "constructs";
import { sortBy } from "../util/collections";
import { fail, listOf } from "./findings";
import { CountMove, EntryOptions, KeyedProps } from "./options";
import { didYouMean } from "../util/spelling";
import { isToken } from "./tokens";

/** What one field of a struct takes. Types protect TypeScript callers; this protects JavaScript and parsed data. */
export interface Field {
  readonly expected: string;
  readonly accepts: (value: unknown) => boolean;
  readonly required?: boolean;
  /** The fields of the struct, or of each struct in the list. */
  readonly fields?: Record<string, Field>;
}

/** The compiler keeps such a table in step with its struct. */
export type Fields<T> = Record<keyof T, Field>;

export function isMap(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]" && !isToken(value);
}

const isString = (value: unknown) => typeof value === "string";
const isListOf = (accepts: Field["accepts"]) => (value: unknown) => Array.isArray(value) && value.every(accepts);
const isDependable = (value: unknown) => typeof value === "object" && value !== null && "fqn" in value;

export const is = {
  string: { expected: "a string", accepts: isString },
  number: { expected: "a number", accepts: (value) => Number.isFinite(value) },
  stringOrNumber: { expected: "a string or a number", accepts: (value) => isString(value) || Number.isFinite(value) },
  boolean: { expected: "true or false, known at synth", accepts: (value) => typeof value === "boolean" },
  booleanOrToken: {
    expected: "true, false or a token",
    accepts: (value) => typeof value === "boolean" || isToken(value),
  },
  strings: { expected: "a list of strings", accepts: isListOf(isString) },
  map: { expected: "a map, such as { name: ... }, whose keys are known at synth", accepts: isMap },
  stringMap: {
    expected: "a map of strings, such as { name: ... }, whose keys are known at synth",
    accepts: (value) => isMap(value) && Object.values(value).every(isString),
  },
  tags: {
    expected: "a map of strings",
    accepts: (value) => isToken(value) || (isMap(value) && Object.values(value).every(isString)),
  },
} satisfies Record<string, Field>;

export const required = (field: Field): Field => ({ ...field, required: true });

export function oneOf(choices: Record<string, string>): Field {
  const values = Object.values(choices);
  return { expected: `one of ${listOf(values)}`, accepts: (value) => values.includes(value as string) };
}

export function struct<T>(fields: Fields<T>): Field {
  return { expected: "an object", accepts: isMap, fields };
}

export function structs<T>(fields: Fields<T>): Field {
  return { expected: "a list of objects", accepts: isListOf(isMap), fields };
}

const show = (value: unknown) =>
  isToken(value) ? "a token" : inspect(value, { depth: 1, maxArrayLength: 3, breakLength: Infinity });

function problemsIn(value: Record<string, unknown>, fields: Record<string, Field>, prefix: string): string[] {
  const problems: string[] = [];
  for (const name of Object.keys(value)) {
    const field = Object.hasOwn(fields, name) ? fields[name] : undefined;
    const given = value[name];
    if (!field) {
      const names = Object.keys(fields);
      problems.push(`unknown field "${prefix}${name}".${didYouMean(name, names) || ` Use ${listOf(names, 30)}.`}`);
    } else if (given !== undefined && !field.accepts(given)) {
      problems.push(`"${prefix}${name}" is ${show(given)}. Give ${field.expected}.`);
    } else if (given !== undefined && field.fields) {
      for (const item of [given].flat() as Record<string, unknown>[]) {
        problems.push(...problemsIn(item, field.fields, `${prefix}${name}.`));
      }
    }
  }
  for (const name in fields) {
    if (fields[name].required && value[name] === undefined) {
      problems.push(`"${prefix}${name}" is missing. Give ${fields[name].expected}.`);
    }
  }
  return problems;
}

/** Stops on unknown, missing or mistyped fields. `key` names the entry that they belong to. */
export function checkFields<T>(construct: IConstruct, value: T, fields: Fields<T>, key?: string): void {
  const problems = isMap(value) ? problemsIn(value, fields, "") : [`got ${show(value)}. Give an object of fields.`];
  const subject = key === undefined ? "" : `entry ${JSON.stringify(key)}: `;
  if (problems.length > 0) fail(construct, subject + problems.join(" Also, "));
}

/** The entries of a user's map in key order, so that nothing can depend on how the map was written. */
export function entriesOf<T>(construct: IConstruct, name: string, map: Record<string, T> | undefined): [string, T][] {
  if (map !== undefined && !isMap(map)) {
    const remedy = Array.isArray(map) ? "A position is no identity: name each item in" : "Give";
    fail(construct, `"${name}" is ${show(map)}. ${remedy} ${is.map.expected}.`);
  }
  return sortBy(Object.entries(map ?? {}), ([key]) => key);
}

/** The part of a value that a table of fields covers. */
export function pick<T>(value: NoInfer<T>, fields: Fields<T>): T {
  const picked: Partial<T> = {};
  for (const name in fields) if (value[name] !== undefined) picked[name] = value[name];
  return picked as T;
}

const CONDITIONS = structs<TerraformCondition>({
  condition: required({ expected: "a token or an expression", accepts: (value) => isString(value) || isToken(value) }),
  errorMessage: required(is.string),
});

export const LIFECYCLE_FIELDS: Fields<TerraformResourceLifecycle> = {
  preventDestroy: is.boolean,
  createBeforeDestroy: is.boolean,
  ignoreChanges: {
    expected: '"all" or a list of argument names',
    accepts: (value) => value === "all" || is.strings.accepts(value),
  },
  replaceTriggeredBy: {
    expected: "a list of resources or their attributes",
    accepts: isListOf((item) => isString(item) || isDependable(item)),
  },
  precondition: CONDITIONS,
  postcondition: CONDITIONS,
};

export const COUNT_MOVE_FIELDS: Fields<CountMove> = { address: required(is.string), keys: required(is.strings) };

export const ENTRY_FIELDS: Fields<EntryOptions> = {
  enabled: is.booleanOrToken,
  movedFrom: is.strings,
  lifecycle: struct(LIFECYCLE_FIELDS),
  movedFromAddress: is.string,
  importId: is.string,
  forget: is.boolean,
};

export const KEYED_FIELDS: Fields<KeyedProps> = {
  lifecycle: struct(LIFECYCLE_FIELDS),
  tags: is.tags,
  provider: { expected: "a provider construct", accepts: TerraformProvider.isTerraformProvider },
  dependsOn: { expected: "a list of resources", accepts: isListOf(isDependable) },
  movedFrom: is.strings,
  movedFromCount: struct(COUNT_MOVE_FIELDS),
  entriesPerBlock: {
    expected: "a whole number from 1 up, known at synth",
    accepts: (value) => Number.isSafeInteger(value) && (value as number) >= 1,
  },
};

/** The entry options in a construct's entry. */
export const entryOptions = (value: EntryOptions): EntryOptions => pick(value, ENTRY_FIELDS);

/** The options in a construct's props that every construct takes. */
export const keyedProps = (props: KeyedProps | undefined): KeyedProps => pick(props ?? {}, KEYED_FIELDS);
