import { parseAddress } from "../../src/terraform/address";

/** A state file from attributes by address. `$` holds an instance's other fields, and `provider` an alias. */
export function stateOf(objects: Record<string, any> | [string, any][]) {
  const entries = Array.isArray(objects) ? objects : Object.entries(objects);
  const resources = entries.map(([address, { $ = {}, provider = "", ...attributes }], index) => {
    const { modules, type, name, key } = parseAddress(address);
    return {
      module: modules.slice(0, -1) || undefined,
      mode: type.startsWith("data.") ? "data" : "managed",
      type: type.replace("data.", ""),
      name,
      provider: `provider["registry.terraform.io/hashicorp/aws"]${provider && `.${provider}`}`,
      instances: [{ index_key: key, attributes: { id: `id-${index}`, ...attributes }, ...$ }],
    };
  });
  return { version: 4, terraform_version: "1.11.4", serial: 1, lineage: "test", resources };
}

/** One entry of a plan. Its actions follow from which sides are given. */
export function change(address, before, after, more = {}) {
  const actions = [before ? (after ? "update" : "delete") : "create"];
  return { address, mode: "managed", type: parseAddress(address).type, change: { actions, before, after, ...more } };
}

export const planOf = (...changes) => ({ format_version: "1.2", planned_values: {}, resource_changes: changes });
