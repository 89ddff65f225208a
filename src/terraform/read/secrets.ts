import { isObject } from "../json";
import { Fields, isScalar, Unknown, Value } from "../expression/values";

/** Older states do not mark what only the provider's schema calls sensitive. */
const SECRET_NAME = /password|secret|token|private_key|(custom|user)_data/;

/** Whether one of Terraform's trees of flags, such as `after_unknown`, has a flag set anywhere. */
export function hasFlag(flags: unknown): boolean {
  return typeof flags === "object" && flags !== null ? Object.values(flags).some(hasFlag) : flags === true;
}

/** Every text in a value, at any depth, but the empty one. */
export function textsIn(value: Value | undefined): string[] {
  if (isScalar(value)) return value === "" ? [] : [String(value)];
  return !value || value instanceof Unknown ? [] : Object.values(value).flatMap(textsIn);
}

/** The text in every attribute that is marked sensitive in any part, or is named like a secret. */
export function secretsIn(values: Fields, marks: unknown): string[] {
  const isSecret = (name: string) => SECRET_NAME.test(name) || hasFlag(isObject(marks) ? marks[name] : marks);
  return Object.keys(values).flatMap((name) => (isSecret(name) ? textsIn(values[name]) : []));
}

/** Something with values that may hold secrets. They are only gathered when a value is about to be shown. */
export interface Secretive {
  secrets(): readonly string[];
}

/** The text, unless it holds a secret of these objects, as an id that is made from a sensitive name does. */
export function ifPublic(text: string | undefined, ...owners: Secretive[]): string | undefined {
  return owners.some((owner) => owner.secrets().some((secret) => text?.includes(secret))) ? undefined : text;
}
