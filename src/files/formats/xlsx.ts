import { HeaderTest, Node, NodeMap } from "../document";
import { FileProblems, NO_ROWS, quoted } from "../problems";
import { readTable, TableRecord } from "./table";
import { Sheet, Workbook } from "./workbook";

/** More than a sheet has rows, so that a line tells both the sheet and the row. */
const SHEET_LINES = 2 ** 21;

/** Reads a workbook as a map of tables, by the names of their sheets. A sheet with no header, such as a cover, is text. */
export function readXlsx(bytes: Buffer, problems: FileProblems, test: HeaderTest): Node {
  const sheets = new Workbook(bytes, problems).sheets().filter(({ rows, isHidden }) => rows.size > 0 && !isHidden);
  problems.placeOf = (line) => `${sheets[Math.floor(line / SHEET_LINES)].name}!${line % SHEET_LINES}`;
  const tables: NodeMap = new Map();
  const all = sheets.map((sheet, index) => ({ sheet, index, records: recordsOf(sheet, index) }));
  const hasHeader = ({ records }: (typeof all)[0]) => records.some(({ cells }) => test.accepts(cells));
  if (all.length === 0) problems.stop(undefined, NO_ROWS);
  // With no header anywhere, reading the first sheet gives the message.
  for (const it of all.some(hasHeader) ? all : all.slice(0, 1)) {
    const { sheet, index, records } = it;
    if (all.some(hasHeader) && !hasHeader(it))
      tables.set(sheet.name, { line: records[0].line, value: "a sheet with no header" });
    else {
      checkCells(sheet, index, problems);
      tables.set(
        sheet.name,
        readTable(records, problems, test, ({ cells }) => /^#/.test(cells[0] ?? "")),
      );
    }
  }
  return { line: 1, value: tables };
}

function recordsOf({ rows }: Sheet, index: number): TableRecord[] {
  const width = [...rows.values()].reduce((most, { length }) => Math.max(most, length), 0);
  return [...rows].flatMap(([number, row]) => {
    const line = index * SHEET_LINES + number;
    const cells = Array.from({ length: width }, (_, column) => row[column]?.text ?? "");
    const isComment = cells[0].startsWith("#") && cells.slice(1).every((cell) => cell === "");
    // A blank row sets a title apart from the header.
    const gap = number > 1 && !rows.has(number - 1) ? [{ line: line - 1, cells: [] }] : [];
    return [...gap, { line, cells: isComment ? [cells[0]] : cells }];
  });
}

function checkCells({ rows }: Sheet, index: number, problems: FileProblems): void {
  for (const [number, row] of rows) {
    const line = index * SHEET_LINES + number;
    const struck = row.find((cell) => cell?.isStruckOut);
    if (struck) {
      problems.add(
        line,
        `${quoted(struck.text)} is struck out. Take the strikethrough off; to turn a row off, set enabled to false.`,
      );
    }
    if (row.some((cell) => cell?.isPending)) {
      problems.add(
        line,
        "a formula in this row has no result. Open the workbook in a spreadsheet program, and save it.",
      );
    }
  }
}
