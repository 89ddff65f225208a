import { generateKeyPairSync } from "node:crypto";
import { TerraformVariable } from "cdktf";
import { newLock } from "../support/locked";
import { addressesIn, argumentsIn, azureError, newFleet, SSH_KEY, synthAzure } from "./fixtures";

const fleet =
  (vms, props = {}) =>
  (stack) =>
    newFleet(stack, { vms, ...props });
const vmArguments = (vm, props) =>
  argumentsIn(synthAzure(fleet({ vm }, props)).config, "azurerm_linux_virtual_machine");
const data = { lun: 0, diskSizeGb: 64 };
const full = { zone: "1", publicIp: {}, dataDisks: { data } };

function openSsh(algorithm, ...numbers) {
  const fields = [Buffer.from(algorithm), ...numbers].flatMap((field) => [
    Buffer.of(0, 0, field.length >> 8, field.length & 255),
    field,
  ]);
  return `${algorithm} ${Buffer.concat(fields).toString("base64")} me@laptop\n`;
}

function rsaKey(modulusLength) {
  const { e, n } = generateKeyPairSync("rsa", { modulusLength }).publicKey.export({ format: "jwk" });
  return openSsh("ssh-rsa", Buffer.from(e!, "base64url"), Buffer.concat([Buffer.of(0), Buffer.from(n!, "base64url")]));
}

test("addresses", () => {
  expect(addressesIn(synthAzure(fleet({ app01: full, db: {} })).config)).toEqual([
    'azurerm_linux_virtual_machine.fleet_vm["app01"]',
    'azurerm_linux_virtual_machine.fleet_vm["db"]',
    'azurerm_managed_disk.fleet_disk["app01/data"]',
    'azurerm_network_interface.fleet_nic["app01"]',
    'azurerm_network_interface.fleet_nic["db"]',
    'azurerm_public_ip.fleet_ip["app01"]',
    'azurerm_virtual_machine_data_disk_attachment.fleet_attachment["app01/data"]',
  ]);
});

test.each([
  "linux_virtual_machine",
  "network_interface",
  "public_ip",
  "managed_disk",
  "virtual_machine_data_disk_attachment",
])("the defaults of the %s, whose name follows the VM's name", (type) => {
  const { config } = synthAzure(fleet({ app01: { ...full, name: "app-01" } }));
  expect(argumentsIn(config, `azurerm_${type}`)).toMatchSnapshot();
});

test("an entry's choice puts the fleet's alternative aside", () => {
  const shared = { zone: "1", sourceImageId: "/images/golden", priority: "Spot", evictionPolicy: "Delete" };
  const sourceImageReference = { publisher: "Debian", offer: "debian-12", sku: "12" };
  const own = vmArguments({ availabilitySetId: "/sets/a", sourceImageReference, priority: "Regular" }, shared);
  expect(own).toMatchObject({ availability_set_id: "/sets/a", source_image_reference: sourceImageReference });
  expect([own.zone, own.source_image_id, own.eviction_policy]).toEqual([undefined, undefined, undefined]);
  expect(vmArguments({}, shared)).toMatchObject({
    zone: "1",
    source_image_id: "/images/golden",
    eviction_policy: "Delete",
  });
});

test("tags reach every part, and a disk can be added later", () => {
  const { config } = synthAzure((stack) => {
    const vms = fleet({ a: { tags: { role: "web" } } }, { tags: { env: "prod" } })(stack);
    const added = vms.addDataDisk("a", "data", { ...data, tags: { backup: "daily" } });
    expect(vms.dataDisk("a", "data")).toBe(added);
  });
  expect(argumentsIn(config, "azurerm_network_interface").tags).toEqual({ env: "prod", role: "web" });
  expect(argumentsIn(config, "azurerm_managed_disk").tags).toEqual({ env: "prod", role: "web", backup: "daily" });
});

test("the order of VMs, disks and keys leaves no trace", () => {
  const keys = [rsaKey(2048), SSH_KEY];
  const inOrder = (order) => {
    const map = (entries) => Object.fromEntries(order(Object.entries(entries)));
    const dataDisks = map({ data, logs: { ...data, lun: 1 } });
    return synthAzure(fleet(map({ a: { dataDisks }, b: full }), { adminSshKeys: order(keys) })).text;
  };
  expect(inOrder((items) => [...items].reverse())).toBe(inOrder((items) => items));
});

test("a password turns password login on, and warns if it is plain text", () => {
  const { config, warnings } = synthAzure(
    fleet({ a: {} }, { adminSshKeys: undefined, adminPassword: "Not-${real}-1" }),
  );
  expect(argumentsIn(config, "azurerm_linux_virtual_machine")).toMatchObject({
    admin_password: "Not-$${real}-1",
    disable_password_authentication: false,
  });
  expect(warnings).toMatchSnapshot();
});

test.each([
  ["a rename that would change the name", fleet({ app01: { ...full, movedFrom: ["app-01"] } })],
  [
    "renames of a VM and its disk, with the names that both have",
    fleet({ app01: { movedFrom: ["app-01"], dataDisks: { db: { ...data, movedFrom: ["data"] } } } }),
  ],
  ["a name of digits alone", fleet({ "01": {} })],
  ["a name that is no host name", fleet({ my_vm: {} })],
  ["a name that gives no disk name", fleet({ "web.eu": { dataDisks: { data } } })],
  ["two disks with one derived name", fleet({ a: { dataDisks: { "b-c": data } }, "a-b": { dataDisks: { c: data } } })],
  ["a shared LUN", fleet({ a: { dataDisks: { data, logs: data } } })],
  ["a disk without a LUN", fleet({ a: { dataDisks: { data: { diskSizeGb: 64 } } } })],
  ["a list of disks", fleet({ a: { dataDisks: [data] } })],
  ["bad disk values", fleet({ a: { osDisk: { caching: "none" }, dataDisks: { data: { lun: -1, diskSizeGb: 0.5 } } } })],
  ["missing settings", fleet({ a: {} }, { size: undefined, subnetId: undefined })],
  ["no way to log in", fleet({ a: {} }, { adminSshKeys: undefined })],
  ["a barred user of the fleet, once", fleet({ a: {}, b: {} }, { adminUsername: "admin" })],
  [
    "keys that Azure does not take",
    fleet({
      a: {
        adminSshKeys: [
          rsaKey(1024),
          openSsh("ecdsa-sha2-nistp256"),
          "-----BEGIN PRIVATE KEY-----",
          SSH_KEY.slice(0, -8),
        ],
      },
    }),
  ],
  [
    "keys whose number is not known",
    (stack) => newFleet(stack, { adminSshKeys: new TerraformVariable(stack, "keys", {}).listValue }),
  ],
  ["a script that is not encoded", fleet({ a: { customData: "#cloud-config\n" } })],
  ["half of a spot VM", fleet({ a: { priority: "Spot" }, b: { evictionPolicy: "Delete" } })],
  ["a zone and an availability set", fleet({ a: { zone: "1", availabilitySetId: "/sets/a" } })],
  ["a bad zone", fleet({ a: { zone: "westeurope-1" } })],
  [
    "bad network values",
    fleet({ a: { publicIp: { domainNameLabel: "1st" }, networkInterface: { privateIpAddress: "10.0.0.0/24" } } }),
  ],
  ["an unknown disk", (stack) => fleet({ a: full })(stack).dataDisk("a", "date")],
])("refuses %s", (_name, build) => {
  expect(azureError(build)).toMatchSnapshot();
});

test("a lock refuses a smaller disk until that is confirmed", () => {
  const lock = newLock({}, ["azurerm"]);
  const sized = (dataSize, osSize) =>
    fleet({ vm: { osDisk: { diskSizeGb: osSize }, dataDisks: { data: { lun: 0, diskSizeGb: dataSize } } } });
  lock.synth(sized(64, 40));
  lock.synth(sized(128, 40));
  expect(() => lock.synth(sized(64, 40))).toThrow('test/fleet["vm"]["data"]: diskSizeGb is 64, but it was 128');
  expect(() => lock.synth(sized(128, 30))).toThrow('test/fleet["vm"]: osDisk.diskSizeGb is 30, but it was 40');
  lock.confirm(sized(64, 40));
  expect(lock.synth(sized(64, 40)).resource.azurerm_managed_disk.fleet_disk.disk_size_gb).toBe(64);
});
