import { IResolvable, ITerraformDependable, TerraformProvider, TerraformResourceLifecycle } from "cdktf";

/** What every entry of every map takes. */
export interface EntryOptions {
  /**
   * Whether the entry exists. A token, such as a Terraform variable, decides at plan time.
   *
   * @default true
   */
  readonly enabled?: boolean | IResolvable;

  /**
   * The entry's former keys, oldest first. Everything under the entry moves, nested entries too.
   *
   * @default - the key has not changed
   */
  readonly movedFrom?: string[];

  /**
   * Lifecycle rules for this entry, on top of those of its construct.
   *
   * @default - the construct's rules
   */
  readonly lifecycle?: TerraformResourceLifecycle;

  /**
   * Where the entry's main resource was before this library: a single block, an index or an address in a module.
   *
   * @default - nothing is taken over
   */
  readonly movedFromAddress?: string;

  /**
   * The id of an existing cloud object to import as the entry's main resource.
   *
   * @default - the object is created
   */
  readonly importId?: string;

  /**
   * Drop the entry from the state and leave its objects alive.
   *
   * @default false
   */
  readonly forget?: boolean;
}

/** An old `count` block, and the key that each of its indexes has now. */
export interface CountMove {
  /** The block's address with no index, such as `aws_subnet.private` or `module.vpc.aws_subnet.private`. */
  readonly address: string;

  /** The key of each index, in the old order. Keys of nested entries are joined by `/`. */
  readonly keys: string[];
}

/** What every construct takes. */
export interface KeyedProps {
  /**
   * Lifecycle rules for all entries.
   *
   * @default - none
   */
  readonly lifecycle?: TerraformResourceLifecycle;

  /**
   * Tags for every resource in the construct that has a `tags` map. A resource's own tags win.
   *
   * @default - none
   */
  readonly tags?: Record<string, string>;

  /**
   * The configuration for every resource of that provider in the construct.
   *
   * @default - the stack's default configuration
   */
  readonly provider?: TerraformProvider;

  /**
   * What every resource in the construct waits for.
   *
   * @default - only what it refers to
   */
  readonly dependsOn?: ITerraformDependable[];

  /**
   * The construct's former paths below the stack, oldest first, such as `["acl", "network/acl"]`.
   *
   * @default - the path has not changed
   */
  readonly movedFrom?: string[];

  /**
   * An old `count` block whose instances are now entries.
   *
   * @default - nothing is taken over
   */
  readonly movedFromCount?: CountMove;

  /**
   * Spreads the entries over several blocks, with at most this many in each. It needs a `KeyLock`.
   *
   * With 1, `-target` stays within an entry. With about 100, a map of thousands of entries plans quickly.
   *
   * @default - all entries share their blocks
   */
  readonly entriesPerBlock?: number;
}

/** The options of a `KeyedGroup`. */
export interface KeyedGroupProps extends KeyedProps {
  /**
   * Whether an argument is a nested block (true) or an object value (false), by `<type>.<argument>`.
   *
   * Needed only where the resource's class does not say; synth then asks for it.
   *
   * @default - read from the resource's class
   */
  readonly nestedBlocks?: Record<string, boolean>;
}
