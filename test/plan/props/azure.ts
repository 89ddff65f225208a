import { LinuxVmFleet, NsgRuleSet, ResourceGroups, StorageAccounts } from "../../../src/azure";
import { GROUP_ID, SSH_KEY, subnetId } from "../../azure/fixtures";
import { ON, type Table, TAGS } from "./table";

const PLACE = { resourceGroupName: "group-@", location: "westeurope" };
const PLACEMENT = { resourceGroupName: ["group-@2"], location: ["northeurope"] };
const idOf = (path) => `${GROUP_ID}/providers/Microsoft.${path}`;
const twoOf = (make) => [[make("one")], [make("two"), make("three")]];

const groups: Table = {
  provider: "azurerm",
  Construct: ResourceGroups,
  base: { location: "westeurope", groups: { "g-@": {} } },
  interfaces: {
    ResourceGroupsProps: { at: "", props: { groups: [{ "g-@": {}, "h-@": {} }] } },
    ResourceGroupSettings: { at: "groups.g-@", props: { location: ["northeurope", "eastus"] } },
    ResourceGroupEntry: {
      at: "groups.g-@",
      props: { name: ["one-@", "two-@"], managedBy: ["one", "two"], tags: TAGS },
    },
  },
};

const RULES = { "accounts.a@.networkRules": {} };

const storage: Table = {
  provider: "azurerm",
  Construct: StorageAccounts,
  base: { ...PLACE, lifecycle: { preventDestroy: false }, accounts: { "a@": {} } },
  interfaces: {
    StorageAccountsProps: { at: "", props: { accounts: [{ "a@": {}, "b@": {} }] } },
    StorageAccountEntry: { at: "accounts.a@", props: { name: ["one@", "two@"], tags: TAGS } },
    StorageAccountSettings: {
      at: "accounts.a@",
      props: {
        ...PLACEMENT,
        accountKind: ["BlockBlobStorage", "FileStorage"],
        accountTier: ["Premium"],
        accountReplicationType: ["GRS", "ZRS"],
        accessTier: ["Cool", "Cold"],
        isHnsEnabled: ON,
        publicNetworkAccessEnabled: ON,
        networkRules: { values: [{}, { ipRules: ["203.0.113.0/24"] }], given: { publicNetworkAccessEnabled: true } },
        allowNestedItemsToBePublic: ON,
        sharedAccessKeyEnabled: ON,
        localUserEnabled: ON,
        versioningEnabled: ON,
        deleteRetentionDays: [30, 0],
      },
    },
    StorageNetworkRules: {
      at: "accounts.a@.networkRules",
      props: {
        ipRules: { values: [["203.0.113.0/24"], ["198.51.100.7"]], given: RULES },
        virtualNetworkSubnetIds: { values: twoOf(subnetId), given: RULES },
        bypass: { values: [["Logging"], ["None"]], given: RULES },
      },
    },
  },
};

const EXISTING = { location: undefined };
const PORTS = [["80", "8080"], ["1000-2000"]];
const PREFIXES = [["10.0.0.0/24"], ["10.1.0.0/24", "10.2.0.0/24"]];
const APPLICATION_GROUPS = twoOf((name) => idOf(`Network/applicationSecurityGroups/${name}`));
const NO_PORT = { ".destinationPortRange": undefined };
const NO_SOURCE = { ".sourceAddressPrefix": undefined };
const rule = { priority: 100, destinationPortRange: "443", sourceAddressPrefix: "VirtualNetwork" };

const nsg: Table = {
  provider: "azurerm",
  Construct: NsgRuleSet,
  base: { ...PLACE, rules: { r: rule }, subnets: { s: { subnetId: subnetId("@") } } },
  interfaces: {
    NsgRuleSetProps: {
      at: "",
      props: {
        ...PLACEMENT,
        name: ["one", "two"],
        networkSecurityGroupName: {
          values: ["two"],
          given: { ...EXISTING, subnets: undefined, networkSecurityGroupName: "one" },
        },
        networkSecurityGroupId: {
          values: [idOf("Network/networkSecurityGroups/@2")],
          given: {
            ...EXISTING,
            resourceGroupName: undefined,
            networkSecurityGroupId: idOf("Network/networkSecurityGroups/@"),
          },
        },
        rules: [{ r: rule, q: { ...rule, priority: 200, destinationPortRange: "80" } }],
        subnets: [{}],
      },
    },
    NsgSubnet: { at: "subnets.s", props: { subnetId: [subnetId("@2")] } },
    NsgRule: {
      at: "rules.r",
      props: {
        priority: [200],
        name: ["one", "two"],
        direction: ["Outbound"],
        access: ["Deny"],
        protocol: ["Udp", "*"],
        destinationPortRange: ["80-90"],
        destinationPortRanges: { values: PORTS, given: { ...NO_PORT, ".destinationPortRanges": ["443"] } },
        sourcePortRange: ["80", "80-90"],
        sourcePortRanges: PORTS,
        sourceAddressPrefix: ["10.0.0.0/8"],
        sourceAddressPrefixes: { values: PREFIXES, given: { ...NO_SOURCE, ".sourceAddressPrefixes": ["10.9.0.0/24"] } },
        sourceApplicationSecurityGroupIds: {
          values: APPLICATION_GROUPS.slice(1),
          given: { ...NO_SOURCE, ".sourceApplicationSecurityGroupIds": APPLICATION_GROUPS[0] },
        },
        destinationAddressPrefix: ["10.0.0.0/8", "Internet"],
        destinationAddressPrefixes: PREFIXES,
        destinationApplicationSecurityGroupIds: APPLICATION_GROUPS,
        description: ["One", "Two"],
      },
    },
  },
};

const image = { publisher: "Debian", offer: "debian-12", sku: "12" };
const IMAGE = { "vms.v.sourceImageReference": image };
const ADDRESS = { "vms.v.publicIp": {} };
const DISK = { ".lun": 0, ".diskSizeGb": 32 };
const base64 = (text) => Buffer.from(text).toString("base64");
const SCRIPTS = ["echo one", "echo two"].map(base64);
const IN_USE = "first publicIp: { attached: false }";

const fleet: Table = {
  provider: "azurerm",
  Construct: LinuxVmFleet,
  base: { ...PLACE, subnetId: subnetId("web"), size: "Standard_B2s", adminSshKeys: [SSH_KEY], vms: { v: {} } },
  interfaces: {
    LinuxVmFleetProps: { at: "", props: { vms: [{ v: {}, w: { size: "Standard_B4ms" } }] } },
    LinuxVmSettings: {
      at: "vms.v",
      props: {
        ...PLACEMENT,
        subnetId: [subnetId("one"), subnetId("two")],
        size: ["Standard_B4ms", "Standard_B8ms"],
        zone: ["1", "2"],
        availabilitySetId: ["one", "two"].map((name) => idOf(`Compute/availabilitySets/${name}`)),
        adminUsername: ["one", "two"],
        adminSshKeys: [[`${SSH_KEY} other`]],
        adminPassword: ["First-passw0rd", "Second-passw0rd"],
        sourceImageReference: [image, { ...image, sku: "12-gen2" }],
        sourceImageId: ["one", "two"].map((name) => idOf(`Compute/images/${name}`)),
        osDisk: [{ caching: "None" }, { storageAccountType: "Standard_LRS" }],
        customData: SCRIPTS,
        userData: SCRIPTS,
        priority: { values: ["Spot"], refused: { 0: "evictionPolicy" } },
        evictionPolicy: { values: ["Delete"], given: { ".priority": "Spot", ".evictionPolicy": "Deallocate" } },
        acceleratedNetworkingEnabled: ON,
      },
    },
    LinuxVmEntry: {
      at: "vms.v",
      props: {
        name: { values: ["one", "two"], given: { ...ADDRESS, ".dataDisks": { d: { lun: 0, diskSizeGb: 32 } } } },
        computerName: { values: ["one", "two"], stays: true },
        networkInterface: { values: [{ name: "one" }], refused: { 0: "Azure deletes no interface that a VM uses" } },
        publicIp: { values: [{}], refused: { 1: IN_USE } },
        dataDisks: [
          { d: { lun: 0, diskSizeGb: 32 } },
          { d: { lun: 0, diskSizeGb: 32 }, e: { lun: 1, diskSizeGb: 64 } },
        ],
        tags: TAGS,
      },
    },
    VmImageReference: {
      at: "vms.v.sourceImageReference",
      props: {
        publisher: { values: ["Other"], given: IMAGE },
        offer: { values: ["debian-13"], given: IMAGE },
        sku: { values: ["12-gen2"], given: IMAGE },
        version: { values: ["1.0.0", "1.0.1"], given: IMAGE },
      },
    },
    VmOsDisk: {
      at: "vms.v.osDisk",
      props: {
        storageAccountType: ["Standard_LRS", "Premium_ZRS"],
        caching: ["None", "ReadOnly"],
        diskSizeGb: { values: [64, 128, 96], refused: { 2: "a disk can only grow" }, stays: true },
      },
    },
    VmNetworkInterface: {
      at: "vms.v.networkInterface",
      props: {
        name: { values: ["one"], refused: { 0: "Azure deletes no interface that a VM uses" } },
        ipConfigurationName: { values: ["one"], refused: { 0: "Azure cannot rename it" } },
        privateIpAddress: ["10.0.0.10", "10.0.0.11"],
      },
    },
    VmPublicIp: {
      at: "vms.v.publicIp",
      props: {
        name: { values: ["one", "two"], given: { ".attached": false } },
        domainNameLabel: { values: ["one-@", "two-@"], given: ADDRESS, refused: { 2: "fails before azurerm 4.68" } },
        attached: { values: [false], given: ADDRESS },
      },
    },
    VmDataDisk: {
      at: "vms.v.dataDisks.d",
      props: {
        lun: { values: [1], given: DISK },
        diskSizeGb: { values: [64], given: DISK, refused: { 1: "a disk can only grow" } },
        sourceResourceId: { values: ["one", "two"].map((name) => idOf(`Compute/snapshots/${name}`)), given: DISK },
        name: { values: ["one", "two"], given: DISK },
        storageAccountType: { values: ["Standard_LRS", "StandardSSD_ZRS"], given: DISK },
        caching: { values: ["ReadOnly", "ReadWrite"], given: DISK },
        publicNetworkAccessEnabled: { values: ON, given: DISK },
        tags: { values: TAGS, given: DISK },
      },
    },
  },
};

export const AZURE_TABLES = [groups, storage, nsg, fleet];
