import { sortBy } from "../../util/collections";
import { Problem } from "../../core/problems";
import { Node } from "../document";
import { Column, Columns, Reading, Report, snakeCase } from "../fields/columns";
import { ENTRY_COLUMNS } from "../fields/entry-columns";
import { literal } from "../literal";
import { FileFormat, RuleFileOptions } from "../options";
import { duplicateKey, FileProblems, NO_ROWS, quoted } from "../problems";
import { readDocument, tryFormatOf } from "../read";
import { Row } from "../rows";
import { translated } from "./exports";
import { Layout, layoutOf, Section } from "./sections";
import { OwnedRow, ownerRole, selectRows } from "./selection";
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
  /** The id of the group or ACL, if the file has it. */
  readonly ownerId?: string;
}

/** Reads the rules of a file, or throws one error that lists every problem with its line. */
export function readRuleFile<R extends RuleRow, Rule>(
  path: string,
  options: RuleFileOptions,
  shape: RuleShape<R, Rule>,
): RuleFile<Rule> {
  const problems = new FileProblems(path);
  const reader = new RuleReader(shape, problems, options.importIds);
  const document = readDocument(problems, options, {
    accepts: (cells) =>
      cells.filter((cell) => reader.columns.find(cell)).length >= 2 && cells.some(reader.isTrafficField),
    expected: `the columns, such as name, ${shape.columns
      .slice(0, 3)
      .map(({ names }) => names[0])
      .join(", ")}`,
  });
  const root = translated(document, shape.fromCloud, problems) ?? problems.stop(undefined, NO_ROWS);
  const isShared =
    [FileFormat.TFVARS, FileFormat.XLSX].includes(tryFormatOf(path, options)!) || /\.tfvars\.json$/i.test(path);
  const { isTrafficField } = reader;
  const { sections, settings } = layoutOf(
    root,
    { settingNames: shape.settings ?? [], isTrafficField, isShared },
    problems,
  );
  const rows = selectRows(sections, shape.owners, options.select, problems);
  for (const section of rows.length > 0 ? new Set(rows.map((row) => row.section)) : sections)
    reader.checkHeader(section);
  const rules = rows.map((row) => reader.read(row));
  problems.throwIfAny();
  if (rules.length === 0) problems.stop(undefined, NO_ROWS);
  return { rules: sortBy(rules, ({ key }) => key), settings, ownerId: rows[0].owner.id };
}

/** Dropping a column that does matter would change what the rules admit, so no message advises that outright. */
const UNLESS_IDLE = ' If it says nothing of a rule\'s traffic or of whom it is for, start its name with "x-".';
const isAside = (name: string) => name.startsWith("x-");

/** The fields that a problem has been reported for, and whether a name was not understood at all. */
interface Unknowns {
  readonly spoiled: string[];
  readonly isInDoubt: boolean;
}

class RuleReader<R extends RuleRow, Rule> {
  public readonly columns: Columns<R>;
  private readonly fieldNames: Set<string>;
  private readonly keys = new Map<string, { line: number; parts?: Map<string, number> }>();
  private readonly claimLines = new Map<string, number>();
  /** A table's header is blamed once for all its rows. */
  private readonly headers = new Map<Section, Unknowns>();

  constructor(
    private readonly shape: RuleShape<R, Rule>,
    private readonly problems: FileProblems,
    private readonly importsIds = false,
  ) {
    const all = [...shape.columns, ...RULE_COLUMNS, ...ENTRY_COLUMNS] as Column<R>[];
    this.columns = new Columns(all);
    this.fieldNames = new Set(all.flatMap(({ fields }) => fields));
  }

  public readonly isTrafficField = (name: string): boolean => {
    const found = this.columns.find(name);
    if (!found || /^(description|tags|cloudId)?$/.test(found.fields[0] ?? "")) return false;
    return this.shape.columns.includes(found) || (found.fields[0] === "direction" && found.names[0] !== "type");
  };

  public checkHeader(section: Section): void {
    const { line, header } = section.rows;
    if (!header) return;
    const unknowns = this.unknownsAmong(
      header.map((name) => [name, section.rows]),
      true,
      (at, it) => this.problems.add(at, it),
    );
    const { spoiled, isInDoubt } = unknowns;
    const covered = new Set<string>([...spoiled, ...header.flatMap((name) => this.columns.find(name)?.fields ?? [])]);
    for (const [field, expected] of Object.entries(this.shape.required)) {
      if (covered.has(field) || (field === "direction" && section.direction)) continue;
      if (!isInDoubt)
        this.problems.add(line, `there is no column ${snakeCase(field)}. Add it, and give each row ${expected}.`);
      spoiled.push(field);
    }
    this.headers.set(section, unknowns);
  }

  private unknownsAmong(fields: Iterable<[string, Node]>, isTable: boolean, report: Report): Unknowns {
    const spoiled: string[] = [];
    let isInDoubt = false;
    for (const [name, { line }] of fields) {
      if (this.columns.find(name) || isAside(name) || ownerRole(this.shape.owners, name, isTable)) continue;
      const { message, meant } = this.columns.explainUnknown(name, isTable ? "column" : "field", UNLESS_IDLE);
      report(line, message);
      spoiled.push(...meant);
      isInDoubt ||= meant.length === 0;
    }
    return { spoiled, isInDoubt };
  }

  public read(row: OwnedRow): KeyedRule<Rule> {
    const messages: [line: number, message: string][] = [];
    const report: Report = (line, message) => void messages.push([line, message]);
    const unknowns = this.headers.get(row.section) ?? this.unknownsAmong(row.fields, false, report);
    const reading = this.readFields(row, unknowns, report);
    const { key: keyField, name, cloudId, ...fields } = reading.row as R;
    const givenKey = row.key ?? keyField ?? name;
    if (this.importsIds)
      Object.assign(fields, { importId: fields.importId ?? this.importIdOf(row, reading, cloudId, name ?? givenKey) });

    const hasOwnName = this.shape.hasNames && name !== undefined && (row.key ?? keyField) !== undefined;
    for (const field of hasOwnName ? (["key"] as const) : (["key", "name"] as const)) {
      const [value, source] = [reading.row[field], reading.sources[field]];
      if (!source || value === givenKey) continue;
      report(source.line, `${source.name} is ${quoted(value!)}, which is not the rule's key. Keep one of the two.`);
    }

    const meaning = this.shape.interpret((hasOwnName ? { ...fields, name } : fields) as Omit<R, "key">, givenKey);
    // What seems to be missing, or to clash, may be settled by the very field that was not understood.
    const isSound = (field: string) =>
      !reading.spoiled.includes(field) && !(unknowns.isInDoubt && !reading.sources[field]);
    for (const problem of meaning.problems) {
      if (isSound(problem.field)) report(reading.sources[problem.field]?.line ?? row.line, this.word(problem, reading));
    }
    // A key or claim that was made up from bad fields could clash for no real reason.
    const isComplete = reading.spoiled.length === 0;
    const isKeyFree =
      !unknowns.isInDoubt && ((givenKey === undefined && !isComplete) || this.takeKey(meaning, row.line, givenKey));
    const exists = reading.row.enabled !== false && !reading.row.forget;
    if (isKeyFree && exists && isSound("direction") && isSound("enabled"))
      this.takeClaims(meaning, reading, row, report);

    const subject = givenKey === undefined ? "" : `rule ${quoted(givenKey)}: `;
    for (const [line, message] of messages) this.problems.add(line, subject + message);
    return { key: meaning.key, line: row.line, rule: meaning.rule };
  }

  private importIdOf({ owner }: OwnedRow, { row }: Reading<R>, ownId?: string, name?: string): string | undefined {
    const id = owner.id && (this.shape.importId?.(row as R, owner.id, name) ?? ownId);
    if (id) return literal(id);
    this.problems.add(
      undefined,
      `it lacks the ids to import its rules by. Export them with \`${this.shape.exportCommand}\`.`,
    );
    return undefined;
  }

  private readFields({ line, fields, section }: OwnedRow, unknowns: Unknowns, report: Report): Reading<R> {
    const { name, direction, rows } = section;
    const reading = new Reading<R>();
    if (direction) reading.set({ direction } as Partial<R>, { name: `its section "${name}"`, line: rows.line }, report);
    reading.spoiled.push(...unknowns.spoiled);
    this.columns.read(fields, report, reading);
    for (const field in this.shape.required) {
      if (reading.sources[field] || reading.spoiled.includes(field)) continue;
      if (!unknowns.isInDoubt)
        report(line, `${snakeCase(field)} is missing. Give ${this.shape.required[field as keyof R & string]}.`);
      reading.spoiled.push(field);
    }
    return reading;
  }

  private takeKey({ key, keyScope = "", parts }: Interpretation<Rule>, line: number, givenKey?: string): boolean {
    const refuse = (shown: string, firstLine: number) => {
      const first = this.problems.nameOf(firstLine);
      const remedy =
        'Give each row a name of its own, or call the column "notes", so that rows are keyed by what they match.';
      const unnamed = `this rule and that of ${first} are both ${quoted(shown)}. Change or remove one.`;
      this.problems.add(line, givenKey === undefined ? unnamed : duplicateKey(shown, first, remedy));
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
      else report(line, `duplicate ${what}: ${this.problems.nameOf(first)} has it too. ${remedy}`);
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
