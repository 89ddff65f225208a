import { IConstruct } from "constructs";
import { fail } from "../core/findings";
import { tryRequire } from "../util/optional";

const PACKAGE = "@cdktf/provider-azurerm";

/** Only function bodies may use these types: an app without the package must still type-check. */
interface Modules {
  "data-azurerm-managed-disk": typeof import("@cdktf/provider-azurerm/lib/data-azurerm-managed-disk");
  "linux-virtual-machine": typeof import("@cdktf/provider-azurerm/lib/linux-virtual-machine");
  "managed-disk": typeof import("@cdktf/provider-azurerm/lib/managed-disk");
  "nat-gateway": typeof import("@cdktf/provider-azurerm/lib/nat-gateway");
  "nat-gateway-public-ip-association": typeof import("@cdktf/provider-azurerm/lib/nat-gateway-public-ip-association");
  "network-interface": typeof import("@cdktf/provider-azurerm/lib/network-interface");
  "network-security-group": typeof import("@cdktf/provider-azurerm/lib/network-security-group");
  "network-security-rule": typeof import("@cdktf/provider-azurerm/lib/network-security-rule");
  "public-ip": typeof import("@cdktf/provider-azurerm/lib/public-ip");
  "resource-group": typeof import("@cdktf/provider-azurerm/lib/resource-group");
  route: typeof import("@cdktf/provider-azurerm/lib/route");
  "route-table": typeof import("@cdktf/provider-azurerm/lib/route-table");
  "storage-account": typeof import("@cdktf/provider-azurerm/lib/storage-account");
  subnet: typeof import("@cdktf/provider-azurerm/lib/subnet");
  "subnet-nat-gateway-association": typeof import("@cdktf/provider-azurerm/lib/subnet-nat-gateway-association");
  "subnet-network-security-group-association": typeof import("@cdktf/provider-azurerm/lib/subnet-network-security-group-association");
  "subnet-route-table-association": typeof import("@cdktf/provider-azurerm/lib/subnet-route-table-association");
  "virtual-machine-data-disk-attachment": typeof import("@cdktf/provider-azurerm/lib/virtual-machine-data-disk-attachment");
  "virtual-network": typeof import("@cdktf/provider-azurerm/lib/virtual-network");
  "virtual-network-peering": typeof import("@cdktf/provider-azurerm/lib/virtual-network-peering");
}

/** Loads the classes of one resource type on first use. The package is optional, and its root index takes seconds. */
export function azurerm<Name extends keyof Modules>(user: IConstruct, name: Name): Modules[Name] {
  return (
    tryRequire<Modules[Name]>(`${PACKAGE}/lib/${name}`) ??
    fail(user, `the Azure constructs need the package ${PACKAGE}. Run \`npm install ${PACKAGE}\`.`)
  );
}
