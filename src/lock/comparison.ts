import { IConstruct } from "constructs";
import { groupBy, sortBy, unique } from "../util/collections";
import { Findings } from "../core/findings";
import { Identities } from "../core/synth/identities";
import { isData, isPresent, isProtected, Member, placedAddress } from "../core/synth/member";
import { CONFIRM } from "../core/synth/memory";
import { Chain } from "../core/synth/moves";
import { rulesDigest } from "../core/synth/placement";
import { PROTECTED } from "../core/synth/suffixes";
import { Tree } from "../core/synth/tree";
import { emptyLock, Lock } from "./format";
import { findLookAlikes, sketchOf, warnOfLookAlike } from "./hints";
import { pairAll } from "./infer";
import { Pairing } from "./pairing";
import { homeOf, Known, knownObjects } from "./past";
import { findReuses, refuseClashes, refuseLostProtection, refuseOccupied, refuseReuse } from "./refusals";

const MOST_MOVES_LISTED = 100;

/** What follows from comparing a stack's members with its lock. */
export class Comparison {
  public readonly pairing: Pairing;
  /** The addresses that the lock has seen each member at, oldest first. */
  private readonly histories = new Map<Member, string[]>();
  /** The same for objects that no member stands for. */
  private readonly departed = new Map<Known, string[]>();
  private readonly lookAlikes = new Map<Known, Member>();

  constructor(
    lock: Lock,
    private readonly tree: Tree,
    identities: Identities,
    private readonly findings: Findings,
    private readonly options: { readonly construct: IConstruct; readonly confirmed: boolean },
  ) {
    const members = tree.members.filter(({ type }) => !isData(type));
    const pairing = (this.pairing = new Pairing(knownObjects(lock), members, identities));
    const occupations = pairAll(pairing, tree);
    refuseLostProtection(pairing, options.construct, findings);
    if (!options.confirmed) {
      for (const occupation of occupations) refuseOccupied(occupation, findings);
      for (const { member, owner } of findReuses(pairing)) refuseReuse(member, owner, findings);
      refuseClashes(pairing, findings);
      this.warnOfLookAlikes();
    }
    this.gatherHistories();
    this.announce();
  }

  /** A removed object needs its moves only to get out of a protected block. */
  public get departures(): Chain[] {
    const chains = [...this.departed]
      .map(([known, addresses]) => ({ addresses, forget: known.state === "forgotten" }))
      .filter(({ addresses, forget }) => forget || addresses.some((address) => address.includes(PROTECTED)));
    return sortBy(chains, ({ addresses }) => addresses.at(-1)!);
  }

  /** The instances and their history, once members have been placed. */
  public records(stack: string): Lock {
    const lock = emptyLock(stack);
    const link = (addresses: string[]) =>
      addresses.slice(1).forEach((to, at) => lock.move.push({ from: addresses[at], to }));
    for (const member of this.pairing.members) {
      const [address, { path }] = [placedAddress(member), member];
      const known = this.pairing.knownOf.get(member);
      const found = this.pairing.identitiesNow(member);
      const identities = found.length > 0 ? found : undefined;
      if (isPresent(member)) {
        const sketch = identities ? undefined : sketchOf(member);
        const rules = rulesDigest(member);
        lock.instance.push({ address, path, identities, sketch, rules, protected: isProtected(member) || undefined });
        if (known?.importId !== undefined) lock.import.push({ address, id: known.importId });
      } else if (!known) continue;
      else if (member.forgotten) lock.forget.push({ address });
      else lock.removed.push({ address, path });
      link([...(this.histories.get(member) ?? []).filter((former) => former !== address), address]);
    }
    for (const [known, addresses] of this.departed) {
      const { address, path } = known;
      const identities = known.identities.length > 0 ? this.pairing.identitiesBefore(known) : undefined;
      if (known.state === "forgotten") lock.forget.push({ address });
      else lock.removed.push({ address, path, identities, resembles: this.lookAlikes.get(known)?.address });
      link(addresses);
    }
    return lock;
  }

  /** The warning stands until it is answered, since the synth that first gave it may not be the one that is applied. */
  private warnOfLookAlikes(): void {
    const members = new Map(this.pairing.members.filter(isPresent).map((member) => [member.address, member]));
    const suspects = [...findLookAlikes(this.pairing, this.tree)];
    for (const known of this.pairing.known) {
      const member = members.get(known.resembles ?? "");
      if (member && !this.pairing.memberOf.has(known)) suspects.push([member, known]);
    }
    for (const [member, known] of suspects) {
      this.lookAlikes.set(known, member);
      warnOfLookAlike(member, known, `${CONFIRM} to end this warning`, this.findings);
    }
  }

  private gatherHistories(): void {
    const { pairing } = this;
    const owners = new Map(pairing.members.map((member) => [member.address, member]));
    for (const member of pairing.members)
      for (const former of member.formerAddresses) owners.set(homeOf(former), member);
    const isFreeFor = (member?: Member) => (address: string) => (owners.get(homeOf(address)) ?? member) === member;

    const objectsOf = groupBy(pairing.memberOf, ([, member]) => member);
    for (const [member, objects] of objectsOf) {
      const history = unique(objects.flatMap(([known]) => known.addresses)).filter(isFreeFor(member));
      this.histories.set(member, history);
      if (history.some((address) => address !== member.address) || member.formerAddresses.length > 0) {
        member.formerAddresses = unique([...member.formerAddresses.filter((a) => !history.includes(a)), ...history]);
      }
      member.importId ??= pairing.knownOf.get(member)?.importId;
    }
    for (const known of pairing.known) {
      if (!pairing.memberOf.has(known)) this.departed.set(known, known.addresses.filter(isFreeFor()));
    }
  }

  private announce(): void {
    const { proofs, knownOf } = this.pairing;
    const moves = [...proofs].filter(([member]) => knownOf.get(member)!.home !== member.address);
    if (moves.length === 0) return;
    const lines = moves
      .slice(0, MOST_MOVES_LISTED)
      .map(([member, proof]) => `\n  ${knownOf.get(member)!.home} to ${member.address} (${proof})`);
    const rest = moves.length > lines.length ? `\n  and ${moves.length - lines.length} more; see the lock's diff` : "";
    this.findings.info(
      this.options.construct,
      `moved, so that nothing is destroyed for a rename:${lines.join("")}${rest}`,
    );
  }
}
