import { flatKey, isKeyStep, Path } from "../core/path";
import { haveDifferentNames } from "../identity/difference";
import { matchOneToOne } from "../identity/match/one-to-one";
import { Identity } from "../identity/table";
import { TYPES } from "../identity/types";
import { parseAddress, withKey } from "../terraform/address";
import { Pairing, rewriteAddresses } from "./pairing";
import { isEntryPath, pathId, pathText, prefixesOf, Scopes } from "./paths";
import { Recorded, Resource, sketchOf } from "./resources";

/** Past this many comparisons, only constructs that are exactly alike are recognised. */
const MOST_COMPARISONS = 2500;

/** The network parts in a construct that only one side has, the lock or the code. */
interface Network<T> {
  readonly path: Path;
  /** By a text of the type, the path below the construct, and the identities or the sketch. */
  readonly parts: Map<string, T>;
  hasIdentities: boolean;
}

/**
 * A VPC, an ACL or a security group has no identity, but its subnets and rules have one within it. A construct that
 * is new and has the same keys and the same such identities as one that is gone has moved.
 */
export function pairEqualNetworks(pairing: Pairing, records: Recorded[]): boolean {
  const gone = records.filter((record) => record.path);
  const fresh = pairing.fresh.filter(({ member }) => member);
  // Constructs that refer to each other may move together, so a parent that is itself unpaired counts by key alone.
  const unpaired = new Set([...gone.map(({ base }) => base), ...fresh.map(({ address }) => address)]);
  const byKeyAlone = (address: string) => {
    if (!unpaired.has(address)) return undefined;
    const { type, key } = parseAddress(address);
    return withKey(`${type}._`, key);
  };
  const blur = (identities: Identity[]) => identities.map((identity) => rewriteAddresses(identity, byKeyAlone));
  const before = networksIn(gone, pairing.now, (record) => [blur(pairing.identitiesOf(record)), record.sketch]);
  if (before.length === 0) return false;
  const now = networksIn(fresh, pairing.before, (resource) => [blur(resource.identities), sketchOf(resource)]);

  const signature = ({ path, parts }: Network<unknown>) => [JSON.stringify([flatKey(path), [...parts.keys()].sort()])];
  let { pairs } = matchOneToOne(before, now, signature, signature);
  if (pairs.length === 0 && before.length * now.length <= MOST_COMPARISONS) {
    const partners = (old: Network<Recorded>) =>
      now.filter((it) => oneHoldsOther(old, it)).map(({ path }) => pathId(path));
    ({ pairs } = matchOneToOne(before, now, partners, ({ path }) => [pathId(path)]));
  }

  const strangers = new Strangers(pairing, gone, fresh);
  let hasPaired = false;
  for (const [old, current] of pairs.filter(([from, to]) => !strangers.areAround(from.path, to.path))) {
    for (const [text, record] of old.parts) {
      const resource = current.parts.get(text);
      if (!resource || pairing.resourceOf.has(record) || !pairing.isFresh(resource)) continue;
      pairing.pair(record, resource, { reason: "its construct moved" });
      hasPaired = true;
    }
  }
  return hasPaired;
}

/** Entries may have been added, or removed, in the same edit. */
function oneHoldsOther(a: Network<unknown>, b: Network<unknown>): boolean {
  const [smaller, larger] = a.parts.size <= b.parts.size ? [a, b] : [b, a];
  return flatKey(a.path) === flatKey(b.path) && [...smaller.parts.keys()].every((text) => larger.parts.has(text));
}

function networksIn<T extends { readonly path?: Path; readonly type: string }>(
  items: T[],
  otherSide: Scopes,
  describe: (item: T) => [Identity[], sketch: string | undefined],
): Network<T>[] {
  const found = new Map<string, Network<T>>();
  for (const item of items.filter(({ type }) => TYPES.get(type)?.isNetworking)) {
    for (const path of prefixesOf(item.path!).slice(0, -1)) {
      if (otherSide.has(path)) continue;
      // Inside an entry that came or went, being alike proves nothing.
      if (isEntryPath(path)) break;
      if (!found.has(pathId(path))) found.set(pathId(path), { path, parts: new Map(), hasIdentities: false });
      const network = found.get(pathId(path))!;
      const [identities, sketch] = describe(item);
      const below = item.path!.slice(path.length);
      network.parts.set(JSON.stringify([item.type, below, identities, sketch]), item);
      network.hasIdentities ||= identities.length > 0 && below.some(isKeyStep);
    }
  }
  return [...found.values()].filter(({ hasIdentities }) => hasIdentities);
}

/** Finds objects that differ by name beside two equal networks, as when one tenant goes and another comes. */
class Strangers {
  private readonly named: { record: Recorded; text: string }[];
  private readonly fresh: Map<string, Resource>;

  constructor(
    private readonly pairing: Pairing,
    gone: Recorded[],
    fresh: Resource[],
  ) {
    this.named = gone
      .filter(({ identities, type }) => identities && !TYPES.get(type)?.isNetworking)
      .map((record) => ({ record, text: `${pathText(record.path!)}/` }));
    this.fresh = new Map(fresh.map((resource) => [`${resource.type} ${pathText(resource.path)}/`, resource]));
  }

  public areAround(from: Path, to: Path): boolean {
    const [before, after] = [from, to].map((path) => pathText(path).split("/"));
    while (before.length > 1 && after.length > 1 && before.at(-1) === after.at(-1))
      for (const ids of [before, after]) ids.pop();
    const [was, is] = [before, after].map((ids) => `${ids.join("/")}/`);
    return this.named.some(({ record, text }) => {
      const resource = text.startsWith(was) && this.fresh.get(`${record.type} ${is}${text.slice(was.length)}`);
      return resource && haveDifferentNames(this.pairing.identitiesOf(record), resource.identities);
    });
  }
}
