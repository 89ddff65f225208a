import { EntryOptions } from "../../core/options";
import { tryParseAddress } from "../../terraform/address";
import { Value } from "../document";
import { literal } from "../literal";
import { Column, column, Columns } from "./columns";
import { asAnyText, asBoolean, asKey, asList, asText, refuse } from "./values";

/** The lifecycle rules that hold no expression. */
interface LifecycleRow {
  readonly preventDestroy?: boolean;
  readonly createBeforeDestroy?: boolean;
  readonly ignoreChanges?: string[] | "all";
}

/** The entry options as a row has them: flat, since a table cannot nest. */
export type EntryRow = Omit<EntryOptions, "lifecycle"> & LifecycleRow;

const ARGUMENT = /^[A-Za-z_]\w*(\.[\w-]+|\[\d+\]|\["[^"\\{}]*"\])*$/;

function asIgnoredChanges(value: Value): string[] | "all" {
  const names = asList(asText)(value);
  if (names.length === 1 && names[0].toLowerCase() === "all") return "all";
  const stray = names.find((name) => !ARGUMENT.test(name));
  return stray === undefined ? names : refuse(stray, 'Give "all", or arguments such as description or tags.Team.');
}

function asFormerKeys(value: Value): string[] {
  // A former key that is split wrongly matches nothing, and the rename would destroy.
  if (typeof value === "string" && /^\s*[^\s[][^,]*,/.test(value)) {
    refuse(value, 'Separate keys by ";", or write a list such as ["a, b"].', "which may be one key or several");
  }
  return asList(asKey, /[;\n]/)(value);
}

function asAddress(value: Value): string {
  const address = asText(value);
  return tryParseAddress(address) ? address : refuse(value, "Copy an address from `terraform state list`.");
}

const LIFECYCLE_COLUMNS: Column<LifecycleRow>[] = [
  column("preventDestroy", asBoolean, "lifecycle_prevent_destroy"),
  column("createBeforeDestroy", asBoolean, "lifecycle_create_before_destroy"),
  column("ignoreChanges", asIgnoredChanges, "lifecycle_ignore_changes"),
];

export const ENTRY_COLUMNS: Column<EntryRow>[] = [
  column("enabled", asBoolean),
  column("movedFrom", asFormerKeys),
  column("movedFromAddress", asAddress),
  column("importId", (value) => literal(asAnyText(value))),
  column("forget", asBoolean),
  ...LIFECYCLE_COLUMNS,
  {
    names: ["lifecycle"],
    fields: LIFECYCLE_COLUMNS.flatMap(({ fields }) => fields),
    read: (value) => new Columns(LIFECYCLE_COLUMNS).asNested(value),
  },
];

/** A row with its lifecycle rules where entries have them. */
export function nestLifecycle<Row extends EntryRow>(row: Row): Omit<Row, keyof LifecycleRow> & EntryOptions {
  if ((row.preventDestroy ?? row.createBeforeDestroy ?? row.ignoreChanges) === undefined) return row;
  const { preventDestroy, createBeforeDestroy, ignoreChanges, ...rest } = row;
  const rules = Object.entries({ preventDestroy, createBeforeDestroy, ignoreChanges });
  return { ...rest, lifecycle: Object.fromEntries(rules.filter(([, rule]) => rule !== undefined)) };
}

export const asEntryOptions = (value: Value): EntryOptions => nestLifecycle(new Columns(ENTRY_COLUMNS).asNested(value));
