import { isDeepStrictEqual } from "node:util";
import { Member } from "../synth/member";
import { referencesOf } from "../synth/references";
import { quote } from "../../terraform/address";
import { isObject, Json, JsonObject } from "../../terraform/json";
import { hasCode, interpolate, literalKey, toCode } from "../../terraform/template";

export function allEqual(values: readonly unknown[]): boolean {
  const [first] = values;
  return values.every((value) => value === first || (typeof value === "object" && isDeepStrictEqual(value, first)));
}

/**
 * The values in which a block's members differ, as a local with a row for each key.
 *
 * Terraform evaluates `for_each` again for every instance, so that gets the keys alone, and the block looks
 * its values up with `local.rows[each.key]`.
 */
export class Rows {
  private readonly columns = new Map<string, Json[]>();

  constructor(
    private readonly prefix: string,
    private readonly members: readonly Member[],
    /** Whether a value may stand on the block itself when all members have it. */
    private readonly mayShare: (value: Json | undefined) => boolean = () => true,
  ) {}

  public get forEach(): Json {
    return interpolate(`local.${this.prefix}__keys`);
  }

  /** What the block should say to give each member its own value. A missing value is null, which means unset. */
  public choose(path: readonly string[], values: readonly (Json | undefined)[]): Json | undefined {
    if (this.isShared(values)) return values[0];
    const cells = values.map((value) => value ?? null);
    if (referencesOf(cells).some(({ block }) => /^(self|each)\./.test(block))) return this.inline(cells);
    let column = path.join("_").replace(/\W|^(?=\d)/g, "_");
    while (this.columns.has(column) || column === "__proto__") column += "_";
    this.columns.set(column, cells);
    return interpolate(`local.${this.prefix}__rows[each.key].${column}`);
  }

  public isShared(values: readonly (Json | undefined)[]): boolean {
    return this.members[0].key === undefined || (allEqual(values) && this.mayShare(values[0]));
  }

  /** `mapCell` rewrites each value on its way into the rows. */
  public toLocals(mapCell: (cell: Json) => Json): JsonObject {
    const { prefix, members } = this;
    const byKey = (valueOf: (member: Member, index: number) => Json) =>
      Object.fromEntries(members.map((member, index) => [literalKey(member.key!), valueOf(member, index)]));

    const locals: JsonObject = {};
    const switches = byKey(({ presence }) => presence === true || interpolate(String(presence)));
    if (members.every(({ presence }) => presence === true)) locals[`${prefix}__keys`] = switches;
    else {
      locals[`${prefix}__enabled`] = switches;
      locals[`${prefix}__keys`] = interpolate(`{for key, on in local.${prefix}__enabled : key => true if on}`);
    }
    if (this.columns.size > 0) {
      locals[`${prefix}__rows`] = byKey(({ presence, key }, index) => {
        const row: JsonObject = {};
        for (const [column, cells] of this.columns) row[column] = mapCell(cells[index]);
        return presence === true ? row : onlyIf(`local.${prefix}__enabled[${quote(key!)}]`, row);
      });
    }
    return locals;
  }

  /** A local can read neither `self` nor `each`, so such values are chosen in place. */
  private inline(cells: Json[]): Json {
    const choices = this.members.map(({ key }, index) => {
      return `${quote(key!)} = each.key == ${quote(key!)} ? ${toCode(cells[index])} : null`;
    });
    return interpolate(`{${choices.join(", ")}}[each.key]`);
  }
}

/** A local is evaluated whole, and the row of an entry that is off refers to instances that do not exist. */
function onlyIf(condition: string, value: Json | undefined): Json {
  const guarded = () => interpolate(`${condition} ? ${toCode(value)} : null`);
  if (typeof value === "string") return hasCode(value) ? guarded() : value;
  if (Array.isArray(value)) return value.map((item) => onlyIf(condition, item));
  if (!isObject(value)) return value ?? null;
  if (referencesOf(Object.keys(value)).length > 0) return guarded();
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, onlyIf(condition, item)]));
}
