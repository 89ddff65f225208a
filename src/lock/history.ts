import { addressAt, Path } from "../core/path";
import { isProtected, placedAddress } from "../core/synth/member";
import { baseAddress, isInNumberedPart, isProtectedBlock } from "../core/synth/suffixes";
import { haveDifferentNames } from "../identity/difference";
import { blockOf, parseAddress } from "../terraform/address";
import { groupBy } from "../util/collections";
import { Pairing } from "./pairing";
import { pathId, prefixesOf, recordedScopeMoves } from "./paths";
import { Move, ObjectRecord } from "./records";
import { canStopPlan, inMoveOrder, mayCoexist } from "./refusals";
import { Recorded, Resource } from "./resources";

/** Stands for the revision of this synth until all its changes, and so its id, are known. */
export const THIS_REVISION = "?";

export const addressOf = ({ member, address }: Resource): string => (member ? placedAddress(member) : address);

export interface HistoryOptions {
  /** There is no lock yet, so a state may hold a resource at any address that the code names. */
  readonly isFirstSynth: boolean;
  /** Format 1 did not keep the moves from addresses that it had not seen, and those are not new. */
  readonly isUpgrade: boolean;
}

/** Works out the former addresses that the next lock keeps for each object. */
export class Histories {
  /** The revisions that have lost a move. */
  public readonly pruned: string[] = [];
  /** The objects that a proof once took for a resource's, and that are no longer sure to be. */
  public readonly unproven: Omit<ObjectRecord, "id">[] = [];
  private formerScopes?: Map<string, [from: Path, to: Path][]>;
  private readonly users = new Map<string, Resource>();

  constructor(
    private readonly pairing: Pairing,
    private readonly options: HistoryOptions,
  ) {
    for (const resource of pairing.resources) {
      for (const address of [...resource.declaredAddresses, resource.address])
        this.users.set(baseAddress(address), resource);
    }
  }

  /** What a record keeps of its history: not the addresses that another resource now has or claims. */
  public kept(record: Recorded, resource?: Resource): Move[] {
    return record.history.filter(({ from, revision }) => {
      const isOwn = (this.users.get(baseAddress(from)) ?? resource) === resource;
      if (!isOwn && resource && revision) this.pruned.push(revision);
      return isOwn;
    });
  }

  public of(resource: Resource): Move[] {
    const { pairing } = this;
    const address = addressOf(resource);
    const records = inMoveOrder(pairing.recordsOf(resource), resource);
    const seen = records.flatMap((record, index) => {
      const next = records[index + 1];
      const provenBy = pairing.proofs.get(record)?.restsOn?.map((prover) => prover.address);
      const last: Move = {
        from: record.address,
        path: record.base === resource.address ? undefined : record.path,
        revision: resource.isPresent || resource.member!.forgotten ? THIS_REVISION : undefined,
        provenBy: provenBy?.length ? provenBy : undefined,
        unlessTaken: (next && canStopPlan(resource) && mayCoexist(pairing, record, next)) || undefined,
      };
      return [...this.stillProven(this.kept(record, resource), resource), last];
    });
    const isNewInPart = isInNumberedPart(address) && !records.some((record) => isInNumberedPart(record.address));
    const known = new Set(seen.map(({ from }) => from));
    const unseen = [
      ...(records.length === 0 ? this.onOtherBranches(resource) : []),
      ...this.worthKeeping(resource),
      // A state may have it from before the lock, or from a branch that has no parts.
      ...(isNewInPart ? [{ from: resource.address, revision: THIS_REVISION }] : []),
    ].filter(({ from }) => !known.has(from) && known.add(from));
    return [...unseen, ...seen].filter(({ from }) => from !== address);
  }

  /** A new entry may be older than it looks: another branch may have added it before its construct was renamed. */
  private onOtherBranches({ type, path }: Resource): Move[] {
    const { pairing } = this;
    const formerScopes = (this.formerScopes ??= soleSuccessors(pairing));
    const addresses = prefixesOf(formerScopes.size > 0 ? path : []).flatMap((scope) =>
      (formerScopes.get(pathId(scope)) ?? []).map(([former]) =>
        addressAt(type, [...former, ...path.slice(scope.length)]),
      ),
    );
    return addresses
      .filter((it) => !this.users.has(it) && pairing.recordsAt(it).length === 0)
      .map((from) => ({ from }));
  }

  /** The declared moves, so that their lines can go after one synth. */
  private worthKeeping({ member, address: base }: Resource): Move[] {
    const { isFirstSynth, isUpgrade } = this.options;
    if (!member) return [];
    const addresses = isFirstSynth && isProtected(member) ? [...member.formerAddresses, base] : member.formerAddresses;
    return addresses.flatMap((from): Move[] => {
      const isTakenOver = member.takenOver.includes(from);
      // Once there is a lock, it has seen in which of its blocks a member was.
      const isOtherBlock = from === base || isProtectedBlock(blockOf(parseAddress(from)));
      if (isOtherBlock && !isTakenOver) return isFirstSynth ? [{ from }] : [];
      return [{ from, revision: isFirstSynth || (isTakenOver && !isUpgrade) ? THIS_REVISION : undefined }];
    });
  }

  /**
   * A proof holds for the edit as it was saved. If the identity that proved a move changes later, a state that applies
   * both edits at once has no reason to move its object, so that part of the history becomes a look-alike.
   */
  private stillProven(history: Move[], resource: Resource): Move[] {
    const declared = new Set(resource.declaredAddresses.map(baseAddress));
    const moves = history.map((move) => {
      if (!move.provenBy) return move;
      return {
        ...move,
        provenBy: declared.has(baseAddress(move.from)) ? undefined : move.provenBy.filter((it) => !this.isRenamed(it)),
      };
    });
    const last = moves.map(({ provenBy }) => provenBy?.length).lastIndexOf(0);
    if (last < 0) return moves;
    if (!canStopPlan(resource) || !resource.isPresent) return history;
    const { from: address, path, revision } = moves[last];
    this.unproven.push({
      status: "removed",
      address,
      path,
      history: moves.slice(0, last),
      resembles: resource.address,
      protected: isProtectedBlock(blockOf(parseAddress(address))) || undefined,
      revisions: revision ? [revision] : undefined,
    });
    return moves.slice(last + 1);
  }

  private isRenamed(address: string): boolean {
    const { pairing } = this;
    return pairing.recordsAt(address).some((record) => {
      return haveDifferentNames(pairing.identitiesOf(record), pairing.resourceOf.get(record)?.identities ?? []);
    });
  }
}

/** The constructs and entries that are gone and went to one place as a whole, by that place. */
function soleSuccessors(pairing: Pairing): Map<string, [from: Path, to: Path][]> {
  const bySource = groupBy(recordedScopeMoves(pairing.records), ([from]) => pathId(from));
  const whole = [...bySource.values()].filter((moves) => moves.length === 1 && !pairing.now.has(moves[0][0]));
  return groupBy(whole.flat(), ([, to]) => pathId(to));
}
