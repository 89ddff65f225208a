import { unquote } from "../../terraform/address";
import { addField, countLineBreaks, exactNumber, Node, NodeMap, Value } from "../document";
import { LIMITS, TOO_DEEP } from "../limits";
import { FileProblems, quoted } from "../problems";

const SPACE = /\s+|(?:#|\/\/).*|\/\*[^]*?\*\//y;
const TEXT = /"(?:[^"\\\n]|\\.)*"/y;
const NUMBER = /-?\d+(?:\.\d+)?(?:e[+-]?\d+)?(?![\w.-])/iy;
const NAME = /[\p{L}_][\p{L}\p{N}_-]*/uy;
const HEREDOC = /<<(-?)([\w-]+)\n((?:.*\n)*?)[ \t]*\2[ \t]*(?=\n|$)/y;
const KEYWORDS = new Map<string, Value>(Object.entries({ true: true, false: false, null: null }));

/** Reads a file of Terraform variables. Terraform allows only literal values there, so this needs no evaluator. */
export function readTfvars(text: string, problems: FileProblems): Node {
  let [at, line] = [0, 1];
  const match = (pattern: RegExp) => {
    pattern.lastIndex = at;
    const found = pattern.exec(text);
    if (found) [at, line] = [pattern.lastIndex, line + countLineBreaks(found[0])];
    return found ?? undefined;
  };
  const next = (pattern: RegExp) => {
    while (match(SPACE));
    return match(pattern);
  };
  const stop = (expected: string): never => {
    const rest = /.*/.exec(text.slice(at, at + 200))![0];
    const remedy = "A .tfvars file holds literal values alone, with no blocks, references or functions.";
    return problems.stop(line, `expected ${expected} at ${rest ? quoted(rest) : "the end of the file"}. ${remedy}`);
  };
  const literal = (written: string) => {
    if (/(?<!\$)\$\{|(?<!%)%\{/.test(written)) {
      problems.add(line, `${quoted(written)} is a template. Write out its value, or "$\${" for those characters.`);
    }
    return written;
  };
  const string = () => {
    const [written] = next(TEXT) ?? [];
    if (written && /\\(?![nrt"\\]|u\p{AHex}{4}|U00(0\p{AHex}|10)\p{AHex}{4})/u.test(written.replaceAll("\\\\", ""))) {
      problems.stop(line, `${quoted(written)} has an unknown escape. Write \\\\ for a backslash.`);
    }
    return written && unquote(literal(written));
  };

  const fields = (end: RegExp, depth: number): NodeMap => {
    const map: NodeMap = new Map();
    while (!next(end)) {
      const name = string() ?? (match(NAME) ?? match(NUMBER))?.[0] ?? stop("a name");
      const nameLine = line;
      if (!next(/[=:]/y)) stop('"="');
      addField(map, name, { line: nameLine, value: value(depth).value }, problems);
      next(/,/y);
    }
    return map;
  };
  const items = (depth: number): Node[] => {
    const list: Node[] = [];
    while (!next(/]/y)) {
      list.push(value(depth));
      if (!next(/,|(?=])/y)) stop('"," or "]"');
    }
    return list;
  };
  const value = (depth: number): Node => {
    if (depth > LIMITS.depth) problems.stop(line, TOO_DEEP);
    next(/(?:)/y);
    const node = (read: () => Value) => ({ line, value: read() });
    if (match(/{/y)) return node(() => fields(/}/y, depth + 1));
    if (match(/\[/y)) return node(() => items(depth + 1));
    const [number] = match(NUMBER) ?? [];
    if (number) return node(() => (/^-?0\d/.test(number) ? number : exactNumber(Number(number), () => number)));
    const [keyword] = match(/(true|false|null)(?![\w-])/y) ?? [];
    if (keyword) return node(() => KEYWORDS.get(keyword)!);
    return node(() => {
      const heredoc = match(HEREDOC);
      if (!heredoc) return string() ?? stop("a value");
      const body = literal(heredoc[3]).replace(/([$%])\1\{/g, "$1{");
      return heredoc[1] ? unindented(body) : body;
    });
  };
  return { line: 1, value: fields(/$/y, 1) };
}

function unindented(body: string): string {
  const least = (body.match(/^[ \t]*(?=\S)/gm) ?? []).reduce((most, { length }) => Math.min(most, length), body.length);
  return body.replace(new RegExp(`^[ \\t]{0,${least}}`, "gm"), "");
}
