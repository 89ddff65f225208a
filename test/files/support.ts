import { writeFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { tempPath } from "../support/folders";

const folder = dirname(tempPath("file"));

export const fixture = (name) => join(__dirname, "../fixtures/files", name);

/** Writes a file, over any earlier one of that name, and returns its path. */
export function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** The lines of the error that reading ends in, without the file's folder and the count of problems. */
export function refusal(read) {
  try {
    read();
  } catch (error) {
    return error.message
      .replaceAll(folder + sep, "")
      .replace(/^\d+ problems:\n/, "")
      .split("\n");
  }
  throw new Error("The file was accepted.");
}
