import { looseForm } from "../../util/spelling";
import { describe, isNodeMap, Node, NodeMap, Value } from "../document";
import { asKey, isBlank } from "../fields/values";
import { FileProblems, quoted } from "../problems";
import { tryRead } from "../rows";
import { Direction } from "./shape";

/** A list or map of rules, and what its place in the file says of them. */
export interface Section {
  readonly name: string;
  readonly direction?: Direction;
  readonly rows: Node;
  readonly owner: Owner;
}

/** The group or ACL that some rules are for. */
export interface Owner {
  /** Equal for the sections of one owner. */
  readonly key: string;
  /** What `select` may call it, the best name first. */
  readonly names: readonly string[];
  readonly id?: string;
}

export interface Layout {
  readonly sections: Section[];
  readonly settings: Record<string, string | undefined>;
}

export interface LayoutRules {
  readonly settingNames: readonly string[];
  /** Whether a field says something of a rule's traffic, as a name or a description does not. */
  isTrafficField(name: string): boolean;
  /** Whether the top level has other things too, as a workbook or a file of variables does. */
  readonly isShared: boolean;
}

/** At the top of a file, these allow little else beside them, so that a misspelt one cannot drop its rules. */
const PLAIN_SECTION = /^(rules|ingress|inbound|egress|outbound)$/;
const DESCRIPTIVE = /^(name|description|location|region|resourcegroup(name)?|vpcid|tags)$/;
const DIRECTIONS = { ingress: /^(ingress|inbound|in)$/, egress: /^(egress|outbound|out)$/ };
/** Words that say what kind of thing a field holds, and not whose it is. */
const GENERIC = /^(rules?|n?acls?|nsgs?|sgs?|security|network|groups?|entries|value|parameters|properties|sheet\d*)$/;

const wordsOf = (name: string) =>
  name
    .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u);
const isDirectionWord = (word: string) => Object.values(DIRECTIONS).some((it) => it.test(word));
const itemsOf = (value: Value): Node[] => (Array.isArray(value) ? value : isNodeMap(value) ? [...value.values()] : []);

/** A rule may well be called "egress", but it then has some field that is not a map. */
const holdsRows = (value: Value) =>
  Array.isArray(value) || (isNodeMap(value) && itemsOf(value).every((it) => isNodeMap(it.value)));

/** Finds the rules of a file, wherever they stand in it. */
export function layoutOf(root: Node, rules: LayoutRules, problems: FileProblems): Layout {
  const settings: Layout["settings"] = {};
  const fields = isNodeMap(root.value) ? [...root.value] : undefined;
  const rest = fields?.filter(([name, { line, value }]) => {
    const setting = isNodeMap(value) ? undefined : rules.settingNames.find((it) => looseForm(it) === looseForm(name));
    if (setting === undefined) return true;
    if (setting in settings) problems.add(line, `${name} sets ${setting} a second time. Keep one.`);
    settings[setting] = tryRead(asKey, value, name, line, problems);
    return false;
  });
  const top = rest ? { line: root.line, value: new Map(rest) } : root;
  const search = new Search(rules, problems);
  if (root.header) search.sections.push({ name: "", rows: root, owner: { key: "", names: [] } });
  else if (rules.isShared || search.isWrapper(top.value)) search.visit(top, [], { key: "", names: [] });
  else search.sections.push({ name: "", rows: top, owner: { key: "", names: [] } });
  return { sections: search.sections, settings };
}

class Search {
  public readonly sections: Section[] = [];

  constructor(
    private readonly rules: LayoutRules,
    private readonly problems: FileProblems,
  ) {}

  /** Whether it has rules further down, and is no list of rules itself. */
  public isWrapper(value: Value): boolean {
    if (this.isRule(value)) return false;
    const fields: [string, Node][] = isNodeMap(value) ? [...value] : itemsOf(value).map((item) => ["", item]);
    return fields.some(([name, node]) => this.isSection(name, node) || this.isWrapper(node.value));
  }

  public visit({ value }: Node, path: string[], above: Owner): void {
    if (Array.isArray(value)) {
      value.forEach((item, index) => this.visitOther(item, path, { ...above, key: `${above.key}/${index}` }));
    }
    if (!isNodeMap(value)) return;
    const owner = ownerIn(value, above);
    // Fields that start with "x-" hold the anchors of a YAML file.
    const fields = [...value].filter(([name]) => !name.startsWith("x-") && looseForm(name) !== "tags");
    const sections = new Map(fields.filter(([name, node]) => this.isSection(name, node)));
    for (const [name, node] of fields) {
      const inner = narrowed(owner, name, sections.has(name));
      if (sections.has(name))
        this.sections.push({ name, direction: directionOf([...path, name]), rows: node, owner: inner });
      else if (
        sections.size > 0 &&
        !this.isWrapper(node.value) &&
        this.checkNeighbour(name, node, [...sections.keys()], path)
      )
        continue;
      else this.visitOther(node, [...path, name], inner);
    }
  }

  private visitOther(node: Node, path: string[], owner: Owner): void {
    if (!this.isRule(node.value)) return this.visit(node, path, owner);
    this.problems.add(node.line, "this looks like a rule, but stands outside the lists of rules. Move it into one.");
  }

  /** Reports a field beside the rules that could change what they mean. Returns whether it did. */
  private checkNeighbour(name: string, { line, value }: Node, sections: string[], path: string[]): boolean {
    const isTop = path.length === 0 && !this.rules.isShared;
    const isStrict =
      isTop && sections.some((it) => PLAIN_SECTION.test(looseForm(it))) && !DESCRIPTIVE.test(looseForm(name));
    const isLoose = path.length === 0 && this.rules.isShared;
    const mayMatter =
      wordsOf(name).some(isDirectionWord) ||
      (!isLoose &&
        (this.rules.isTrafficField(name) || looseForm(name) === "enabled" || (name === "state" && value === "absent")));
    if (isBlank(value) ? !isStrict || PLAIN_SECTION.test(looseForm(name)) : !isStrict && !mayMatter) return false;
    const section = quoted(sections[0]);
    const remedy = `If it is about the rules, put it under ${section} or into each rule; if not, start its name with "x-".`;
    this.problems.add(line, `unknown field ${quoted(name)} beside ${section}, which is ${describe(value)}. ${remedy}`);
    return true;
  }

  private isSection(name: string, { value, header }: Node): boolean {
    if (header) return true;
    if (typeof value !== "object" || value === null || name === "" || this.isRule(value) || this.isWrapper(value))
      return false;
    const items = isNodeMap(value)
      ? [...value].filter(([key]) => looseForm(key) !== "tags").map(([, item]) => item)
      : value;
    if (items.some((item) => this.isRule(item.value))) return true;
    const isNamedSo =
      PLAIN_SECTION.test(looseForm(name)) || /^(security|(in|e)gress|(in|out)bound)rules$/.test(looseForm(name));
    return isNamedSo && holdsRows(value);
  }

  private isRule(value: Value): boolean {
    if (!isNodeMap(value)) return false;
    const isPlain = (node: Node) => !isBlank(node.value) && !itemsOf(node.value).some((it) => isNodeMap(it.value));
    return [...value].filter(([name, node]) => this.rules.isTrafficField(name) && isPlain(node)).length >= 2;
  }
}

/** The last step that names one direction decides. */
function directionOf(path: string[]): Direction | undefined {
  for (const words of path.map(wordsOf).reverse()) {
    const named = (["ingress", "egress"] as const).filter((it) => words.some((word) => DIRECTIONS[it].test(word)));
    if (named.length > 0) return named.length === 1 ? named[0] : undefined;
  }
  // Ansible's `rules` are the inbound ones.
  return path.some((step) => /(^|\.)ec2_(security_)?group$/.test(step)) ? "ingress" : undefined;
}

function ownerIn(fields: NodeMap, above: Owner): Owner {
  const textOf = (wanted: string) => {
    const value = [...fields].find(([name]) => name.toLowerCase() === wanted)?.[1].value;
    return typeof value === "string" && value !== "" ? value : undefined;
  };
  const [name, id] = [textOf("name"), textOf("id")];
  const own = [name, id].filter((it) => it !== undefined);
  return own.length > 0 ? { key: above.key, names: own, id } : above;
}

/** `public_inbound_rules` and `public_outbound_rules` are both for "public", and `ingress_with_self` for no other owner. */
function narrowed(owner: Owner, field: string, isSection: boolean): Owner {
  const words = wordsOf(field.replace(/_with_.*/, ""));
  const own = words.filter((word) => word !== "" && !isDirectionWord(word) && !GENERIC.test(word));
  if (own.length === 0 && (isSection || words.some(isDirectionWord))) return owner;
  const label = own.length === words.length || !isSection ? field : own.join("_");
  const names = own.length === 0 ? owner.names : [label, ...(isSection ? [field, ...owner.names] : [])];
  return { key: `${owner.key}/${label}`, names, id: isSection ? owner.id : undefined };
}
