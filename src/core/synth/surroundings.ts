import { TerraformElement, TerraformStack } from "cdktf";
import { KEYED_OUTPUT_PREFIX } from "../cross-stack";
import { Findings } from "../findings";
import { Indirection } from "../fold/indirection";
import { Spec } from "../spec";
import { blocksIn, isObject, Json, JsonObject, mapTemplates } from "../../terraform/json";
import { interpolate, toCode } from "../../terraform/template";
import { respell } from "../../terraform/printed-address";
import { asBare, asTemplate, Block, blocksOf, mapBareReferences } from "../../terraform/config";
import { BlockGraph } from "./graph";
import { isData } from "./member";
import { Presence, presenceOf } from "./presence";
import { checkTargets, dropAbsentDependencies, MembersByAddress, referencesOf } from "./references";

/** The rest of a stack: what cdktf renders itself, and which may refer to members. */
export class Surroundings {
  public readonly blocks: Block[];
  /** The bodies of those blocks, by `type.name`. */
  public readonly byBlock: ReadonlyMap<string, JsonObject>;
  private readonly locals: JsonObject;
  private readonly outputs: Record<string, JsonObject>;

  constructor(
    private readonly stack: TerraformStack,
    public readonly config: JsonObject,
    private readonly members: MembersByAddress,
  ) {
    this.blocks = blocksOf(config);
    this.byBlock = new Map(this.blocks.map(({ type, name, body }) => [`${type}.${name}`, body]));
    this.locals = isObject(config.locals) ? config.locals : {};
    this.outputs = (isObject(config.output) ? config.output : {}) as Record<string, JsonObject>;
    for (const body of this.bodies) {
      mapBareReferences(body, asTemplate);
      dropAbsentDependencies(body, members);
    }
  }

  /** The stack's own `moved` blocks, as the target of each address. */
  public get moves(): Map<string, string> {
    const read = (address: unknown) => respell(asBare(String(address)));
    return new Map(blocksIn(this.config.moved).map(({ from, to }) => [read(from), read(to)]));
  }

  /** Outputs and locals follow the switch of the entry that they are in, or that they pass to another stack. */
  public followSwitches(values: [TerraformElement, Spec][]): void {
    for (const [element, spec] of values) {
      const name = element.friendlyUniqueId;
      const presence = presenceOf(spec);
      if (!(name in this.outputs)) this.locals[name] = whilePresent(presence, this.locals[name]);
      else if (presence === false) delete this.outputs[name];
      else this.outputs[name].value = whilePresent(presence, this.outputs[name].value);
    }
    for (const [name, output] of Object.entries(this.outputs)) {
      if (!name.startsWith(KEYED_OUTPUT_PREFIX)) continue;
      const presence = this.members.get(referencesOf(output.value)[0]?.address)?.presence;
      if (presence) output.value = whilePresent(presence, output.value);
    }
  }

  public check(graph: BlockGraph, findings: Findings): void {
    const named: (readonly [string, Json | undefined])[] = [
      ...this.byBlock,
      ...Object.entries(this.locals).map(([name, value]) => [`local.${name}`, value] as const),
      ...Object.entries(this.outputs).map(([name, body]) => [`output.${name}`, body] as const),
      ["a provider", this.config.provider],
    ];
    for (const [name, value] of named) {
      const references = referencesOf(value);
      checkTargets(this.stack, name, references, this.members, findings);
      graph.add(name, references);
    }
  }

  /** Points references at the blocks that members were placed in, and returns the finished JSON. */
  public finish(relocate: ((template: string) => string) | undefined, indirection: Indirection): JsonObject {
    const { provider } = this.config;
    if (relocate) {
      for (const holder of [...this.bodies, this.locals]) Object.assign(holder, mapTemplates(holder, relocate));
      if (provider) this.config.provider = mapTemplates(provider, relocate);
    }
    for (const body of this.bodies) mapBareReferences(body, asBare);
    Object.assign(this.locals, indirection.project(this.locals));
    for (const output of Object.values(this.outputs)) output.value &&= indirection.project(output.value);
    for (const { type, name, body } of this.blocks.filter((block) => isData(block.type))) {
      Object.assign(body, indirection.detach(`${type.replace(".", "_")}_${name}`, body));
    }
    if (Object.keys(this.outputs).length === 0) delete this.config.output;
    return this.config;
  }

  private get bodies(): JsonObject[] {
    return [...this.blocks.map(({ body }) => body), ...Object.values(this.outputs)];
  }
}

function whilePresent(presence: Presence, value: Json | undefined): Json | undefined {
  if (typeof presence === "boolean") return presence ? value : interpolate("null");
  return interpolate(`${presence} ? ${toCode(value)} : null`);
}
