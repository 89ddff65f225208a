import { Schema } from "../schema";
import { blocksIn, isObject, Json, JsonObject, mapTemplates } from "../../terraform/json";
import { interpolate, mapReferences, toCode } from "../../terraform/template";
import { allEqual, Rows } from "./rows";

/** One level of a resource: its own arguments, or those of a nested block. */
export class Level {
  constructor(
    private readonly schema: Schema,
    /** The user's word on whether the argument at a path is a block. */
    private readonly declared: (path: string[]) => boolean | undefined,
    private readonly onUnknown: (path: string[]) => void,
    public readonly path: string[] = [],
  ) {}

  public nested(name: string): Level {
    return new Level(this.schema.nested(name), this.declared, this.onUnknown, [...this.path, name]);
  }

  /** Whether an argument is a nested block, if anything says so. */
  public isBlock(name: string, bodies: JsonObject[]): boolean | undefined {
    if (bodies.some((body) => dynamicsOf(body, name).length > 0)) return true;
    const known = this.declared([...this.path, name]) ?? this.schema.isBlock(name);
    const values = bodies.flatMap((body) => body[name] ?? []);
    if (known === false || !values.every(isObject)) return false;
    return known ?? (values.length === 0 ? false : undefined);
  }

  public giveUp(name: string): false {
    this.onUnknown([...this.path, name]);
    return false;
  }
}

const dynamicsOf = (body: JsonObject, name: string) => blocksIn(body.dynamic).flatMap((all) => blocksIn(all[name]));

function namesIn(bodies: JsonObject[]): string[] {
  const names = new Set<string>();
  for (const body of bodies) {
    for (const name in body) names.add(name);
    if (body.dynamic) for (const all of blocksIn(body.dynamic)) for (const name in all) names.add(name);
  }
  names.delete("dynamic");
  return [...names].sort();
}

/** One body that gives each member, through `rows`, what its own body says. */
export function foldArguments(bodies: JsonObject[], level: Level, rows: Rows): JsonObject {
  const folded: JsonObject = {};
  const dynamic: JsonObject = {};
  for (const name of namesIn(bodies)) {
    const path = [...level.path, name];
    const values = bodies.map((body) => body[name]);
    const dynamics = bodies.map((body) => (body.dynamic ? dynamicsOf(body, name) : undefined));
    const isStatic = dynamics.every((written) => !written?.length);

    if (rows.isShared(values) && (isStatic || rows.isShared(dynamics))) {
      if (values[0] !== undefined) folded[name] = values[0];
      if (!isStatic) dynamic[name] = dynamics[0];
      continue;
    }
    const isBlock = level.isBlock(name, bodies);
    if (isBlock !== false && isStatic && lineUp(values, isBlock)) {
      // Written out, a block and an object look the same in JSON, so this needs no schema.
      const lists = values.map(blocksIn);
      const blocks = lists[0].map((_, at) =>
        foldArguments(
          lists.map((list) => list[at]),
          level.nested(name),
          rows,
        ),
      );
      folded[name] = Array.isArray(values[0]) ? blocks : blocks[0];
    } else if (isBlock ?? level.giveUp(name)) {
      const shape = shapeOf(itemsIn(bodies, name), level.nested(name));
      const lists = bodies.map((body) => listOf(body, name, shape));
      dynamic[name] = dynamicBlock(rows.choose(path, lists)!, shape, path);
    } else folded[name] = rows.choose(path, values);
  }
  return Object.keys(dynamic).length > 0 ? { ...folded, dynamic } : folded;
}

/** Whether all members have as many of a block. What may be a map must have the same keys too. */
function lineUp(values: (Json | undefined)[], isBlock: true | undefined): boolean {
  if (isBlock) return allEqual(values.map((value) => blocksIn(value).length));
  return allEqual(values.map((value) => [Array.isArray(value), blocksIn(value).map((item) => namesIn([item]))]));
}

/** All that any member sets in a nested block: a name maps to the shape of a deeper block, or to nothing. */
type Shape = Map<string, Shape | undefined>;

function itemsIn(bodies: JsonObject[], name: string): JsonObject[] {
  return bodies.flatMap((body) => [
    ...blocksIn(body[name]),
    ...dynamicsOf(body, name).flatMap(({ content }) => blocksIn(content)),
  ]);
}

function shapeOf(items: JsonObject[], level: Level): Shape {
  const shape: Shape = new Map();
  for (const name of namesIn(items)) {
    const deeper = itemsIn(items, name);
    if (!(level.isBlock(name, items) ?? level.giveUp(name))) shape.set(name, undefined);
    // Terraform wants a block's required arguments even if it is never generated.
    else if (deeper.length > 0) shape.set(name, shapeOf(deeper, level.nested(name)));
  }
  return shape;
}

/** A member's blocks of one name as a list of objects that all have every field of the shape. */
function listOf(body: JsonObject, name: string, shape: Shape): Json {
  const fill = (item: JsonObject): JsonObject =>
    Object.fromEntries(
      [...shape].map(([field, deeper]) => [field, deeper ? listOf(item, field, deeper) : (item[field] ?? null)]),
    );
  const written = blocksIn(body[name]).map(fill);
  const generated = dynamicsOf(body, name).map(({ for_each, iterator = name, content }) => {
    // cdktf calls its iterator `each`, which would hide the block's own.
    const item = mapTemplates(fill(blocksIn(content)[0] ?? {}), (template) =>
      mapReferences(template, ({ block, address, attribute }) =>
        block.split(".")[0] === iterator ? `_item${address.slice(String(iterator).length)}${attribute}` : undefined,
      ),
    );
    return `[for _item in [for k, v in ${toCode(for_each)} : {key = k, value = v}] : ${toCode(item)}]`;
  });
  return generated.length > 0 ? interpolate(`concat(${[toCode(written), ...generated].join(", ")})`) : written;
}

function dynamicBlock(source: Json, shape: Shape, path: string[]): JsonObject {
  const iterator = `${path.join("_")}_item`;
  const content: JsonObject = {};
  const dynamic: JsonObject = {};
  for (const [field, deeper] of shape) {
    const value = interpolate(`${iterator}.value.${field}`);
    if (deeper) dynamic[field] = dynamicBlock(value, deeper, [...path, field]);
    else content[field] = value;
  }
  return { for_each: source, iterator, content: Object.keys(dynamic).length > 0 ? { ...content, dynamic } : content };
}
