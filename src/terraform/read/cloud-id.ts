import { Fields } from "../expression/values";

/** EC2's ids and Azure's. Any other id may be a mere name, which another account or region can have too. */
const UNIQUE_ID = /^([a-z-]+-[\da-f]{8,17}|\/subscriptions\/.+)$/;

/** What two addresses have in common only if they hold the very same cloud object. */
export function cloudIdOf(type: string, { id, arn }: Fields): string | undefined {
  if (typeof id !== "string" || !/^(aws|azurerm)_/.test(type)) return undefined;
  // Each side of a peering has such a resource, under the peering's id, and deleting one deletes nothing.
  if (type === "aws_vpc_peering_connection_options") return undefined;
  if (UNIQUE_ID.test(id)) return `${type} ${id.toLowerCase()}`;
  return typeof arn === "string" && arn !== "" ? `${type} ${id} ${arn}` : undefined;
}
