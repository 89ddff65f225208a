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
}

export interface Loss {
  readonly address: string;
  readonly reason: "unmatched" | "deposed" | "switched off" | "occupied";
  /** The instance that is switched off, or the address that is occupied. */
  readonly at?: string;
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
