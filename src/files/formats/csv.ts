import { countLineBreaks, HeaderTest, Node } from "../document";
import { FileProblems } from "../problems";
import { readTable, TableRecord } from "./table";

const SEPARATORS = [",", ";", "\t", "|"];
const HEADER_SEARCH = { records: 50, characters: 256 * 1024 };

export function readCsv(text: string, problems: FileProblems, test: HeaderTest): Node {
  const lines = /^ *#/m.test(text) ? text.split("\n") : [];
  return readTable(readRecords(text, test, problems), problems, test, ({ line }) => /^ *#/.test(lines[line - 1] ?? ""));
}

/** The records of a table, blank ones too. */
function readRecords(text: string, header: HeaderTest, problems: FileProblems): TableRecord[] {
  // Excel's own way to name the separator.
  const declared = /^"?sep=([^\n])"?[,;\t]*\n/i.exec(text);
  const table = declared ? text.slice(declared[0].length - 1) : text;
  const separator = declared?.[1] ?? separatorOf(table, header);
  try {
    const records = parse(table, separator);
    for (const { cells } of records) cells.forEach((cell, index) => (cells[index] = cell.trim()));
    return records;
  } catch (error) {
    const { code, records } = error as { code?: string; records: number };
    if (!code?.includes("QUOTE") && !code?.includes("TRIMABLE")) throw error;
    // The parser tells where it gave up, which for an open quote is the end of the file.
    const line = records > 0 ? parse(table, separator, records).reduce((sum, it) => sum + heightOf(it.cells), 1) : 1;
    return problems.stop(
      line,
      'a quote in this row is not closed, or stands inside a cell. Put the whole cell in quotes, and write "" for a quote in it.',
    );
  }
}

const heightOf = (cells: string[]) => cells.reduce((sum, cell) => sum + countLineBreaks(cell), 1);

function parse(text: string, delimiter: string, most?: number, isLenient = false): TableRecord[] {
  const csv = require("csv-parse/sync") as typeof import("csv-parse/sync");
  const options = { delimiter, record_delimiter: "\n", relax_column_count: true, trim: true, to: most };
  let nextLine = 1;
  return csv.parse(text, { ...options, relax_quotes: isLenient, skip_records_with_error: isLenient }).map((cells) => {
    const line = nextLine;
    nextLine += heightOf(cells);
    return { line, cells };
  });
}

/** The one that gives the widest header. Counting signs would be misled by a title, or by lists in cells. */
function separatorOf(text: string, header: HeaderTest): string {
  const start = text.slice(0, HEADER_SEARCH.characters);
  const widths = SEPARATORS.map((separator) => {
    const records = parse(start, separator, HEADER_SEARCH.records, true);
    return records.find(({ cells }) => header.accepts(cells))?.cells.length ?? 0;
  });
  return SEPARATORS[widths.indexOf(Math.max(...widths))];
}
