import { NetworkSecurityGroup } from "@cdktf/provider-azurerm/lib/network-security-group";
import { TerraformVariable } from "cdktf";
import { KeyLock } from "../../src";
import { NsgRuleSet } from "../../src/azure";
import { PLACE, subnetId, synthAzure } from "../azure/fixtures";
import { tempPath } from "../support/folders";
import { describeTerraform, workspace, workspaceWith } from "../support/terraform";

const http = { priority: 100, destinationPortRange: "80" };
const https = { priority: 110, destinationPortRange: "443" };
const subnets = { web: { subnetId: subnetId("web") } };
const rule = (key, id = "nsg") => `azurerm_network_security_rule.${id}_rule["${key}"]`;
const ruleSet = (rules, props = {}, id = "nsg") =>
  synthAzure((stack) => new NsgRuleSet(stack, id, { ...PLACE, rules, subnets, ...props })).config;

describeTerraform("NsgRuleSet", () => {
  test("adding a rule is one create, changing one is one update, and removing one is one destroy", async () => {
    const ws = await workspaceWith(ruleSet({ http, https }));
    const api = { priority: 105, destinationPortRanges: ["8443", "8080"] };
    expect((await ws.apply(ruleSet({ http, api, https }))).changes).toEqual({ create: [rule("api")] });
    expect((await ws.plan(ruleSet({ http: { ...http, priority: 120 }, api, https }))).changes).toEqual({
      update: [rule("http")],
    });
    expect((await ws.plan(ruleSet({ api, https }))).changes).toEqual({ destroy: [rule("http")] });
  });

  test("a subnet is associated after the rules exist", async () => {
    const ws = await workspaceWith(ruleSet({ http, https }));
    expect(ws.cloud.log.map(({ type }) => type)).toEqual([
      "azurerm_network_security_group",
      "azurerm_network_security_rule",
      "azurerm_network_security_rule",
      "azurerm_subnet_network_security_group_association",
    ]);
  });

  test("a renamed construct that keeps its group's name only moves", async () => {
    const ws = await workspaceWith(ruleSet({ http }));
    const association = (id) => `azurerm_subnet_network_security_group_association.${id}_subnet["web"]`;
    expect((await ws.apply(ruleSet({ http }, { name: "nsg", movedFrom: ["nsg"] }, "edge"))).changes).toEqual({
      move: [
        "azurerm_network_security_group.nsg_group -> azurerm_network_security_group.edge_group",
        `${rule("http")} -> ${rule("http", "edge")}`,
        `${association("nsg")} -> ${association("edge")}`,
      ],
    });
  });

  test("a lock moves a rule and a subnet whose re-key is not declared", async () => {
    const [ws, path] = [await workspace(), tempPath("x.lock")];
    const locked = (key) =>
      synthAzure((stack) => {
        new KeyLock(stack, "keys", { path, frozen: false });
        const rules = { [key]: { ...http, name: "http" }, https };
        new NsgRuleSet(stack, "nsg", { ...PLACE, rules, subnets: { [key]: subnets.web } });
      }).config;
    await ws.apply(locked("old"));
    const association = (key) => `azurerm_subnet_network_security_group_association.nsg_subnet["${key}"]`;
    expect((await ws.apply(locked("new"))).changes).toEqual({
      move: [`${rule("old")} -> ${rule("new")}`, `${association("old")} -> ${association("new")}`],
    });
  });

  test("a lock refuses two rules that trade priorities, which Azure would refuse halfway", async () => {
    const [ws, path] = [await workspace(), tempPath("x.lock")];
    const locked = (rules) =>
      synthAzure((stack) => {
        new KeyLock(stack, "keys", { path, frozen: false });
        new NsgRuleSet(stack, "nsg", { ...PLACE, rules, subnets });
      }).config;
    await ws.apply(locked({ http, https }));
    const traded = { http: { ...http, priority: https.priority }, https: { ...https, priority: http.priority } };
    expect(() => locked(traded)).toThrow("Apply two edits in turn");
    await expect(ws.apply(ruleSet(traded))).rejects.toThrow("SecurityRuleConflict");
  });

  test("fills a group whose id is not known until apply, and keeps a description as text", async () => {
    const description = 'For ${team} and %{ "all" }';
    const config = synthAzure((stack) => {
      const { id } = new NetworkSecurityGroup(stack, "theirs", { ...PLACE, name: "theirs" });
      const office = new TerraformVariable(stack, "office", { default: "203.0.113.0/24" }).stringValue;
      const rules = { http: { ...http, description, sourceAddressPrefixes: [office, "10.0.0.0/8"] } };
      new NsgRuleSet(stack, "nsg", { networkSecurityGroupId: id, rules, subnets });
    }).config;
    const ws = await workspaceWith(config);
    expect((await ws.state())[rule("http")]).toMatchObject({
      resource_group_name: "app",
      network_security_group_name: "theirs",
      source_address_prefixes: ["10.0.0.0/8", "203.0.113.0/24"],
      description,
    });
    expect((await ws.plan(config)).empty).toBe(true);
  });
});
