import { TerraformStack } from "cdktf";
import { IConstruct } from "constructs";
import { flatKey, Path, pathOf } from "../core/path";
import { specOf, specs } from "../core/spec";
import { History } from "../core/synth/history";
import { Choices } from "../core/synth/lock-link";
import { append } from "../util/collections";
import { pathId, prefixesOf, recordedScopeMoves, Scopes, startsWith } from "./paths";
import { Questions } from "./questions";
import { Choice, choiceId, idMaker, Lock } from "./records";

const keyOf = (path: Path, name: string) => JSON.stringify([name, ...path]);

/** The choices in a lock, and those made in this run. */
export class LockedChoices implements Choices {
  private readonly history = new History();
  private readonly earlier: Map<string, Choice>;
  private readonly made = new Map<string, { choice: Omit<Choice, "id">; replaces: Choice[] }>();
  private aliases?: Map<string, Path[]>;

  constructor(
    private readonly lock: Lock,
    private readonly questions: Questions,
  ) {
    this.earlier = new Map(lock.choices.map((choice) => [keyOf(choice.path, choice.name), choice]));
  }

  public recall(owner: IConstruct, name: string): string | undefined {
    return this.recordsOf(owner, name)[0]?.value;
  }

  public recallNamesakes(owner: IConstruct, name: string): string[] {
    const key = flatKey(pathOf(owner));
    return this.valuesOf(name, ({ path, retired }) => !retired && flatKey(path) === key);
  }

  public recallInside(owner: IConstruct, name: string): string[] {
    const prefixes = [...this.declaredPaths(owner), ...this.recordedPaths(owner)];
    return this.valuesOf(name, ({ path }) => prefixes.some((prefix) => startsWith(path, prefix)));
  }

  public record(owner: IConstruct, name: string, value: string, isChosen = false): void {
    const choice = { path: pathOf(owner), name, value, chosen: isChosen || undefined };
    this.made.set(keyOf(choice.path, name), { choice, replaces: this.recordsOf(owner, name) });
  }

  public confirm(owner: IConstruct, problem: string, condition: string): boolean {
    return this.questions.confirm({ construct: owner, subject: pathId(pathOf(owner)) + problem, problem, condition });
  }

  /** The entries that were given a value in this run which they never had. */
  public get newlyChosen(): Path[] {
    return [...this.made.values()].filter((it) => it.choice.chosen && !it.replaces.length).map((it) => it.choice.path);
  }

  /** The choices to store. `changed` are those that a state must know of, as the code alone would not give them again. */
  public next(): { choices: Choice[]; changed: Choice[] } {
    const newId = idMaker(this.lock.choices);
    const replaced = new Set<Choice>();
    const changed: Choice[] = [];
    const made = [...this.made.values()].map(({ choice, replaces }) => {
      const [before] = replaces.filter((it) => !replaced.has(it));
      for (const it of replaces) replaced.add(it);
      const next = {
        ...choice,
        id: before?.id ?? newId(choiceId(choice)),
        revisions: before?.revisions,
      };
      // Format 1 did not say which values were chosen, so all its choices are in its revision.
      const isKnown = before?.value === choice.value && (before.chosen || before.revisions);
      if (choice.chosen && !isKnown) changed.push(next);
      return next;
    });
    const unused = this.lock.choices.filter((choice) => !replaced.has(choice));
    return { choices: [...made, ...unused.map((choice) => ({ ...choice, retired: true }))], changed };
  }

  /** The oldest first: after a rename that was first synthesized undeclared, that is the one that was applied. */
  private recordsOf(owner: IConstruct, name: string): Choice[] {
    const at = (paths: Path[]) => paths.flatMap((path) => this.earlier.get(keyOf(path, name)) ?? []);
    const declared = at(this.declaredPaths(owner));
    return declared.length > 0 ? declared : at(this.recordedPaths(owner));
  }

  private declaredPaths(owner: IConstruct): Path[] {
    return this.history.pathsOf(specOf(owner));
  }

  /** Where an entry was, by the lock's moves: after a rollback, or after a merge with a branch that renamed its parent. */
  private recordedPaths(owner: IConstruct): Path[] {
    const aliases = (this.aliases ??= aliasesIn(this.lock));
    const path = pathOf(owner);
    const others = prefixesOf(path).flatMap((prefix) =>
      (aliases.get(pathId(prefix)) ?? []).map((alias) => ({ alias, path: [...alias, ...path.slice(prefix.length)] })),
    );
    if (others.length === 0) return [];
    const inCode = new Scopes(
      TerraformStack.of(owner)
        .node.findAll()
        .filter((it) => specs.has(it))
        .map(pathOf),
    );
    return others.filter(({ alias }) => !inCode.has(alias)).map((other) => other.path);
  }

  private valuesOf(name: string, matches: (choice: Choice) => boolean): string[] {
    return this.lock.choices.filter((choice) => choice.name === name && matches(choice)).map(({ value }) => value);
  }
}

/** For each construct or entry that has moved, the other paths that it has had, earlier or later. */
function aliasesIn({ objects }: Lock): Map<string, Path[]> {
  const aliases = new Map<string, Path[]>();
  for (const [from, to] of recordedScopeMoves(objects)) {
    append(aliases, pathId(from), to);
    append(aliases, pathId(to), from);
  }
  return aliases;
}
