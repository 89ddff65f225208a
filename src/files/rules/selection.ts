import { listOf } from "../../core/findings";
import { groupBy, unique } from "../../util/collections";
import { didYouMean, looseForm } from "../../util/spelling";
import { asKey, isBlank } from "../fields/values";
import { FileProblems, quoted } from "../problems";
import { Row, rowsIn, tryRead } from "../rows";
import { Owner, Section } from "./sections";
import { OwnerColumns } from "./shape";

export interface OwnedRow extends Row {
  readonly section: Section;
  readonly owner: Owner;
}

/** Whether a field of a section's rows names their owner, and whether by its id. */
export function ownerRole(columns: OwnerColumns, name: string, isTable: boolean): "id" | "name" | undefined {
  const has = (names: readonly string[] = []) => names.some((it) => looseForm(it) === looseForm(name));
  if (!isTable && has(columns.inTablesOnly)) return undefined;
  return has(columns.ids) ? "id" : has(columns.names) ? "name" : undefined;
}

/** The rows of the one group or ACL that is meant. Rules of several are never read as one set. */
export function selectRows(
  sections: Section[],
  columns: OwnerColumns,
  select: string | undefined,
  problems: FileProblems,
): OwnedRow[] {
  const bySection = sections.map((section) => ({ section, rows: ownedRows(section, columns, problems) }));
  const rows = bySection.flatMap((it) => it.rows);
  // A named group with no rules counts, or the rules of another would be taken for its own.
  const empty = bySection.filter(
    (it) => it.rows.length === 0 && it.section.owner.names.length > 0 && !it.section.rows.header,
  );
  const owners = [...groupBy([...rows, ...empty.map((it) => it.section)], ({ owner }) => owner.key)].map(
    ([key, held]) => ({
      key,
      names: unique(
        held.flatMap(({ owner }) =>
          owner.names.length > 0 ? owner.names : "section" in held[0] ? [held[0].section.name] : [],
        ),
      ).filter(Boolean),
    }),
  );
  if (select === undefined && owners.length <= 1) return rows;

  const holders = groupBy(
    owners.flatMap(({ names }) => names),
    (name) => name,
  );
  const labels = owners.map(({ names }) => names.find((name) => holders.get(name)!.length === 1) ?? names[0] ?? "");
  const choose = `Choose one with select (--select): ${listOf(labels, 50)}.`;
  if (select === undefined)
    problems.stop(undefined, `it has the rules of ${owners.length} ${columns.noun}s. ${choose}`);
  if (holders.size === 0)
    problems.stop(
      undefined,
      `it names no ${columns.noun}, so select cannot pick one. Check that this is the right file.`,
    );
  const chosen = owners.filter(({ names }) => names.includes(select.normalize("NFC")));
  if (chosen.length === 1) return rows.filter(({ owner }) => owner.key === chosen[0].key);
  const what = chosen.length === 0 ? `no ${columns.noun}` : `${chosen.length} ${columns.noun}s`;
  const hint = chosen.length === 0 ? didYouMean(select, holders.keys()) : "";
  return problems.stop(undefined, `it has ${what} called ${quoted(select)}.${hint} ${choose}`);
}

/** The rows of a section, each with the owner that its own fields name, or else the section's. */
function ownedRows(section: Section, columns: OwnerColumns, problems: FileProblems): OwnedRow[] {
  const rows = rowsIn(section.rows, problems);
  const names = new Set<string>();
  for (const { fields } of rows) for (const [name, { value }] of fields) if (!isBlank(value)) names.add(name);
  const roleOf = (name: string) => ownerRole(columns, name, section.rows.header !== undefined);
  const rankOf = (name: string) => [...columns.names, ...columns.ids].map(looseForm).indexOf(looseForm(name));
  const naming = [...names].filter(roleOf).sort((a, b) => rankOf(a) - rankOf(b));
  if (naming.length === 0) return rows.map((row) => ({ ...row, section, owner: section.owner }));

  return rows.flatMap((row) => {
    const values = naming.map((name) => {
      const { value = null, line = row.line } = row.fields.get(name) ?? {};
      if (!isBlank(value)) return tryRead(asKey, value, name, line, problems);
      return void problems.add(line, `${name} is empty, so the row could be for any ${columns.noun}. Fill it in.`);
    });
    if (!values.every((value) => value !== undefined)) return [];
    const owner = {
      key: JSON.stringify([section.owner.key, ...values]),
      names: unique([
        ...values,
        values.join("/"),
        ...section.owner.names,
        ...section.owner.names.map((it) => `${it}/${values[0]}`),
      ]),
      id: values.find((_, index) => roleOf(naming[index]) === "id") ?? section.owner.id,
    };
    return [{ ...row, section, owner }];
  });
}
