import { IResolvable } from "cdktf";
import { EntryOptions, KeyedProps } from "../../core/options";
import { VmDataDisk, VmImageReference, VmNetworkInterface, VmOsDisk, VmPublicIp } from "./parts";

/** What can be set for the whole fleet, and for each VM. The entry's value wins, and is not merged with the fleet's. */
export interface LinuxVmSettings {
  /**
   * The resource group. A change replaces the VM and all its parts, data disks included.
   *
   * @default - none: the fleet or the entry must set it
   */
  readonly resourceGroupName?: string;

  /**
   * The Azure region, such as `westeurope`. A change replaces the VM and all its parts, data disks included.
   *
   * @default - none: the fleet or the entry must set it
   */
  readonly location?: string;

  /**
   * The subnet of the VM's network interface.
   *
   * @default - none: the fleet or the entry must set it
   */
  readonly subnetId?: string;

  /**
   * Such as `Standard_B2s`. A change restarts the VM.
   *
   * @default - none: the fleet or the entry must set it
   */
  readonly size?: string;

  /**
   * The availability zone, such as `1`, of the VM, its public address and its data disks. A change replaces them all.
   *
   * @default - no zone
   */
  readonly zone?: string;

  /**
   * An availability set, instead of a zone. A change replaces the VM.
   *
   * @default - none
   */
  readonly availabilitySetId?: string;

  /**
   * A change replaces the VM.
   *
   * @default "azureuser"
   */
  readonly adminUsername?: string;

  /**
   * The administrator's public keys in OpenSSH form: Ed25519, or RSA of 2048 bits or more. A change replaces the VM.
   *
   * @default - none, which needs `adminPassword`
   */
  readonly adminSshKeys?: string[];

  /**
   * Turns password login on. Pass a sensitive variable. A change replaces the VM.
   *
   * @default - password login is off
   */
  readonly adminPassword?: string;

  /**
   * A marketplace image. A change replaces the VM.
   *
   * @default - Ubuntu Server 24.04 LTS for x64, unless `sourceImageId` is set
   */
  readonly sourceImageReference?: VmImageReference;

  /**
   * An image of your own, instead of `sourceImageReference`. A change replaces the VM.
   *
   * @default - `sourceImageReference` applies
   */
  readonly sourceImageId?: string;

  /**
   * The disk that holds the operating system, and is deleted with the VM.
   *
   * @default - a standard SSD of the image's size
   */
  readonly osDisk?: VmOsDisk;

  /**
   * Base64 data for cloud-init. A change replaces the VM.
   *
   * @default - none
   */
  readonly customData?: string;

  /**
   * Base64 data that the VM can read while it runs. It changes in place.
   *
   * @default - none
   */
  readonly userData?: string;

  /**
   * `Regular` or `Spot`. A change replaces the VM.
   *
   * @default "Regular"
   */
  readonly priority?: string;

  /**
   * What becomes of an evicted `Spot` VM: `Deallocate` or `Delete`.
   *
   * @default - none: a `Spot` VM needs one
   */
  readonly evictionPolicy?: string;

  /**
   * Whether the network interface bypasses the host's switch, which not every size supports.
   *
   * @default false
   */
  readonly acceleratedNetworkingEnabled?: boolean | IResolvable;
}

/** One VM. What it leaves out comes from its fleet. */
export interface LinuxVmEntry extends EntryOptions, LinuxVmSettings {
  /**
   * The name in Azure, from which the names of the VM's parts follow. A change replaces the VM and those parts.
   *
   * @default - the key
   */
  readonly name?: string;

  /**
   * The host name. A change replaces the VM, and removing the prop keeps the name until the VM is next replaced.
   *
   * @default - the VM's name
   */
  readonly computerName?: string;

  /**
   * The VM's one network interface.
   *
   * @default - named after the VM, with a private address that Azure picks
   */
  readonly networkInterface?: VmNetworkInterface;

  /**
   * Gives the VM a static public address; `{}` is enough. It admits nothing until a security group allows it.
   *
   * @default - no public address
   */
  readonly publicIp?: VmPublicIp;

  /**
   * The data disks, by key.
   *
   * @default - none until `addDataDisk` is called
   */
  readonly dataDisks?: Record<string, VmDataDisk>;

  /**
   * Tags for the VM and its parts, on top of those of the fleet.
   *
   * @default - the fleet's tags
   */
  readonly tags?: Record<string, string>;
}

/** The VMs of a `LinuxVmFleet`, and the settings that they share. */
export interface LinuxVmFleetProps extends KeyedProps, LinuxVmSettings {
  /**
   * The virtual machines, by key.
   *
   * @default - none until `addVm` is called
   */
  readonly vms?: Record<string, LinuxVmEntry>;
}
