import { readFileSync } from "node:fs";
import { sortBy, unique } from "../util/collections";
import { didYouMean } from "../util/spelling";
import { blocksIn, JsonObject } from "../terraform/json";
import type { Edit } from "../review/compare";
import type { Expansion } from "../terraform/expand";
import { ExpandedStack, ExpandOptions, StackChanges } from "./results";

/** Loaded on first use, since an app that only synthesizes has no need of it. */
const engine = () => ({
  ...(require("../review/compare") as typeof import("../review/compare")),
  ...(require("../terraform/read/documents") as typeof import("../terraform/read/documents")),
  ...(require("../terraform/expand") as typeof import("../terraform/expand")),
  ...(require("../terraform/expression/values") as typeof import("../terraform/expression/values")),
});

const sortedRecord = <T>(entries: Iterable<readonly [string, T]>) =>
  Object.fromEntries(sortBy(entries, ([key]) => key));

/** Reads synthesized stacks for your own tests. It needs no Terraform. */
export class KeyedTesting {
  /**
   * Lists a stack's instances by address, with their arguments.
   *
   * @param stack what `Testing.synth` or `readFile` returns, as text or parsed
   */
  public static expand(stack: unknown, options: ExpandOptions = {}): ExpandedStack {
    const [expansion] = expandAll({ "KeyedTesting.expand": stack }, options);
    const { jsonOf } = engine();
    const present = [...expansion.instances.values()].filter(({ presence }) => presence !== false);
    return {
      instances: sortedRecord(present.map((instance) => [instance.address, jsonOf(instance.arguments) as JsonObject])),
      undecided: sortedRecord(undecidedIn(expansion)),
    };
  }

  /**
   * Says what a plan of one synth would do after another has been applied.
   *
   * @param before the synth that was applied, as text or parsed
   * @param after the synth to plan, as text or parsed
   */
  public static compare(before: unknown, after: unknown, options: ExpandOptions = {}): StackChanges {
    const [old, now] = expandAll(
      { "KeyedTesting.compare, before": before, "KeyedTesting.compare, after": after },
      options,
    );
    const { added, removed, moved, edits, forgotten, imported, endangered } = new (engine().Comparison)(old, now);
    const listed = (names: (edit: Edit) => string[]) =>
      sortedRecord(
        [...edits].map(([address, edit]) => [address, names(edit)] as const).filter(([, all]) => all.length),
      );
    const replaced = listed((edit) => edit.replacing);
    const possiblyReplaced = listed((edit) => (edit.replacing.length > 0 ? [] : edit.perhapsReplacing));
    return {
      added: added.sort(),
      removed: removed.sort(),
      moved: sortedRecord(moved),
      changed: listed((edit) => edit.changed),
      replaced,
      possiblyReplaced,
      forgotten: forgotten.sort(),
      imported: imported.sort(),
      undecided: sortedRecord([...undecidedIn(old), ...undecidedIn(now)]),
      atRisk: unique([...removed, ...Object.keys(replaced), ...Object.keys(possiblyReplaced), ...endangered]).sort(),
    };
  }

  /** Reads a `cdk.tf.json`, such as a committed copy of what was last applied. */
  public static readFile(path: string): string {
    let bytes: Buffer;
    try {
      bytes = readFileSync(path);
    } catch (error) {
      throw engine().badDocument(path, "stack", `it cannot be read (${(error as NodeJS.ErrnoException).code})`);
    }
    return JSON.stringify(engine().parseDocument(bytes, path, "stack"));
  }

  private constructor() {}
}

function expandAll(stacks: Record<string, unknown>, { variables = {} }: ExpandOptions): Expansion[] {
  const { checkKind, expand, parseDocument } = engine();
  const configs = Object.entries(stacks).map(([name, stack]) =>
    typeof stack === "string" ? parseDocument(stack, name, "stack") : checkKind(stack, name, "stack"),
  );
  const declared = configs.flatMap(({ variable }) => blocksIn(variable).flatMap(Object.keys));
  const stray = Object.keys(variables).find((name) => !declared.includes(name));
  if (stray !== undefined) {
    const hint = didYouMean(stray, declared) || ` It has ${unique(declared).join(", ") || "none"}.`;
    throw new Error(`KeyedTesting: the stack has no variable ${JSON.stringify(stray)}.${hint}`);
  }
  return configs.map((config) => expand(config, variables));
}

function undecidedIn({ instances }: Expansion): [string, string][] {
  return [...instances].flatMap(([address, { presence }]) =>
    typeof presence === "string" ? [[address, presence]] : [],
  );
}
