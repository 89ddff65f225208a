// A Mermaid flowchart. The user's text only ever appears in quoted labels, with each character that has a meaning spelt as a number.
import { groupBy } from "../../util/collections";

const STYLES = {
  public: "fill:#ffe3c2,stroke:#b35c00,color:#000",
  private: "fill:#d6e8ff,stroke:#1f5fae,color:#000",
  isolated: "fill:#e4e4e4,stroke:#555,color:#000",
  gateway: "fill:#dff3df,stroke:#2b7a2b,color:#000",
  outside: "fill:#fff,stroke:#555,color:#000,stroke-dasharray:4",
};
const ARROWS = { route: "-->", peering: "<==>", attachment: "-.-" };

interface Item {
  readonly name: string;
  readonly lines: readonly string[];
  readonly parent?: string;
  /** A box, which holds other items, has none. */
  readonly style?: keyof typeof STYLES;
}

function label(lines: readonly string[]): string {
  const escaped = (text: string) =>
    text
      .replace(/[\p{C}\p{Zl}\p{Zp}]/gu, "\uFFFD")
      .replace(/[^\p{L}\p{M}\p{N} ./·()-]|^[ .\d-](?=.*[.)] )|^-| (?= |$)/gu, (it) => `#${it.codePointAt(0)};`)
      // Mermaid reads the word "direction" with one of its arguments anywhere on a line.
      .replace(/(?<=direction) /g, "#32;");
  return `"${lines.map(escaped).join("<br>") || " "}"`;
}

export class Chart {
  private readonly items = new Map<string, Item>();
  private readonly edges = new Set<string>();

  public get isEmpty(): boolean {
    return this.items.size === 0;
  }

  /** Like `node`, it returns its key, and a second call with that key changes nothing. */
  public box(key: string, title: string, parent?: string): string {
    return this.add(key, { lines: [title], parent });
  }

  public node(key: string, style: keyof typeof STYLES, lines: string[], parent?: string): string {
    return this.add(key, { lines, parent, style });
  }

  /** Let no line lead from within a box to its outside: Mermaid would then draw lines straight through other boxes. */
  public edge(from: string, to: string, kind: keyof typeof ARROWS, text?: string): void {
    this.edges.add(
      `${this.items.get(from)!.name} ${ARROWS[kind]}${text ? `|${label([text])}|` : ""} ${this.items.get(to)!.name}`,
    );
  }

  public print(): string {
    const children = groupBy(this.items, ([, { parent }]) => parent);
    const linesIn = (parent: string | undefined): string[] =>
      (children.get(parent) ?? []).flatMap(([key, { name, lines, style }]) => {
        if (!style)
          return [
            `subgraph ${name}[${label(lines)}]`,
            ...[`direction ${parent === undefined ? "TB" : "LR"}`, ...linesIn(key)].map((it) => `  ${it}`),
            "end",
          ];
        const [open, close] = style === "gateway" || style === "outside" ? ["([", "])"] : ["[", "]"];
        return `${name}${open}${label(lines)}${close}:::${style}`;
      });
    const styles = Object.entries(STYLES).filter(([name]) =>
      [...this.items.values()].some(({ style }) => style === name),
    );
    const body = [...linesIn(undefined), ...this.edges, ...styles.map(([name, style]) => `classDef ${name} ${style}`)];
    return `flowchart TB\n${body.map((it) => `  ${it}\n`).join("")}`;
  }

  private add(key: string, item: Omit<Item, "name">): string {
    if (!this.items.has(key)) this.items.set(key, { ...item, name: `n${this.items.size + 1}` });
    return key;
  }
}
