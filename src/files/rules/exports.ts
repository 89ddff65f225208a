// What the clouds' tools print is first put into the words of a rule file. Each value keeps its line.
import { looseForm } from "../../util/spelling";
import { isNodeMap, Node, NodeMap, Value } from "../document";
import { FileProblems } from "../problems";

/** Gives what stands for a map: nothing to leave it as it is and look inside, or null to leave it out. */
export type Translation = (map: Exported, problems: FileProblems) => NodeMap | null | undefined;

/** A map whose fields are found in any case. */
export class Exported {
  constructor(
    public readonly line: number,
    public readonly fields: NodeMap,
  ) {}

  public node(name: string): Node | undefined {
    const loose = looseForm(name);
    return this.fields.get(name) ?? [...this.fields].find(([own]) => looseName(own) === loose)?.[1];
  }

  public text(name: string): string | undefined {
    const value = this.node(name)?.value;
    return typeof value === "string" || typeof value === "number" ? String(value) : undefined;
  }

  /** The maps in a field that holds one, or a list of them. */
  public maps(name: string): Exported[] {
    const node = this.node(name);
    const nodes = Array.isArray(node?.value) ? node.value : node ? [node] : [];
    return nodes.flatMap(({ line, value }) => (isNodeMap(value) ? new Exported(line, value) : []));
  }

  /** Its fields less some, and with others. What is not known stays, to be reported. */
  public edited(without: string[], more: Record<string, Node | Value | undefined> = {}): NodeMap {
    const gone = without.map(looseForm);
    const result = new Map([...this.fields].filter(([name]) => !gone.includes(looseName(name))));
    for (const [name, item] of fieldsOf(this.line, more)) result.set(name, item);
    return result;
  }
}

/** A file repeats the same few names in every row. */
const looseNames = new Map<string, string>();
const looseName = (name: string) => looseNames.get(name) ?? looseNames.set(name, looseForm(name)).get(name)!;

export function fieldsOf(line: number, fields: Record<string, Node | Value | undefined>): NodeMap {
  const isNode = (item: Node | Value): item is Node => typeof item === "object" && item !== null && "line" in item;
  return new Map(
    Object.entries(fields).flatMap(([name, item]) =>
      item === undefined ? [] : [[name, isNode(item) ? item : { line, value: item }]],
    ),
  );
}

export function translated(node: Node, translate: Translation, problems: FileProblems): Node | undefined {
  const { line, value } = node;
  if (Array.isArray(value))
    return { ...node, value: value.flatMap((item) => translated(item, translate, problems) ?? []) };
  if (!isNodeMap(value)) return node;
  const own = translate(new Exported(line, value), problems);
  if (own === null) return undefined;
  const fields: NodeMap = new Map();
  for (const [name, item] of own ?? value) {
    const inner = translated(item, translate, problems);
    if (inner) fields.set(name, inner);
  }
  return { line, value: fields };
}
