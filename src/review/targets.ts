import { Expansion, Instance, regionOf } from "../terraform/expand";
import { Evaluator, Scope } from "../terraform/expression/evaluate";
import { fieldOf, Fields, firstUnknown, Unknown, Value } from "../terraform/expression/values";
import { Subject } from "../identity/match/subject";

/** A resource that the stack asks for. */
export interface Target extends Subject {
  readonly instance: Instance;
}

/** Gives the stack's references the values that they will have, as far as the objects behind them are known. */
export class References {
  private readonly evaluator = new Evaluator();
  private readonly reading = new Set<string>();
  private readonly scope: Scope = {
    read: (address, attribute) => (attribute ? this.read(address, attribute) : undefined),
  };

  constructor(
    private readonly stack: Expansion,
    /** The user's word on expressions that files cannot tell, such as a module's output. */
    private readonly given: ReadonlyMap<string, string>,
    private readonly objectAt: (address: string) => Fields | undefined,
  ) {}

  /** Its arguments follow `objectAt`, so they become known as parents are matched. */
  public target(instance: Instance, accounts?: string[]): Target {
    const { type, address } = instance;
    const known = new Map<string, Value | undefined>();
    const argument = (name: string) => {
      if (known.has(name)) return known.get(name);
      const isRegion = name === "region" && /^aws_(?!iam_)/.test(type);
      const value = this.resolve(isRegion ? regionOf(instance, this.stack) : fieldOf(instance.arguments, name));
      if (!firstUnknown(value)) known.set(name, value);
      return value;
    };
    return { type, address, handle: address, accounts, names: Object.keys(instance.arguments), argument, instance };
  }

  private resolve(value: Value | undefined): Value | undefined {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => this.resolve(item)!);
    return (value instanceof Unknown && this.given.get(value.code)) || this.evaluator.again(value, this.scope);
  }

  private read(address: string, attribute: string): Value | undefined {
    const reference = `${address}.${attribute}`;
    if (this.given.has(reference) || this.reading.has(reference)) return this.given.get(reference);
    const instance = this.stack.instances.get(address);
    const stored = fieldOf(this.objectAt(address), attribute);
    const written = instance?.type === "module" ? undefined : fieldOf(instance?.arguments, attribute);
    if (written === undefined) return stored;
    this.reading.add(reference);
    const value = this.resolve(written);
    this.reading.delete(reference);
    return value;
  }
}
