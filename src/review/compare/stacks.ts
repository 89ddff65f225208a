import { unique } from "../../util/collections";
import { effectOf, isSameSetting, isRegional } from "../../identity/replacement";
import { Effect } from "../../identity/resource-type";
import { stepsOf } from "../../terraform/printed-address";
import { Expansion, Instance, regionOf } from "../../terraform/expand";
import { Evaluator, Scope } from "../../terraform/expression/evaluate";
import { tryParseTemplate } from "../../terraform/expression/parse";
import {
  codeOf,
  fieldOf,
  Fields,
  isFields,
  isScalar,
  mapFields,
  Unknown,
  Value,
} from "../../terraform/expression/values";
import { impliedMove } from "../../terraform/moves";

/** How one object differs. Each list names arguments, and the last two are part of the first. */
export interface Edit {
  readonly changed: string[];
  readonly replacing: string[];
  readonly perhapsReplacing: string[];
}

export function editWith(differences: readonly { name: string; effect: Effect }[]): Edit {
  const named = (...effects: Effect[]) => differences.filter((it) => effects.includes(it.effect)).map((it) => it.name);
  return { changed: differences.map((it) => it.name), replacing: named("replace"), perhapsReplacing: named("unknown") };
}

const isData = ({ type }: Instance) => type.startsWith("data.");
const presentIn = ({ instances }: Expansion) =>
  new Map([...instances].filter(([, instance]) => instance.presence !== false && !isData(instance)));

/** What became of each object between two sides. */
export type Outcome = Pick<
  Comparison,
  "added" | "removed" | "forgotten" | "imported" | "moved" | "edits" | "endangered"
>;

/** What a plan of one stack would do to the state that another left. */
export class Comparison {
  public readonly added: string[] = [];
  public readonly removed: string[] = [];
  public readonly forgotten: string[] = [];
  public readonly imported: string[] = [];
  public readonly moved = new Map<string, string>();
  /** By the new address. */
  public readonly edits = new Map<string, Edit>();
  /** What existed, and now hangs on a switch that it did not hang on before. */
  public readonly endangered: string[] = [];

  /** What each object was, by its new address. */
  public readonly origins = new Map<string, Instance>();
  private readonly examined = new Set<string>();
  private readonly isStable = new Map<string, boolean>();
  private readonly evaluator = new Evaluator();
  private readonly sides: { readonly before: Scope; readonly after: Scope };

  constructor(
    private readonly before: Expansion,
    private readonly after: Expansion,
    /** Takes over from the comparison of two configurations, where `before` stands for a state. */
    private readonly editOfStored?: (origin: Instance, instance: Instance, comparison: Comparison) => Edit,
  ) {
    this.sides = {
      before: this.scopeOf(before, (address) => this.moved.get(address) ?? address),
      after: this.scopeOf(after, (address) => (this.editOf(address)?.replacing.length ? `new(${address})` : address)),
    };
    const [held, declared] = [presentIn(before), presentIn(after)];
    for (const instance of held.values()) this.follow(instance, held, declared);
    const fromModules = this.takenFromModules(held);
    for (const [address, { presence }] of declared) {
      const origin = this.origins.get(address);
      if (origin && presence !== true && presence !== origin.presence) this.endangered.push(address);
      if (origin) this.editOf(address);
      else if (fromModules.has(address)) this.moved.set(fromModules.get(address)!, address);
      else (after.imports.has(address) ? this.imported : this.added).push(address);
    }
  }

  private follow(instance: Instance, held: Map<string, Instance>, declared: Map<string, Instance>): void {
    const path = this.after.moves.pathFrom(instance.address);
    // A move onto an address that the state holds does not happen.
    const obstacle = path.findIndex((address, index) => index > 0 && held.has(address));
    const last = path[obstacle < 0 ? path.length - 1 : obstacle - 1];
    const address = instance.type === "module" ? last : impliedMove(last, (it) => declared.has(it));
    if (declared.has(address)) {
      this.origins.set(address, instance);
      if (address !== instance.address) this.moved.set(instance.address, address);
    } else (this.after.moves.forgets(address) ? this.forgotten : this.removed).push(instance.address);
  }

  /** A module's contents are not in the stack, so a move out of one is taken at its word. */
  private takenFromModules(held: Map<string, Instance>): Map<string, string> {
    const done = new Set(this.before.moves.sources);
    const sources = this.after.moves.sources.filter((from) => {
      const [{ block, key, rest } = { block: "", key: "", rest: "" }] = stepsOf(from);
      return rest !== "" && held.has(block + key) && !done.has(from);
    });
    return new Map(sources.map((from) => [this.after.moves.pathFrom(from).at(-1)!, from]));
  }

  /** References as a plan would see them: the argument behind one if there is any, or else the object it belongs to. */
  private scopeOf(side: Expansion, nameOf: (address: string) => string): Scope {
    const reading = new Set<string>();
    const read = (address: string, attribute: string | undefined): Value | undefined => {
      const [instance, reference] = [side.instances.get(address), attribute ? `${address}.${attribute}` : address];
      if (reading.has(reference)) return undefined;
      reading.add(reference);
      const value = instance ? readInstance(instance, attribute) : readBlock(side.blocks.get(address));
      reading.delete(reference);
      return value;
    };
    const readBlock = (instances: readonly Instance[] = []) => {
      const entries = instances
        .filter((it) => it.presence)
        .map((it) => [it.key, read(it.address, undefined)!] as const);
      if (entries.length === 0) return undefined;
      return typeof entries[0][0] === "number" ? entries.map(([, value]) => value) : Object.fromEntries(entries);
    };
    const readInstance = (instance: Instance, attribute: string | undefined): Value => {
      const argument = instance.type === "terraform_data" && attribute === "output" ? "input" : (attribute ?? "");
      const isSet =
        instance.type !== "module" && !ignores(instance, argument) && Object.hasOwn(instance.arguments, argument);
      if (isSet) return this.evaluator.again(instance.arguments[argument], scope);
      // A data source has no state to move: equal arguments read the same thing under any address.
      const owner = isData(instance)
        ? `${instance.type}(${codeOf(normalized(this.evaluator.again(instance.arguments, scope)))})`
        : nameOf(instance.address);
      return new Unknown(attribute ? `${owner}.${attribute}` : owner);
    };
    const scope: Scope = { read };
    return scope;
  }

  public editOf(address: string): Edit | undefined {
    const [origin, instance] = [this.origins.get(address), this.after.instances.get(address)];
    if (!origin || !instance || this.examined.has(address)) return this.edits.get(address);
    this.examined.add(address);
    const edit = this.editOfStored?.(origin, instance, this) ?? this.editBetween(origin, instance);
    if (edit?.changed.length) this.edits.set(address, edit);
    return this.edits.get(address);
  }

  /** A quick test for what most objects are: written alike, with references that lead to the same. */
  private isUntouched(was: Value | undefined, is: Value | undefined): boolean {
    if (typeof was !== "object" || typeof is !== "object" || was === null || is === null) return was === is;
    if (was instanceof Unknown || is instanceof Unknown) {
      if (!(was instanceof Unknown && is instanceof Unknown) || was.code !== is.code) return false;
      if (!this.isStable.has(was.code)) {
        const { source } = was.details;
        const valueOn = (side: Scope) =>
          (was.code === `${source}.id` && side.read!(source!, "id")) || this.evaluator.again(was, side);
        const [old, now] = [this.sides.before, this.sides.after].map((side) => codeOf(valueOn(side)));
        this.isStable.set(was.code, old === now);
      }
      return this.isStable.get(was.code)!;
    }
    const names = Object.keys(was);
    return (
      names.length === Object.keys(is).length &&
      names.every((name) => this.isUntouched((was as Fields)[name], (is as Fields)[name]))
    );
  }

  private editBetween(origin: Instance, instance: Instance): Edit | undefined {
    const isQuiet = origin.provider === instance.provider && instance.triggers.length === 0;
    const isInPlace = this.isUntouched(regionOf(origin, this.before), regionOf(instance, this.after));
    if (isQuiet && isInPlace && this.isUntouched(origin.arguments, instance.arguments)) return undefined;

    const [old, now] = [this.settings(origin, instance, "before"), this.settings(instance, instance, "after")];
    const found: { name: string; effect: Effect }[] = [];
    const note = (name: string, effect: Effect) => found.push({ name, effect });
    for (const name of unique([...Object.keys(old), ...Object.keys(now)]).sort()) {
      const [was, is] = [textOf(fieldOf(old, name)), textOf(fieldOf(now, name))];
      if (isSameSetting(instance.type, name, was, is)) continue;
      note(name, ["count", "for_each"].includes(name) ? "unknown" : effectOf(instance.type, name, was, is));
    }
    if (origin.provider !== instance.provider) note("provider", "unknown");
    if (instance.triggers.some((trigger) => this.fires(trigger))) note("replace_triggered_by", "replace");
    return editWith(found);
  }

  private settings(instance: Instance, rules: Instance, side: "before" | "after"): Fields {
    const region = isRegional(instance.type) ? regionOf(instance, this[side]) : undefined;
    const all = Object.entries({ ...instance.arguments, ...(region !== undefined && { region }) });
    const kept = Object.fromEntries(all.filter(([name]) => !ignores(rules, name)));
    return mapFields(kept, (value, name) => withoutIgnored(this.evaluator.again(value, this.sides[side]), name, rules));
  }

  private fires(trigger: string): boolean {
    const [{ block, key, rest } = { block: "", key: "", rest: "" }] = stepsOf(trigger);
    const addresses = key ? [block + key] : (this.after.blocks.get(block) ?? []).map(({ address }) => address);
    return addresses.some((address) => {
      const edit = this.editOf(address);
      if (!edit || rest === "") return edit !== undefined;
      const origin = this.origins.get(address)!.address;
      const valueOn = (side: Scope, at: string) => codeOf(this.evaluator.again(new Unknown(at + rest), side));
      return valueOn(this.sides.before, origin) !== valueOn(this.sides.after, address);
    });
  }
}

export function ignores({ ignored }: Instance, argument: string): boolean {
  return ignored === "all" || ignored.includes(argument);
}

/** Drops the keys that `ignore_changes` names in a map or block, as in `tags["Name"]`. */
function withoutIgnored(value: Value, argument: string, { ignored }: Instance): Value {
  if (ignored === "all" || ignored.length === 0 || !isFields(value)) return value;
  const keys = ignored.flatMap((path) => {
    const parsed = tryParseTemplate(`\${${path}}`);
    if (parsed?.kind !== "access" || parsed.base.kind !== "name" || parsed.base.name !== argument) return [];
    const steps = parsed.steps.map((step) => {
      if (step === "splat") return undefined;
      return "name" in step ? step.name : step.index.kind === "literal" ? step.index.value : undefined;
    });
    const names = steps.filter((step) => step !== 0);
    return names.length === 1 ? names : [];
  });
  return Object.fromEntries(Object.entries(value).filter(([key]) => !keys.includes(key)));
}

/** A lone block may be written as an object or as a list of one, and Terraform converts between text and numbers. */
function normalized(value: Value): Value {
  if (Array.isArray(value))
    return value.length === 1 && isFields(value[0]) ? normalized(value[0]) : value.map(normalized);
  if (!isFields(value)) return isScalar(value) ? String(value) : value;
  const entries = Object.entries(value).filter(([, item]) => !Array.isArray(item) || item.length > 0);
  return Object.fromEntries(entries.map(([name, item]) => [name, normalized(item)]));
}

function textOf(value: Value | undefined): string | undefined {
  if (value === undefined || value === null) return undefined;
  if (isScalar(value)) return String(value);
  const code = codeOf(normalized(value));
  return code === "[]" || code === "{}" ? undefined : `\${${code}}`;
}
