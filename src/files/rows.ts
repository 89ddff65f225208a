import { describe, isNodeMap, Node, NodeMap, Value } from "./document";
import { BadValue, asKey, Reader } from "./fields/values";
import { FileProblems, quoted } from "./problems";

export interface Row {
  readonly line: number;
  /** Set if the row is in a map. */
  readonly key?: string;
  readonly fields: NodeMap;
}

/** The rows of a list, or of a map by key. */
export function rowsIn({ line, value }: Node, problems: FileProblems): Row[] {
  const rows: Row[] = [];
  const add = (item: Node, name?: string) => {
    if (!isNodeMap(item.value)) {
      const subject = name === undefined ? "this item" : quoted(name);
      const remedy = "Give each row its fields, in a list of rows or in a map by key.";
      return problems.add(item.line, `${subject} is ${describe(item.value)}, and not a row. ${remedy}`);
    }
    const key = name === undefined ? undefined : tryRead(asKey, name, "the key", item.line, problems);
    if (name === undefined || key !== undefined) rows.push({ line: item.line, key, fields: item.value });
  };
  if (Array.isArray(value)) for (const item of value) add(item);
  else if (isNodeMap(value)) for (const [name, item] of value) add(item, name);
  else if (value !== null) problems.add(line, `this is ${describe(value)}. Give a list of rows, or a map by key.`);
  return rows;
}

/** Reads one value, or reports why not. */
export function tryRead<T>(read: Reader<T>, value: Value, name: string, line: number, problems: FileProblems) {
  try {
    return read(value);
  } catch (error) {
    if (!(error instanceof BadValue)) throw error;
    problems.add(line, `${name} ${error.message}`);
    return undefined;
  }
}
