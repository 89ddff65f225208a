import type { AliasEvent, Event, MappingEvent, ScalarEvent, SequenceEvent } from "js-yaml";
import { addField, exactNumber, isNodeMap, Node, NodeMap, Scalar, Value } from "../document";
import { LIMITS, TOO_DEEP } from "../limits";
import { FileProblems, quoted } from "../problems";
import { syntaxRemedy } from "./lookalikes";

const library = () => require("js-yaml") as typeof import("js-yaml");

/** Reads the parser's events and not its values, which have lost their lines and their spelling. */
export function readYaml(text: string, problems: FileProblems): Node {
  const [first, second] = new Reader(text, parse(text, problems), problems).documents();
  if (second) problems.stop(second.line, 'a second YAML document starts here. Remove the "---" above it.');
  return first ?? { line: 1, value: null };
}

function parse(text: string, problems: FileProblems): Event[] {
  const { parseEvents, YAMLException } = library();
  try {
    // The parser counts some levels twice; the reader applies the exact limit.
    return parseEvents(text, { maxDepth: 3 * LIMITS.depth });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const line = (error.mark?.line ?? 0) + 1;
    if (error.reason.includes("maxDepth")) problems.stop(line, TOO_DEEP);
    const remedy = 'Indent with plain spaces, and quote text that has ": " or starts with a sign such as *.';
    return problems.stop(line, `it is not valid YAML (${error.reason}). ${syntaxRemedy(text, line, remedy)}`);
  }
}

const WORDS = new Map<string, Scalar>([
  ...["", "~", "null", "Null", "NULL"].map((word) => [word, null] as const),
  ...["true", "True", "TRUE"].map((word) => [word, true] as const),
  ...["false", "False", "FALSE"].map((word) => [word, false] as const),
]);

/** What unquoted text means. It is a number only if nothing is lost, so `0123` and `1.10` stay text. */
function unquotedScalar(text: string): Scalar {
  const word = WORDS.get(text);
  if (word !== undefined) return word;
  const number = Number(text);
  return Number.isFinite(number) && String(number) === text ? exactNumber(number, () => text) : text;
}

/** What an anchor stands for, and how much that is once the aliases inside it are expanded. */
interface Anchored {
  readonly value: Value;
  readonly size: number;
  readonly height: number;
}

type NodeEvent = AliasEvent | MappingEvent | ScalarEvent | SequenceEvent;

class Reader {
  private readonly yaml = library();
  private readonly anchors = new Map<string, Anchored>();
  private next = 0;
  private line = 1;
  private lineEnd: number;
  private values = 0;
  private aliasedValues = 0;
  private deepest = 0;

  constructor(
    private readonly text: string,
    private readonly events: Event[],
    private readonly problems: FileProblems,
  ) {
    this.lineEnd = text.indexOf("\n");
  }

  /** The documents that hold anything. */
  public documents(): Node[] {
    const roots: Node[] = [];
    while (this.next++ < this.events.length) while (!this.closes()) roots.push(this.node(1));
    return roots.filter(({ value }) => value !== null);
  }

  private closes(): boolean {
    return this.events[this.next].type === this.yaml.EVENT_ID.POP && ++this.next > 0;
  }

  /** Takes the next event, and moves to its line. An empty value has no place, and stays on the line before. */
  private take(): NodeEvent {
    const event = this.events[this.next++] as NodeEvent;
    const offset = "valueStart" in event ? event.valueStart : "start" in event ? event.start : event.anchorStart;
    for (; this.lineEnd >= 0 && this.lineEnd < offset; this.line++)
      this.lineEnd = this.text.indexOf("\n", this.lineEnd + 1);
    return event;
  }

  private node(depth: number): Node {
    const { EVENT_ID } = this.yaml;
    const event = this.take();
    const { line, values, deepest } = this;
    const anchor = event.anchorStart < 0 ? undefined : this.text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) return { line, value: this.expand(anchor!, depth) };

    const tag = event.tagStart < 0 ? undefined : this.text.slice(event.tagStart, event.tagEnd);
    if (tag !== undefined && tag !== "!!str") {
      this.problems.add(line, `the tag ${quoted(tag)} has no meaning here. Write the value itself.`);
    }
    if (depth > LIMITS.depth + 1) this.problems.stop(line, TOO_DEEP);
    this.values++;
    this.deepest = depth;
    if (anchor) this.anchors.delete(anchor);

    let value: Value;
    if (event.type === EVENT_ID.MAPPING) value = this.map(depth);
    else if (event.type === EVENT_ID.SEQUENCE) for (value = []; !this.closes();) value.push(this.node(depth + 1));
    else {
      const written = this.yaml.getScalarValue(this.text, event);
      value = this.isPlain(event) && !tag ? unquotedScalar(written) : written;
    }

    if (anchor) this.anchors.set(anchor, { value, size: this.values - values, height: this.deepest - depth });
    this.deepest = Math.max(deepest, this.deepest);
    return { line, value };
  }

  private isPlain(scalar: ScalarEvent): boolean {
    return scalar.style === this.yaml.SCALAR_STYLE.PLAIN;
  }

  private map(depth: number): NodeMap {
    const map: NodeMap = new Map();
    const merges: NodeMap = new Map();
    while (!this.closes()) {
      const key = this.take();
      const { line } = this;
      if (key.type !== this.yaml.EVENT_ID.SCALAR) {
        return this.problems.stop(line, "a key here is not plain text. Put it in quotes.");
      }
      const name = this.yaml.getScalarValue(this.text, key);
      const isMerge = name === "<<" && this.isPlain(key);
      addField(isMerge ? merges : map, name, { line, value: this.node(depth + 1).value }, this.problems);
    }
    for (const merge of merges.values()) {
      for (const { value } of Array.isArray(merge.value) ? merge.value : [merge]) {
        if (!isNodeMap(value)) this.problems.stop(merge.line, '"<<" merges maps alone. Give it the alias of a map.');
        for (const [name, field] of value) if (!map.has(name)) map.set(name, field);
      }
    }
    return map;
  }

  private expand(anchor: string, depth: number): Value {
    const { line, problems } = this;
    const { value, size, height } =
      this.anchors.get(anchor) ??
      problems.stop(line, `*${anchor} refers to no complete anchor above it. Define &${anchor}, or quote the text.`);
    this.values += size;
    this.aliasedValues += size;
    this.deepest = Math.max(this.deepest, depth + height);
    if (this.deepest > LIMITS.depth + 1) problems.stop(line, TOO_DEEP);
    if (this.aliasedValues > LIMITS.aliasedValues) {
      problems.stop(line, `its aliases stand for more than ${LIMITS.aliasedValues} values. Use fewer.`);
    }
    return value;
  }
}
