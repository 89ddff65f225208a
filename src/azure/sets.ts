import { Lazy } from "cdktf";
import { unique } from "../util/collections";
import { resolve } from "../core/cdktf-internals";
import { isKnown, isToken, text } from "../core/tokens";

/** A list whose order means nothing, as text and in an order that does not depend on how it was written. */
export function asSet<T extends string[] | undefined>(items: T): T {
  if (!isKnown<string[]>(items)) return items;
  const tokens = items.filter(isToken).map(text);
  // A token is numbered in order of creation, so it can only be sorted by what it resolves to.
  const sortedTokens = tokens.map((_, index) =>
    Lazy.stringValue({ produce: ({ scope, preparing }) => resolve<string[]>(scope, tokens, preparing).sort()[index] }),
  );
  return [...unique(items.filter(isKnown)).sort().map(text), ...sortedTokens] as T;
}
