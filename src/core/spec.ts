import { TerraformStack } from "cdktf";
import { IConstruct } from "constructs";
import { CountMove, EntryOptions, KeyedGroupProps } from "./options";

/** What a scope, group or entry was asked to do. It is kept beside the construct, out of the public API. */
export interface Spec {
  readonly construct: IConstruct;
  /** The nearest keyed construct above. */
  readonly parent?: Spec;
  readonly props: KeyedGroupProps;
  /** Set on an entry. */
  entry?: EntryOptions & { readonly key: string };
  /** Set on a group. */
  entries?: Map<string, Spec>;
  mains?: IConstruct[];
  tags?: Record<string, string>[];
  countMoves?: CountMove[];
  runsAfter?: IConstruct[];
  /** Import ids for resources that are not main. cdktf's own `importFrom` would run Terraform at synth. */
  imports?: Map<IConstruct, string>;
  formerIds?: Map<IConstruct, string[]>;
  /** It comes and goes with other props, as a NAT does with its zone. Nobody renames it, or anything in it. */
  isDerived?: boolean;
  /** The prop of an entry that decides which of two resources it has. One cannot be moved to the other. */
  resourceChosenBy?: string;
  /** An argument for the resources of one provider in here that lack it. Objects that exist keep the value that they have. */
  initial?: { readonly provider: string; readonly argument: string; readonly value: string };
}

export const specs = new WeakMap<IConstruct, Spec>();

export function specOf(construct: IConstruct): Spec {
  return specs.get(construct)!;
}

export function specAbove(construct: IConstruct): Spec | undefined {
  for (let scope = construct.node.scope; scope && !TerraformStack.isStack(scope); scope = scope.node.scope) {
    const spec = specs.get(scope);
    if (spec) return spec;
  }
  return undefined;
}

/** A spec and those above it, outermost first. */
export function lineage(spec: Spec | undefined): Spec[] {
  return spec ? [...lineage(spec.parent), spec] : [];
}

/** Whether a keyed construct is, or is in, an entry that is disabled or forgotten. */
export const isAbsent = (scope: IConstruct): boolean =>
  lineage(specOf(scope)).some(({ entry }) => entry?.enabled === false || entry?.forget);

/** The entries in a lineage, outermost first. */
export const entriesAround = (spec: Spec | undefined): Spec[] => lineage(spec).filter(({ entry }) => entry);

/** As in cdktf's own ids, a construct named `Default` leaves no trace in an address. */
export const UNNAMED = "Default";

/** A construct as messages name it: `prod/net["use1"]/vpc`. */
export function where(construct: IConstruct): string {
  const parts = construct.node.scopes.slice(1).map((scope) => {
    const key = specs.get(scope)?.entry?.key;
    if (key !== undefined) return `[${JSON.stringify(key)}]`;
    return scope.node.id === UNNAMED ? "" : `/${scope.node.id}`;
  });
  return parts.join("").slice(1);
}
