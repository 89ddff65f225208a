import { TerraformStack } from "cdktf";
import { IConstruct } from "constructs";
import { withKey } from "../terraform/address";
import { Spec, specs, UNNAMED } from "./spec";

/**
 * The way from the stack to a construct: one step for each keyed construct, and one for a resource.
 * An entry's step is its key in brackets: `["network/acl", "[https]", "rule"]`.
 */
export type Path = readonly string[];

export const keyStep = (key: string): string => `[${key}]`;
export const isKeyStep = (step: string): boolean => step[0] === "[";
export const keyOfStep = (step: string): string => step.slice(1, -1);

/** The step, if any, through plain construct ids. */
export function nameSteps(ids: readonly string[]): Path {
  const names = ids.filter((id) => id !== UNNAMED).map((id) => id.replace(/[^\w-]/g, "_"));
  return names.length > 0 ? [names.join("/")] : [];
}

/** The step to a construct from the keyed construct, or the stack, above it. */
export function lastStep(construct: IConstruct): { above?: Spec; steps: Path } {
  const spec = specs.get(construct);
  if (spec?.entry) return { above: spec.parent, steps: [keyStep(spec.entry.key)] };
  const ids = [construct.node.id];
  let scope = construct.node.scope!;
  for (; !specs.has(scope) && !TerraformStack.isStack(scope); scope = scope.node.scope!) ids.unshift(scope.node.id);
  return { above: specs.get(scope), steps: nameSteps(ids) };
}

export function pathOf(construct: IConstruct): Path {
  const { above, steps } = lastStep(construct);
  return above ? [...pathOf(above.construct), ...steps] : steps;
}

export function blockName(path: Path): string {
  const name = path
    .filter((step) => !isKeyStep(step))
    .join("_")
    .replaceAll("/", "_");
  return /^[A-Za-z_]/.test(name) ? name : `_${name}`;
}

/** A path with `*` for each key, which all instances of a block share. */
export const shapeOf = (path: Path): string => path.map((step) => (isKeyStep(step) ? "*" : step)).join("/");

/** The base address of a resource of some type at a path. */
export function addressAt(type: string, path: Path): string {
  return withKey(`${type}.${blockName(path)}`, flatKey(path));
}

/** The `for_each` key: the keys of nested entries joined by `/`. */
export function flatKey(path: Path): string | undefined {
  const steps = path.filter(isKeyStep);
  return steps.length > 0 ? steps.map(keyOfStep).join("/") : undefined;
}
