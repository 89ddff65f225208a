import { ENTRY_FIELDS, Fields, is, required } from "../../core/fields";
import { KeyedEntry } from "../../core/entry";
import { UNNAMED } from "../../core/spec";
import { text } from "../../core/tokens";
import { ENTRIES } from "../common/fields";
import { checkId } from "../common/ids";
import { aws } from "../common/provider";
import { HostSetting } from "./host";
import { InstanceConnectEndpointOptions } from "./props";

export const ENDPOINT_FIELDS: Fields<InstanceConnectEndpointOptions> = {
  vpcId: required(is.string),
  subnetId: required(is.string),
  region: is.string,
  egress: ENTRIES,
  preserveClientIp: is.boolean,
  name: is.string,
  tags: is.tags,
  ...ENTRY_FIELDS,
};

/** Returns the endpoint's id. */
export function createEndpoint(
  entry: KeyedEntry,
  options: InstanceConnectEndpointOptions,
  setting: HostSetting,
): string {
  checkId(entry, "subnetId", options.subnetId, "subnet");
  const endpoint = aws.instanceConnectEndpoint(entry, UNNAMED, {
    region: setting.region,
    subnetId: options.subnetId,
    securityGroupIds: [setting.securityGroupId],
    // AWS's own default. The provider's is true, which not every instance type supports.
    preserveClientIp: options.preserveClientIp ?? false,
    tags: setting.name === undefined ? undefined : { Name: text(setting.name) },
  });
  entry.markMain(endpoint);
  return endpoint.id;
}
