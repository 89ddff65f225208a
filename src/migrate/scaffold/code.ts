// Values as TypeScript. Text from a state only ever becomes a string literal, or a key or name that is made plain first.

/** An expression that is printed as it is. */
export class Code {
  constructor(public readonly text: string) {}
}

export type Printable = string | number | boolean | undefined | Code | readonly Printable[] | Props;
export interface Props {
  [name: string]: Printable;
}

const WIDTH = 120;

const literal = (text: string) =>
  JSON.stringify(text).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (it) => `\\u{${it.codePointAt(0)!.toString(16)}}`);

const nameOf = (name: string) =>
  name === "__proto__" ? `[${literal(name)}]` : /^[A-Za-z_]\w*$/.test(name) ? name : literal(name);

/** On one line if that fits, and else with a line for each item. Fields that are undefined are left out. */
export function print(value: Printable, indent = "", used = 0): string {
  if (value instanceof Code) return value.text;
  if (typeof value !== "object") return typeof value === "string" ? literal(value) : String(value);
  const inner = `${indent}  `;
  const items = Array.isArray(value)
    ? value.map((item) => print(item, inner, inner.length))
    : Object.entries(value).flatMap(([name, item]) => {
        const label = `${nameOf(name)}: `;
        return item === undefined ? [] : label + print(item, inner, inner.length + label.length);
      });
  const [open, close, gap] = Array.isArray(value) ? ["[", "]", ""] : ["{", "}", items.length > 0 ? " " : ""];
  const length = items.reduce((sum, item) => sum + item.length + 2, used + 4);
  if (length <= WIDTH && !items.some((item) => item.includes("\n"))) return open + gap + items.join(", ") + gap + close;
  return `${open}\n${items.map((item) => `${inner}${item},\n`).join("")}${indent}${close}`;
}

/** A call, whose last argument may take several lines. */
export function call(callee: string, ...values: Printable[]): Code {
  const start = `${callee}(${values
    .slice(0, -1)
    .map((value) => `${print(value)}, `)
    .join("")}`;
  return new Code(`${start}${values.length > 0 ? print(values.at(-1), "", start.length + 2) : ""})`);
}

/** A map, or nothing for an empty one. */
export function mapOf(entries: Iterable<readonly [string, Printable]>): Props | undefined {
  const map = Object.fromEntries(entries);
  return Object.keys(map).length > 0 ? map : undefined;
}

export const unlessEmpty = <T>(list: T[]): T[] | undefined => (list.length > 0 ? list : undefined);

/** A value, unless it is what leaving it out means. */
export const unless = <T>(value: T, usual: T): T | undefined => (value === usual ? undefined : value);

/** Lower-case words with hyphens, or nothing for a name that has none. */
export function slugOf(name: string | undefined): string | undefined {
  const words = name
    ?.normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[a-z\d]+/g);
  return words?.join("-").slice(0, 48).replace(/-$/, "");
}

/** Hands out keys, none twice. */
export class Keys {
  private readonly counts = new Map<string, number>();

  constructor(taken: string[] = []) {
    for (const key of taken) this.counts.set(key, 1);
  }

  public take(wanted: string): string {
    const count = (this.counts.get(wanted) ?? 0) + 1;
    this.counts.set(wanted, count);
    return count === 1 ? wanted : this.take(`${wanted}-${count}`);
  }
}

/** The statements of an app, and the names that they use. */
export class App {
  public readonly ids = new Keys(["aws", "azurerm", "keys", "net", "groups", "networks"]);
  /** Those that declare a construct come first, so that the others can refer to any. */
  private readonly declarations: { name: string; value: Code; isAlias: boolean }[] = [];
  private readonly statements: Code[] = [];
  private readonly names = new Keys(["app", "stack", "net", "groups", "networks"]);
  private readonly imports = new Map<string, Set<string>>();

  /** Imports a name, and returns it. */
  public use(name: string, from = "cdktf-keyed"): string {
    this.imports.set(from, (this.imports.get(from) ?? new Set()).add(name));
    return name;
  }

  /** The member of an enum that has a value, such as `NatMode.PER_ZONE` for "per-zone". */
  public member(type: string, value: string): Code {
    return new Code(`${this.use(type)}.${value.toUpperCase().replace(/\W/g, "_")}`);
  }

  /** A variable's name. `kind` keeps it from being a reserved word. */
  public variable(key: string, kind = ""): string {
    const taken = this.names.take(
      `${key}-${kind}`
        .replace(/-$/, "")
        .replace(/-(?=\d)/g, "-n")
        .replace(/^(?=\d)/, "n"),
    );
    return taken.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  }

  /** An alias is only another name for something, and is left out unless it is used. */
  public declare(name: string, value: Code, isAlias = false): void {
    this.declarations.push({ name, value, isAlias });
  }

  public add(statement: Code): void {
    this.statements.push(statement);
  }

  public print(stackName: string): string {
    const statements = this.statements.map(({ text }) => `${text};\n`).join("");
    const namesIn = (text: string) => text.replace(/"(?:[^"\\]|\\.)*"/g, "").match(/\w+(?=\.)/g) ?? [];
    const used = new Set(namesIn(statements));
    // From the last to the first, as each refers only to those before it.
    const declarations = [...this.declarations]
      .reverse()
      .flatMap(({ name, value: { text }, isAlias }) => {
        if (isAlias && !used.has(name)) return [];
        const declaration = `${used.has(name) ? `const ${name} = ` : ""}${text};\n`;
        for (const other of namesIn(text)) used.add(other);
        return declaration;
      })
      .reverse();
    for (const name of ["App", "TerraformStack"]) this.use(name, "cdktf");
    const lock = `new ${this.use("KeyLock")}(stack, "keys");\n`;
    const imports = [...this.imports]
      .sort()
      .map(([from, names]) => `import { ${[...names].sort().join(", ")} } from "${from}";\n`);
    const start = [
      "const app = new App();\n",
      `const stack = new TerraformStack(app, ${literal(stackName)});\n`,
      "// Add the backend of the old code here. Without it, Terraform sees no state and plans to make everything again.\n",
      lock,
    ];
    return [imports.join(""), start.join(""), ...declarations, statements, "app.synth();\n"].filter(Boolean).join("\n");
  }
}
