// Finds what is gone while something like it has come, with nothing to prove the two the same or different.
import { flatKey, isKeyStep, Path, shapeOf } from "../core/path";
import { lineage } from "../core/spec";
import { baseAddress } from "../core/synth/suffixes";
import { areDifferent } from "../identity/difference";
import { blockOf, parseAddress } from "../terraform/address";
import { referencesIn } from "../terraform/template";
import { append, groupBy } from "../util/collections";
import { findCopies } from "./copies";
import { Pairing } from "./pairing";
import { isEntryPath, pathId, prefixesOf, startsWith } from "./paths";
import { addressesOf } from "./records";
import { Recorded, Resource, sketchOf } from "./resources";

/** What went as one: the outermost construct or entry that is gone, or else one resource. */
export interface Removal {
  readonly id: string;
  /** Of the construct or entry, with the names that those around it have today. */
  readonly path?: Path;
  readonly records: Recorded[];
}

export type LookAlike = readonly [gone: Recorded, suspect: Resource];

export interface Doubt {
  readonly removal: Removal;
  readonly lookAlikes: LookAlike[];
  /**
   * A synth stops for what comes and goes at once, and for a copy. Any other look-alike of an earlier removal is most
   * often just new, and only a state can tell if that removal was applied, so there the plan stops if it was not.
   */
  readonly stops: "synth" | "plan";
}

/** More than this many suspects help nobody, and comparing all with all would be slow. */
const MOST_SUSPECTS = 5;
const MOST_COMPARED = 50;

export function removalsOf(pairing: Pairing, gone: Recorded[]): Removal[] {
  const scopeOf = (record: Recorded) => {
    const path = pairing.pathNow(record);
    const outermost = path && prefixesOf(path).find((prefix) => !pairing.now.has(prefix));
    return outermost && (outermost.length < path.length || isEntryPath(path)) ? outermost : undefined;
  };
  // A resource whose id has changed is gone from every entry at once.
  const idOf = (record: Recorded) => (scopeOf(record) ? pathId(scopeOf(record)!) : blockOf(parseAddress(record.base)));
  return [...groupBy(gone, idOf)].map(([id, records]) => ({ id, path: scopeOf(records[0]), records }));
}

/** `newlyChosen` are the entries whose ranges the lock has just chosen, which therefore prove nothing. */
export function findDoubts(pairing: Pairing, removals: Removal[], newlyChosen: Path[]): Doubt[] {
  if (removals.length === 0) return [];
  const suspects = new Suspects(pairing, newlyChosen);
  const copiesOf = findCopies(pairing);
  const standingSuspect = ({ resembles }: Recorded) => {
    const resource = pairing
      .recordsAt(resembles ?? "")
      .map((record) => pairing.resourceOf.get(record))
      .find(Boolean);
    return resource?.member && resource.isPresent ? resource : undefined;
  };

  return removals.flatMap((removal): Doubt[] => {
    const { records } = removal;
    const found = records.flatMap((record) => suspects.for(record).map((suspect): LookAlike => [record, suspect]));
    const standing = records.flatMap((record): LookAlike[] => {
      const suspect = standingSuspect(record);
      return suspect ? [[record, suspect]] : [];
    });
    // A look-alike that goes again, such as a typo, passes the doubt on to the one that takes its place.
    const atOnce = found.filter(
      ([record]) => record.status === "live" || (record.resembles && !standingSuspect(record)),
    );
    const certain = [...copiesOf(removal), ...atOnce];
    if (certain.length > 0) return [{ removal, lookAlikes: certain, stops: "synth" }];
    // A module takes no `prevent_destroy`, and a plain resource is too loosely alike.
    const later = found.filter(([record, { member, type }]) => record.path && member && type !== "module");
    const lookAlikes = [...standing, ...later];
    return lookAlikes.length > 0 ? [{ removal, lookAlikes, stops: "plan" }] : [];
  });
}

interface Side {
  readonly type: string;
  readonly path?: Path;
}

/** The new resources, indexed by what could make one the successor of an object that is gone. */
class Suspects {
  private readonly byClue = new Map<string, { unproven: Resource[]; identified: Resource[] }>();
  private readonly byName = new Map<string, Resource[]>();
  private readonly byAddress: Map<string, Resource>;
  private readonly blocksNow: Set<string>;

  constructor(
    private readonly pairing: Pairing,
    private readonly newlyChosen: Path[],
  ) {
    const { fresh, resources, records } = pairing;
    this.byAddress = new Map(fresh.map((resource) => [baseAddress(resource.address), resource]));
    this.blocksNow = new Set(resources.map(blockShape));
    const live = records.filter(({ status }) => status === "live");
    const blocksBefore = new Set(live.map((record) => blockShape(this.sideOf(record))));
    for (const resource of fresh.filter((it) => !this.isNewByItsEntry(it))) {
      const [own, other] = resource.member ? ["member", "plain"] : ["plain", "member"];
      const clues = cluesOf(resource, sketchOf(resource), !blocksBefore.has(blockShape(resource)));
      for (const clue of [...clues, `${other} to ${own} ${resource.type}`]) {
        if (!this.byClue.has(clue)) this.byClue.set(clue, { unproven: [], identified: [] });
        this.byClue.get(clue)![this.hasOwnIdentity(resource) ? "identified" : "unproven"].push(resource);
      }
      for (const identity of resource.identities) append(this.byName, nameIn(resource.type, identity), resource);
    }
  }

  /** The likeliest first. */
  public for(record: Recorded): Resource[] {
    const identities = this.pairing.identitiesOf(record);
    const isOpen = (resource: Resource) =>
      (record.path || resource.member) && !areDifferent(identities, resource.identities);
    // An edit may have changed the identity together with the key, so a former key counts against any difference.
    const atFormerKey =
      record.status === "live" ? addressesOf(record).flatMap((it) => this.byAddress.get(baseAddress(it)) ?? []) : [];
    const sameName = identities.flatMap(
      (it) => this.byName.get(nameIn(record.type, it))?.slice(0, MOST_COMPARED) ?? [],
    );
    const found = [...atFormerKey, ...sameName.filter(isOpen)];

    const [own, other] = record.path ? ["member", "plain"] : ["plain", "member"];
    const side = this.sideOf(record);
    const clues = cluesOf(side, record.sketch, !this.blocksNow.has(blockShape(side)));
    for (const clue of [...clues, `${own} to ${other} ${record.type}`]) {
      const { unproven = [], identified = [] } = this.byClue.get(clue) ?? {};
      if (found.length === 0)
        found.push(...unproven.slice(0, MOST_SUSPECTS), ...identified.slice(0, MOST_COMPARED).filter(isOpen));
    }
    return [...new Set(found)].slice(0, MOST_SUSPECTS);
  }

  private sideOf(record: Recorded): Side {
    return { type: record.type, path: this.pairing.pathNow(record) };
  }

  private hasOwnIdentity({ identities, path }: Resource): boolean {
    return identities.length > 0 && !this.newlyChosen.some((entry) => startsWith(path, entry));
  }

  /** Whether it has an identity that does not hang on a parent which is itself in doubt. */
  private isProvenNew(resource: Resource | undefined, hops = 8): boolean {
    if (!resource || hops === 0 || !this.hasOwnIdentity(resource)) return false;
    const parents = resource.identities.flatMap(Object.values).flatMap(referencesIn);
    return parents.every(
      ({ address }) => !this.byAddress.has(address) || this.isProvenNew(this.byAddress.get(address), hops - 1),
    );
  }

  /** An entry stands for its marked main resources. If those have another identity, all that is in it is new too. */
  private isNewByItsEntry({ member }: Resource): boolean {
    const { tree, before } = this.pairing;
    return lineage(member?.spec).some((spec) => {
      if (spec.isDerived) return true;
      if (!spec.entry || !spec.mains || before.has(tree.history.pathsOf(spec).at(-1)!)) return false;
      const mains = tree.mainsOf(spec);
      return (
        mains.length > 0 &&
        !mains.includes(member!) &&
        mains.every(({ address }) => this.isProvenNew(this.byAddress.get(address)))
      );
    });
  }
}

const blockShape = ({ type, path = [] }: Side) => `${type} ${shapeOf(path)}`;

/** The last argument of an identity is its name. The others say where that name holds. */
function nameIn(type: string, { provider: _provider, ...identity }: Record<string, string>): string {
  return `${type} ${Object.values(identity).at(-1)}`;
}

/** What a rename or a move would leave unchanged, the strongest sign first. */
function cluesOf({ type, path = [] }: Side, sketch: string | undefined, isWholeBlock: boolean): string[] {
  if (path.length === 0) return [];
  const keys = path.filter(isKeyStep);
  const id = isEntryPath(path) ? "" : path.at(-1);
  return [
    ...(sketch
      ? [
          ["copy with the same keys", keys, sketch],
          ["copy in the same block", shapeOf(path), sketch],
        ]
      : []),
    ["another construct", keys, id],
    ["another resource id", id ? path.slice(0, -1) : path],
    ["another key", shapeOf(path)],
    ...(sketch
      ? [
          ["copy elsewhere", keys.at(-1) ?? "", id, sketch],
          ["copy under another key", keys.length, id, sketch],
        ]
      : []),
    ...(isWholeBlock
      ? [
          ["another block", keys.length],
          ["into or out of an entry", flatKey(keys.slice(-1)), id],
        ]
      : []),
  ].map((clue) => JSON.stringify([type, clue]));
}
