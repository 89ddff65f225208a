// What the core and the constructs ask of a lock. src/lock implements it.
import { TerraformElement, TerraformStack } from "cdktf";
import { IConstruct } from "constructs";
import { IdentityTable } from "../../identity/table";
import { JsonObject } from "../../terraform/json";
import { Findings } from "../findings";
import { Identities } from "./identities";
import { Member } from "./member";
import { Chain } from "./moves";
import { Surroundings } from "./surroundings";
import { Tree } from "./tree";

export interface StackLock {
  readonly table: IdentityTable;
  readonly choices: Choices;
  /** Fails if the file belongs to another stack. */
  checkStack(isFullSynth: boolean): void;
  /** Finds the lock's record of each resource, and reports the edits that must stop. */
  compare(contents: StackContents, findings: Findings): LockComparison;
}

export interface StackContents {
  readonly tree: Tree;
  readonly identities: Identities;
  readonly rest: Surroundings;
  /** The elements outside keyed constructs, by block. */
  readonly plain: ReadonlyMap<string, TerraformElement>;
}

export interface LockComparison {
  /** The block that a member was in, and a digest of the rules that it had there. */
  formerPlace(member: Member): { block: string; rules?: string } | undefined;
  /** Whether a block held members whose rules had another digest. */
  hadOtherRules(block: string, rules: string | undefined): boolean;
  /** Call once the members are placed. It adds their history to their former addresses. */
  finish(isFullSynth: boolean): LockResult;
}

export interface LockResult {
  /** The moves of objects that are no member, such as those that were removed or forgotten. */
  readonly chains: Chain[];
  /** More JSON for the stack. */
  readonly config: JsonObject;
  /** Writes the file, unless it is frozen or unchanged. */
  readonly write: () => void;
}

/** Values that a construct settles once for one of its entries, and must then keep. */
export interface Choices {
  /** The value for an entry, under its present path or a former one. */
  recall(owner: IConstruct, name: string): string | undefined;
  /** The values under the same keys at other paths: the first thing to try, as the construct may have moved. */
  recallNamesakes(owner: IConstruct, name: string): string[];
  /** The values for anything inside an entry, also for what has since been removed. */
  recallInside(owner: IConstruct, name: string): string[];
  /** `isChosen` says that the code does not give the value, so that only the lock knows it. */
  record(owner: IConstruct, name: string, value: string, isChosen?: boolean): void;
  /**
   * Whether the user has confirmed an edit. If not, the synth fails with the problem and the way to confirm.
   *
   * @param condition When confirming is right, as in "If the larger size was never applied".
   */
  confirm(owner: IConstruct, problem: string, condition: string): boolean;
}

export const locks = new WeakMap<TerraformStack, StackLock>();

/** The choices of the stack's lock, if it has one by now. */
export function choicesOf(construct: IConstruct): Choices | undefined {
  return locks.get(TerraformStack.of(construct))?.choices;
}
