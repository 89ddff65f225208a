import { sortBy } from "../../util/collections";
import { Problem } from "../../core/problems";
import { Header } from "../document";
import { Column, Columns, Reading, Report, snakeCase } from "../fields/columns";
import { ENTRY_COLUMNS } from "../fields/entry-columns";
import { FileOptions } from "../options";
import { duplicateKey, FileProblems, NO_ROWS, quoted } from "../problems";
import { readDocument } from "../read";
import { Row, rowsIn } from "../rows";
import { Layout, layoutOf, Section } from "./sections";
import { Interpretation, RULE_COLUMNS, RuleRow, RuleShape } from "./shape";

export interface KeyedRule<Rule> {
  readonly key: string;
  readonly line: number;
  readonly rule: Rule;
}

export interface RuleFile<Rule> {
  /** Sorted by key. */
  readonly rules: KeyedRule<Rule>[];
  readonly settings: Layout["settings"];
}

/** Reads the rules of a file, or throws one error that lists every problem with its line. */
export function readRuleFile<R extends RuleRow, Rule>(
  path: string,
  options: FileOptions,
  shape: RuleShape<R, Rule>,
): RuleFile<Rule> {
  const problems = new FileProblems(path);
  const reader = new RuleReader(shape, problems);
  const { root, header } = readDocument(problems, options, {
    accepts: (cells) => cells.filter((cell) => reader.columns.find(cell)).length >= 2,
    expected: `the columns, such as name, ${shape.columns
      .slice(0, 3)
      .map(({ names }) => names[0])
      .join(", ")}`,
  });
  if (header) reader.checkHeader(header);
  const { sections, settings } = layoutOf(root, shape.settings ?? [], problems);
  const rules = sections.flatMap((section) => rowsIn(section.rows, problems).map((row) => reader.read(row, section)));
  problems.throwIfAny();
  if (rules.length === 0) problems.stop(undefined, NO_ROWS);
  return { rules: sortBy(rules, ({ key }) => key), settings };
}

class RuleReader<R extends RuleRow, Rule> {
  public readonly columns: Columns<R>;
  private readonly fieldNames: Set<string>;
  private readonly keys = new Map<string, { line: number; parts?: Map<string, number> }>();
  private readonly claimLines = new Map<string, number>();
  /** In a table, the fields that the header has been blamed for, once for all rows. */
  private spoiledByHeader?: string[];

  constructor(
    private readonly shape: RuleShape<R, Rule>,
    private readonly problems: FileProblems,
  ) {
    const all = [...shape.columns, ...RULE_COLUMNS, ...ENTRY_COLUMNS] as Column<R>[];
    this.columns = new Columns(all);
    this.fieldNames = new Set(all.flatMap(({ fields }) => fields));
  }

  public checkHeader({ line, names }: Header): void {
    const spoiled: string[] = [];
    for (const name of names.filter((it) => !this.columns.find(it))) {
      const { message, meant } = this.columns.explainUnknown(name, "column");
      this.problems.add(line, message);
      spoiled.push(...meant);
    }
    const covered = new Set<string>([...spoiled, ...names.flatMap((name) => this.columns.find(name)?.fields ?? [])]);
    for (const [field, expected] of Object.entries(this.shape.required)) {
      if (covered.has(field)) continue;
      this.problems.add(line, `there is no column ${snakeCase(field)}. Add it, and give each row ${expected}.`);
      spoiled.push(field);
    }
    this.spoiledByHeader = spoiled;
  }

  public read(row: Row, section: Section): KeyedRule<Rule> {
    const messages: [line: number, message: string][] = [];
    const report: Report = (line, message) => void messages.push([line, message]);
    const reading = this.readFields(row, section, report);
    const { key: keyField, name, ...fields } = reading.row as R;
    const givenKey = row.key ?? keyField ?? name;

    const hasOwnName = this.shape.hasNames && name !== undefined && (row.key ?? keyField) !== undefined;
    for (const field of hasOwnName ? (["key"] as const) : (["key", "name"] as const)) {
      const [value, source] = [reading.row[field], reading.sources[field]];
      if (!source || value === givenKey) continue;
      report(source.line, `${source.name} is ${quoted(value!)}, which is not the rule's key. Keep one of the two.`);
    }

    const meaning = this.shape.interpret((hasOwnName ? { ...fields, name } : fields) as Omit<R, "key">, givenKey);
    const isSound = (field: string) => !reading.spoiled.includes(field);
    for (const problem of meaning.problems) {
      if (isSound(problem.field)) report(reading.sources[problem.field]?.line ?? row.line, this.word(problem, reading));
    }
    // A key or claim that was made up from bad fields could clash for no real reason.
    const isComplete = reading.spoiled.length === 0;
    const isKeyFree = (givenKey === undefined && !isComplete) || this.takeKey(meaning, row.line, givenKey);
    const exists = reading.row.enabled !== false && !reading.row.forget;
    if (isKeyFree && exists && isSound("direction") && isSound("enabled"))
      this.takeClaims(meaning, reading, row, report);

    const subject = givenKey === undefined ? "" : `rule ${quoted(givenKey)}: `;
    for (const [line, message] of messages) this.problems.add(line, subject + message);
    return { key: meaning.key, line: row.line, rule: meaning.rule };
  }

  private readFields({ line, fields }: Row, { name, direction, rows }: Section, report: Report): Reading<R> {
    const reading = new Reading<R>();
    if (direction) reading.set({ direction } as Partial<R>, { name: `its section "${name}"`, line: rows.line }, report);
    if (this.spoiledByHeader) reading.spoiled.push(...this.spoiledByHeader);
    else {
      for (const [written, node] of fields) {
        if (this.columns.find(written)) continue;
        const { message, meant } = this.columns.explainUnknown(written, "field");
        report(node.line, message);
        reading.spoiled.push(...meant);
      }
    }
    this.columns.read(fields, report, reading);
    for (const field in this.shape.required) {
      if (reading.sources[field] || reading.spoiled.includes(field)) continue;
      report(line, `${snakeCase(field)} is missing. Give ${this.shape.required[field as keyof R & string]}.`);
      reading.spoiled.push(field);
    }
    return reading;
  }

  private takeKey({ key, keyScope = "", parts }: Interpretation<Rule>, line: number, givenKey?: string): boolean {
    const refuse = (shown: string, firstLine: number) => {
      const unnamed = `this rule and that of line ${firstLine} are both ${quoted(shown)}. Change or remove one.`;
      this.problems.add(line, givenKey === undefined ? unnamed : duplicateKey(shown, firstLine));
      return false;
    };
    const id = `${keyScope}\n${key}`;
    const first = this.keys.get(id);
    if (!first) this.keys.set(id, { line, parts: parts && new Map(parts.map((part) => [part, line])) });
    else if (!first.parts || !parts) return refuse(key, first.line);
    else {
      const taken = parts.find((part) => first.parts!.has(part));
      if (taken !== undefined) return refuse(`${key}/${taken}`, first.parts.get(taken)!);
      for (const part of parts) first.parts.set(part, line);
    }
    return true;
  }

  private takeClaims({ claims }: Interpretation<Rule>, reading: Reading<R>, row: Row, report: Report): void {
    for (const { field, what, remedy } of claims) {
      if (reading.spoiled.includes(field)) continue;
      const first = this.claimLines.get(what);
      const line = reading.sources[field]?.line ?? row.line;
      if (first === undefined) this.claimLines.set(what, line);
      else report(line, `duplicate ${what}: line ${first} has it too. ${remedy}`);
    }
  }

  /** A construct's message, with fields named as the file names them. */
  private word({ field, message }: Problem, { sources }: Reading<R>): string {
    const nameOf = (word: string) => (word === field && sources[field]?.name) || snakeCase(word);
    return message.replace(/"(?:[^"\\]|\\.)*"|^\w+|\b\w+[A-Z]\w+/g, (word) =>
      this.fieldNames.has(word) ? nameOf(word) : word,
    );
  }
}
