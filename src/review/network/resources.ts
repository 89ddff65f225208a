// One view of a stack and of a state, in which every reference to an object is that object's address.
import { groupBy } from "../../util/collections";
import { shortDigest } from "../../util/digest";
import { Expansion, regionOf } from "../../terraform/expand";
import { Evaluator, Scope } from "../../terraform/expression/evaluate";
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
import { fromValues } from "../../identity/match/subject";
import { interpolate, referencesIn } from "../../terraform/template";
import { isState, managedIn, Source } from "../source";

export interface Resource {
  readonly type: string;
  readonly address: string;
  /** As written. `Resources` gives them with their references resolved. */
  readonly values: Fields;
  /** True, or the code that decides at plan time whether it exists. */
  readonly presence: true | string;
  readonly region?: string;
  secrets?(): readonly string[];
}

/** The code that decides whether a resource exists, unless it surely does whenever its owner does. */
export const switchOf = ({ presence }: Resource, owner: Resource | undefined): string | undefined =>
  presence === true || presence === owner?.presence ? undefined : presence;

export interface Outlook {
  /** The address that an object has on the other side of a comparison. */
  rename?(address: string): string;
  /** What a state knows of the object that is to be at an address. */
  stored?(address: string): Fields | undefined;
}

/** What AWS makes with each VPC goes by the VPC's attribute, whether or not a resource manages it. */
export const DEFAULTS = {
  acl: "default_network_acl_id",
  table: "default_route_table_id",
  group: "default_security_group_id",
};

/** The types that stand for an object of another resource, and the argument that names it. */
const STAND_FOR: Record<string, string> = {
  aws_default_network_acl: DEFAULTS.acl,
  aws_default_route_table: DEFAULTS.table,
  aws_vpc_peering_connection_accepter: "vpc_peering_connection_id",
};

/** Such a resource may have the id of the object that it adds to. */
const BORROWS_ID = /_(association|attachment|rule|options|policy|dns)$/;

/**
 * AWS picks a VPC's IPv6 range at apply. Until then, one in this retired part of the address space stands in for it,
 * so that the ranges which are derived from it can be compared.
 */
export const STAND_IN_RANGES = "3ffe::/16";
const standIn = (id: string) => `3ffe:${shortDigest(id, 10).replace(/(....)(....)(..)/, "$1:$2:$300")}::/56`;

export class Resources {
  public readonly isState: boolean;
  private readonly byAddress: Map<string, Resource>;
  private readonly byType: Map<string, Resource[]>;
  private readonly byId = new Map<string, Resource>();
  private readonly idsInCloud = new Map<string, string>();
  private readonly evaluator = new Evaluator();
  private readonly resolved = new Map<string, Value>();
  private readonly scope: Scope = { read: (address, name) => (name ? this.read(address, name) : undefined) };

  constructor(
    source: Source,
    private readonly outlook: Outlook = {},
  ) {
    this.isState = isState(source);
    const all = isState(source) ? managedIn(source).map(fromState) : fromStack(source);
    this.byAddress = new Map(all.map((resource) => [resource.address, resource]));
    this.byType = groupBy(all, ({ type }) => type);

    const isLinked = ({ type }: Resource) => Object.hasOwn(STAND_FOR, type) || type === "aws_default_security_group";
    const imports = isState(source) ? undefined : source.imports;
    const storedOf = ({ address, values }: Resource) => (this.isState ? values : outlook.stored?.(address));
    for (const resource of all.filter((it) => !isLinked(it))) {
      const id = this.idOf(resource);
      this.byId.set(id, resource);
      if (!BORROWS_ID.test(resource.type))
        this.noteCloudId(storedOf(resource)?.id ?? imports?.get(resource.address), id);
    }
    // Later, since a VPC gives a table of the user's as its default if that is the main one.
    for (const vpc of this.of("aws_vpc")) {
      for (const name of Object.values(DEFAULTS)) this.noteCloudId(storedOf(vpc)?.[name], `${this.idOf(vpc)}.${name}`);
    }
    for (const resource of all.filter(isLinked)) {
      if (!this.byId.has(this.idOf(resource))) this.byId.set(this.idOf(resource), resource);
    }
  }

  public of(...types: string[]): Resource[] {
    return types.flatMap((type) => this.byType.get(type) ?? []);
  }

  public at(address: string): Resource | undefined {
    return this.byAddress.get(address);
  }

  /** The resource behind what `link` gives. */
  public get(id: string | undefined): Resource | undefined {
    return id === undefined ? undefined : this.byId.get(id);
  }

  public idOf(resource: Resource): string {
    const { type, address } = resource;
    if (type === "aws_default_security_group") return `${this.link(resource, "vpc_id")}.${DEFAULTS.group}`;
    return (
      (Object.hasOwn(STAND_FOR, type) && this.link(resource, STAND_FOR[type])) ||
      (this.outlook.rename?.(address) ?? address)
    );
  }

  /** What to call an object in a report. */
  public nameOf(id: string): string {
    return this.get(id)?.address ?? id;
  }

  /** Nothing for an argument that is unset or empty. */
  public value({ values }: Pick<Resource, "values">, name: string): Value | undefined {
    const value = this.resolve(values[name] ?? null);
    return value === null || value === "" ? undefined : value;
  }

  public list(resource: Pick<Resource, "values">, name: string): Value[] {
    const value = this.value(resource, name);
    if (Array.isArray(value)) return value.filter((item) => item !== null && item !== "");
    return value === undefined ? [] : [value];
  }

  /** The object that an argument names: ours by its address, and any other by its id or by the code that gives that. */
  public link(resource: Pick<Resource, "values">, name: string): string | undefined {
    const value = this.value(resource, name);
    return value === undefined ? undefined : this.asLink(value);
  }

  public links(resource: Pick<Resource, "values">, name: string): string[] {
    return this.list(resource, name).map((item) => this.asLink(item));
  }

  /** Azure's resources name their parent by its resource group and name, in any case. `id` is set for one of ours. */
  public azureParents(type: string, argument: string): (child: Resource) => { id?: string; name: string } {
    const nameIn = (resource: Resource, field: string) =>
      `${this.link(resource, "resource_group_name")}/${this.link(resource, field)}`;
    const ids = new Map(this.of(type).map((it) => [nameIn(it, "name").toLowerCase(), this.idOf(it)]));
    return (child) => {
      const name = nameIn(child, argument);
      return { id: ids.get(name.toLowerCase()), name };
    };
  }

  public asLink(value: Value): string {
    if (!isScalar(value)) return codeOf(value);
    return this.idsInCloud.get(String(value).toLowerCase()) ?? String(value);
  }

  /** The ids of the objects that a value refers to, also from within code that cannot be worked out. */
  public mentionedIn(value: Value | undefined): string[] {
    if (typeof value !== "object" || value === null) return [];
    if (!(value instanceof Unknown)) return Object.values(value).flatMap((item) => this.mentionedIn(item));
    return referencesIn(interpolate(value.code)).flatMap(({ address, block }) => {
      const one = this.at(address);
      const all = one ? [one] : this.of(block.split(".")[0]).filter((it) => it.address.startsWith(`${block}[`));
      return all.map((resource) => this.idOf(resource));
    });
  }

  public resolve(value: Value): Value {
    if (this.isState || typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => this.resolve(item));
    if (isFields(value)) return mapFields(value, (item) => this.resolve(item));
    const { code, details } = value;
    if (!this.resolved.has(code)) {
      // Stands in meanwhile, should the value depend on itself.
      this.resolved.set(code, value);
      const isId = details.source !== undefined && code === `${details.source}.id`;
      this.resolved.set(
        code,
        (isId && this.read(details.source, "id")) || this.evaluator.again(this.withoutSplats(value), this.scope),
      );
    }
    return this.resolved.get(code)!;
  }

  /** An attribute as far as it can be told before an apply. */
  public read(address: string, name: string): Value | undefined {
    const resource = this.at(address);
    const stored = fieldOf(this.outlook.stored?.(address), name) || undefined;
    if (!resource || resource.type === "module") return stored;
    const id = this.idOf(resource);
    if (name === "id") return id;
    const attribute = name.replace(/^main_route/, "default_route");
    if (resource.type === "aws_vpc" && Object.values(DEFAULTS).includes(attribute)) return `${id}.${attribute}`;
    const isGenerated = name === "ipv6_cidr_block" && this.value(resource, "assign_generated_ipv6_cidr_block") === true;
    return this.value(resource, name) ?? stored ?? (isGenerated ? standIn(id) : new Unknown(`${id}.${name}`));
  }

  /** Spells out the instances of a block with `count`, as in `aws_subnet.app[*].id`. */
  private withoutSplats(value: Unknown): Value {
    const read = (block: string, name: string | undefined) => {
      const instances: Unknown[] = [];
      while (!name && this.at(`${block}[${instances.length}]`))
        instances.push(new Unknown(`${block}[${instances.length}]`));
      return instances.length > 0 ? instances : undefined;
    };
    return value.code.includes("[*]") ? this.evaluator.again(value, { read }) : value;
  }

  private noteCloudId(cloudId: Value | undefined, id: string): void {
    if (typeof cloudId !== "string") return;
    const key = cloudId.toLowerCase().replace(/@[a-z\d-]+$/, "");
    if (!this.idsInCloud.has(key)) this.idsInCloud.set(key, id);
  }
}

function fromState({ type, address, values, secrets }: ReturnType<typeof managedIn>[number]): Resource {
  const region = fromValues(type, address, values).argument("region");
  return { type, address, values, secrets, presence: true, region: typeof region === "string" ? region : undefined };
}

function fromStack(stack: Expansion): Resource[] {
  return [...stack.instances.values()].flatMap((instance) => {
    const { type, address, presence } = instance;
    if (presence === false || type.startsWith("data.")) return [];
    const region = regionOf(instance, stack);
    return {
      type,
      address,
      presence,
      values: instance.arguments,
      region: typeof region === "string" ? region : undefined,
    };
  });
}
