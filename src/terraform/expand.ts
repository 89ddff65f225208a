import { groupBy } from "../util/collections";
import { asBare, asTemplate, Block, blocksOf } from "./config";
import { blocksIn, isObject, Json, JsonObject } from "./json";
import { isHelper } from "./helpers";
import { addressOf, respell } from "./printed-address";
import { bind, Evaluator, Scope } from "./expression/evaluate";
import {
  asBoolean,
  asNumber,
  codeOf,
  entriesOf,
  fieldOf,
  Fields,
  isFields,
  isScalar,
  Unknown,
  Value,
} from "./expression/values";
import { Moves } from "./moves";

/** A resource, data source or module call, as if it had a block of its own. */
export interface Instance {
  readonly address: string;
  readonly block: string;
  readonly key?: string | number;
  /** The resource type, `data.<type>`, or `module`. */
  readonly type: string;
  readonly arguments: Fields;
  /** Whether it exists, or the code that decides at plan time. */
  readonly presence: boolean | string;
  /** It stands for a whole block whose keys are not known, and has that `count` or `for_each` as an argument. */
  readonly isOpen: boolean;
  /** Such as `aws` or `aws.west`. */
  readonly provider: string;
  readonly ignored: readonly string[] | "all";
  /** The references in its `replace_triggered_by`. */
  readonly triggers: readonly string[];
}

/** A synthesized stack with the fold undone. */
export interface Expansion {
  /** By address, as Terraform spells it. Entries that a variable switches off are here too. */
  readonly instances: ReadonlyMap<string, Instance>;
  readonly blocks: ReadonlyMap<string, readonly Instance[]>;
  readonly moves: Moves;
  /** The id that each address is imported from. */
  readonly imports: ReadonlyMap<string, Value>;
  readonly providers: ReadonlyMap<string, Fields>;
  /** The variables whose defaults were used. */
  readonly defaulted: ReadonlySet<string>;
}

export type Variables = Readonly<Record<string, unknown>>;

const META = new Set([
  "//",
  "count",
  "for_each",
  "depends_on",
  "lifecycle",
  "provider",
  "providers",
  "provisioner",
  "connection",
]);

export function expand(config: JsonObject, variables: Variables = {}): Expansion {
  return new Expander(config, variables).run();
}

/** The region that an AWS resource is in, if the stack says. */
export function regionOf(instance: Instance, { providers }: Expansion): Value | undefined {
  return instance.arguments.region ?? fieldOf(providers.get(instance.provider), "region");
}

/** One instance of a block, before its body is read. */
interface Repetition {
  readonly key?: string | number;
  readonly presence: boolean | string;
  readonly bound: [string, Value][];
}

const merged = (section: Json | undefined) => new Map(blocksIn(section).flatMap((part) => Object.entries(part)));

class Expander {
  private readonly evaluator = new Evaluator();
  private readonly blocks: Map<string, Block>;
  private readonly locals: Map<string, Json | undefined>;
  private readonly declarations: Map<string, Json | undefined>;
  private readonly values = new Map<string, Value | undefined>();
  private readonly repetitions = new Map<Block, Repetition[] | Unknown>();
  private readonly defaulted = new Set<string>();
  private readonly scope: Scope = { named: (name) => this.named(name) };

  constructor(
    private readonly config: JsonObject,
    private readonly variables: Variables,
  ) {
    this.blocks = new Map(blocksOf(config).map((block) => [`${block.type}.${block.name}`, block]));
    this.locals = merged(config.locals);
    this.declarations = merged(config.variable);
  }

  public run(): Expansion {
    const all = new Map(
      [...this.blocks.values()].flatMap((block) => this.instancesOf(block)).map((it) => [it.address, it]),
    );
    const own = [...all.values()]
      .filter(({ address }) => !isHelper(address))
      .map((it) =>
        it.triggers.length > 0 ? { ...it, triggers: it.triggers.flatMap((to) => unrelayed(to, all)) } : it,
      );
    const imports = blocksIn(this.config.import).map(({ to, id }): [string, Value] => {
      return [respell(asBare(String(to))), this.evaluator.json(id, this.scope)];
    });
    const providers = [...merged(this.config.provider)].flatMap(([name, configurations]) =>
      blocksIn(configurations).map(({ alias, ...body }): [string, Fields] => {
        return [alias ? `${name}.${alias}` : name, this.body(body, this.scope)];
      }),
    );
    return {
      instances: new Map(own.map((instance) => [instance.address, instance])),
      blocks: groupBy(own, ({ block }) => block),
      moves: new Moves(this.config),
      imports: new Map(imports),
      providers: new Map(providers),
      defaulted: this.defaulted,
    };
  }

  private instancesOf(source: Block): Instance[] {
    const { type, name, body } = source;
    const block = `${type}.${name}`;
    const [{ ignore_changes: ignored = [], replace_triggered_by: triggers = [] } = {}] = blocksIn(body.lifecycle);
    const written = Object.fromEntries(Object.entries(body).filter(([argument]) => !META.has(argument)));
    const instance = ({ key, presence, bound }: Repetition): Instance => {
      const scope = bind(this.scope, bound);
      return {
        address: addressOf(block, key),
        block,
        key,
        type,
        arguments: this.body(written, scope),
        presence,
        isOpen: false,
        provider: String(body.provider ?? type.replace(/^data\./, "").split("_")[0]),
        ignored: ignored === "all" ? ignored : [ignored].flat().map(String),
        triggers: [triggers].flat().map((trigger) => codeOf(this.evaluator.json(asTemplate(String(trigger)), scope))),
      };
    };
    const repetitions = this.repetitionsOf(source);
    if (!(repetitions instanceof Unknown)) return repetitions.map(instance);
    const whole = instance({ presence: repetitions.code, bound: [] });
    const repeater = body.count === undefined ? "for_each" : "count";
    return [{ ...whole, isOpen: true, arguments: { ...whole.arguments, [repeater]: repetitions } }];
  }

  private repetitionsOf(block: Block): Repetition[] | Unknown {
    if (!this.repetitions.has(block)) {
      // Stands in meanwhile, should the block's keys depend on the block.
      this.repetitions.set(block, new Unknown(`${block.type}.${block.name}`));
      this.repetitions.set(block, this.repeat(block.body));
    }
    return this.repetitions.get(block)!;
  }

  private repeat({ count, for_each: forEach }: JsonObject): Repetition[] | Unknown {
    if (count === undefined && forEach === undefined) return [{ presence: true, bound: [] }];
    const scope: Scope = {
      ...this.scope,
      read: (address, attribute) => (attribute ? undefined : this.keysOf(address)),
    };
    const each = (key: string, value: Value, presence: boolean | string = true): Repetition => {
      return { key, presence, bound: [["each", { key, value }]] };
    };

    const prefix = typeof forEach === "string" && /^\$\{local\.([\w-]+)__keys\}$/.exec(forEach)?.[1];
    const switches = prefix && this.evaluator.json(this.locals.get(`${prefix}__enabled`), this.scope);
    if (isFields(switches))
      return Object.entries(switches).map(([key, on]) => each(key, true, asBoolean(on) ?? codeOf(on)));

    const value = this.evaluator.json(count ?? forEach, scope);
    const length = count === undefined ? undefined : asNumber(value);
    if (length !== undefined) {
      return Array.from({ length }, (_, index) => ({ key: index, presence: true, bound: [["count", { index }]] }));
    }
    if (isFields(value)) return Object.entries(value).map(([key, item]) => each(key, item));
    if (Array.isArray(value) && value.every(isScalar)) return value.map((item) => each(String(item), item));
    return new Unknown(codeOf(value));
  }

  /** A whole block as a value: a reference to each of its instances. */
  private keysOf(address: string, evenUndecided = false): Value | undefined {
    const block = this.blocks.get(address);
    const repetitions = block && this.repetitionsOf(block);
    if (!Array.isArray(repetitions) || (block!.body.count ?? block!.body.for_each) === undefined) return undefined;
    if (!evenUndecided && repetitions.some(({ presence }) => typeof presence === "string")) return undefined;
    const entries = repetitions
      .filter(({ presence }) => evenUndecided || presence)
      .map(({ key }) => [key, new Unknown(addressOf(address, key))] as const);
    return block!.body.count === undefined ? Object.fromEntries(entries) : entries.map(([, instance]) => instance);
  }

  private named(name: string): Value | undefined {
    if (!this.values.has(name)) {
      this.values.set(name, undefined);
      const own = name.slice(name.indexOf(".") + 1);
      this.values.set(name, name.startsWith("var.") ? this.variable(own) : this.local(own));
    }
    return this.values.get(name);
  }

  private local(name: string): Value | undefined {
    if (!this.locals.has(name)) return undefined;
    const isProjection = name.includes("__each_");
    const scope: Scope = isProjection ? { ...this.scope, read: (block) => this.keysOf(block, true) } : this.scope;
    const value = this.evaluator.json(this.locals.get(name), scope);
    // Only rows read these switches, and a row is only read while its own is on.
    const isSwitches =
      name.endsWith("__enabled") && this.locals.has(name.replace(/enabled$/, "keys")) && isFields(value);
    return isSwitches ? Object.fromEntries(Object.keys(value).map((key) => [key, true])) : value;
  }

  private variable(name: string): Value | undefined {
    const [declaration = {}] = blocksIn(this.declarations.get(name));
    if (Object.hasOwn(this.variables, name)) return converted(this.variables[name] as Value, declaration.type);
    if (declaration.default === undefined || declaration.sensitive) return undefined;
    this.defaulted.add(name);
    return converted(declaration.default as Value, declaration.type);
  }

  /** The arguments and nested blocks of a body. Null means unset, so it is left out. */
  private body({ dynamic, ...written }: JsonObject, scope: Scope): Fields {
    const result = new Map<string, Value>();
    const holdsDynamic = (value: Json | undefined): boolean =>
      blocksIn(value).some((item) => isObject(item.dynamic) || Object.values(item).some(holdsDynamic));
    for (const [name, value] of Object.entries(written)) {
      const nested =
        typeof value === "object" && holdsDynamic(value) && blocksIn(value).map((it) => this.body(it, scope));
      const item = nested
        ? Array.isArray(value)
          ? nested
          : nested[0]
        : withoutNulls(this.evaluator.json(value, scope));
      if (item !== null) result.set(name, item);
    }
    for (const [name, generators] of dynamic ? merged(dynamic) : []) {
      const blocks = blocksIn(generators).flatMap((generator) => this.generate(name, generator, scope));
      if (blocks.length > 0) result.set(name, [...[result.get(name) ?? []].flat(), ...blocks]);
    }
    return Object.fromEntries(result);
  }

  private generate(name: string, { for_each: forEach, iterator = name, content }: JsonObject, scope: Scope): Value[] {
    const source = this.evaluator.json(forEach, scope);
    const blockFor = (item: Value) => this.body(blocksIn(content)[0] ?? {}, bind(scope, [[String(iterator), item]]));
    const blocks = entriesOf(source)?.map(([key, value]) => blockFor({ key, value }));
    if (blocks) return blocks;
    const items = `[for k, v in ${codeOf(source)} : {key = k, value = v}]`;
    return [new Unknown(`[for _item in ${items} : ${codeOf(blockFor(new Unknown("_item")))}]`)];
  }
}

function withoutNulls(value: Value): Value {
  if (Array.isArray(value)) return value.map(withoutNulls);
  if (!isFields(value)) return value;
  const entries = Object.entries(value).filter(([, item]) => item !== null && item !== undefined);
  return Object.fromEntries(entries.map(([name, item]) => [name, withoutNulls(item)]));
}

/** As Terraform converts a value that is given as text. */
function converted(value: Value, type: Json | undefined): Value {
  if (!isScalar(value)) return value;
  if (type === "string") return String(value);
  return (type === "bool" ? asBoolean(value) : type === "number" ? asNumber(value) : undefined) ?? value;
}

/** The triggers that a relay passes on to one entry: those of the watcher that it reads, if any. */
function unrelayed(trigger: string, instances: ReadonlyMap<string, Instance>): readonly string[] {
  if (!isHelper(trigger)) return [trigger];
  const signal = instances.get(trigger)?.arguments.input;
  return signal instanceof Unknown ? (instances.get(signal.code.replace(/\.id$/, ""))?.triggers ?? []) : [];
}
