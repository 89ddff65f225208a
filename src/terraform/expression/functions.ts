import { formatCidr, partOf, tryParseCidr } from "../../net/cidr";
import {
  asBoolean,
  asNumber,
  codeOf,
  entriesOf,
  fieldOf,
  firstUnknown,
  isFields,
  isScalar,
  setOf,
  Unknown,
  Value,
} from "./values";

/** Gives nothing when it cannot tell the result, which leaves the call as it is written. */
type Implementation = (...values: Value[]) => Value | undefined;

const isText = (value: Value): value is string => typeof value === "string";
const isList = (value: Value): value is Value[] => Array.isArray(value);
const hasFailed = (value: Value) => value instanceof Unknown && value.details.failed === true;

function onNumbers(operation: (a: number, b: number) => Value): Implementation {
  return (left, right) => {
    const [a, b] = [asNumber(left), asNumber(right)];
    return a === undefined || b === undefined ? undefined : operation(a, b);
  };
}

function onBooleans(decisive: boolean): Implementation {
  return (...values) => {
    const [a, b] = values.map(asBoolean);
    return a === decisive || b === decisive ? decisive : a === undefined || b === undefined ? undefined : !decisive;
  };
}

const isEqual = (a: Value, b: Value) => (firstUnknown([a, b]) ? undefined : codeOf(a) === codeOf(b));
const not = (value: boolean | undefined) => (value === undefined ? undefined : !value);
const subtract = onNumbers((a, b) => a - b);

function flatten(list: Value): Value[] | undefined {
  const items = isList(list) ? (list as unknown[]).flat(Infinity) : undefined;
  return items?.some((item) => item instanceof Unknown) ? undefined : (items as Value[] | undefined);
}

function cidrsubnet(prefix: Value, newBits: Value, number: Value): Value | undefined {
  const [cidr, bits, index] = [isText(prefix) ? tryParseCidr(prefix) : undefined, asNumber(newBits), asNumber(number)];
  if (!cidr || bits === undefined || index === undefined || !Number.isInteger(bits) || !Number.isInteger(index)) {
    return undefined;
  }
  const fits = index >= 0 && index < 2 ** bits && cidr.prefixLength + bits <= (cidr.family === 4 ? 32 : 128);
  return fits ? formatCidr(partOf(cidr, cidr.prefixLength + bits, index)) : undefined;
}

/** The operators, and the functions that commonly decide keys, switches, names and ranges. */
export const IMPLEMENTATIONS: ReadonlyMap<string, Implementation> = new Map(
  Object.entries<Implementation>({
    "?": (condition, yes, no) => (asBoolean(condition) === undefined ? undefined : asBoolean(condition) ? yes : no),
    "!": (value) => not(asBoolean(value)),
    "&&": onBooleans(false),
    "||": onBooleans(true),
    "==": isEqual,
    "!=": (a, b) => not(isEqual(a, b)),
    "<": onNumbers((a, b) => a < b),
    "<=": onNumbers((a, b) => a <= b),
    ">": onNumbers((a, b) => a > b),
    ">=": onNumbers((a, b) => a >= b),
    "+": onNumbers((a, b) => a + b),
    "-": (...values) => (values.length === 1 ? subtract(0, values[0]) : subtract(...values)),
    "*": onNumbers((a, b) => a * b),
    "/": onNumbers((a, b) => a / b),
    "%": onNumbers((a, b) => a % b),

    can: (value) => (hasFailed(value) ? false : firstUnknown(value) ? undefined : true),
    cidrsubnet,
    coalesce: (...values) => {
      const first = values.find((value) => value !== null && value !== "");
      return first instanceof Unknown ? undefined : first;
    },
    concat: (...lists) => (lists.every(isList) ? lists.flat() : undefined),
    contains: (list, value) =>
      isList(list) && !firstUnknown([list, value]) ? list.some((item) => isEqual(item, value)) : undefined,
    element: (list, index) => (isList(list) ? list[(asNumber(index) ?? NaN) % list.length] : undefined),
    flatten,
    join: (separator, list) =>
      isText(separator) && isList(list) && list.every(isScalar) ? list.join(separator) : undefined,
    keys: (map) => (isFields(map) ? entriesOf(map)!.map(([key]) => key) : undefined),
    length: (value) => (isText(value) && /^[ -~]*$/.test(value) ? value.length : entriesOf(value)?.length),
    lookup: (map, key, fallback) => {
      if (!isFields(map) || !isScalar(key)) return undefined;
      return Object.hasOwn(map, String(key)) ? fieldOf(map, String(key)) : fallback;
    },
    lower: (text) => (isText(text) ? text.toLowerCase() : undefined),
    merge: (...maps) => (maps.every(isFields) ? Object.fromEntries(maps.flatMap(Object.entries<Value>)) : undefined),
    split: (separator, text) => (isText(separator) && separator && isText(text) ? text.split(separator) : undefined),
    tobool: asBoolean,
    tolist: (list) => (isList(list) ? [...list] : undefined),
    tomap: (map) => (isFields(map) ? map : undefined),
    tonumber: asNumber,
    toset: (list) => (isList(list) && list.every(isScalar) ? setOf(list) : undefined),
    tostring: (value) => (isScalar(value) ? String(value) : undefined),
    try: (...values) => {
      const first = values.find((value) => !hasFailed(value));
      return firstUnknown(first) ? undefined : first;
    },
    upper: (text) => (isText(text) ? text.toUpperCase() : undefined),
    values: (map) => (isFields(map) ? entriesOf(map)!.map(([, value]) => value) : undefined),
  }),
);
