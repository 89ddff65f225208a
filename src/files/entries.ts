import { Fields, is, isMap, oneOf } from "../core/fields";
import { listOf } from "../core/findings";
import { didYouMean } from "../util/spelling";
import { isNodeMap, Node } from "./document";
import { OwnField, ownFields } from "./entry-fields";
import { Columns } from "./fields/columns";
import { ENTRY_COLUMNS, nestLifecycle } from "./fields/entry-columns";
import { asKey, isBlank } from "./fields/values";
import { DataFileOptions, FieldType, FileFormat } from "./options";
import { duplicateKey, FileProblems, NO_ROWS, quoted } from "./problems";
import { readDocument } from "./read";
import { Row, rowsIn, tryRead } from "./rows";

const TYPE = oneOf(FieldType);
const OPTIONS: Fields<DataFileOptions> = {
  key: {
    expected: "a column's name, or a list of some",
    accepts: (value) => [value].flat().length > 0 && is.strings.accepts([value].flat()),
  },
  required: is.strings,
  types: {
    expected: `a map in which each value is ${TYPE.expected}`,
    accepts: (value) => isMap(value) && Object.values(value).every(TYPE.accepts),
  },
  section: is.string,
  format: oneOf(FileFormat),
  encoding: is.string,
};

type Entry = Record<string, unknown>;

export function readEntries(path: string, options: DataFileOptions): Record<string, Entry> {
  const problems = new FileProblems(path);
  checkOptions(options, problems);
  const reader = new EntryReader(options, problems);
  const { keyColumns, fieldOf } = reader;
  const root = readDocument(problems, options, {
    accepts: (cells) => keyColumns.every((name) => cells.some((cell) => fieldOf(cell).loose === fieldOf(name).loose)),
    expected: `${listOf(keyColumns)}, or give as key the column that identifies a row`,
  });
  const section = sectionOf(root, options.section, problems);
  reader.checkHeader(section);

  const rows = rowsIn(section, problems);
  const lines = new Map<string, number>();
  const entries: [string, Entry][] = [];
  for (const row of rows) {
    const { key, entry } = reader.read(row);
    if (key === undefined) continue;
    if (lines.has(key)) problems.add(row.line, duplicateKey(key, problems.nameOf(lines.get(key)!)));
    else lines.set(key, row.line);
    entries.push([key, entry]);
  }
  problems.throwIfAny();
  if (entries.length === 0) problems.stop(undefined, NO_ROWS);
  return Object.fromEntries(entries);
}

function checkOptions(options: DataFileOptions, problems: FileProblems): void {
  if (!isMap(options)) problems.stop(undefined, 'the options are no object. Give some such as { key: "name" }.');
  const names = Object.keys(OPTIONS);
  for (const [name, value] of Object.entries(options)) {
    const field = names.includes(name) ? OPTIONS[name as keyof DataFileOptions] : undefined;
    if (!field) {
      problems.add(undefined, `unknown option "${name}".${didYouMean(name, names) || ` Use ${listOf(names)}.`}`);
    } else if (value !== undefined && !field.accepts(value)) {
      problems.add(undefined, `the option "${name}" is wrong. Give ${field.expected}.`);
    }
  }
  problems.throwIfAny();
}

function sectionOf(root: Node, section: string | undefined, problems: FileProblems): Node {
  const fields = isNodeMap(root.value) ? [...root.value] : [];
  if (section !== undefined) {
    const names = listOf(fields.map(([name]) => name));
    return (
      fields.find(([name]) => name === section)?.[1] ??
      problems.stop(undefined, `there is no section ${quoted(section)}. Use one of its top-level fields: ${names}.`)
    );
  }
  const list = fields.find(([, { value }]) => Array.isArray(value) && value.every((item) => isNodeMap(item.value)));
  if (!list) return root;
  const [name, node] = list;
  const isOnlyTable = node.header && fields.filter(([, { header }]) => header).length === 1;
  if (fields.length === 1 || isOnlyTable) return node;
  return problems.stop(
    node.line,
    `${quoted(name)} is ${node.header ? "one of several sheets" : "a list beside other fields"}. To read it alone, give it as section.`,
  );
}

class EntryReader {
  public readonly keyColumns: string[];
  public readonly fieldOf: (written: string) => OwnField;
  private readonly entryOptions = new Columns(ENTRY_COLUMNS);

  constructor(
    private readonly options: DataFileOptions,
    private readonly problems: FileProblems,
  ) {
    this.keyColumns = [options.key ?? "name"].flat();
    this.fieldOf = ownFields(options.types ?? {});
  }

  /** A column that is missing would otherwise be reported for every row. */
  public checkHeader({ header, line }: Node): void {
    if (!header) return;
    const present = new Set(header.map((name) => this.fieldOf(name).loose));
    const missing = this.options.required?.filter((name) => !present.has(this.fieldOf(name).loose)) ?? [];
    if (missing.length === 0) return;
    this.problems.stop(line, `it needs the columns ${listOf(missing)}, and has ${listOf(header, 30)}. Add them.`);
  }

  public read(row: Row): { key?: string; entry: Entry } {
    const { problems } = this;
    const entry = nestLifecycle(this.entryOptions.read(row.fields, (line, it) => problems.add(line, it)).row) as Entry;
    const writtenNames = new Map<string, string>();
    for (const [written, { line, value }] of row.fields) {
      const { name, loose, read } = this.fieldOf(written);
      const isOption = this.entryOptions.find(written) !== undefined;
      const twin = writtenNames.get(loose);
      writtenNames.set(loose, written);
      if (isOption || value === null) continue;
      if (twin !== undefined) problems.add(line, `${written} and ${twin} are the same field. Keep one.`);
      entry[name] = tryRead(read, value, written, line, problems);
      // Code that asks for `cidr_block`, as the file has it, must not get undefined.
      if (!(written in entry)) Object.defineProperty(entry, written, { value: entry[name], configurable: true });
    }

    const filled = (name: string) => {
      const written = writtenNames.get(this.fieldOf(name).loose);
      const node = written === undefined ? undefined : row.fields.get(written);
      return node && !isBlank(node.value) ? node : undefined;
    };
    for (const name of this.options.required ?? []) {
      if (!filled(name)) problems.add(row.line, `${name} is missing or empty. Fill it in.`);
    }
    return { key: this.keyOf(row, this.keyColumns.map(filled)), entry };
  }

  private keyOf({ key, line }: Row, cells: (Node | undefined)[]): string | undefined {
    if (key !== undefined && (this.options.key === undefined || cells.includes(undefined))) return key;
    const parts = cells.map((cell, index) => {
      const name = this.keyColumns[index];
      if (cell) return tryRead(asKey, cell.value, name, cell.line, this.problems);
      const remedy = "Fill it in, or give as key the field that identifies a row.";
      return void this.problems.add(line, `${name} is missing or empty, so the row has no key. ${remedy}`);
    });
    if (parts.includes(undefined)) return undefined;
    const joined = parts.join("/");
    if (key !== undefined && key !== joined) {
      const remedy = "Make them agree, or leave the key option out to use the map's keys.";
      this.problems.add(
        line,
        `the row is under ${quoted(key)}, but its fields give the key ${quoted(joined)}. ${remedy}`,
      );
    }
    return joined;
  }
}
