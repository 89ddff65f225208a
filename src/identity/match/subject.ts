import { NAME_TAG } from "../naming";
import { Identity, IdentityTable } from "../table";
import { hasPorts, isIcmp, tryProtocolNumber } from "../../net/protocols";
import {
  codeOf,
  fieldOf,
  Fields,
  firstUnknown,
  isFields,
  isScalar,
  Unknown,
  Value,
} from "../../terraform/expression/values";
import { isGroupRule } from "./rules";

/** An object that exists, or one that a configuration asks for. */
export interface Subject {
  readonly type: string;
  readonly address: string;
  /** What tells that another subject's argument refers to it: an object's id, or an instance's address. */
  readonly handle?: string;
  /** The provider accounts that it may be in, where there are several. */
  readonly accounts?: readonly string[];
  readonly names: readonly string[];
  argument(name: string): Value | undefined;
}

/** Stands in text for a value that is not known. */
export const UNKNOWN_TEXT = "${?}";

/** The parts of a subject that plain values give. Before AWS provider 6, only an ARN tells the region. */
export function fromValues(type: string, address: string, values: Fields): Subject {
  const regionInArn = () => (typeof values.arn === "string" && values.arn.split(":")[3]) || undefined;
  return {
    type,
    address,
    handle: typeof values.id === "string" ? values.id : undefined,
    names: Object.keys(values),
    argument: (name) => (name === "region" ? values.region || regionInArn() : fieldOf(values, name)),
  };
}

/** Text that is equal for equal values, or nothing for an empty one. Lists count as sets. */
export function textOf(value: Value | undefined): string | undefined {
  if (value === undefined || value === null || value === "") return undefined;
  if (isScalar(value)) return String(value);
  if (firstUnknown(value)) return UNKNOWN_TEXT;
  if (Object.keys(value).length === 0) return undefined;
  return `\${${Array.isArray(value) ? value.map(codeOf).sort() : codeOf(value)}}`;
}

export function argumentText(subject: Subject, name: string): string | undefined {
  if (name === NAME_TAG) {
    const tags = subject.argument("tags");
    return textOf(tags instanceof Unknown ? tags : fieldOf(tags, "Name"));
  }
  const text = textOf(subject.argument(name));
  if (!name.endsWith("_port") || !isGroupRule(subject.type)) return text;
  // "Every port" is 0 in an old-style rule, -1 to AWS, and unset in a new-style rule.
  const protocol = tryProtocolNumber(textOf(subject.argument("ip_protocol")) ?? "");
  return text === "-1" || (protocol !== undefined && !hasPorts(protocol) && !isIcmp(protocol)) ? undefined : text;
}

/** Those of its identities that are known in full. */
export function identitiesOf(table: IdentityTable, subject: Subject): Identity[] {
  return table
    .identitiesOf(subject.type, (name) => argumentText(subject, name))
    .filter((identity) => !Object.values(identity).includes(UNKNOWN_TEXT));
}

/**
 * A value as `path=text` facts, whatever the order or the form of its blocks.
 * Providers store an unset argument as null, "", 0 or false, so none of those is a fact.
 */
export function factsOf(path: string, value: Value | undefined): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => factsOf(path, item));
  if (isFields(value)) return Object.keys(value).flatMap((name) => factsOf(`${path}.${name}`, value[name]));
  return !value || value === "false" || value === "0" ? [] : [`${path}=${textOf(value)}`];
}

export const isUnknown = (fact: string): boolean => fact.endsWith(UNKNOWN_TEXT);
