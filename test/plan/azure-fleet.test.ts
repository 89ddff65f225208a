import { TerraformOutput, TerraformVariable } from "cdktf";
import { KeyLock } from "../../src";
import { GROUP_ID, newFleet, SSH_KEY, synthAzure } from "../azure/fixtures";
import { tempPath } from "../support/folders";
import { describeTerraform, workspace, workspaceWith } from "../support/terraform";

const fleet = (vms, props = {}) => synthAzure((stack) => newFleet(stack, { vms, ...props })).config;

const vm = (key) => `azurerm_linux_virtual_machine.fleet_vm["${key}"]`;
const nic = (key) => `azurerm_network_interface.fleet_nic["${key}"]`;
const ip = (key) => `azurerm_public_ip.fleet_ip["${key}"]`;
const disk = (key) => `azurerm_managed_disk.fleet_disk["${key}"]`;
const attachment = (key) => `azurerm_virtual_machine_data_disk_attachment.fleet_attachment["${key}"]`;
const diskParts = (key) => [disk(key), attachment(key)];
const allParts = (key) => [vm(key), nic(key), ip(key), ...diskParts(`${key}/data`), ...diskParts(`${key}/logs`)];
const moves = (from, to) => from.map((address, index) => `${address} -> ${to[index]}`).sort();

const dataDisks = { data: { lun: 0, diskSizeGb: 64 }, logs: { lun: 1, diskSizeGb: 32 } };
const full = { zone: "1", publicIp: {}, dataDisks };

describeTerraform("LinuxVmFleet", () => {
  test("re-keying app-01 to app01 moves the VM, interface, address and disks and destroys nothing", async () => {
    const ws = await workspaceWith(fleet({ "app-01": full, db: {} }));
    const renamed = fleet({ app01: { ...full, name: "app-01", movedFrom: ["app-01"] }, db: {} });
    expect((await ws.apply(renamed)).changes).toEqual({ move: moves(allParts("app-01"), allParts("app01")) });
    expect((await ws.plan(renamed)).empty).toBe(true);
  });

  test("a lock moves them all for a re-key that is not declared", async () => {
    const [ws, path] = [await workspace(), tempPath("x.lock")];
    const locked = (vms) =>
      synthAzure((stack) => {
        new KeyLock(stack, "keys", { path, frozen: false });
        newFleet(stack, { vms });
      }).config;
    await ws.apply(locked({ "app-01": full, db: {} }));
    const renamed = { app01: { ...full, name: "app-01" }, db: {} };
    expect((await ws.apply(locked(renamed))).changes).toEqual({ move: moves(allParts("app-01"), allParts("app01")) });
    expect((await ws.plan(locked(renamed))).empty).toBe(true);
  });

  test("a VM or disk is added, changed, re-keyed and removed alone", async () => {
    const ws = await workspaceWith(fleet({ a: full, b: full }));
    const withDisks = (disks) => fleet({ a: { ...full, dataDisks: disks }, b: full });
    const changes = async (config) => (await ws.plan(config)).changes;

    expect(await changes(fleet({ a: full, b: full, c: {} }))).toEqual({ create: [vm("c"), nic("c")] });
    expect(await changes(fleet({ a: { ...full, size: "Standard_B4ms" }, b: full }))).toEqual({ update: [vm("a")] });
    expect(await changes(fleet({ b: full }))).toEqual({ destroy: allParts("a").sort() });
    expect(await changes(withDisks({ logs: dataDisks.logs }))).toEqual({ destroy: diskParts("a/data") });
    expect(
      await changes(
        withDisks({ logs: dataDisks.logs, db: { ...dataDisks.data, name: "a-data", movedFrom: ["data"] } }),
      ),
    ).toEqual({ move: moves(diskParts("a/data"), diskParts("a/db")) });
  });

  test("a new image replaces the VM and keeps its disks and addresses", async () => {
    const ws = await workspaceWith(fleet({ a: full, b: {} }));
    const plan = await ws.apply(fleet({ a: { ...full, sourceImageId: "/images/golden" }, b: {} }));
    expect(plan.changes).toEqual({ replace: [vm("a"), attachment("a/data"), attachment("a/logs")] });
  });

  test("an override changes its own VM alone", async () => {
    const ws = await workspaceWith(fleet({ a: {}, b: {} }));
    const { config } = synthAzure((stack) =>
      newFleet(stack, { vms: { a: {}, b: {} } })
        .vm("a")
        .resource.addOverride("identity", { type: "SystemAssigned" }),
    );
    expect((await ws.plan(config)).changes).toEqual({ update: [vm("a")] });
  });

  test("a public address is detached in one apply and deleted in the next", async () => {
    const ws = await workspaceWith(fleet({ a: { publicIp: {} } }));
    expect((await ws.apply(fleet({ a: { publicIp: { attached: false } } }))).changes).toEqual({ update: [nic("a")] });
    expect((await ws.apply(fleet({ a: {} }))).changes).toEqual({ destroy: [ip("a")] });
  });

  test("a variable switches a VM with all its parts, and its outputs are null while it is off", async () => {
    const config = synthAzure((stack) => {
      const enabled = new TerraformVariable(stack, "on", { type: "bool" }).booleanValue;
      const vms = newFleet(stack, { vms: { a: { ...full, enabled }, b: {} } });
      new TerraformOutput(stack, "public", { value: vms.publicIpAddresses });
    }).config;
    const ws = await workspace();
    expect((await ws.apply(config, { vars: { on: false } })).changes).toEqual({ create: [vm("b"), nic("b")] });
    expect(await ws.outputs()).toEqual({ public: { a: null } });
    expect((await ws.apply(config, { vars: { on: true } })).changes).toEqual({ create: allParts("a").sort() });
    expect(await ws.outputs()).toEqual({ public: { a: expect.stringMatching(/^20\./) } });
  });

  test("forget releases a VM with all its parts and deletes nothing", async () => {
    const ws = await workspaceWith(fleet({ a: full, b: {} }));
    await ws.apply(fleet({ a: { ...full, forget: true }, b: {} }));
    expect(Object.keys(await ws.state()).sort()).toEqual([vm("b"), nic("b")]);
    expect(ws.cloud.log.filter(({ action }) => action !== "create")).toEqual([]);
  });

  test("importId adopts a VM and a disk, and importFrom the parts that are no entries", async () => {
    const first = await workspace();
    const data = { lun: 0, diskSizeGb: 64 };
    await first.apply(fleet({ a: { dataDisks: { data } } }));
    const vmId = `${GROUP_ID}/providers/Microsoft.Compute/virtualMachines/a`;
    const importId = `${GROUP_ID}/providers/Microsoft.Compute/disks/a-data`;
    const adopting = synthAzure((stack) => {
      const vms = newFleet(stack, { vms: { a: { importId: vmId, dataDisks: { data: { ...data, importId } } } } });
      vms.vm("a").networkInterface.importFrom(`${GROUP_ID}/providers/Microsoft.Network/networkInterfaces/a-nic`);
      vms.dataDisk("a", "data").attachment.importFrom(`${vmId}/dataDisks/a-data`);
    }).config;
    const second = await workspace({ cloud: first.cloud });
    expect((await second.apply(adopting)).changes).toEqual({
      import: [vm("a"), nic("a"), ...diskParts("a/data")].sort(),
    });
  });

  test("values that only Terraform knows reach the VM and its disks", async () => {
    const config = synthAzure((stack) => {
      const variable = (name, value, sensitive = false) =>
        new TerraformVariable(stack, name, { default: value, sensitive }).stringValue;
      const sized = (lun, type) => ({ lun, diskSizeGb: 8, storageAccountType: variable(`type${lun}`, type) });
      newFleet(stack, {
        vms: {
          a: {
            name: variable("name", "web"),
            zone: variable("zone", "2"),
            adminSshKeys: [variable("key", SSH_KEY)],
            dataDisks: { local: sized(0, "Premium_LRS"), spread: sized(1, "Premium_ZRS") },
          },
          b: { adminSshKeys: [], adminPassword: variable("password", "not-a-real-one", true) },
        },
      });
    }).config;
    const ws = await workspaceWith(config);
    expect(await ws.state()).toMatchObject({
      [vm("a")]: { name: "web", admin_ssh_key: [{ public_key: SSH_KEY, username: "azureuser" }] },
      [vm("b")]: { admin_ssh_key: [], disable_password_authentication: false },
      [disk("a/local")]: { name: "web-local", zone: "2" },
      [disk("a/spread")]: { zone: null },
    });
  });
});
