// Format 1 had one sorted line for each instance, move and so on, and no revisions.
import { baseAddress } from "../core/synth/suffixes";
import { groupBy } from "../util/collections";
import { isAddress, isFlag, isIdentities, isText, isTexts, Kinds, LockText, optional } from "./lines";
import { Choice, choiceId, emptyLock, idMaker, Lock, newRevision, ObjectRecord } from "./records";

const identities = optional(isIdentities);

const KINDS: Kinds = {
  choice: { path: isTexts, name: isText, value: isText, retired: isFlag },
  forget: { address: isAddress },
  identity: { type: isText, arguments: isTexts },
  import: { address: isAddress, id: isText },
  instance: {
    address: isAddress,
    path: isTexts,
    identities,
    sketch: optional(isText),
    rules: optional(isText),
    protected: isFlag,
  },
  move: { from: isAddress, to: isAddress },
  removed: { address: isAddress, path: isTexts, identities, resembles: optional(isAddress) },
};

const STATUSES = { instance: "live", removed: "removed", forget: "forgotten" } as const;

/** All its moves, placements and choices become one revision, whose id depends on the file alone. */
export function readFormat1(text: LockText): Lock {
  // A merge may have left a line twice.
  const lines = [...groupBy(text.records(KINDS), ({ kind, fields }) => kind + JSON.stringify(fields)).values()].map(
    ([line]) => line,
  );
  for (const { kind, fields, index } of lines) {
    const address = kind === "import" ? undefined : (fields.address ?? fields.from);
    if (address !== undefined) text.claim(String(address), index);
  }
  const all = <T>(kind: string) => lines.filter((line) => line.kind === kind).map(({ fields }) => fields as T);
  const linksTo = groupBy(all<{ from: string; to: string }>("move"), ({ to }) => to);
  const imports = new Map(all<{ address: string; id: string }>("import").map(({ address, id }) => [address, id]));

  const objects = Object.entries(STATUSES).flatMap(([kind, status]) =>
    all<ObjectRecord>(kind).map((record): ObjectRecord => {
      const newestFirst = new Set([record.address]);
      for (const later of newestFirst) for (const { from } of linksTo.get(later) ?? []) newestFirst.add(from);
      const addresses = [...newestFirst].reverse();
      const isInDoubt = record.resembles !== undefined;
      return {
        ...record,
        id: addresses[0],
        status,
        history: addresses.slice(0, -1).map((from) => ({ from })),
        importId: imports.get(record.address),
        warns: isInDoubt || undefined,
        confirmed: (status === "removed" && !isInDoubt) || undefined,
      };
    }),
  );
  const newId = idMaker([]);
  const choices = all<Choice>("choice").map((choice) => ({
    ...choice,
    id: newId(choiceId(choice)),
  }));

  const needsLock = ({ history, status, address, importId }: ObjectRecord) =>
    history.length > 0 ||
    status === "forgotten" ||
    importId !== undefined ||
    (/__\d+\[/.test(address) && baseAddress(address) !== address);
  const changes = [
    ...objects.filter(needsLock).map(({ id, address }) => `${id} ${address}`),
    ...choices.map(({ id, value }) => `${id} ${value}`),
  ];
  const empty = emptyLock(text.stack);
  const revision = newRevision(empty, changes);
  const revised = (record: ObjectRecord): ObjectRecord => {
    return { ...record, revisions: [revision], history: record.history.map((move) => ({ ...move, revision })) };
  };
  return {
    ...empty,
    version: 1,
    objects: objects.map((record) => (needsLock(record) ? revised(record) : record)),
    choices: choices.map((choice) => ({ ...choice, revisions: [revision] })),
    identities: all("identity"),
  };
}
