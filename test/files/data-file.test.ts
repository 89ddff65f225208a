import { DataFile, FieldType, FileFormat } from "../../src";
import { file, fixture, refusal } from "./support";

const entries = (name, content, options?) => DataFile.entries(file(name, content), options);
const problems = (name, content, options?) => refusal(() => entries(name, content, options));

test("a table gives its rows by key, as text", () => {
  expect(DataFile.entries(fixture("ranges.csv"), { key: "name" })).toEqual({
    "depot-graz": { name: "depot-graz", value: "192.0.2.64/26", description: "Graz, hall 2", tag: "depot" },
    carrier: { name: "carrier", value: "203.0.113.0/28", tag: "supplier" },
  });
});

test.each([
  ["list.json", '[{ "name": "a", "size": 1 }, { "name": "b", "size": 2 }] // two'],
  ["list.yaml", "- name: a\n  size: 1\n- { name: b, size: 2 }"],
  ["list.toml", '[[disks]]\nname = "a"\nsize = 1\n[[disks]]\nname = "b"\nsize = 2'],
  ["map.toml", '[a]\nname = "a"\nsize = 1\n[b]\nname = "b"\nsize = 2'],
  ["merge.yml", "a: &a { name: a, size: 1 }\nb:\n  size: 2\n  <<: *a\n  name: b"],
])("%s keeps its types", (name, content) => {
  expect(entries(name, content)).toEqual({ a: { name: "a", size: 1 }, b: { name: "b", size: 2 } });
});

test("several columns make one key", () => {
  const table = "Site,Rack No,use\nOslo,1,web\nOslo,2,db\n";
  expect(Object.keys(entries("racks.csv", table, { key: ["site", "rack_no"] }))).toEqual(["Oslo/1", "Oslo/2"]);
});

test("fields are in camel case, and answer to their written names too", () => {
  const { a } = entries("names.csv", "NAME,CIDR Block,ipv6_range,VPCName\na,1,2,3");
  expect(a).toEqual({ name: "a", cidrBlock: "1", ipv6Range: "2", vpcName: "3" });
  expect([a["CIDR Block"], a.ipv6_range]).toEqual(["1", "2"]);
});

test("types convert cells", () => {
  const { NUMBER, BOOLEAN, LIST, MAP } = FieldType;
  const types = { size_gb: NUMBER, public: BOOLEAN, zones: LIST, tags: MAP };
  expect(entries("typed.csv", 'name,Size GB,public,zones,tags\na,2.5,No,"x, y",Team=web; Tier=1', { types }).a).toEqual(
    {
      name: "a",
      sizeGb: 2.5,
      public: false,
      zones: ["x", "y"],
      tags: { Team: "web", Tier: "1" },
    },
  );
});

test("entry options are converted, from columns or nested", () => {
  const options = {
    enabled: false,
    movedFrom: ["x", "y, z"],
    importId: "0123",
    lifecycle: { preventDestroy: true, ignoreChanges: ["tags"] },
  };
  const table =
    'name,Enabled,moved_from,import_id,prevent_destroy,ignore_changes\na,NO,"[""x"", ""y, z""]",0123,yes,tags';
  expect(entries("options.csv", table).a).toEqual({ name: "a", ...options });
  const yaml = 'a:\n  enabled: no\n  moved_from: [x, "y, z"]\n  import_id: 0123\n';
  expect(entries("options.yaml", `${yaml}  lifecycle: { prevent_destroy: true, ignore_changes: [tags] }`).a).toEqual(
    options,
  );
});

test("numbers that would lose digits stay text", () => {
  expect(entries("n.yaml", "a: { account: 012345678901, version: 1.10 }").a).toEqual({
    account: "012345678901",
    version: "1.10",
  });
  expect(entries("n.json", '{ "a": { "id": 12345678901234567890 } }').a.id).toBe("12345678901234567890");
  expect(entries("n.toml", "a.id = 9007199254740993\na.day = 2026-03-01").a).toEqual({
    id: "9007199254740993",
    day: "2026-03-01",
  });
});

test("keys are the literal text, whatever they look like", () => {
  const keys = ["${var.x}", "__proto__", "constructor", "%{ if }"];
  expect(Object.keys(entries("keys.csv", ["name", ...keys].join("\n")))).toEqual(keys);
});

test("section picks the rows of a larger file, and format overrides the extension", () => {
  const content = 'title = "x"\n[[hosts]]\nname = "a"';
  expect(entries("site.conf", content, { section: "hosts", format: FileFormat.TOML })).toEqual({ a: { name: "a" } });
  expect(problems("site.toml", content)).toEqual([
    'site.toml:2: "hosts" is a list beside other fields. To read it alone, give it as section.',
  ]);
});

test("all problems come at once, by line", () => {
  const table = 'name,value,enabled,moved_from\na,1,maybe,\n,2,,\na,3,,\nb,,,"x,y"\nc\u200b,#REF!,,\n';
  expect(problems("bad.csv", table, { required: ["value"] })).toEqual([
    'bad.csv:2: enabled is "maybe". Give "true" or "false".',
    "bad.csv:3: name is missing or empty, so the row has no key. Fill it in, or give as key the field that identifies a row.",
    'bad.csv:4: duplicate key "a": line 2 has it too. Rename or remove one.',
    'bad.csv:5: moved_from is "x,y", which may be one key or several. Separate keys by ";", or write a list such as ["a, b"].',
    "bad.csv:5: value is missing or empty. Fill it in.",
    'bad.csv:6: value is "#REF!", a spreadsheet\'s error. Repair the cell, and export again.',
    'bad.csv:6: name is "c\\u200b", which has a line break or an invisible character. Type it again.',
  ]);
});

test.each([
  ["two spellings of a key", "a.json", '{ "\u00e9": {},\n"e\u0301": {} }', {}, 'a.json:2: duplicate key "\u00e9"'],
  [
    "two spellings of a field",
    "a.yaml",
    "a:\n  size_gb: 1\n  sizeGb: 2",
    {},
    "a.yaml:3: sizeGb and size_gb are the same",
  ],
  ["keys that join alike", "a.csv", "x,y\na/b,c\na,b/c", { key: ["x", "y"] }, 'a.csv:3: duplicate key "a/b/c"'],
  ["a key against the map's", "a.yaml", "a: { name: b }", { key: "name" }, 'a.yaml:1: the row is under "a"'],
  ["a key like a token", "a.csv", "name\n${TfToken[TOKEN.1]}", {}, "which cdktf would take for one of its tokens"],
  ["no key column", "a.csv", "id,size\n1,2", {}, 'a.csv:1: no header is found; the first row is "id,size"'],
  ["no required column", "a.csv", "name\na", { required: ["size"] }, 'a.csv:1: it needs the columns "size"'],
  ["a value for a row", "a.yaml", "a: 1", {}, 'a.yaml:1: "a" is 1, and not a row.'],
  ["a condition", "a.yaml", "a: { lifecycle: { precondition: x } }", {}, 'unknown field "precondition"'],
  ["code to ignore", "a.csv", "name,ignore_changes\na,${var.x}", {}, 'ignore_changes is "${var.x}". Give "all"'],
  ["a misspelt option", "a.csv", "name\na", { keys: "name" }, 'unknown option "keys". Did you mean "key"?'],
  ["an empty key option", "a.csv", "name\na", { key: [] }, 'the option "key" is wrong.'],
])("%s is refused", (_title, name, content, options, message) => {
  expect(problems(name, content, options)).toEqual([expect.stringContaining(message)]);
});
