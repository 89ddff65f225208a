import { IdentityTable } from "../../identity/table";
import { TYPES } from "../../identity/types";
import { Findings } from "../findings";
import { where } from "../spec";
import { Reference } from "../../terraform/template";
import { baseBlock, lifecycleOf, Member } from "./member";

/** Which blocks and locals depend on which. Terraform orders whole blocks, never single instances. */
export class BlockGraph {
  /** For each dependency, a member that causes it, if any does. */
  private readonly edges = new Map<string, Map<string, Member | undefined>>();
  private readonly keyedBlocks = new Map<string, Member>();

  public add(block: string, references: Reference[], member?: Member): void {
    if (member && !this.keyedBlocks.has(block)) this.keyedBlocks.set(block, member);
    if (!this.edges.has(block)) this.edges.set(block, new Map());
    const targets = this.edges.get(block)!;
    for (const { block: target } of references)
      if (target !== block && !targets.has(target)) targets.set(target, member);
  }

  public checkCycles(findings: Findings): void {
    const finished = new Set<string>();
    const trail: string[] = [];
    const visit = (block: string) => {
      if (finished.has(block)) return;
      if (trail.includes(block)) return this.reportCycle(trail.slice(trail.indexOf(block)), findings);
      trail.push(block);
      for (const target of this.edges.get(block)?.keys() ?? []) visit(target);
      finished.add(trail.pop()!);
    };
    for (const block of this.keyedBlocks.keys()) visit(block);
  }

  /** `create_before_destroy` needs two copies of an object for a moment, and spreads to all that it depends on. */
  public checkCreateBeforeDestroy(members: Member[], table: IdentityTable, findings: Findings): void {
    const checked = new Set<string>();
    for (const member of members) {
      if (!lifecycleOf(member).create_before_destroy) continue;
      if (TYPES.get(member.type)?.keepsPlace) {
        findings.problem(
          member.element,
          `createBeforeDestroy cannot apply: the new ${member.type} needs the very place that the old one holds. ` +
            "Remove the rule.",
        );
      }
      if (checked.has(baseBlock(member))) continue;
      checked.add(baseBlock(member));
      const single = this.dependenciesOf(baseBlock(member)).filter((block) => table.existsOnce(block.split(".")[0]));
      if (single.length === 0) continue;
      findings.warning(
        member.element,
        `createBeforeDestroy spreads to ${single.sort().join(", ")}, of which the cloud allows no second copy. ` +
          "Replacing one of those fails unless its name or range changes too; or pass its id in as a plain value.",
      );
    }
  }

  private dependenciesOf(block: string): string[] {
    const reached = new Set([block]);
    for (const from of reached) for (const target of this.edges.get(from)?.keys() ?? []) reached.add(target);
    return [...reached].slice(1).filter((target) => this.edges.has(target));
  }

  private reportCycle(cycle: string[], findings: Findings): void {
    const keyed = cycle.find((block) => this.keyedBlocks.has(block));
    if (!keyed) return;
    const steps = cycle.map((block, index) => {
      const target = cycle[(index + 1) % cycle.length];
      const cause = this.edges.get(block)!.get(target);
      return `${block} needs ${target}${cause ? ` (for ${where(cause.element)})` : ""}`;
    });
    findings.problem(
      this.keyedBlocks.get(keyed)!.element,
      `blocks depend on each other in a cycle: ${steps.join("; ")}. All entries share their blocks' dependencies. ` +
        "Put one of these entries in another group, or give its resource another construct id.",
    );
  }
}
