import { ITerraformDependable, TerraformElement, TerraformProvider } from "cdktf";
import { resolve } from "../cdktf-internals";
import { Schema } from "../schema";
import { Spec, specAbove } from "../spec";
import { isObject, Json, JsonObject } from "../../terraform/json";
import { interpolate, toCode } from "../../terraform/template";
import { asTemplate } from "../../terraform/config";
import { baseBlock, isPresent, isResource, Member, typeOf } from "./member";
import { Tree } from "./tree";

/** Hands the tags, provider and dependencies of keyed constructs down to their members. What is set closer wins. */
export function inheritOptions(tree: Tree): void {
  for (const spec of [...tree.specs].reverse()) {
    const { provider, dependsOn } = spec.props;
    if (!spec.tags && !provider && !dependsOn && !spec.runsAfter) continue;
    const tags = (spec.tags ?? []).map((layer) => resolve(tree.stack, layer));
    const dependencies = [...referencesTo(spec, dependsOn ?? []), ...blocksToAwait(tree, spec)];
    for (const member of tree.membersIn(spec.construct)) {
      if (tags.length > 0) addTags(member, tags);
      if (provider) setProvider(member, provider);
      if (dependencies.length > 0) {
        member.body.depends_on = [...((member.body.depends_on ?? []) as string[]), ...dependencies];
      }
    }
  }
  // Naming the default configuration is the same as naming none.
  for (const { body, element } of tree.members) if (body.provider === providerName(element)) delete body.provider;
}

export function referencesTo(spec: Spec, targets: (string | ITerraformDependable)[]): string[] {
  const references = targets.map((target) => (typeof target === "string" ? target : target.fqn));
  return resolve<string[]>(spec.construct, references).map(asTemplate);
}

function blocksToAwait(tree: Tree, spec: Spec): string[] {
  return (spec.runsAfter ?? []).flatMap((other) => {
    const blocks = new Set(tree.membersIn(other).filter(isPresent).map(baseBlock));
    const plain = other.node.findAll().filter((inside) => typeOf(inside) && !specAbove(inside));
    return [...[...blocks].map(interpolate), ...referencesTo(spec, plain as TerraformElement[])];
  });
}

function addTags({ type, element, body }: Member, outer: Json[]): void {
  if (!isResource(type) || !Schema.of(element).isMap("tags")) return;
  const layers = [...outer, body.tags ?? {}];
  if (layers.every(isObject)) {
    const merged: JsonObject = Object.assign({}, ...layers);
    if (Object.keys(merged).length > 0) body.tags = merged;
  } else body.tags = interpolate(`merge(${layers.map(toCode).join(", ")})`);
}

function providerName(element: TerraformElement): string {
  const { terraformResourceType = "" } = element as { terraformResourceType?: string };
  return terraformResourceType.split("_")[0];
}

function setProvider({ type, element, body }: Member, provider: TerraformProvider): void {
  const name = provider.terraformResourceType;
  const configuration = provider.alias ? `${name}.${provider.alias}` : name;
  const { terraformGeneratorMetadata } = element as { terraformGeneratorMetadata?: { providerName: string } };
  if (type === "module") body.providers = { [name]: configuration, ...(body.providers as JsonObject) };
  else if (name === providerName(element) || name === terraformGeneratorMetadata?.providerName) {
    body.provider ??= configuration;
  }
}
