import { TerraformStack } from "cdktf";
import { IConstruct } from "constructs";
import { IdentityTable } from "../../identity/table";
import { Findings } from "../findings";
import { Identities } from "./identities";
import { Member } from "./member";
import { Chain } from "./moves";
import { Tree } from "./tree";

export const CONFIRM_VARIABLE = "CDKTF_KEYED_CONFIRM";
export const CONFIRM = `synthesize once with ${CONFIRM_VARIABLE}=1`;

/** What the core asks of a lock. */
export interface Memory {
  readonly table: IdentityTable;
  readonly choices: Choices;
  /** Compares the members with what is remembered, and adds to their former addresses. */
  recall(tree: Tree, identities: Identities, findings: Findings): Recollection;
}

export interface Recollection {
  /** The block that a member was in, and a digest of the rules that it had there. */
  formerPlace(member: Member): { block: string; rules?: string } | undefined;
  /** Whether a block held members whose rules had another digest. */
  hadOtherRules(block: string, rules: string | undefined): boolean;
  /** The moves of objects that no entry stands for any more. */
  readonly departures: Chain[];
  /** Takes note of the placed members, and returns what stores them. */
  commit(isFullSynth: boolean): () => void;
}

/** Choices that a construct makes once for a keyed construct of its own, and must then keep. */
export interface Choices {
  /** Whether the user has confirmed, for this run, the edits that a lock would stop. */
  readonly confirmed: boolean;
  /** What was chosen for it, under its present path or a declared former one. */
  recall(owner: IConstruct, name: string): string | undefined;
  /** What was chosen under the same keys at other paths: the first thing to try, as the construct may have moved. */
  recallNamesakes(owner: IConstruct, name: string): string[];
  /** What was chosen for anything inside it, also for what has since been removed. */
  recallInside(owner: IConstruct, name: string): string[];
  record(owner: IConstruct, name: string, value: string): void;
}

/** The choices of the stack's lock, if it has one by now. */
export function choicesOf(construct: IConstruct): Choices | undefined {
  return memories.get(TerraformStack.of(construct))?.choices;
}

export const memories = new WeakMap<TerraformStack, Memory>();
