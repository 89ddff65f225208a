// cdktf passes a value to another stack through an output that it names after the value's address.
import { App, ref, TerraformOutput, TerraformStack } from "cdktf";
import { JsonObject, mapTemplates } from "../terraform/json";
import { interpolate, referencesIn, soleCode } from "../terraform/template";
import { shortDigest } from "../util/digest";
import { resolve } from "./cdktf-internals";

export const KEYED_OUTPUT_PREFIX = "cross-stack-output-keyed-";

/** The former addresses of the member at an address, newest first. */
export type FormerAddresses = (address: string) => string[];

interface Read {
  readonly from: TerraformStack;
  readonly identifier: string;
  readonly token: string;
}

const producers = new WeakMap<TerraformStack, FormerAddresses>();
const readsByStack = new WeakMap<TerraformStack, Read[]>();
const watchedApps = new WeakSet<App>();

/** cdktf drops the punctuation of a reference, so `["a.b"]` and `["ab"]` would share one output. */
function outputName(identifier: string): string {
  if (!identifier.includes('["')) return `cross-stack-output-${identifier.replace(/[^\w-]/g, "")}`;
  return `${KEYED_OUTPUT_PREFIX}${identifier.replace(/\W+/g, "_").slice(0, 160)}-${shortDigest(identifier, 12)}`;
}

/** Lets other stacks read the members of a stack, also while a rename has not been applied to it. */
export function shareAcrossStacks(stack: TerraformStack, formerAddresses: FormerAddresses): void {
  const { registerOutgoingCrossStackReference } = stack;
  stack.registerOutgoingCrossStackReference = (identifier) => {
    if (!identifier.includes('["')) return registerOutgoingCrossStackReference.call(stack, identifier);
    const id = outputName(identifier);
    const existing = stack.node.tryFindChild(id) as TerraformOutput | undefined;
    return existing ?? new TerraformOutput(stack, id, { value: ref(identifier, stack), sensitive: true });
  };

  producers.set(stack, formerAddresses);
  const app = stack.node.root;
  if (!App.isApp(app) || watchedApps.has(app)) return;
  watchedApps.add(app);
  const { crossStackReference } = app;
  app.crossStackReference = (from, to, identifier) => {
    const token = crossStackReference.call(app, from, to, identifier);
    if (producers.has(from)) readsOf(to).push({ from, identifier, token });
    return token;
  };
}

function readsOf(stack: TerraformStack): Read[] {
  if (!readsByStack.has(stack)) {
    readsByStack.set(stack, []);
    const { toTerraform } = stack;
    stack.toTerraform = () => withFallbacks(stack, toTerraform.call(stack));
  }
  return readsByStack.get(stack)!;
}

/** Until a rename is applied, the other stack's state has the output under a former name. */
function withFallbacks(stack: TerraformStack, config: JsonObject): JsonObject {
  const fallbacks = new Map<string, string>();
  for (const { from, identifier, token } of readsByStack.get(stack)!) {
    const [{ address = "" } = {}] = referencesIn(interpolate(identifier));
    const names = producers.get(from)!(address).map((former) => outputName(former + identifier.slice(address.length)));
    const read = soleCode(resolve<string>(stack, token));
    if (!read || names.length === 0) continue;
    const outputs = read.slice(0, read.lastIndexOf("."));
    fallbacks.set(read, `try(${[read, ...names.map((name) => `${outputs}.${name}`)].join(", ")})`);
  }
  if (fallbacks.size === 0) return config;
  return mapTemplates(config, (template) =>
    template.replace(/data\.terraform_remote_state\.[\w-]+\.outputs\.[\w-]+/g, (read) => fallbacks.get(read) ?? read),
  );
}
