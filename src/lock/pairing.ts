import { Path } from "../core/path";
import { baseAddress } from "../core/synth/suffixes";
import { Tree } from "../core/synth/tree";
import { Identity, identityKey } from "../identity/table";
import { mapReferences } from "../terraform/template";
import { append } from "../util/collections";
import { pathId, prefixesOf, Scopes } from "./paths";
import { addressesOf } from "./records";
import { Recorded, Resource } from "./resources";

/** Why an undeclared move holds. */
export interface Proof {
  readonly reason: string;
  /** The resources whose identities it rests on. */
  readonly restsOn?: readonly Resource[];
}

/** Which recorded object each resource is, as far as that has been established. */
export class Pairing {
  public readonly resourceOf = new Map<Recorded, Resource>();
  /** By record, for those that the code does not say where they went. */
  public readonly proofs = new Map<Recorded, Proof>();
  public readonly resources: Resource[];
  private readonly taken = new Map<Resource, Recorded[]>();
  private readonly byAddress = new Map<string, Recorded[]>();
  private readonly newAddresses = new Map<string, string>();
  private readonly identified = new Set<Resource>();
  private scopes: { before?: Scopes; now?: Scopes } = {};
  private declaredPaths?: Map<string, Path>;

  constructor(
    public readonly records: readonly Recorded[],
    resources: readonly Resource[],
    public readonly tree: Tree,
  ) {
    this.resources = [...resources];
    for (const record of records) {
      for (const address of new Set(addressesOf(record).map(baseAddress))) append(this.byAddress, address, record);
    }
  }

  /** The constructs and entries of the last synth. */
  public get before(): Scopes {
    return (this.scopes.before ??= new Scopes(
      this.records.flatMap((it) => (it.status === "live" && it.path ? [it.path] : [])),
    ));
  }

  /** Those of this synth, also the empty ones. */
  public get now(): Scopes {
    const { specs, members, history } = this.tree;
    return (this.scopes.now ??= new Scopes([
      ...specs.map((it) => history.pathsOf(it).at(-1)!),
      ...members.map(({ path }) => path),
    ]));
  }

  /** The path that an object would have today, after the renames that the code declares for what is around it. */
  public pathNow({ path }: Recorded): Path | undefined {
    const { specs, history } = this.tree;
    this.declaredPaths ??= new Map(
      specs.flatMap((spec) => {
        const paths = history.pathsOf(spec);
        return paths.slice(0, -1).map((former) => [pathId(former), paths.at(-1)!]);
      }),
    );
    if (!path || this.declaredPaths.size === 0) return path;
    for (const prefix of prefixesOf(path).reverse()) {
      if (this.now.has(prefix)) break;
      const renamed = this.declaredPaths.get(pathId(prefix));
      if (renamed) return [...renamed, ...path.slice(prefix.length)];
    }
    return path;
  }

  /** The records that are, or once were, at an address, in any of its blocks. */
  public recordsAt(address: string): readonly Recorded[] {
    return this.byAddress.get(baseAddress(address)) ?? [];
  }

  /** A resource has several when it moves onto the address of another object. The one that moves is the first. */
  public recordsOf(resource: Resource): readonly Recorded[] {
    return this.taken.get(resource) ?? [];
  }

  /** The objects that no resource stands for, and that would be destroyed. */
  public get gone(): Recorded[] {
    return this.records.filter((record) => record.status !== "forgotten" && !this.resourceOf.has(record));
  }

  /** The resources that the last synth did not have, as far as we can tell. */
  public get fresh(): Resource[] {
    return this.resources.filter((resource) => resource.isPresent && !this.identified.has(resource));
  }

  public isFresh(resource: Resource): boolean {
    return !this.identified.has(resource);
  }

  public pair(record: Recorded, resource: Resource, proof?: Proof): void {
    this.resourceOf.set(record, resource);
    append(this.taken, resource, record);
    if (proof) this.proofs.set(record, proof);
    if (proof || record.status === "live") this.identified.add(resource);
    if (record.base !== resource.address) this.newAddresses.set(record.base, resource.address);
  }

  /** The identities that an object had, with the parents in them at their present addresses. */
  public identitiesOf({ identities = [] }: Recorded): Identity[] {
    if (this.newAddresses.size === 0) return identities;
    return identities.map((identity) => rewriteAddresses(identity, (address) => this.newAddresses.get(address)));
  }

  public readonly keysBefore = (record: Recorded): string[] =>
    this.identitiesOf(record).map((identity) => identityKey(record.type, identity));

  public readonly keysNow = ({ type, identities }: Resource): string[] =>
    identities.map((identity) => identityKey(type, identity));
}

export function rewriteAddresses(identity: Identity, rewrite: (address: string) => string | undefined): Identity {
  const rewritten: Record<string, string> = {};
  for (const name in identity) {
    rewritten[name] = mapReferences(identity[name], ({ address, attribute }) => rewrite(address)?.concat(attribute));
  }
  return rewritten;
}
