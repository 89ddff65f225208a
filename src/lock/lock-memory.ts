import { IConstruct } from "constructs";
import { groupBy } from "../util/collections";
import { fail, Findings } from "../core/findings";
import { Identities } from "../core/synth/identities";
import { CONFIRM_VARIABLE, Memory, Recollection } from "../core/synth/memory";
import { Tree } from "../core/synth/tree";
import { IdentityTable } from "../identity/table";
import { LockedChoices } from "./choices";
import { Comparison } from "./comparison";
import { tryReadLock, writeLock } from "./file";
import { emptyLock, formatLock, Lock } from "./format";
import type { KeyLockProps } from "./key-lock";

const isSet = (variable: string) => !["", "0", "false"].includes(process.env[variable]?.toLowerCase() ?? "");

/** A lock file as a stack's memory: it is read once, compared at each synth, and written or found stale. */
export class LockMemory implements Memory {
  public readonly table: IdentityTable;
  public readonly choices: LockedChoices;
  private stored: Lock | undefined;

  constructor(
    private readonly construct: IConstruct,
    private readonly path: string,
    private readonly props: KeyLockProps,
  ) {
    this.stored = tryReadLock(path);
    this.choices = new LockedChoices(this.stored?.choice ?? [], isSet(CONFIRM_VARIABLE));
    this.table = new IdentityTable(props.identities?.map(({ resourceType, uniqueBy }) => [resourceType, uniqueBy]));
  }

  public recall(tree: Tree, identities: Identities, findings: Findings): Recollection {
    const stack = tree.stack.node.id;
    const options = { construct: this.construct, confirmed: this.choices.confirmed };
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
      this.construct,
      `${this.path} is ${stored ? "out of date" : "missing"}, and the lock is frozen. ` +
        `Run \`cdktf synth\` ${how}, and commit the file.`,
    );
  }
}
