import { TYPES } from "../../identity/types";
import { blocksIn } from "../../terraform/json";
import { Findings } from "../findings";
import { isPresent } from "./member";
import { MembersByAddress, referencesOf } from "./references";
import { Surroundings } from "./surroundings";

/** A parent that lists its rules or routes itself deletes those that are resources of their own, at every apply. */
export function checkInlineLists(members: MembersByAddress, rest: Surroundings, findings: Findings): void {
  for (const member of members.values()) {
    const inline = TYPES.get(member.type)?.inlineIn;
    if (!inline || !isPresent(member)) continue;
    const list = inline.list(member.body);
    for (const { block, address } of referencesOf(member.body[inline.link])) {
      const parent = inline.types.includes(block.split(".")[0])
        ? (members.get(address)?.body ?? rest.byBlock.get(block))
        : undefined;
      const ignored = [blocksIn(parent?.lifecycle)[0]?.ignore_changes].flat();
      if (!parent || ignored.includes("all") || ignored.includes(list)) continue;
      if ((parent[list] ?? blocksIn(parent.dynamic)[0]?.[list] ?? null) === null) continue;
      findings.problem(
        (member.spec.entry ? member.spec.parent! : member.spec).construct,
        `${address} has its own ${list} list, which would delete what is added here at every apply. ` +
          `Move those items here, and remove the argument ${list}.`,
      );
    }
  }
}
