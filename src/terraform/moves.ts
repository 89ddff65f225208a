import { asBare } from "./config";
import { blocksIn, JsonObject } from "./json";
import { isStop } from "./helpers";
import { respell, stepsOf, withoutKeys } from "./printed-address";

/** The `moved` and `removed` blocks of a stack. */
export class Moves {
  private readonly targets = new Map<string, string>();
  private readonly forgotten = new Set<string>();

  constructor(config: JsonObject) {
    const read = (address: unknown) => respell(asBare(String(address)));
    for (const { from, to } of blocksIn(config.moved)) this.targets.set(read(from), read(to));
    // A move that ends at a stop leads nowhere: the object counts as removed where it is.
    for (const [from, to] of this.targets) if (isStop(to) && !this.targets.has(to)) this.targets.delete(from);
    for (const { from, lifecycle } of blocksIn(config.removed)) {
      if (blocksIn(lifecycle).some(({ destroy }) => destroy === false)) this.forgotten.add(read(from));
    }
  }

  public get size(): number {
    return this.targets.size;
  }

  public get sources(): string[] {
    return [...this.targets.keys()];
  }

  /** The addresses that an object passes through, starting with its own. */
  public pathFrom(address: string): string[] {
    const path = new Set([address]);
    // Moving a module into itself would go on for ever.
    for (const current of path) if (path.size <= this.targets.size) path.add(this.next(current) ?? current);
    return [...path];
  }

  /** Whether an object at this address leaves the state alive. */
  public forgets(address: string): boolean {
    return this.forgotten.size > 0 && stepsOf(address).some(({ block }) => this.forgotten.has(withoutKeys(block)));
  }

  /** Where one move takes an object, if any does. */
  public next(address: string): string | undefined {
    for (const { block, key, rest } of stepsOf(address).reverse()) {
      const instance = this.targets.get(block + key);
      if (instance !== undefined) return instance + rest;
      const whole = this.targets.get(block);
      if (whole !== undefined && !whole.endsWith("]")) return whole + key + rest;
    }
    return undefined;
  }
}

/** Terraform moves `x` to `x[0]` and back by itself when a resource gains or loses `count`. */
export function impliedMove(address: string, isDeclared: (address: string) => boolean): string {
  if (isDeclared(address)) return address;
  const twin = address.endsWith("[0]") ? address.slice(0, -3) : `${address}[0]`;
  return isDeclared(twin) ? twin : address;
}
