import { baseAddress } from "../core/synth/suffixes";
import { areDifferent } from "../identity/difference";
import { matchOneToOne } from "../identity/match/one-to-one";
import { TYPES } from "../identity/types";
import { stepsOf } from "../terraform/printed-address";
import { unique } from "../util/collections";
import { pairDuplicates } from "./duplicates";
import { pairEqualNetworks } from "./equal-networks";
import { followScopes } from "./moved-scopes";
import { Pairing, Proof } from "./pairing";
import { addressesOf } from "./records";
import { isRepeated, Recorded, Resource } from "./resources";

/** Finds the record of each resource: by its address, by a declared move, and by proof. */
export function pairAll(pairing: Pairing): void {
  const { resources } = pairing;
  const ownRecords = (resource: Resource) =>
    pairing.recordsAt(resource.address).filter(({ base }) => base === resource.address);
  // A record belongs to the resource at its address, if there is one, and no other can take it.
  const atOwnAddress = new Map(
    resources.flatMap((resource) => ownRecords(resource).map((it) => [it, resource] as const)),
  );
  const isFree = (record: Recorded) => !pairing.resourceOf.has(record) && !atOwnAddress.has(record);

  for (const resource of resources) {
    const recordsAt = (addresses: readonly string[]) => addresses.flatMap((address) => pairing.recordsAt(address));
    const byOwnMoves = recordsAt(resource.declaredAddresses).filter(({ confirmed }) => !confirmed);
    const declared = unique([...recordsAt(resource.member?.formerAddresses ?? []), ...byOwnMoves]);
    for (const record of declared.filter(isFree)) pairing.pair(record, resource);
    for (const record of ownRecords(resource)) if (record.status === "live") pairing.pair(record, resource);
  }
  pairInsidePlainBlocks(pairing, isFree);
  if (pairing.fresh.length > 0 && pairing.records.some(isFree)) pairByProof(pairing, isFree);

  // A key that comes back is the removed object again, in a state that still holds it.
  for (const [record, resource] of atOwnAddress) if (!pairing.resourceOf.has(record)) pairing.pair(record, resource);
  pairDuplicates(pairing);
}

function pairByProof(pairing: Pairing, isFree: (record: Recorded) => boolean): void {
  const gone = (status: Recorded["status"]) => pairing.gone.filter((it) => it.status === status && isFree(it));
  const match = (pairs: [Recorded, Resource][], proofOf: (resource: Resource) => Proof) => {
    // From one plain resource to another is for the user to move, and so is what they have given up.
    const kept = pairs.filter(
      ([{ path, history, confirmed }, { member }]) => member || ((path || history.length > 0) && !confirmed),
    );
    for (const [record, resource] of kept) pairing.pair(record, resource, proofOf(resource));
    return kept.length > 0;
  };
  const byIdentity = (records: Recorded[]) =>
    records.length > 0 &&
    match(matchOneToOne(records, pairing.fresh, pairing.keysBefore, pairing.keysNow).pairs, (resource) => {
      // The identities of the types that we know in full cannot change without a replacement, or hold no data.
      return { reason: "same cloud identity", restsOn: TYPES.get(resource.type)?.replacedBy ? [] : [resource] };
    });
  const unconfirmed = () => [...gone("live"), ...gone("removed").filter(({ confirmed }) => !confirmed)];
  const byFormerAddress = () => {
    const formers = (record: Recorded) => unique(addressesOf(record).map(baseAddress));
    const { pairs } = matchOneToOne(unconfirmed(), pairing.fresh, formers, ({ address }) => [baseAddress(address)]);
    const plausible = pairs.filter(
      ([record, { identities }]) => !areDifferent(pairing.identitiesOf(record), identities),
    );
    return match(plausible, () => ({ reason: "renamed back" }));
  };

  // Children are told apart by their parents, so each round can prove one level more.
  while (
    pairing.fresh.length > 0 &&
    (byIdentity(gone("live")) ||
      byFormerAddress() ||
      followScopes(pairing, unconfirmed()) ||
      pairEqualNetworks(pairing, unconfirmed()) ||
      byIdentity(gone("removed")))
  );
}

/**
 * An object that came from a plain module or `count` block goes back when that block does, as in a rollback.
 * We cannot see into such a block, so the object counts as a plain resource of its own from then on.
 */
function pairInsidePlainBlocks(pairing: Pairing, isFree: (record: Recorded) => boolean): void {
  const blocks = pairing.resources.filter(
    ({ member, type, body }) => !member && (type === "module" || isRepeated(body)),
  );
  if (blocks.length === 0) return;
  const byAddress = new Map(blocks.map((block) => [block.address, block]));
  for (const record of pairing.records.filter((it) => it.status === "live" && isFree(it))) {
    for (const address of addressesOf(record).reverse()) {
      const block = byAddress.get(stepsOf(address)[0].block);
      if (!block || (address !== record.address && !pairing.isFresh(block))) continue;
      const inside = { ...block, type: record.type, address, body: {}, identities: [], declaredAddresses: [] };
      pairing.resources.push(inside);
      pairing.pair(record, inside, address === record.address ? undefined : { reason: "renamed back" });
      break;
    }
  }
}
