import { IConstruct } from "constructs";
import { flatKey, Path, pathOf } from "../core/path";
import { specOf } from "../core/spec";
import { History } from "../core/synth/history";
import { Choices } from "../core/synth/memory";
import { Choice } from "./format";

const idOf = (path: Path, name: string) => JSON.stringify([name, ...path]);

/** The choices in a lock, and those made in this run. */
export class LockedChoices implements Choices {
  private readonly history = new History();
  private readonly earlier: Map<string, Choice>;
  private readonly made = new Map<string, Choice>();
  private readonly superseded = new Set<string>();

  constructor(
    choices: readonly Choice[],
    public readonly confirmed: boolean,
  ) {
    this.earlier = new Map(choices.map((choice) => [idOf(choice.path, choice.name), choice]));
  }

  public get records(): Choice[] {
    const unused = [...this.earlier].filter(([id]) => !this.superseded.has(id));
    return [...this.made.values(), ...unused.map(([, choice]) => ({ ...choice, retired: true }))];
  }

  public recall(owner: IConstruct, name: string): string | undefined {
    const found = this.pathsOf(owner).flatMap((path) => this.earlier.get(idOf(path, name)) ?? []);
    // After a rename that was first synthesized undeclared, the oldest choice is the one that was applied.
    return found[0]?.value;
  }

  public recallNamesakes(owner: IConstruct, name: string): string[] {
    const key = flatKey(pathOf(owner));
    return this.valuesOf(name, ({ path, retired }) => !retired && flatKey(path) === key);
  }

  public recallInside(owner: IConstruct, name: string): string[] {
    const prefixes = this.pathsOf(owner);
    return this.valuesOf(name, ({ path }) => prefixes.some((prefix) => prefix.every((step, at) => path[at] === step)));
  }

  public record(owner: IConstruct, name: string, value: string): void {
    for (const path of this.pathsOf(owner)) this.superseded.add(idOf(path, name));
    this.made.set(idOf(pathOf(owner), name), { path: pathOf(owner), name, value });
  }

  private pathsOf(owner: IConstruct): Path[] {
    return this.history.pathsOf(specOf(owner));
  }

  private valuesOf(name: string, matches: (choice: Choice) => boolean): string[] {
    return [...this.earlier.values()]
      .filter((choice) => choice.name === name && matches(choice))
      .map(({ value }) => value);
  }
}
