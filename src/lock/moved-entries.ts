import { groupBy, unique } from "../util/collections";
import { isKeyStep, Path, pathOf } from "../core/path";
import { lineage, Spec } from "../core/spec";
import { Member } from "../core/synth/member";
import { referencesOf } from "../core/synth/references";
import { Tree } from "../core/synth/tree";
import { matchOneToOne } from "../identity/match/one-to-one";
import { Pairing } from "./pairing";
import { pathId, Sides } from "./prefixes";

/** Pairs what is under an entry whose main resource is proven to have moved. Returns whether it paired anything. */
export function carryEntries(pairing: Pairing, tree: Tree, sides: Sides): boolean {
  const fresh = new Map(pairing.fresh.map((member) => [member.type + pathId(member.path), member]));
  const gone = pairing.gone;
  if (fresh.size === 0 || gone.length === 0) return false;

  const successors = provenEntries(pairing, tree, sides);
  const carried = gone.flatMap((known) => {
    for (let length = known.path.length; length > 0; length--) {
      const entry = successors.get(pathId(known.path.slice(0, length)));
      const member = entry && fresh.get(known.type + pathId([...pathOf(entry.construct), ...known.path.slice(length)]));
      if (member) return [{ known, member, entry }];
    }
    return [];
  });

  let progress = false;
  for (const [entry, candidates] of groupBy(carried, ({ entry }) => entry)) {
    // Where nobody said which resource the entry stands for, one proven resource speaks only for what is built on it.
    const mains = new Set(tree.mainsOf(entry));
    const isWhole = entry.mains !== undefined || !candidates.some(({ member }) => mains.has(member));
    const proven = new Set(tree.membersIn(entry.construct).flatMap((m) => (pairing.knownOf.has(m) ? [m.address] : [])));
    for (const { known, member } of candidates) {
      if (!isWhole && !referencesOf(member.body).some(({ address }) => proven.has(address))) continue;
      progress = pairing.pair(known, member, "its entry moved") || progress;
    }
  }
  return progress;
}

/** The new entry for each vanished one whose main resources all went to that entry and to no other. */
function provenEntries(pairing: Pairing, tree: Tree, { before, now }: Sides): Map<string, Spec> {
  const mainSets = new Map<Spec, Set<Member>>();
  const isMain = (member: Member, entry: Spec) => {
    if (!mainSets.has(entry)) mainSets.set(entry, new Set(tree.mainsOf(entry)));
    return mainSets.get(entry)!.has(member);
  };
  const votes = [...pairing.proofs.keys()].flatMap((member) => {
    const formerEntries = entryPaths(pairing.knownOf.get(member)!.path);
    const entries = lineage(member.spec).filter(({ entry }) => entry);
    if (entries.length !== formerEntries.length) return [];
    return entries
      .map((entry, level) => ({ entry, former: formerEntries[level] }))
      .filter(({ entry, former }) => isMain(member, entry) && !now.has(former) && !before.has(pathOf(entry.construct)));
  });
  const byEntry = groupBy(votes, ({ entry }) => entry);
  const formersOf = (entry: Spec) => unique(byEntry.get(entry)!.map(({ former }) => pathId(former)));
  const formers = unique(votes.map(({ former }) => pathId(former)));
  return new Map(matchOneToOne(formers, byEntry.keys(), (former) => [former], formersOf).pairs);
}

function entryPaths(path: Path): Path[] {
  return path.flatMap((step, index) => (isKeyStep(step) ? [path.slice(0, index + 1)] : []));
}
