import { looseForm } from "../../util/spelling";
import { HeaderTest, Node, NodeMap } from "../document";
import { FileProblems, NO_ROWS, quoted } from "../problems";

export interface TableRecord {
  readonly line: number;
  readonly cells: string[];
}

const FORMULA_ERROR = /^(#(N\/A|NAME\?|(REF|VALUE|DIV\/0|NUM|NULL|SPILL|CALC|ERROR)!|#{2,})|Err:\d{3})$/;

const filled = ({ cells }: TableRecord) => cells.filter((cell) => cell !== "");
const isBlank = ({ cells }: TableRecord) => cells.every((cell) => cell === "");

/** Reads a table as a list of maps. An empty cell is null. */
export function readTable(
  records: TableRecord[],
  problems: FileProblems,
  test: HeaderTest,
  startsWithHash: (record: TableRecord) => boolean,
): Node {
  const first = records.find((record) => !isBlank(record)) ?? problems.stop(undefined, NO_ROWS);

  const headerAt = records.findIndex(({ cells }) => test.accepts(cells));
  if (headerAt < 0) {
    problems.stop(
      first.line,
      `no header is found; the first row is ${quoted(filled(first).join(","))}. Add a row that names ${test.expected}.`,
    );
  }
  const header = records[headerAt];
  checkHeadings(header, problems);
  checkTitle(
    records.slice(0, headerAt).filter((record) => !startsWithHash(record)),
    header,
    problems,
  );

  const width = header.cells.map(Boolean).lastIndexOf(true) + 1;
  const isComment = (record: TableRecord) => startsWithHash(record) && width > 1 && record.cells.length === 1;
  const body = records.slice(headerAt + 1).filter((record) => !isBlank(record) && !isComment(record));
  // Empty cells may pad every row. In some rows alone, they were pushed out by a separator inside a cell.
  const shortest = body.reduce((least, { cells }) => Math.min(least, cells.length), Infinity);

  const headings = header.cells.map(looseForm);
  const rows: Node[] = [];
  for (const record of body) {
    const { line, cells } = record;
    if (startsWithHash(record) && !FORMULA_ERROR.test(cells[0])) {
      problems.add(
        line,
        'this row starts with "#", as if commented out. Delete it, or set enabled to false; or quote the cell if the "#" belongs to it.',
      );
    } else if (cells.length < width || cells.length > Math.max(header.cells.length, shortest)) {
      const remedy =
        cells.length < width ? "Add the missing cells, even if empty" : "Quote cells that hold a separator";
      problems.add(line, `the header has ${width} columns, but this row has ${cells.length}. ${remedy}.`);
    } else if (headings.every((name, index) => name === looseForm(cells[index] ?? ""))) {
      problems.add(line, "this row repeats the header. Remove it.");
    } else rows.push({ line, value: rowOf(record, header, problems) });
  }
  return { line: header.line, value: rows, header: filled(header) };
}

function checkHeadings(header: TableRecord, problems: FileProblems): void {
  const seen = new Set<string>();
  for (const name of filled(header)) {
    const loose = looseForm(name) || name;
    if (seen.has(loose)) problems.add(header.line, `duplicate column ${quoted(name)}. Rename or remove one.`);
    seen.add(loose);
  }
}

/** Sorting a sheet can put rows above the header, and those must not pass for a title. */
function checkTitle(records: TableRecord[], header: TableRecord, problems: FileProblems): void {
  const width = filled(header).length;
  const lastBlank = records.map(isBlank).lastIndexOf(true);
  records.forEach((record, index) => {
    const cells = filled(record);
    const most = cells[0]?.endsWith(":") ? 2 : Math.min(index < lastBlank ? 2 : 1, width - 1);
    if (cells.length <= most) return;
    problems.add(
      record.line,
      `this row is above the header (${problems.nameOf(header.line)}), and has too many cells for a title. Move it down, or remove it.`,
    );
  });
}

function rowOf({ line, cells }: TableRecord, header: TableRecord, problems: FileProblems): NodeMap {
  const row: NodeMap = new Map();
  cells.forEach((cell, index) => {
    const name = header.cells[index];
    if (name) row.set(name, { line, value: cell === "" ? null : cell });
    if (!name && cell !== "") {
      problems.add(
        line,
        `${quoted(cell)} is in column ${index + 1}, which has no heading. Name the column, or quote cells that hold a separator.`,
      );
    } else if (FORMULA_ERROR.test(cell)) {
      problems.add(line, `${name} is ${quoted(cell)}, a spreadsheet's error. Repair the cell, and export again.`);
    }
  });
  return row;
}
