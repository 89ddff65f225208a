import { listOf } from "../../core/findings";
import { likelyMeant, looseForm } from "../../util/spelling";
import { isNodeMap, NodeMap, Value } from "../document";
import { quoted } from "../problems";
import { BadValue, isBlank, Reader, refuse } from "./values";

export type FieldOf<Row> = keyof Row & string;

/** One thing that a row can say, under any of its names. */
export interface Column<Row> {
  /** In snake case, the usual one first. They match in any case and with any separators. */
  readonly names: readonly string[];
  /** The fields that it may set. */
  readonly fields: readonly FieldOf<Row>[];
  readonly read: Reader<Partial<Row>>;
  /** Set where a default could open a firewall: the column may be empty only if one of these fields is given. */
  readonly emptyOnlyWith?: readonly FieldOf<Row>[];
}

export const snakeCase = (field: string): string => field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** A column for one field, and named after it. */
export function column<Field extends string, T>(field: Field, read: Reader<T>, ...aliases: string[]) {
  return {
    names: [snakeCase(field), ...aliases],
    fields: [field],
    read: (value: Value) => ({ [field]: read(value) }) as Record<Field, T>,
  };
}

/** A column that may be left out, but not left empty. */
export function neverEmpty<T extends { fields: readonly string[] }>(given: T): T & { emptyOnlyWith: T["fields"] } {
  return { ...given, emptyOnlyWith: given.fields };
}

export type Report = (line: number, message: string) => void;

/** Where a field was set: under which name, as it is written. */
export interface Source {
  readonly name: string;
  readonly line: number;
}

/** What a row says. */
export class Reading<Row> {
  public readonly row: Partial<Row> = {};
  public readonly sources: Partial<Record<string, Source>> = {};
  /** The fields that a problem has been reported for, so that they are not called missing too. */
  public readonly spoiled: string[] = [];

  public set(fields: Partial<Row>, source: Source, report: Report): void {
    for (const field in fields) {
      const earlier = this.sources[field];
      if (!earlier) {
        this.row[field] = fields[field];
        this.sources[field] = source;
      } else if (this.row[field] !== fields[field]) {
        return report(source.line, `${source.name} contradicts ${earlier.name}. Correct or remove one of them.`);
      }
    }
  }
}

/** Reads rows by a list of columns. */
export class Columns<Row> {
  private readonly byLooseName: Map<string, Column<Row>>;
  /** A file repeats the same few names in every row. */
  private readonly byWrittenName = new Map<string, Column<Row> | undefined>();

  constructor(private readonly columns: readonly Column<Row>[]) {
    this.byLooseName = new Map(columns.flatMap((it) => it.names.map((name) => [looseForm(name), it] as const)));
  }

  public find(name: string): Column<Row> | undefined {
    if (!this.byWrittenName.has(name)) {
      this.byWrittenName.set(name, this.byLooseName.get(looseForm(name.normalize("NFKC"))));
    }
    return this.byWrittenName.get(name);
  }

  /** The message for a name that is no column, and the fields that it was probably meant to set. */
  public explainUnknown(name: string, noun: string, otherwise = ""): { message: string; meant: readonly string[] } {
    const meant = likelyMeant(
      name,
      this.columns.flatMap(({ names }) => names),
    );
    const usual = this.columns.map(({ names }) => names[0]);
    const remedy = meant
      ? `Did you mean "${meant}"?`
      : `Rename it to one of ${listOf(usual, usual.length)}.${otherwise}`;
    return { message: `unknown ${noun} ${quoted(name)}. ${remedy}`, meant: meant ? this.find(meant)!.fields : [] };
  }

  /** Reads the fields that are columns, and leaves the others to the caller. */
  public read(fields: NodeMap, report: Report, reading = new Reading<Row>()): Reading<Row> {
    const given: [Column<Row>, Source][] = [];
    const empty: typeof given = [];
    for (const [name, { line, value }] of fields) {
      const found = this.find(name);
      if (!found) continue;
      const source = { name: name.trim(), line };
      if (isBlank(value)) {
        if (found.emptyOnlyWith) empty.push([found, source]);
        continue;
      }
      const twin = given.find(([other]) => other === found)?.[1];
      given.push([found, source]);
      if (twin) report(line, `${source.name} and ${twin.name} are the same field. Keep one.`);
      else this.readInto(reading, found, value, source, report);
    }
    for (const [{ emptyOnlyWith, fields: own }, { name, line }] of empty) {
      if (emptyOnlyWith!.some((field) => reading.sources[field] || reading.spoiled.includes(field))) continue;
      report(line, `${name} is empty, and a default could let through more than is meant. Fill it in.`);
      reading.spoiled.push(...own);
    }
    return reading;
  }

  /** Reads a map inside a field, and stops at its first problem. */
  public readonly asNested: Reader<Partial<Row>> = (value) => {
    if (!isNodeMap(value)) refuse(value, `Give a map with fields such as ${this.columns[0].names[0]}.`);
    const stop = (message: string) => {
      throw new BadValue(`has a mistake: ${message}`);
    };
    for (const name of value.keys()) if (!this.find(name)) stop(this.explainUnknown(name, "field").message);
    return this.read(value, (_line, message) => stop(message)).row;
  };

  private readInto(reading: Reading<Row>, found: Column<Row>, value: Value, source: Source, report: Report): void {
    let fields: Partial<Row>;
    try {
      fields = found.read(value);
    } catch (error) {
      if (!(error instanceof BadValue)) throw error;
      reading.spoiled.push(...found.fields);
      return report(source.line, `${source.name} ${error.message}`);
    }
    reading.set(fields, source, report);
  }
}
