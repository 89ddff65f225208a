import { ENTRY_FIELDS, Fields, is, KEYED_FIELDS, struct } from "../../core/fields";
import { numberProblems, Problem } from "../../core/problems";
import { isKnown } from "../../core/tokens";
import { cidrProblem, contains, formatCidr, tryParseCidr, tryParseAddresses } from "../../net/cidr";
import { placementProblems } from "../placement";
import { choiceProblems, missingProblems, problemIf } from "../problems";
import { StorageAccountEntry, StorageAccountSettings, StorageAccountsProps, StorageNetworkRules } from "./props";

export const SETTINGS: Fields<StorageAccountSettings> = {
  resourceGroupName: is.string,
  location: is.string,
  accountKind: is.string,
  accountTier: is.string,
  accountReplicationType: is.string,
  accessTier: is.string,
  isHnsEnabled: is.booleanOrToken,
  publicNetworkAccessEnabled: is.booleanOrToken,
  networkRules: struct<StorageNetworkRules>({
    ipRules: is.strings,
    virtualNetworkSubnetIds: is.strings,
    bypass: is.strings,
  }),
  allowNestedItemsToBePublic: is.booleanOrToken,
  sharedAccessKeyEnabled: is.booleanOrToken,
  localUserEnabled: is.booleanOrToken,
  versioningEnabled: is.booleanOrToken,
  deleteRetentionDays: is.number,
};
export const PROPS: Fields<StorageAccountsProps> = { ...KEYED_FIELDS, ...SETTINGS, accounts: is.map };
export const ENTRY: Fields<StorageAccountEntry> = { ...ENTRY_FIELDS, ...SETTINGS, name: is.string, tags: is.tags };

const KINDS = ["StorageV2", "BlobStorage", "BlockBlobStorage", "FileStorage", "Storage"];
const REPLICATION_TYPES = ["LRS", "GRS", "RAGRS", "ZRS", "GZRS", "RAGZRS"];
const PRIVATE_RANGES = ["10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16"];

export function accountProblems(account: StorageAccountSettings): Problem[] {
  const { networkRules } = account;
  return [
    ...missingProblems(account, ["resourceGroupName", "location"]),
    ...placementProblems(account),
    ...choiceProblems("accountKind", account.accountKind, KINDS),
    ...choiceProblems("accountTier", account.accountTier, ["Standard", "Premium"]),
    ...choiceProblems("accountReplicationType", account.accountReplicationType, REPLICATION_TYPES),
    ...choiceProblems("accessTier", account.accessTier, ["Hot", "Cool", "Cold", "Premium", "Smart"]),
    ...numberProblems("deleteRetentionDays", account.deleteRetentionDays, 0, 365),
    ...combinationProblems(account),
    ...(networkRules?.ipRules ?? []).filter(isKnown).flatMap(ipRuleProblems),
    ...(networkRules?.bypass ?? []).flatMap((item) =>
      choiceProblems("networkRules.bypass", item, ["AzureServices", "Logging", "Metrics", "None"]),
    ),
  ];
}

function combinationProblems(account: StorageAccountSettings): Problem[] {
  const { accountKind, versioningEnabled } = account;
  return [
    ...problemIf(
      accountKind === "BlockBlobStorage" && account.accessTier !== undefined,
      "accessTier",
      'a "BlockBlobStorage" account has no access tier. Remove accessTier.',
    ),
    ...problemIf(
      accountKind === "BlockBlobStorage" && account.accountTier === "Standard",
      "accountTier",
      'a "BlockBlobStorage" account is always "Premium". Remove accountTier.',
    ),
    ...problemIf(
      accountKind === "FileStorage" && account.isHnsEnabled === true,
      "isHnsEnabled",
      'a "FileStorage" account has no hierarchical namespace. Remove isHnsEnabled.',
    ),
    ...problemIf(
      versioningEnabled === true && account.isHnsEnabled === true,
      "isHnsEnabled",
      "Azure keeps no blob versions in a hierarchical namespace. Turn off versioningEnabled or isHnsEnabled.",
    ),
    ...problemIf(
      accountKind === "BlobStorage" && account.accountReplicationType === "ZRS",
      "accountKind",
      'a "BlobStorage" account cannot have the accountReplicationType "ZRS". Use the accountKind "StorageV2".',
    ),
    ...problemIf(
      accountKind === "FileStorage" && (versioningEnabled === true || account.deleteRetentionDays),
      "accountKind",
      'a "FileStorage" account holds no blobs. Turn off versioningEnabled and deleteRetentionDays for it.',
    ),
  ];
}

function ipRuleProblems(rule: string): Problem[] {
  const reason = ipRuleProblem(rule);
  return problemIf(reason, "networkRules.ipRules", `networkRules.ipRules: ${reason}`);
}

function ipRuleProblem(rule: string): string | undefined {
  const range = tryParseAddresses(rule);
  if (range?.family === 6) return `"${rule}" is IPv6, which storage rules do not take. Give an IPv4 address or range.`;
  if (!range) return cidrProblem(rule, 4);
  if (PRIVATE_RANGES.some((reserved) => contains(tryParseCidr(reserved)!, range))) {
    return `"${rule}" is private, and only public addresses can be listed. Put its subnet in virtualNetworkSubnetIds.`;
  }
  const [address] = rule.split("/");
  if (range.prefixLength > 30 && address !== rule) {
    return `"${rule}" is narrower than /30. List each address without a prefix, as in "${address}".`;
  }
  if (!range.hasHostBits) return undefined;
  return `"${rule}" has host bits set. Write "${formatCidr(range)}" for the network, or "${address}" for one address.`;
}
