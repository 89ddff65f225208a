import { addField, Node, NodeMap, Value } from "../document";
import { LIMITS } from "../limits";
import { FileProblems } from "../problems";
import { unquotedScalar } from "./yaml-scalar";

/** YAML limits the length of a key, and this keeps well inside that. */
const LONGEST_LINE = 1000;

const FIRST = String.raw`(?:[^\s\-?:,[\]{}#&*!|>'"%@\`<.]|-(?=\d))`;
const unquoted = (stops: string) => String.raw`${FIRST}(?:[^\s:${stops}]|:(?=[^\s${stops}])| +(?=[^\s#:${stops}]))*`;
const scalar = (stops: string) => String.raw`(?:"[^"\\]*"|'[^']*'|${unquoted(stops)})`;
const patterns = (stops: string) => ({
  scalar: new RegExp(scalar(stops), "y"),
  key: new RegExp(`${scalar(stops)}(?=: |:$)`, "y"),
});
const BLOCK = patterns("");
const FLOW = patterns(String.raw`,[\]{}`);

class NotSimple extends Error {}

/**
 * Reads YAML in which every value is on one line and has no anchor, tag or escape; gives nothing for any other.
 *
 * Nearly every data file is like that, and the full parser takes ten times as long over it.
 */
export function tryReadSimpleYaml(text: string, problems: FileProblems): Node | undefined {
  try {
    return new SimpleReader(text, problems).document();
  } catch (error) {
    if (error instanceof NotSimple) return undefined;
    throw error;
  }
}

function expect(condition: boolean): void {
  if (!condition) throw new NotSimple();
}

class SimpleReader {
  private nextLineAt = 0;
  private line = 0;
  private text = "";
  /** The column of what comes next on the line, or -1 after the last line. */
  private at = -1;

  constructor(
    private readonly source: string,
    private readonly problems: FileProblems,
  ) {}

  public document(): Node {
    this.nextLine();
    if (this.text === "---") this.nextLine();
    expect(this.at >= 0);
    const root = { line: this.line, value: this.block(1) };
    expect(this.at < 0);
    return root;
  }

  private block(depth: number): Value {
    expect(depth < LIMITS.depth);
    return this.atDash() ? this.list(depth) : this.map(depth);
  }

  private list(depth: number): Node[] {
    const items: Node[] = [];
    const indent = this.at;
    while (this.at === indent && this.atDash()) {
      this.take("-");
      BLOCK.key.lastIndex = this.at;
      items.push({ line: this.line, value: BLOCK.key.test(this.text) ? this.block(depth + 1) : this.rest(depth) });
    }
    expect(this.at <= indent);
    return items;
  }

  private map(depth: number): NodeMap {
    const map: NodeMap = new Map();
    const indent = this.at;
    while (this.at === indent) {
      const { line } = this;
      const name = this.key(BLOCK.key);
      let value: Value = null;
      if (!this.atLineEnd()) value = this.rest(depth);
      else {
        this.nextLine();
        if (this.at > indent || (this.at === indent && this.atDash())) value = this.block(depth + 1);
      }
      addField(map, name, { line, value }, this.problems);
    }
    expect(this.at < indent);
    return map;
  }

  /** The value that fills the rest of the line. */
  private rest(depth: number): Value {
    const value = this.inline(BLOCK.scalar, depth + 1);
    expect(this.atLineEnd());
    this.nextLine();
    return value;
  }

  private inline(pattern: RegExp, depth: number): Value {
    expect(depth < LIMITS.depth);
    const item = () => ({ line: this.line, value: this.inline(FLOW.scalar, depth + 1) });
    if (this.take("[")) {
      const items: Node[] = [];
      this.eachUntil("]", () => items.push(item()));
      return items;
    }
    if (this.take("{")) {
      const map: NodeMap = new Map();
      this.eachUntil("}", () => addField(map, this.key(FLOW.key), item(), this.problems));
      return map;
    }
    const written = this.match(pattern);
    return isQuoted(written) ? written.slice(1, -1) : unquotedScalar(written);
  }

  private eachUntil(closer: string, read: () => void): void {
    if (this.take(closer)) return;
    do read();
    while (this.take(","));
    expect(this.take(closer));
  }

  private key(pattern: RegExp): string {
    const written = this.match(pattern);
    this.take(":");
    return isQuoted(written) ? written.slice(1, -1) : written;
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    expect(pattern.test(this.text));
    const written = this.text.slice(this.at, pattern.lastIndex);
    this.moveTo(pattern.lastIndex);
    return written;
  }

  private take(mark: string): boolean {
    if (this.text[this.at] !== mark) return false;
    this.moveTo(this.at + 1);
    return true;
  }

  private moveTo(column: number): void {
    for (this.at = column; this.text[this.at] === " ";) this.at++;
  }

  private atDash(): boolean {
    return this.text.startsWith("- ", this.at);
  }

  private atLineEnd(): boolean {
    const { text, at } = this;
    return at === text.length || (text[at] === "#" && (at === 0 || text[at - 1] === " "));
  }

  /** Moves to the next line that is neither blank nor a comment. */
  private nextLine(): void {
    while (this.nextLineAt < this.source.length) {
      const found = this.source.indexOf("\n", this.nextLineAt);
      const end = found < 0 ? this.source.length : found;
      this.text = this.source.slice(this.nextLineAt, end);
      this.nextLineAt = end + 1;
      this.line++;
      expect(this.text.length <= LONGEST_LINE);
      this.moveTo(0);
      if (!this.atLineEnd()) return;
    }
    this.at = -1;
  }
}

const isQuoted = (written: string) => written[0] === '"' || written[0] === "'";
