import { quoted } from "../problems";

/** Odd spaces and curly quotes, which come with text from web pages and word processors. */
const LOOKALIKE = /(?! )[\p{Z}\p{Cf}\u2018\u2019\u201C\u201D]/u;

/** The remedy for a syntax error. Nobody finds by eye a character that only looks right, so that comes first. */
export function syntaxRemedy(text: string, line: number, otherwise: string): string {
  const found = LOOKALIKE.exec(text.split("\n", line)[line - 1] ?? "");
  return found ? `The line has ${quoted(found[0])}, which only looks like a space or a quote. ${otherwise}` : otherwise;
}
