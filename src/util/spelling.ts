/** A name without its case, separators and spaces. */
export function looseForm(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** The candidate that a name is probably a misspelling of. */
export function likelyMeant(name: string, candidates: Iterable<string>): string | undefined {
  const { distance } = require("fastest-levenshtein") as typeof import("fastest-levenshtein");
  const loose = looseForm(name);
  let best: string | undefined;
  let bestDistance = loose.length >= 8 ? 3 : loose.length >= 4 ? 2 : 1;
  for (const candidate of candidates) {
    const apart = distance(loose, looseForm(candidate));
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
  }
  return best;
}

/** A sentence that suggests a spelling, with a space before it, or nothing. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const all = [...candidates];
  // People also give one word of a name, as in "port" for "fromPort".
  const hasIt = (candidate: string) =>
    candidate
      .split(/(?=\p{Lu})/u)
      .map(looseForm)
      .includes(looseForm(name));
  const meant = likelyMeant(name, all) ?? all.find(hasIt);
  return meant === undefined ? "" : ` Did you mean ${JSON.stringify(meant)}?`;
}
