import { AzurermProvider } from "@cdktf/provider-azurerm/lib/provider";
import { StorageAccounts } from "../../src/azure";
import { addressesIn, argumentsIn, azureError, PLACE, subnetId, synthAzure } from "./fixtures";

const storage =
  (accounts, props = {}) =>
  (stack) =>
    new StorageAccounts(stack, "storage", { ...PLACE, accounts, ...props });
const argumentsOf = (logs) => argumentsIn(synthAzure(storage({ logs })).config, "azurerm_storage_account");

test("an account is private and protected by default", () => {
  expect(argumentsOf({})).toMatchSnapshot();
});

test("protection holds beside other rules, and is released by the entry or the construct", () => {
  const addresses = (accounts, lifecycle) => addressesIn(synthAzure(storage(accounts, { lifecycle })).config);
  expect(addresses({ logs: {}, temp: { lifecycle: { preventDestroy: false } } }, { ignoreChanges: ["tags"] })).toEqual([
    'azurerm_storage_account.storage["temp"]',
    'azurerm_storage_account.storage__protected["logs"]',
  ]);
  expect(addresses({ logs: {} }, { preventDestroy: false })).toEqual(['azurerm_storage_account.storage["logs"]']);
});

test("network rules open the endpoint to those networks alone", () => {
  const networkRules = { ipRules: ["203.0.113.7", "198.51.100.0/30"], virtualNetworkSubnetIds: [subnetId("web")] };
  expect(argumentsOf({ networkRules })).toMatchObject({
    public_network_access_enabled: true,
    network_rules: {
      default_action: "Deny",
      bypass: ["AzureServices"],
      ip_rules: ["198.51.100.0/30", "203.0.113.7"],
      virtual_network_subnet_ids: [subnetId("web")],
    },
  });
});

test("a file account is premium and has no blob settings; zero days turn retention off", () => {
  const files = argumentsOf({ accountKind: "FileStorage" });
  expect([files.account_tier, files.blob_properties]).toEqual(["Premium", undefined]);
  expect(argumentsOf({ deleteRetentionDays: 0 }).blob_properties).toEqual({ versioning_enabled: false });
});

describe("the warning that the provider needs shared keys", () => {
  const warningsWith = (config, props = {}) =>
    synthAzure((stack) => {
      const provider = config && new AzurermProvider(stack, "other", { alias: "other", features: [{}], ...config });
      storage({ logs: {}, media: {} }, { provider, ...props })(stack);
    }).warnings;

  test("is given once", () => {
    expect(warningsWith(undefined)).toMatchSnapshot();
  });

  test("gives way to another if only the keys are mended, and the account has no public endpoint", () => {
    expect(warningsWith({ storageUseAzuread: true })).toEqual([expect.stringContaining("dataPlaneAvailable: false")]);
  });

  test("ends with each of its remedies", () => {
    expect(warningsWith({ storageUseAzuread: true }, { publicNetworkAccessEnabled: true })).toEqual([]);
    expect(warningsWith({ features: [{ storage: [{ dataPlaneAvailable: false }] }] })).toEqual([]);
    expect(warningsWith(undefined, { sharedAccessKeyEnabled: true })).toEqual([]);
  });
});

test.each([
  ["a rename that would change the name", { audit: { movedFrom: ["logs"] } }],
  ["a key that is no name", { "app-logs": {} }],
  ["one name in two resource groups", { logs: {}, other: { name: "logs", resourceGroupName: "other" } }],
  ["values that Azure does not know", { logs: { accountReplicationType: "zrs", accountTier: "Basic" } }],
  ["versions in a hierarchical namespace", { logs: { versioningEnabled: true, isHnsEnabled: true } }],
  ["ZRS on BlobStorage", { logs: { accountKind: "BlobStorage", accountReplicationType: "ZRS" } }],
  ["blob settings on FileStorage", { logs: { accountKind: "FileStorage", versioningEnabled: true } }],
  ["too long a retention", { logs: { deleteRetentionDays: 366 } }],
  [
    "bad IP rules",
    {
      logs: {
        networkRules: { ipRules: ["10.1.0.0/16", "203.0.113.7/32", "2001:db8::/32", "203.0.113.7/24", "office"] },
      },
    },
  ],
  ["a long tag name", { logs: { tags: { ["k".repeat(129)]: "x" } } }],
])("refuses %s", (_name, accounts) => {
  expect(azureError(storage(accounts))).toMatchSnapshot();
});
