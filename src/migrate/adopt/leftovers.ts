// What is left on both sides once the matching is done, and why it may be one object all the same.
import { append, groupBy } from "../../util/collections";
import { nearMissCriteria } from "../../identity/match/criteria";
import { differences } from "../../identity/match/differences";
import { matchAll } from "../../identity/match/matcher";
import { Subject } from "../../identity/match/subject";
import { TYPES } from "../../identity/types";
import { firstUnknown } from "../../terraform/expression/values";
import { Existing } from "./existing";
import { Pairing } from "./pairing";
import { causeOf } from "./replacements";
import { NearMiss } from "./report";
import { Target } from "../../review/targets";

const byType = <T extends Subject>(subjects: Iterable<T>) => groupBy(subjects, ({ type }) => type);

/** The instances whose attributes a resource still waits for. */
const parentsOf = (target: Target) =>
  target.names.flatMap((name) => firstUnknown(target.argument(name))?.details.source ?? []);

/**
 * The objects and resources that hang on an ambiguous match, each with that ambiguous object. Nothing can be said of
 * them until it is settled.
 */
export function undecidedIn({ doubts, objects, targets, pairs }: Pairing): Map<string, string> {
  if (doubts.length === 0) return new Map();
  const children = new Map<string, Subject[]>();
  for (const old of objects.filter(({ outcome }) => outcome!.kind === "undeclared")) {
    for (const name of old.names.filter((it) => it.endsWith("_id"))) append(children, String(old.argument(name)), old);
  }
  for (const target of targets.values()) for (const parent of parentsOf(target)) append(children, parent, target);

  const matched = new Set([...pairs.values()].map(({ old }) => old.address));
  const causes = new Map<Subject, string>();
  const seen = new Set<readonly Subject[]>();
  for (const { old, candidates } of doubts) {
    causes.set(old, old.address);
    if (!seen.has(candidates))
      for (const candidate of candidates) causes.set(candidate, causes.get(candidate) ?? old.address);
    seen.add(candidates);
  }
  for (const [subject, cause] of causes) {
    if (matched.has(subject.address) || pairs.has(subject.address)) continue;
    for (const child of children.get(subject.handle ?? "") ?? []) if (!causes.has(child)) causes.set(child, cause);
  }
  return new Map([...causes].map(([{ address }, cause]) => [address, cause]));
}

/** Pairs that have too little in common for a match, and too much to pass over. */
export function nearMissesIn(pairing: Pairing, lost: Existing[], fresh: Target[]): NearMiss[] {
  const criteria = nearMissCriteria({ old: byType(pairing.objects), now: byType(pairing.targets.values()) });
  const { matches } = matchAll(criteria, lost, fresh);
  const taken = new Set<Subject>(matches.flatMap(({ old, now }) => [old, now]));
  const [oldOnes, newOnes] = [
    byType(lost.filter((it) => !taken.has(it))),
    byType(fresh.filter((it) => !taken.has(it))),
  ];
  const isRoot = (target: Target) => parentsOf(target).every((parent) => !pairing.targets.has(parent));
  const lastOnes = [...oldOnes].flatMap(([type, [old, other]]) => {
    const [now, rival] = newOnes.get(type) ?? [];
    return now && !other && !rival && TYPES.has(type) && isRoot(now)
      ? [{ old, now, basis: "each is the last of its type" }]
      : [];
  });
  return [...matches, ...lastOnes].map(({ old, now, basis }) => ({
    from: old.address,
    to: now.address,
    basis,
    causes: differences(old, now)
      .filter(({ effect }) => effect === "replace")
      .map((difference) => causeOf(old, difference, true)),
  }));
}
