// Writes docs/api.md from the jsii assembly, and fails if anything public has no description.
import { readFileSync, writeFileSync } from "node:fs";

interface Documented {
  readonly name: string;
  readonly docs?: { readonly summary?: string; readonly remarks?: string; readonly default?: string };
}

interface TypeReference {
  readonly primitive?: string;
  readonly fqn?: string;
  readonly collection?: { readonly kind: string; readonly elementtype: TypeReference };
  readonly union?: { readonly types: TypeReference[] };
}

interface Value extends Documented {
  readonly type: TypeReference;
  readonly optional?: boolean;
  readonly variadic?: boolean;
}

interface Method extends Documented {
  readonly parameters?: Value[];
  readonly returns?: Value;
  readonly static?: boolean;
}

interface Type extends Documented {
  readonly fqn: string;
  readonly kind: "class" | "interface" | "enum";
  readonly datatype?: boolean;
  readonly base?: string;
  readonly interfaces?: string[];
  readonly initializer?: Method;
  readonly properties?: Value[];
  readonly methods?: Method[];
  readonly members?: Documented[];
  readonly locationInModule: { readonly filename: string };
}

/** Each type goes in the first chapter that has its folder. */
const CHAPTERS = [
  ["MultiRegionVpc", "src/aws/vpc/"],
  ["NaclRuleSet", "src/aws/nacl/"],
  ["SecurityGroupRules", "src/aws/security-group/"],
  ["BastionToggle", "src/aws/bastion/"],
  ["Azure", "src/azure/"],
  ["The lock", "src/lock/"],
  ["Data files", "src/files/"],
  ["Testing", "src/testing/"],
  ["Groups, entries and shared options", "src/"],
];

const types: Record<string, Type> = JSON.parse(readFileSync(".jsii", "utf8")).types;
const undescribed: string[] = [];

const oneLine = (text: string) => text.replace(/\s*\n\s*/g, " ");
const row = (cells: string[]) => `| ${cells.map((cell) => oneLine(cell).replaceAll("|", "\\|")).join(" | ")} |`;
const table = (head: string[], rows: string[][]) =>
  rows.length > 0 ? [[head, head.map(() => "---"), ...rows].map(row).join("\n")] : [];

function describe({ name, docs }: Documented, owner = ""): string {
  if (!docs?.summary) undescribed.push(owner ? `${owner}.${name}` : name);
  return [docs?.summary, docs?.remarks].filter(Boolean).join(" ");
}

function link(fqn: string): string {
  const name = fqn.split(".").at(-1)!;
  return types[fqn] ? `[${name}](#${name.toLowerCase()}${CHAPTERS.some(([it]) => it === name) ? "-1" : ""})` : name;
}

function typeText({ primitive, fqn, collection, union }: TypeReference): string {
  if (collection) return `${collection.kind === "map" ? "map" : "list"} of ${typeText(collection.elementtype)}`;
  return union ? union.types.map(typeText).join(" or ") : (primitive ?? link(fqn!));
}

function signature({ name, parameters = [], returns }: Method): string {
  const list = parameters.map(
    (it) => `${it.variadic ? "..." : ""}${it.name}${it.optional ? "?" : ""}: ${typeText(it.type)}`,
  );
  return `\`${name}\`(${list.join(", ")})${returns ? `: ${typeText(returns.type)}` : ""}`;
}

function defaultOf({ optional, docs }: Value): string {
  if (!optional) return "**required**";
  const text = docs?.default ?? "- none";
  return text.startsWith("- ") ? text.slice(2) : `\`${text}\``;
}

function section(type: Type): string[] {
  const { name, initializer, properties = [], methods = [], members = [] } = type;
  const parents = [type.base, ...(type.interfaces ?? [])].flatMap((fqn) => (fqn && types[fqn] ? [link(fqn)] : []));
  const start = (it: Value) => [`\`${it.name}\``, typeText(it.type)];
  return [
    `### ${name}`,
    oneLine(describe(type)) + (parents.length > 0 ? ` It also has all of ${parents.join(" and ")}.` : ""),
    ...(initializer ? [signature({ ...initializer, name: `new ${name}` })] : []),
    ...(type.datatype
      ? table(
          ["field", "type", "default", "meaning"],
          properties.map((it) => [...start(it), defaultOf(it), describe(it, name)]),
        )
      : table(
          ["property", "type", "meaning"],
          properties.map((it) => [...start(it), describe(it, name)]),
        )),
    ...table(
      ["method", "meaning"],
      methods.map((it) => [(it.static ? "static " : "") + signature(it), describe(it, name)]),
    ),
    ...table(
      ["value", "meaning"],
      members.map((it) => [`\`${it.name}\``, describe(it, name)]),
    ),
  ];
}

const chapterOf = (type: Type) => CHAPTERS.find(([, folder]) => type.locationInModule.filename.startsWith(folder))![0];
const rank = ({ kind, name }: Type) => (kind === "class" ? 0 : name.endsWith("Props") ? 1 : kind === "enum" ? 3 : 2);
const anchor = (title: string) => title.toLowerCase().replaceAll(",", "").replaceAll(" ", "-");

const page = [
  "# API reference",
  "Made from the source by `npm run docgen`. Python spells the names in snake case. For `forEach`, which is TypeScript only, see\n[any resource](any-resource.md).",
  CHAPTERS.map(([title]) => `- [${title}](#${anchor(title)})`).join("\n"),
  ...CHAPTERS.flatMap(([title]) => {
    const own = Object.values(types).filter((type) => chapterOf(type) === title);
    return [`## ${title}`, ...own.sort((a, b) => rank(a) - rank(b)).flatMap(section)];
  }),
];
if (undescribed.length > 0) throw new Error(`Give these a doc comment: ${undescribed.join(", ")}`);
writeFileSync("docs/api.md", `${page.join("\n\n")}\n`);
