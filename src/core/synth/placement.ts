import { groupBy, unique } from "../../util/collections";
import { shortDigest } from "../../util/digest";
import { Findings, listOf } from "../findings";
import { provisionerRules } from "../fold/provisioners";
import { canonical, JsonObject } from "../../terraform/json";
import { argumentsOf, baseBlock, isPresent, isProtected, lifecycleOf, Member, placedBlock } from "./member";
import { LockComparison } from "./lock-link";
import { splitIntoParts } from "./parts";
import { PROTECTED } from "./suffixes";
import { splitTriggers } from "./triggers";

const KNOWN_RULES =
  "create_before_destroy ignore_changes postcondition precondition prevent_destroy replace_triggered_by".split(" ");

/** What Terraform takes once for a whole block, under the names that a user knows it by. */
function blockRules(member: Member): JsonObject {
  const { body } = member;
  if (member.type === "module") {
    return {
      source: body.source,
      version: body.version,
      providers: body.providers,
      // A variable that is passed as null does not fall back to its default.
      "which variables are set": Object.keys(argumentsOf(member)).sort(),
    };
  }
  const others = Object.entries(lifecycleOf(member)).filter(([name]) => !KNOWN_RULES.includes(name));
  return {
    // A key that we do not know, such as one of a newer Terraform, is taken to hold for the whole block.
    ...Object.fromEntries(others.map(([name, value]) => [`lifecycle.${name}`, value])),
    provider: body.provider,
    ignoreChanges: lifecycleOf(member).ignore_changes,
    createBeforeDestroy: lifecycleOf(member).create_before_destroy,
    ...provisionerRules(body),
  };
}

function rulesText(member: Member): string {
  const { provider, lifecycle, provisioner, connection } = member.body;
  const isPlain = member.type !== "module" && !provider && !lifecycle && !provisioner && !connection;
  return isPlain ? "{}" : canonical(blockRules(member));
}

/** Short, since a connection in the rules may hold a secret. */
export function rulesDigest(member: Member): string | undefined {
  const text = rulesText(member);
  return text === "{}" ? undefined : shortDigest(text, 4);
}

/**
 * Decides each member's block. Protected members have one of their own. Members that differ in another
 * block-wide rule need one too, and only a lock can move them back when the rule goes.
 */
export function place(members: Member[], comparison: LockComparison | undefined, findings: Findings): void {
  splitIntoParts(members, comparison, findings);
  for (const member of members) if (member.key !== undefined && isProtected(member)) member.placedName += PROTECTED;
  for (const block of groupBy(members.filter(isPresent), placedBlock).values()) {
    if (comparison) spread(block, comparison);
    else if (new Set(block.map(rulesText)).size > 1) refuse(block, findings);
  }
}

function spread(block: Member[], comparison: LockComparison): void {
  const { own } = splitTriggers(block);
  const byRules = [...groupBy(block, (member) => rulesText(member) + own.get(member)!.join())];
  // The kind with the fewest rules comes first, and so wins ties.
  const kinds = byRules.sort(([a], [b]) => a.length - b.length).map(([, kind]) => kind);
  const { type, placedName: base } = block[0];
  const isVariant = (name: string) =>
    name === base || (name.startsWith(base) && /^__\d+$/.test(name.slice(base.length)));

  // A kind stays in the block where most of its members were, and a member whose rules are unchanged counts most.
  const bids = kinds.flatMap((kind) => {
    const rules = rulesDigest(kind[0]);
    const places = kind.flatMap((member) => comparison.formerPlace(member) ?? []);
    return [...groupBy(places, (place) => place.block.slice(type.length + 1))].map(([name, held]) => {
      return { kind, name, weight: held.length + block.length * held.filter((place) => place.rules === rules).length };
    });
  });
  const names = new Map<Member[], string>();
  const taken = new Set<string>();
  const give = (kind: Member[], name: string) => [names.set(kind, name), taken.add(name)];
  for (const { kind, name } of bids.sort((a, b) => b.weight - a.weight || a.name.length - b.name.length)) {
    if (isVariant(name) && !names.has(kind) && !taken.has(name)) give(kind, name);
  }

  // A removed entry is destroyed under the rules of its block, so a block never goes to entries with other rules.
  let number = 1;
  for (const kind of kinds.filter((unnamed) => !names.has(unnamed))) {
    let name = base;
    while (taken.has(name) || comparison.hadOtherRules(`${type}.${name}`, rulesDigest(kind[0])))
      name = `${base}__${++number}`;
    give(kind, name);
  }
  for (const [kind, name] of names) for (const member of kind) member.placedName = name;
}

function refuse(block: Member[], findings: Findings): void {
  const rules = new Map(block.map((member) => [member, blockRules(member)]));
  for (const rule of unique([...rules.values()].flatMap(Object.keys))) {
    const sides = [...groupBy(block, (member) => canonical(rules.get(member)![rule] ?? null)).values()];
    if (sides.length === 1) continue;
    const [odd, usual] = sides.sort((a, b) => a.length - b.length);
    const keys = (side: Member[]) =>
      listOf(
        side.map((member) => member.key!),
        3,
      );
    findings.problem(
      odd[0].element,
      `${keys(odd)} and ${keys(usual)} differ in ${rule}, which Terraform sets once for all of ` +
        `${baseBlock(odd[0])}. Make them alike, or add new KeyLock(stack, "keys"): ` +
        "it gives such entries a block of their own, and remembers to move them back.",
    );
  }
}
