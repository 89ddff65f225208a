import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, symlinkSync, unlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { transformFileSync } from "@swc/core";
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
  const { stdout, stderr } = spawnSync(process.execPath, ["--max-semi-space-size=64", ...args], {
    cwd,
    encoding: "utf8",
    env: {},
  });
  return stdout + stderr;
}

function link(folder, name) {
  const path = join(folder, "node_modules", name);
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(join(ROOT, "node_modules", name), path, "junction");
  return path;
}

/** The declarations need tsc. The JavaScript comes from swc, which is many times faster. */
function compileTo(lib) {
  expect(node(ROOT, TSC, "--noCheck", "--emitDeclarationOnly", "--outDir", lib)).toBe("");
  for (const file of readdirSync(join(ROOT, "src"), { recursive: true, encoding: "utf8" })) {
    if (!file.endsWith(".ts")) continue;
    const { code } = transformFileSync(join(ROOT, "src", file), {
      jsc: { target: "es2022" },
      module: { type: "commonjs" },
    });
    writeFileSync(join(lib, file.replace(/ts$/, "js")), code);
  }
}

let app;

beforeAll(() => {
  app = tempPath("app");
  const library = join(app, "node_modules/cdktf-keyed");
  compileTo(join(library, "lib"));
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
