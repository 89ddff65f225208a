import { TerraformResource } from "cdktf";
import { groupBy, unique } from "../../util/collections";
import { resolve } from "../cdktf-internals";
import { Findings } from "../findings";
import { Schema } from "../schema";
import { lineage } from "../spec";
import { baseBlock, isResource, lifecycleOf, Member } from "./member";
import { Tree } from "./tree";

/**
 * Gives new objects an argument that their scope decides, such as a VPC's region. A synth cannot tell which objects are
 * new, and another value would replace those that exist, so Terraform is told to ignore changes to it.
 */
export function applyInitialArguments(tree: Tree, findings: Findings): void {
  if (!tree.specs.some(({ initial }) => initial)) return;
  const initialOf = ({ spec }: Member) =>
    lineage(spec)
      .flatMap(({ initial }) => initial ?? [])
      .at(-1);
  const reached = tree.members.filter((member) => {
    const initial = initialOf(member);
    if (!initial || !isResource(member.type) || !member.type.startsWith(`${initial.provider}_`)) return false;
    return (
      (member.element as TerraformResource).provider === undefined && Schema.of(member.element).has(initial.argument)
    );
  });
  for (const block of groupBy(reached, baseBlock).values()) {
    const { argument } = initialOf(block[0])!;
    const own = block.filter(({ body }) => body[argument] !== undefined);
    if (own.length === block.length) continue;
    if (own.length > 0) {
      findings.warning(
        own[0].element,
        `a change to its ${argument} has no effect, as other entries of ${baseBlock(own[0])} give none. Give each its ${argument}.`,
      );
    }
    for (const member of block) {
      member.body[argument] ??= resolve<string>(tree.stack, initialOf(member)!.value);
      const { ignore_changes: ignored = [] } = lifecycleOf(member);
      if (!Array.isArray(ignored)) continue;
      member.body.lifecycle = { ...lifecycleOf(member), ignore_changes: unique([...ignored, argument]).sort() };
    }
  }
}
