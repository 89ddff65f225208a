import { DataResource, TerraformVariable } from "cdktf";
import { forEach } from "../../src";
import { disks } from "../support/entries";
import { synth, synthError } from "../support/synth";

const variable = (stack) => new TerraformVariable(stack, "v", {});
const switchedImport = (stack) => disks(stack, { a: { importId: "vol-1", enabled: variable(stack).booleanValue } });

test.each([
  [">= 1.4", (stack) => disks(stack, { a: {} })],
  [">= 1.5", (stack) => disks(stack, { a: { importId: "vol-1" } })],
  [">= 1.6", (stack) => disks(stack, { a: { importId: variable(stack).stringValue } })],
  [">= 1.7", switchedImport],
  [">= 1.7", (stack) => disks(stack, { a: { forget: true } })],
  ["< 2, >= 1.4", (stack) => [stack.addOverride("terraform.required_version", "< 2"), disks(stack, { a: {} })]],
])("a stack says which Terraform it needs: %s", (version, build) => {
  expect(synth(build).terraform.required_version).toBe(version);
});

test("an import under a switch repeats over a map, since OpenTofu takes no list", () => {
  expect(synth(switchedImport).import[0].for_each).toMatch(/\? \{ on = true \} : \{\}\}$/);
});

const overriding = (path, valueOf) => (stack) =>
  forEach(stack, "it", { a: {}, b: {} }, (entry, _value, key) => {
    const resource = new DataResource(entry, "data", {});
    if (valueOf(key) !== undefined) resource.addOverride(path, valueOf(key));
    return resource;
  });

test("a lifecycle key that we do not know is a rule of the whole block", () => {
  expect(synthError(overriding("lifecycle.destroy", (key) => (key === "b" ? false : undefined)))).toContain(
    "lifecycle.destroy",
  );
  expect(synth(overriding("lifecycle.destroy", () => false)).resource.terraform_data.it_data.lifecycle).toEqual({
    destroy: false,
  });
});

test("the store of terraform_data stays a block", () => {
  const { store } = synth(overriding("store", (key) => ({ input: key }))).resource.terraform_data.it_data;
  expect(store).toEqual({ input: expect.stringContaining("each.key") });
});
