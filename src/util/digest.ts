import { createHash } from "node:crypto";

/** The first hex digits of a text's SHA-256. Addresses and locks hold these, so the algorithm can never change. */
export function shortDigest(text: string, digits: number): string {
  return createHash("sha256").update(text).digest("hex").slice(0, digits);
}
