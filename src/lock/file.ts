import { readFileSync } from "node:fs";
import { writeAtomically } from "../util/atomic-write";
import { tryDecodeText } from "../util/encoding";
import { formatLock, Lock, parseLock } from "./format";

export function tryReadLock(path: string): Lock | undefined {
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
  return parseLock(text, path);
}

export function writeLock(path: string, lock: Lock): void {
  writeAtomically(path, formatLock(lock));
}
