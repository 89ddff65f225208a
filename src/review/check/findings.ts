import { Ambiguity } from "../../identity/match/matcher";

/** A destroy and a create of the same cloud object. */
export interface Drift {
  readonly from: string;
  readonly to: string;
  readonly basis: string;
  /** Whether a `moved` block mends it. It does not while `from` is still declared or the state holds `to`. */
  readonly movable: boolean;
}

/** An object in a shifted list. Its name and id are left out where they are sensitive. */
export interface Listed {
  readonly address: string;
  readonly name?: string;
  readonly id?: string;
}

/** The entries of a list have slid to other indexes, while the objects stay where they are. */
export interface Shift {
  /** With `[*]` for the index. */
  readonly block: string;
  readonly basis: string;
  /** Each object whose entry is now at another index. */
  readonly shifted: readonly (Listed & { readonly to: string })[];
  /** What would be destroyed, though its entry is still in the list. */
  readonly lost: readonly Listed[];
  /** What has left the list, and would live on with another entry's settings. */
  readonly surviving: readonly Listed[];
}

/** One object takes a number, name or range that another gives up, in no fixed order. */
export interface Race {
  readonly from: string;
  /** The same as `from` for a replacement that is created first. */
  readonly to: string;
  /** The arguments that are taken, with null for a sensitive value. */
  readonly place: Readonly<Record<string, string | null>>;
  /** Whether a `moved` block makes it one ordered replacement. */
  readonly movable: boolean;
}

/** The state has one cloud object at two addresses, and the plan destroys it at one of them. */
export interface Twin {
  readonly address: string;
  readonly keptAt: string;
}

export interface Findings {
  readonly drift: readonly Drift[];
  /** Drift that is not one to one. */
  readonly ambiguous: readonly Ambiguity[];
  readonly shifts: readonly Shift[];
  readonly races: readonly Race[];
  readonly twins: readonly Twin[];
}
