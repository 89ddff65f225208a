import { LinuxVmFleet } from "../../src/azure";
import { synthError, synthStack } from "../support/synth";

export const SSH_KEY = "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIO081CbrdSLxhPX574OKhIA15MpDI33SUIC68XqXtkMb";
export const PLACE = { resourceGroupName: "app", location: "westeurope" };
export const GROUP_ID = "/subscriptions/00000000-0000-0000-0000-000000000000/resourceGroups/app";
export const NSG_ID = `${GROUP_ID}/providers/Microsoft.Network/networkSecurityGroups/web`;
export const subnetId = (name) => `${GROUP_ID}/providers/Microsoft.Network/virtualNetworks/net/subnets/${name}`;

export const synthAzure = (build) => synthStack(build, ["azurerm"]);
export const azureError = (build) => synthError(build, ["azurerm"]);

/** A fleet that has all it needs but VMs. */
export const newFleet = (stack, props) =>
  new LinuxVmFleet(stack, "fleet", {
    ...PLACE,
    subnetId: subnetId("web"),
    size: "Standard_B2s",
    adminSshKeys: [SSH_KEY],
    ...props,
  });

/** The address of every Azure object in a stack. */
export function addressesIn(config) {
  return Object.entries<any>(config.resource)
    .filter(([type]) => type.startsWith("azurerm_"))
    .flatMap(([type, blocks]) =>
      Object.keys(blocks).flatMap((name) => {
        const keys = config.locals?.[`${name}__keys`];
        if (blocks[name].for_each && !keys) return [];
        return keys ? Object.keys(keys).map((key) => `${type}.${name}["${key}"]`) : [`${type}.${name}`];
      }),
    )
    .sort();
}

/** The arguments of a type's one block. Those that all its entries share are written there as they are. */
export function argumentsIn(config, type) {
  const [{ "//": _comment, for_each: _keys, ...written }] = Object.values<any>(config.resource[type]);
  return written;
}
