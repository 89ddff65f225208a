import { truncateSync } from "node:fs";
import { dirname } from "node:path";
import * as iconv from "iconv-lite";
import { DataFile } from "../../src";
import { LIMITS } from "../../src/files/limits";
import { file, refusal } from "./support";

const entries = (name, content, options?) => DataFile.entries(file(name, content), options);
const problems = (name, content, options?) => refusal(() => entries(name, content, options));

const TABLE = "name,city\nhq,Besançon\nlab,Köln\n";
const CLEAN = { hq: { name: "hq", city: "Besançon" }, lab: { name: "lab", city: "Köln" } };

describe("a table as people save it", () => {
  test.each([
    ["a byte-order mark", `\uFEFF${TABLE}`],
    ["UTF-16", Buffer.from(`\uFEFF${TABLE}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\uFEFF${TABLE}`, "utf16le").swap16()],
    ["CRLF", TABLE.replaceAll("\n", "\r\n")],
    ["CR", TABLE.replaceAll("\n", "\r")],
    ["semicolons", TABLE.replaceAll(",", ";")],
    ["tabs", TABLE.replaceAll(",", "\t")],
    ["a declared separator", `sep=:\n${TABLE.replaceAll(",", ":")}`],
    ["a title", `Sites; all of them,\nExported:,today\n\n${TABLE}`],
    ["comments", `# a, b, c\n${TABLE}# the end\n`],
    ["blank rows", TABLE.replaceAll("\n", "\n \n,\n")],
    ["stray spaces", TABLE.replace(/[^,\n]+/g, ' " $& " ')],
    ["an empty last column", TABLE.replaceAll("\n", ",\n")],
    ["headings in capitals", TABLE.replace("name,city", "NAME,City")],
    ["decomposed accents", TABLE.normalize("NFD")],
  ])("%s", (_title, content) => expect(entries("sites.CSV", content)).toEqual(CLEAN));

  test("a code page is read when it is named, and never guessed", () => {
    const bytes = iconv.encode(TABLE, "windows-1252");
    expect(entries("a.csv", bytes, { encoding: "windows-1252" })).toEqual(CLEAN);
    expect(entries("a.csv", `\uFEFF${TABLE}`, { encoding: "windows-1252" })).toEqual(CLEAN);
    expect(problems("a.csv", bytes)[0]).toMatch(/^a.csv:2: it is not UTF-8 text/);
    expect(problems("a.csv", bytes, { encoding: "ascii" })[0]).toMatch(/^a.csv:2: it is not "ascii" text/);
    expect(problems("a.csv", bytes, { encoding: "ansi" })[0]).toMatch(/there is no encoding "ansi"/);
    expect(problems("a.csv", TABLE, { encoding: "windows-1252" })[0]).toMatch(/Unicode text, which would be garbled/);
  });

  test.each([
    ["a row above the header", `dc,Bern\n${TABLE}`, "1: this row is above the header"],
    ["a commented row", `${TABLE}#dc,Bern`, '4: this row starts with "#"'],
    ["a row that is cut short", `${TABLE}dc`, "4: the header has 2 columns, but this row has 1"],
    ["an unquoted separator", `${TABLE}dc,Bern,`, "4: the header has 2 columns, but this row has 3"],
    ["a column without a heading", "name,,city\nhq,x,Bern", '2: "x" is in column 2, which has no heading'],
    ["a second header", TABLE + "Name,City", "4: this row repeats the header"],
    ["a column twice", "name,City,city\nhq,a,", '1: duplicate column "city"'],
    ["an open quote", 'name,city\nhq,"a\nb"\nlab,"Bern\ndc,Chur\n', "4: a quote in this row is not closed"],
    ["a quote in a cell", 'name,city\nhq,5" rack', "2: a quote in this row is not closed, or stands inside a cell"],
    ["text after a quote", 'name,city\nhq,"a" b', "2: a quote in this row"],
    ["a line after a cell of two", 'name,city\nhq,"a\n"\nhq,b', '4: duplicate key "hq": line 2'],
    ["a NUL", `${TABLE}dc,Bern\0`, "4: it has a NUL character"],
    ["a merge conflict", `${TABLE}<<<<<<< HEAD\n`, "4: it has a merge conflict"],
    ["a workbook", "PK\x03\x04", " it is a workbook"],
  ])("%s is refused", (_title, content, message) => {
    expect(problems("a.csv", content)).toEqual([expect.stringContaining(`a.csv:${message}`)]);
  });
});

test.each([
  ["a.json", '{ "a": { "n": 1 },\n  "a": { "n": 2 } }'],
  ["a.json", '{ "a": { "n": 1,\n "n": 2 } }'],
  ["a.yaml", "a: { n: 1 }\na: { n: 2 }"],
  ["a.yaml", 'a: &x { n: 1 }\n"a": *x'],
  ["a.toml", "[a]\n[a]"],
  ["a.toml", "a.n = 1\na.n = 2"],
])("a duplicate key in %s is refused: %j", (name, content) => {
  expect(problems(name, content)).toEqual([expect.stringContaining(`${name}:2: duplicate key`)]);
});

test.each([
  ["a.csv", ""],
  ["a.csv", "name,city\n,\n"],
  ["a.json", "[]"],
  ["a.json", "{}"],
  ["a.json", "// none"],
  ["a.yaml", "---\n# none\n"],
  ["a.toml", "# none"],
  ["a.toml", "rows = []"],
])("%s with no rows is refused: %j", (name, content) => {
  expect(problems(name, content)).toEqual([expect.stringContaining(`${name}: it has no rows`)]);
});

test.each([
  ["a.json", '{\n"a": {} "b": {} }', "a.json:2: it is not valid JSON: comma expected"],
  ["a.json", '{ "a": {}\n', "a.json:2: it is not valid JSON: close brace expected at the end of the file"],
  ["a.toml", "[a]\nports = 80-90", "a.toml:2: it is not valid TOML"],
  ["a.yaml", "a:\n  from: *\n", "a.yaml:2: it is not valid YAML"],
  ["a.toml", "a.n =\u00a01", 'The line has "\\u00a0", which only looks like a space'],
  ["a.yaml", "a: {}\n---\nb: {}", "a.yaml:3: a second YAML document"],
  ["a.yaml", "a:\n  id: !Ref x", 'a.yaml:2: the tag "!Ref" has no meaning'],
  ["a.yaml", "a: &a\n  b: *a", "a.yaml:2: *a refers to no complete anchor"],
  ["a.ini", "a = 1", "a.ini: its extension does not tell its format"],
])("%s that cannot be read is refused: %j", (name, content, message) => {
  expect(problems(name, content)).toEqual([expect.stringContaining(message)]);
});

test("a path that is no file is refused", () => {
  const folder = dirname(file("a.csv", ""));
  expect(refusal(() => DataFile.entries(`${folder}/none.csv`))[0]).toMatch(/^none.csv: there is no such file/);
  expect(refusal(() => DataFile.entries(folder))[0]).toMatch(/it is a folder/);
});

test("TOML problems have their lines, whatever comes before them", () => {
  const toml = `# [not] = "a table"
    [[rows]]
    name = """a ] \\""" """"
    list = [ 1979-05-27 07:32:00, # ]
      [ '''
      ''', { "x.\\u0079" . z = '"' } ], ]
    enabled = "?"
    [[ rows ]]
    name = 'b'
    [rows.lifecycle]
    prevent_destroy = 2`;
  expect(problems("a.toml", toml).map((it) => it.split(" ", 2).join(" "))).toEqual([
    "a.toml:7: enabled",
    "a.toml:10: lifecycle",
  ]);
});

describe("limits", () => {
  const levels = 100_000;
  test.each([
    ["a.json", "[".repeat(levels)],
    ["a.yaml", "[".repeat(levels)],
    ["a.yaml", "- ".repeat(levels)],
    [
      "a.yaml",
      Array.from({ length: 40 }, (_, level) => `a${level + 1}: &a${level + 1} [${level ? `*a${level}` : ""}]`).join(
        "\n",
      ),
    ],
    ["a.toml", `a = ${"[".repeat(levels)}`],
    ["a.toml", `${"a.".repeat(levels)}a = 1`],
  ])("deep nesting in %s (%#)", (name, content) => {
    expect(problems(name, content)).toEqual([expect.stringContaining("it nests more than 32 levels deep")]);
  });

  test("aliases that multiply", () => {
    const level = (index) => `a${index + 1}: &a${index + 1} [${Array(10).fill(`*a${index}`)}]`;
    const yaml = ["a0: &a0 x", ...Array.from({ length: 12 }, (_, index) => level(index))].join("\n");
    expect(problems("a.yaml", yaml)).toEqual(["a.yaml:8: its aliases stand for more than 2000000 values. Use fewer."]);
  });

  test("an alias in each of many rows is within them", () => {
    const rows = Array.from({ length: 2000 }, (_, index) => `r${index}: { <<: *base, n: ${index} }`);
    expect(entries("a.yaml", ["base: &base { size: 1 }", ...rows].join("\n")).r1999).toEqual({ size: 1, n: 1999 });
  });

  test("size and lines", () => {
    const path = file("big.csv", "");
    truncateSync(path, LIMITS.bytes + 1);
    expect(refusal(() => DataFile.entries(path))).toEqual(["big.csv: it is over 32 MiB. Split it."]);
    expect(problems("a.csv", "\n".repeat(LIMITS.lines + 1))).toEqual([
      "a.csv: it has more than 2000000 lines. Split it.",
    ]);
  });

  test("the number of problems that are shown", () => {
    const shown = problems("a.csv", `name\n${"a\n".repeat(151)}`);
    expect([shown.length, shown.at(-1)]).toEqual([101, "and 50 more."]);
  });
});

test("a no-break space after a YAML key is named, though the parser stumbles a line later", () => {
  expect(() => DataFile.entries(file("a.yaml", "a:\n  b:\u00a01\n  c: 2\n"))).toThrow(
    /a\.yaml:3: .* The line above has/,
  );
});
