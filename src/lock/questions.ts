import { IConstruct } from "constructs";
import { atSynth, Findings } from "../core/findings";
import { where } from "../core/spec";
import { shortDigest } from "../util/digest";

export const CONFIRM_VARIABLE = "CDKTF_KEYED_CONFIRM";

export const isSet = (variable: string): boolean =>
  !["", "0", "false"].includes(process.env[variable]?.toLowerCase() ?? "");

export interface Question {
  readonly construct: IConstruct;
  /** What it is about. Its code follows from this, so an answer fits no other question. */
  readonly subject: string;
  readonly problem: string;
  /** When confirming is right, as in "If it was never applied". */
  readonly condition: string;
}

/** The edits that only the user can vouch for. Each has a code, and the variable confirms those that it lists. */
export class Questions {
  private readonly codes: string[];
  private readonly confirmsAll: boolean;
  private readonly asked = new Set<string>();
  private readonly answered = new Map<string, Question>();

  constructor(private readonly stack: string) {
    this.codes = (process.env[CONFIRM_VARIABLE] ?? "")
      .toLowerCase()
      .split(/[\s,]+/)
      .filter(Boolean);
    // A mistyped code must not confirm everything.
    this.confirmsAll = /^(1|true|yes|y|on|all)$/.test(this.codes.join());
  }

  /** Whether the user has confirmed. If not, the synth fails: by `findings` once it runs, and else when it starts. */
  public confirm(question: Question, findings?: Findings): boolean {
    const code = this.codeOf(question);
    this.asked.add(code);
    if (this.isAnswered(question, this.confirmsAll)) return true;
    const report = (to: Findings) => to.problem(question.construct, this.textOf(question));
    if (findings) report(findings);
    else atSynth(question.construct, report);
    return false;
  }

  /**
   * The same for a question that the plan asks if it must. Call it after all the others: whoever confirms everything
   * while the synth has questions has seen only those.
   */
  public isConfirmedForPlan(question: Question): boolean {
    return this.isAnswered(question, this.confirmsAll && this.asked.size === 0);
  }

  public textOf(question: Question): string {
    const answer = `synthesize once with ${CONFIRM_VARIABLE}=${this.codeOf(question)}`;
    return `${question.problem} ${question.condition}, ${answer}.`;
  }

  /** A synth that fails writes nothing, so its questions have to be answered together. */
  public summarize(lock: IConstruct, findings: Findings): void {
    if (this.asked.size > 1 && [...this.asked].some((code) => !this.answered.has(code))) {
      const codes = [...this.asked].sort().join(",");
      findings.problem(
        lock,
        `to confirm several of these, give their codes in one synth. All: ${CONFIRM_VARIABLE}=${codes}`,
      );
    }
  }

  public listAnswers(lock: IConstruct, findings: Findings): void {
    const lines = [...this.answered.values()].map(({ construct, problem }) => `\n  ${where(construct)}: ${problem}`);
    if (lines.length > 0) findings.info(lock, `confirmed by ${CONFIRM_VARIABLE}:${lines.sort().join("")}`);
  }

  private isAnswered(question: Question, byAll: boolean): boolean {
    const code = this.codeOf(question);
    if (byAll || this.codes.includes(code)) this.answered.set(code, question);
    return this.answered.has(code);
  }

  private codeOf({ subject }: Question): string {
    return shortDigest(`${this.stack} ${subject}`, 8);
  }
}
