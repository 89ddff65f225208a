import { checkEdit } from "../../core/edits";
import { KeyedEntry } from "../../core/entry";
import { partName } from "../names";
import type { NamedVm } from "./machine";

/** Azure deletes no interface or address that is in use, and Terraform would find that out after deleting the VM. */
export function checkNetworkEdit(entry: KeyedEntry, vm: NamedVm): void {
  const { name, zone, networkInterface: nic = {}, publicIp } = vm;
  const now = {
    name,
    zone,
    nic: nic.name ?? partName(name, "nic"),
    ipConfiguration: nic.ipConfigurationName ?? "primary",
    ip: publicIp && (publicIp.name ?? partName(name, "ip")),
    isAttached: publicIp && publicIp.attached !== false,
  };
  checkEdit(entry, "network", now, (before) => {
    if (before.nic !== now.nic) {
      const isVmReplaced = before.name !== name || before.zone !== zone;
      return (
        !isVmReplaced &&
        `networkInterface.name was "${before.nic}", and Azure deletes no interface that a VM uses. Keep it, or replace the VM too by giving it a new name.`
      );
    }
    if (before.ipConfiguration !== now.ipConfiguration) {
      return `networkInterface.ipConfigurationName was "${before.ipConfiguration}", and Azure cannot rename it. Keep it, or replace the VM and its interface by giving both a new name.`;
    }
    const isAddressReplaced = before.ip !== now.ip || before.zone !== zone;
    return (
      before.isAttached &&
      isAddressReplaced &&
      "this edit deletes the public address, which Azure refuses while it is on the interface. Apply two edits in turn: " +
        "first publicIp: { attached: false }, then this one."
    );
  });

  const label = { ip: publicIp?.domainNameLabel && now.ip, label: publicIp?.domainNameLabel };
  checkEdit(
    entry,
    "domainNameLabel",
    label,
    (before) =>
      before.ip !== undefined &&
      before.ip === now.ip &&
      label.label === undefined &&
      "publicIp.domainNameLabel was removed, which fails before azurerm 4.68. Keep a label, or replace the address.",
    "If your provider is newer",
  );
}
