import { basename } from "node:path";
import { TerraformStack } from "cdktf";
import { IConstruct } from "constructs";
import { fail, Findings } from "../core/findings";
import { LockComparison, LockResult, StackContents, StackLock } from "../core/synth/lock-link";
import { IdentityTable } from "../identity/table";
import { chainsOf } from "./chains";
import { LockedChoices } from "./choices";
import { Comparison } from "./comparison";
import { tryReadLock, writeLock } from "./file";
import { formatLock } from "./format";
import { isUpToDate } from "./frozen";
import type { KeyLockProps } from "./key-lock";
import { nextLock } from "./next-lock";
import { isSet, Questions } from "./questions";
import { emptyLock, Lock, LOCK_VERSION } from "./records";
import { stateCheck } from "./state-check";

/** A stack's lock file: it is read once, compared at each synth, and then written or found out of date. */
export class LockFile implements StackLock {
  public readonly table: IdentityTable;
  public readonly choices: LockedChoices;
  private readonly stored: Lock | undefined;
  private readonly before: Lock;
  private readonly questions: Questions;

  constructor(
    private readonly construct: IConstruct,
    private readonly path: string,
    private readonly props: KeyLockProps,
  ) {
    const stack = TerraformStack.of(construct).node.id;
    this.stored = tryReadLock(path);
    this.before = this.stored ?? emptyLock(stack);
    this.questions = new Questions(stack);
    this.choices = new LockedChoices(this.before, this.questions);
    this.table = new IdentityTable(props.identities?.map(({ resourceType, uniqueBy }) => [resourceType, uniqueBy]));
  }

  public compare(contents: StackContents, findings: Findings): LockComparison {
    const { construct, questions, choices, before, stored } = this;
    const comparison = new Comparison(before, contents, { construct, questions, choices, findings });
    const finish = (isFullSynth: boolean): LockResult => {
      const options = { isFirstSynth: !stored, isUpgrade: before.version < LOCK_VERSION };
      const next = nextLock(before, comparison.pairing, comparison, choices, options);
      const identities = (this.props.identities ?? []).map((it) => ({ type: it.resourceType, arguments: it.uniqueBy }));
      const lock = { ...next.lock, identities };
      const write = this.writerOf(lock, isFullSynth);
      comparison.announce();
      questions.listAnswers(construct, findings);
      const { config, moves } = stateCheck(lock, basename(this.path));
      return { chains: [...chainsOf(next, comparison.pairing, questions), { addresses: moves }], config, write };
    };
    return {
      formerPlace: (member) => comparison.formerPlace(member),
      hadOtherRules: (block, rules) => comparison.hadOtherRules(block, rules),
      finish,
    };
  }

  /** A lock of another stack would be overwritten with this one's records, and that stack's history lost. */
  public checkStack(isFullSynth: boolean): void {
    const [own, other] = [TerraformStack.of(this.construct).node.id, this.before.stack].map((id) => JSON.stringify(id));
    if (own === other || !isFullSynth) return;
    fail(
      this.construct,
      `${this.path} is the lock of the stack ${other}, and was left as it is. Give this stack a path of its own. ` +
        `If that stack was renamed to ${own}, change its name in the first line of the file.`,
    );
  }

  private writerOf(lock: Lock, isFullSynth: boolean): () => void {
    const { stored, path, props } = this;
    if (!(props.frozen ?? (isFullSynth && isSet("CI")))) {
      return () => {
        if (stored?.version !== LOCK_VERSION || formatLock(stored) !== formatLock(lock)) writeLock(path, lock);
      };
    }
    if (stored && isUpToDate(stored, lock)) return () => {};
    const how = props.frozen ? "with frozen: false" : "where the CI variable is not set";
    const temporary =
      stored || props.frozen
        ? ""
        : " A stack that exists only in CI, such as one for each pull request, takes frozen: false.";
    return fail(
      this.construct,
      `${path} is ${stored ? "out of date" : "missing"}, and the lock is frozen. ` +
        `Run \`cdktf synth\` ${how}, and commit the file.${temporary}`,
    );
  }
}
