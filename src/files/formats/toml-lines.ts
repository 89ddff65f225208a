import { Node, NodeMap } from "../document";

const BLANK = /(?:\s+|#[^\n]*)*/y;
const KEY_PART = /[\w-]+|"[^"\\]*(?:\\.[^"\\]*)*"|'[^']*'/y;
const SCALAR = /"""(?:[^"\\]+|\\[^]|"(?!""))*"{3,5}|'''[^]*?'{3,5}|"[^"\\]*(?:\\.[^"\\]*)*"|'[^']*'|[^,\]}#\n]+/y;

/**
 * Gives each node of a parsed TOML file its line, which the parser does not tell.
 *
 * The text is known to be valid, so this only steps over it. No value comes from here.
 */
export function markLines(text: string, root: Node, unescape: (quotedKey: string) => string): void {
  let at = 0;
  let line = 1;
  let nextBreak = text.indexOf("\n");

  const step = (pattern: RegExp) => {
    pattern.lastIndex = at;
    at = pattern.test(text) ? pattern.lastIndex : text.length;
  };
  const peek = () => (step(BLANK), text[at]);
  const take = (mark: string) => peek() === mark && ++at > 0;
  const mark = (node: Node) => {
    for (; nextBreak >= 0 && nextBreak < at; nextBreak = text.indexOf("\n", nextBreak + 1)) line++;
    node.line ||= line;
    return node;
  };

  /** For each `[[list]]`, the index of the table that is being filled. */
  const current = new Map<Node, number>();
  const tableOf = (node: Node) => (current.has(node) ? (node.value as Node[])[current.get(node)!] : node);

  const key = (table: Node): Node => {
    let node = table;
    do {
      const isQuoted = "\"'".includes(peek());
      const start = at;
      step(KEY_PART);
      const written = text.slice(start, at);
      const name = !isQuoted ? written : written.includes("\\") ? unescape(written) : written.slice(1, -1);
      node = mark((tableOf(node).value as NodeMap).get(name)!);
    } while (take("."));
    return node;
  };

  const pair = (table: Node) => {
    const node = key(table);
    take("=");
    value(node);
  };

  const value = (node: Node): void => {
    if (take("[")) {
      for (let index = 0; !take("]"); index++, take(",")) value(mark((node.value as Node[])[index]));
    } else if (take("{")) {
      for (; !take("}"); take(",")) pair(node);
    } else step(SCALAR);
  };

  for (let table = root; peek() !== undefined;) {
    if (!take("[")) pair(table);
    else {
      const isList = take("[");
      const node = key(root);
      if (isList) current.set(node, (current.get(node) ?? -1) + 1);
      table = mark(tableOf(node));
      at += isList ? 2 : 1;
    }
  }
}
