import { IConstruct } from "constructs";
import { fail, listOf } from "./findings";
import { didYouMean } from "../util/spelling";
import { isToken } from "./tokens";

/** A key as Terraform will store it, which is in Unicode's composed form. */
export function checkedKey(construct: IConstruct, key: unknown): string {
  if (isToken(key)) {
    fail(
      construct,
      `the key ${JSON.stringify(String(key))} is a token, which only Terraform can resolve. ` +
        "A key is literal text: name the entry, and pass the token as one of its values.",
    );
  }
  if (typeof key !== "string" || /\p{Cs}/u.test(key)) {
    fail(construct, `the key ${JSON.stringify(key)} is not text. Give a string of whole characters.`);
  }
  return key.normalize("NFC");
}

/** The value for a key, or an error that lists the keys there are. */
export function lookUp<T>(construct: IConstruct, values: ReadonlyMap<string, T>, key: string, noun = "entry"): T {
  const normalized = checkedKey(construct, key);
  if (values.has(normalized)) return values.get(normalized)!;
  const keys = [...values.keys()].sort();
  return fail(
    construct,
    `there is no ${noun} ${JSON.stringify(key)}.${didYouMean(key, keys)} Add it, or use one of: ${listOf(keys)}.`,
  );
}

/** A construct id of its own for any key: ids cannot be empty, hold a slash or shadow a member of Object. */
export function constructId(key: string): string {
  return key === "" || key in Object.prototype ? `${key}%` : key.replace(/[%/\n]/g, encodeURIComponent);
}
