import { append } from "../../util/collections";
import { describeIdentity, Identity, identityKey, IdentityTable } from "../../identity/table";
import { TYPES } from "../../identity/types";
import { Findings } from "../findings";
import { where } from "../spec";
import { Json } from "../../terraform/json";
import { hasCode, interpolate, mapText, referencesIn, soleCode } from "../../terraform/template";
import { isPresent, Member } from "./member";
import { MembersByAddress } from "./references";

/** What makes each member unique in the cloud, as far as its arguments say. */
export class Identities {
  private readonly known = new Map<object, Identity[]>();

  constructor(
    public readonly table: IdentityTable,
    private readonly members: MembersByAddress,
  ) {}

  public of(member: Pick<Member, "type" | "body">): Identity[] {
    let identities = this.known.get(member);
    if (!identities) {
      const { provider } = member.body;
      identities = this.table
        .identitiesOf(member.type, (name) => this.follow(member.body[name]))
        .filter((identity) => Object.values(identity).every(isSteady))
        .map((identity) => (provider ? { ...identity, provider: String(provider) } : identity));
      this.known.set(member, identities);
    }
    return identities;
  }

  /** Refuses two members that the cloud would take for one object. */
  public checkDuplicates(findings: Findings): void {
    const holders = new Map<string, Member[]>();
    for (const member of this.members.values()) {
      if (!isPresent(member)) continue;
      for (const identity of this.of(member)) {
        const key = identityKey(member.type, identity);
        const other = holders.get(key)?.find((holder) => canCoexist(holder, member));
        if (!other) append(holders, key, member);
        else {
          findings[this.table.toleratesDuplicates(member.type) ? "warning" : "problem"](
            member.element,
            `it is a duplicate of ${where(other.element)}: the cloud allows one ${member.type} with ` +
              `${describeIdentity(identity)}. ${TYPES.get(member.type)?.remedy ?? "Change or remove one of them."}`,
          );
        }
      }
    }
  }

  /** A reference to another member's argument stands for that argument, such as a resource group's name. */
  private follow(value: Json | undefined, hops = 8): Json | undefined {
    if (typeof value !== "string" || hops === 0) return value;
    // What `unknownUntil` wraps.
    const wrapped = /^\$\{\[\((.*)\)\]\[.* == "" \? 1 : 0\]\}$/s.exec(value)?.[1];
    if (wrapped) return this.follow(interpolate(wrapped), hops);
    const [reference] = referencesIn(value);
    if (!reference || soleCode(value) !== reference.address + reference.attribute) return value;
    const target = this.members.get(reference.address)?.body[reference.attribute.slice(1)];
    return target === undefined || target === null ? value : this.follow(target, hops - 1);
  }
}

/** Two different switches may well exclude each other. */
function canCoexist({ presence: a }: Member, { presence: b }: Member): boolean {
  return a === true || b === true || a === b;
}

/** Whether equal text means an equal value, which is not so for `uuid()` or `each.key`. */
function isSteady(value: string): boolean {
  return !hasCode(value) || !/\b(uuid|timestamp|plantimestamp|bcrypt)\(|\beach\./.test(mapText(value, () => ""));
}
