import { isKeyStep, keyOfStep, Path } from "../core/path";
import { ObjectRecord } from "./records";

export const pathId = (path: Path): string => JSON.stringify(path);

export const startsWith = (path: Path, prefix: Path): boolean => prefix.every((step, at) => path[at] === step);

/** A path as `movedFrom` takes it. */
export const pathText = (path: Path): string =>
  path.map((step) => (isKeyStep(step) ? keyOfStep(step) : step)).join("/");

/** The paths of the constructs and entries around something, outermost first, and then its own. */
export const prefixesOf = (path: Path): Path[] => path.map((_, at) => path.slice(0, at + 1));

export const isEntryPath = (path: Path): boolean => isKeyStep(path.at(-1) ?? "");

/** Some paths, and those of all that is around them. */
export class Scopes {
  private readonly ids = new Set<string>();

  constructor(paths: readonly Path[]) {
    for (const path of paths) for (const prefix of prefixesOf(path)) this.ids.add(pathId(prefix));
  }

  public has(path: Path): boolean {
    return this.ids.has(pathId(path));
  }
}

/** The constructs and entries that would have moved too, if a resource went from one path to another along with them. */
export function scopeMoves(from: Path, to: Path): [from: Path, to: Path][] {
  const moves: [Path, Path][] = [];
  for (let cut = 1; cut < Math.min(from.length, to.length) && from.at(-cut) === to.at(-cut); cut++) {
    moves.push([from.slice(0, -cut), to.slice(0, -cut)]);
  }
  const [before, after] = [from, to].map((path) => prefixesOf(path).filter(isEntryPath));
  if (before.length === after.length) moves.push(...before.map((entry, level): [Path, Path] => [entry, after[level]]));
  return moves.filter(([was, is]) => isEntryPath(was) === isEntryPath(is) && pathId(was) !== pathId(is));
}

/** The moves of constructs and entries that a lock's histories show, each once. */
export function recordedScopeMoves(objects: readonly ObjectRecord[]): [from: Path, to: Path][] {
  const moves = new Map<string, [Path, Path]>();
  for (const { history, path } of objects) {
    for (const former of history) {
      if (path && former.path) for (const move of scopeMoves(former.path, path)) moves.set(JSON.stringify(move), move);
    }
  }
  return [...moves.values()];
}
