import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DataFile } from "../src";

type Row = Record<string, string | number | boolean>;

/** Writes a file of so many rows, and returns the loading of it. */
export type Load = (rows: number) => () => void;

const row = (index: number): Row => ({
  name: `rule-${index}`,
  rule_number: index + 1,
  egress: index % 2 === 0,
  protocol: "tcp",
  rule_action: "allow",
  cidr_block: `10.${(index >> 8) & 255}.${index & 255}.0/24`,
  from_port: index % 1000,
  to_port: 1000 + (index % 1000),
});

function load(extension: string, write: (rows: Row[]) => string): Load {
  return (size) => {
    const folder = mkdtempSync(join(tmpdir(), "keyed-bench-"));
    process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
    const path = join(folder, `rows.${extension}`);
    writeFileSync(path, write(Array.from({ length: size }, (_, index) => row(index))));
    return () => {
      const loaded = Object.keys(DataFile.entries(path)).length;
      if (loaded !== size) throw new Error(`${path} gave ${loaded} of its ${size} rows.`);
    };
  };
}

const pairs = (fields: Row, write: (name: string, value: Row[string]) => string) =>
  Object.entries(fields)
    .map(([name, value]) => write(name, value))
    .join("");

export const csv = load("csv", (rows) => [Object.keys(rows[0]), ...rows.map(Object.values)].join("\n"));

// The other formats are maps by key, where a careless check for duplicates would take quadratic time.
export const toml = load("toml", (rows) =>
  rows
    .map(({ name, ...fields }) => `[${name}]\n${pairs(fields, (it, value) => `${it} = ${JSON.stringify(value)}\n`)}`)
    .join(""),
);

export const yaml = load("yaml", (rows) =>
  rows.map(({ name, ...fields }) => `${name}:\n${pairs(fields, (it, value) => `  ${it}: ${value}\n`)}`).join(""),
);

export const json = load("json", (rows) =>
  JSON.stringify(Object.fromEntries(rows.map(({ name, ...fields }) => [name, fields])), null, 2),
);
