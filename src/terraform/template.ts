import { escapeCharacter, quote } from "./address";
import { isObject, Json } from "./json";

/** A name that an expression reads: `aws_vpc.net_vpc["use1"].id`, `var.size`, `self.id`. */
export interface Reference {
  /** The first two names (three for a data source). */
  readonly block: string;
  /** The block and its literal key, if it has one. */
  readonly address: string;
  /** The attribute that follows, with its dot, or nothing. */
  readonly attribute: string;
}

const WORD = /[A-Za-z_][\w-]*/y;
const REFERENCE = /(((?:data\.)?[\w-]+\.[A-Za-z_][\w-]*)(?:\["(?:[^"\\{]|\\.)*"\])?)(\.[A-Za-z_][\w-]*)?/y;

/** Called at the start of a name in code; returns where to read on. */
type NameVisitor = (at: number) => number | undefined;

/** Reads code up to the brace that closes it, and returns the position after that. */
function skipCode(template: string, start: number, visit?: NameVisitor): number {
  let at = start;
  while (at < template.length && template[at] !== "}") {
    WORD.lastIndex = at;
    if (template[at] === "{") at = skipCode(template, at + 1, visit);
    else if (template[at] === '"') at = skipText(template, at + 1, true, visit) + 1;
    else if (!WORD.test(template)) at++;
    else {
      const end = WORD.lastIndex;
      at = (template[at - 1] === "." ? undefined : visit?.(at)) ?? end;
    }
  }
  return at + 1;
}

function skipText(
  template: string,
  start: number,
  quoted: boolean,
  visit?: NameVisitor,
  onCode?: (from: number, to: number) => void,
): number {
  let at = start;
  while (at < template.length && !(quoted && template[at] === '"')) {
    const character = template[at];
    if (quoted && character === "\\") at += 2;
    else if (character !== "$" && character !== "%") at++;
    else if (template[at + 1] === character && template[at + 2] === "{") at += 3;
    else if (template[at + 1] !== "{") at++;
    else {
      const end = skipCode(template, at + 2, visit);
      onCode?.(at, end);
      at = end;
    }
  }
  return at;
}

/** Where the `${...}` and `%{...}` parts of a template start and end. */
function codeSpans(template: string): [from: number, to: number][] {
  const spans: [number, number][] = [];
  if (template.includes("{")) skipText(template, 0, false, undefined, (from, to) => spans.push([from, to]));
  return spans;
}

export function hasCode(template: string): boolean {
  return codeSpans(template).length > 0;
}

/** Replaces the references for which `replace` returns text. Text that only looks like a reference is left alone. */
export function mapReferences(template: string, replace: (reference: Reference) => string | undefined | void): string {
  if (!template.includes("{")) return template;
  let result = "";
  let copied = 0;
  skipText(template, 0, false, (at) => {
    REFERENCE.lastIndex = at;
    const match = REFERENCE.exec(template);
    if (!match) return undefined;
    const end = at + match[0].length;
    const replacement = replace({ address: match[1], block: match[2], attribute: match[3] ?? "" });
    if (replacement !== undefined) {
      result += template.slice(copied, at) + replacement;
      copied = end;
    }
    return end;
  });
  return result + template.slice(copied);
}

export function referencesIn(template: string): Reference[] {
  const references: Reference[] = [];
  mapReferences(template, (reference) => void references.push(reference));
  return references;
}

/** Text as a template that gives that very text. */
export const escapeTemplate = (text: string): string => text.replace(/([$%])\{/g, "$1$1{");

export const unescapeTemplate = (template: string): string => template.replace(/([$%])\1\{/g, "$1{");

export function interpolate(code: string): string {
  return `\${${code}}`;
}

/** The code of a template that is one interpolation and nothing else. */
export function soleCode(template: string): string | undefined {
  const [first] = codeSpans(template);
  const isWhole = first?.[0] === 0 && first[1] === template.length && template[0] === "$";
  return isWhole ? template.slice(2, -1).replace(/^~|~$/g, "") : undefined;
}

/** Rewrites the text between a template's code parts. */
export function mapText(template: string, rewrite: (text: string) => string): string {
  let result = "";
  let copied = 0;
  for (const [from, to] of codeSpans(template)) {
    result += rewrite(template.slice(copied, from)) + template.slice(from, to);
    copied = to;
  }
  return result + rewrite(template.slice(copied));
}

/** A JSON value as HCL code with the same meaning. */
export function toCode(value: Json | undefined): string {
  if (typeof value === "string") {
    const code = soleCode(value);
    if (code !== undefined) return `(${code})`;
    return `"${mapText(value, (text) => text.replace(/["\\\p{Cc}]/gu, escapeCharacter))}"`;
  }
  if (Array.isArray(value)) return `[${value.map(toCode).join(", ")}]`;
  if (!isObject(value)) return JSON.stringify(value ?? null);
  const names = Object.keys(value).sort();
  return `{${names.map((name) => `${toCode(name)} = ${toCode(value[name])}`).join(", ")}}`;
}

/** Names that JavaScript or cdktf would treat as more than a key. */
const SPECIAL_KEYS = new Set(["__proto__", "//", "fqn", "_children", "withinArray"]);

/** Text as an object key that stays that text in JSON, in an output and inside `Fn.*`. */
export function literalKey(text: string): string {
  return /[$%]\{|["\\\p{Cc}]/u.test(text) || SPECIAL_KEYS.has(text) ? interpolate(quote(text)) : text;
}
