import { tryProtocolNumber } from "../net/protocols";
import { Effect } from "./resource-type";
import { TYPES } from "./types";

/** Whether the type is known to live in one AWS region. A new region replaces such an object. */
export function isRegional(type: string): boolean {
  return TYPES.get(type)?.replacedBy !== undefined && type.startsWith("aws_") && !type.startsWith("aws_iam_");
}

/** The arguments that can force a replacement by being left out. */
export function defaultedArguments(type: string): string[] {
  return Object.keys(TYPES.get(type)?.defaults ?? {});
}

/** An argument's value as the provider compares it. Text in `${...}` stands for a collection or an expression. */
export function settingOf(type: string, name: string, text: string | undefined): string {
  const value = text || TYPES.get(type)?.defaults?.[name] || "";
  if (value.includes("${")) return value;
  if (type.startsWith("aws_") && /^(ip_)?protocol$/.test(name)) return String(tryProtocolNumber(value) ?? value);
  return type.startsWith("azurerm_") && name === "location" ? value.toLowerCase().replaceAll(" ", "") : value;
}

export function isSameSetting(type: string, name: string, a: string | undefined, b: string | undefined): boolean {
  return a === b || settingOf(type, name, a) === settingOf(type, name, b);
}

/** What happens when an argument goes from one value to a different one. */
export function effectOf(type: string, name: string, before: string | undefined, after: string | undefined): Effect {
  const known = TYPES.get(type);
  if (name === "region" && type.startsWith("aws_")) return before && after ? "replace" : "unknown";
  if (!known?.replacedBy) return name === "tags" && type !== "module" ? "update" : "unknown";
  const rule = known.sometimesReplacedBy?.[name];
  if (rule) return rule(settingOf(type, name, before) || undefined, settingOf(type, name, after) || undefined);
  if (!known.replacedBy.includes(name)) return "update";
  return (before !== undefined && after !== undefined) || known.defaults?.[name] !== undefined ? "replace" : "unknown";
}
