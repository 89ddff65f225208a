import { groupBy, unique } from "../../util/collections";
import { IdentityTable } from "../../identity/table";
import { liveMembersIn, Lock } from "../../lock/records";
import { isHelper } from "../../terraform/helpers";
import { respell } from "../../terraform/printed-address";
import { Expansion } from "../../terraform/expand";
import { Fields } from "../../terraform/expression/values";
import { Doubt, Match, matchAll } from "../../identity/match/matcher";
import { Rule } from "../../identity/match/rules";
import { Criterion, criteriaFor } from "../../identity/match/criteria";
import { fromValues } from "../../identity/match/subject";
import { StateObject } from "../../terraform/read/state";
import { accountsIn } from "./accounts";
import { Outcome, outcomesOf } from "./outcomes";
import { Existing, rulesAmong } from "./existing";
import { References, Target } from "../../review/targets";

export interface Request {
  readonly state: readonly StateObject[];
  readonly stack: Expansion;
  readonly lock: Lock;
  /** Security group rules as AWS lists them. */
  readonly described?: readonly Rule[];
  /** Values for expressions that files cannot tell. */
  readonly given?: ReadonlyMap<string, string>;
  /** The user's own matches: an instance for each address in the state. */
  readonly chosen?: readonly (readonly [from: string, to: string])[];
  /** The addresses, blocks and modules in which to forget what would be destroyed. */
  readonly forget?: readonly string[] | "rest";
}

export type Pair = Match<Existing, Target>;

/** Which old object each resource of the stack is. */
export class Pairing {
  public readonly table: IdentityTable;
  public readonly outcomes: ReadonlyMap<string, Outcome>;
  /** The current, managed objects of the state. */
  public readonly objects: readonly Existing[];
  public readonly rules: readonly Existing[];
  public readonly targets: ReadonlyMap<string, Target>;
  /** By the address in the stack. */
  public readonly pairs = new Map<string, Pair>();
  public readonly doubts: readonly Doubt<Existing, Target>[];
  private readonly criteria: Criterion[];
  private readonly data: ReadonlyMap<string, Fields>;
  private readonly keyed: ReadonlySet<string>;

  constructor(public readonly request: Request) {
    const { state, stack, lock } = request;
    const isData = ({ type }: { type: string }) => type.startsWith("data.");
    const managed = state.filter((object) => !isData(object) && !isHelper(object.address));
    const accountsOf = accountsIn(stack);
    this.table = new IdentityTable(lock.identities.map((row) => [row.type, row.arguments]));
    this.keyed = new Set(liveMembersIn(lock).map(({ address }) => respell(address)));
    this.data = new Map(state.filter(isData).map(({ address, values }) => [address, values]));
    this.outcomes = outcomesOf(unique(managed.map(({ address }) => address)), stack, lock);
    this.objects = managed
      .filter(({ isDeposed }) => !isDeposed)
      .map((object) => ({
        ...fromValues(object.type, object.address, object.values),
        accounts: accountsOf(object.type, object.provider),
        object,
        outcome: this.outcomes.get(object.address),
      }));
    this.rules = rulesAmong(this.objects, request.described ?? [], this.table).map((rule) => {
      return { ...rule, accounts: rule.accounts ?? accountsOf(rule.type, undefined) };
    });

    const references = this.references((address) => this.valuesAt(address));
    this.targets = new Map(
      [...stack.instances.values()]
        .filter((instance) => !isData(instance) && instance.type !== "module" && !instance.isOpen)
        .map((instance) => [
          instance.address,
          references.target(instance, accountsOf(instance.type, instance.provider)),
        ]),
    );
    this.criteria = criteriaFor(this.table, {
      old: groupBy([...this.objects, ...this.rules], ({ type }) => type),
      now: groupBy(this.targets.values(), ({ type }) => type),
    });

    for (const old of this.objects) {
      if (old.outcome!.kind === "declared") this.pair(old, this.targets.get(old.outcome!.at)!, "declared");
    }
    this.pairChosen();
    this.pairImported();
    this.doubts = this.pairAlike();
  }

  /** Whether the lock can hold a move to it, as it cannot for a plain resource. */
  public isKeyed(address: string): boolean {
    return this.keyed.has(address);
  }

  public references(objectAt: (address: string) => Fields | undefined): References {
    return new References(this.request.stack, this.request.given ?? new Map(), objectAt);
  }

  /** The attributes of what will be at an address. */
  public valuesAt(address: string): Fields | undefined {
    const old = this.pairs.get(address)?.old;
    if (old) return old.rule?.values ?? old.object!.values;
    const id = this.importIdOf(address);
    return id === undefined ? this.data.get(address) : { id };
  }

  /** The objects that are a resource with no match, and cannot move there because the stack declares them elsewhere. */
  public blocked(isReplaced: (address: string) => boolean): Pair[] {
    const kept = this.objects.filter(({ outcome }) => outcome!.kind === "declared" || outcome!.kind === "hidden");
    // An entry that fits its object may well have a look-alike that is simply new.
    const fits = ({ outcome }: Existing) =>
      outcome!.kind === "declared" && this.isKeyed(outcome!.at) && !isReplaced(outcome!.at);
    const fresh = this.unpaired.filter(({ address }) => this.isKeyed(address));
    return matchAll(this.criteria, kept, fresh, { needsProof: (it) => "outcome" in it && fits(it) }).matches;
  }

  public get unpaired(): Target[] {
    return [...this.targets.values()].filter(({ address }) => !this.pairs.has(address));
  }

  private get free(): Existing[] {
    const taken = new Set([...this.pairs.values()].map(({ old }) => old));
    return this.objects.filter((old) => isFree(old.outcome!) && !taken.has(old));
  }

  private pair(old: Existing, now: Target, basis: string): void {
    this.pairs.set(now.address, { old, now, basis, isProven: true });
  }

  private importIdOf(address: string): string | undefined {
    const id = this.request.stack.imports.get(address);
    return typeof id === "string" ? id.replace(/@[a-z]+(-[a-z]+)+-\d+$/, "") : undefined;
  }

  private pairChosen(): void {
    const objects = new Map(this.objects.map((old) => [old.address, old]));
    const taken = new Set<Existing>();
    for (const [from, to] of this.request.chosen ?? []) {
      const [old, now, rival] = [objects.get(from), this.targets.get(to), this.pairs.get(to)?.old];
      const refuse = (reason: string) => new Error(`--match ${from}=${to}: ${reason}`);
      if (!old) throw refuse("the state has no such object. Copy its address from `terraform state list`.");
      if (!now) throw refuse("the stack has no such resource. Copy its address from the list of what is new.");
      if (rival === old) continue;
      if (old.type !== now.type) throw refuse("a move cannot change a type. Forget the object, and set importId.");
      if (rival) throw refuse(`${rival.address} goes there already. If the lock says so in error, delete that line.`);
      if (taken.has(old)) throw refuse("another --match names this object too. Keep one.");
      if (!isFree(old.outcome!)) {
        throw refuse(`the stack or its lock has this object at ${old.outcome!.at}. Remove that, and synthesize again.`);
      }
      taken.add(old);
      this.pair(old, now, "your --match");
    }
  }

  /** Importing an object would not save it from being destroyed at its old address. Moving it does. */
  private pairImported(): void {
    const byId = groupBy(this.free, ({ type, handle }) => `${type} ${handle}`);
    for (const now of this.unpaired.filter(({ address }) => this.importIdOf(address) !== undefined)) {
      const owners = byId.get(`${now.type} ${this.importIdOf(now.address)}`);
      if (owners?.length === 1) this.pair(owners.pop()!, now, "same id as its import");
    }
  }

  private pairAlike(): Doubt<Existing, Target>[] {
    const { forget = [], stack } = this.request;
    const unwanted = new Set(forget === "rest" ? [] : forget);
    const rules = this.rules.filter(
      ({ outcome }) => !outcome || outcome.kind === "undeclared" || outcome.kind === "forgotten",
    );
    const needsProof = (it: Existing | Target) =>
      "instance" in it
        ? stack.imports.has(it.address)
        : it.outcome?.kind !== "undeclared" || !!it.rule || unwanted.has(it.address);
    const onMatch = (pair: Pair) => this.pairs.set(pair.now.address, pair);
    return matchAll(this.criteria, [...this.free, ...rules], this.unpaired, { needsProof, onMatch }).doubts;
  }
}

function isFree(outcome: Outcome): boolean {
  return outcome.kind === "undeclared" || (outcome.kind === "forgotten" && outcome.byRecord);
}
