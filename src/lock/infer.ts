import { groupBy, unique } from "../util/collections";
import { Member } from "../core/synth/member";
import { Tree } from "../core/synth/tree";
import { matchOneToOne } from "../identity/match/one-to-one";
import { pairMovedConstructs } from "./moved-constructs";
import { carryEntries } from "./moved-entries";
import { Pairing } from "./pairing";
import { homeOf, Known } from "./past";
import { Prefixes } from "./prefixes";

/** A member that moves from one object's address onto that of another. */
export interface Occupation {
  readonly member: Member;
  readonly source: Known;
  readonly occupant: Known;
}

/** Finds the known object of each member: by its address, by a declared move, and by proof. */
export function pairAll(pairing: Pairing, tree: Tree): Occupation[] {
  const occupations: Occupation[] = [];
  const byHome = groupBy(pairing.known, ({ home }) => home);
  const returners = new Map<Member, Known>();
  for (const member of pairing.members) {
    const homes = unique([...member.formerAddresses.map(homeOf), member.address]);
    const objects = homes.flatMap((home) => byHome.get(home) ?? []);
    const live = objects.filter(({ state }) => state === "live");
    if (live.length > 1) occupations.push({ member, source: live[0], occupant: live[1] });
    for (const known of [...live, ...objects]) {
      if (known.state !== "live" && known.home === member.address) returners.set(member, known);
      else if (!pairing.pair(known, member)) pairing.claim(known, member);
    }
  }
  inferMoves(pairing, tree);

  // A member at the address of a removed object is that object again, unless it has proved to be another.
  for (const [member, occupant] of returners) {
    if (pairing.pair(occupant, member) || pairing.memberOf.has(occupant)) continue;
    const source = pairing.knownOf.get(member)!;
    const keys = pairing.keysBefore(source);
    const excludeEachOther =
      occupant.resembles === source.home || pairing.keysBefore(occupant).some((key) => keys.includes(key));
    if (source.state === "live" && !excludeEachOther) occupations.push({ member, source, occupant });
    pairing.claim(occupant, member);
  }
  return occupations;
}

function inferMoves(pairing: Pairing, tree: Tree): void {
  if (pairing.fresh.length === 0) return;
  const match = (candidates: Known[], proof: string, keysBefore = pairing.keysBefore, keysNow = pairing.keysNow) => {
    const { pairs } = matchOneToOne(candidates, pairing.fresh, keysBefore, keysNow);
    for (const [known, member] of pairs) pairing.pair(known, member, proof);
    return pairs.length > 0;
  };
  const byIdentity = (candidates: Known[]) => match(candidates, "same cloud identity");
  // Removed in an earlier synth, and perhaps not yet from every state. One whose key is back stays with that key.
  const addresses = new Set(pairing.members.map(({ address }) => address));
  const removed = () =>
    pairing.known.filter(
      (known) => known.state === "removed" && !pairing.memberOf.has(known) && !addresses.has(known.home),
    );
  const sides = {
    before: new Prefixes(pairing.known.filter(({ state }) => state === "live")),
    now: new Prefixes(pairing.members),
  };

  const formerHomes = (known: Known) => unique(known.addresses.map(homeOf));
  pairMovedConstructs(pairing, sides);
  // Children are told apart by their parents, so each round can prove one level more.
  while (
    byIdentity(pairing.gone) ||
    carryEntries(pairing, tree, sides) ||
    match(pairing.gone, "renamed back", formerHomes, ({ address }: Member) => [address]) ||
    byIdentity(removed())
  );
}
