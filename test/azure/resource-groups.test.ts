import { TerraformOutput, TerraformVariable } from "cdktf";
import { forEach } from "../../src";
import { ResourceGroups } from "../../src/azure";
import { addressesIn, argumentsIn, azureError, GROUP_ID, synthAzure } from "./fixtures";

const groups =
  (map, props = {}) =>
  (stack) =>
    new ResourceGroups(stack, "groups", { location: "westeurope", groups: map, ...props });
const tags = (count, prefix) => Object.fromEntries(Array.from({ length: count }, (_, index) => [prefix + index, "x"]));

test("addresses", () => {
  expect(addressesIn(synthAzure(groups({ app: {}, data: {}, off: { enabled: false } })).config)).toEqual([
    'azurerm_resource_group.groups["app"]',
    'azurerm_resource_group.groups["data"]',
  ]);
});

test("the name defaults to the key, and an entry's location and tags win", () => {
  const app = { location: "uksouth", tags: { team: "web", note: "${not.code}" } };
  const { config } = synthAzure(groups({ app }, { tags: { team: "ops", env: "prod" } }));
  expect(argumentsIn(config, "azurerm_resource_group")).toEqual({
    name: "app",
    location: "uksouth",
    tags: { env: "prod", note: "$${not.code}", team: "web" },
  });
});

test("ids are given by key, without disabled entries", () => {
  const { config } = synthAzure((stack) => {
    const all = groups({ app: {}, off: { enabled: false } })(stack);
    expect(all.keys).toEqual(["app", "off"]);
    new TerraformOutput(stack, "ids", { value: all.ids });
  });
  expect(config.output.ids.value).toEqual({ app: expect.stringMatching(/groups.*\["app"\]/) });
});

test("tokens, and tags that are only long once escaped, pass", () => {
  const { config } = synthAzure((stack) => {
    const token = new TerraformVariable(stack, "v", {}).stringValue;
    groups({ "any key!": { name: token, location: token, tags: { a: token, b: "${".repeat(128) } } })(stack);
  });
  expect(argumentsIn(config, "azurerm_resource_group")).toMatchObject({ name: "${var.v}", location: "${var.v}" });
});

test("warns when an object is taken over under a default name", () => {
  const map = { a: {}, b: { name: "b" }, c: { movedFromAddress: "azurerm_resource_group.c" }, d: {} };
  const movedFromCount = { address: "azurerm_resource_group.old", keys: ["a", "b"] };
  const advice =
    "If the resource group has another name in Azure, it will be replaced. Set name to the one that it has.";
  expect(synthAzure(groups(map, { movedFromCount })).warnings).toEqual([
    expect.stringContaining(`it takes over from azurerm_resource_group.old under the name "a". ${advice}`),
    expect.stringContaining(`it takes over from azurerm_resource_group.c under the name "c". ${advice}`),
  ]);
});

test.each([
  ["a rename that would change the name", groups({ c: { movedFrom: ["a", "b"] } })],
  ["a rename from a key that was no name", groups({ app: { movedFrom: ["my app"] } })],
  ["a key that is no name", groups({ "my app": {} })],
  ["a name with a final dot", groups({ app: { name: "app." } })],
  ["an import under another name", groups({ App: { importId: GROUP_ID } })],
  ["no location", groups({ app: {} }, { location: undefined })],
  ["a bad shared location, once", groups({ a: {}, b: {} }, { location: "eu-west-1" })],
  ["names that differ in case alone", groups({ app: {}, APP: {} })],
  ["a misspelt field", groups({ app: { locaton: "uksouth" } })],
  ["an unknown key", (stack) => groups({ shared: {} })(stack).group("shard")],
  ["a long shared tag, once", groups({ a: {}, b: {} }, { tags: { note: "x".repeat(257) } })],
  [
    "too many tags, with inherited ones",
    (stack) => forEach(stack, "env", { prod: {} }, groups({ a: { tags: tags(26, "own") } }), { tags: tags(25, "env") }),
  ],
])("refuses %s", (_name, build) => {
  expect(azureError(build)).toMatchSnapshot();
});
