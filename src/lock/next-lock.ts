import { isProtected } from "../core/synth/member";
import { rulesDigest } from "../core/synth/placement";
import { isInNumberedPart } from "../core/synth/suffixes";
import { sortBy, unique } from "../util/collections";
import { LockedChoices } from "./choices";
import { addressOf, Histories, HistoryOptions, THIS_REVISION } from "./history";
import { Pairing } from "./pairing";
import { idMaker, keepRevisions, Lock, LOCK_VERSION, newRevision, ObjectRecord } from "./records";
import { inMoveOrder } from "./refusals";
import { isRepeated, Recorded, Resource, sketchOf } from "./resources";

/** What the comparison has decided about the objects that are gone. */
export interface Verdicts {
  /** The user has said that these may be destroyed. */
  readonly confirmed: ReadonlySet<Recorded>;
  /** These may have become a resource, and the plan is to stop while a state holds them. */
  readonly suspected: ReadonlyMap<Recorded, Resource>;
  /** The code itself says what becomes of these plain resources. */
  readonly settled: ReadonlySet<Recorded>;
}

export interface NextLock {
  readonly lock: Lock;
  readonly recordOf: ReadonlyMap<Resource, ObjectRecord>;
}

/** The lock after this synth. The members must have been placed. */
export function nextLock(
  before: Lock,
  pairing: Pairing,
  verdicts: Verdicts,
  choices: LockedChoices,
  options: HistoryOptions,
): NextLock {
  const histories = new Histories(pairing, options);
  const newId = idMaker(before.objects);
  const added = options.isFirstSynth
    ? undefined
    : 1 + before.objects.reduce((most, it) => Math.max(most, it.added ?? 0), 0);
  const changes: string[] = [];

  const drafts = new Map<Resource, { record: ObjectRecord; isChanged: boolean }>();
  for (const resource of pairing.resources) {
    const records = inMoveOrder(pairing.recordsOf(resource), resource);
    const status = resource.isPresent ? "live" : resource.member!.forgotten ? "forgotten" : "removed";
    if (status === "removed" && records.length === 0) continue;
    const [oldest] = sortBy(records, ({ id }) => id).sort((a, b) => (a.added ?? 0) - (b.added ?? 0));
    const history = histories.of(resource);
    const record = {
      ...describe(resource, records, pairing, verdicts),
      status,
      history,
      id: oldest?.id ?? newId(addressOf(resource)),
    } as const;
    const isPlacedByLock = records.length === 0 && (isInNumberedPart(record.address) || /__\d+\[/.test(record.address));
    const isNewlyForgotten =
      status === "forgotten" && (options.isFirstSynth || records.some((it) => it.status !== "forgotten"));
    const isChanged = isPlacedByLock || isNewlyForgotten || history.some(({ revision }) => revision === THIS_REVISION);
    if (isChanged) changes.push(`${record.id} ${status} ${record.address}`);
    // The plain resources that format 1 did not record are not new.
    const isNew = records.length === 0 && (resource.member || !options.isUpgrade);
    drafts.set(resource, { record: { ...record, added: isNew ? added : oldest?.added }, isChanged });
  }

  const next = choices.next();
  changes.push(...next.changed.map(({ id, value }) => `${id} ${value}`));
  const revision = newRevision(before, changes);
  const revised = <T extends { readonly revisions?: string[] }>(record: T): T => ({
    ...record,
    revisions: [...(record.revisions ?? []), revision].sort(),
  });
  const recordOf = new Map(
    [...drafts].map(([resource, { record, isChanged }]) => {
      if (!isChanged) return [resource, record];
      const history = record.history.map((move) => (move.revision === THIS_REVISION ? { ...move, revision } : move));
      return [resource, revised({ ...record, history })];
    }),
  );
  const unpaired = pairing.records.filter((record) => !pairing.resourceOf.has(record) && !verdicts.settled.has(record));
  const lock: Lock = {
    ...before,
    version: LOCK_VERSION,
    objects: [
      ...recordOf.values(),
      ...unpaired.map((record) => ({ ...left(record, pairing, verdicts), history: histories.kept(record) })),
      ...histories.unproven.map((record) => ({ ...record, id: newId(record.address) })),
    ],
    choices: next.choices.map((choice) => (next.changed.includes(choice) ? revised(choice) : choice)),
  };
  return { lock: keepRevisions([before], lock, histories.pruned), recordOf };
}

function describe(resource: Resource, records: Recorded[], pairing: Pairing, { confirmed }: Verdicts) {
  const { member, identities, isPresent, body } = resource;
  const revisions = unique(records.flatMap((record) => record.revisions ?? [])).sort();
  const common = {
    address: addressOf(resource),
    path: member?.path,
    revisions: revisions.length > 0 ? revisions : undefined,
  };
  if (!isPresent) {
    const [last] = member!.forgotten ? [] : records;
    const staysProtected = last?.protected && (last.confirmed || confirmed.has(last)) && isProtected(member!);
    return {
      ...common,
      ...(last && likeness(last, pairing)),
      ...(staysProtected && { protected: true, confirmed: true }),
    };
  }
  return {
    ...common,
    identities: identities.length > 0 ? identities : undefined,
    sketch: isRepeated(body) ? undefined : sketchOf(resource),
    rules: member && rulesDigest(member),
    protected: (member && isProtected(member)) || undefined,
    importId: records.find(({ status }) => status === "live")?.importId,
  };
}

function likeness(record: Recorded, pairing: Pairing) {
  return { identities: record.identities && pairing.identitiesOf(record), sketch: record.sketch };
}

/** The record of an object that no resource stands for. */
function left(record: Recorded, pairing: Pairing, { confirmed, suspected }: Verdicts): ObjectRecord {
  if (record.status === "forgotten") return record;
  const isConfirmed = record.confirmed || confirmed.has(record);
  const resembles = isConfirmed ? undefined : suspected.get(record)?.address;
  return {
    ...record,
    ...likeness(record, pairing),
    status: "removed",
    importId: undefined,
    confirmed: isConfirmed || undefined,
    resembles,
    warns: resembles ? record.warns : undefined,
  };
}
