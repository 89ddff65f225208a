import { TerraformVariable } from "cdktf";
import { NsgRuleSet } from "../../src/azure";
import { addressesIn, argumentsIn, azureError, NSG_ID, PLACE, subnetId, synthAzure } from "./fixtures";

const http = { priority: 100, destinationPortRange: "80" };
const subnets = { web: { subnetId: subnetId("web") } };
const ruleSet =
  (props, id = "nsg") =>
  (stack) =>
    new NsgRuleSet(stack, id, props);
const made = (rules, props = {}) => ruleSet({ ...PLACE, rules, ...props });
const many = (count, itemOf) => Array.from({ length: count }, (_, index) => itemOf(index));

test("addresses", () => {
  expect(addressesIn(synthAzure(made({ allow_http: http }, { subnets })).config)).toEqual([
    "azurerm_network_security_group.nsg_group",
    'azurerm_network_security_rule.nsg_rule["allow_http"]',
    'azurerm_subnet_network_security_group_association.nsg_subnet["web"]',
  ]);
});

test("a group is named after the construct and has no inline rules; a short rule allows inbound TCP", () => {
  const { config } = synthAzure(made({ allow_http: http }, { tags: { env: "prod" } }));
  expect(argumentsIn(config, "azurerm_network_security_group")).toEqual({
    name: "nsg",
    resource_group_name: "app",
    location: "westeurope",
    tags: { env: "prod" },
  });
  expect(argumentsIn(config, "azurerm_network_security_rule")).toMatchSnapshot();
});

test.each([
  ["name", { networkSecurityGroupName: "web", resourceGroupName: "app" }],
  ["id", { networkSecurityGroupId: NSG_ID }],
])("fills a group that is given by %s", (_name, props) => {
  const { config } = synthAzure(ruleSet({ ...props, rules: { http } }));
  expect(addressesIn(config)).toEqual(['azurerm_network_security_rule.nsg_rule["http"]']);
  expect(argumentsIn(config, "azurerm_network_security_rule")).toMatchObject({
    resource_group_name: "app",
    network_security_group_name: "web",
  });
});

test("each direction has priorities of its own", () => {
  const { config } = synthAzure(made({ in: http, out: { ...http, direction: "Outbound" } }));
  expect(argumentsIn(config, "azurerm_network_security_rule").priority).toBe(100);
});

test("a construct that moves under the same id keeps its default name", () => {
  expect(synthAzure(made({}, { movedFrom: ["network/nsg"] })).config.moved).toEqual([
    { from: "azurerm_network_security_group.network_nsg_group", to: "azurerm_network_security_group.nsg_group" },
  ]);
});

test("the order of maps and lists, tokens included, leaves no trace", () => {
  const inOrder = (order) =>
    synthAzure((stack) => {
      const variables = order(["a", "b"]).map((name) => new TerraformVariable(stack, name, {}).stringValue);
      const sourceAddressPrefixes = order([...variables, "10.0.0.0/8", "192.168.0.0/16"]);
      const api = { priority: 110, destinationPortRanges: order(["8080", "8443"]), sourceAddressPrefixes };
      made(Object.fromEntries(order(Object.entries({ http, api }))))(stack);
    }).text;
  expect(inOrder((items) => [...items].reverse())).toBe(inOrder((items) => items));
});

test("warns of SSH that is open to the world, unless the rule is off", () => {
  const ssh = { priority: 100, destinationPortRange: "22" };
  expect(synthAzure(made({ ssh, off: { ...ssh, enabled: false } })).warnings).toMatchSnapshot();
});

test.each([
  ["a rule's rename that would change its name", made({ web: { ...http, movedFrom: ["http"] } })],
  ["a construct's rename that would change the group's name", made({}, { movedFrom: ["network/firewall"] })],
  ["an id that is no name", ruleSet(PLACE, "my nsg")],
  ["the id Default without a name", ruleSet(PLACE, "Default")],
  ["a shared priority", made({ http, https: { ...http, destinationPortRange: "443" } })],
  ["one name in both directions", made({ http, out: { ...http, name: "HTTP", direction: "Outbound" } })],
  ["a rule without a priority", made({ http: { destinationPortRange: "80" } })],
  ["a subnet that is listed twice", made({}, { subnets: { ...subnets, again: subnets.web } })],
  ["no group", ruleSet({ resourceGroupName: "app" })],
  ["a group both made and filled", made({}, { networkSecurityGroupName: "web" })],
  ["a name without its resource group", ruleSet({ networkSecurityGroupName: "web" })],
  ["a name for an id", ruleSet({ networkSecurityGroupId: "web" })],
  ["an id and a name that differ", ruleSet({ networkSecurityGroupId: NSG_ID, networkSecurityGroupName: "db" })],
  [
    "subnets for a group without an id",
    ruleSet({ networkSecurityGroupName: "web", resourceGroupName: "app", subnets }),
  ],
  ["too many rules", made(Object.fromEntries(many(1001, (n) => [`r${n}`, { ...http, priority: 100 + n }])))],
  [
    "too many addresses",
    made({ http: { ...http, sourceAddressPrefixes: many(4001, (n) => `10.0.${n >> 8}.${n & 255}`) } }),
  ],
])("refuses %s", (_name, build) => {
  expect(azureError(build)).toMatchSnapshot();
});
