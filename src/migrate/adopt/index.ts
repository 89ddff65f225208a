import { groupBy } from "../../util/collections";
import { Lock } from "../../lock/records";
import { isWithin } from "../../terraform/printed-address";
import { cloudIdOf } from "../../terraform/read/cloud-id";
import { firstUnknown } from "../../terraform/expression/values";
import { ambiguityOf } from "../../identity/match/matcher";
import { isGroupRule, LEGACY_GROUP_RULE } from "../../identity/match/rules";
import { TYPES } from "../../identity/types";
import { importIdsIn, lookUpsFor } from "./imports";
import { nearMissesIn, undecidedIn } from "./leftovers";
import { Pairing, Request } from "./pairing";
import { withRecords } from "./records";
import { Replacements } from "./replacements";
import { Fresh, Loss, Report } from "./report";

/** Matches the objects of a state to a stack, and returns its lock with the records that take them over. */
export function adopt(request: Request): { lock: Lock; added: number; report: Report } {
  const pairing = new Pairing(request);
  const replacements = new Replacements(pairing);
  const importIdOf = importIdsIn(request);
  const found = [...pairing.pairs.values()].filter(({ old }) => old.rule || old.outcome!.kind !== "declared");
  const recordable = found.filter(({ now }) => pairing.isKeyed(now.address));
  const moves = recordable.filter(({ old }) => !old.rule);
  const imports = recordable.filter(({ old }) => old.rule).map((pair) => ({ pair, id: importIdOf(pair) }));

  // An old-style rule is forgotten even while an id is missing: creating a duplicate fails, but destroying revokes.
  const legacyPairs = found.filter(({ old }) => old.rule && old.object?.type === LEGACY_GROUP_RULE);
  const takenOver = groupBy(legacyPairs, ({ old }) => old.address);
  const matched = new Set(found.filter(({ old }) => !old.rule).map(({ old }) => old.address));
  const doubts = pairing.doubts.filter(({ old }) => old.outcome?.kind !== "forgotten");
  const isUnwanted = unwantedIn(pairing, doubts.length > 0);
  const isTwin = twinsIn(pairing, matched);
  // The plan would list them as destroyed, though nothing would be.
  const lasting = new Set(
    pairing.objects
      .filter(({ type }) => doubts.length === 0 && TYPES.get(type)?.outlivesDestroy)
      .map(({ address }) => address),
  );
  const left = [...pairing.outcomes].filter(([address]) => !matched.has(address));
  const forgets = new Map(
    left.filter(
      ([address, { kind }]) =>
        kind === "undeclared" &&
        (takenOver.has(address) || isTwin(address) || isUnwanted(address) || lasting.has(address)),
    ),
  );
  const forgotten = left
    .filter(([it, { kind }]) => kind === "forgotten" || forgets.has(it))
    .map(([address]) => address);

  const { lock, added } = withRecords(request.lock, {
    moves: new Map(moves.map(({ old, now }) => [old.outcome!.at, now.address])),
    imports: new Map(
      imports.flatMap(({ pair: { now }, id }) =>
        id && id !== request.stack.imports.get(now.address) ? [[now.address, id]] : [],
      ),
    ),
    forgets: new Set([...forgets.values()].map(({ at }) => at)),
  });
  const permissions = groupBy(pairing.rules, ({ address }) => address);
  const undecided = undecidedIn(pairing);
  const inDoubt = new Set(
    doubts.flatMap(({ old, candidates }) => [old.address, ...candidates.slice(0, 5).map(({ address }) => address)]),
  );
  const isDecided = ({ address }: { address: string }) => !undecided.has(address);
  const losses = lossesIn(pairing, matched, new Set(forgotten));
  const fresh = freshIn(pairing);
  const unmatched = new Set(
    losses.filter((it) => it.reason === "unmatched" && isDecided(it)).map(({ address }) => address),
  );
  const report: Report = {
    matched: moves.map(({ old, now, basis }) => ({ from: old.address, to: now.address, basis })),
    settled: pairing.pairs.size - found.length,
    imported: imports.map(({ pair: { old, now }, id }) => ({ from: old.address, to: now.address, id })),
    lookUps: lookUpsFor(found.filter((pair) => pair.old.rule && !importIdOf(pair))),
    forgotten,
    unmanaged: [...takenOver]
      .map(([address, taken]) => ({ address, permissions: permissions.get(address)!.length - taken.length }))
      .filter((rule) => rule.permissions > 0),
    manual: found
      .filter(({ now }) => !pairing.isKeyed(now.address))
      .filter(({ old, now }) => !old.rule || !request.stack.imports.has(now.address))
      .map((pair) => {
        const { old, now, basis } = pair;
        const id = old.rule && importIdOf(pair);
        return { from: old.rule ? old.address : old.outcome!.at, to: now.address, basis, isImport: !!old.rule, id };
      }),
    blocked: pairing
      .blocked((address) => replacements.isCertain(address))
      .map(({ old, now, basis }) => ({ from: old.address, to: now.address, basis, at: old.outcome!.at })),
    ambiguous: doubts.map(ambiguityOf),
    undecided: [...replacements.all.map(({ to }) => to), ...[...losses, ...fresh].map(({ address }) => address)]
      .filter((address) => undecided.has(address) && !inDoubt.has(address))
      .map((address) => ({ address, parent: undecided.get(address)! })),
    nearMisses: nearMissesIn(
      pairing,
      pairing.objects.filter(({ address }) => unmatched.has(address)),
      fresh.filter(isDecided).map(({ address }) => pairing.targets.get(address)!),
    ),
    replaced: replacements.all.filter(({ to }) => !undecided.has(to)),
    destroyed: losses.filter(isDecided),
    fresh: fresh.filter(isDecided),
    defaulted: [...request.stack.defaulted].sort(),
  };
  return { lock, added, report };
}

/** Destroying a second address of an object that stays would delete that object. */
function twinsIn({ objects }: Pairing, matched: Set<string>): (address: string) => boolean {
  const ids = new Map(objects.map(({ address, type, object }) => [address, cloudIdOf(type, object!.values)]));
  const staying = objects.filter(
    ({ address, outcome }) => matched.has(address) || !["undeclared", "blocked"].includes(outcome!.kind),
  );
  const stayingIds = new Set(staying.map(({ address }) => ids.get(address)));
  return (address) => ids.get(address) !== undefined && stayingIds.has(ids.get(address));
}

/** While a match is in doubt only single objects are forgotten, or it and its children would quietly be made twice. */
function unwantedIn({ request: { forget = [] }, outcomes }: Pairing, hasDoubts: boolean): (address: string) => boolean {
  if (forget === "rest") return () => !hasDoubts;
  const addresses = [...outcomes.keys()];
  const stray = forget.find((outer) => !outcomes.has(outer) && !addresses.some((address) => isWithin(address, outer)));
  if (stray !== undefined) {
    throw new Error(`--forget ${stray}: the state has nothing there. Copy the address from \`terraform state list\`.`);
  }
  return (address) => forget.some((outer) => (hasDoubts ? address === outer : isWithin(address, outer)));
}

function lossesIn(pairing: Pairing, matched: Set<string>, forgotten: Set<string>): Loss[] {
  const switchedOff = [...pairing.pairs.values()]
    .filter(({ old, now }) => !old.rule && now.instance.presence === false)
    .map(({ old, now }): Loss => ({ address: old.address, reason: "switched off", at: now.address }));
  const others = pairing.request.state.flatMap(({ address, type, isDeposed }): Loss[] => {
    const outcome = pairing.outcomes.get(address);
    if (!outcome || forgotten.has(address)) return [];
    if (isDeposed) return [{ address, reason: "deposed" }];
    if (outcome.kind === "blocked") return [{ address, reason: "occupied", at: outcome.at }];
    return outcome.kind === "undeclared" && !matched.has(address)
      ? [{ address, reason: "unmatched", loses: TYPES.get(type)?.holds }]
      : [];
  });
  return [...others, ...switchedOff];
}

function freshIn(pairing: Pairing): Fresh[] {
  const { stack } = pairing.request;
  const lostTypes = new Set(
    pairing.objects.filter(({ outcome }) => outcome!.kind === "undeclared").map(({ type }) => type),
  );
  return pairing.unpaired
    .filter(({ address, instance }) => instance.presence !== false && !stack.imports.has(address))
    .map((target) => {
      const mayBeOld = lostTypes.has(target.type) || (isGroupRule(target.type) && lostTypes.has(LEGACY_GROUP_RULE));
      const unknowns = mayBeOld ? target.names.flatMap((name) => firstUnknown(target.argument(name)) ?? []) : [];
      // Only a plain reference, since other code may hold a secret.
      const outside = unknowns.find(({ code }) => /^(var|module|data)\.[\w.-]+$/.test(code));
      return { address: target.address, waitsFor: outside?.code };
    });
}
