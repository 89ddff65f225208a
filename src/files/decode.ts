import { tryDecodeText } from "../util/encoding";
import { countLineBreaks } from "./document";
import { FileProblems, quoted } from "./problems";

const BYTE_ORDER_MARK = /^(efbbbf|fffe|feff)/;
/** The first bytes of .xlsx and .ods files, and of .xls files. */
const WORKBOOK = /^(504b0304|d0cf11e0)/;

export const NO_XLSX = 'it is a workbook or an archive. Save it as an .xlsx file with no password, or as "CSV UTF-8".';

/** The text of a file, with `\n` for every kind of line end. A code page is never guessed. */
export function decode(bytes: Buffer, encoding: string | undefined, problems: FileProblems): string {
  const start = bytes.toString("hex", 0, 4);
  if (WORKBOOK.test(start)) problems.stop(undefined, NO_XLSX);
  const unicode = tryDecodeText(bytes);
  const text =
    encoding === undefined || BYTE_ORDER_MARK.test(start)
      ? (unicode ?? refuseBytes(bytes, problems))
      : decodeAs(encoding, bytes, unicode, problems);
  return text.replace(/\r\n?/g, "\n");
}

function decodeAs(encoding: string, bytes: Buffer, unicode: string | undefined, problems: FileProblems): string {
  const iconv = require("iconv-lite") as typeof import("iconv-lite");
  const name = quoted(encoding);
  if (!iconv.encodingExists(encoding)) {
    problems.stop(undefined, `there is no encoding ${name}. Give one such as "windows-1252" or "shift_jis".`);
  }
  const text = iconv.decode(bytes, encoding);
  if (unicode !== undefined && unicode !== text) {
    problems.stop(undefined, `it is Unicode text, which would be garbled as ${name}. Leave the encoding out.`);
  }
  const damage = text.search(/[\uFFFD\0]/);
  if (damage < 0) return text;
  return problems.stop(lineAt(text, damage), `it is not ${name} text. Give its real encoding, or save it as UTF-8.`);
}

function refuseBytes(bytes: Buffer, problems: FileProblems): never {
  if (/^(fffe|feff)/.test(bytes.toString("hex", 0, 2))) {
    problems.stop(undefined, "it starts as UTF-16, but is cut short, damaged or UTF-32. Save it again as UTF-8.");
  }
  const text = bytes.toString("utf8");
  const at = text.search(/[\uFFFD\0]/);
  return problems.stop(
    lineAt(text, at),
    text[at] === "\0"
      ? "it has a NUL character, so is not plain text. Remove that, or save the file again as UTF-8."
      : "it is not UTF-8 text, and a guess at its code page could change a key. " +
          'Save it as UTF-8 ("CSV UTF-8" in Excel), or give its encoding, such as windows-1252.',
  );
}

const lineAt = (text: string, at: number) => countLineBreaks(text.slice(0, at).replace(/\r\n?/g, "\n")) + 1;
