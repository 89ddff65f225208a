import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { App, TerraformStack } from "cdktf";
import { scratchFolder } from "./scratch";

export const PROVIDERS = {
  aws(stack) {
    const { AwsProvider } = require("@cdktf/provider-aws/lib/provider");
    new AwsProvider(stack, "aws", { region: "us-east-1" });
  },
  azurerm(stack) {
    const { AzurermProvider } = require("@cdktf/provider-azurerm/lib/provider");
    new AzurermProvider(stack, "azurerm", { features: [{}], subscriptionId: "00000000-0000-0000-0000-000000000000" });
  },
};

/** Runs a full synth of an app. Each stack's result has its JSON as `text` and as `config`, and its messages. */
export function synthApp(build) {
  const outdir = scratchFolder();
  try {
    const app = new App({ outdir, stackTraces: false });
    build(app);
    app.synth();
    const results = Object.values(app.manifest.stacks).map(({ name, synthesizedStackPath, annotations }) => {
      const text = readFileSync(join(outdir, synthesizedStackPath), "utf8");
      const messages = (level) => annotations.filter((note) => note.level === level).map((note) => note.message);
      return [
        name,
        { text, config: JSON.parse(text), warnings: messages("@cdktf/warn"), infos: messages("@cdktf/info") },
      ];
    });
    return Object.fromEntries(results);
  } finally {
    rmSync(outdir, { recursive: true, force: true });
  }
}

/** The same for one stack, named "test", that has the given providers. */
export function synthStack(build, providers = ["aws"]) {
  return synthApp((app) => {
    const stack = new TerraformStack(app, "test");
    for (const name of providers) PROVIDERS[name](stack);
    build(stack);
  }).test;
}

/** The JSON of one stack, as an object. */
export const synth = (build, providers = ["aws"]) => synthStack(build, providers).config;

/** The message with which a synth fails. */
export function synthError(build, providers = ["aws"]) {
  try {
    synth(build, providers);
  } catch (error) {
    return error.message;
  }
  throw new Error("The synth succeeded.");
}

/** What a snapshot should show of a stack: no provider, backend or metadata. */
export function essentials(config) {
  const { terraform, provider, ...rest } = config;
  return JSON.parse(JSON.stringify(rest, (name, value) => (name === "//" ? undefined : value)));
}
