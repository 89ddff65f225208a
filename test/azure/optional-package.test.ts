import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { tempPath } from "../support/folders";

const ROOT = join(__dirname, "../..");
const TSC = require.resolve("typescript/bin/tsc");
const COMMON = ["cdktf", "constructs", "@types/node", ...Object.keys(require("../../package.json").dependencies)];

const APP = `
  import { App, TerraformStack } from "cdktf";
  import { KeyedGroup } from "cdktf-keyed";
  import { ResourceGroups } from "cdktf-keyed/azure";

  console.log("provider modules:", Object.keys(require.cache).filter((file) => file.includes("@cdktf")).length);
  const stack = new TerraformStack(new App(), "app");
  new KeyedGroup(stack, "own");
  try {
    console.log(new ResourceGroups(stack, "groups", { location: "westeurope", groups: { web: {} } }).keys.join());
  } catch (error) {
    console.log((error as Error).message);
  }
`;

function node(cwd, ...args) {
  // Jest's NODE_PATH, if any, could lead to the package that is meant to be missing.
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8", env: {} });
  return stdout + stderr;
}

let library;

beforeAll(() => {
  library = tempPath("cdktf-keyed");
  expect(node(ROOT, TSC, "--noCheck", "--outDir", join(library, "lib"))).toBe("");
  cpSync(join(ROOT, "package.json"), join(library, "package.json"));
});

/** Type-checks the app and the library's declarations beside one provider package, and returns what the app prints. */
function runWithOnly(provider) {
  const folder = tempPath("app");
  for (const name of [...COMMON, provider]) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", name), link, "junction");
  }
  cpSync(library, join(folder, "node_modules/cdktf-keyed"), { recursive: true });
  writeFileSync(join(folder, "main.ts"), APP);
  expect(
    node(folder, TSC, "--strict", "--skipDefaultLibCheck", "--module", "node16", "--target", "es2022", "main.ts"),
  ).toBe("");
  return node(folder, "main.js");
}

test("an app with the azurerm package alone type-checks, and loads it on first use", () => {
  expect(runWithOnly("@cdktf/provider-azurerm")).toBe("provider modules: 0\nweb\n");
});

test("an app with the aws package alone type-checks, and is told what an Azure construct needs", () => {
  expect(runWithOnly("@cdktf/provider-aws")).toBe(
    "provider modules: 0\napp/groups: the Azure constructs need the package @cdktf/provider-azurerm. " +
      "Run `npm install @cdktf/provider-azurerm`.\n",
  );
});
