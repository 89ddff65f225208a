import { rmSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "./scratch";

const folders: string[] = [];

afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A path in a new empty folder, which is deleted after the test file. */
export function tempPath(name) {
  folders.push(scratchFolder());
  return join(folders.at(-1)!, name);
}
