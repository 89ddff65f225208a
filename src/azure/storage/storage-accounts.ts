import { Construct } from "constructs";
import { orReset } from "../../core/edits";
import { KeyedEntry } from "../../core/entry";
import { checkFields, entriesOf, entryOptions, isMap, keyedProps } from "../../core/fields";
import { warn } from "../../core/findings";
import { KeyedGroup } from "../../core/group";
import { lookUp } from "../../core/keys";
import { KeyedProps } from "../../core/options";
import { valuesByKey } from "../../core/results";
import { KeyedScope } from "../../core/scope";
import { UNNAMED } from "../../core/spec";
import { text } from "../../core/tokens";
import { entryNameProblems, nameOf, NAMES } from "../names";
import { azurerm } from "../provider";
import { asSet } from "../sets";
import { SharedSettings } from "../settings";
import { checkTags } from "../tags";
import { warnOfUnnamedTakeover } from "../takeover";
import {
  KeyedStorageAccount,
  StorageAccountEntry,
  StorageAccountSettings,
  StorageAccountsProps,
  StorageNetworkRules,
} from "./props";

/** Loaded on first use, to keep the import of the package quick. */
const checks = () => ({
  ...(require("./checks") as typeof import("./checks")),
  ...(require("./data-plane") as typeof import("./data-plane")),
});

const LONGEST_TAG_NAME = 128;

/**
 * Azure storage accounts, one for each key.
 *
 * Unless told otherwise an account has no public endpoint, no anonymous access and no shared keys,
 * keeps deleted blobs for a week, and has `preventDestroy`.
 */
export class StorageAccounts extends KeyedScope {
  private readonly entries: KeyedGroup;
  private readonly settings: SharedSettings<StorageAccountSettings>;
  private readonly accounts = new Map<string, KeyedStorageAccount>();

  constructor(scope: Construct, id: string, props: StorageAccountsProps = {}) {
    super(scope, id, protectedByDefault(keyedProps(props)));
    const { PROPS, SETTINGS } = checks();
    checkFields(this, props, PROPS);
    this.settings = new SharedSettings(this, props, SETTINGS);
    this.entries = new KeyedGroup(this, UNNAMED);
    this.markMain(this.entries);
    for (const [key, account] of entriesOf(this, "accounts", props.accounts)) this.addAccount(key, account);
  }

  /** All keys, sorted. */
  public get keys(): string[] {
    return this.entries.keys;
  }

  /** The id of each account, by key. One that is off at plan time gives null. */
  public get ids(): Record<string, string> {
    return valuesByKey(this.entries, ({ key }) => this.account(key).id);
  }

  /** The name of each account, by key. One that is off at plan time gives null. */
  public get names(): Record<string, string> {
    return valuesByKey(this.entries, ({ key }) => this.account(key).name);
  }

  /** The account with a key. An unknown key is an error. */
  public account(key: string): KeyedStorageAccount {
    return lookUp(this, this.accounts, key, "storage account");
  }

  /** Adds an account, as an entry of `accounts` does. */
  public addAccount(key: string, account: StorageAccountEntry = {}): KeyedStorageAccount {
    const { accountProblems, ENTRY, warnIfProviderNeedsKeys } = checks();
    checkFields(this, account, ENTRY, key);
    const entry = this.entries.entry(key, entryOptions(account));
    const filled = this.settings.fill(account);
    const name = nameOf(key, account);
    this.settings.report(entry, account, [
      ...entryNameProblems(NAMES.storageAccount, key, account),
      ...accountProblems(filled),
    ]);
    warnOfUnnamedTakeover(entry, NAMES.storageAccount, account, name);
    const settings = argumentsOf(entry, filled);
    if (!filled.sharedAccessKeyEnabled && !entry.absent)
      warnIfProviderNeedsKeys(this, !settings.publicNetworkAccessEnabled);
    if (["Storage", "BlobStorage"].includes(settings.accountKind) && !entry.absent) {
      warn(
        entry,
        `Azure has retired the accountKind "${settings.accountKind}", and makes no new such account. Use "StorageV2".`,
      );
    }
    if (account.tags) entry.addTags(account.tags);
    checkTags(entry, LONGEST_TAG_NAME);

    const { StorageAccount } = azurerm(this, "storage-account");
    const resource = new StorageAccount(entry, UNNAMED, { name: text(name), ...settings });
    entry.markMain(resource);
    const { id, primaryBlobEndpoint } = resource;
    const added = { id, name: resource.name, primaryBlobEndpoint, resource, entry };
    this.accounts.set(entry.key, added);
    return added;
  }
}

function protectedByDefault(props: KeyedProps): KeyedProps {
  const { lifecycle = {} } = props;
  // What is no struct goes on as it is, to be refused.
  if (!isMap(lifecycle) || lifecycle.preventDestroy !== undefined) return props;
  return { ...props, lifecycle: { ...lifecycle, preventDestroy: true } };
}

function argumentsOf(entry: KeyedEntry, account: StorageAccountSettings) {
  const { accountKind = "StorageV2", networkRules, deleteRetentionDays = 7 } = account;
  const isPremiumKind = ["BlockBlobStorage", "FileStorage"].includes(accountKind);
  const retention = deleteRetentionDays === 0 ? undefined : { days: deleteRetentionDays };
  const blobProperties = {
    versioningEnabled: account.versioningEnabled ?? false,
    deleteRetentionPolicy: retention,
    containerDeleteRetentionPolicy: retention,
  };
  return {
    resourceGroupName: text(account.resourceGroupName ?? ""),
    location: text(account.location ?? ""),
    accountKind,
    accountTier: account.accountTier ?? (isPremiumKind ? "Premium" : "Standard"),
    accountReplicationType: account.accountReplicationType ?? "LRS",
    accessTier: isPremiumKind ? account.accessTier : orReset(entry, "accessTier", account.accessTier, "Hot"),
    isHnsEnabled: account.isHnsEnabled,
    publicNetworkAccessEnabled: account.publicNetworkAccessEnabled ?? networkRules !== undefined,
    allowNestedItemsToBePublic: account.allowNestedItemsToBePublic ?? false,
    sharedAccessKeyEnabled: account.sharedAccessKeyEnabled ?? false,
    // The provider's default too, but scanners look for it.
    minTlsVersion: "TLS1_2",
    localUserEnabled: account.localUserEnabled ?? false,
    blobProperties: accountKind === "FileStorage" ? undefined : blobProperties,
    networkRules: orReset(entry, "networkRules", networkRules && rulesOf("Deny", networkRules), OPEN_TO_ALL),
  };
}

/** With the default `bypass` the provider would read these rules as none, and plan to add them at every run. */
const OPEN_TO_ALL = rulesOf("Allow", { bypass: ["AzureServices", "Logging", "Metrics"] });

/** The provider keeps what a list held when the list is left out, so each is always written. */
function rulesOf(
  defaultAction: string,
  { bypass = ["AzureServices"], ipRules = [], virtualNetworkSubnetIds = [] }: StorageNetworkRules,
) {
  return {
    defaultAction,
    bypass: asSet(bypass),
    ipRules: asSet(ipRules),
    virtualNetworkSubnetIds: asSet(virtualNetworkSubnetIds),
  };
}
