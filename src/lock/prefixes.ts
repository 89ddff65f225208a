import { Path } from "../core/path";

export const pathId = (path: Path): string => JSON.stringify(path);

/** The constructs that exist on one side of a comparison. */
export class Prefixes {
  private readonly ids = new Set<string>();

  constructor(items: readonly { readonly path: Path }[]) {
    for (const { path } of items)
      for (let length = 1; length <= path.length; length++) this.ids.add(pathId(path.slice(0, length)));
  }

  public has(prefix: Path): boolean {
    return this.ids.has(pathId(prefix));
  }
}

/** The constructs of the last synth, and of this one. */
export interface Sides {
  readonly before: Prefixes;
  readonly now: Prefixes;
}
