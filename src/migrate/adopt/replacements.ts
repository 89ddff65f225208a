import { isScalar } from "../../terraform/expression/values";
import { Difference, differences } from "../../identity/match/differences";
import { TYPES } from "../../identity/types";
import { ifPublic } from "../../terraform/read/secrets";
import { Existing } from "./existing";
import { Pair, Pairing } from "./pairing";
import { Cause, Replacement } from "./report";

/** Which matched objects would be replaced all the same. Replacing one gives it a new id, which may replace more. */
export class Replacements {
  private readonly known = new Map<string, Replacement | undefined>();
  private readonly references;

  constructor(private readonly pairing: Pairing) {
    this.references = pairing.references((at) => (this.isCertain(at) ? undefined : pairing.valuesAt(at)));
  }

  public get all(): Replacement[] {
    return [...this.pairing.pairs.keys()].flatMap((address) => this.of(address) ?? []);
  }

  public isCertain(address: string): boolean {
    return this.of(address)?.isCertain === true;
  }

  private of(address: string): Replacement | undefined {
    const pair = this.pairing.pairs.get(address);
    if (pair && !this.known.has(address)) {
      this.known.set(address, undefined);
      this.known.set(address, this.examine(pair));
    }
    return this.known.get(address);
  }

  private examine({ old, now: { instance, address } }: Pair): Replacement | undefined {
    const { pairing } = this;
    const { ignored } = instance;
    const isNew = (at: string) => this.isCertain(at) || (pairing.targets.has(at) && !pairing.valuesAt(at));
    const found = differences(old, this.references.target(instance), isNew).filter(
      ({ name, effect }) => effect !== "update" && ignored !== "all" && !ignored.includes(name),
    );
    const certain = found.filter(({ effect }) => effect === "replace");
    const isTainted = !old.rule && old.object!.isTainted;
    const isCertain = isTainted || certain.length > 0;
    // Doubts about what stays where it is have nothing to do with the adoption.
    if (!isCertain && (found.length === 0 || old.address === address)) return undefined;

    const causes = (isCertain ? certain : found).map((difference) => causeOf(old, difference, isCertain));
    return { from: old.address, to: address, isCertain, isTainted, causes, loses: TYPES.get(old.type)?.holds };
  }
}

/** A value is shown only for an argument that is known to replace the object, since an old state may leave a secret unmarked. */
export function causeOf(old: Existing, { name, isUnknown }: Difference, isCertain: boolean): Cause {
  const value = old.argument(name);
  const isShown = isCertain && isScalar(value) && value !== "" && old.type !== "terraform_data";
  return { argument: name, isUnknown, was: isShown && old.object ? ifPublic(String(value), old.object) : undefined };
}
