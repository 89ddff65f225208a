import { groupBy, sortBy } from "../../util/collections";
import { fromValues } from "../../identity/match/subject";
import { parseAddress } from "../../terraform/address";
import { fieldOf, Fields, isFields, isScalar } from "../../terraform/expression/values";
import { isHelper } from "../../terraform/helpers";
import { textsIn } from "../../terraform/read/secrets";
import { StateObject } from "../../terraform/read/state";
import { TYPES } from "../../identity/types";
import { Props, slugOf } from "./code";

/** The attributes of an object, or of a block in it. Whatever is unset, empty or of another type reads as nothing. */
export class Attributes {
  constructor(public readonly values: Fields) {}

  public text(name: string): string | undefined {
    const value = fieldOf(this.values, name);
    return isScalar(value) && value !== "" ? String(value) : undefined;
  }

  public number(name: string): number | undefined {
    const text = this.text(name);
    return text !== undefined && Number.isFinite(Number(text)) ? Number(text) : undefined;
  }

  public flag(name: string): boolean | undefined {
    return { true: true, false: false }[this.text(name) ?? ""];
  }

  public list(name: string): string[] {
    const value = fieldOf(this.values, name);
    return Array.isArray(value) ? value.filter(isScalar).map(String) : [];
  }

  public blocks(name: string): Attributes[] {
    return [fieldOf(this.values, name) ?? []]
      .flat()
      .filter(isFields)
      .map((block) => new Attributes(block));
  }
}

/** An object of the state. */
export class Item extends Attributes {
  public readonly id: string;
  public readonly tags: Record<string, string>;

  constructor(
    public readonly type: string,
    public readonly address: string,
    values: Fields,
  ) {
    super(values);
    this.id = this.text("id") ?? address;
    const tags = Object.entries(isFields(values.tags) ? values.tags : {});
    this.tags = Object.fromEntries(
      tags.flatMap(([name, value]) => (isScalar(value) && !name.startsWith("aws:") ? [[name, String(value)]] : [])),
    );
  }

  public get region(): string | undefined {
    const region = fromValues(this.type, this.address, this.values).argument("region");
    return typeof region === "string" ? region : undefined;
  }

  /** What the old code called it: its key, else its block's name, else its module's. */
  public get label(): string {
    const { modules, name, key } = parseAddress(this.address);
    const module = /module\.([\w-]+)(\[[^\]]*\])?\.$/.exec(modules)?.[1];
    return (
      slugOf(typeof key === "string" ? key : /^(this|main|default)/.test(name) ? (module ?? name) : name) ?? "main"
    );
  }

  /** A key for it, from its Name tag or its name. */
  public get slug(): string {
    return (
      slugOf(this.tags.Name) ??
      slugOf(this.text("name_prefix")?.replace(/^terraform-$/, "")) ??
      slugOf(this.text("name")?.replace(/^terraform-\d+.*/, "")) ??
      this.label
    );
  }
}

export interface Remark {
  readonly address: string;
  readonly reason: string;
}

/** These reach Terraform through props that keep text as text. Any other value could start an expression. */
const FREE_TEXT = /^(tags|tags_all|description|name|name_prefix|policy|log_format|ingress|egress|security_rule)$/;

/** The managed objects of a state, less what may not be printed, and what has become of each. */
export class Inventory {
  /** What the code will change in objects that it does describe. */
  public readonly differences: Remark[] = [];
  /** The tags that the old provider configuration gave everything. */
  public readonly defaultTags?: Record<string, string>;
  private readonly all: Item[];
  private readonly byType: Map<string, Item[]>;
  private readonly indexes = new Map<string, Map<string | undefined, Item[]>>();
  private readonly covered = new Set<Item>();
  private readonly reasons = new Map<Item, string>();

  constructor(state: readonly StateObject[]) {
    const managed = state.filter(
      ({ type, address, isDeposed }) => !type.startsWith("data.") && !isHelper(address) && !isDeposed,
    );
    const isOurs = ({ type }: { type: string }) =>
      TYPES.get(type)?.isNetworking ||
      /^azurerm_(resource_group|virtual_network|subnet|route|nat_gateway|network_security|public_ip)/.test(type);
    // A short secret of another object, such as "true", would be found everywhere.
    const secrets = new Set(
      state.flatMap((object) => object.secrets().filter((it) => it.length >= (isOurs(object) ? 1 : 8))),
    );
    const hidden = new Map<Item, string>();
    const provided: string[][][] = [];
    this.all = sortBy(managed, ({ address }) => address).map((object) => {
      if (!isOurs(object)) return new Item(object.type, object.address, {});
      const own = object.secrets().filter((secret) => secret.length >= 4);
      const isHidden = (text: string) =>
        text !== "" && (secrets.has(text) || own.some((secret) => text.includes(secret)) || text.includes("{TfToken["));
      const tags = Object.entries(isFields(object.values.tags) ? object.values.tags : {});
      const shown = tags.filter(([name, value]) => ![name, ...textsIn(value)].some(isHidden));
      if (shown.length < tags.length)
        this.differences.push({
          address: object.address,
          reason: "it has sensitive tags, which are not printed. Add them from a variable",
        });
      const { tags_all: allTags, tags: _tags, ...values } = object.values;
      if (isFields(allTags)) {
        const isGiven = (text: string) => !isHidden(text) && !/[$%]\{/.test(text);
        const pairs = Object.entries(allTags).map(([name, value]) => [name, String(value)]);
        provided.push(pairs.filter((pair) => pair.every(isGiven) && !tags.some(([own]) => own === pair[0])));
      }
      const item = new Item(object.type, object.address, { ...values, tags: Object.fromEntries(shown) });
      const unfit = Object.keys(values).find((name) =>
        textsIn(values[name]).some((text) => isHidden(text) || (!FREE_TEXT.test(name) && /[$%]\{/.test(text))),
      );
      if (unfit) hidden.set(item, `its ${unfit} is sensitive, or is no plain value`);
      return item;
    });

    const common = (provided[0] ?? []).filter((tag) => provided.every((own) => own.some((it) => `${it}` === `${tag}`)));
    if (common.length > 0) this.defaultTags = Object.fromEntries(common);

    const accountOf = (item: Item) => item.text("arn")?.split(":")[4] || /^\/subscriptions\/([^/]+)/.exec(item.id)?.[1];
    for (const ofCloud of groupBy(this.all.filter(accountOf), ({ type }) => type.split("_")[0]).values()) {
      const [, ...others] = [...groupBy(ofCloud, accountOf).values()].sort((a, b) => b.length - a.length);
      for (const item of others.flat())
        hidden.set(item, "it is in another account than most of the state, and needs a provider of its own");
    }
    const usable = this.all.filter((item) => isOurs(item) && !hidden.has(item));
    for (const [first, ...twins] of groupBy(usable, ({ type, id }) => `${type} ${id}`).values()) {
      for (const twin of twins) hidden.set(twin, `it is the same object as ${first.address}`);
    }
    for (const [item, reason] of hidden) this.skip(item, reason);
    this.byType = groupBy(
      usable.filter((item) => !hidden.has(item)),
      ({ type }) => type,
    );
  }

  /** What the code does not describe. */
  public get leftOver(): Remark[] {
    const reasonFor = (item: Item) =>
      this.reasons.get(item) ??
      (Object.keys(item.values).length > 0
        ? "it belongs to nothing that the code describes"
        : "no construct makes this type");
    return this.all
      .filter((item) => !this.covered.has(item))
      .map((item) => ({ address: item.address, reason: reasonFor(item) }));
  }

  public get types(): string[] {
    return this.all.map(({ type }) => type);
  }

  public get coveredCount(): number {
    return this.covered.size;
  }

  public of(type: string): Item[] {
    return this.byType.get(type) ?? [];
  }

  /** The objects of a type whose attribute has a value, or starts with it if it is a list. Azure ignores case. */
  public where(type: string, attribute: string, value: string | undefined): Item[] {
    const name = `${type}.${attribute}`;
    if (!this.indexes.has(name))
      this.indexes.set(
        name,
        groupBy(this.of(type), (item) => (item.text(attribute) ?? item.list(attribute)[0])?.toLowerCase()),
      );
    return (value !== undefined && this.indexes.get(name)!.get(value.toLowerCase())) || [];
  }

  public get(type: string, id: string | undefined): Item | undefined {
    return this.where(type, "id", id)[0];
  }

  public cover(...items: (Item | undefined)[]): void {
    for (const item of items) if (item) this.covered.add(item);
  }

  public isCovered(item: Item): boolean {
    return this.covered.has(item);
  }

  /** Returns an empty list, for `flatMap`. */
  public skip(item: Item, reason: string): [] {
    this.reasons.set(item, reason);
    return [];
  }

  public note(item: Item, reason: string): void {
    this.differences.push({ address: item.address, reason });
  }

  /** Covers an object that has no tags of its own in the code, and notes those that it would lose. */
  public coverPart(item: Item | undefined, inherited: Record<string, string>): void {
    this.cover(item);
    const lost = Object.keys(tagsBeyond(item, inherited, "Name") ?? {});
    if (lost.length > 0) this.note(item!, `the next apply changes or removes ${lost.length} of its tags`);
  }
}

/** The tags that an object has beyond those that it inherits. */
export function tagsBeyond(
  item: Item | undefined,
  inherited: Record<string, string>,
  ...without: string[]
): Props | undefined {
  const own = Object.entries(item?.tags ?? {}).filter(
    ([name, value]) => !without.includes(name) && fieldOf(inherited, name) !== value,
  );
  return own.length > 0 ? Object.fromEntries(own) : undefined;
}
