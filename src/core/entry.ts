import { checkFields, ENTRY_FIELDS } from "./fields";
import { fail } from "./findings";
import type { KeyedGroup } from "./group";
import { checkedKey, constructId } from "./keys";
import { EntryOptions } from "./options";
import { KeyedScope } from "./scope";
import { isAbsent, lineage, specOf } from "./spec";
import { allOf } from "./synth/presence";
import { toCode } from "../terraform/template";
import { code, isToken, typedLike } from "./tokens";

/** The scope of one key. Create ordinary resources, data sources, modules and constructs in it. */
export class KeyedEntry extends KeyedScope {
  /** The entry's key in its own group. */
  public readonly key: string;

  constructor(group: KeyedGroup, key: string, options: EntryOptions = {}) {
    const normalized = admit(group, key, options);
    super(group, constructId(normalized));
    this.key = normalized;
    const spec = specOf(this);
    const movedFrom = options.movedFrom?.map((former) => checkedKey(this, former));
    spec.entry = { ...options, key: normalized, movedFrom };
    specOf(group).entries!.set(normalized, spec);
  }

  /** Whether the entry is known at synth to have no objects: it, or an entry above it, is disabled or forgotten. */
  public get absent(): boolean {
    return isAbsent(this);
  }

  /** Whether a token decides at plan time if the entry exists. */
  public get conditional(): boolean {
    return !this.absent && lineage(specOf(this)).some(({ entry }) => isToken(entry?.enabled));
  }

  /** A value from this entry, or null while the entry is switched off. A string stays a string, a list a list. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- jsii has no generics
  public orNull(value: any): any {
    if (!this.absent && !this.conditional) return value;
    const switches = lineage(specOf(this)).flatMap(({ entry }) => (isToken(entry?.enabled) ? [entry?.enabled] : []));
    return typedLike(
      value,
      code((resolved) => {
        const isOn = !this.absent && allOf(switches.map(resolved));
        return isOn === false ? "null" : `(${isOn} ? ${toCode(resolved(value))} : null)`;
      }),
    );
  }
}

function admit(group: KeyedGroup, key: string, options: EntryOptions): string {
  const normalized = checkedKey(group, key);
  checkFields(group, options, ENTRY_FIELDS, key);
  if (specOf(group).entries!.has(normalized)) {
    const spelling = /^[ -~]*$/.test(key) ? "" : " (Terraform takes all Unicode spellings of a letter as one)";
    fail(group, `there already is an entry ${JSON.stringify(key)}${spelling}. Give each entry a key of its own.`);
  }
  return normalized;
}
