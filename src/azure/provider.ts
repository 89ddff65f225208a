import { IConstruct } from "constructs";
import { fail } from "../core/findings";
import { tryRequire } from "../util/optional";

const PACKAGE = "@cdktf/provider-azurerm";

/** Only function bodies may use these types: an app without the package must still type-check. */
interface Modules {
  "data-azurerm-managed-disk": typeof import("@cdktf/provider-azurerm/lib/data-azurerm-managed-disk");
  "linux-virtual-machine": typeof import("@cdktf/provider-azurerm/lib/linux-virtual-machine");
  "managed-disk": typeof import("@cdktf/provider-azurerm/lib/managed-disk");
  "network-interface": typeof import("@cdktf/provider-azurerm/lib/network-interface");
  "network-security-group": typeof import("@cdktf/provider-azurerm/lib/network-security-group");
  "network-security-rule": typeof import("@cdktf/provider-azurerm/lib/network-security-rule");
  "public-ip": typeof import("@cdktf/provider-azurerm/lib/public-ip");
  "resource-group": typeof import("@cdktf/provider-azurerm/lib/resource-group");
  "storage-account": typeof import("@cdktf/provider-azurerm/lib/storage-account");
  "subnet-network-security-group-association": typeof import("@cdktf/provider-azurerm/lib/subnet-network-security-group-association");
  "virtual-machine-data-disk-attachment": typeof import("@cdktf/provider-azurerm/lib/virtual-machine-data-disk-attachment");
}

/** Loads the classes of one resource type on first use. The package is optional, and its root index takes seconds. */
export function azurerm<Name extends keyof Modules>(user: IConstruct, name: Name): Modules[Name] {
  return (
    tryRequire<Modules[Name]>(`${PACKAGE}/lib/${name}`) ??
    fail(user, `the Azure constructs need the package ${PACKAGE}. Run \`npm install ${PACKAGE}\`.`)
  );
}
