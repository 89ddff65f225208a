import type { Account } from "./behaviour";
import { behaviourOf } from "./catalogue";
import { resourceSchema } from "./schema";
import { isEmpty, isNull, isUnknown, isZero, markComputed, same, UNKNOWN, type Values } from "./values";

export interface Change {
  /** Null for a new object. */
  prior: Values | null;
  /** Terraform's merge of the configuration with the prior computed values. */
  proposed: Values;
  config: Values;
}

/** What an object will look like after a change, and the arguments that force its replacement. */
export function planChange(type: string, change: Change, account: Account): { planned: Values; replacedBy: string[] } {
  const { prior, config } = change;
  const behaviour = behaviourOf(type);
  const schema = resourceSchema(type)!;
  const planned = markComputed(schema, withImpliedValues(type, change, account), prior);
  if (!prior) return { planned, replacedBy: [] };

  const isUnset = behaviour.exactNulls ? isEmpty : isZero;
  const changed: string[] = [];
  for (const [name, value] of Object.entries(planned)) {
    const kept = behaviour.computedBlocks?.includes(name) && isEmpty(value);
    if (kept || (isUnset(value) && isUnset(prior[name]))) planned[name] = prior[name];
    else if (!same(value, prior[name])) changed.push(name);
  }
  for (const name of changed.flatMap((cause) => behaviour.recomputedBy?.[cause] ?? [])) {
    if (isNull(config[name])) planned[name] = UNKNOWN;
  }
  const replacedBy = changed.filter(
    (name) =>
      (name === "region" && isRegional(type)) ||
      behaviour.replacedBy?.includes(name) ||
      behaviour.replacedIf?.[name]?.(prior[name], planned[name], prior, planned),
  );
  return { planned, replacedBy };
}

/** Adds what the provider knows at plan time: defaults, its own spellings, its region and its tags. */
function withImpliedValues(type: string, { proposed, config }: Change, account: Account): Values {
  const behaviour = behaviourOf(type);
  const values = { ...proposed };
  for (const [name, value] of Object.entries(behaviour.defaults ?? {})) values[name] ??= value;
  for (const [name, canonical] of Object.entries(behaviour.canonical ?? {})) {
    if (typeof values[name] === "string") values[name] = canonical(values[name]);
  }
  if (isRegional(type)) values.region = config.region ?? account.region;
  if (values.tags && !isUnknown(values.tags)) {
    values.tags = Object.fromEntries(Object.entries(values.tags).filter(([, value]) => !isNull(value)));
  }
  if ("tags_all" in values) {
    values.tags_all = isUnknown(values.tags) ? UNKNOWN : { ...account.defaultTags, ...values.tags };
  }
  return values;
}

function isRegional(type: string): boolean {
  return type.startsWith("aws_") && resourceSchema(type)!.attributes.some((it) => it.name === "region" && it.optional);
}
