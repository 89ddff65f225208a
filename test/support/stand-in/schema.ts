import { GeneratedSource } from "./generated-source";

export const PROVIDERS = ["aws", "azurerm"] as const;
export type ProviderName = (typeof PROVIDERS)[number];

/** A type in Terraform's JSON notation. */
export type Type = string | ["list" | "set" | "map", Type] | ["object", Record<string, Type>];

export interface Attribute {
  name: string;
  type: Type;
  required: boolean;
  optional: boolean;
  computed: boolean;
  sensitive: boolean;
}

export interface NestedBlock {
  name: string;
  block: Block;
  nesting: "single" | "list" | "set";
  minItems: number;
  /** Zero means no limit. */
  maxItems: number;
}

export interface Block {
  attributes: Attribute[];
  blocks: NestedBlock[];
}

/** The packages do not record sensitivity, so it is judged from the name. */
const SECRET_NAME =
  /(^|_)(password|secret|secret_(key|string|binary)|(auth|access|sas)_token|(private|access|shared)_key|connection_string|custom_data)$/;

const cache = new Map<string, Block | undefined>();

export function providerSchema(provider: ProviderName): Block {
  return cached(provider, () => {
    const block = readRoot(GeneratedSource.read(provider, "provider")!);
    // Terraform owns `alias`; `features` is required by a check that the package does not record.
    return {
      attributes: block.attributes.filter(({ name }) => name !== "alias"),
      blocks: block.blocks.map((it) => (it.name === "features" ? { ...it, minItems: 1, maxItems: 1 } : it)),
    };
  })!;
}

/** Undefined when the provider has no such resource type. */
export function resourceSchema(type: string): Block | undefined {
  return cached(type, () => readType(type, type.slice(type.indexOf("_") + 1)));
}

/** Undefined when the provider has no such data source. */
export function dataSourceSchema(type: string): Block | undefined {
  return cached(`data.${type}`, () => readType(type, `data_${type}`));
}

function cached(key: string, read: () => Block | undefined): Block | undefined {
  if (!cache.has(key)) cache.set(key, read());
  return cache.get(key);
}

function readType(type: string, baseName: string): Block | undefined {
  const provider = PROVIDERS.find((name) => type.startsWith(`${name}_`));
  const source = provider && GeneratedSource.read(provider, baseName.replaceAll("_", "-"));
  if (!source?.text.includes(`tfResourceType = "${type}"`)) return undefined;

  const block = readRoot(source);
  if (type === "aws_ssm_parameter") block.attributes.find(({ name }) => name === "value")!.sensitive = true;
  return block;
}

function readRoot(source: GeneratedSource): Block {
  const element = source.declaration(/^export class (\w+) extends cdkt[fn]\.Terraform/m.exec(source.text)![1]);
  const config = source.declaration(/constructor\(scope: Construct, id: string, config: (\w+)/.exec(element)![1]);
  return readBlock(source, config, element, element);
}

function readStruct(source: GeneratedSource, name: string): Block {
  const renderer = source.declaration(`${name[0].toLowerCase()}${name.slice(1)}ToHclTerraform`);
  return readBlock(source, source.declaration(name), renderer, source.declaration(`${name}OutputReference`));
}

/**
 * No one declaration tells all: the interface says what is required and what is a block, the HCL renderer gives the
 * types of arguments, and the class's getters add what is computed.
 */
function readBlock(source: GeneratedSource, configInterface: string, renderer: string, getters: string): Block {
  const properties = byName(configInterface.split("/**"), /\w#(\w+)\}[^]*?\*\/\s+readonly /);
  const members = byName(getters.split(/^ {2}\/\/ /m), /^(\w+) - computed: /);
  const renderings = byName(
    renderer.match(/\w+: \{\s+value: .*\s+isBlock: .*\s+type: .*\s+storage.*/g) ?? [],
    /^(\w+)/,
  );

  const block: Block = { attributes: [], blocks: [] };
  for (const name of new Set([...renderings.keys(), ...members.keys()])) {
    const property = properties.get(name) ?? "";
    const member = members.get(name) ?? "";
    const rendering = renderings.get(name);
    const required = /\*\/\s+readonly \w+:/.test(property);

    if (rendering && property.includes(`* ${name} block\n`)) {
      const { collection, struct } = parseRendering(rendering);
      block.blocks.push({
        name,
        block: readStruct(source, struct),
        nesting: collection === "list" || collection === "set" ? collection : "single",
        minItems: required && collection !== "struct" ? 1 : 0,
        maxItems: collection === "struct" || rendering.includes("listMapper") ? 0 : 1,
      });
    } else {
      const type = rendering ? argumentType(source, rendering) : computedType(source, member);
      block.attributes.push({
        name,
        type,
        required,
        optional: rendering !== undefined && !required,
        computed: !required && member.includes("computed: true"),
        sensitive: type === "string" && SECRET_NAME.test(name),
      });
    }
  }
  return block;
}

function byName(pieces: string[], namePattern: RegExp): Map<string, string> {
  return new Map(
    pieces.flatMap((piece) => {
      const name = namePattern.exec(piece)?.[1];
      return name ? [[name, piece] as const] : [];
    }),
  );
}

function parseRendering(rendering: string) {
  const [, collection, storage] = /type: "(\w+)",\s+storageClassType: "(\w+)"/.exec(rendering)!;
  const converter = /(\w+)ToHclTerraform/.exec(rendering)![1];
  return { collection, storage, struct: converter[0].toUpperCase() + converter.slice(1) };
}

function argumentType(source: GeneratedSource, rendering: string): Type {
  const { collection, storage, struct } = parseRendering(rendering);
  const type = namedType(source, storage, struct);
  return collection === "set" && type[0] === "list" ? ["set", type[1] as Type] : type;
}

function computedType(source: GeneratedSource, member: string): Type {
  const wrapper = /= new (?:\w+\.)?(\w+)\(this, "\w+"(, true)?/.exec(member);
  const name = wrapper?.[1].replace(/OutputReference$/, "") ?? /this\.get(\w+)Attribute/.exec(member)?.[1] ?? "Any";
  const type = namedType(source, name === "List" ? "StringList" : name);
  const isSet = wrapper?.[2] !== undefined || member.includes("Fn.tolist");
  return isSet && type[0] === "list" ? ["set", type[1] as Type] : type;
}

/** Reads names like `stringList`, `NumberMap` and `VpcRouteList`; `struct` settles those that end in "List" anyway. */
function namedType(source: GeneratedSource, name: string, struct?: string): Type {
  const primitive = { string: "string", number: "number", boolean: "bool", any: "dynamic" }[name.toLowerCase()];
  if (primitive) return primitive;

  const [, element, collection] = /^(\w+)(List|Map)$/.exec(name) ?? [];
  if (name === struct || !element || source.declaration(`${name}OutputReference`)) {
    return objectType(readStruct(source, name));
  }
  return [collection === "List" ? "list" : "map", namedType(source, element, struct)];
}

function objectType({ attributes, blocks }: Block): Type {
  const nested = blocks.map(({ name, block, nesting }) => {
    const type: Type = nesting === "single" ? objectType(block) : [nesting, objectType(block)];
    return { name, type };
  });
  return ["object", Object.fromEntries([...attributes, ...nested].map(({ name, type }) => [name, type]))];
}
