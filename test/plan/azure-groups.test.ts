import { ResourceGroup } from "@cdktf/provider-azurerm/lib/resource-group";
import { TerraformCount, TerraformOutput, TerraformVariable } from "cdktf";
import { KeyLock } from "../../src";
import { ResourceGroups, StorageAccounts } from "../../src/azure";
import { PLACE, synthAzure } from "../azure/fixtures";
import { inCloud } from "../support/entries";
import { tempPath } from "../support/folders";
import { describeTerraform, workspace, workspaceWith } from "../support/terraform";

const location = "westeurope";
const group = (key) => `azurerm_resource_group.groups["${key}"]`;
const groups = (map, props = {}) =>
  synthAzure((stack) => new ResourceGroups(stack, "groups", { location, groups: map, ...props })).config;

describeTerraform("ResourceGroups", () => {
  test("two count resource groups and two single blocks join one map with no destroy", async () => {
    const ws = await workspace();
    const before = synthAzure((stack) => {
      const count = TerraformCount.of(2);
      new ResourceGroup(stack, "env", { count, name: `rg-env${count.index}`, location });
      new ResourceGroup(stack, "network", { name: "rg-network", location });
      new ResourceGroup(stack, "shared", { name: "rg-shared", location });
    });
    await ws.apply(before.config);
    const joined = groups(
      {
        dev: { name: "rg-env0" },
        prod: { name: "rg-env1" },
        network: { name: "rg-network", movedFromAddress: "azurerm_resource_group.network" },
        shared: { name: "rg-shared", movedFromAddress: "azurerm_resource_group.shared" },
      },
      { movedFromCount: { address: "azurerm_resource_group.env", keys: ["dev", "prod"] } },
    );
    expect((await ws.apply(joined)).changes).toEqual({
      move: [
        `azurerm_resource_group.env[0] -> ${group("dev")}`,
        `azurerm_resource_group.env[1] -> ${group("prod")}`,
        `azurerm_resource_group.network -> ${group("network")}`,
        `azurerm_resource_group.shared -> ${group("shared")}`,
      ],
    });
    expect((await ws.plan(joined)).empty).toBe(true);
  });

  test("importId adopts a group", async () => {
    const ws = await workspace();
    const { id } = ws.cloud.add("azurerm_resource_group", { name: "legacy", location });
    expect((await ws.apply(groups({ old: { name: "legacy", importId: id } }))).changes).toEqual({
      import: [group("old")],
    });
  });

  test("a variable switches one group, whose name is null while it is off", async () => {
    const config = synthAzure((stack) => {
      const enabled = new TerraformVariable(stack, "on", { type: "bool" }).booleanValue;
      const { names } = new ResourceGroups(stack, "groups", { location, groups: { a: { enabled }, b: {} } });
      new TerraformOutput(stack, "names", { value: names });
    }).config;
    const ws = await workspace();
    await ws.apply(config, { vars: { on: true } });
    expect((await ws.apply(config, { vars: { on: false } })).changes).toEqual({ destroy: [group("a")] });
    expect(await ws.outputs()).toEqual({ names: { a: null, b: "b" } });
  });

  test("under a lock, an undeclared re-key moves the group and leaves what is in it alone", async () => {
    const [ws, path] = [await workspace(), tempPath("x.lock")];
    const locked = (key) =>
      synthAzure((stack) => {
        new KeyLock(stack, "keys", { path, frozen: false });
        const { name } = new ResourceGroups(stack, "groups", { location }).addGroup(key, { name: "rg-data" });
        new StorageAccounts(stack, "storage", { resourceGroupName: name, location, accounts: { logs: {} } });
      }).config;
    await ws.apply(locked("data"));
    expect((await ws.apply(locked("lake"))).changes).toEqual({ move: [`${group("data")} -> ${group("lake")}`] });
  });
});

const account = (key) => `azurerm_storage_account.storage__protected["${key}"]`;
const storage = (accounts) =>
  synthAzure((stack) => new StorageAccounts(stack, "storage", { ...PLACE, accounts })).config;

describeTerraform("StorageAccounts", () => {
  test("an account can be neither removed nor replaced until it is released", async () => {
    const ws = await workspaceWith(storage({ logs: {}, media: {} }));
    for (const accounts of [{ media: {} }, {}, { logs: { accountReplicationType: "ZRS" }, media: {} }]) {
      await expect(ws.plan(storage(accounts))).rejects.toThrow("Instance cannot be destroyed");
    }
    const released = 'azurerm_storage_account.storage["logs"]';
    expect(inCloud(await ws.apply(storage({ logs: { lifecycle: { preventDestroy: false } }, media: {} })))).toEqual({
      move: [`${account("logs")} -> ${released}`],
    });
    expect(inCloud(await ws.apply(storage({ media: {} })))).toEqual({ destroy: [released] });
  });

  test("a protected account is re-keyed, changed and forgotten without a destroy", async () => {
    const ws = await workspaceWith(storage({ logs: {}, media: {} }));
    const audit = { name: "logs", movedFrom: ["logs"] };
    expect((await ws.apply(storage({ audit, media: {} }))).changes).toEqual({
      move: [`${account("logs")} -> ${account("audit")}`],
    });
    const media = { networkRules: { ipRules: ["203.0.113.0/24"] } };
    expect((await ws.apply(storage({ audit, media }))).changes).toEqual({ update: [account("media")] });
    expect((await ws.plan()).empty).toBe(true);

    await ws.apply(storage({ audit: { ...audit, forget: true }, media }));
    expect(Object.keys(await ws.state()).filter((address) => address.startsWith("azurerm"))).toEqual([
      account("media"),
    ]);
    expect(
      ws.cloud
        .objects()
        .map(({ values }) => values.name)
        .sort(),
    ).toEqual(["logs", "media"]);
  });
});
