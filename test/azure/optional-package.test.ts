import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync, unlinkSync, writeFileSync } from "node:fs";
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
  // These runs are too short for the optimizing compiler to pay off.
  const flags = ["--no-opt", "--max-semi-space-size=64"];
  // Jest's NODE_PATH, if any, could lead to the package that is meant to be missing.
  const { stdout, stderr } = spawnSync(process.execPath, [...flags, ...args], { cwd, encoding: "utf8", env: {} });
  return stdout + stderr;
}

function link(folder, name) {
  const path = join(folder, "node_modules", name);
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(join(ROOT, "node_modules", name), path, "junction");
  return path;
}

let app;

beforeAll(() => {
  app = tempPath("app");
  const library = join(app, "node_modules/cdktf-keyed");
  expect(node(ROOT, TSC, "--noCheck", "--outDir", join(library, "lib"))).toBe("");
  cpSync(join(ROOT, "package.json"), join(library, "package.json"));
  for (const name of COMMON) link(app, name);
  // The app and the library's declarations type-check with neither provider package.
  writeFileSync(join(app, "main.ts"), APP);
  const options = ["--strict", "--skipDefaultLibCheck", "--module", "node16", "--target", "es2022", "--lib", "es2022"];
  expect(node(app, TSC, ...options, "main.ts")).toBe("");
});

function runWithOnly(provider) {
  const installed = link(app, provider);
  const output = node(app, "main.js");
  unlinkSync(installed);
  return output;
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
