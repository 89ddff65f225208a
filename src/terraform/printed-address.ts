import { escapeCharacter, unquote } from "./address";
import { escapeTemplate } from "./template";

const QUOTED = /"(?:[^"\\]|\\.)*"/g;
const STEP = /((?:data\.)?[^."[]+\.[^."[]+)(\[(?:\d+|"(?:[^"\\]|\\.)*")\])?\.?/gy;

/** Text as an HCL string, in the spelling that Terraform prints. Nothing in it can act on a terminal. */
export function quoted(text: string): string {
  return `"${escapeTemplate(text).replace(/["\\]|(?! )[\p{C}\p{Z}]/gu, escapeCharacter)}"`;
}

export function addressOf(block: string, key: string | number | undefined): string {
  if (key === undefined) return block;
  return `${block}[${typeof key === "number" ? key : quoted(key.normalize("NFC"))}]`;
}

/** An address in Terraform's own spelling, so that two spellings of one key compare equal. */
export function respell(address: string): string {
  if (!/[^ -~]|[\\{]/.test(address)) return address;
  return address.replace(QUOTED, (key) => quoted(unquote(key).normalize("NFC")));
}

/** A module call or resource on the way to an instance. */
export interface Step {
  /** The address up to here, less this step's key. */
  readonly block: string;
  /** With its brackets, or empty. */
  readonly key: string;
  readonly rest: string;
}

/** Outermost first. */
export function stepsOf(address: string): Step[] {
  return Array.from(address.matchAll(STEP), ({ index, 1: name, 2: key = "" }) => ({
    block: address.slice(0, index + name.length),
    key,
    rest: address.slice(index + name.length + key.length),
  }));
}

export function withoutKeys(address: string): string {
  return address.replace(QUOTED, "0").replace(/\[\d+\]/g, "");
}

/** Whether an address is another one, or lies in the block or module that the other names. */
export function isWithin(address: string, outer: string): boolean {
  return address.startsWith(outer) && ["", ".", "["].includes(address.charAt(outer.length));
}
