import { readFileSync } from "node:fs";
import { JsonObject } from "../terraform/json";
import { badDocument, Kind, parseDocument } from "../terraform/read/documents";

const PROBLEMS: Record<string, string> = { ENOENT: "there is no such file", EISDIR: "this is a folder" };

/** Reads a JSON file of one kind, or standard input for `-`, and returns it with its name for messages. */
export function readDocument(path: string, kind: Kind): [document: JsonObject, name: string] {
  const name = path === "-" ? "standard input" : path;
  if (path === "-" && (require("node:tty") as typeof import("node:tty")).isatty(0)) {
    throw badDocument(name, kind, "nothing is piped in");
  }
  let bytes: Buffer;
  try {
    bytes = readFileSync(path === "-" ? 0 : path);
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    throw badDocument(name, kind, PROBLEMS[code] ?? `it cannot be read (${code})`);
  }
  return [parseDocument(bytes, name, kind), name];
}
