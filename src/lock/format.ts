import { Path } from "../core/path";
import { tryParseAddress } from "../terraform/address";
import { isObject } from "../terraform/json";
import { Identity } from "../identity/table";

export const LOCK_VERSION = 1;

/** A resource or module instance as the last synth wrote it. */
export interface LockedInstance {
  readonly address: string;
  readonly path: Path;
  readonly identities?: Identity[];
  /** For one with no identity: 16 bits of a digest of its arguments, to notice a look-alike. */
  readonly sketch?: string;
  /** A digest of its block-wide rules, if it has any. */
  readonly rules?: string;
  readonly protected?: boolean;
}

/** An instance that is gone from the code, though some state may still hold it. */
export interface RemovedInstance {
  readonly address: string;
  readonly path: Path;
  readonly identities?: Identity[];
  /** The instance that may be its unproven successor. */
  readonly resembles?: string;
}

export interface Choice {
  readonly path: Path;
  readonly name: string;
  readonly value: string;
  /** Its owner is gone. The value stays reserved. */
  readonly retired?: boolean;
}

/** The records of a lock by kind. In the file, each is a line `{"<kind>": {...}}`. */
export interface Records {
  readonly choice: Choice[];
  /** An object to drop from the state and leave alive. */
  readonly forget: { readonly address: string }[];
  /** One of the user's own rows of cloud identity. */
  readonly identity: { readonly type: string; readonly arguments: string[] }[];
  readonly import: { readonly address: string; readonly id: string }[];
  readonly instance: LockedInstance[];
  /** A link in an object's history. Links lead to an instance, a removed instance or a forgotten address. */
  readonly move: { readonly from: string; readonly to: string }[];
  readonly removed: RemovedInstance[];
}

export interface Lock extends Records {
  readonly stack: string;
}

type Check = (value: unknown) => boolean;
const isText: Check = (value) => typeof value === "string";
const isAddress: Check = (value) => typeof value === "string" && tryParseAddress(value) !== undefined;
const isFlag: Check = (value) => value === undefined || value === true;
const optional = (check: Check) => (value: unknown) => value === undefined || check(value);
const listOf = (check: Check) => (value: unknown) => Array.isArray(value) && value.every(check);
const identities = optional(listOf((value) => isObject(value) && Object.values(value).every(isText)));
const path = listOf(isText);

/** The fields of each kind, in the order they are written. */
const FIELDS: { [Kind in keyof Records]: Record<keyof Records[Kind][number], Check> } = {
  choice: { path, name: isText, value: isText, retired: isFlag },
  forget: { address: isAddress },
  identity: { type: isText, arguments: listOf(isText) },
  import: { address: isAddress, id: isText },
  instance: {
    address: isAddress,
    path,
    identities,
    sketch: optional(isText),
    rules: optional(isText),
    protected: isFlag,
  },
  move: { from: isAddress, to: isAddress },
  removed: { address: isAddress, path, identities, resembles: optional(isAddress) },
};

const KINDS = Object.keys(FIELDS) as (keyof Records)[];
/** Shows that the file was not cut short. */
const LAST_LINE = '{"end":true}';

export function emptyLock(stack: string): Lock {
  return { stack, choice: [], forget: [], identity: [], import: [], instance: [], move: [], removed: [] };
}

export function formatLock(lock: Lock): string {
  const lines = KINDS.flatMap((kind) => {
    const names = Object.keys(FIELDS[kind]);
    return (lock[kind] as object[]).map((record) =>
      JSON.stringify({ [kind]: Object.fromEntries(names.map((name) => [name, Reflect.get(record, name)])) }),
    );
  });
  const header = JSON.stringify({ format: "cdktf-keyed lock", version: LOCK_VERSION, stack: lock.stack });
  return `${[header, ...new Set(lines.sort()), LAST_LINE].join("\n")}\n`;
}

/** Reads the text of a lock whole, or throws an error that names the file. */
export function parseLock(text: string, fileName: string): Lock {
  const lines = text.split(/\r\n|\r|\n/);
  const damaged = (index: number, what: string) =>
    new Error(
      `${fileName}:${index + 1}: ${what}. The lock was left as it is. Restore it from version control: ` +
        "without it, renames that some environment has not applied yet would destroy.",
    );
  const marker = lines.findIndex((line) => /^(<{7}|={7}|>{7}|\|{7})/.test(line));
  if (marker >= 0) {
    throw new Error(
      `${fileName}:${marker + 1}: the lock has merge markers, and was left as it is. Keep the lines of both sides, ` +
        "less the instances that either side renamed or removed; then synthesize again.",
    );
  }
  const read = (index: number) => {
    try {
      const value: unknown = JSON.parse(lines[index]);
      if (isObject(value)) return value;
    } catch {
      // Reported below, with the line.
    }
    throw damaged(index, "this is not a line of a cdktf-keyed lock");
  };

  const { format, version, stack } = read(0);
  if (format === "cdktf-keyed lock" && typeof version === "number" && version > LOCK_VERSION) {
    throw new Error(
      `${fileName}: the lock has format version ${version}, and this release reads up to ${LOCK_VERSION}. ` +
        "It was left as it is. Upgrade cdktf-keyed.",
    );
  }
  if (format !== "cdktf-keyed lock" || version !== LOCK_VERSION || typeof stack !== "string") {
    throw damaged(0, "this is not the first line of a cdktf-keyed lock");
  }
  while (lines.at(-1)!.trim() === "") lines.pop();
  if (lines.at(-1)!.trim() !== LAST_LINE) throw damaged(lines.length - 1, `the last line, ${LAST_LINE}, is missing`);

  const lock = emptyLock(stack);
  const lineOfAddress = new Map<unknown, number>();
  for (let index = 1; index < lines.length - 1; index++) {
    if (lines[index].trim() === "") continue;
    const [[kind, record] = [], ...others] = Object.entries(read(index));
    const fields: Record<string, Check> | undefined = FIELDS[KINDS.find((known) => known === kind)!];
    if (!fields || !isObject(record) || others.length > 0) throw damaged(index, "this record is of no known kind");
    const wrong = Object.keys({ ...fields, ...record }).find(
      (name) => !Object.hasOwn(fields, name) || !fields[name](record[name]),
    );
    if (wrong !== undefined) throw damaged(index, `"${wrong}" is wrong or missing`);

    // An address is one thing only: an instance, removed, forgotten, or the start of one move.
    const address = kind === "import" ? undefined : (record.address ?? record.from);
    const earlier = address === undefined ? undefined : lineOfAddress.get(address);
    if (earlier !== undefined && lines[earlier] === lines[index]) continue;
    if (earlier !== undefined) {
      throw new Error(
        `${fileName}:${index + 1}: line ${earlier + 1} is about ${address} too, as can happen in a merge. ` +
          "The lock was left as it is. Delete the outdated one of the two lines.",
      );
    }
    lineOfAddress.set(address, index);
    (lock[kind as keyof Records] as object[]).push(record);
  }
  return lock;
}
