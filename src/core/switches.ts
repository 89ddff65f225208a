import { KeyedEntry } from "./entry";
import { EntryOptions } from "./options";
import { lineage, specOf } from "./spec";
import { allOf } from "./synth/presence";
import { code, isToken } from "./tokens";

type Switch = EntryOptions["enabled"];

/** Whether an entry has no objects by its own options, whatever the entries above it say. */
export const isLeftOut = ({ enabled, forget }: EntryOptions): boolean => enabled === false || forget === true;

/** Whether an entry has its objects whenever the entry above it has. */
export const isAlwaysOn = (options: EntryOptions): boolean => !isLeftOut(options) && !isToken(options.enabled);

export const isForgotten = (entry: KeyedEntry): boolean => lineage(specOf(entry)).some((spec) => spec.entry?.forget);

/** A switch that is on while all the given ones are. */
export function allEnabled(...switches: Switch[]): Switch {
  if (switches.includes(false)) return false;
  const tokens = switches.filter(isToken);
  return tokens.length > 1 ? code((resolved) => String(allOf(tokens.map(resolved)))) : tokens[0];
}

/** The options for an entry's pieces that live in another group under its key: they come, go and move with it. */
export function companionOptions({ enabled, movedFrom, forget, lifecycle }: EntryOptions): EntryOptions {
  const preventDestroy = lifecycle?.preventDestroy;
  return { enabled, movedFrom, forget, lifecycle: preventDestroy === undefined ? undefined : { preventDestroy } };
}
