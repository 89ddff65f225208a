import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const folders: string[] = [];

afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A path in a new empty folder, which is deleted after the test file. */
export function tempPath(name) {
  folders.push(mkdtempSync(join(tmpdir(), "keyed-test-")));
  return join(folders.at(-1)!, name);
}
