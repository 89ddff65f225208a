import { Ambiguity } from "../../identity/match/matcher";

export interface Moved {
  readonly from: string;
  readonly to: string;
  readonly basis: string;
}

export interface Imported {
  /** The object in the state that holds the rule, or the rule's id. */
  readonly from: string;
  readonly to: string;
  /** Missing when neither the state nor a list from AWS has it. */
  readonly id?: string;
}

export interface Cause {
  readonly argument: string;
  /** The value in the state, where it can be shown. */
  readonly was?: string;
  /** Only a plan can tell the new value. */
  readonly isUnknown: boolean;
}

export interface Replacement {
  readonly from: string;
  readonly to: string;
  readonly isCertain: boolean;
  readonly isTainted: boolean;
  readonly causes: readonly Cause[];
  /** What would be gone for good, as in "its data". */
  readonly loses?: string;
}

/** An object that would be destroyed, and a new resource that it may be meant as. */
export interface NearMiss extends Moved {
  /** What would replace the object even if it moved. */
  readonly causes: readonly Cause[];
}

export interface Loss {
  readonly address: string;
  readonly reason: "unmatched" | "deposed" | "switched off" | "occupied";
  /** The instance that is switched off, or the address that is occupied. */
  readonly at?: string;
  readonly loses?: string;
}

export interface Fresh {
  readonly address: string;
  /** An expression that files cannot tell, and that may have kept it from matching. */
  readonly waitsFor?: string;
}

/** All that the next plan would do with a state, once the records are in the lock. It holds no sensitive value. */
export interface Report {
  readonly matched: readonly Moved[];
  /** How many objects are at their address, or have a move there, from before. */
  readonly settled: number;
  readonly imported: readonly Imported[];
  /** The security groups whose rules lack ids, by region. */
  readonly lookUps: readonly { readonly region?: string; readonly groups: readonly string[] }[];
  readonly forgotten: readonly string[];
  /** Forgotten old-style rules, with how many of their permissions no entry takes over. */
  readonly unmanaged: readonly { readonly address: string; readonly permissions: number }[];
  /** Matches with plain resources, for which the lock can hold no record. */
  readonly manual: readonly (Imported & { readonly basis: string; readonly isImport: boolean })[];
  /** Matches that cannot move, because the stack still declares `at`. */
  readonly blocked: readonly (Moved & { readonly at: string })[];
  readonly ambiguous: readonly Ambiguity[];
  /** What hangs on an ambiguous object, `parent`. */
  readonly undecided: readonly { readonly address: string; readonly parent: string }[];
  readonly nearMisses: readonly NearMiss[];
  readonly replaced: readonly Replacement[];
  readonly destroyed: readonly Loss[];
  readonly fresh: readonly Fresh[];
  /** The variables whose defaults were taken for their values. */
  readonly defaulted: readonly string[];
}

/** Whether a person has something to settle before applying. */
export function needsAttention(report: Report): boolean {
  const { manual, blocked, ambiguous, replaced, destroyed, imported } = report;
  return (
    [manual, blocked, ambiguous, replaced, destroyed].some((list) => list.length > 0) || imported.some(({ id }) => !id)
  );
}
