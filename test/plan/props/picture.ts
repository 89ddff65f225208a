import { readFileSync } from "node:fs";
import { isZero } from "../../support/stand-in/values";
import type { Workspace } from "../../support/terraform";

/** What the cloud makes up anew for each object. */
const MADE_UP =
  /^(id|arn|private_ip(_address)?|public_ip|ip_address|default_\w+_id|main_route_table_id|dhcp_options_id|prefix_list_id|ipv6_association_id|(primary_)?network_interface_id)$/;
/** Where one of those is an argument. */
const GIVEN = /^aws_(vpc_security_group_\w+\.prefix_list_id|route\.network_interface_id|customer_gateway\.ip_address)$/;

/**
 * What the cloud has for each module, in a form that is the same for an object and for one that is made again: an id is
 * given as its object's address, and what is unset is left out.
 */
export function picturesOf(ws: Workspace): Record<string, Record<string, unknown>> {
  const objects = JSON.parse(readFileSync(ws.statePath, "utf8")).resources.flatMap(
    ({ mode, module, type, name, instances }) =>
      instances.flatMap(({ index_key: key = "", attributes }) => {
        const object = mode === "managed" && ws.cloud.get(type, attributes.id);
        return object ? [{ module: module.replace("module.", ""), address: `${type}.${name}[${key}]`, ...object }] : [];
      }),
  );
  // A peering's accepter has the peering's id, and comes later.
  const addresses = new Map<string, string>(objects.map(({ id, address }) => [id, address]).reverse());

  const plain = (value) => {
    if (typeof value === "string") {
      if (/^\w+-of-/.test(value)) return undefined;
      return value
        .replace(/[a-z-]+-0[\da-f]{16}/g, (id) => addresses.get(id) ?? id)
        .replace(/20250101\d{18}/g, "")
        .replace(/^2600:1f18:\w+:/, "");
    }
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map(plain).filter((it) => !isZero(it));
    // Network rules that allow all are as good as none.
    if (value.default_action === "Allow") return undefined;
    // AWS reports these for every log in a bucket.
    if (value.file_format === "plain-text" && !value.per_hour_partition && !value.hive_compatible_partitions)
      return undefined;
    // Azure may hand out the same address again.
    const isHandedOut = (name) => name === "private_ip_address" && value.private_ip_address_allocation === "Dynamic";
    const fields = Object.entries(value).map(([name, it]) => [name, !isHandedOut(name) && plain(it)]);
    return Object.fromEntries(fields.filter(([, it]) => !isZero(it)));
  };

  const pictures = {};
  for (const { module, address, type, values } of objects) {
    const own = Object.entries(values).filter(([name]) => !MADE_UP.test(name) || GIVEN.test(`${type}.${name}`));
    (pictures[module] ??= {})[address] = plain(Object.fromEntries(own));
  }
  return pictures;
}
