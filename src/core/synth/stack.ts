import { TerraformElement, TerraformStack } from "cdktf";
import { IConstruct } from "constructs";
import { isStop } from "../../terraform/helpers";
import { unique } from "../../util/collections";
import { IdentityTable } from "../../identity/table";
import { Rendering } from "../cdktf-internals";
import { Findings, runChecks } from "../findings";
import { JsonObject } from "../../terraform/json";
import { interpolate } from "../../terraform/template";
import { applyClaims } from "./claims";
import { checkCollisions } from "./collisions";
import { BlockGraph } from "./graph";
import { checkFormerKeys, checkFormerPaths, checkLiteralIds } from "./history";
import { Identities } from "./identities";
import { inheritOptions } from "./inherit";
import { applyInitialArguments } from "./initial";
import { checkInlineLists } from "./inline";
import { inheritLifecycle } from "./lifecycle";
import { baseBlock, isData, isPresent, Member, placedAddress, typeOf } from "./member";
import { locks } from "./lock-link";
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
import { baseAddress } from "./suffixes";
import { Surroundings } from "./surroundings";
import { checkSwitches } from "./switches";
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

const lastSynthesized = new WeakMap<TerraformStack, MembersByAddress>();

/** The base addresses that a member has had, newest first. A stack that reads it may be synthesized first. */
export function formerAddressesIn(stack: TerraformStack, address: string): string[] {
  if (!lastSynthesized.has(stack)) stack.toTerraform();
  const formers = lastSynthesized.get(stack)!.get(address)?.formerAddresses ?? [];
  return unique(
    formers
      .filter((former) => !isStop(former))
      .map(baseAddress)
      .reverse(),
  ).filter((it) => it !== address);
}

/** The whole way from constructs to JSON. Each stage needs the one before it to be sound. */
export function synthesize(
  stack: TerraformStack,
  plain: (without: TerraformElement[]) => JsonObject,
  isFullSynth: boolean,
): Rendering {
  const findings = new Findings();
  const lock = locks.get(stack);
  lock?.checkStack(isFullSynth);
  runChecks(stack, findings);

  const found = survey(stack);
  const tree = new Tree(stack, found, findings);
  const { members } = tree;
  inheritOptions(tree);
  inheritLifecycle(tree, findings);
  applyInitialArguments(tree, findings);
  members.forEach(addProtectedAddresses);
  applyClaims(tree, findings);

  const byAddress = new Map(members.map((member) => [member.address, member]));
  const rest = new Surroundings(stack, plain(found.keyed.map(([element]) => element)), byAddress);
  rest.followSwitches(found.values);
  const identities = new Identities(lock?.table ?? new IdentityTable(), byAddress);
  const plainBlocks = new Map(found.plain.map((plain) => [`${typeOf(plain)}.${plain.friendlyUniqueId}`, plain]));
  checkCollisions(members, plainBlocks, findings);
  checkDependencies(byAddress, rest, identities.table, findings);
  checkSwitches(tree, rest, byAddress, findings);
  checkInlineLists(byAddress, rest, findings);
  identities.checkDuplicates(findings);
  for (const spec of tree.specs) {
    checkFormerKeys(spec, findings);
    checkFormerPaths(spec, findings);
  }
  if (!findings.hasProblems) checkMoves(members, rest.byBlock, findings);
  if (!lock) {
    for (const member of members) checkLiteralIds(member, findings);
    place(members, undefined, findings);
  }
  findings.throwProblems();

  const comparison = lock?.compare({ tree, identities, rest, plain: plainBlocks }, findings);
  if (comparison) place(members, comparison, findings);
  findings.throwProblems();
  const locked = comparison?.finish(isFullSynth);
  if (locked) checkMoves(members, rest.byBlock, findings);
  findings.throwProblems();

  const config = render(members, rest, locked, findings);
  findings.throwProblems();
  if (findings.lastChecks.length > 0) {
    const addresses = new Map<IConstruct, string>(members.map((member) => [member.element, placedAddress(member)]));
    const rendered = { config, addressOf: (resource: IConstruct) => addresses.get(resource) };
    for (const check of findings.lastChecks) check(rendered);
  }
  lastSynthesized.set(stack, byAddress);
  return { config, notes: findings.notes, onSuccess: locked?.write };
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
    graph.add(baseBlock(member), references, member);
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
    `${baseBlock(member)} has dependsOn ${awaited.block}, so a change to any entry of that block delays every ` +
      "entry's read until apply. Refer to an attribute of the resource instead, which delays one entry alone.",
  );
}
