import { IConstruct } from "constructs";
import { isWholeNumberIn } from "../net/ports";
import { report } from "./findings";
import { isKnown } from "./tokens";

/** Something that a cloud would refuse. The message stands alone: it has the field in camel case, the value and the remedy. */
export interface Problem {
  readonly field: string;
  readonly message: string;
}

/** A problem whose message starts with its field. */
export const problem = (field: string, rest: string): Problem => ({ field, message: `${field} ${rest}` });

export function reportAll(construct: IConstruct, problems: readonly Problem[]): void {
  for (const { message } of problems) report(construct, message);
}

export function numberProblems(field: string, value: number | undefined, least: number, most: number): Problem[] {
  if (!isKnown(value) || isWholeNumberIn(value, least, most)) return [];
  return [problem(field, `is ${value}. Give a whole number from ${least} to ${most}.`)];
}
