import { readFileSync } from "node:fs";
import { writeAtomically } from "../util/atomic-write";
import { tryDecodeText } from "../util/encoding";
import { formatLock, parseLock } from "./format";
import { Lock } from "./records";

export function tryReadLockText(path: string): string | undefined {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return undefined;
    throw new Error(`${path}: the lock cannot be read (${message}). Check the path and its permissions.`);
  }
  const text = tryDecodeText(bytes);
  if (text === undefined) {
    throw new Error(`${path}: the lock is not UTF-8 text, and was left as it is. Restore it from version control.`);
  }
  return text;
}

export function tryReadLock(path: string): Lock | undefined {
  const text = tryReadLockText(path);
  return text === undefined ? undefined : parseLock(text, path);
}

export function writeLock(path: string, lock: Lock): void {
  try {
    writeAtomically(path, formatLock(lock));
  } catch (error) {
    throw new Error(
      `${path}: the lock cannot be written (${(error as NodeJS.ErrnoException).code}), so do not apply this synth. ` +
        "Make its folder writable. Where the lock must not change, set frozen: true.",
      { cause: error },
    );
  }
}
