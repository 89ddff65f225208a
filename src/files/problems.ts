const MOST_SHOWN = 100;
const LONGEST_QUOTE = 80;

/** What is wrong with one file. Problems are gathered, so that a user sees them all at once. */
export class FileProblems {
  private readonly lineByMessage = new Map<string, number>();

  /** For a workbook, the sheet and row that a line stands for. */
  public placeOf?: (line: number) => string;

  constructor(public readonly path: string) {}

  /** A line as a message names it. */
  public nameOf(line: number): string {
    return this.placeOf ? `row ${this.placeOf(line)}` : `line ${line}`;
  }

  /** Without a line, the problem is with the file as a whole. */
  public add(line: number | undefined, message: string): void {
    this.lineByMessage.set(
      `${this.path}${line === undefined ? "" : `:${this.placeOf?.(line) ?? line}`}: ${message}`,
      line ?? 0,
    );
  }

  /** For a problem that leaves nothing to go on with. */
  public stop(line: number | undefined, message: string): never {
    this.add(line, message);
    throw this.toError();
  }

  public throwIfAny(): void {
    if (this.lineByMessage.size > 0) throw this.toError();
  }

  private toError(): Error {
    const messages = [...this.lineByMessage].sort(([, a], [, b]) => a - b).map(([message]) => message);
    if (messages.length === 1) return new Error(messages[0]);
    const rest = messages.length > MOST_SHOWN ? [`and ${messages.length - MOST_SHOWN} more.`] : [];
    return new Error([`${messages.length} problems:`, ...messages.slice(0, MOST_SHOWN), ...rest].join("\n"));
  }
}

/** Text from a file as a message shows it: short, and with invisible characters spelled out. */
export function quoted(text: string): string {
  const short = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text;
  return JSON.stringify(short).replace(
    /(?! )[\p{Cc}\p{Cf}\p{Z}]/gu,
    (character) => `\\u${character.codePointAt(0)!.toString(16).padStart(4, "0")}`,
  );
}

/** An empty file is what a failed export leaves behind. */
export const NO_ROWS =
  "it has no rows, which would destroy everything that it made. Restore it, or keep a row with enabled set to false.";

export const duplicateKey = (key: string, first: string, remedy = "Rename or remove one."): string =>
  `duplicate key ${quoted(key)}: ${first} has it too. ${remedy}`;
