import { tryParseAddress } from "../address";
import { blocksIn, isObject, Json, JsonObject } from "../json";
import { addressOf, respell } from "../printed-address";
import { Fields, isFields, mapFields, Value } from "../expression/values";
import { badDocument, checkFormatVersion } from "./documents";
import { Secretive, secretsIn } from "./secrets";

export interface StateObject extends Secretive {
  readonly address: string;
  /** The resource type, or `data.<type>`. */
  readonly type: string;
  readonly values: Fields;
  /** Such as `aws.west`. Only a raw state says so, and it is kept only for the root module's configurations. */
  readonly provider?: string;
  readonly isTainted: boolean;
  /** Left over from a replacement that failed halfway. */
  readonly isDeposed: boolean;
}

const STATE_VERSION = 4;

/** The objects in a state file, or in what `terraform show -json` makes of one. */
export function readState(document: JsonObject, name: string): StateObject[] {
  const list = (value: Json | undefined, what: string) => {
    if (value === undefined || value === null || (Array.isArray(value) && value.every(isObject)))
      return blocksIn(value);
    throw badDocument(name, "state", `"${what}" is not a list of objects, so the state is damaged`);
  };
  const checked = (object: StateObject, index: number): StateObject => {
    if (tryParseAddress(object.address)?.type === object.type && isFields(object.values)) return object;
    throw badDocument(
      name,
      "state",
      `object ${index + 1} has no valid address, type or attributes, so the state is damaged`,
    );
  };

  if ("format_version" in document) {
    checkFormatVersion(document, name, "state");
    const resourcesOf = (module: JsonObject): JsonObject[] => [
      ...list(module.resources, "resources"),
      ...list(module.child_modules, "child_modules").flatMap(resourcesOf),
    ];
    const roots = blocksIn(document.values).flatMap((values) => blocksIn(values.root_module));
    return roots.flatMap(resourcesOf).map(shownObject).map(checked);
  }
  const { version } = document;
  if (version !== STATE_VERSION) {
    const found = typeof version === "number" ? `state version ${version}` : "an unknown state version";
    const way = Number(version) < STATE_VERSION ? "Apply once with Terraform 1.x to upgrade it" : "Upgrade cdktf-keyed";
    throw badDocument(name, "state", `it has ${found}, and this release reads version ${STATE_VERSION}. ${way}`);
  }
  return list(document.resources, "resources")
    .flatMap((resource) => list(resource.instances, "instances").map((instance) => storedObject(resource, instance)))
    .map(checked);
}

const typeOf = ({ mode, type }: JsonObject) => (mode === "data" ? `data.${type}` : String(type));

function shownObject(resource: JsonObject): StateObject {
  const values = resource.values as Fields;
  return {
    address: respell(String(resource.address)),
    type: typeOf(resource),
    values,
    isTainted: resource.tainted === true,
    isDeposed: Boolean(resource.deposed_key),
    secrets: () => secretsIn(values, resource.sensitive_values),
  };
}

function storedObject(resource: JsonObject, instance: JsonObject): StateObject {
  const type = typeOf(resource);
  const block = `${resource.module ? `${respell(String(resource.module))}.` : ""}${type}.${resource.name ?? ""}`;
  const key = instance.index_key;
  const attributes = (instance.attributes ?? instance.attributes_flat) as Fields;
  const values = isFields(attributes) ? mapFields(attributes, untyped) : attributes;
  const [, source, alias] = /^provider\["[^"]*?([^"/]+)"\](\.[\w-]+)?$/.exec(String(resource.provider)) ?? [];
  const marks = () => {
    const paths = [instance.sensitive_attributes ?? []].flat();
    return Object.fromEntries(paths.map((path) => [blocksIn(path)[0]?.value, true]));
  };
  return {
    address: addressOf(block, typeof key === "string" || typeof key === "number" ? key : undefined),
    type,
    values,
    provider: source && source + (alias ?? ""),
    isTainted: instance.status === "tainted",
    isDeposed: Boolean(instance.deposed),
    secrets: () => secretsIn(values, marks()),
  };
}

/** A state stores an attribute of no fixed type together with its type. */
function untyped(value: Value): Value {
  return isFields(value) && "type" in value && Object.keys(value).sort().join() === "type,value" ? value.value : value;
}
