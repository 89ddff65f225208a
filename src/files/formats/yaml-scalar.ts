import { exactNumber, Scalar } from "../document";

const WORDS = new Map<string, Scalar>([
  ...["", "~", "null", "Null", "NULL"].map((word) => [word, null] as const),
  ...["true", "True", "TRUE"].map((word) => [word, true] as const),
  ...["false", "False", "FALSE"].map((word) => [word, false] as const),
]);

/** What unquoted text means. It is a number only if nothing is lost, so `0123` and `1.10` stay text. */
export function unquotedScalar(text: string): Scalar {
  const word = WORDS.get(text);
  if (word !== undefined) return word;
  const number = Number(text);
  return Number.isFinite(number) && String(number) === text ? exactNumber(number, () => text) : text;
}
