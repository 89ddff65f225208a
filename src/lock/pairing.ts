import { Identities } from "../core/synth/identities";
import { isPresent, Member } from "../core/synth/member";
import { mapReferences } from "../terraform/template";
import { Identity, identityKey } from "../identity/table";
import { Known } from "./past";

/** Which known object each member is, as far as that has been established. */
export class Pairing {
  public readonly knownOf = new Map<Member, Known>();
  public readonly memberOf = new Map<Known, Member>();
  /** Why each undeclared move holds. */
  public readonly proofs = new Map<Member, string>();
  private readonly newHomes = new Map<string, string>();

  constructor(
    public readonly known: readonly Known[],
    public readonly members: readonly Member[],
    private readonly identities: Identities,
  ) {}

  /** Objects of the last synth that no member is yet. */
  public get gone(): Known[] {
    return this.known.filter((known) => known.state === "live" && !this.memberOf.has(known));
  }

  public get fresh(): Member[] {
    return this.members.filter((member) => isPresent(member) && !this.knownOf.has(member));
  }

  /** Pairs the two unless either has a partner. */
  public pair(known: Known, member: Member, proof?: string): boolean {
    if (this.knownOf.has(member) || this.memberOf.has(known)) return false;
    this.knownOf.set(member, known);
    this.claim(known, member);
    if (proof) this.proofs.set(member, proof);
    return true;
  }

  /** Gives a member the history of one more object, which no state can hold beside its own. */
  public claim(known: Known, member: Member): void {
    this.memberOf.set(known, member);
    if (known.home !== member.address) this.newHomes.set(known.home, member.address);
  }

  /** The identities that an object had, with the parents in them at their present addresses. */
  public identitiesBefore(known: Known): Identity[] {
    if (this.newHomes.size === 0) return known.identities;
    return known.identities.map((identity) => rewriteAddresses(identity, (address) => this.newHomes.get(address)));
  }

  public identitiesNow(member: Member): Identity[] {
    return this.identities.of(member);
  }

  public readonly keysBefore = (known: Known): string[] =>
    this.identitiesBefore(known).map((identity) => identityKey(known.type, identity));

  public readonly keysNow = (member: Member): string[] =>
    this.identitiesNow(member).map((identity) => identityKey(member.type, identity));
}

export function rewriteAddresses(identity: Identity, rewrite: (address: string) => string | undefined): Identity {
  const rewritten: Record<string, string> = {};
  for (const name in identity) {
    rewritten[name] = mapReferences(identity[name], ({ address, attribute }) => rewrite(address)?.concat(attribute));
  }
  return rewritten;
}
