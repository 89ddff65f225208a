import type { TerraformStack } from "cdktf";
import {
  MultiRegionVpc,
  MultiRegionVpcProps,
  NatMode,
  PeeringOptions,
  SubnetAccess,
  TierOptions,
  VpcOptions,
} from "../../src";
import { essentials, synth } from "../support/synth";

export type Build = (stack: TerraformStack) => unknown;

/** Every resource instance of a stack by address, with its row's values put back in its arguments. */
export function instances(build: Build): Record<string, any> {
  const { resource, locals = {} } = essentials(synth(build));
  const found: Record<string, any> = {};
  for (const [type, blocks] of Object.entries<any>(resource)) {
    for (const [name, { for_each: forEach, ...body }] of Object.entries<any>(blocks)) {
      if (forEach === undefined) found[`${type}.${name}`] = body;
      const prefix = /^\$\{local\.(.*)__keys\}$/.exec(typeof forEach === "string" ? forEach : "")?.[1];
      if (!prefix) continue;
      for (const key of Object.keys(locals[`${prefix}__enabled`] ?? locals[`${prefix}__keys`])) {
        found[`${type}.${name}["${key}"]`] = withRow(body, locals[`${prefix}__rows`]?.[key]);
      }
    }
  }
  return found;
}

function withRow(body: object, row: Record<string, unknown>): object {
  return JSON.parse(JSON.stringify(body), (_name, value) => {
    const column = typeof value === "string" && /^\$\{local\.\w+__rows\[each\.key\]\.(\w+)\}$/.exec(value)?.[1];
    return column ? (row[column] ?? undefined) : value;
  });
}

export const addresses = (build: Build) => Object.keys(instances(build)).sort();

/** The same data with every map and list in the opposite order. */
export function reversed<T>(value: T): T {
  if (Array.isArray(value)) return value.map(reversed).reverse() as T;
  if (typeof value !== "object" || value === null) return value;
  const entries = Object.entries(value).map(([key, item]) => [key, reversed(item)]);
  return Object.fromEntries(entries.reverse());
}

export function numbered<T>(count: number, entry: (index: number) => T, prefix = "r"): Record<string, T> {
  return Object.fromEntries(Array.from({ length: count }, (_, index) => [`${prefix}${index}`, entry(index)]));
}

export function without<T>(map: Record<string, T>, key: string): Record<string, T> {
  const { [key]: _, ...rest } = map;
  return rest;
}

/** A VPC with a tier of each kind in three zones. */
export const use1: VpcOptions = {
  region: "us-east-1",
  cidrBlock: "10.0.0.0/16",
  zones: ["us-east-1a", "us-east-1b", "us-east-1c"],
  tiers: {
    web: { access: SubnetAccess.PUBLIC, cidrBlock: "10.0.0.0/20" },
    app: { access: SubnetAccess.PRIVATE, cidrBlock: "10.0.32.0/19" },
    db: { access: SubnetAccess.ISOLATED, cidrBlock: "10.0.64.0/21" },
  },
  nat: NatMode.PER_ZONE,
};

/** The smallest VPC that has a route table. */
export const euw1: VpcOptions = {
  region: "eu-west-1",
  cidrBlock: "10.1.0.0/16",
  zones: ["eu-west-1a"],
  tiers: { db: { access: SubnetAccess.ISOLATED, cidrBlock: "10.1.0.0/20" } },
};

/** What gives a VPC every kind of part. It needs a tier named app. */
export const everyPart: Partial<VpcOptions> = {
  ipv6: true,
  gatewayEndpoints: { s3: { service: "s3" } },
  interfaceEndpoints: { ssm: { service: "ssm", tier: "app" } },
  flowLogs: { all: {} },
};

export const atlantic: PeeringOptions = { requester: "use1", accepter: "euw1" };

export const network = (props: MultiRegionVpcProps) => (stack: TerraformStack) =>
  new MultiRegionVpc(stack, "net", props);

/** A VPC with some tiers added or changed. */
export function withTiers(vpc: VpcOptions, changes: Record<string, Partial<TierOptions>>): VpcOptions {
  const changed = Object.entries(changes).map(([key, change]) => [key, { ...vpc.tiers?.[key], ...change }]);
  return { ...vpc, tiers: { ...vpc.tiers, ...Object.fromEntries(changed) } };
}
