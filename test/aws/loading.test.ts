const VPC_MODULE = "@cdktf/provider-aws/lib/vpc";

/** Loads the library afresh, and returns what makes a VPC with it. */
function loadLibrary(): () => void {
  jest.resetModules();
  const { Testing, TerraformStack } = require("cdktf");
  const { MultiRegionVpc } = require("../../src");
  const vpcs = { a: { region: "us-east-1", cidrBlock: "10.0.0.0/16", zones: [] } };
  return () => new MultiRegionVpc(new TerraformStack(Testing.app(), "test"), "net", { vpcs });
}

test("a provider class is loaded on first use", () => {
  const load = jest.fn(() => jest.requireActual(VPC_MODULE));
  jest.doMock(VPC_MODULE, load);
  const makeVpc = loadLibrary();
  expect(load).not.toHaveBeenCalled();
  makeVpc();
  expect(load).toHaveBeenCalledTimes(1);
});

test("a missing provider package is named, with the command that installs it", () => {
  jest.doMock(VPC_MODULE, () => {
    throw Object.assign(new Error(`Cannot find module '${VPC_MODULE}'`), { code: "MODULE_NOT_FOUND" });
  });
  expect(loadLibrary()).toThrow(
    "The AWS constructs need the package @cdktf/provider-aws. Run `npm install @cdktf/provider-aws@21`.",
  );
});
