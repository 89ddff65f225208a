import { file, fixture } from "../files/support";
import { cli } from "../support/cli";

function mockMissing(path) {
  throw Object.assign(new Error(`Cannot find module '${path}'`), { code: "MODULE_NOT_FOUND" });
}

jest.mock("@cdktf/provider-azurerm/lib/network-security-rule", () =>
  mockMissing("@cdktf/provider-azurerm/lib/network-security-rule"),
);
jest.mock("js-yaml", () => mockMissing("js-yaml"));
jest.mock("csv-parse/sync", () => mockMissing("csv-parse/sync"));
jest.mock("iconv-lite", () => mockMissing("iconv-lite"));

test("one kind and format loads neither the other provider nor the other parsers", () => {
  expect(cli("generate", "nacl", fixture("nacl.toml"))).toMatchObject({ code: 0, err: "" });
});

test("a missing provider package is named, with the command that installs it", () => {
  const rules = file("nsg.toml", '[web]\npriority = 100\ndestination_port_range = "80"');
  expect(cli("generate", "nsg", rules, "--parent-ref", "var.id")).toEqual({
    code: 2,
    out: "",
    err: expect.stringContaining("Run `npm install @cdktf/provider-azurerm"),
  });
});
