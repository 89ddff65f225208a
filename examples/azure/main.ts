import { AzurermProvider } from "@cdktf/provider-azurerm/lib/provider";
import { App, TerraformOutput, TerraformStack, TerraformVariable } from "cdktf";
import { LinuxVmFleet, NsgRuleSet, ResourceGroups, StorageAccounts, VirtualNetworks } from "cdktf-keyed/azure";

const app = new App();
const stack = new TerraformStack(app, "azure");

// The subscription comes from ARM_SUBSCRIPTION_ID. The accounts are private, so the provider must not call them.
new AzurermProvider(stack, "azurerm", { features: [{ storage: [{ dataPlaneAvailable: false }] }] });

const sshKey = new TerraformVariable(stack, "ssh_public_key", {
  type: "string",
  description: "Who may log in. Nobody holds the private half of the default.",
  default: "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIO081CbrdSLxhPX574OKhIA15MpDI33SUIC68XqXtkMb",
});

const groups = new ResourceGroups(stack, "groups", {
  location: "westeurope",
  tags: { project: "shop" },
  groups: { app: { name: "shop-app" }, data: { name: "shop-data" } },
});
const inApp = { resourceGroupName: groups.group("app").name, location: groups.group("app").location };

const storage = new StorageAccounts(stack, "storage", {
  resourceGroupName: groups.group("data").name,
  location: groups.group("data").location,
  accounts: {
    orders: { name: "acmeshoporders", accountReplicationType: "ZRS", versioningEnabled: true },
    scratch: { name: "acmeshopscratch", lifecycle: { preventDestroy: false } },
  },
});

const net = new VirtualNetworks(stack, "net", {
  ...inApp,
  networks: {
    // Both were plain resources once, and are taken over from there.
    shop: {
      name: "shop",
      movedFromAddress: "azurerm_virtual_network.network",
      addressSpace: ["10.0.0.0/16"],
      subnets: { web: { name: "web", movedFromAddress: "azurerm_subnet.web", addressPrefixes: ["10.0.1.0/24"] } },
    },
  },
});
const subnetId = net.network("shop").subnetId("web");

new NsgRuleSet(stack, "nsg", {
  ...inApp,
  name: "shop-web",
  rules: {
    allow_https: { priority: 100, destinationPortRange: "443" },
    allow_office_ssh: { priority: 200, destinationPortRange: "22", sourceAddressPrefix: "203.0.113.0/24" },
  },
  subnets: { web: { subnetId } },
});

const fleet = new LinuxVmFleet(stack, "fleet", {
  ...inApp,
  subnetId,
  size: "Standard_B2s",
  adminSshKeys: [sshKey.stringValue],
  vms: {
    // Re-keyed from "app-01": the name stays, so the VM and all its parts move and nothing is replaced.
    app01: { name: "app-01", movedFrom: ["app-01"], zone: "1", publicIp: {} },
    app02: { zone: "2", dataDisks: { data: { lun: 0, diskSizeGb: 128 } } },
  },
});

new TerraformOutput(stack, "storage_account_ids", { value: storage.ids });
new TerraformOutput(stack, "private_addresses", { value: fleet.privateIpAddresses });
new TerraformOutput(stack, "public_addresses", { value: fleet.publicIpAddresses });

app.synth();
