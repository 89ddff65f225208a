import fc from "fast-check";
import * as yaml from "yaml";
import { DataFile } from "../../src";
import { file } from "./support";

const toml = require("smol-toml");

const RUNS = { seed: 20_260_301, numRuns: 300 };

const textOf = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 10 });
const SIGNS = [..."ab1 0.-,;|\"'\\#:=[]{}&*!é語😀", "true", "null"];
const key = textOf(...SIGNS)
  .map((text) => text.trim())
  .filter((text) => text !== "");
const text = textOf(...SIGNS, "\n", "\t");
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(text, fc.integer(), fc.boolean()),
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(text, tie("value"), { maxKeys: 3, noNullPrototype: true }),
  ),
}));
const rowsOf = (cell) =>
  fc.uniqueArray(fc.record({ name: key, first: cell, second: cell }), { selector: (row) => row.name, minLength: 1 });
const byName = (rows) => Object.fromEntries(rows.map((row) => [row.name, row]));

const saving = fc.record({
  lineEnd: fc.constantFrom("\n", "\r\n"),
  encode: fc.constantFrom(
    (content) => content,
    (content) => `\uFEFF${content}`,
    (content) => Buffer.from(`\uFEFF${content}`, "utf16le"),
  ),
});
const load = (name, content, { lineEnd, encode }) =>
  DataFile.entries(file(name, encode(content.replaceAll("\n", lineEnd))));

test.each([
  ["json", (data) => JSON.stringify(data, null, 1)],
  ["toml", (data) => toml.stringify(data)],
  ["yaml", (data) => yaml.stringify(data)],
  ["yml", (data) => yaml.stringify(data, { collectionStyle: "flow" })],
])("what is written as .%s is read back", (extension, write) => {
  fc.assert(
    fc.property(rowsOf(value), fc.boolean(), saving, (rows, asList, how) => {
      expect(load(`rows.${extension}`, write(asList ? { rows } : byName(rows)), how)).toEqual(byName(rows));
    }),
    RUNS,
  );
});

test("what is written as a table is read back", () => {
  const cell = text.map((it) => it.trim()).filter((it) => !/^#{3,}$/.test(it));
  const rows = rowsOf(cell).filter((all) => all.every(({ name }) => !/^#{3,}$/.test(name)));
  fc.assert(
    fc.property(rows, fc.constantFrom(...",;\t|"), fc.boolean(), saving, (given: any[], separator, quoteAll, how) => {
      const write = (it) =>
        quoteAll || /["\n#]/.test(it) || it.includes(separator) ? `"${it.replaceAll('"', '""')}"` : it;
      const lines = [Object.keys(given[0]), ...given.map(Object.values)].map((cells) =>
        cells.map(write).join(separator),
      );
      const filled = given.map((row) => Object.fromEntries(Object.entries(row).filter(([, it]) => it !== "")));
      expect(load("rows.csv", lines.join("\n"), how)).toEqual(byName(filled));
    }),
    RUNS,
  );
});
