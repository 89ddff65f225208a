import { IConstruct } from "constructs";
import { report } from "../../core/findings";
import { didYouMean } from "../../core/spelling";
import { isKnown } from "../../core/tokens";
import { Cidr, cidrProblem, formatCidr, tryParseCidr } from "../../net/cidr";
import { isWholeNumberIn } from "../../net/ports";

/** Something that AWS would refuse. The message stands alone: it has the field, the value and the remedy. */
export interface Problem {
  readonly field: string;
  readonly message: string;
}

/** A problem whose message starts with its field. */
export const problem = (field: string, rest: string): Problem => ({ field, message: `${field} ${rest}` });

export function reportAll(construct: IConstruct, problems: Problem[]): void {
  for (const { message } of problems) report(construct, message);
}

export function numberProblems(field: string, value: number | undefined, least: number, most: number): Problem[] {
  if (!isKnown(value) || isWholeNumberIn(value, least, most)) return [];
  return [problem(field, `is ${value}. Give a whole number from ${least} to ${most}.`)];
}

export function cidrProblems(field: string, value: string | undefined, family?: 4 | 6): Problem[] {
  const message = isKnown(value) && cidrProblem(value, family);
  return message ? [problem(field, message)] : [];
}

/** For names that must be among others, such as the tiers that a peering lists. */
export function strayProblems(field: string, names: Iterable<string>, known: string[], noun: string): Problem[] {
  return [...names]
    .filter((name) => !known.includes(name.normalize("NFC")))
    .map((name) => {
      const remedy = `${didYouMean(name, known)} Correct the name, or remove it.`;
      return problem(field, `names ${JSON.stringify(name)}, which is no ${noun}.${remedy}`);
    });
}

/** The range, if it is known at synth and well written. */
export function knownCidr(value: string | undefined): Cidr | undefined {
  const cidr = isKnown(value) ? tryParseCidr(value) : undefined;
  return cidr?.hasHostBits ? undefined : cidr;
}

/** The spelling that AWS reports back. Any other would show as a change in every plan. */
export function canonicalCidr(value: string): string {
  const cidr = knownCidr(value);
  return cidr ? formatCidr(cidr) : value;
}
