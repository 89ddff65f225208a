import { resolve } from "../cdktf-internals";
import { Spec } from "../spec";
import { Json } from "../../terraform/json";
import { toCode } from "../../terraform/template";

/** Whether something exists: known at synth, or HCL code that decides at plan time. */
export type Presence = boolean | string;

/** Joins resolved `enabled` values, outermost first. An inner one is only read while the outer ones hold. */
export function allOf(switches: Json[]): Presence {
  if (switches.includes(false)) return false;
  const conditions = switches.filter((value) => value !== true).map(toCode);
  return conditions.length === 0 || conditions.reduceRight((inner, outer) => `(${outer} ? ${inner} : false)`);
}

export function presenceOf(spec: Spec): Presence {
  const switches: Json[] = [];
  for (let above: Spec | undefined = spec; above; above = above.parent) {
    if (above.entry?.forget) return false;
    if (above.entry?.enabled !== undefined) switches.unshift(resolve(above.construct, above.entry.enabled));
  }
  return allOf(switches);
}
