import { refuseShrinking } from "../../core/edits";
import { KeyedEntry } from "../../core/entry";
import { text } from "../../core/tokens";
import { partName } from "../names";
import { azurerm } from "../provider";
import { asSet } from "../sets";
import { checkNetworkEdit } from "./network-edits";
import { KeyedLinuxVm, VmImageReference } from "./parts";
import { LinuxVmEntry } from "./props";

/** Changing this would replace every VM that relies on it. */
const DEFAULT_IMAGE: VmImageReference = { publisher: "Canonical", offer: "ubuntu-24_04-lts", sku: "server" };
export const DEFAULT_DISK_TYPE = "StandardSSD_LRS";

/** A VM's entry with the fleet's settings filled in, and the name that it has in Azure. */
export type NamedVm = LinuxVmEntry & { readonly name: string };

export function placementOf({ resourceGroupName = "", location = "" }: LinuxVmEntry) {
  return { resourceGroupName: text(resourceGroupName), location: text(location) };
}

/** Creates a VM with its interface and public address. */
export function createMachine(entry: KeyedEntry, vm: NamedVm): KeyedLinuxVm {
  const publicIp = createPublicIp(entry, vm);
  const networkInterface = createInterface(entry, vm, vm.publicIp?.attached === false ? undefined : publicIp?.id);
  const { adminUsername = "azureuser", osDisk = {} } = vm;
  const { LinuxVirtualMachine } = azurerm(entry, "linux-virtual-machine");
  const resource = new LinuxVirtualMachine(entry, "vm", {
    name: text(vm.name),
    ...placementOf(vm),
    computerName: text(vm.computerName),
    size: text(vm.size ?? ""),
    zone: vm.zone,
    availabilitySetId: text(vm.availabilitySetId),
    networkInterfaceIds: [networkInterface.id],
    adminUsername: text(adminUsername),
    adminSshKey: asSet(vm.adminSshKeys)?.map((publicKey) => ({ publicKey, username: text(adminUsername) })),
    adminPassword: text(vm.adminPassword || undefined),
    disablePasswordAuthentication: !vm.adminPassword,
    sourceImageId: text(vm.sourceImageId),
    sourceImageReference: vm.sourceImageId === undefined ? imageOf(vm) : undefined,
    osDisk: {
      storageAccountType: osDisk.storageAccountType ?? DEFAULT_DISK_TYPE,
      caching: osDisk.caching ?? "ReadWrite",
      diskSizeGb: osDisk.diskSizeGb,
    },
    customData: vm.customData,
    userData: vm.userData,
    priority: vm.priority,
    evictionPolicy: vm.evictionPolicy,
  });
  entry.markMain(resource);
  checkNetworkEdit(entry, vm);
  refuseShrinking(entry, "osDisk.diskSizeGb", osDisk.diskSizeGb);
  return {
    id: resource.id,
    name: resource.name,
    networkInterfaceId: networkInterface.id,
    privateIpAddress: networkInterface.privateIpAddress,
    publicIpAddress: publicIp?.ipAddress,
    resource,
    networkInterface,
    publicIp,
    entry,
  };
}

function imageOf({ sourceImageReference = DEFAULT_IMAGE }: LinuxVmEntry) {
  const { publisher, offer, sku, version = "latest" } = sourceImageReference;
  return { publisher: text(publisher), offer: text(offer), sku: text(sku), version: text(version) };
}

function createPublicIp(entry: KeyedEntry, vm: NamedVm) {
  if (!vm.publicIp) return undefined;
  const { PublicIp } = azurerm(entry, "public-ip");
  return new PublicIp(entry, "ip", {
    name: text(vm.publicIp.name ?? partName(vm.name, "ip")),
    ...placementOf(vm),
    // Azure makes no new `Basic` addresses, and a `Standard` one must be static.
    sku: "Standard",
    allocationMethod: "Static",
    zones: vm.zone === undefined ? undefined : [vm.zone],
    domainNameLabel: text(vm.publicIp.domainNameLabel),
  });
}

function createInterface(entry: KeyedEntry, vm: NamedVm, publicIpAddressId: string | undefined) {
  const {
    name = partName(vm.name, "nic"),
    ipConfigurationName = "primary",
    privateIpAddress,
  } = vm.networkInterface ?? {};
  const { NetworkInterface } = azurerm(entry, "network-interface");
  return new NetworkInterface(entry, "nic", {
    name: text(name),
    ...placementOf(vm),
    acceleratedNetworkingEnabled: vm.acceleratedNetworkingEnabled,
    ipConfiguration: [
      {
        name: text(ipConfigurationName),
        subnetId: text(vm.subnetId),
        privateIpAddressAllocation: privateIpAddress === undefined ? "Dynamic" : "Static",
        privateIpAddress,
        publicIpAddressId,
      },
    ],
  });
}
