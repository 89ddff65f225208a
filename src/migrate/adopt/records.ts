import { addressesOf, idMaker, keepRevisions, Lock, Move, newRevision, ObjectRecord } from "../../lock/records";
import { formatAddress, parseAddress } from "../../terraform/address";
import { respell } from "../../terraform/printed-address";
import { unique } from "../../util/collections";

/** What an adoption adds to a lock. Addresses are as Terraform spells them. */
export interface Additions {
  /** The instance for each old address. */
  readonly moves: ReadonlyMap<string, string>;
  readonly imports: ReadonlyMap<string, string>;
  readonly forgets: ReadonlySet<string>;
}

/** An address belongs to one record, so a new move or forget takes over the record that the lock had for it. */
export function withRecords(lock: Lock, { moves, imports, forgets }: Additions): { lock: Lock; added: number } {
  const records = new Map(lock.objects.map((record) => [respell(record.address), record]));
  const newImports = [...imports].filter(([address, id]) => records.get(address)!.importId !== id);
  const changes = [...moves, ...newImports, ...forgets].map(String);
  const revision = newRevision(lock, changes);
  const newId = idMaker(lock.objects);
  const ownSpelling = (address: string) => formatAddress(parseAddress(address));
  const revise = (address: string, record: ObjectRecord, more: string[] = []) => {
    records.set(address, { ...record, revisions: unique([...(record.revisions ?? []), ...more, revision]).sort() });
  };

  for (const [from, to] of moves) {
    const [source, target] = [records.get(from), records.get(to)!];
    const history: Move[] = [...(source?.history ?? []), { from: source?.address ?? ownSpelling(from), revision }];
    records.delete(from);
    const known = new Set(addressesOf(target));
    revise(
      to,
      { ...target, history: [...history.filter((it) => !known.has(it.from)), ...target.history] },
      source?.revisions,
    );
  }
  for (const [address, importId] of newImports) revise(address, { ...records.get(address)!, importId });
  for (const address of forgets) {
    const { id, history = [], revisions, address: spelt = ownSpelling(address) } = records.get(address) ?? {};
    revise(address, { id: id ?? newId(spelt), status: "forgotten", address: spelt, history, revisions });
  }
  return { lock: keepRevisions([lock], { ...lock, objects: [...records.values()] }), added: changes.length };
}
