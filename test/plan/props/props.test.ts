// Every prop of every construct is set, changed and removed on an applied stack, under a lock.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import * as ts from "typescript";
import { newLock } from "../../support/locked";
import { ROOT } from "../../support/programs";
import { describeTerraform, workspace } from "../../support/terraform";
import { AWS_TABLES } from "./aws";
import { AZURE_TABLES } from "./azure";
import { picturesOf } from "./picture";
import type { Elsewhere, Row, Table } from "./table";
import { VIRTUAL_NETWORKS_TABLE } from "./virtual-networks";
import { VPC_TABLE } from "./vpc";

const TABLES = [...AWS_TABLES, VPC_TABLE, ...AZURE_TABLES, VIRTUAL_NETWORKS_TABLE];

/** The documentation of each prop, by `Interface.prop`, of all that the constructs export but their results. */
function documentedProps(): Record<string, string> {
  const files = ["src/aws", "src/azure"].flatMap((folder) => {
    const index = readFileSync(join(ROOT, folder, "index.ts"), "utf8");
    return Array.from(index.matchAll(/from "(.*)"/g), ([, file]) => join(ROOT, folder, `${file}.ts`));
  });
  const props = files
    .flatMap((file) => ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest, true).statements)
    .filter(ts.isInterfaceDeclaration)
    .filter((it) => ts.getCombinedModifierFlags(it) & ts.ModifierFlags.Export && !/^I?Keyed/.test(it.name.text))
    .flatMap(({ name, members }) => members.map((it) => [`${name.text}.${it.name!.getText()}`, it.getFullText()]));
  return Object.fromEntries(props);
}

const rowsOf = (table: Table) =>
  Object.entries(table.interfaces).flatMap(([type, { at, given, props }]) =>
    Object.entries(props).map(([prop, row]) => ({
      ...((Array.isArray(row) ? { values: row } : row) as Row & Partial<Elsewhere>),
      given: { ...given, ...(row as Row).given },
      name: `${type}.${prop}`,
      module: `${type}_${prop}`,
      at,
      prop,
    })),
  );

/** The construct's props with some more. Each "@" becomes the row's number, as all rows share one cloud. */
function propsWith(base: object, at: string, more: object, number: number) {
  const props = structuredClone(base);
  for (const [path, value] of Object.entries(more)) {
    const names = (path.startsWith(".") ? at + path : path).split(".").filter(Boolean);
    const last = names.pop()!;
    names.reduce((parent, name) => (parent[name] ??= {}), props)[last] = structuredClone(value);
  }
  return JSON.parse(JSON.stringify(props).replaceAll("@", String(1000 + number)));
}

/** The stack at the base and after each step, or the message of a step that is refused. */
function synthSteps(
  { base, Construct, provider }: Table,
  { at, prop, given, values }: ReturnType<typeof rowsOf>[0],
  number,
) {
  const lock = newLock({}, [provider]);
  return [{}, ...values.map((value) => ({ [`.${prop}`]: value })), {}].map((edit) => {
    const props = propsWith(base, at, { ...given, ...edit }, number);
    try {
      return { config: lock.synth((stack) => new Construct(stack, "it", props)) };
    } catch (error) {
      return { refusal: error.message };
    }
  });
}

test("every prop has a row, and every row a prop", () => {
  expect(
    TABLES.flatMap(rowsOf)
      .map(({ name }) => name)
      .sort(),
  ).toEqual(Object.keys(documentedProps()).sort());
});

test("a prop that is tested elsewhere is there, and one that stays says so", () => {
  const [rows, documentation] = [TABLES.flatMap(rowsOf), documentedProps()];
  const missing = rows.filter(
    ({ testedIn, prop }) => testedIn && !readFileSync(join(ROOT, testedIn), "utf8").includes(prop),
  );
  const silent = rows.filter(
    ({ stays, name }) => stays && !/removing the[\s*]+prop[\s*]+keeps/i.test(documentation[name]),
  );
  expect([...missing, ...silent].map(({ name }) => name)).toEqual([]);
});

describeTerraform("every prop's edit applies or is refused up front, and leaves nothing to plan", () => {
  // Each row is a module with a lock of its own, so that one run of Terraform takes a step of many rows.
  const batches = TABLES.flatMap((table) =>
    Object.keys(table.interfaces).map(
      (type) =>
        [type, table, rowsOf(table).filter(({ name, testedIn }) => name.startsWith(`${type}.`) && !testedIn)] as const,
    ),
  );
  test.each(batches.filter(([, , rows]) => rows.length > 0))(
    "%s",
    async (_type, table, batch) => {
      const rows = batch.map((row, number) => ({
        ...row,
        steps: synthSteps(table, row, number),
        pictures: [] as unknown[],
      }));
      const refusals = rows.flatMap(({ name, steps }) =>
        steps.flatMap(({ refusal }, step) => (refusal ? [[`${name} ${step - 1}`, refusal]] : [])),
      );
      const expected = rows.flatMap(({ name, refused = {} }) =>
        Object.entries(refused).map(([step, part]) => [`${name} ${step}`, expect.stringContaining(part)]),
      );
      expect(Object.fromEntries(refusals)).toEqual(Object.fromEntries(expected));

      const ws = await workspace();
      const module = Object.fromEntries(rows.map((row) => [row.module, { source: `./${row.module}` }]));
      for (let step = 0; rows.some(({ steps }) => steps[step]); step++) {
        for (const row of rows.filter(({ steps }) => steps[step]?.config)) {
          const { provider: _provider, terraform, ...blocks } = row.steps[step].config;
          ws.write(
            `${row.module}/main.tf.json`,
            JSON.stringify({ ...blocks, terraform: { ...terraform, backend: undefined } }),
          );
        }
        const { provider, terraform } = rows[0].steps[0].config;
        await ws.apply({ provider, terraform, module });
        expect((await ws.plan()).changes).toEqual({});
        const pictures = picturesOf(ws);
        for (const row of rows.filter(({ steps }) => steps[step]?.config)) row.pictures.push(pictures[row.module]);
      }

      const hasIdleStep = ({ pictures, values, refused = {} }) =>
        pictures
          .slice(1, 1 + values.filter((_, step) => !refused[step]).length)
          .some((it, step) => isDeepStrictEqual(it, pictures[step]));
      expect(rows.filter(hasIdleStep).map(({ name }) => name)).toEqual([]);

      const returned = rows.filter(({ steps }) => steps.at(-1)!.config);
      const byName = (pick) => Object.fromEntries(returned.map((row) => [row.name, pick(row)]));
      expect(byName(({ pictures }) => pictures.at(-1))).toEqual(
        byName(({ pictures, stays }) => pictures.at(stays ? -2 : 0)),
      );
    },
    300_000,
  );
});
