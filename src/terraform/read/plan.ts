import { tryParseAddress } from "../address";
import { blocksIn, isObject, Json, JsonObject } from "../json";
import { isHelper } from "../helpers";
import { respell, withoutKeys } from "../printed-address";
import { Fields, isFields, Unknown, Value } from "../expression/values";
import { cloudIdOf } from "./cloud-id";
import { badDocument, checkFormatVersion } from "./documents";
import { hasFlag, Secretive, secretsIn } from "./secrets";

export type Action = "create" | "update" | "replace" | "delete" | "keep";

/** What a plan does to one object. */
export interface Change extends Secretive {
  readonly address: string;
  readonly type: string;
  readonly action: Action;
  readonly createsFirst: boolean;
  readonly isImport: boolean;
  readonly before: Fields;
  /** An argument that is not known yet is `Unknown`. What the provider is yet to compute is left out. */
  readonly after: Fields;
  /** The arguments that its block sets. */
  readonly configured: readonly string[];
}

export interface Plan {
  /** Of managed resources, less those that stay as they are. */
  readonly changes: readonly Change[];
  /** The address of each cloud object that is to live on, by `cloudIdOf`. */
  readonly kept: ReadonlyMap<string, string>;
  /** Planning stopped at an error, so changes are missing. */
  readonly isPartial: boolean;
  /** It leaves changes for a later plan, as with `-target`. */
  readonly isIncomplete: boolean;
}

const ACTIONS = new Map<string, Action>([
  ["create", "create"],
  ["update", "update"],
  ["delete", "delete"],
  ["delete,create", "replace"],
  ["create,delete", "replace"],
  ["forget,create", "create"],
  ["create,forget", "create"],
  ["forget", "keep"],
  ["no-op", "keep"],
]);

const AT_APPLY = new Unknown("(known after apply)");

export function readPlan(document: JsonObject, name: string): Plan {
  checkFormatVersion(document, name, "plan");
  const damaged = (what: string) => badDocument(name, "plan", `${what}, so the plan is damaged`);
  const entries = document.resource_changes ?? [];
  if (!Array.isArray(entries) || !entries.every(isObject)) throw damaged('"resource_changes" is not a list of objects');

  const blocks = configuredBlocks(document);
  const kept = new Map<string, string>();
  const changes = entries.flatMap(({ address: written, type, mode, deposed, change }, index): Change[] => {
    // A deposed object goes whatever the configuration says.
    if (mode === "data" || mode === "ephemeral" || deposed) return [];
    if (typeof written !== "string" || typeof type !== "string" || tryParseAddress(written)?.type !== type) {
      throw damaged(`resource_changes[${index}] lacks its address or type`);
    }
    if (!isObject(change) || !Array.isArray(change.actions))
      throw damaged(`resource_changes[${index}] lacks its actions`);
    const action = ACTIONS.get(change.actions.join());
    if (!action)
      throw new Error(
        `${name}: resource_changes[${index}] has an action that this release does not know. Upgrade cdktf-keyed.`,
      );
    const cloudId =
      (action === "keep" || action === "update") && isFields(change.before) && cloudIdOf(type, change.before);
    if (cloudId) kept.set(cloudId, respell(written));
    if ((action === "keep" && !change.importing) || isHelper(written)) return [];

    const block = blocks.get(withoutKeys(written));
    const fields = (value: unknown) => (isFields(value) ? value : {});
    const before = fields(change.before);
    const planned = fields(withUnknowns(change.after, change.after_unknown, block?.expressions));
    const after = block?.region && !planned.region ? { ...planned, region: block.region } : planned;
    return [
      {
        address: respell(written),
        type,
        action,
        createsFirst: action === "replace" && change.actions[0] === "create",
        isImport: Boolean(change.importing),
        before,
        after,
        configured: Object.keys(block?.expressions ?? {}),
        secrets: () => [...secretsIn(before, change.before_sensitive), ...secretsIn(after, change.after_sensitive)],
      },
    ];
  });
  return { changes, kept, isPartial: document.errored === true, isIncomplete: document.complete === false };
}

interface ConfiguredBlock {
  readonly expressions: JsonObject;
  /** That of its AWS provider. Before version 6, a resource does not have one of its own. */
  readonly region?: string;
}

const child = (parent: Json | undefined, ...names: string[]) =>
  names.reduce((value, name) => (isObject(value) && Object.hasOwn(value, name) ? value[name] : undefined), parent);

function configuredBlocks({ configuration }: JsonObject): Map<string, ConfiguredBlock> {
  const blocks = new Map<string, ConfiguredBlock>();
  const visit = (module: Json | undefined, prefix: string) => {
    for (const { address, type, expressions, provider_config_key: key } of blocksIn(child(module, "resources"))) {
      const region = child(configuration, "provider_config", String(key), "expressions", "region", "constant_value");
      blocks.set(prefix + address, {
        expressions: isObject(expressions) ? expressions : {},
        region: typeof region === "string" && /^aws_(?!iam_)/.test(String(type)) ? region : undefined,
      });
    }
    for (const [name, call] of blocksIn(child(module, "module_calls")).flatMap(Object.entries<Json | undefined>)) {
      visit(child(call, "module"), `${prefix}module.${name}.`);
    }
  };
  visit(child(configuration, "root_module"), "");
  return blocks;
}

/** Only the configuration tells an argument that waits for another object from an attribute that is computed. */
function withUnknowns(value: Json | undefined, unknown: Json | undefined, expression: Json | undefined): Value {
  if (unknown === true) return expression === undefined ? null : AT_APPLY;
  if (!hasFlag(unknown)) return (value ?? null) as Value;
  const isWhole = Array.isArray(child(expression, "references"));
  if (Array.isArray(unknown)) {
    const items = Array.isArray(value) ? value : [];
    return unknown.map((flag, at) =>
      withUnknowns(items[at], flag, Array.isArray(expression) ? expression[0] : expression),
    );
  }
  const names = Object.keys({ ...(isObject(value) && value), ...(unknown as JsonObject) });
  return Object.fromEntries(
    names.map((name) => [
      name,
      withUnknowns(child(value, name), child(unknown, name), isWhole ? expression : child(expression, name)),
    ]),
  );
}
