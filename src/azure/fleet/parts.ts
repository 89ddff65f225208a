import { IResolvable, TerraformResource } from "cdktf";
import { KeyedEntry } from "../../core/entry";
import { EntryOptions } from "../../core/options";

/** A marketplace image, as `az vm image list` names it. */
export interface VmImageReference {
  /** Who publishes the image, such as `Canonical`. */
  readonly publisher: string;
  /** The product, such as `ubuntu-24_04-lts`. */
  readonly offer: string;
  /** The product's edition, such as `server`. */
  readonly sku: string;

  /**
   * With `latest`, a newer image goes to new VMs and replaces none.
   *
   * @default "latest"
   */
  readonly version?: string;
}

/** The disk that a VM starts from. */
export interface VmOsDisk {
  /**
   * `Standard_LRS`, `StandardSSD_LRS`, `StandardSSD_ZRS`, `Premium_LRS` or `Premium_ZRS`. A change replaces the VM.
   *
   * @default "StandardSSD_LRS"
   */
  readonly storageAccountType?: string;

  /**
   * `None`, `ReadOnly` or `ReadWrite`.
   *
   * @default "ReadWrite"
   */
  readonly caching?: string;

  /**
   * A disk can only grow, and removing the prop keeps the size.
   *
   * @default - the size of the image
   */
  readonly diskSizeGb?: number;
}

/** A VM's one network interface. */
export interface VmNetworkInterface {
  /**
   * The name in Azure. It can change only together with the VM's name, which a `KeyLock` checks.
   *
   * @default - `<the VM's name>-nic`
   */
  readonly name?: string;

  /**
   * The name of the interface's one IP configuration. Azure cannot rename it, which a `KeyLock` checks.
   *
   * @default "primary"
   */
  readonly ipConfigurationName?: string;

  /**
   * A fixed IPv4 address in the subnet.
   *
   * @default - Azure picks one
   */
  readonly privateIpAddress?: string;
}

/** A VM's static public address. */
export interface VmPublicIp {
  /**
   * The name in Azure. A change replaces the address.
   *
   * @default - `<the VM's name>-ip`
   */
  readonly name?: string;

  /**
   * The first part of `<label>.<region>.cloudapp.azure.com`, unique in the region. Before azurerm 4.68 it cannot be
   * removed, which a `KeyLock` checks.
   *
   * @default - no DNS name
   */
  readonly domainNameLabel?: string;

  /**
   * Whether the address is on the interface.
   *
   * Azure deletes no address that is in use: apply `false` before you remove or replace the address, as a new
   * `zone` does. Only a `KeyLock` can stop an edit that skips that.
   *
   * @default true
   */
  readonly attached?: boolean;
}

/** An empty managed disk, and its attachment. */
export interface VmDataDisk extends EntryOptions {
  /** The slot on the VM, from 0 to 63, by which the guest knows the disk. A change detaches and attaches it. */
  readonly lun: number;

  /** A disk can only grow. */
  readonly diskSizeGb: number;

  /**
   * The snapshot or disk that it starts as a copy of, or that an imported disk was copied from. A change replaces the disk.
   *
   * @default - it starts empty
   */
  readonly sourceResourceId?: string;

  /**
   * The name in Azure. A change replaces the disk.
   *
   * @default - `<the VM's name>-<the disk's key>`
   */
  readonly name?: string;

  /**
   * `Standard_LRS`, `StandardSSD_LRS`, `StandardSSD_ZRS`, `Premium_LRS`, `Premium_ZRS` or `PremiumV2_LRS`.
   *
   * A change stops the VM. A `ZRS` disk has no zone, so on a VM with a zone a change to or from `ZRS` replaces it.
   *
   * @default "StandardSSD_LRS"
   */
  readonly storageAccountType?: string;

  /**
   * `None`, `ReadOnly` or `ReadWrite`.
   *
   * @default "None"
   */
  readonly caching?: string;

  /**
   * Whether the disk can be exported over the internet.
   *
   * @default false
   */
  readonly publicNetworkAccessEnabled?: boolean | IResolvable;

  /**
   * Tags on top of those of the VM.
   *
   * @default - the VM's tags
   */
  readonly tags?: Record<string, string>;
}

/** One data disk. */
export interface KeyedDataDisk {
  /** The disk's id in Azure. */
  readonly id: string;
  /** The disk's name in Azure. */
  readonly name: string;

  /** The `azurerm_managed_disk`. */
  readonly resource: TerraformResource;

  /** The `azurerm_virtual_machine_data_disk_attachment`. */
  readonly attachment: TerraformResource;

  /** The scope of the key, for `orNull` and for resources of your own. */
  readonly entry: KeyedEntry;
}

/** One virtual machine and its parts. */
export interface KeyedLinuxVm {
  /** The VM's id in Azure. */
  readonly id: string;
  /** The VM's name in Azure. */
  readonly name: string;
  /** The id of its network interface. */
  readonly networkInterfaceId: string;
  /** Its address in the subnet. */
  readonly privateIpAddress: string;

  /**
   * The VM's public address.
   *
   * @default - the entry has no `publicIp`
   */
  readonly publicIpAddress?: string;

  /** The `azurerm_linux_virtual_machine`. */
  readonly resource: TerraformResource;

  /** The `azurerm_network_interface`. */
  readonly networkInterface: TerraformResource;

  /**
   * The `azurerm_public_ip`.
   *
   * @default - the entry has no `publicIp`
   */
  readonly publicIp?: TerraformResource;

  /** The scope of the key, for `orNull` and for resources of your own. */
  readonly entry: KeyedEntry;
}
