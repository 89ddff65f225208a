import { readFileSync, statSync } from "node:fs";
import { extname, resolve } from "node:path";
import { listOf } from "../core/findings";
import { decode, NO_XLSX } from "./decode";
import { countLineBreaks, HeaderTest, Node } from "./document";
import { readCsv } from "./formats/csv";
import { readJson } from "./formats/json";
import { readTfvars } from "./formats/tfvars";
import { readToml } from "./formats/toml";
import { readYaml } from "./formats/yaml";
import { LIMITS, MEBIBYTE } from "./limits";
import { FileFormat, FileOptions } from "./options";
import { FileProblems, NO_ROWS, quoted } from "./problems";

const READERS: Record<
  Exclude<FileFormat, FileFormat.XLSX>,
  (text: string, problems: FileProblems, header: HeaderTest) => Node
> = {
  csv: readCsv,
  json: readJson,
  tfvars: readTfvars,
  toml: readToml,
  yaml: readYaml,
};

const FORMATS = new Map([
  [".csv", FileFormat.CSV],
  [".tsv", FileFormat.CSV],
  [".txt", FileFormat.CSV],
  [".json", FileFormat.JSON],
  [".jsonc", FileFormat.JSON],
  [".tfvars", FileFormat.TFVARS],
  [".xlsx", FileFormat.XLSX],
  [".xlsm", FileFormat.XLSX],
  [".toml", FileFormat.TOML],
  [".yaml", FileFormat.YAML],
  [".yml", FileFormat.YAML],
]);

/** Parses the file that `problems` is about. What does not stop the parsing is left in `problems`. */
export function readDocument(problems: FileProblems, options: FileOptions, header: HeaderTest): Node {
  const bytes = readBytes(problems);
  if (tryFormatOf(problems.path, options) === FileFormat.XLSX) {
    if (bytes.toString("hex", 0, 4) === "d0cf11e0") problems.stop(undefined, NO_XLSX);
    return (require("./formats/xlsx") as typeof import("./formats/xlsx")).readXlsx(bytes, problems, header);
  }
  const text = decode(bytes, options.encoding, problems);
  const format = formatOf(options, problems) as keyof typeof READERS;
  if (countLineBreaks(text) > LIMITS.lines) {
    problems.stop(undefined, `it has more than ${LIMITS.lines} lines. Split it.`);
  }
  if (!/\S/.test(text)) problems.stop(undefined, NO_ROWS);
  if (/^\s*```/.test(text)) problems.stop(1, "it starts with a Markdown code fence. Remove the ``` lines.");
  const conflict = text.search(/^<{7} /m);
  if (conflict >= 0) {
    problems.stop(countLineBreaks(text.slice(0, conflict)) + 1, "it has a merge conflict. Resolve that.");
  }
  return READERS[format](text, problems, header);
}

export const tryFormatOf = (path: string, { format }: FileOptions): FileFormat | undefined =>
  format ?? FORMATS.get(extname(path).toLowerCase());

function formatOf({ format }: FileOptions, problems: FileProblems): FileFormat {
  const formats = listOf(Object.values(FileFormat));
  if (format !== undefined && !Object.hasOwn(READERS, format)) {
    problems.stop(undefined, `there is no format ${quoted(String(format))}. Give one of ${formats}.`);
  }
  return (
    tryFormatOf(problems.path, { format }) ??
    problems.stop(undefined, `its extension does not tell its format. Rename it, or give the format: ${formats}.`)
  );
}

function readBytes(problems: FileProblems): Buffer {
  const { path } = problems;
  if (typeof path !== "string") problems.stop(undefined, "this is no path. Give the file's path as a string.");
  const orStop = <T>(read: () => T): T => {
    try {
      return read();
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      return problems.stop(
        undefined,
        code === "ENOENT"
          ? `there is no such file. Check the path, which leads to ${resolve(path)}.`
          : `it cannot be read (${message}). Check the path and its permissions.`,
      );
    }
  };
  const stats = orStop(() => statSync(path));
  if (!stats.isFile()) problems.stop(undefined, "it is a folder, a pipe or a device. Give the path of a file.");
  if (stats.size > LIMITS.bytes) problems.stop(undefined, `it is over ${LIMITS.bytes / MEBIBYTE} MiB. Split it.`);
  return orStop(() => readFileSync(path));
}
