// The cells of an .xlsx file, as they are shown. The file is a zip archive of XML parts.
import { posix } from "node:path";
import { LIMITS, MEBIBYTE } from "../limits";
import { FileProblems } from "../problems";

export interface Cell {
  readonly text: string;
  readonly isStruckOut?: boolean;
  /** It has a formula that no spreadsheet program has worked out. */
  readonly isPending?: boolean;
}

export interface Sheet {
  readonly name: string;
  readonly isHidden: boolean;
  /** By row number, from 1, and then by column, from 0. */
  readonly rows: Map<number, (Cell | undefined)[]>;
}

type Attributes = Record<string, string | undefined>;

interface Style {
  readonly format: string;
  readonly isStruckOut: boolean;
}

/** The formats that a workbook names by number alone, as far as they matter here. */
function builtInFormat(id: number): string {
  if ((id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58)) return "d";
  return [3, 4, 37, 38, 39, 40].includes(id) ? "#,##0" : "";
}

export class Workbook {
  private readonly parts: Map<string, Uint8Array>;

  constructor(
    bytes: Buffer,
    private readonly problems: FileProblems,
  ) {
    this.parts = this.unpack(bytes);
  }

  public sheets(): Sheet[] {
    const targets = new Map<string | undefined, string>();
    this.visit("xl/_rels/workbook.xml.rels", (path, { Id, Target = "" }) => {
      if (path.endsWith("Relationship")) targets.set(Id, posix.resolve("/xl", Target).slice(1));
    });
    const [strings, styles, sheets] = [this.strings(), this.styles(), [] as Sheet[]];
    this.visit("xl/workbook.xml", (path, { name = "", id, state = "visible" }) => {
      if (!path.endsWith("sheets/sheet")) return;
      const part = targets.get(id);
      if (!part || !this.parts.has(part.toLowerCase())) this.damaged();
      sheets.push({ name, isHidden: state !== "visible", rows: this.rowsOf(part, strings, styles) });
    });
    return sheets.length > 0 ? sheets : this.damaged();
  }

  private unpack(bytes: Buffer): Map<string, Uint8Array> {
    const { unzipSync } = require("fflate") as typeof import("fflate");
    let [total, files] = [0, {}];
    try {
      // A part is unpacked into no more room than it declares.
      const filter = ({ name, originalSize }: { name: string; originalSize: number }) =>
        /^xl\/.*\.(xml|rels)$/i.test(name) && (total += originalSize) <= LIMITS.unpackedBytes;
      files = unzipSync(bytes, { filter });
    } catch {
      this.damaged();
    }
    if (total > LIMITS.unpackedBytes) {
      this.problems.stop(undefined, `it unpacks to over ${LIMITS.unpackedBytes / MEBIBYTE} MiB. Split it.`);
    }
    return new Map(Object.entries<Uint8Array>(files).map(([name, part]) => [name.toLowerCase(), part]));
  }

  private strings(): string[] {
    const strings: string[] = [];
    let pending = "";
    // Not `rPh/t`, which tells how to pronounce the text.
    this.visit("xl/sharedStrings.xml", (path, _, text) => {
      if (/si\/(r\/)?t$/.test(path)) pending += text;
      else if (path.endsWith("/si")) [strings[strings.length], pending] = [pending, ""];
    });
    return strings;
  }

  private styles(): Style[] {
    const [formats, fonts, styles] = [new Map<string | undefined, string>(), [] as boolean[], [] as Style[]];
    let isStruckOut = false;
    this.visit("xl/styles.xml", (path, { numFmtId, formatCode = "", fontId, val = "1" }) => {
      if (path.endsWith("numFmts/numFmt"))
        formats.set(numFmtId, formatCode.replace(/"[^"]*"|\\.|\[(?!h)[^\]]*\]|General/gi, ""));
      else if (path.endsWith("fonts/font/strike")) isStruckOut = val === "1" || val === "true";
      else if (path.endsWith("fonts/font")) [fonts[fonts.length], isStruckOut] = [isStruckOut, false];
      else if (path.endsWith("cellXfs/xf")) {
        styles.push({
          format: formats.get(numFmtId) ?? builtInFormat(Number(numFmtId)),
          isStruckOut: fonts[Number(fontId)],
        });
      }
    });
    return styles;
  }

  private rowsOf(part: string, strings: string[], styles: Style[]): Sheet["rows"] {
    const rows: Sheet["rows"] = new Map();
    let [row, number, column] = [[] as (Cell | undefined)[], 0, -1];
    let [written, hasFormula] = [undefined as string | undefined, false];
    this.visit(part, (path, { r, t: type = "n", s: styleId = "0", ref = "" }, text) => {
      if (/\/c\/(v|is\/(r\/)?t)$/.test(path)) written = (written ?? "") + text;
      else if (path.endsWith("/c/f")) hasFormula = true;
      else if (path.endsWith("/row/c")) {
        column = r === undefined ? column + 1 : placeOf(r).column;
        const style = styles[Number(styleId)];
        const shown =
          written && (type === "s" ? (strings[Number(written)] ?? this.damaged()) : show(written, type, style));
        const isPending = hasFormula && !written && type !== "str";
        if (shown || isPending) {
          if (column >= LIMITS.columns)
            this.problems.stop(undefined, `it has more than ${LIMITS.columns} columns. Remove some.`);
          row[column] = { text: unescaped(shown ?? "").trim(), isStruckOut: style?.isStruckOut, isPending };
        }
        [written, hasFormula] = [undefined, false];
      } else if (path.endsWith("sheetData/row")) {
        number = r === undefined ? number + 1 : Number(r);
        if (row.length > 0) rows.set(number, row);
        [row, column] = [[], -1];
      } else if (path.endsWith("/mergeCell")) {
        // A cell that spans rows holds for each of them. One that spans columns, as a title does, stays in the first.
        const [first, last = first] = ref.split(":").map(placeOf);
        const cell = rows.get(first.row)?.[first.column];
        for (let at = first.row + 1; cell && at <= Math.min(last.row, number); at++) {
          if (rows.has(at)) rows.get(at)![first.column] = cell;
        }
      }
    });
    return rows;
  }

  /** Calls back as each element of a part ends. Names lose their prefixes. */
  private visit(part: string, onElement: (path: string, attributes: Attributes, text: string) => void): void {
    const parser = (require("sax") as typeof import("sax")).parser(true);
    const open = [{ path: "", attributes: {} as Attributes, text: "" }];
    const plain = (name: string) => name.slice(name.indexOf(":") + 1);
    parser.onerror = parser.ondoctype = () => this.damaged();
    parser.onopentag = ({ name, attributes }) => {
      if (open.length > LIMITS.depth) this.damaged();
      const own = Object.entries(attributes).map(([key, value]) => [plain(key), value]);
      open.push({ path: `${open.at(-1)!.path}/${plain(name)}`, attributes: Object.fromEntries(own), text: "" });
    };
    parser.ontext = parser.oncdata = (text) => void (open.at(-1)!.text += text);
    parser.onclosetag = () => {
      const { path, attributes, text } = open.pop()!;
      onElement(path, attributes, text);
    };
    parser.write(new TextDecoder().decode(this.parts.get(part.toLowerCase()))).close();
  }

  private damaged(): never {
    return this.problems.stop(undefined, 'it is no whole .xlsx workbook. Save it again as one, or as "CSV UTF-8".');
  }
}

/** `C5` is row 5 and column 2. */
function placeOf(reference: string): { row: number; column: number } {
  const [, letters = "", digits] = /^([A-Z]+)(\d+)$/.exec(reference) ?? [];
  return { row: Number(digits), column: [...letters].reduce((sum, it) => sum * 26 + it.charCodeAt(0) - 64, 0) - 1 };
}

const unescaped = (text: string) =>
  text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));

/** A number that was typed as `10-12` or `22,443` is stored as a plain one, and only its format tells. */
function show(written: string, type: string, style: Style | undefined): string {
  if (type === "b") return written === "1" ? "true" : "false";
  const number = Number(written);
  if (type !== "n" || !Number.isFinite(number)) return written;
  const format = style?.format ?? "";
  if (/[dmyhs]/i.test(format) && Math.abs(number) < 3e6) {
    return new Date(Date.UTC(1899, 11, 30) + number * 86_400_000).toISOString().slice(0, 10);
  }
  if (/[#0],[#0]/.test(format)) return number.toLocaleString("en-US");
  return /^-?\d+$/.test(written) ? written : String(number);
}
