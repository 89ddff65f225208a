import { groupBy } from "../util/collections";
import { Path } from "../core/path";
import { homeName } from "../core/synth/suffixes";
import { blockOf, formatAddress, parseAddress } from "../terraform/address";
import { Identity } from "../identity/table";
import { Lock } from "./format";

/** One object as the lock knows it, with its history gathered. */
export interface Known {
  readonly state: "live" | "removed" | "forgotten";
  readonly address: string;
  /** The address less the suffix of its block, which is what a member with the same path has. */
  readonly home: string;
  readonly type: string;
  readonly block: string;
  readonly path: Path;
  readonly identities: Identity[];
  /** Oldest first, ending with `address`. */
  readonly addresses: string[];
  readonly sketch?: string;
  readonly rules?: string;
  readonly protected?: boolean;
  readonly resembles?: string;
  readonly importId?: string;
}

export function homeOf(address: string): string {
  if (!/__|\\|[{}]/.test(address)) return address;
  const parts = parseAddress(address);
  return formatAddress({ ...parts, name: homeName(parts.name) });
}

export function knownObjects(lock: Lock): Known[] {
  const linksTo = groupBy(lock.move, ({ to }) => to);
  const imports = new Map(lock.import.map(({ address, id }) => [address, id]));
  const read = (state: Known["state"]) => (record: { address: string; path?: Path; identities?: Identity[] }) => {
    const { address, path = [], identities = [] } = record;
    const newestFirst = new Set([address]);
    for (const later of newestFirst) for (const { from } of linksTo.get(later) ?? []) newestFirst.add(from);
    const parts = parseAddress(address);
    const addresses = [...newestFirst].reverse();
    const place = { home: homeOf(address), type: parts.type, block: blockOf(parts) };
    return { ...record, ...place, state, path, identities, addresses, importId: imports.get(address) };
  };
  return [
    ...lock.instance.map(read("live")),
    ...lock.removed.map(read("removed")),
    ...lock.forget.map(read("forgotten")),
  ];
}
