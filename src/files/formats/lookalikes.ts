import { quoted } from "../problems";

/** Odd spaces and curly quotes, which come with text from web pages and word processors. */
const LOOKALIKE = /(?! )[\p{Z}\p{Cf}\u2018\u2019\u201C\u201D]/u;

/** The remedy for a syntax error. Nobody finds by eye a character that only looks right, so that comes first. */
export function syntaxRemedy(text: string, line: number, otherwise: string): string {
  const lines = text.split("\n", line);
  // YAML may run on for a line before it stumbles.
  for (const [place, index] of [
    ["The line", line - 1],
    ["The line above", line - 2],
  ] as const) {
    const found = LOOKALIKE.exec(lines[index] ?? "");
    if (found) return `${place} has ${quoted(found[0])}, which only looks like a space or a quote. ${otherwise}`;
  }
  return otherwise;
}
