import { setTimeout as sleep } from "node:timers/promises";
import { decode, encode } from "@msgpack/msgpack";
import { type Account, DEFAULT_ACCOUNT } from "./behaviour";
import { behaviourOf } from "./catalogue";
import type { Cloud } from "./cloud";
import { readDataSource } from "./data-sources";
import { LEGACY_GROUP_RULE, legacyGroupRule } from "./legacy-group-rule";
import { planChange } from "./plan-change";
import { plainResource, type ResourceApi } from "./resource-api";
import { type Block, dataSourceSchema, type ProviderName, providerSchema, resourceSchema } from "./schema";
import { validate } from "./validate";
import { conform, isUnknown, type Values } from "./values";

/** Long enough for a create that Terraform starts alongside to arrive first, even on a busy machine. */
const SLOW_DELETE_MS = 1000;

const IN_USE_RETRIES = 20;

export interface ProviderOptions {
  readonly cloud: Cloud;
  /** The resource and data source types to offer. Names that are neither are ignored. */
  readonly types: ReadonlySet<string>;
  readonly slowDeletes?: boolean;
}

/** The calls of provider.proto for one provider configuration. A call that throws is answered with a diagnostic. */
export function providerCalls(
  name: ProviderName,
  { cloud, types, slowDeletes }: ProviderOptions,
): Record<string, (request: any) => object | Promise<object>> {
  let account = DEFAULT_ACCOUNT;
  const api = (type: string): ResourceApi =>
    type === LEGACY_GROUP_RULE ? legacyGroupRule(cloud, account) : plainResource(type, cloud, account);

  return {
    GetProviderSchema: () => schemasOf(name, [...types].filter((type) => type.startsWith(`${name}_`)).sort()),
    ValidateProviderConfig: () => ({}),
    ValidateDataResourceConfig: () => ({}),
    StopProvider: () => ({}),
    ValidateResourceConfig: ({ type, value }) => ({ diagnostics: validate(type, unpack(value)).map(diagnostic) }),
    ConfigureProvider({ config }) {
      account = accountOf(unpack(config));
      return {};
    },
    UpgradeResourceState: ({ rawState }) => ({ state: { json: rawState.json } }),
    ReadResource: ({ type, value }) => ({ state: packState(type, api(type).read(unpack(value))) }),
    ReadDataSource: ({ type, value }) => ({ state: pack(readDataSource(type, unpack(value), account, cloud)) }),

    PlanResourceChange({ type, prior, next, config }) {
      const change = { prior: unpack(prior), proposed: unpack(next), config: unpack(config) };
      if (!change.proposed) return { state: next };
      const { planned, replacedBy } = planChange(type, change, account);
      const replacePaths = replacedBy.map((attribute) => ({ steps: [{ attribute }] }));
      // As with the real providers, the flag lets a plan hold defaults and spellings that the configuration does not.
      return { state: pack(planned), replacePaths, legacyTypeSystem: true };
    },

    async ApplyResourceChange({ type, prior, next }) {
      const [before, after] = [unpack(prior), unpack(next)];
      // Azure fills in a delegation's actions, which the flag lets the result have though the plan did not.
      const legacyTypeSystem = type === "azurerm_subnet";
      if (after)
        return { state: packState(type, before ? api(type).update(after) : api(type).create(after)), legacyTypeSystem };
      if (slowDeletes && canCollide(type)) await sleep(SLOW_DELETE_MS);
      // The providers retry while an object is in use, which lets a delete that runs alongside finish.
      const object = cloud.get(type, before.id);
      for (let tries = 0; tries < IN_USE_RETRIES && object && cloud.whyInUse(object); tries++) await sleep(100);
      api(type).delete(before);
      return { state: next };
    },

    ImportResourceState({ type, id }) {
      const [, bareId = id, region = account.region] = /^(.+)@([a-z]+(?:-[a-z]+)+-\d+)$/.exec(id) ?? [];
      const values = api(type).find(bareId, region);
      if (!values) throw new Error(`Cannot import non-existent remote object: ${type} ${id}`);
      return { resources: [{ type, value: packState(type, values) }] };
    },
  };
}

export function diagnostic(summary: string) {
  return { severity: 1, summary };
}

const schemaAnswers: Record<string, object> = {};

function schemasOf(name: ProviderName, types: string[]): object {
  const schemas = (read: (type: string) => Block | undefined) =>
    Object.fromEntries(types.filter(read).map((type) => [type, { block: wireBlock(read(type)!) }]));
  return (schemaAnswers[`${name} ${types}`] ??= {
    provider: { block: wireBlock(providerSchema(name)) },
    resources: schemas(resourceSchema),
    dataSources: schemas(dataSourceSchema),
    capabilities: { schemaIsCacheable: true },
  });
}

function canCollide(type: string): boolean {
  const { unique, disjoint } = behaviourOf(type);
  return type === LEGACY_GROUP_RULE || unique !== undefined || disjoint !== undefined;
}

function accountOf(config: Values): Account {
  const known = (value: any) => (isUnknown(value) ? undefined : value);
  return {
    region: known(config.region) ?? DEFAULT_ACCOUNT.region,
    subscriptionId: known(config.subscription_id) ?? DEFAULT_ACCOUNT.subscriptionId,
    defaultTags: known(config.default_tags?.[0]?.tags) ?? {},
  };
}

function wireBlock({ attributes, blocks }: Block): object {
  return {
    attributes: attributes.map((it) => ({ ...it, type: Buffer.from(JSON.stringify(it.type)) })),
    blocks: blocks.map((it) => ({ ...it, block: wireBlock(it.block) })),
  };
}

function unpack(value: { msgpack: Uint8Array }): Values {
  return decode(value.msgpack) as Values;
}

function pack(values: Values | null) {
  return { msgpack: Buffer.from(encode(values)) };
}

function packState(type: string, values: Values | null) {
  return pack(values && conform(resourceSchema(type)!, values));
}
