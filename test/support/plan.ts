export type ChangeKind = "create" | "update" | "replace" | "destroy" | "forget" | "import" | "move";

export interface Plan {
  /** Sorted addresses of managed resources, or `from -> to` for moves. Kinds with no entries are left out. */
  readonly changes: Partial<Record<ChangeKind, string[]>>;
  /** The changes to the resources by which a state notices old code. They are left out of `changes`. */
  readonly stateCheck: string[];
  /** Whether nothing changes at all, outputs included. */
  readonly empty: boolean;
  /** The output of `terraform show -json`, if the option `json` asked for it. */
  readonly json?: any;
}

export const STATE_CHECK = /^terraform_data\.keyed_(history|check)\[/;

const KIND_OF_ACTION: Record<string, ChangeKind | undefined> = {
  create: "create",
  update: "update",
  replace: "replace",
  delete: "destroy",
  remove: "forget",
  // These two are all that happens to the object, and the other fields tell of them.
  move: undefined,
  import: undefined,
};

/** Reads the plan in the log that `terraform plan -json` and `terraform apply -json` print. */
export function summarizePlan(log: string): Plan {
  const messages = log
    .split("\n")
    .filter((line) => line.startsWith("{"))
    .map((line) => JSON.parse(line));
  if (!messages.some(({ type }) => type === "change_summary")) throw new Error(`This log has no plan:\n${log}`);
  const changes: Plan["changes"] = {};
  const stateCheck: string[] = [];
  const record = (kind: ChangeKind, entry: string) =>
    STATE_CHECK.test(entry) ? stateCheck.push(`${kind} ${entry}`) : (changes[kind] ??= []).push(entry);

  for (const { change } of messages.filter(({ type }) => type === "planned_change")) {
    const { resource, previous_resource: previous, action, importing } = change;
    if (resource.resource.startsWith("data.")) continue;
    if (!(action in KIND_OF_ACTION)) throw new Error(`The plan has an unknown action: ${JSON.stringify(change)}`);
    if (KIND_OF_ACTION[action]) record(KIND_OF_ACTION[action], resource.addr);
    if (importing) record("import", resource.addr);
    if (previous && previous.addr !== resource.addr) record("move", `${previous.addr} -> ${resource.addr}`);
  }
  for (const entries of Object.values(changes)) entries.sort();

  const outputs = messages.filter(({ type }) => type === "outputs").flatMap((it) => Object.values<any>(it.outputs));
  const outputsChange = outputs.some(({ action = "noop" }) => action !== "noop");
  return {
    changes,
    stateCheck: stateCheck.sort(),
    empty: Object.keys(changes).length + stateCheck.length === 0 && !outputsChange,
  };
}
