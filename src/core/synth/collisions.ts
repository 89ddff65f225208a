import { IConstruct } from "constructs";
import { groupBy } from "../../util/collections";
import { Findings } from "../findings";
import { shapeOf } from "../path";
import { where } from "../spec";
import { baseBlock, Member } from "./member";

/** Refuses two things that would share an address or a block. */
export function checkCollisions(
  members: Member[],
  plainBlocks: ReadonlyMap<string, IConstruct>,
  findings: Findings,
): void {
  for (const [block, sharers] of groupBy(members, baseBlock)) {
    const shape = shapeOf(sharers[0].path);
    sharers.forEach((member, index) => {
      const twin = sharers[index - 1]?.address === member.address ? sharers[index - 1] : undefined;
      const other = twin ?? (shapeOf(member.path) === shape ? undefined : sharers[0]);
      const rival = other?.element ?? (index === 0 ? plainBlocks.get(block) : undefined);
      if (rival) {
        findings.problem(
          member.element,
          `it would share ${twin ? member.address : block} with ${where(rival)}. Rename one.`,
        );
      }
    });
    if (/__(protected|forgotten|\d+)$/.test(block)) {
      findings.problem(sharers[0].element, `the name ${block} ends in a suffix that this library uses. Rename it.`);
    }
  }
}
