import { unique } from "../../util/collections";
import { blocksIn, JsonObject } from "../../terraform/json";
import { Rows } from "./rows";

interface Provisioner {
  readonly type: string;
  readonly settings: JsonObject;
}

/** Fills the place of a command that only other entries run. It works in sh and cmd alike. */
const IDLE: Provisioner = { type: "local-exec", settings: { command: "exit 0" } };

function provisionersOf(body: JsonObject, atDestroy: boolean): Provisioner[] {
  return blocksIn(body.provisioner)
    .flatMap((block) => Object.keys(block).map((type) => ({ type, settings: blocksIn(block[type])[0] })))
    .filter(({ settings }) => (settings.when === "destroy") === atDestroy);
}

const outline = ({ type, settings }: Provisioner) => [type, settings.on_failure, !!settings.connection].join();

/**
 * What entries must agree on to share a block. A removed entry runs the destroy-time provisioners of the block that
 * it leaves behind, so those must be the same for all, or it would run another entry's commands.
 */
export function provisionerRules(body: JsonObject): JsonObject {
  const outlines = provisionersOf(body, false).map(outline);
  while (outlines.at(-1) === outline(IDLE)) outlines.pop();
  const atDestroy = provisionersOf(body, true).map(({ type, settings }) => ({ [type]: settings }));
  return {
    "the kinds of their provisioners": outlines.length > 0 ? outlines : undefined,
    "having a connection": body.connection ? true : undefined,
    "their destroy-time provisioners (read what differs from self or each.key)":
      atDestroy.length > 0 ? [...atDestroy, body.connection ?? null] : undefined,
  };
}

/** Folds blocks that are no provider's, field by field. */
export function foldFields(path: string[], blocks: JsonObject[], rows: Rows): JsonObject {
  const names = unique(blocks.flatMap(Object.keys)).sort();
  return Object.fromEntries(
    names.map((name) => {
      const values = blocks.map((block) => block[name]);
      const fieldPath = [...path, name];
      if (name === "connection") return [name, foldFields(fieldPath, values.flatMap(blocksIn), rows)];
      return [name, rows.choose(fieldPath, values)];
    }),
  );
}

export function foldProvisioners(bodies: JsonObject[], rows: Rows): JsonObject {
  const lists = bodies.map((body) => provisionersOf(body, false));
  const longest = lists.reduce((most, list) => (list.length > most.length ? list : most));
  const atCreate = longest.map(({ type }, index) => {
    // "create" is the default, and a keyword that cannot be looked up.
    const blocks = lists.map((list) => (({ when: _when, ...settings }) => settings)((list[index] ?? IDLE).settings));
    return { [type]: foldFields(["provisioner", String(index)], blocks, rows) };
  });
  const atDestroy = provisionersOf(bodies[0], true).map(({ type, settings }) => ({ [type]: settings }));
  const connections = bodies.flatMap((body) => blocksIn(body.connection));
  return {
    ...(atCreate.length + atDestroy.length > 0 && { provisioner: [...atCreate, ...atDestroy] }),
    ...(connections.length > 0 && { connection: foldFields(["connection"], connections, rows) }),
  };
}
