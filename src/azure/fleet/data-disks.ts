import { refuseShrinking } from "../../core/edits";
import { checkFields, entryOptions } from "../../core/fields";
import { warn } from "../../core/findings";
import { KeyedGroup } from "../../core/group";
import { lookUp } from "../../core/keys";
import { reportAll } from "../../core/problems";
import { UNNAMED } from "../../core/spec";
import { code, isKnown, text } from "../../core/tokens";
import { toCode } from "../../terraform/template";
import { entryNameProblems, nameOf, NAMES, partName } from "../names";
import { azurerm } from "../provider";
import { checkTags } from "../tags";
import { warnOfUnnamedTakeover } from "../takeover";
import { dataDiskProblems } from "./checks";
import { inOwnSpelling, sameOrigin } from "./disk-import";
import { DISK } from "./fields";
import { DEFAULT_DISK_TYPE, NamedVm, placementOf } from "./machine";
import { KeyedDataDisk, KeyedLinuxVm, VmDataDisk } from "./parts";

/** The data disks of one VM. */
export class DataDisks {
  private readonly entries: KeyedGroup;
  private readonly disks = new Map<string, KeyedDataDisk>();

  constructor(
    private readonly machine: KeyedLinuxVm,
    private readonly vm: NamedVm,
  ) {
    this.entries = new KeyedGroup(machine.entry, UNNAMED);
  }

  public get(key: string): KeyedDataDisk {
    return lookUp(this.entries, this.disks, key, "data disk");
  }

  public add(key: string, disk: VmDataDisk): KeyedDataDisk {
    checkFields(this.entries, disk, DISK, key);
    // From the VM's name and not its key, so that re-keying the VM renames no disk.
    const naming = (diskKey: string) => partName(this.vm.name, diskKey);
    const name = nameOf(key, disk, naming);
    const importId = inOwnSpelling(disk.importId, this.vm.resourceGroupName ?? "", name);
    const entry = this.entries.entry(key, entryOptions({ ...disk, importId }));
    if (disk.storageAccountType === "PremiumV2_LRS" && this.vm.zone === undefined && !entry.absent) {
      warn(
        entry,
        'in a region that has zones, Azure refuses a "PremiumV2_LRS" disk whose VM has no zone. Give the VM one.',
      );
    }
    reportAll(entry, [...entryNameProblems(NAMES.disk, key, disk, naming), ...dataDiskProblems(disk)]);
    refuseShrinking(entry, "diskSizeGb", disk.diskSizeGb);
    warnOfUnnamedTakeover(entry, NAMES.disk, disk, name);
    if (disk.tags) {
      entry.addTags(disk.tags);
      checkTags(entry);
    }

    const { storageAccountType = DEFAULT_DISK_TYPE } = disk;
    const { ManagedDisk } = azurerm(entry, "managed-disk");
    const resource = new ManagedDisk(entry, "disk", {
      name: text(name),
      ...placementOf(this.vm),
      createOption: disk.sourceResourceId === undefined ? "Empty" : "Copy",
      sourceResourceId: text(disk.sourceResourceId),
      storageAccountType,
      diskSizeGb: disk.diskSizeGb,
      zone: zoneOfDisk(storageAccountType, this.vm.zone),
      publicNetworkAccessEnabled: disk.publicNetworkAccessEnabled ?? false,
    });
    entry.markMain(resource);
    if (disk.importId !== undefined) resource.lifecycle = sameOrigin(entry, disk.importId, resource);

    const { VirtualMachineDataDiskAttachment } = azurerm(entry, "virtual-machine-data-disk-attachment");
    const attachment = new VirtualMachineDataDiskAttachment(entry, "attachment", {
      virtualMachineId: this.machine.id,
      managedDiskId: resource.id,
      lun: disk.lun,
      caching: disk.caching ?? "None",
    });
    const added = { id: resource.id, name: resource.name, resource, attachment, entry };
    this.disks.set(entry.key, added);
    return added;
  }
}

/** A disk must be in its VM's zone, unless it spans all zones. */
function zoneOfDisk(diskType: string, vmZone: string | undefined): string | undefined {
  if (vmZone === undefined) return undefined;
  if (isKnown(diskType)) return diskType.endsWith("_ZRS") ? undefined : vmZone;
  return code(
    (resolved) => `(endswith(${toCode(resolved(diskType))}, "_ZRS") ? null : ${toCode(resolved(vmZone))})`,
  ).toString();
}
