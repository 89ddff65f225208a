import { NAME_TAG } from "../naming";
import { Effect, EffectRule, Resemblance } from "../resource-type";

export const words = (text: string): string[] => text.split(/\s+/).filter(Boolean);

/** One value for each of several argument names. */
export const each = <T>(names: string, value: T): Record<string, T> =>
  Object.fromEntries(words(names).map((name) => [name, value]));

/** Arguments whose effect only a plan can tell. */
export const perhaps = (names: string): Record<string, EffectRule> => each<EffectRule>(names, () => "unknown");

export const replaceIf = (replaces: boolean): Effect => (replaces ? "replace" : "update");

export const same = (basis: string, ...names: string[]): Resemblance => ({ basis, arguments: names });
export const NAMED_IN_VPC = same("VPC and Name tag", "vpc_id", NAME_TAG);
export const NAMED_IN_REGION = same("region and Name tag", "region", NAME_TAG);

export const DATA = "its data";
