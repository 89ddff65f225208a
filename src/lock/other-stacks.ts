import { TerraformStack } from "cdktf";
import { Findings } from "../core/findings";
import { flatKey } from "../core/path";
import { where } from "../core/spec";
import { applyClaims } from "../core/synth/claims";
import { Identities } from "../core/synth/identities";
import { survey, Tree } from "../core/synth/tree";
import { IdentityTable } from "../identity/table";
import { haveDifferentNames } from "../identity/difference";
import { groupBy } from "../util/collections";
import { describeRemoval, removalQuestion } from "./advice";
import { Removal } from "./look-alikes";
import { Question } from "./questions";
import { memberResource, Recorded, Resource, sketchOf } from "./resources";

/** A move cannot cross states. An object that another stack imports must be forgotten here, or it is destroyed. */
export function importQuestions(
  stack: TerraformStack,
  removals: Removal[],
  table: IdentityTable,
): Map<Removal, Question> {
  const questions = new Map<Removal, Question>();
  if (removals.length === 0) return questions;
  const others = stack.node.root.node
    .findAll()
    .filter((it): it is TerraformStack => TerraformStack.isStack(it) && it !== stack);
  const importers = groupBy(
    others.flatMap((other) => importersIn(other, table)),
    ({ type }) => type,
  );

  for (const removal of importers.size > 0 ? removals : []) {
    const [importer] = removal.records.flatMap(
      (record) => importers.get(record.type)?.find((it) => mayBe(record, it)) ?? [],
    );
    if (!importer) continue;
    const problem =
      `${where(importer.construct)} imports what may be ${describeRemoval(removal)}. To hand it over to that stack, ` +
      "put the entry back here with forget: true, and delete it after one synth.";
    questions.set(removal, removalQuestion(removal, stack, problem));
  }
  return questions;
}

function mayBe({ identities = [], path = [], sketch }: Recorded, importer: Resource): boolean {
  if (identities.length > 0 && importer.identities.length > 0)
    return !haveDifferentNames(identities, importer.identities);
  const lastKey = (of: readonly string[]) => flatKey(of)?.split("/").at(-1);
  return lastKey(path) === lastKey(importer.path) || (sketch !== undefined && sketch === sketchOf(importer));
}

/** The stack's own synth reports whatever is wrong in it. */
function importersIn(stack: TerraformStack, table: IdentityTable): Resource[] {
  const found = survey(stack);
  const imports =
    found.specs.some(({ entry }) => entry?.importId !== undefined) ||
    found.keyed.some(([element]) => element.toTerraform().import);
  if (!imports) return [];
  const tree = new Tree(stack, found, new Findings());
  applyClaims(tree, new Findings());
  const identities = new Identities(table, new Map(tree.members.map((member) => [member.address, member])));
  return tree.members
    .filter(({ importId }) => importId !== undefined)
    .map((member) => memberResource(member, identities));
}
