import { TerraformElement } from "cdktf";
import { ArgumentDescription, describeArguments, ListDescription } from "./cdktf-internals";

/** What a resource's class reveals about its arguments, or about those of one nested block. */
export class Schema {
  public static of(element: TerraformElement): Schema {
    let schema = Schema.byClass.get(element.constructor);
    if (!schema) Schema.byClass.set(element.constructor, (schema = new Schema(describeArguments(element))));
    return schema;
  }

  private static readonly byClass = new WeakMap<object, Schema>();
  private readonly described: Map<string, ArgumentDescription>;

  constructor(described: Record<string, ArgumentDescription> = {}) {
    this.described = new Map(Object.entries(described));
  }

  /** Empty for a class that is not generated. */
  public get names(): string[] {
    return [...this.described.keys()];
  }

  public has(name: string): boolean {
    return this.described.has(name);
  }

  public isMap(name: string): boolean {
    return this.described.get(name)?.type === "map";
  }

  /** Whether an argument is a nested block, where the class can tell. */
  public isBlock(name: string): boolean | undefined {
    const argument = this.described.get(name);
    if (!argument?.isBlock) return argument && false;
    if (argument.value instanceof ListDescription) return argument.value.isBlockList;
    if (argument.type === "map") return false;
    // A single block and a single object value are generated alike; `timeouts` is a block by convention.
    return argument.type !== "struct" || name === "timeouts" ? true : undefined;
  }

  public nested(name: string): Schema {
    const value = this.described.get(name)?.value;
    return new Schema(value instanceof ListDescription ? value.item() : value);
  }
}
