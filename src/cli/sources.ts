import { Source } from "../review/source";
import { expand } from "../terraform/expand";
import { kindOf } from "../terraform/read/documents";
import { readState } from "../terraform/read/state";
import { unique } from "../util/collections";
import { readDocument } from "./input";
import { printable } from "./page";
import { Terminal } from "./terminal";
import { readValues } from "./variables";

/** Reads stacks or states, and says which variables' defaults the results rest on. */
export function readSources(paths: string[], pairs: string[] = [], terminal: Terminal): Source[] {
  if (paths.filter((path) => path === "-").length > 1) throw new Error("Only one file can be standard input.");
  const documents = paths.map((path) => readDocument(path, "stack or state"));
  const { variables, given } = readValues(
    pairs,
    documents.map(([document]) => document),
  );
  for (const name of given.keys())
    throw new Error(`--var ${printable(name)}: this is no variable. Give one that the stack declares.`);
  const sources = documents.map(([document, name]) =>
    kindOf(document) === "state" ? readState(document, name) : expand(document, variables),
  );
  const defaulted = unique(sources.flatMap((source) => ("defaulted" in source ? [...source.defaulted] : []))).sort();
  if (defaulted.length > 0)
    terminal.err(`Using the default of ${printable(defaulted.join(", "))}. For another value, add --var.\n`);
  return sources;
}
