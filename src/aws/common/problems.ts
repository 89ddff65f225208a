import { Problem, problem } from "../../core/problems";
import { didYouMean } from "../../util/spelling";
import { isKnown } from "../../core/tokens";
import { Cidr, cidrProblem, formatCidr, tryParseCidr } from "../../net/cidr";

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

/** For literal ids that are plainly of another kind. */
export function idProblems(field: string, ids: Iterable<string | undefined>, ...prefixes: string[]): Problem[] {
  const starts = prefixes.map((prefix) => `"${prefix}"`).join(" or ");
  // What belongs to another account may be written 123456789012/sg-0abc.
  const fits = (id: string) => prefixes.some((prefix) => id.replace(/^\d{12}\//, "").startsWith(prefix));
  return [...ids]
    .filter((id) => isKnown(id) && !fits(id))
    .map((id) => problem(field, `has ${JSON.stringify(id)}. Give an id that starts with ${starts}.`));
}
