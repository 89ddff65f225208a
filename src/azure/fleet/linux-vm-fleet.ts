import { Construct } from "constructs";
import { checkFields, entriesOf, entryOptions, keyedProps } from "../../core/fields";
import { warn } from "../../core/findings";
import { KeyedGroup } from "../../core/group";
import { lookUp } from "../../core/keys";
import { valuesByKey } from "../../core/results";
import { KeyedScope } from "../../core/scope";
import { UNNAMED } from "../../core/spec";
import { literalKey } from "../../terraform/template";
import { isKnown } from "../../core/tokens";
import { nameOf, NAMES } from "../names";
import { SharedSettings } from "../settings";
import { checkTags } from "../tags";
import { warnOfUnnamedTakeover } from "../takeover";
import type { DataDisks } from "./data-disks";
import { ALTERNATIVES, PROPS, SETTINGS, VM } from "./fields";
import type { NamedVm } from "./machine";
import { KeyedDataDisk, KeyedLinuxVm, VmDataDisk } from "./parts";
import { LinuxVmEntry, LinuxVmFleetProps, LinuxVmSettings } from "./props";

/** Loaded on first use, to keep the import of the package quick. */
const builders = () => ({
  ...(require("./checks") as typeof import("./checks")),
  ...(require("./data-disks") as typeof import("./data-disks")),
  ...(require("./machine") as typeof import("./machine")),
});

/** Linux virtual machines. Each key holds a VM, its network interface, an optional public address and data disks. */
export class LinuxVmFleet extends KeyedScope {
  private readonly entries: KeyedGroup;
  private readonly settings: SharedSettings<LinuxVmSettings>;
  private readonly vms = new Map<string, { machine: KeyedLinuxVm; disks: DataDisks }>();

  constructor(scope: Construct, id: string, props: LinuxVmFleetProps = {}) {
    super(scope, id, keyedProps(props));
    checkFields(this, props, PROPS);
    this.settings = new SharedSettings(this, props, SETTINGS, ALTERNATIVES);
    this.entries = new KeyedGroup(this, UNNAMED);
    this.markMain(this.entries);
    warnOfLiteralPassword(this, props);
    for (const [key, vm] of entriesOf(this, "vms", props.vms)) this.addVm(key, vm);
  }

  /** All keys, sorted. */
  public get keys(): string[] {
    return this.entries.keys;
  }

  /** The id of each VM, by key. One that is off at plan time gives null. */
  public get ids(): Record<string, string> {
    return valuesByKey(this.entries, ({ key }) => this.vm(key).id);
  }

  /** The private address of each VM, by key. One that is off at plan time gives null. */
  public get privateIpAddresses(): Record<string, string> {
    return valuesByKey(this.entries, ({ key }) => this.vm(key).privateIpAddress);
  }

  /** The public address of each VM that has one, by key. One that is off at plan time gives null. */
  public get publicIpAddresses(): Record<string, string> {
    const reachable = this.keys.map((key) => this.vm(key)).filter((vm) => vm.publicIp && !vm.entry.absent);
    return Object.fromEntries(
      reachable.map(({ entry, publicIpAddress }) => [literalKey(entry.key), entry.orNull(publicIpAddress)]),
    );
  }

  /** The VM with a key. An unknown key is an error. */
  public vm(key: string): KeyedLinuxVm {
    return lookUp(this, this.vms, key, "VM").machine;
  }

  /** A data disk of a VM. An unknown key is an error. */
  public dataDisk(vmKey: string, diskKey: string): KeyedDataDisk {
    return lookUp(this, this.vms, vmKey, "VM").disks.get(diskKey);
  }

  /** Adds a VM, as an entry of `vms` does. */
  public addVm(key: string, vm: LinuxVmEntry = {}): KeyedLinuxVm {
    checkFields(this, vm, VM, key);
    const entry = this.entries.entry(key, entryOptions(vm));
    // A regular VM in a fleet of spot VMs has no use for the fleet's eviction policy.
    const filled = {
      ...this.settings.fill(vm),
      ...(vm.priority === "Regular" && { evictionPolicy: vm.evictionPolicy }),
    };
    const named: NamedVm = { ...filled, name: nameOf(key, vm) };
    this.settings.report(entry, vm, builders().vmProblems(key, filled));
    warnOfUnnamedTakeover(entry, NAMES.vm, vm, named.name);
    warnOfLiteralPassword(entry, vm);
    if (vm.tags) entry.addTags(vm.tags);
    checkTags(entry);

    const machine = builders().createMachine(entry, named);
    this.vms.set(entry.key, { machine, disks: new (builders().DataDisks)(machine, named) });
    for (const [diskKey, disk] of entriesOf(entry, "dataDisks", vm.dataDisks)) this.addDataDisk(key, diskKey, disk);
    return machine;
  }

  /** Adds a data disk to a VM, as an entry of its `dataDisks` does. */
  public addDataDisk(vmKey: string, diskKey: string, disk: VmDataDisk): KeyedDataDisk {
    return lookUp(this, this.vms, vmKey, "VM").disks.add(diskKey, disk);
  }
}

function warnOfLiteralPassword(construct: Construct, { adminPassword }: LinuxVmSettings): void {
  if (!adminPassword || !isKnown(adminPassword)) return;
  warn(construct, "adminPassword is plain text, and is written to the synthesized JSON. Pass a sensitive variable.");
}
