import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./programs";
import { scratchFolder } from "./scratch";

const folders: string[] = [];

afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A path in a new empty folder, which is deleted after the test file. */
export function tempPath(name) {
  folders.push(scratchFolder());
  return join(folders.at(-1)!, name);
}

/** A new empty folder inside a checkout, so that a program in it finds its packages. It is deleted likewise. */
export function folderInCheckout(checkout = ROOT) {
  mkdirSync(join(checkout, ".cache"), { recursive: true });
  folders.push(mkdtempSync(join(checkout, ".cache/test-")));
  return folders.at(-1)!;
}
