// The edits that would destroy, hand over or collide, whoever is who.
import { IConstruct } from "constructs";
import { Findings, listOf } from "../core/findings";
import { where } from "../core/spec";
import { baseAddress } from "../core/synth/suffixes";
import { findClashes, Place } from "../identity/clashes";
import { describeIdentity, identityKey } from "../identity/table";
import { TYPES } from "../identity/types";
import { blocksIn, Json } from "../terraform/json";
import { Pairing } from "./pairing";
import { Question } from "./questions";
import { Recorded, Resource } from "./resources";

const protectionOf = ({ body }: Resource): Json | undefined => blocksIn(body.lifecycle)[0]?.prevent_destroy;

function named(records: Recorded[]): string {
  const more = records.length > 8 ? ` and ${records.length - 8} more` : "";
  return (
    records
      .slice(0, 8)
      .map(({ base }) => base)
      .join(", ") + more
  );
}

/** Protection outlives the code that asked for it: only an explicit `false` ends it. */
export function refuseSilentRelease(pairing: Pairing, lock: IConstruct, findings: Findings): void {
  const released = [...pairing.resourceOf].filter(([record, resource]) => {
    const isUnwrappedOnPurpose = !resource.member && !pairing.proofs.has(record);
    return (
      record.protected &&
      !record.confirmed &&
      resource.isPresent &&
      protectionOf(resource) === undefined &&
      !isUnwrappedOnPurpose
    );
  });
  if (released.length === 0) return;
  findings.problem(
    lock,
    `the lock has preventDestroy for ${named(released.map(([record]) => record))}, and the code no longer says so. ` +
      "To release it, set lifecycle: { preventDestroy: false } for one synth. If the code differs by environment, " +
      "give each environment a lock of its own with the KeyLock's path.",
  );
}

/** The protected objects that this edit would destroy. Confirming lifts no protection: their plan still refuses. */
export function lostProtection(pairing: Pairing, lock: IConstruct): { records: Recorded[]; question: Question } {
  const records = pairing.records.filter((record) => {
    if (!record.protected || record.status !== "live") return false;
    const resource = pairing.resourceOf.get(record);
    return !resource || (!resource.isPresent && !resource.member!.forgotten && protectionOf(resource) !== false);
  });
  const problem =
    `this edit would destroy what preventDestroy protects: ${named(records)}. If it was renamed, add movedFrom. To ` +
    "delete it, put it back with lifecycle: { preventDestroy: false }, synthesize, and delete it then. To keep it " +
    "unmanaged, use forget.";
  const subject = `protected ${records
    .map(({ id }) => id)
    .sort()
    .join()}`;
  return { records, question: { construct: lock, subject, problem, condition: "If it was never applied anywhere" } };
}

/**
 * A state that holds an object at the target of a move makes Terraform destroy the source. Where the target came
 * after the source, as a copy does, it was probably never applied, and the plan stops if it was.
 */
export function occupiedQuestions(pairing: Pairing): Question[] {
  return pairing.resources.flatMap((resource) => {
    const [source, ...targets] = inMoveOrder(pairing.recordsOf(resource), resource);
    return targets
      .filter((target) => mayCoexist(pairing, source, target))
      .filter((target) => !canStopPlan(resource) || (target.added ?? 0) <= (source.added ?? 0))
      .map((target) => ({
        construct: resource.construct,
        subject: `occupied ${source.id} ${target.id}`,
        problem:
          `${source.base} cannot move onto ${target.base}: a state may hold both, and Terraform would then destroy ` +
          `the one that should move. First remove ${target.base} and apply that in every environment.`,
        condition: "Once that is so, or if it was never applied",
      }));
  });
}

export const canStopPlan = ({ member, type }: Resource): boolean => member !== undefined && type !== "module";

/** The record at the resource's own address comes last. */
export function inMoveOrder(records: readonly Recorded[], { address }: Resource): Recorded[] {
  return [...records.filter(({ base }) => base !== address), ...records.filter(({ base }) => base === address)];
}

export function mayCoexist(pairing: Pairing, one: Recorded, other: Recorded): boolean {
  const resembles = (a: Recorded, b: Recorded) => pairing.recordsAt(a.resembles ?? "").includes(b);
  const keys = TYPES.get(one.type)?.toleratesDuplicates ? [] : pairing.keysBefore(one);
  return (
    !resembles(one, other) && !resembles(other, one) && !pairing.keysBefore(other).some((key) => keys.includes(key))
  );
}

/** A resource that has, or claims, a former address of another one's object. */
export function reuseQuestions(pairing: Pairing): Question[] {
  return pairing.resources.flatMap((resource) =>
    [resource.address, ...resource.declaredAddresses].flatMap((address) =>
      pairing.recordsAt(address).flatMap((record): Question[] => {
        const owner = pairing.resourceOf.get(record);
        const isFormer = record.history.some(({ from }) => baseAddress(from) === baseAddress(address));
        if (!owner || owner === resource || !isFormer || !(owner.isPresent || owner.member?.forgotten)) return [];
        const problem =
          `${baseAddress(address)} is a former address of ${where(owner.construct)}, and an environment that has not ` +
          "applied that rename would hand its object over. Choose another key, or first apply the rename everywhere.";
        const condition =
          "Once every environment has it, run `cdktf-keyed prune` on the lock; or, for this address alone";
        return [{ construct: resource.construct, subject: `reuse ${baseAddress(address)}`, problem, condition }];
      }),
    ),
  );
}

/** One object takes a number, name or range while another still holds it. */
export function clashQuestions(pairing: Pairing): Question[] {
  const freed: Place<Resource | Recorded>[] = [];
  const taken: Place<Resource | Recorded>[] = [];
  for (const record of pairing.records.filter(({ status }) => status === "live")) {
    const resource = pairing.resourceOf.get(record);
    if (resource?.member?.forgotten) continue;
    const kept = resource?.isPresent ? pairing.keysNow(resource) : [];
    for (const identity of pairing.identitiesOf(record)) {
      if (!kept.includes(identityKey(record.type, identity)))
        freed.push({ holder: resource ?? record, type: record.type, identity });
    }
  }
  if (freed.length === 0) return [];
  for (const resource of pairing.resources.filter(({ isPresent }) => isPresent)) {
    const kept = pairing
      .recordsOf(resource)
      .filter(({ status }) => status === "live")
      .flatMap(pairing.keysBefore);
    for (const identity of resource.identities) {
      if (!kept.includes(identityKey(resource.type, identity)))
        taken.push({ holder: resource, type: resource.type, identity });
    }
  }
  const isKeyed = ({ holder }: Place<Resource | Recorded>) => Boolean(holder.path?.length);
  return findClashes(freed, taken)
    .filter((places) => places.some(isKeyed))
    .map(([left, taking]) => clashQuestion(left, taking));
}

function clashQuestion(left: Place<Resource | Recorded>, taking: Place<Resource | Recorded>): Question {
  const taker = taking.holder as Resource;
  const leaver = "construct" in left.holder ? where(left.holder.construct) : left.holder.base;
  const own = Object.entries(left.identity).filter(([name, value]) => taking.identity[name] !== value);
  const what = own.length > 0 ? `the overlapping ${listOf(own.map(([, value]) => value))}` : "just that";
  const { keepsPlace, isNetworking } = TYPES.get(taking.type) ?? {};
  // A number or a range is only a place. A name is the object itself, and its data would go.
  const remedy =
    keepsPlace || isNetworking
      ? "Terraform does not order the two, so the apply could fail halfway. Apply two edits in turn: first remove " +
        `${leaver} or give it a value that is free, then give this entry its value.`
      : `The object of ${leaver} would be destroyed or renamed, and not moved here. To move it, apply that rename ` +
        "first, on its own: onto a key that is free, and with no new entry under its old key. Then make the other edits.";
  return {
    construct: taker.construct,
    subject: `clash ${taker.address} ${identityKey(taking.type, taking.identity)} ${leaver}`,
    problem: `it takes ${describeIdentity(taking.identity)}, while ${leaver} gives up ${what} in the same edit. ${remedy}`,
    condition: "If the old value was never applied",
  };
}
