import { readFileSync } from "node:fs";
import { sortedRecord, unique } from "../util/collections";
import { didYouMean } from "../util/spelling";
import { blocksIn, JsonObject } from "../terraform/json";
import type { Expansion } from "../terraform/expand";
import { ExpandedStack, ExpandOptions, Reachability, ReachOptions, StackChanges, Verdict } from "./results";

/** Loaded on first use, since an app that only synthesizes has no need of it. */
const engine = () => ({
  ...(require("../review/compare") as typeof import("../review/compare")),
  ...(require("../review/network/network") as typeof import("../review/network/network")),
  ...(require("../review/reach") as typeof import("../review/reach")),
  ...(require("../terraform/read/state") as typeof import("../terraform/read/state")),
  ...(require("../terraform/read/documents") as typeof import("../terraform/read/documents")),
  ...(require("../terraform/expand") as typeof import("../terraform/expand")),
  ...(require("../terraform/expression/values") as typeof import("../terraform/expression/values")),
});

const REACH_OPTIONS = ["protocol", "ipVersion", "sourceGroups", "destinationGroups", "variables"];

/** Reads synthesized stacks for your own tests. It needs no Terraform. */
export class KeyedTesting {
  /**
   * Lists a stack's instances by address, with their arguments.
   *
   * @param stack what `Testing.synth` or `readFile` returns, as text or parsed
   */
  public static expand(stack: unknown, options: ExpandOptions = {}): ExpandedStack {
    const [expansion] = expandAll({ "KeyedTesting.expand": stack }, options);
    const { jsonOf, undecidedIn } = engine();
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
    return engine().changesBetween(old, now);
  }

  /**
   * Says whether any address of one end can open a connection to any of the other, on AWS.
   *
   * @param stack a synth or a state, as text or parsed
   * @param source an IP address, a range, `internet`, the address of a subnet or an instance, or a tier such as `use1/web`
   * @param destination the same for the end that listens
   * @param port the port that it listens on
   */
  public static reach(
    stack: unknown,
    source: string,
    destination: string,
    port: number,
    options: ReachOptions = {},
  ): Reachability {
    const name = "KeyedTesting.reach";
    const { asData, checkKind, kindOf, Network, parseDocument, reach, readState } = engine();
    const stray = Object.keys(options).find((field) => !REACH_OPTIONS.includes(field));
    if (stray !== undefined)
      throw new Error(
        `${name}: unknown option "${stray}".${didYouMean(stray, REACH_OPTIONS) || ` Use ${REACH_OPTIONS.join(", ")}.`}`,
      );
    if (typeof source !== "string" || typeof destination !== "string")
      throw new Error(`${name}: give the two ends as text, and then the port.`);
    const document =
      typeof stack === "string"
        ? parseDocument(stack, name, "stack or state")
        : checkKind(stack, name, "stack or state");
    const network = new Network(
      kindOf(document) === "state" ? readState(document, name) : expandAll({ [name]: document }, options)[0],
    );
    const { verdict, reason, isPartial, path } = asData(reach(network, { ...options, source, destination, port }));
    return { verdict: verdict as Verdict, reason, isPartial, path: path.map(({ text }) => text) };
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
