import { TerraformStack } from "cdktf";
import { IConstruct } from "constructs";
import { JsonObject } from "../terraform/json";
import { append, unique } from "../util/collections";
import { where } from "./spec";

export interface Note {
  readonly construct: IConstruct;
  readonly level: "warning" | "info";
  readonly message: string;
}

/** A stack's finished JSON. */
export interface Rendered {
  readonly config: JsonObject;
  /** Nothing for a construct that is no resource of a keyed construct. */
  addressOf(resource: IConstruct): string | undefined;
}

/** What one synth has to say. Problems are gathered, so that a user sees them all at once. */
export class Findings {
  public readonly notes: Note[] = [];
  /** Checks of the finished stack. They can only warn. */
  public readonly lastChecks: ((rendered: Rendered) => void)[] = [];
  private readonly problems: string[] = [];

  public get hasProblems(): boolean {
    return this.problems.length > 0;
  }

  public problem(construct: IConstruct, message: string): void {
    this.problems.push(`${where(construct)}: ${message}`);
  }

  public warning(construct: IConstruct, message: string): void {
    this.notes.push({ construct, level: "warning", message });
  }

  public info(construct: IConstruct, message: string): void {
    this.notes.push({ construct, level: "info", message });
  }

  public throwProblems(): void {
    const problems = unique(this.problems).sort();
    if (problems.length === 1) throw new Error(problems[0]);
    if (problems.length > 1) throw new Error(`${problems.length} problems:\n- ${problems.join("\n- ")}`);
  }
}

type Check = (findings: Findings) => void;

const checksByStack = new WeakMap<TerraformStack, Map<IConstruct, Check[]>>();

/** Runs a check at synth, when the construct has all its entries. */
export function atSynth(construct: IConstruct, check: Check): void {
  const stack = TerraformStack.of(construct);
  if (!checksByStack.has(stack)) checksByStack.set(stack, new Map());
  append(checksByStack.get(stack)!, construct, check);
}

export function runChecks(stack: TerraformStack, findings: Findings): void {
  for (const [construct, checks] of checksByStack.get(stack) ?? []) {
    const isInTree = construct.node.scopes.every(
      (scope) => !scope.node.scope || scope.node.scope.node.tryFindChild(scope.node.id) === scope,
    );
    if (isInTree) for (const check of checks) check(findings);
  }
}

/** Fails the synth, together with whatever else is wrong. Say what is wrong, and how to fix it. */
export function report(construct: IConstruct, message: string): void {
  atSynth(construct, (findings) => findings.problem(construct, message));
}

export function warn(construct: IConstruct, message: string): void {
  atSynth(construct, (findings) => findings.warning(construct, message));
}

/** Stops at once, for input that leaves nothing to go on with. */
export function fail(construct: IConstruct, message: string): never {
  throw new Error(`${where(construct)}: ${message}`);
}

/** Quotes a few items and counts the rest. */
export function listOf(items: Iterable<string>, most = 8): string {
  const all = [...items];
  const shown = all.slice(0, most).map((item) => JSON.stringify(item));
  return (shown.join(", ") || "none") + (all.length > most ? ` and ${all.length - most} more` : "");
}
