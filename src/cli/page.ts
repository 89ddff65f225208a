import { escapeCharacter } from "../terraform/address";
import { Line, plain } from "../util/line";

export interface Section {
  readonly title: string;
  readonly tone: "good" | "plain" | "warning" | "danger";
  readonly items: readonly Line[];
  readonly advice?: Line;
  /** Lines to paste. */
  readonly snippet?: { readonly language: string; readonly lines: readonly string[] };
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

const INVISIBLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

/** Spells out whatever could move a cursor, reorder text or break a line. */
export const printable = (text: string): string => text.replace(INVISIBLE, escapeCharacter);

const COLOURS = { good: "1;32", plain: "1", warning: "1;33", danger: "1;31" };

export function asText(sections: readonly Section[], colour: boolean): string {
  const flat = (parts: Line) => printable(plain(parts));
  return shown(sections)
    .map(({ title, tone, items, advice, snippet }) => {
      const heading = colour ? `\x1b[${COLOURS[tone]}m${title}\x1b[0m` : title;
      const list = [heading, ...items.map((item) => `  ${flat(item)}`)].join("\n");
      const paste = snippet?.lines.map(printable).join("\n");
      return `${[list, advice && `  ${flat(advice)}`, paste].filter(Boolean).join("\n\n")}\n`;
    })
    .join("\n");
}

export function asMarkdown(sections: readonly Section[]): string {
  const ticks = (text: string, least: number) =>
    "`".repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));
  const span = (code: string) => {
    const [fence, gap] = [ticks(code, 1), /^[` ]|[` ]$|^$/.test(code) ? " " : ""];
    return fence + gap + printable(code) + gap + fence;
  };
  const flat = (parts: Line) => parts.map((part) => (typeof part === "string" ? part : span(part.code))).join("");
  return shown(sections)
    .map(({ title, items, advice, snippet }) => {
      const code = snippet?.lines.map(printable).join("\n");
      const block = code && `${ticks(code, 3)}${snippet!.language}\n${code}\n${ticks(code, 3)}`;
      const list = items.map((item) => `- ${flat(item)}`).join("\n");
      return `${[`### ${title}`, list, advice && flat(advice), block].filter(Boolean).join("\n\n")}\n`;
    })
    .join("\n");
}

/** JSON.stringify leaves some control characters as they are. */
export function asJson(value: unknown): string {
  const escape = (text: string) =>
    text.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `${JSON.stringify(value, undefined, 2).replace(INVISIBLE, (found) => (found === "\n" ? found : escape(found)))}\n`;
}

const shown = (sections: readonly Section[]) => sections.filter(({ items }) => items.length > 0);
