import { duplicateKey, FileProblems, quoted } from "./problems";

export type Scalar = string | number | boolean | null;
export type NodeMap = Map<string, Node>;
export type Value = Scalar | Node[] | NodeMap;

/** A value and where it is written. Every format is read into these. */
export interface Node {
  /** For a field of a map, the line of its name. */
  line: number;
  readonly value: Value;
  /** Set for a table, whose value is then a list of maps that all have these names. `line` is that of the header. */
  readonly header?: string[];
}

/** How to tell a table's header from a title above it. */
export interface HeaderTest {
  readonly accepts: (cells: string[]) => boolean;
  /** What a header has, to complete "Add a row that names ...". */
  readonly expected: string;
}

export const isNodeMap = (value: Value): value is NodeMap => value instanceof Map;

/** Parsers let the last of two equal keys win, which would drop a rule without a word. */
export function addField(map: NodeMap, name: string, node: Node, problems: FileProblems): void {
  const first = map.get(name);
  if (!first) map.set(name, node);
  else problems.add(node.line, duplicateKey(name, problems.nameOf(first.line)));
}

/** A number that JavaScript would round, such as a long id, stays the text that it is written as. */
export function exactNumber(value: number, written: () => string): number | string {
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : written();
}

/** A value as a message shows it. */
export function describe(value: Value): string {
  if (isNodeMap(value)) return "a map";
  if (Array.isArray(value)) return "a list";
  return typeof value === "string" ? quoted(value) : String(value ?? "empty");
}

export function countLineBreaks(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}
