import { listOf } from "../core/findings";
import { Problem } from "../core/problems";
import { likelyMeant } from "../util/spelling";
import { isKnown } from "../core/tokens";

export function problemIf(isWrong: unknown, field: string, message: string): Problem[] {
  return isWrong ? [{ field, message }] : [];
}

export function choiceProblems(field: string, value: string | undefined, choices: readonly string[]): Problem[] {
  if (!isKnown(value) || choices.includes(value)) return [];
  const meant = likelyMeant(value, choices);
  const remedy = meant ? `Did you mean "${meant}"?` : `Use one of ${listOf(choices)}.`;
  return [{ field, message: `${field} cannot be ${JSON.stringify(value)}. ${remedy}` }];
}

/** At most one of the fields may be set. */
export function conflictProblems<T>(value: T, fields: readonly (keyof T & string)[]): Problem[] {
  const given = fields.filter((field) => value[field] !== undefined);
  return problemIf(given.length > 1, given[1], `${given.join(" and ")} exclude each other. Keep one.`);
}

export function missingProblems<T>(value: T, fields: readonly (keyof T & string)[]): Problem[] {
  return fields.flatMap((field) =>
    problemIf(
      value[field] === undefined,
      field,
      `${field} is missing. Set it here, or on the construct for all entries.`,
    ),
  );
}
