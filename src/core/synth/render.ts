import { groupBy } from "../../util/collections";
import { Findings } from "../findings";
import { foldBlock } from "../fold/block";
import { Indirection } from "../fold/indirection";
import { JsonObject, mapTemplates } from "../../terraform/json";
import { interpolate, mapReferences } from "../../terraform/template";
import { requireVersionFor } from "../../terraform/versions";
import { addBlock, mergeInto } from "../../terraform/config";
import { guard, stopBlocks, waitForGuard } from "./guard";
import { LockResult } from "./lock-link";
import { baseBlock, isPresent, isResource, Member, placedAddress, placedBlock } from "./member";
import { avoidOwnMoves, chainOf, renderChains, renderImports } from "./moves";
import { Surroundings } from "./surroundings";
import { relayTriggers } from "./triggers";

/** Writes the JSON for placed members, and joins it with the rest of the stack. */
export function render(
  members: Member[],
  rest: Surroundings,
  locked: LockResult | undefined,
  findings: Findings,
): JsonObject {
  const present = members.filter(isPresent);
  const relocate = relocation(present);
  if (relocate) relocateMembers(present, relocate);
  const helpers = [...groupBy(present, placedBlock).values()].flatMap((block) => relayTriggers(block, findings));
  waitForGuard(present);
  const blocks = groupBy([...present, ...helpers], placedBlock);

  const prefixes = localPrefixes(blocks);
  const keyedPrefixes = new Map([...prefixes].filter(([block]) => blocks.get(block)![0].key !== undefined));
  const plainResources = [...rest.blocks, ...present.filter(({ key }) => key === undefined)]
    .filter(({ type }) => isResource(type))
    .map(({ type, name }) => `${type}.${name}`);
  const indirection = new Indirection(keyedPrefixes, new Set(plainResources));

  const config: JsonObject = {};
  const locals: JsonObject = {};
  for (const [block, sharers] of blocks) {
    const folded = foldBlock(sharers, prefixes.get(block)!, indirection, findings);
    addBlock(config, { type: sharers[0].type, name: sharers[0].placedName, body: folded.body });
    Object.assign(locals, folded.locals);
  }

  const protection = guard(members, locked?.chains ?? []);
  const chains = [...[...members, ...helpers].map(chainOf), ...(locked?.chains ?? []), ...protection.chains];
  for (const block of [...protection.blocks, ...stopBlocks(members, chains)]) addBlock(config, block);
  mergeInto(config, renderChains(locked ? avoidOwnMoves(chains, rest.moves) : chains));
  mergeInto(config, locked?.config ?? {});
  mergeInto(config, renderImports(members));

  const plain = rest.finish(relocate, indirection);
  Object.assign(locals, indirection.locals);
  if (Object.keys(locals).length > 0) config.locals = locals;
  requireVersionFor(config, plain);
  // Last, so that a stack's overrides reach our blocks too.
  return mergeInto(config, plain);
}

/** What turns the address by which a member is referred to into the one that it was placed at. */
function relocation(members: Member[]): ((template: string) => string) | undefined {
  const moved = members.filter((member) => member.placedName !== member.name);
  if (moved.length === 0) return undefined;
  const addresses = new Map(moved.map((member) => [member.address, placedAddress(member)]));
  return (template) => mapReferences(template, ({ address, attribute }) => addresses.get(address)?.concat(attribute));
}

function relocateMembers(members: Member[], relocate: (template: string) => string): void {
  // `runAfter` waits for whole blocks, and one of those may now be several.
  const parts = new Map(
    [...groupBy(members, baseBlock)].map(([block, sharers]) => {
      return [interpolate(block), [...new Set(sharers.map(placedBlock))].map(interpolate)];
    }),
  );
  for (const member of members) {
    member.body = mapTemplates(member.body, relocate);
    if (typeof member.presence === "string") member.presence = relocate(interpolate(member.presence)).slice(2, -1);
    if (member.importId) member.importId = relocate(member.importId);
    const dependencies = member.body.depends_on as string[] | undefined;
    if (dependencies) member.body.depends_on = dependencies.flatMap((block) => parts.get(block) ?? block);
  }
}

/** Locals are named after their block, and after its type too where two blocks share a name. */
function localPrefixes(blocks: Map<string, Member[]>): Map<string, string> {
  const namesakes = groupBy(blocks.values(), ([first]) => first.placedName);
  return new Map(
    [...blocks].map(([block, [{ placedName }]]) => {
      return [block, namesakes.get(placedName)!.length > 1 ? block.replaceAll(".", "_") : placedName];
    }),
  );
}
