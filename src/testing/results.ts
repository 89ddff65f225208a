/** What to assume when a stack is expanded. */
export interface ExpandOptions {
  /**
   * Values for the stack's Terraform variables, by name.
   *
   * @default - each variable's default, unless it is sensitive
   */
  readonly variables?: Record<string, unknown>;
}

/** A stack as if each instance had a block of its own. */
export interface ExpandedStack {
  /**
   * The arguments of every resource, data source and module call, by address.
   *
   * They are Terraform JSON, so what only a plan can tell stays an expression: `${aws_vpc.net["use1"].id}`.
   */
  readonly instances: Record<string, Record<string, unknown>>;

  /** The instances that only a plan can tell to exist, each with the expression that decides. */
  readonly undecided: Record<string, string>;
}

/** What a plan of one synth would do to the state that another left. Data sources are left out. */
export interface StackChanges {
  /** What would be created. */
  readonly added: string[];

  /** What would be destroyed, by its old address. */
  readonly removed: string[];

  /** The new address for each old one. */
  readonly moved: Record<string, string>;

  /** The arguments that differ, by new address. It includes what would be replaced. */
  readonly changed: Record<string, string[]>;

  /** The changed arguments that are known to force a replacement. */
  readonly replaced: Record<string, string[]>;

  /** The changed arguments of which only the provider can tell whether they force a replacement. */
  readonly possiblyReplaced: Record<string, string[]>;

  /** What would leave the state and stay alive, by its old address. */
  readonly forgotten: string[];

  /** What would be imported rather than created. */
  readonly imported: string[];

  /** The instances of either synth that only a plan can tell to exist. The other fields count them as existing. */
  readonly undecided: Record<string, string>;

  /** All that is removed, replaced, possibly replaced, or newly behind an undecided switch. Empty means safe. */
  readonly atRisk: string[];
}

/** The details of a connection to ask about. */
export interface ReachOptions extends ExpandOptions {
  /**
   * `tcp`, `udp`, `icmp` for a ping, or an IANA number. The port counts only for the first two.
   *
   * @default "tcp"
   */
  readonly protocol?: string;

  /**
   * 4 or 6, to try only that version of IP.
   *
   * @default - both, where both ends have them
   */
  readonly ipVersion?: number;

  /**
   * The security groups of the end that connects, by address or id.
   *
   * @default - those of an instance, and none for another end
   */
  readonly sourceGroups?: string[];

  /**
   * The security groups of the end that listens, by address or id.
   *
   * @default - those of an instance, and none for another end
   */
  readonly destinationGroups?: string[];
}

/** Whether a connection can be opened. */
export enum Verdict {
  /** At least one address of the source can connect to one of the destination. */
  REACHABLE = "reachable",
  /** None can. */
  BLOCKED = "blocked",
  /** A token, an outside object or a transit gateway decides. */
  UNKNOWN = "unknown",
}

/** The answer to whether one end can connect to another. */
export interface Reachability {
  /** Whether it can. */
  readonly verdict: Verdict;

  /** What blocks it, what is not known, or which part gets through. */
  readonly reason: string;

  /** Whether it is reachable for only some of the addresses or client ports that were asked about. */
  readonly isPartial: boolean;

  /** The checks that one connection meets, in order. */
  readonly path: string[];
}
