import fc from "fast-check";
import * as yaml from "yaml";
import { DataFile } from "../../src";
import { readFullYaml } from "../../src/files/formats/yaml";
import { tryReadSimpleYaml } from "../../src/files/formats/yaml-simple";
import { FileProblems } from "../../src/files/problems";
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

test("the quick YAML reader agrees with the full parser on all that it accepts", () => {
  const word = fc.oneof(
    {
      weight: 4,
      arbitrary: fc.constantFrom("a", "b c", "-1", "~", "::/0", "a:b", "a#b", '"x: y"', "'#'", "''", "1.0"),
    },
    textOf(..."a1 -?:,[]{}#&*!|>'\"%@`<.\t\u00a0\u0085\u2028\uFEFF"),
  );
  const flow = fc.oneof(
    word,
    fc.array(word, { maxLength: 2 }).map((items) => `[${items.join(", ")}]`),
    fc.tuple(word, word).map(([name, item]) => `{ ${name}: ${item} }`),
  );
  const line = fc
    .tuple(
      fc.constantFrom("", "", "", " ", "  ", "  ", "    "),
      fc.constantFrom("", "", "- "),
      fc.oneof(
        word.map((name) => `${name}:`),
        fc.tuple(word, flow).map((pair) => pair.join(": ")),
        flow,
      ),
      fc.constantFrom("", "", " ", " # c", "\n", "\n # c"),
    )
    .map((parts) => parts.join(""));
  let accepted = 0;
  fc.assert(
    fc.property(fc.array(line, { minLength: 1, maxLength: 4 }), (lines) => {
      const simple = tryReadSimpleYaml(lines.join("\n"), new FileProblems("a"));
      if (!simple) return;
      accepted++;
      expect(simple).toEqual(readFullYaml(lines.join("\n"), new FileProblems("a")));
    }),
    { ...RUNS, numRuns: 20_000 },
  );
  expect(accepted).toBeGreaterThan(2000);
});
