import { isResource } from "../synth/member";
import { referencesOf } from "../synth/references";
import { Json, JsonObject, mapTemplates } from "../../terraform/json";
import { interpolate, mapReferences, Reference } from "../../terraform/template";

/** Unknown in a plan, and text that no cloud takes for an id in an apply. */
const PENDING = 'try(jsondecode(timestamp()), "(not created yet)")';

/** References that go through a local, where a direct one would make Terraform slow, fail or be too cautious. */
export class Indirection {
  public readonly locals: JsonObject = {};

  constructor(
    /** The prefix for the locals of each `for_each` block that we write. */
    private readonly prefixes: ReadonlyMap<string, string>,
    private readonly plainResources: ReadonlySet<string>,
  ) {}

  /**
   * Makes a local or an output read keyed instances through another local that holds one attribute of them all.
   *
   * Terraform rebuilds a whole block's value for each direct reference. And a refresh, import or destroy leaves
   * out the instances that were never applied, so a direct reference to one would fail the whole local.
   */
  public readonly project = rewriting((reference) => this.projected(reference));

  /**
   * A data source that names a block is read only at apply whenever any instance of that block changes, which would
   * spread an edit to other entries. Through a local it is not, and `awaitCreation` keeps the wait that is needed.
   */
  public readsKeyedResource(value: Json | undefined): boolean {
    return referencesOf(value).some(({ block }) => this.isKeyedResource(block));
  }

  /** Like `project`, and makes each reference to a resource unknown until that very instance has been created. */
  public readonly awaitCreation = rewriting((reference) =>
    this.isKeyedResource(reference.block) || this.plainResources.has(reference.block)
      ? this.awaited(reference)
      : this.projected(reference),
  );

  /** The same for the arguments of a data source that has no rows. */
  public detach(prefix: string, values: JsonObject): JsonObject {
    const { depends_on, lifecycle, ...own } = values;
    const reads: string[] = [];
    const detached = rewriting((reference) => {
      if (!this.isKeyedResource(reference.block) || reference.address === reference.block) return undefined;
      return `local.${prefix}__reads[${reads.push(interpolate(this.awaited(reference))) - 1}]`;
    })(own);
    if (reads.length > 0) this.locals[`${prefix}__reads`] = reads;
    return { ...values, ...(detached as JsonObject) };
  }

  private projected({ block, address, attribute }: Reference): string | undefined {
    const prefix = this.prefixes.get(block);
    if (prefix === undefined || attribute === "" || address === block) return undefined;
    const local = `${prefix}__each_${attribute.slice(1)}`;
    this.locals[local] ??= interpolate(
      `merge({for key, _ in local.${prefix}__keys : key => ${PENDING}}, {for key, it in ${block} : key => it${attribute}})`,
    );
    return `local.${local}${address.slice(block.length)}`;
  }

  private awaited(reference: Reference): string {
    const { address, attribute } = reference;
    const value = this.projected(reference) ?? address + attribute;
    return attribute === "" || attribute === ".id" ? value : `[${value}][try(${address}.id == "", false) ? 1 : 0]`;
  }

  private isKeyedResource(block: string): boolean {
    return this.prefixes.has(block) && isResource(block.slice(0, block.lastIndexOf(".")));
  }
}

function rewriting(replace: (reference: Reference) => string | undefined): (value: Json) => Json {
  return (value) => mapTemplates(value, (template) => mapReferences(template, replace));
}
