// What all formats of the lock share: a header, records of one JSON line each, and a last line.
import { tryParseAddress } from "../terraform/address";
import { isObject, JsonObject } from "../terraform/json";
import { LOCK_VERSION } from "./records";

export const FORMAT_NAME = "cdktf-keyed lock";
/** Shows that the file was not cut short. */
export const LAST_LINE = '{"end":true}';
export const MERGE_MARKER = /^(<{7}|={7}|>{7}|\|{7})/;

export type Check = (value: unknown) => boolean;
export const isText: Check = (value) => typeof value === "string";
export const isAddress: Check = (value) => typeof value === "string" && tryParseAddress(value) !== undefined;
export const isFlag: Check = (value) => value === undefined || value === true;
export const optional = (check: Check) => (value: unknown) => value === undefined || check(value);
export const listOf = (check: Check) => (value: unknown) => Array.isArray(value) && value.every(check);
export const isTexts = listOf(isText);
export const isIdentities = listOf((value) => isObject(value) && Object.values(value).every(isText));

/** The fields of each kind of line, in the order they are written. */
export type Kinds = Readonly<Record<string, Record<string, Check>>>;

export interface Line {
  readonly kind: string;
  readonly fields: JsonObject;
  /** From 0. */
  readonly index: number;
}

/** The text of a lock, with a checked header and end. Every error names the file and the line. */
export class LockText {
  public readonly version: number;
  public readonly stack: string;
  private readonly lines: string[];
  private readonly lineOfAddress = new Map<string, number>();

  constructor(
    text: string,
    private readonly fileName: string,
  ) {
    const lines = (this.lines = text.split(/\r\n|\r|\n/));
    const marker = lines.findIndex((line) => MERGE_MARKER.test(line));
    if (marker >= 0) {
      throw new Error(
        `${fileName}:${marker + 1}: the lock has merge markers, and was left as it is. ` +
          "Run `cdktf-keyed merge-lock` on the file. Do not keep one side alone: that drops the other side's moves.",
      );
    }
    const { format, version, stack } = this.parse(0);
    if (format === FORMAT_NAME && typeof version === "number" && version > LOCK_VERSION) {
      throw new Error(
        `${fileName}: the lock has format version ${version}, and this release reads up to ${LOCK_VERSION}. ` +
          "It was left as it is. Upgrade cdktf-keyed.",
      );
    }
    if (format !== FORMAT_NAME || !Number.isInteger(version) || Number(version) < 1 || typeof stack !== "string") {
      throw this.damaged(0, "this is not the first line of a cdktf-keyed lock");
    }
    [this.version, this.stack] = [Number(version), stack];
    while (lines.at(-1)!.trim() === "") lines.pop();
    if (lines.at(-1)!.trim() !== LAST_LINE) {
      throw this.damaged(lines.length - 1, `the last line, ${LAST_LINE}, is missing`);
    }
  }

  public records(kinds: Kinds): Line[] {
    const records: Line[] = [];
    for (let index = 1; index < this.lines.length - 1; index++) {
      if (this.lines[index].trim() === "") continue;
      const [[kind = "", fields] = [], ...others] = Object.entries(this.parse(index));
      if (!Object.hasOwn(kinds, kind) || !isObject(fields) || others.length > 0) {
        throw this.damaged(index, "this record is of no known kind");
      }
      const checks = kinds[kind];
      const wrong = Object.keys({ ...checks, ...fields }).find(
        (name) => !Object.hasOwn(checks, name) || !checks[name](fields[name]),
      );
      if (wrong !== undefined) throw this.damaged(index, `"${wrong}" is wrong or missing`);
      records.push({ kind, fields, index });
    }
    return records;
  }

  /** An address belongs to one object, as its present address or a former one. */
  public claim(address: string, index: number): void {
    const earlier = this.lineOfAddress.get(address);
    if (earlier !== undefined) {
      throw new Error(
        `${this.fileName}:${index + 1}: line ${earlier + 1} is about ${address} too. The lock was left as it is. ` +
          "If two branches gave that address to different objects, undo the merge, rename one of them on its " +
          "branch, and merge again. If one line is outdated, delete it.",
      );
    }
    this.lineOfAddress.set(address, index);
  }

  public damaged(index: number, what: string): Error {
    return new Error(
      `${this.fileName}:${index + 1}: ${what}. The lock was left as it is. Restore it from version control: ` +
        "without it, renames that some environment has not applied yet would destroy.",
    );
  }

  private parse(index: number): JsonObject {
    try {
      const value: unknown = JSON.parse(this.lines[index]);
      if (isObject(value)) return value;
    } catch {
      // Reported below, with the line.
    }
    throw this.damaged(index, "this is not a line of a cdktf-keyed lock");
  }
}
