import { mkdirSync } from "node:fs";
import { dirname } from "node:path";

/** Replaces a file in one step, so that no reader and no crash sees half of it. */
export function writeAtomically(path: string, text: string): void {
  const writeFileAtomic = require("write-file-atomic") as typeof import("write-file-atomic");
  mkdirSync(dirname(path), { recursive: true });
  writeFileAtomic.sync(path, text);
}
