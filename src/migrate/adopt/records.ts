import { formatAddress, parseAddress } from "../../terraform/address";
import { Lock } from "../../lock/format";
import { respell } from "../../terraform/printed-address";

/** What an adoption adds to a lock. Addresses are as Terraform spells them. */
export interface Additions {
  /** The instance for each old address. */
  readonly moves: ReadonlyMap<string, string>;
  readonly imports: ReadonlyMap<string, string>;
  readonly forgets: ReadonlySet<string>;
}

/** An address is the subject of one record, so a new move or forget takes the place of what the lock said of it. */
export function withRecords(lock: Lock, { moves, imports, forgets }: Additions): Lock {
  // Links join by their text, so an address that the lock has keeps its spelling.
  const spellings = new Map(
    [...lock.instance, ...lock.removed, ...lock.forget].map(({ address }) => [respell(address), address]),
  );
  const spelt = (address: string) => spellings.get(address) ?? formatAddress(parseAddress(address));
  const stands = ({ address }: { address: string }) => !moves.has(respell(address)) && !forgets.has(respell(address));
  return {
    ...lock,
    removed: lock.removed.filter(stands),
    forget: [...lock.forget.filter(stands), ...[...forgets].map((address) => ({ address: spelt(address) }))],
    move: [...lock.move, ...[...moves].map(([from, to]) => ({ from: spelt(from), to: spelt(to) }))],
    import: [
      ...lock.import.filter(({ address }) => !imports.has(respell(address))),
      ...[...imports].map(([address, id]) => ({ address: spelt(address), id })),
    ],
  };
}
