import { IResolvable, TerraformResource } from "cdktf";
import { KeyedEntry } from "../../core/entry";
import { EntryOptions, KeyedProps } from "../../core/options";

/** Who may reach a storage account's public endpoint. Everyone else is denied. */
export interface StorageNetworkRules {
  /**
   * Public IPv4 addresses, or ranges of /30 or wider.
   *
   * @default - none
   */
  readonly ipRules?: string[];

  /**
   * Subnets that have a service endpoint for storage.
   *
   * @default - none
   */
  readonly virtualNetworkSubnetIds?: string[];

  /**
   * What the rules do not apply to: any of `AzureServices`, `Logging` and `Metrics`, or `None`.
   *
   * @default ["AzureServices"]
   */
  readonly bypass?: string[];
}

/** What can be set for all storage accounts, and for each. The entry's value wins. */
export interface StorageAccountSettings {
  /**
   * The resource group. A change replaces the account.
   *
   * @default - none: the construct or the entry must set it
   */
  readonly resourceGroupName?: string;

  /**
   * The Azure region, such as `westeurope`. A change replaces the account.
   *
   * @default - none: the construct or the entry must set it
   */
  readonly location?: string;

  /**
   * `StorageV2`, `BlockBlobStorage` or `FileStorage`; for an account that exists, also `BlobStorage` or `Storage`.
   *
   * @default "StorageV2"
   */
  readonly accountKind?: string;

  /**
   * `Standard` or `Premium`. A change replaces the account.
   *
   * @default - `Premium` for the kinds `BlockBlobStorage` and `FileStorage`, else `Standard`
   */
  readonly accountTier?: string;

  /**
   * `LRS`, `GRS` or `RAGRS`; or, across zones, `ZRS`, `GZRS` or `RAGZRS`.
   *
   * A change from one of these two sets to the other replaces the account.
   *
   * @default "LRS"
   */
  readonly accountReplicationType?: string;

  /**
   * `Hot`, `Cool`, `Cold` or `Premium`, or from azurerm 4.71 `Smart`. Without a `KeyLock`, removing the prop keeps the tier.
   *
   * @default - Azure's choice, which is `Hot`
   */
  readonly accessTier?: string;

  /**
   * Whether the account has a hierarchical namespace (Data Lake). A change replaces the account.
   *
   * @default false
   */
  readonly isHnsEnabled?: boolean | IResolvable;

  /**
   * Whether the account has a public endpoint. Without `networkRules`, any network can reach that.
   *
   * @default - true if there are `networkRules`, else false
   */
  readonly publicNetworkAccessEnabled?: boolean | IResolvable;

  /**
   * Opens the public endpoint to these networks alone. Without a `KeyLock`, removing the prop keeps the rules in force.
   *
   * @default - no rules are written
   */
  readonly networkRules?: StorageNetworkRules;

  /**
   * Whether containers may allow anonymous reads.
   *
   * @default false
   */
  readonly allowNestedItemsToBePublic?: boolean | IResolvable;

  /**
   * Whether the account keys, and signatures made from them, are accepted.
   *
   * Without them the provider needs `storageUseAzuread`, or `dataPlaneAvailable: false` in its storage features.
   *
   * @default false
   */
  readonly sharedAccessKeyEnabled?: boolean | IResolvable;

  /**
   * Whether the account may have local users, which SFTP needs.
   *
   * @default false
   */
  readonly localUserEnabled?: boolean | IResolvable;

  /**
   * Whether earlier versions of blobs are kept. It excludes `isHnsEnabled`.
   *
   * @default false
   */
  readonly versioningEnabled?: boolean | IResolvable;

  /**
   * For how many days a deleted blob or container can be restored, up to 365. Zero turns that off.
   *
   * @default 7
   */
  readonly deleteRetentionDays?: number;
}

/** One storage account. What it leaves out comes from its construct. */
export interface StorageAccountEntry extends EntryOptions, StorageAccountSettings {
  /**
   * The name, which must be unique across all of Azure. A change replaces the account.
   *
   * @default - the key
   */
  readonly name?: string;

  /**
   * Tags on top of those of the construct.
   *
   * @default - the construct's tags
   */
  readonly tags?: Record<string, string>;
}

/** The accounts of a `StorageAccounts`, and the settings that they share. */
export interface StorageAccountsProps extends KeyedProps, StorageAccountSettings {
  /**
   * The storage accounts, by key.
   *
   * @default - none until `addAccount` is called
   */
  readonly accounts?: Record<string, StorageAccountEntry>;
}

/** One storage account. */
export interface KeyedStorageAccount {
  /** The account's id in Azure. */
  readonly id: string;
  /** The account's name in Azure. */
  readonly name: string;
  /** The URL of its blob service. */
  readonly primaryBlobEndpoint: string;

  /** The `azurerm_storage_account`. */
  readonly resource: TerraformResource;

  /** The scope of the key, for `orNull` and for resources of your own. */
  readonly entry: KeyedEntry;
}
