import { createHash } from "node:crypto";
import { type Account, DEFAULT_ACCOUNT, overlap } from "./behaviour";
import { behaviourOf, computeValues } from "./catalogue";
import { dependentsOf } from "./dependencies";
import { LEGACY_GROUP_RULE } from "./legacy-group-rule";
import { planChange } from "./plan-change";
import { refuse } from "./refusals";
import { resourceSchema } from "./schema";
import { conform, isUnknown, resolveUnknowns, type Values } from "./values";

export interface CloudObject {
  readonly type: string;
  readonly id: string;
  /** Terraform's next refresh sees any edit made here. */
  values: Values;
}

export interface CloudEvent {
  readonly action: "create" | "update" | "delete";
  readonly type: string;
  readonly id: string;
}

/** What exists, as AWS and Azure would know it. It refuses duplicates, deleting what is in use, and what is in refusals.ts. */
export class Cloud {
  /** What Terraform has done, in the order it took effect. */
  readonly log: CloudEvent[] = [];
  /** SSM parameter values, by name. */
  readonly parameters = new Map<string, string>();

  private readonly byId = new Map<string, CloudObject>();
  private readonly byUniqueKey = new Map<string, CloudObject>();
  private serial = 0;

  objects(): CloudObject[] {
    return [...this.byId.values()];
  }

  /** A cloud with the same objects and the same past, which goes on by itself. */
  copy(): Cloud {
    const copy = new Cloud();
    for (const { type, values } of this.objects()) copy.store(type, JSON.parse(JSON.stringify(values)));
    for (const [name, value] of this.parameters) copy.parameters.set(name, value);
    copy.log.push(...this.log);
    copy.serial = this.serial;
    return copy;
  }

  /** Seeds an object that no state knows, without a log entry. Omitted values, `id` included, are filled in. */
  add(type: string, values: Values): CloudObject {
    const schema = resourceSchema(type);
    if (!schema) throw new Error(`There is no resource type ${type}.`);
    if (type === LEGACY_GROUP_RULE) throw new Error("Add one aws_vpc_security_group_*_rule for each peer instead.");
    const config = conform(schema, values);
    const strays = Object.keys(values).filter((name) => !(name in config));
    if (strays.length > 0) throw new Error(`${type} has no attribute ${strays.join(", ")}.`);

    const { planned } = planChange(type, { prior: null, proposed: config, config }, DEFAULT_ACCOUNT);
    return this.store(type, this.complete(type, planned, DEFAULT_ACCOUNT));
  }

  get(type: string, id: string): CloudObject | undefined {
    return this.byId.get(`${type} ${id}`);
  }

  /** The object that these values would duplicate. */
  holder(type: string, values: Values): CloudObject | undefined {
    return uniqueKeys(type, values)
      .map(({ key }) => this.byUniqueKey.get(key))
      .find(Boolean);
  }

  /** Computes whatever is unknown in planned values. */
  complete(type: string, planned: Values, account: Account): Values {
    const serial = ++this.serial;
    // Hashed, so that no test comes to rely on ids sorting in the order of creation.
    const newId = (prefix: string) =>
      `${prefix}-0${createHash("sha256").update(`${prefix}${serial}`).digest("hex").slice(0, 16)}`;
    const unknown = Object.keys(planned).filter((name) => isUnknown(planned[name]));
    const known = { ...planned, ...Object.fromEntries(unknown.map((name) => [name, null])) };
    const computed = computeValues(type, known, { account, serial, newId });

    const values = { ...planned };
    for (const name of unknown) values[name] = computed[name] ?? values[name];
    // A few types have no `id` attribute, but their other made-up values are derived from one.
    values.id ??= computed.id;
    const complete = resolveUnknowns(resourceSchema(type)!, values, values.id);
    for (const [name, report] of Object.entries(behaviourOf(type).reported ?? {}))
      complete[name] &&= report(complete[name]);
    return complete;
  }

  create(type: string, values: Values): CloudObject {
    const holder = this.holder(type, values);
    const { onDuplicate } = behaviourOf(type);
    if (holder && onDuplicate === "adopt") return holder;
    if (holder && onDuplicate === "evict") this.delete(holder);
    this.refuse(type, values);

    const object = this.store(type, values);
    this.log.push({ action: "create", type, id: object.id });
    return object;
  }

  update(object: CloudObject, values: Values): void {
    this.refuseDuplicate(object.type, values, object);
    this.refuse(object.type, values, object.values);
    this.release(object);
    object.values = behaviourOf(object.type).afterUpdate?.(values, object.values) ?? values;
    this.claim(object);
    this.log.push({ action: "update", type: object.type, id: object.id });
  }

  /** Throws the cloud's error for what plans well and cannot be applied. */
  refuse(type: string, values: Values, before?: Values): void {
    refuse(type, values, before, () => this.objects());
  }

  /** The error with which the cloud would refuse to delete an object. */
  whyInUse(object: CloudObject): string | undefined {
    const user = dependentsOf(object, () => this.objects()).find(({ error }) => error);
    return user && `${user.error}: ${object.id} is in use by ${user.child.type} ${user.child.id}`;
  }

  delete(object: CloudObject): void {
    const error = this.whyInUse(object);
    if (error) throw new Error(error);
    for (const { child } of dependentsOf(object, () => this.objects())) this.delete(child);
    this.release(object);
    this.byId.delete(`${object.type} ${object.id}`);
    this.log.push({ action: "delete", type: object.type, id: object.id });
  }

  /** Throws the cloud's error if the values collide with an object other than `self`. */
  refuseDuplicate(type: string, values: Values, self?: CloudObject): void {
    for (const { key, error } of uniqueKeys(type, values)) {
      const holder = this.byUniqueKey.get(key);
      if (holder && holder !== self) throw new Error(`${error}: ${key} is taken by ${holder.id}`);
    }
    const { disjoint } = behaviourOf(type);
    if (!disjoint) return;
    const parent = disjoint.parent(values);
    for (const other of this.byId.values()) {
      if (other === self || other.type !== type || disjoint.parent(other.values) !== parent) continue;
      const clash = disjoint.ranges(values).find((a) => disjoint.ranges(other.values).some((b) => overlap(a, b)));
      if (clash) throw new Error(`${disjoint.error}: ${clash} overlaps ${other.id}`);
    }
  }

  /** Puts an object into the cloud just as it is given. */
  store(type: string, values: Values): CloudObject {
    this.refuseDuplicate(type, values);
    const object = { type, id: values.id, values };
    this.byId.set(`${type} ${object.id}`, object);
    this.claim(object);
    return object;
  }

  private claim(object: CloudObject): void {
    for (const { key } of uniqueKeys(object.type, object.values)) this.byUniqueKey.set(key, object);
  }

  /** By owner rather than by key, since a test may have edited the values. */
  private release(object: CloudObject): void {
    for (const [key, holder] of this.byUniqueKey) if (holder === object) this.byUniqueKey.delete(key);
  }
}

function uniqueKeys(type: string, values: Values): { key: string; error: string }[] {
  return (behaviourOf(type).unique ?? []).flatMap((rule) => {
    const key = rule.key(values);
    return key === undefined ? [] : [{ key: `${type} (${key})`, error: rule.error }];
  });
}
