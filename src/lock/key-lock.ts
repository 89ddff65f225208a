import { resolve } from "node:path";
import { TerraformStack } from "cdktf";
import { Construct } from "constructs";
import { groupBy } from "../collections";
import { checkFields, Fields, is, required, structs } from "../core/fields";
import { fail, Findings } from "../core/findings";
import { where } from "../core/spec";
import { Identities } from "../core/synth/identities";
import { CONFIRM_VARIABLE, memories, Recollection } from "../core/synth/memory";
import { enableKeys } from "../core/synth/enable";
import { Tree } from "../core/synth/tree";
import { IdentityTable } from "../identity/table";
import { LockedChoices } from "./choices";
import { tryReadLock, writeLock } from "./file";
import { emptyLock, formatLock, Lock } from "./format";

/** A row of the table of cloud identity. */
export interface CloudIdentity {
  /** Such as `aws_sqs_queue`. */
  readonly resourceType: string;

  /**
   * The arguments, in Terraform's spelling, whose values no two objects can share, such as `["region", "name"]`.
   *
   * The row applies when the last one is set. Their values are written to the lock, so name no secret.
   */
  readonly uniqueBy: string[];
}

export interface KeyLockProps {
  /**
   * The file, which is to be committed. A relative path starts at the working directory.
   *
   * @default - `<stack id>.keys.lock`
   */
  readonly path?: string;

  /**
   * Fail when the file is missing or out of date, and never write it.
   *
   * @default - true in a full synth when the `CI` environment variable is set
   */
  readonly frozen?: boolean;

  /**
   * What proves a rename for resource types that the built-in table lacks.
   *
   * @default - the built-in table alone
   */
  readonly identities?: CloudIdentity[];
}

const FIELDS: Fields<KeyLockProps> = {
  path: is.string,
  frozen: is.boolean,
  identities: structs<CloudIdentity>({
    resourceType: required(is.string),
    uniqueBy: required({
      expected: "a list of at least one argument name in Terraform's spelling, such as name_prefix",
      accepts: (value) => Array.isArray(value) && value.length > 0 && value.every((name) => /^[a-z\d_]+$/.test(name)),
    }),
  }),
};

const isSet = (variable: string) => !["", "0", "false"].includes(process.env[variable]?.toLowerCase() ?? "");

/** The locks of each app by file, since two stacks that shared one would erase each other's records. */
const locksByApp = new WeakMap<object, Map<string, KeyLock>>();

/** A stack's committed memory of its keyed addresses. Each synth compares, and writes the moves that it can prove. */
export class KeyLock extends Construct {
  /** The absolute path of the file. */
  public readonly path: string;
  private readonly props: KeyLockProps;
  private readonly choices: LockedChoices;
  private stored: Lock | undefined;

  constructor(scope: Construct, id: string, props: KeyLockProps = {}) {
    super(scope, id);
    checkFields(this, props, FIELDS);
    const stack = TerraformStack.of(this);
    if (memories.has(stack)) fail(this, "the stack has a KeyLock already. Keep one.");
    this.props = props;
    this.path = resolve(props.path ?? `${stack.node.id}.keys.lock`);

    const locks = locksByApp.get(this.node.root) ?? new Map<string, KeyLock>();
    const rival = locks.get(this.path);
    if (rival) fail(this, `${where(rival)} uses ${this.path} too. Give each stack a path of its own.`);
    locksByApp.set(this.node.root, locks.set(this.path, this));

    this.stored = tryReadLock(this.path);
    this.choices = new LockedChoices(this.stored?.choice ?? [], isSet(CONFIRM_VARIABLE));
    const table = new IdentityTable(props.identities?.map(({ resourceType, uniqueBy }) => [resourceType, uniqueBy]));
    enableKeys(stack);
    memories.set(stack, { table, choices: this.choices, recall: this.recall.bind(this) });
  }

  private recall(tree: Tree, identities: Identities, findings: Findings): Recollection {
    const { Comparison } = require("./comparison") as typeof import("./comparison");
    const stack = tree.stack.node.id;
    const options = { construct: this, confirmed: this.choices.confirmed };
    const comparison = new Comparison(this.stored ?? emptyLock(stack), tree, identities, findings, options);
    const { known, knownOf } = comparison.pairing;
    const byBlock = groupBy(
      known.filter(({ state }) => state === "live"),
      ({ block }) => block,
    );
    return {
      formerPlace: (member) => (knownOf.get(member)?.state === "live" ? knownOf.get(member) : undefined),
      hadOtherRules: (block, rules) => byBlock.get(block)?.some((held) => held.rules !== rules) ?? false,
      departures: comparison.departures,
      commit: (isFullSynth) => {
        const identity = (this.props.identities ?? []).map((row) => ({
          type: row.resourceType,
          arguments: row.uniqueBy,
        }));
        return this.commit({ ...comparison.records(stack), choice: this.choices.records, identity }, isFullSynth);
      },
    };
  }

  private commit(lock: Lock, isFullSynth: boolean): () => void {
    const { stored } = this;
    if (!(this.props.frozen ?? (isFullSynth && isSet("CI")))) {
      return () => {
        if (!stored || formatLock(stored) !== formatLock(lock)) writeLock(this.path, lock);
        this.stored = lock;
      };
    }
    // Sketches only serve warnings, so an edit to a value alone does not fail a frozen synth.
    const essence = (of: Lock) => formatLock({ ...of, instance: of.instance.map(({ sketch: _, ...rest }) => rest) });
    if (stored && essence(stored) === essence(lock)) return () => {};
    const how = this.props.frozen ? "with frozen: false" : "where the CI variable is not set";
    return fail(
      this,
      `${this.path} is ${stored ? "out of date" : "missing"}, and the lock is frozen. ` +
        `Run \`cdktf synth\` ${how}, and commit the file.`,
    );
  }
}
