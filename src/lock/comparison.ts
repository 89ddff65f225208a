import { IConstruct } from "constructs";
import { Findings } from "../core/findings";
import { StackContents } from "../core/synth/lock-link";
import { Member } from "../core/synth/member";
import { blockOf, parseAddress } from "../terraform/address";
import { Moves } from "../terraform/moves";
import { stepsOf } from "../terraform/printed-address";
import { groupBy } from "../util/collections";
import { lookAlikeQuestion } from "./advice";
import { LockedChoices } from "./choices";
import { Doubt, findDoubts, removalsOf } from "./look-alikes";
import { Verdicts } from "./next-lock";
import { importQuestions } from "./other-stacks";
import { pairAll } from "./pair";
import { Pairing } from "./pairing";
import { Questions } from "./questions";
import { Lock } from "./records";
import { clashQuestions, lostProtection, occupiedQuestions, refuseSilentRelease, reuseQuestions } from "./refusals";
import { recorded, Recorded, Resource, resourcesIn } from "./resources";

const MOST_MOVES_LISTED = 100;

export interface ComparisonContext {
  /** The `KeyLock`. */
  readonly construct: IConstruct;
  readonly questions: Questions;
  readonly choices: LockedChoices;
  readonly findings: Findings;
}

/** Compares a stack with its lock: which object each resource is, and what the user must be asked. */
export class Comparison implements Verdicts {
  public readonly pairing: Pairing;
  public readonly confirmed = new Set<Recorded>();
  public readonly suspected = new Map<Recorded, Resource>();
  public readonly settled: ReadonlySet<Recorded>;
  private readonly byMember: Map<Member | undefined, Resource>;
  private readonly liveByBlock: Map<string, Recorded[]>;

  constructor(
    lock: Lock,
    contents: StackContents,
    private readonly context: ComparisonContext,
  ) {
    const { construct, questions, findings } = context;
    const pairing = (this.pairing = new Pairing(lock.objects.map(recorded), resourcesIn(contents), contents.tree));
    pairAll(pairing);
    this.byMember = new Map(pairing.resources.map((resource) => [resource.member, resource]));
    this.liveByBlock = groupBy(
      pairing.records.filter(({ status }) => status === "live"),
      ({ address }) => blockOf(parseAddress(address)),
    );
    this.settled = settledIn(pairing, contents);

    refuseSilentRelease(pairing, construct, findings);
    const lost = lostProtection(pairing, construct);
    if (lost.records.length > 0 && questions.confirm(lost.question, findings)) this.confirm(lost.records);
    for (const question of [...occupiedQuestions(pairing), ...reuseQuestions(pairing), ...clashQuestions(pairing)]) {
      questions.confirm(question, findings);
    }
    this.askAboutRemovals(contents);
    questions.summarize(construct, findings);
  }

  public formerPlace(member: Member): { block: string; rules?: string } | undefined {
    const resource = this.byMember.get(member);
    const records = resource ? this.pairing.recordsOf(resource) : [];
    const record = records.find(({ status }) => status === "live") ?? records[0];
    return record && { block: blockOf(parseAddress(record.address)), rules: record.rules };
  }

  public hadOtherRules(block: string, rules: string | undefined): boolean {
    return this.liveByBlock.get(block)?.some((record) => record.rules !== rules) ?? false;
  }

  /** Lists the moves that the code did not declare. */
  public announce(): void {
    const { proofs, resourceOf } = this.pairing;
    const lines = [...proofs].map(
      ([record, { reason }]) => `\n  ${record.base} to ${resourceOf.get(record)!.address} (${reason})`,
    );
    if (lines.length === 0) return;
    const rest =
      lines.length > MOST_MOVES_LISTED ? `\n  and ${lines.length - MOST_MOVES_LISTED} more; see the lock's diff` : "";
    const { construct, findings } = this.context;
    findings.info(
      construct,
      `moved, so that nothing is destroyed for a rename:${lines.slice(0, MOST_MOVES_LISTED).join("")}${rest}`,
    );
  }

  private askAboutRemovals({ tree, identities }: StackContents): void {
    const { pairing } = this;
    const { questions, choices, findings } = this.context;
    const open = pairing.gone.filter((it) => !it.confirmed && !this.confirmed.has(it) && !this.settled.has(it));
    const removals = removalsOf(pairing, open);
    const imported = importQuestions(tree.stack, removals, identities.table);
    for (const [{ records }, question] of imported) if (questions.confirm(question, findings)) this.confirm(records);

    const doubts = findDoubts(
      pairing,
      removals.filter((removal) => !imported.has(removal)),
      choices.newlyChosen,
    );
    const stopping = (what: Doubt["stops"]) => doubts.filter(({ stops }) => stops === what);
    for (const doubt of stopping("synth")) {
      if (questions.confirm(lookAlikeQuestion(doubt, pairing), findings)) this.confirm(doubt.removal.records);
    }
    for (const doubt of stopping("plan")) {
      const question = lookAlikeQuestion(doubt, pairing);
      if (questions.isConfirmedForPlan(question)) this.confirm(doubt.removal.records);
      else if (doubt.removal.records.some(({ warns }) => warns))
        findings.warning(question.construct, questions.textOf(question));
      for (const [record, suspect] of doubt.lookAlikes)
        if (!this.suspected.has(record)) this.suspected.set(record, suspect);
    }
  }

  private confirm(records: readonly Recorded[]): void {
    for (const record of records) this.confirmed.add(record);
  }
}

/** The plain resources and blocks that are gone, and that the code moves out of or forgets. */
function settledIn(pairing: Pairing, { rest }: StackContents): Set<Recorded> {
  const gone = pairing.gone.filter(({ path }) => !path);
  if (gone.length === 0) return new Set();
  const own = new Moves(rest.config);
  const adopted = pairing.records.flatMap(({ history }) => history.map(({ from }) => from));
  const sources = [
    ...own.sources,
    ...adopted,
    ...pairing.resources.flatMap(({ declaredAddresses }) => declaredAddresses),
  ];
  const vacated = new Set(sources.map((address) => stepsOf(address)[0]?.block));
  return new Set(gone.filter(({ address }) => vacated.has(address) || own.forgets(address)));
}
