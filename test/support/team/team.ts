import { readFileSync, rmSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { formatLock, parseLock } from "../../../src/lock/format";
import { mergeLocks } from "../../../src/lock/merge";
import { prune } from "../../../src/lock/prune";
import { newLock } from "../locked";
import { follow } from "./advice";
import { build, Code, describe, Item, KINDS, mergeCode, objectsOf } from "./code";
import { BEHIND, Outcome, PRUNED, REFUSED } from "./model";

export interface Environment {
  readonly tags: string[];
  run(config, applies: boolean): Outcome | Promise<Outcome>;
}

interface Commit {
  readonly code: Code;
  readonly lock: string;
  readonly config: object;
  readonly parents: Commit[];
  readonly edit: string;
}

const PLAIN = ["add", "add", "remove", "resize"];
const MOVING = [
  "rename",
  "rename",
  "typo",
  "renameBack",
  "renameGroup",
  "cutAndPaste",
  "copyAndDelete",
  "replace",
  "rule",
  "protect",
  "dropLines",
  "split",
];
const TEAMWORK = ["merge", "merge", "revert", "loseLock", "prune"];

/** Each step is one edit on one of two branches. It may then be deployed to one of two environments. */
export const steps = (length) =>
  fc.array(
    fc.record(
      {
        edit: fc.constantFrom(...PLAIN, ...MOVING, ...TEAMWORK),
        pick: fc.nat(11),
        branch: fc.nat(1),
        deploy: fc.nat(3),
      },
      { noNullPrototype: true },
    ),
    { minLength: length, maxLength: length },
  );

export const counts = { edits: 0, applies: 0, synthStops: 0, planStops: 0, disguisedLosses: 0 };

const lockFile = newLock();

/** People who edit, merge and deploy, and who do what each message tells them. */
export class Team {
  private readonly branches: Commit[] = [];
  private base!: Commit;
  private readonly applied = new Map<Environment, Commit>();
  /** Whose each key has been. People know that, and the lock does not. */
  private readonly owners = new Map<string, string>();
  /** Keys that came back from a cut with other values too, which a synth takes for new entries. */
  private readonly disguised = new Set<string>();
  private readonly trail: string[] = [];
  private serial = 0;

  constructor(private readonly environments: Environment[]) {}

  async work(sequence): Promise<void> {
    try {
      await this.take(sequence);
    } catch (error) {
      throw new Error(`${error.message}\n\nThe last steps:\n${this.trail.slice(-12).join("\n")}`, { cause: error });
    }
  }

  private async take(sequence): Promise<void> {
    const code: Code = { items: [], groups: { jobs: { id: "jobs" }, disks: { id: "disks" } } };
    for (const pick of [0, 0, 1, 1]) this.add(code, pick);
    this.base = this.commit(code, undefined, [], "start");
    this.branches.push(this.base, this.base);
    for (const environment of this.environments) await this.deploy(0, environment);

    for (const { edit, pick, branch, deploy } of sequence) {
      counts.edits++;
      if (edit === "merge") await this.merge(pick % 2 === 0);
      else if (edit === "revert") await this.revert(branch);
      else if (edit === "loseLock") await this.loseLock(branch);
      else if (edit === "prune") this.prune();
      else this.edit(branch, edit, pick);
      if (deploy < 2) await this.deploy(branch, this.environments[deploy]);
    }
    await this.merge(false);
    for (const environment of this.environments) await this.deploy(0, environment);
  }

  private newKey(name: string): string {
    const key = `k${++this.serial}`;
    this.owners.set(key, name);
    return key;
  }

  private add(code: Code, pick: number): void {
    const name = `n${++this.serial}`;
    code.items.push({ name, kind: KINDS[pick % 2], key: this.newKey(name), size: this.serial });
  }

  private edit(branch: number, edit: string, pick: number): void {
    const parent = this.branches[branch];
    const code = structuredClone(parent.code);
    let { lock } = parent;
    const save = (unapplied: Code) => (lock = this.commit(unapplied, lock, [], "save").lock);
    const item: Item | undefined = code.items[pick % code.items.length];
    const others = code.items.filter((other) => other !== item);
    const group = code.groups[KINDS[pick % 2]];

    if (edit === "add" || !item) this.add(code, pick);
    else if (edit === "resize") item.size = ++this.serial;
    else if (edit === "rule") item.hasOwnRule = !item.hasOwnRule;
    else if (edit === "protect") item.preventDestroy = !item.preventDestroy;
    else if (edit === "split") group.entriesPerBlock = group.entriesPerBlock ? undefined : 1 + (pick % 3);
    else if (edit === "renameGroup") group.id = `${KINDS[pick % 2]}${++this.serial}`;
    else if (edit === "dropLines") for (const it of [...code.items, ...Object.values(code.groups)]) delete it.movedFrom;
    else if (edit === "renameBack") item.key = [...this.owners].find(([, owner]) => owner === item.name)![0];
    else if (edit === "remove" || edit === "replace") {
      if (item.preventDestroy) save({ ...code, items: [...others, { ...item, preventDestroy: false }] });
      code.items = others;
      if (edit === "replace") this.add(code, KINDS.indexOf(item.kind));
    } else {
      const key = this.newKey(item.name);
      if (edit === "typo") save({ ...code, items: [...others, { ...item, key: this.newKey(item.name) }] });
      if (edit === "cutAndPaste" && !item.preventDestroy) save({ ...code, items: others });
      if (edit === "copyAndDelete") save({ ...code, items: [...code.items, { ...item, key, movedFrom: undefined }] });
      else if (pick % 3 === 0) item.size = ++this.serial;
      if (edit === "cutAndPaste" && pick % 3 === 0) this.disguised.add(key);
      item.key = key;
    }
    const stops = counts.synthStops;
    this.branches[branch] = this.commit(code, lock, [parent], edit);
    if (PLAIN.includes(edit)) expect(counts.synthStops).toBe(stops);
  }

  /** Synthesizes until nothing stops it. `message` is a plan's stop to answer first. */
  private commit(given: Code, lock: string | undefined, parents: Commit[], edit: string, message = ""): Commit {
    const code = structuredClone(given);
    if (lock === undefined) rmSync(lockFile.path, { force: true });
    else writeFileSync(lockFile.path, lock);
    const codes = follow(message, code, this.owners);
    for (let attempt = 1; ; attempt++) {
      try {
        const { config } = lockFile.confirm(build(code), codes.join());
        this.trail.push(`${edit}: ${describe(code)}`);
        return { code, lock: readFileSync(lockFile.path, "utf8"), config, parents, edit };
      } catch (error) {
        counts.synthStops++;
        this.trail.push(`  synth stops: ${error.message}`);
        const before = JSON.stringify([code, codes]);
        codes.push(...follow(error.message, code, this.owners).filter((it) => !codes.includes(it)));
        if (attempt > 6 || before === JSON.stringify([code, codes])) throw error;
      }
    }
  }

  private async deploy(branch: number, environment: Environment): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      const [commit, last] = [this.branches[branch], this.applied.get(environment)!];
      const { stop } = await this.tryOn(environment, commit, true);
      if (!stop) return;
      if (attempt > 6 || (PLAIN.includes(commit.edit) && commit.parents[0] === last)) throw new Error(stop);
      if (!isAncestor(last, commit)) await this.merge(false);
      else if (stop.includes(PRUNED)) {
        const wasMissed = (it: Commit) => it.edit === "prune" && !isAncestor(it.parents[0], last);
        const [missed] = [...ancestorsOf(commit)].filter(wasMissed).sort((a, b) => (isAncestor(a, b) ? -1 : 1));
        const side = this.branches[branch];
        this.branches[branch] = missed.parents[0];
        await this.deploy(branch, environment);
        this.branches[branch] = side;
      } else if (stop.includes("STOP"))
        this.branches[branch] = this.commit(commit.code, commit.lock, [commit], "answer", stop);
      else throw new Error(stop);
    }
  }

  /** Whatever the code and the lock are, the plan stops, or touches only what the code has gained or lost. */
  private async tryOn(environment: Environment, commit: Commit, applies: boolean): Promise<Outcome> {
    const [held, wanted] = [environment.tags, objectsOf(commit.code)];
    const outcome = await environment.run(commit.config, applies);
    this.trail.push(
      `  environment ${this.environments.indexOf(environment)}, ${applies ? "apply" : "plan"}: ${JSON.stringify(outcome)}`,
    );
    if (outcome.stop) counts.planStops++;
    else {
      const missingFrom = (all: string[]) => (tag: string) => !all.includes(tag);
      // The limit in docs/teams.md: to a lock that never saw it, a disguised entry is one that was added elsewhere.
      const lost = (this.applied.get(environment)?.code.items ?? [])
        .filter(({ key }) => this.disguised.has(key) && !new RegExp(`\\b${key}\\b`).test(commit.lock))
        .map(({ name }) => `${name} disk`)
        .filter((tag) => outcome.destroyed!.includes(tag));
      counts.disguisedLosses += lost.filter((tag) => wanted.includes(tag)).length;
      const kept = held.filter((tag) => wanted.includes(tag) && !lost.includes(tag));
      expect(outcome).toEqual({
        created: wanted.filter(missingFrom(kept)),
        destroyed: held.filter(missingFrom(kept)),
        retagged: [],
      });
      if (applies) this.applied.set(environment, commit);
      if (applies) counts.applies++;
    }
    return outcome;
  }

  private async merge(isCareless: boolean): Promise<void> {
    const [ours, theirs] = this.branches;
    if (ours === theirs) return;
    const code = mergeCode(this.base.code, ours.code, theirs.code);
    // One side's lock alone, tried on an environment that has the other side.
    for (const [environment, last] of isCareless ? this.applied : []) {
      if (last === theirs) await this.tryOn(environment, this.commit(code, ours.lock, [], "careless"), false);
    }
    const [base, one, other] = [this.base, ours, theirs].map(({ lock }) => parseLock(lock, "lock"));
    const { lock, conflicts } = mergeLocks(base, one, other);
    expect(conflicts).toEqual([]);
    this.base = this.commit(code, formatLock(lock), [ours, theirs], "merge");
    this.branches.fill(this.base);
  }

  private async revert(branch: number): Promise<void> {
    const last = this.branches[branch];
    if (![...PLAIN, ...MOVING].includes(last.edit) || last === this.base) return;
    const [{ code, lock }] = last.parents;
    this.branches[branch] = this.commit(code, lock, [last], "revert");
    for (const [environment] of [...this.applied].filter(([, commit]) => commit === last)) {
      const { stop } = await this.tryOn(environment, this.branches[branch], false);
      // In blocks of its own, even a new entry is a placement, and a removal may begin with a release.
      const isOrdinary = PLAIN.includes(last.edit) && !/__((part_\d+-)?\d|protected)/.test(last.lock);
      if (isOrdinary) expect(stop).toBeUndefined();
      if (stop?.includes(BEHIND) || stop?.includes(REFUSED))
        this.branches[branch] = this.commit(code, last.lock, [last], "rollback");
      await this.deploy(branch, environment);
    }
  }

  /** Someone synthesizes without the lock, sees what the plan says, and restores the file. */
  private async loseLock(branch: number): Promise<void> {
    const last = this.branches[branch];
    for (const [environment] of [...this.applied].filter(([, commit]) => commit === last)) {
      await this.tryOn(environment, this.commit(last.code, undefined, [], "lost"), false);
    }
  }

  /** Too early, as a rule: nobody checks that the environments have caught up. */
  private prune(): void {
    const [last, other] = this.branches;
    if (last !== other) return;
    this.base = this.commit(last.code, formatLock(prune(parseLock(last.lock, "lock")).lock), [last], "prune");
    this.branches.fill(this.base);
  }
}

function ancestorsOf(commit: Commit): Set<Commit> {
  const all = new Set([commit]);
  for (const { parents } of all) for (const parent of parents) all.add(parent);
  return all;
}

const isAncestor = (one: Commit, of: Commit) => ancestorsOf(of).has(one);
