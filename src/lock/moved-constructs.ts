import { flatKey, isKeyStep, Path } from "../core/path";
import { Member } from "../core/synth/member";
import { parseAddress, withKey } from "../terraform/address";
import { matchOneToOne } from "../identity/match/one-to-one";
import { Identity } from "../identity/table";
import { Pairing, rewriteAddresses } from "./pairing";
import { Known } from "./past";
import { pathId, Prefixes, Sides } from "./prefixes";

/** Past this many comparisons, only constructs that are exactly alike are recognised. */
const MOST_COMPARISONS = 2500;

/** A construct that exists on one side only. */
interface Lone<T> {
  /** The keys of the entries around it. */
  readonly within: string;
  /** What is in it, by a text of the type, the path below the construct, and the identities. */
  readonly content: Map<string, T>;
  readonly identified: Set<string>;
  hasKeys: boolean;
}

/** Pairs what is in a construct whose path changed while its keys and identities did not. */
export function pairMovedConstructs(pairing: Pairing, sides: Sides): void {
  const [gone, fresh] = [pairing.gone, pairing.fresh];
  // Constructs that refer to each other may move together, so a parent that is itself unpaired counts by key alone.
  const unpaired = new Set([...gone.map(({ home }) => home), ...fresh.map(({ address }) => address)]);
  const anonymous = (address: string) => {
    if (!unpaired.has(address)) return undefined;
    const { type, key } = parseAddress(address);
    return withKey(`${type}._`, key);
  };
  const blur = (identities: Identity[]) => identities.map((identity) => rewriteAddresses(identity, anonymous));
  const before = lones(gone, sides.now, (known) => blur(pairing.identitiesBefore(known)));
  const now = lones(fresh, sides.before, (member) => blur(pairing.identitiesNow(member)));

  const join = (pairs: [Lone<Known>, Lone<Member>][]) => {
    for (const [old, current] of pairs) {
      for (const [text, known] of old.content) {
        if (current.content.has(text)) pairing.pair(known, current.content.get(text)!, "its construct moved");
      }
    }
  };
  const signature = ({ within, content }: Lone<unknown>) => [within + JSON.stringify([...content.keys()].sort())];
  join(matchOneToOne(before, now, signature, signature).pairs);

  // With entries added or removed in the same edit, keys alone prove too little: there must be identities too.
  const left = before.filter(({ content }) => [...content.values()].every((known) => !pairing.memberOf.has(known)));
  const right = now.filter(({ content }) => [...content.values()].every((member) => !pairing.knownOf.has(member)));
  if (left.length * right.length > MOST_COMPARISONS) return;
  const ids = new Map(right.map((lone, index) => [lone, String(index)]));
  const partners = (old: Lone<Known>) => right.filter((lone) => oneHoldsOther(old, lone)).map((lone) => ids.get(lone)!);
  join(matchOneToOne(left, right, partners, (lone) => [ids.get(lone)!]).pairs);
}

function oneHoldsOther(a: Lone<unknown>, b: Lone<unknown>): boolean {
  const [smaller, larger] = a.content.size <= b.content.size ? [a, b] : [b, a];
  const isInLarger = (text: string) => larger.content.has(text);
  return a.within === b.within && smaller.identified.size > 0 && [...smaller.content.keys()].every(isInLarger);
}

/** The constructs around the items that the other side lacks, outermost first. */
function lones<T extends { path: Path; type: string }>(
  items: T[],
  otherSide: Prefixes,
  identitiesOf: (item: T) => Identity[],
): Lone<T>[] {
  const found = new Map<string, Lone<T>>();
  for (const item of items) {
    for (let length = 1; length < item.path.length; length++) {
      const [prefix, below] = [item.path.slice(0, length), item.path.slice(length)];
      if (otherSide.has(prefix)) continue;
      // Inside an entry that came or went, being alike proves nothing.
      if (isKeyStep(prefix.at(-1)!)) break;
      const id = pathId(prefix);
      if (!found.has(id)) {
        found.set(id, { within: flatKey(prefix) ?? "", content: new Map(), identified: new Set(), hasKeys: false });
      }
      const lone = found.get(id)!;
      const identities = identitiesOf(item);
      const text = JSON.stringify([item.type, below, identities]);
      lone.content.set(text, item);
      if (identities.length > 0) lone.identified.add(text);
      lone.hasKeys ||= below.some(isKeyStep);
    }
  }
  return [...found.values()].filter(({ hasKeys }) => hasKeys);
}
