export type ChangeKind = "create" | "update" | "replace" | "destroy" | "forget" | "import" | "move";

export interface Plan {
  /** Sorted addresses of managed resources, or `from -> to` for moves. Kinds with no entries are left out. */
  readonly changes: Partial<Record<ChangeKind, string[]>>;
  /** The output of `terraform show -json`. */
  readonly json: any;
  /** Whether nothing changes at all, outputs included. */
  readonly empty: boolean;
}

const KIND_OF_ACTION: Record<string, ChangeKind> = {
  create: "create",
  update: "update",
  delete: "destroy",
  forget: "forget",
};

export function summarizePlan(json: any): Plan {
  const changes: Plan["changes"] = {};
  const record = (kind: ChangeKind, entry: string) => (changes[kind] ??= []).push(entry);

  for (const { mode, address, previous_address: previous, change } of json.resource_changes ?? []) {
    if (mode !== "managed") continue;
    const kind = change.actions.length > 1 ? "replace" : KIND_OF_ACTION[change.actions[0]];
    if (kind) record(kind, address);
    if (change.importing) record("import", address);
    if (previous && previous !== address) record("move", `${previous} -> ${address}`);
  }
  for (const entries of Object.values(changes)) entries.sort();

  const outputsChange = Object.values<any>(json.output_changes ?? {}).some(({ actions }) => actions[0] !== "no-op");
  return { changes, json, empty: Object.keys(changes).length === 0 && !outputsChange };
}
