import { groupBy } from "../../collections";
import { isResource } from "../synth/member";
import { referencesOf } from "../synth/references";
import { Json, JsonObject, mapTemplates } from "../syntax/json";
import { interpolate, mapReferences, Reference } from "../syntax/template";

/** Below this many references to one attribute, plain ones are as fast and read better. */
const WORTH_A_LOCAL = 16;

/** References that go through a local, where a direct one would make Terraform slow or too cautious. */
export class Indirection {
  public readonly locals: JsonObject = {};

  constructor(
    /** The prefix for the locals of each `for_each` block that we write. */
    private readonly prefixes: ReadonlyMap<string, string>,
    private readonly plainResources: ReadonlySet<string>,
  ) {}

  /**
   * Terraform rebuilds a whole block's value for each reference to one of its instances.
   * Returns what makes many such references read one local with that attribute of all instances.
   */
  public projector(references: Reference[]): (cell: Json) => Json {
    const keyed = references.filter((r) => r.attribute && r.address !== r.block && this.prefixes.has(r.block));
    const popular = new Set<string>();
    for (const [use, uses] of groupBy(keyed, ({ block, attribute }) => block + attribute)) {
      if (uses.length >= WORTH_A_LOCAL) popular.add(use);
    }
    if (popular.size === 0) return (cell) => cell;
    return rewriting(({ block, address, attribute }) => {
      if (!popular.has(block + attribute)) return undefined;
      const local = `${this.prefixes.get(block)}__each_${attribute.slice(1)}`;
      this.locals[local] ??= interpolate(`{for key, instance in ${block} : key => instance${attribute}}`);
      return `local.${local}${address.slice(block.length)}`;
    });
  }

  /**
   * A data source that names a block is read only at apply whenever any instance of that block changes, which would
   * spread an edit to other entries. Through a local it is not, and `awaitCreation` keeps the wait that is needed.
   */
  public readsKeyedResource(value: Json | undefined): boolean {
    return referencesOf(value).some(({ block }) => this.isKeyedResource(block));
  }

  /** Makes each reference to a resource unknown until that very instance has been created. */
  public readonly awaitCreation = rewriting((reference) =>
    this.isKeyedResource(reference.block) || this.plainResources.has(reference.block) ? awaited(reference) : undefined,
  );

  /** The same for the arguments of a data source that has no rows. */
  public detach(prefix: string, values: JsonObject): JsonObject {
    const reads: string[] = [];
    const detached = rewriting((reference) => {
      if (!this.isKeyedResource(reference.block) || reference.address === reference.block) return undefined;
      return `local.${prefix}__reads[${reads.push(interpolate(awaited(reference))) - 1}]`;
    })(values);
    if (reads.length > 0) this.locals[`${prefix}__reads`] = reads;
    return detached as JsonObject;
  }

  private isKeyedResource(block: string): boolean {
    return this.prefixes.has(block) && isResource(block.slice(0, block.lastIndexOf(".")));
  }
}

function rewriting(replace: (reference: Reference) => string | undefined): (value: Json) => Json {
  return (value) => mapTemplates(value, (template) => mapReferences(template, replace));
}

function awaited({ address, attribute }: Reference): string {
  if (attribute === "" || attribute === ".id") return address + attribute;
  return `[${address}${attribute}][try(${address}.id == "", false) ? 1 : 0]`;
}
