import type { Values } from "./stand-in/values";

/** The address and attributes of each current instance in a state. Reading them here saves a start of Terraform. */
export function instancesIn(stateText: string): [string, Values][] {
  const { resources = [] } = JSON.parse(stateText);
  return resources.flatMap(({ module, mode, type, name, instances }) => {
    const resource = [module, mode === "data" && "data", type, name].filter(Boolean).join(".");
    const current = instances.filter(({ deposed }) => !deposed);
    return current.map(({ index_key: key, attributes }) => [resource + indexOf(key), attributes]);
  });
}

/** As Terraform prints it, with `${` and `%{` escaped. */
function indexOf(key?: string | number): string {
  return key === undefined ? "" : `[${JSON.stringify(key).replace(/([$%])\{/g, "$1$1{")}]`;
}
