import { unique } from "../../util/collections";
import { shortDigest } from "../../util/digest";
import { Findings } from "../findings";
import { Address, parseAddress, withKey } from "../../terraform/address";
import { JsonObject } from "../../terraform/json";
import { interpolate, mapReferences } from "../../terraform/template";
import { lifecycleOf, Member, placedAddress, placedBlock } from "./member";
import { baseName } from "./suffixes";

/** Past this many relay instances a plan gets slow and hard to read. */
const MOST_RELAYS = 1000;

/** Sorts the triggers of a block's members into those that the block can state for all, and each member's own. */
export function splitTriggers(block: Member[]): { shared: string[]; own: Map<Member, string[]> } {
  const triggersOf = (member: Member) => unique((lifecycleOf(member).replace_triggered_by ?? []) as string[]).sort();
  const own = new Map(block.map((member) => [member, triggersOf(member)]));
  const asWritten = (_: Member, trigger: string) => trigger;
  const byEachKey = ({ key }: Member, trigger: string) =>
    mapReferences(trigger, ({ block: target, address, attribute }) =>
      key !== undefined && address === withKey(target, key) ? `${target}[each.key]${attribute}` : undefined,
    );

  const shared: string[] = [];
  for (const form of [asWritten, byEachKey]) {
    for (const candidate of own.get(block[0])!.map((trigger) => form(block[0], trigger))) {
      const isCandidate = (member: Member) => (trigger: string) => form(member, trigger) === candidate;
      if (!block.every((member) => own.get(member)!.some(isCandidate(member)))) continue;
      shared.push(candidate);
      for (const member of block)
        own.set(
          member,
          own.get(member)!.filter((trigger) => !isCandidate(member)(trigger)),
        );
    }
  }
  return { shared, own };
}

/**
 * Leaves all members of a block with one list of triggers, and returns the helpers which that takes.
 *
 * A trigger of one entry alone goes on a `terraform_data` watcher. A relay block with an instance for every key
 * passes the watcher's id to that entry and null to the rest. Both come and go with the rule, and creating or
 * destroying a trigger fires nothing, so changing the rule replaces nothing.
 */
export function relayTriggers(block: Member[], findings: Findings): Member[] {
  const { shared, own } = splitTriggers(block);
  const owners = block.filter((member) => own.get(member)!.length > 0);
  if (owners.length * block.length > MOST_RELAYS) {
    findings.problem(
      owners[0].element,
      `${owners.length} of the ${block.length} entries of ${placedBlock(owners[0])} have a replaceTriggeredBy of ` +
        'their own, too many to relay. Trigger all by the same key in another block, or add new KeyLock(stack, "keys").',
    );
    return [];
  }
  const helpers = owners.flatMap((owner) => {
    const watcher = helper("watch", owner, owner, { lifecycle: { replace_triggered_by: own.get(owner) } });
    const signal = interpolate(`${watcher.address}.id`);
    const relays = block.map((member) => helper("relay", owner, member, { input: member === owner ? signal : null }));
    shared.push(interpolate(`${placedBlock(relays[0])}[each.key]`));
    return [watcher, ...relays];
  });
  for (const member of shared.length > 0 ? block : []) {
    member.body.lifecycle = { ...lifecycleOf(member), replace_triggered_by: shared };
  }
  return helpers;
}

function helper(role: string, owner: Member, member: Member, body: JsonObject): Member {
  const type = "terraform_data";
  const places = (of: Member) =>
    [...of.formerAddresses, placedAddress(of)]
      .map(parseAddress)
      .filter(({ modules, key }) => modules === "" && typeof key === "string")
      .map((address) => ({ ...address, name: baseName(address.name) }));
  const nameFor = (at: Address) => `${at.name}__${role}_${shortDigest(`${at.type}.${at.key}`, 8)}`;
  const addresses = places(owner).flatMap((ownerAt) =>
    places(member)
      .filter(({ name }) => name === ownerAt.name)
      .map(({ key }) => withKey(`${type}.${nameFor(ownerAt)}`, key)),
  );
  const address = addresses.pop()!;
  const { name } = parseAddress(address);
  return { ...member, type, name, placedName: name, address, body, formerAddresses: addresses, importId: undefined };
}
