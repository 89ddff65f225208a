import { TerraformElement, TerraformStack } from "cdktf";
import { IdentityTable } from "../../identity/table";
import { Rendering } from "../cdktf-internals";
import { Findings, runChecks } from "../findings";
import { where } from "../spec";
import { JsonObject } from "../../terraform/json";
import { interpolate } from "../../terraform/template";
import { applyClaims } from "./claims";
import { checkCollisions } from "./collisions";
import { BlockGraph } from "./graph";
import { checkFormerKeys, checkFormerPaths } from "./history";
import { Identities } from "./identities";
import { inheritOptions } from "./inherit";
import { inheritLifecycle } from "./lifecycle";
import { homeBlock, isData, isPresent, Member, typeOf } from "./member";
import { memories } from "./memory";
import { addProtectedAddresses, checkMoves } from "./moves";
import { place } from "./placement";
import {
  checkOwnBlock,
  checkTargets,
  dropAbsentDependencies,
  MembersByAddress,
  referencesOf,
  useSelf,
} from "./references";
import { render } from "./render";
import { Surroundings } from "./surroundings";
import { survey, Tree } from "./tree";

/** What we render, and the values that may refer to another stack but belong to no element. */
export function keyedContent(stack: TerraformStack) {
  const { keyed, specs } = survey(stack);
  const looseValues = specs.flatMap(({ entry, props, tags }) => {
    const { precondition, postcondition } = entry?.lifecycle ?? props.lifecycle ?? {};
    return [entry?.enabled, entry?.importId, tags, precondition, postcondition].filter((value) => value !== undefined);
  });
  return { elements: keyed.map(([element]) => element), looseValues };
}

/** The whole way from constructs to JSON. Each stage needs the one before it to be sound. */
export function synthesize(
  stack: TerraformStack,
  plain: (without: TerraformElement[]) => JsonObject,
  isFullSynth: boolean,
): Rendering {
  const findings = new Findings();
  const memory = memories.get(stack);
  runChecks(stack, findings);

  const found = survey(stack);
  const tree = new Tree(stack, found, findings);
  const { members } = tree;
  inheritOptions(tree);
  inheritLifecycle(tree, findings);
  members.forEach(addProtectedAddresses);
  applyClaims(tree, findings);

  const byAddress = new Map(members.map((member) => [member.address, member]));
  const rest = new Surroundings(stack, plain(found.keyed.map(([element]) => element)), byAddress);
  rest.followSwitches(found.values);
  const identities = new Identities(memory?.table ?? new IdentityTable(), byAddress);
  const plainBlocks = new Map(found.plain.map((plain) => [`${typeOf(plain)}.${plain.friendlyUniqueId}`, where(plain)]));
  checkCollisions(members, plainBlocks, findings);
  checkDependencies(byAddress, rest, identities.table, findings);
  identities.checkDuplicates(findings);
  for (const spec of tree.specs) {
    checkFormerKeys(spec, findings);
    checkFormerPaths(spec, findings);
  }
  if (!findings.hasProblems) checkMoves(members, rest.blocks, findings);
  if (!memory) place(members, undefined, findings);
  findings.throwProblems();

  const recollection = memory?.recall(tree, identities, findings);
  if (recollection) place(members, recollection, findings);
  if (recollection && !findings.hasProblems) checkMoves(members, rest.blocks, findings);
  findings.throwProblems();

  const onSuccess = recollection?.commit(isFullSynth);
  const config = render(members, rest, recollection?.departures ?? [], findings);
  findings.throwProblems();
  return { config, notes: findings.notes, onSuccess };
}

function checkDependencies(members: MembersByAddress, rest: Surroundings, table: IdentityTable, findings: Findings) {
  const graph = new BlockGraph();
  const present = [...members.values()].filter(isPresent);
  for (const member of present) {
    dropAbsentDependencies(member.body, members);
    useSelf(member);
    const references = referencesOf([member.body, member.presence !== true && interpolate(String(member.presence))]);
    checkTargets(member.element, "it", references, members, findings);
    checkOwnBlock(member, references, members, findings);
    warnOfLateReads(member, members, findings);
    graph.add(homeBlock(member), references, member);
  }
  rest.check(graph, findings);
  graph.checkCycles(findings);
  graph.checkCreateBeforeDestroy(present, table, findings);
}

function warnOfLateReads(member: Member, members: MembersByAddress, findings: Findings): void {
  if (!isData(member.type) || member.key === undefined) return;
  const awaited = referencesOf(member.body.depends_on).find(({ address }) => members.get(address)?.key !== undefined);
  if (!awaited) return;
  findings.warning(
    member.spec.parent?.construct ?? member.element,
    `${homeBlock(member)} has dependsOn ${awaited.block}, so a change to any entry of that block delays every ` +
      "entry's read until apply. Refer to an attribute of the resource instead, which delays one entry alone.",
  );
}
