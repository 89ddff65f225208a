import { unique } from "../../util/collections";
import { Findings } from "../findings";
import { isKeyStep } from "../path";
import { Schema } from "../schema";
import { lineage } from "../spec";
import { asBare, mapBareReferences } from "../../terraform/config";
import { argumentsOf, isData, isProtected, lifecycleOf, Member } from "../synth/member";
import { referencesOf } from "../synth/references";
import { blocksIn, JsonObject } from "../../terraform/json";
import { foldArguments, Level } from "./arguments";
import { Indirection } from "./indirection";
import { foldFields, foldProvisioners } from "./provisioners";
import { Rows } from "./rows";

/** Folds members that agree on all block-wide rules into one block, and the locals that it reads. */
export function foldBlock(
  members: Member[],
  prefix: string,
  indirection: Indirection,
  findings: Findings,
): { body: JsonObject; locals: JsonObject } {
  const [first] = members;
  const isRead = isData(first.type);
  const rows = new Rows(prefix, members, (value) => !isRead || !indirection.readsKeyedResource(value));
  const values = members.map(argumentsOf);
  if (isRead && first.key === undefined) values[0] = indirection.detach(prefix, values[0]);

  const body: JsonObject = {
    ...(first.type === "module" ? foldModule(members, values, rows) : foldResource(members, values, rows, findings)),
    "//": { metadata: metadataOf(first) },
  };
  const dependencies = referencesOf(members.map((member) => member.body.depends_on)).map(({ block }) => block);
  if (dependencies.length > 0) body.depends_on = unique(dependencies).sort();
  mapBareReferences(body, asBare);
  if (first.key === undefined) return { body, locals: {} };

  const mapCell = isRead ? indirection.awaitCreation : indirection.project;
  return { body: { ...body, for_each: rows.forEach }, locals: rows.toLocals(mapCell) };
}

function foldModule([{ body }]: Member[], variables: JsonObject[], rows: Rows): JsonObject {
  const { source, version, providers } = body;
  const chosen = Object.keys(variables[0]).map((name) => [
    name,
    rows.choose(
      [name],
      variables.map((all) => all[name]),
    ),
  ]);
  return { ...Object.fromEntries(chosen), source, ...(version && { version }), ...(providers && { providers }) };
}

function foldResource(members: Member[], values: JsonObject[], rows: Rows, findings: Findings): JsonObject {
  const [{ type, element, spec, body }] = members;
  const fullName = (path: string[]) => [type, ...path].join(".");
  const declared: Record<string, boolean> = Object.assign({}, ...lineage(spec).map(({ props }) => props.nestedBlocks));
  const level = new Level(
    Schema.of(element),
    // The built-in type has no generated class in most apps, and one nested block.
    (path) => (type === "terraform_data" ? path.join() === "store" : declared[fullName(path)]),
    (path) =>
      findings.problem(
        element,
        `entries differ in the shape of "${path.join(".")}", and the class does not say whether that is a nested ` +
          `block. Tell the group: nestedBlocks: { "${fullName(path)}": true } for a block, or false for a value.`,
      ),
  );
  const lifecycle = foldLifecycle(members, rows);
  return {
    ...foldArguments(values, level, rows),
    ...foldProvisioners(
      members.map((member) => member.body),
      rows,
    ),
    ...(body.provider && { provider: body.provider }),
    ...(Object.keys(lifecycle).length > 0 && { lifecycle }),
  };
}

const NO_CONDITION = { condition: true, error_message: "This entry has no such condition." };

function foldLifecycle(members: Member[], rows: Rows): JsonObject {
  const { prevent_destroy: _, ...lifecycle } = lifecycleOf(members[0]);
  for (const kind of ["precondition", "postcondition"]) {
    const lists = members.map((member) => blocksIn(lifecycleOf(member)[kind]));
    const most = lists.reduce((length, list) => Math.max(length, list.length), 0);
    if (most === 0) continue;
    lifecycle[kind] = Array.from({ length: most }, (__, index) =>
      foldFields(
        [kind, String(index)],
        lists.map((list) => list[index] ?? NO_CONDITION),
        rows,
      ),
    );
  }
  return isProtected(members[0]) ? { ...lifecycle, prevent_destroy: true } : lifecycle;
}

/** The cdktf CLI shows this path beside an address. */
function metadataOf({ element, path, placedName }: Member): JsonObject {
  const steps = path.map((step) => (isKeyStep(step) ? "*" : step));
  return { path: [element.cdktfStack.node.id, ...steps].join("/"), uniqueId: placedName };
}
