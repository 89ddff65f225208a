import type { CST, ParsedNode, YAMLMap } from "yaml";
import { addField, Document, isNodeMap, Node, NodeMap, Value } from "../document";
import { LIMITS, MEBIBYTE, TOO_DEEP } from "../limits";
import { FileProblems, quoted } from "../problems";
import { syntaxRemedy } from "./lookalikes";
import { unquotedScalar } from "./yaml-scalar";
import { tryReadSimpleYaml } from "./yaml-simple";

const yaml = () => require("yaml") as typeof import("yaml");

const TEXT_TAG = "tag:yaml.org,2002:str";

export function readYaml(text: string, problems: FileProblems): Document {
  return { root: tryReadSimpleYaml(text, problems) ?? readFullYaml(text, problems) };
}

export function readFullYaml(text: string, problems: FileProblems): Node {
  if (text.length > LIMITS.fullYamlCharacters) {
    problems.stop(
      undefined,
      `it is over ${LIMITS.fullYamlCharacters / MEBIBYTE} MiB, the limit for YAML that has anchors, escapes, ` +
        "values of several lines or mistakes. Split it.",
    );
  }
  const { Composer, Lexer, LineCounter, Parser } = yaml();
  const lines = new LineCounter();
  lines.addNewLine(0);
  const lineAt = (offset: number) => lines.linePos(offset).line;

  // Token by token, so that deep nesting is refused before anything recurses into it.
  const parser = new Parser(lines.addNewLine);
  const tokens: CST.Token[] = [];
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) tokens.push(token);
    if (parser.stack.length > LIMITS.depth + 2) problems.stop(lineAt(parser.offset), TOO_DEEP);
  }
  tokens.push(...parser.end());

  // The library's own check for duplicate keys takes quadratic time.
  const documents = [...new Composer({ schema: "failsafe", uniqueKeys: false }).compose(tokens, true, text.length)];
  const [error] = documents.flatMap(({ errors }) => errors);
  if (error) {
    const line = lineAt(error.pos[0]);
    const remedy = 'Indent with plain spaces, and quote text that has ": " or starts with a sign such as *.';
    problems.stop(line, `it is not valid YAML (${error.message}). ${syntaxRemedy(text, line, remedy)}`);
  }
  const converter = new Converter(lineAt, problems);
  const [first, second] = documents
    .map(({ contents }) => ({ line: lineAt(contents?.range[0] ?? 0), value: converter.convert(contents, 1) }))
    .filter(({ value }) => value !== null);
  if (second) problems.stop(second.line, 'a second YAML document starts here. Remove the "---" above it.');
  return first ?? { line: 1, value: null };
}

/** What an anchor stands for, and how much that is once the aliases inside it are expanded. */
interface Anchored {
  readonly value: Value;
  readonly size: number;
  readonly height: number;
}

class Converter {
  private readonly anchors = new Map<string, Anchored>();
  private readonly library = yaml();
  private values = 0;
  private aliasedValues = 0;
  private deepest = 0;

  constructor(
    private readonly lineAt: (offset: number) => number,
    private readonly problems: FileProblems,
  ) {}

  public convert(node: ParsedNode | null, depth: number): Value {
    if (node === null) return null;
    if (this.library.isAlias(node)) return this.expand(node.source, this.lineOf(node), depth);
    if (node.tag !== undefined && node.tag !== TEXT_TAG) {
      this.problems.add(this.lineOf(node), `the tag ${quoted(node.tag)} has no meaning here. Write the value itself.`);
    }
    const { values, deepest } = this;
    this.values++;
    this.deepest = depth;
    if (node.anchor) this.anchors.delete(node.anchor);

    let value: Value;
    if (this.library.isMap(node)) value = this.map(node, depth);
    else if (this.library.isSeq(node)) {
      value = node.items.map((item) => ({ line: this.lineOf(item), value: this.convert(item, depth + 1) }));
    } else value = node.type === "PLAIN" && !node.tag ? unquotedScalar(node.source) : node.source;

    if (node.anchor) this.anchors.set(node.anchor, { value, size: this.values - values, height: this.deepest - depth });
    this.deepest = Math.max(deepest, this.deepest);
    return value;
  }

  private map(node: YAMLMap.Parsed, depth: number): NodeMap {
    const map: NodeMap = new Map();
    const merges: NodeMap = new Map();
    for (const { key, value } of node.items) {
      const line = this.lineOf(key ?? node);
      if (!this.library.isScalar(key)) this.problems.stop(line, "a key here is not plain text. Put it in quotes.");
      const isMerge = key.source === "<<" && key.type === "PLAIN";
      addField(isMerge ? merges : map, key.source, { line, value: this.convert(value, depth + 1) }, this.problems);
    }
    for (const merge of merges.values()) {
      for (const { value } of Array.isArray(merge.value) ? merge.value : [merge]) {
        if (!isNodeMap(value)) this.problems.stop(merge.line, '"<<" merges maps alone. Give it the alias of a map.');
        for (const [name, field] of value) if (!map.has(name)) map.set(name, field);
      }
    }
    return map;
  }

  private expand(anchor: string, line: number, depth: number): Value {
    const { value, size, height } =
      this.anchors.get(anchor) ??
      this.problems.stop(
        line,
        `*${anchor} refers to no complete anchor above it. Define &${anchor}, or quote the text.`,
      );
    this.values += size;
    this.aliasedValues += size;
    this.deepest = Math.max(this.deepest, depth + height);
    if (this.deepest > LIMITS.depth + 1) this.problems.stop(line, TOO_DEEP);
    if (this.aliasedValues > LIMITS.aliasedValues) {
      this.problems.stop(line, `its aliases stand for more than ${LIMITS.aliasedValues} values. Use fewer.`);
    }
    return value;
  }

  private lineOf(node: ParsedNode): number {
    return this.lineAt(node.range[0]);
  }
}
