import { exactNumber, Node, NodeMap, Value } from "../document";
import { LIMITS, TOO_DEEP } from "../limits";
import { FileProblems, quoted } from "../problems";
import { syntaxRemedy } from "./lookalikes";
import { markLines } from "./toml-lines";

type Toml = typeof import("smol-toml", { with: { "resolution-mode": "import" } });

export function readToml(text: string, problems: FileProblems): Node {
  const { parse, TomlError } = require("smol-toml") as Toml;
  let parsed: object;
  try {
    parsed = parse(text, { maxDepth: LIMITS.depth, integersAsBigInt: "asNeeded" });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    return problems.stop(error.line, explain(error, text));
  }

  const toValue = (value: unknown, depth: number): Value => {
    if (typeof value === "string" || typeof value === "boolean") return value;
    if (typeof value === "number") return exactNumber(value, () => String(value));
    if (typeof value === "bigint") return String(value);
    if (value instanceof Date) return value.toISOString();
    if (depth > LIMITS.depth) problems.stop(undefined, TOO_DEEP);
    const toNode = (item: unknown): Node => ({ line: 0, value: toValue(item, depth + 1) });
    if (Array.isArray(value)) return value.map(toNode);
    const table = value as Record<string, unknown>;
    const map: NodeMap = new Map();
    for (const name in table) map.set(name, toNode(table[name]));
    return map;
  };
  const root = { line: 1, value: toValue(parsed, 1) };
  markLines(text, root, (key) => parse(`key = ${key}`).key as string);
  return root;
}

function explain({ message, line, column }: InstanceType<Toml["TomlError"]>, text: string): string {
  const restOfLine = (text.split("\n", line)[line - 1] ?? "").slice(column - 1);
  const cause = message.split("\n")[0].replace("Invalid TOML document: ", "");
  const place = restOfLine === "" ? "the end of the line" : quoted(restOfLine);
  if (cause.includes("excessively nested")) return TOO_DEEP;
  if (cause.includes("redefine")) return `duplicate key at ${place}. Rename or remove one.`;
  return (
    `it is not valid TOML: ${cause} at ${place}. ` +
    syntaxRemedy(text, line, "Put text and ranges in straight quotes, and write true and false in lower case.")
  );
}
