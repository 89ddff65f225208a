import { IConstruct } from "constructs";
import { Fields, pick } from "../core/fields";
import { report } from "../core/findings";
import { Problem } from "../core/problems";

/** The fields that a construct sets for all its entries, and that each entry can set for itself. */
export class SharedSettings<T extends object> {
  private readonly shared: T;

  /** An entry that sets one of some `alternatives` inherits none of them. */
  constructor(
    private readonly construct: IConstruct,
    props: NoInfer<T>,
    private readonly fields: Fields<T>,
    private readonly alternatives: readonly (readonly (keyof T)[])[] = [],
  ) {
    this.shared = pick(props, fields);
  }

  /** An entry, with the construct's value wherever it has none. */
  public fill<E extends T>(value: E): E {
    return { ...value, ...this.inheritedBy(value) };
  }

  /** A bad value that entries inherit is reported where it was written, and so only once. */
  public report(entry: IConstruct, value: T, problems: readonly Problem[]): void {
    const inherited = this.inheritedBy(value);
    for (const { field, message } of problems)
      report(field.split(".")[0] in inherited ? this.construct : entry, message);
  }

  private inheritedBy(value: T): Partial<T> {
    const inherited: Partial<T> = { ...this.shared };
    for (const field in pick(value, this.fields)) {
      for (const hidden of this.alternatives.find((set) => set.includes(field)) ?? [field]) delete inherited[hidden];
    }
    return inherited;
  }
}
