import { IConstruct } from "constructs";
import { Findings, listOf } from "../core/findings";
import { where } from "../core/spec";
import { isPresent, lifecycleOf, Member } from "../core/synth/member";
import { CONFIRM } from "../core/synth/memory";
import { findClashes, Place } from "../identity/clashes";
import { describeIdentity, identityKey } from "../identity/table";
import { Occupation } from "./infer";
import { Pairing } from "./pairing";
import { homeOf, Known } from "./past";

/** Protection outlives the code that asked for it. */
export function refuseLostProtection(pairing: Pairing, lock: IConstruct, findings: Findings): void {
  const lost = pairing.known.filter((known) => {
    if (!known.protected) return false;
    const member = pairing.memberOf.get(known);
    return !member || (!isPresent(member) && !member.forgotten && lifecycleOf(member).prevent_destroy !== false);
  });
  if (lost.length === 0) return;
  findings.problem(
    lock,
    `this edit would destroy what preventDestroy protects: ${lost
      .slice(0, 8)
      .map(({ home }) => home)
      .join(", ")}` +
      `${lost.length > 8 ? ` and ${lost.length - 8} more` : ""}. If it was renamed, add movedFrom. To delete it, put it ` +
      "back with lifecycle: { preventDestroy: false }, synthesize, and delete it then. To keep it unmanaged, use forget.",
  );
}

/** A state that still holds an object at the target of a move makes Terraform destroy the source. */
export function refuseOccupied({ member, occupant, source }: Occupation, findings: Findings): void {
  findings.problem(
    member.element,
    `${source.home} cannot move onto ${occupant.home}: a state may hold both, and Terraform would then destroy the ` +
      `one that should move. First remove ${occupant.home} and apply that in every environment. ` +
      `Once that is so, or if it was never applied, ${CONFIRM}.`,
  );
}

/** The members at an address that another member's object has left. */
export function findReuses(pairing: Pairing): { member: Member; owner: Member }[] {
  const owners = new Map<string, Member>();
  for (const [known, owner] of pairing.memberOf) {
    if (isPresent(owner) && known.addresses.length > 1)
      for (const address of known.addresses) owners.set(homeOf(address), owner);
  }
  return pairing.members.flatMap((member) => {
    const owner = owners.get(member.address);
    return owner && owner !== member ? [{ member, owner }] : [];
  });
}

export function refuseReuse(member: Member, owner: Member, findings: Findings): void {
  findings.problem(
    member.element,
    `${member.address} is a former address of ${where(owner.element)}, and an environment that has not applied ` +
      `that rename would hand its object over. Choose another key. Or, once every environment has applied it, ` +
      `run \`cdktf-keyed prune\` on the lock or ${CONFIRM}.`,
  );
}

/** Refuses an edit in which one object takes a number, name or range while another still holds it. */
export function refuseClashes(pairing: Pairing, findings: Findings): void {
  const freed: Place<Member | Known>[] = [];
  const taken: Place<Member | Known>[] = [];
  for (const known of pairing.known.filter(({ state }) => state === "live")) {
    const member = pairing.memberOf.get(known);
    if (member?.forgotten) continue;
    const kept = member && isPresent(member) ? pairing.keysNow(member) : [];
    for (const identity of pairing.identitiesBefore(known)) {
      if (!kept.includes(identityKey(known.type, identity)))
        freed.push({ holder: member ?? known, type: known.type, identity });
    }
  }
  if (freed.length === 0) return;
  for (const member of pairing.members.filter(isPresent)) {
    const known = pairing.knownOf.get(member);
    const kept = known?.state === "live" ? pairing.keysBefore(known) : [];
    for (const identity of pairing.identitiesNow(member)) {
      if (!kept.includes(identityKey(member.type, identity)))
        taken.push({ holder: member, type: member.type, identity });
    }
  }
  for (const [left, taking] of findClashes(freed, taken)) {
    const leaver = "element" in left.holder ? where(left.holder.element) : left.holder.home;
    findings.problem(
      (taking.holder as Member).element,
      `it takes ${describeIdentity(taking.identity)}, while ${leaver} gives up ${difference(left, taking)} in the same ` +
        `edit. Terraform does not order the two, so the apply could fail halfway. Apply two edits in turn: first remove ` +
        `${leaver} or give it a value that is free, then give this entry its value. If the old value was never applied, ${CONFIRM}.`,
    );
  }
}

function difference(left: Place<unknown>, taking: Place<unknown>): string {
  const own = Object.entries(left.identity).filter(([name, value]) => taking.identity[name] !== value);
  return own.length > 0 ? `the overlapping ${listOf(own.map(([, value]) => value))}` : "just that";
}
