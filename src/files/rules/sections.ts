import { looseForm } from "../../util/spelling";
import { isNodeMap, Node, Value } from "../document";
import { asKey } from "../fields/values";
import { FileProblems, quoted } from "../problems";
import { tryRead } from "../rows";
import { Direction } from "./shape";

const SECTIONS = new Map<string, Direction | undefined>([
  ["rules", undefined],
  ["ingress", "ingress"],
  ["inbound", "ingress"],
  ["egress", "egress"],
  ["outbound", "egress"],
]);

/** Holds the anchors of a YAML file. */
const ASIDE = /^x-/;

export interface Section {
  readonly name: string;
  readonly direction?: Direction;
  readonly rows: Node;
}

export interface Layout {
  readonly sections: Section[];
  readonly settings: Record<string, string | undefined>;
}

/** A rule may well be called "egress", but it then has some field that is not a map. */
function holdsRows(value: Value): boolean {
  return Array.isArray(value) || (isNodeMap(value) && [...value.values()].every((item) => isNodeMap(item.value)));
}

/** Finds the rules of a file: all of it, or its sections. */
export function layoutOf(root: Node, settingNames: readonly string[], problems: FileProblems): Layout {
  const settings: Layout["settings"] = {};
  if (!isNodeMap(root.value)) return { sections: [{ name: "", rows: root }], settings };

  const sections: Section[] = [];
  const others = new Map<string, Node>();
  for (const [name, node] of root.value) {
    const loose = looseForm(name);
    const setting = isNodeMap(node.value) ? undefined : settingNames.find((it) => looseForm(it) === loose);
    if (setting !== undefined) {
      if (setting in settings) problems.add(node.line, `${name} sets ${setting} a second time. Keep one.`);
      settings[setting] = tryRead(asKey, node.value, name, node.line, problems);
    } else if (SECTIONS.has(loose) && holdsRows(node.value)) {
      sections.push({ name, direction: SECTIONS.get(loose), rows: node });
    } else others.set(name, node);
  }
  if (sections.length === 0) return { sections: [{ name: "", rows: { line: root.line, value: others } }], settings };

  for (const [name, { line }] of others) {
    if (ASIDE.test(name)) continue;
    const section = quoted(sections[0].name);
    problems.add(line, `unknown field ${quoted(name)} beside ${section}. Remove it, or put it under ${section}.`);
  }
  return { sections, settings };
}
