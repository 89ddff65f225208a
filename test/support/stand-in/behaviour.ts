import * as ipaddr from "ipaddr.js";
import { isZero, same, type Values } from "./values";

/** The settings of one provider configuration. */
export interface Account {
  region: string;
  subscriptionId: string;
  defaultTags: Record<string, string>;
}

export const AWS_ACCOUNT_ID = "123456789012";

export const DEFAULT_ACCOUNT: Account = {
  region: "us-east-1",
  subscriptionId: "00000000-0000-0000-0000-000000000000",
  defaultTags: {},
};

/** What a type needs to make up the values of a new object. */
export interface Creation {
  account: Account;
  /** Differs for each object of a cloud. */
  serial: number;
  /** An id in EC2's style, such as `vpc-0…`. */
  newId(prefix: string): string;
}

/** Something that only one object of a type can hold. */
export interface Uniqueness {
  /** Undefined when the rule does not apply to these values. */
  key(values: Values): string | undefined;
  error: string;
}

/** What the real provider and its cloud do with one resource type, beyond what the schema says. */
export interface Behaviour {
  /** Values of omitted arguments. */
  defaults?: Values;
  /** Arguments that the provider rewrites, so that two spellings are no difference. */
  canonical?: Record<string, (value: string) => string>;
  /** Whether null differs from "", 0 and false, as it does in types built on the plugin framework. */
  exactNulls?: boolean;
  /** Blocks that stay as they are when the configuration omits them. */
  computedBlocks?: string[];
  /** Attributes that are computed again when the named argument changes. */
  recomputedBy?: Record<string, string[]>;

  replacedBy?: string[];
  /** Asked only about an argument that changed. */
  replacedIf?: Record<string, (before: any, after: any, prior: Values, planned: Values) => boolean>;

  exactlyOneOf?: string[][];
  /** Each argument with those that it excludes. */
  conflicts?: Record<string, string[]>;
  /** Any other check at plan time; returns the complaint. */
  validate?(config: Values): string | undefined;

  unique?: Uniqueness[];
  /** A duplicate is refused unless it silently takes the holder's place, or turns out to be the holder. */
  onDuplicate?: "evict" | "adopt";
  /** Address ranges that cannot overlap among objects with one parent. */
  disjoint?: { parent(values: Values): string; ranges(values: Values): string[]; error: string };

  /** Computed attributes, `id` among them. It sees what is still to be computed as null. */
  compute?(values: Values, creation: Creation): Values;
  /** Values as the cloud reports them, where that is not as they were given. */
  reported?: Record<string, (value: any) => unknown>;
  /** What the next read finds after an update, where the cloud has changed more than it was asked to. */
  afterUpdate?(values: Values, before: Values): Values;
  /** It is no object, but sets arguments of another, and deleting it leaves them set. */
  setting?: { of: string; link: string; names: string[] };
  /** The `id` unless given. */
  importId?(values: Values): string;
  canonicalImportId?(id: string): string;
  /** What the provider reads from an import id, and not from the cloud. */
  imported?(id: string): Values;
}

export function words(text: string): string[] {
  return text.trim().split(/\s+/);
}

/** No two objects may agree on all the named arguments. It applies when the last of them is set. */
export function uniqueBy(names: string, error: string, fold = (key: string) => key): Uniqueness {
  const list = words(names);
  return {
    error,
    key: (values) =>
      (values[list.at(-1)!] ?? "") === "" ? undefined : fold(list.map((name) => `${name}=${values[name]}`).join(", ")),
  };
}

/** For `replacedIf`: whether any of the named arguments changed inside a block that occurs at most once. */
export function nestedChange(names: string): (before: Values[], after: Values[]) => boolean {
  return (before, after) =>
    words(names).some((name) => {
      const [a, b] = [before?.[0]?.[name], after?.[0]?.[name]];
      return !(isZero(a) && isZero(b)) && !same(a, b);
    });
}

export function overlap(a: string, b: string): boolean {
  const [[first, firstBits], [second, secondBits]] = [ipaddr.parseCIDR(a), ipaddr.parseCIDR(b)];
  return first.kind() === second.kind() && first.match(second, Math.min(firstBits, secondBits));
}

/** An address that no other object of the cloud has. */
export function ipAddress(firstOctet: number, { serial }: Creation): string {
  return [firstOctet, serial >> 16, (serial >> 8) & 255, serial & 255].join(".");
}
