// What a cloud would refuse at apply is refused at synth.
import { NetworkAcl } from "@cdktf/provider-aws/lib/network-acl";
import { SecurityGroup } from "@cdktf/provider-aws/lib/security-group";
import { Subnet } from "@cdktf/provider-aws/lib/subnet";
import { NetworkSecurityGroup } from "@cdktf/provider-azurerm/lib/network-security-group";
import { BastionToggle, NaclRuleSet, NatMode, SecurityGroupRules } from "../../src";
import { NsgRuleSet, StorageAccounts } from "../../src/azure";
import { network, use1 } from "../aws/support";
import { newFleet, PLACE } from "../azure/fixtures";
import { synthError, synthStack } from "../support/synth";

const BOTH = ["aws", "azurerm"];
const LOCAL = "us-east-1-bos-1a";
const vpc = (more) => network({ vpcs: { use1: { ...use1, ...more } } });
const withZone = (zone, more) => vpc({ zones: ["us-east-1a", zone], zoneSlots: { [zone]: 7 }, ...more });
const account = (it) => (stack) =>
  new StorageAccounts(stack, "s", { ...PLACE, sharedAccessKeyEnabled: true, accounts: { logs: it } });
const disk = (it) => (stack) =>
  newFleet(stack, { vms: { a: { dataDisks: { d: { lun: 0, diskSizeGb: 32, ...it } } } } });
const ingress = { web: { fromPort: 443, cidrBlocks: ["10.0.0.0/8"] } };
const inlineGroup = (config) => (stack) =>
  new SecurityGroupRules(stack, "rules", { securityGroupId: new SecurityGroup(stack, "group", config).id, ingress });

test.each([
  ["a NAT in a Local Zone", withZone(LOCAL, {})],
  ["IPv6 in a Local Zone", withZone(LOCAL, { nat: NatMode.NONE, ipv6: true })],
  ["a spare NAT in a zone that there is not", vpc({ spareNatZones: ["us-east-1f"] })],
  [
    "private DNS for DynamoDB",
    vpc({ interfaceEndpoints: { d: { service: "dynamodb", tier: "db", privateDnsEnabled: true } } }),
  ],
  ...["0.1.0.0/16", "127.0.0.0/16", "169.254.0.0/16", "230.0.0.0/16"].map((cidrBlock) => [
    `a VPC in ${cidrBlock}`,
    vpc({ cidrBlock, tiers: {}, nat: NatMode.NONE }),
  ]),
  [
    "IAM tags that differ in case",
    (stack) =>
      new BastionToggle(stack, "b", {
        tags: { team: "a" },
        hosts: { a: { vpcId: "vpc-1", subnetId: "subnet-1", tags: { Team: "b" } } },
      }),
  ],
  ["a subnet's id as vpcId", (stack) => new SecurityGroupRules(stack, "g", { vpcId: "subnet-1" })],
  [
    "a reference to a subnet as vpcId",
    (stack) => new NaclRuleSet(stack, "acl", { vpcId: new Subnet(stack, "s", { vpcId: "vpc-1" }).id }),
  ],
  ["rules for a group that has inline rules", inlineGroup({ ingress: [] })],
  [
    "rules for an ACL that has inline rules",
    (stack) =>
      new NaclRuleSet(stack, "rules", {
        networkAclId: new NetworkAcl(stack, "acl", { vpcId: "vpc-1", ingress: [] }).id,
        rules: { all: { ruleNumber: 100, protocol: "all", cidrBlock: "10.0.0.0/8" } },
      }),
  ],
  [
    "rules for an NSG that has inline rules",
    (stack) =>
      new NsgRuleSet(stack, "rules", {
        resourceGroupName: "app",
        networkSecurityGroupName: new NetworkSecurityGroup(stack, "nsg", { ...PLACE, name: "web", securityRule: [] })
          .name,
        rules: { web: { priority: 100, destinationPortRange: "443", sourceAddressPrefix: "VirtualNetwork" } },
      }),
  ],
  ["a slash in an Azure tag's name", account({ tags: { "a/b": "c" } })],
  [
    "BlockBlobStorage with an access tier, on Standard",
    account({ accountKind: "BlockBlobStorage", accessTier: "Hot", accountTier: "Standard" }),
  ],
  ["FileStorage with a hierarchical namespace", account({ accountKind: "FileStorage", isHnsEnabled: true })],
  ["a cache for PremiumV2", disk({ storageAccountType: "PremiumV2_LRS", caching: "ReadOnly" })],
])("refuses %s", (_, build) => {
  expect(synthError(build, BOTH)).toMatchSnapshot();
});

test.each([
  ["a retired kind of account, which may exist already", account({ accountKind: "BlobStorage" }), "retired"],
  [
    "PremiumV2 with no zone, which a region without zones takes",
    disk({ storageAccountType: "PremiumV2_LRS" }),
    "no zone",
  ],
])("warns of %s", (_, build, part) => {
  expect(synthStack(build, BOTH).warnings).toEqual([expect.stringContaining(part)]);
});

test.each([
  [
    "a Wavelength Zone's id",
    withZone("use1-wl1-bos-wlz1", {
      zones: ["use1-az1", "use1-wl1-bos-wlz1"],
      zoneSlots: { "use1-az1": 0, "use1-wl1-bos-wlz1": 7 },
      nat: NatMode.SINGLE,
      natZone: "use1-az1",
    }),
  ],
  ["inline rules in the other direction", inlineGroup({ egress: [] })],
  ["inline rules that are ignored", inlineGroup({ ingress: [], lifecycle: { ignoreChanges: ["ingress"] } })],
  ["the access tier Smart", account({ accessTier: "Smart" })],
])("takes %s", (_, build) => {
  expect(synthStack(build, BOTH).warnings).toEqual([]);
});
