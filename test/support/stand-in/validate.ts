import { behaviourOf } from "./catalogue";
import { resourceSchema } from "./schema";
import { isEmpty, isNull, isUnknown, type Values } from "./values";

/** The provider's complaints about one resource's arguments. Terraform checks names and types itself. */
export function validate(type: string, config: Values): string[] {
  const behaviour = behaviourOf(type);
  const isBlock = (name: string) => resourceSchema(type)!.blocks.some((block) => block.name === name);
  // An unknown value may yet be null. Terraform validates again once it is known.
  const isSet = (name: string) => !isUnknown(config[name]) && !(isBlock(name) ? isEmpty : isNull)(config[name]);
  const problems: string[] = [];

  for (const names of behaviour.exactlyOneOf ?? []) {
    const given = names.filter(isSet);
    if (given.length > 1) {
      problems.push(`only one of \`${names}\` can be specified, but \`${given}\` were specified`);
    } else if (given.length === 0 && !names.some((name) => isUnknown(config[name]))) {
      problems.push(`one of \`${names}\` must be specified`);
    }
  }
  for (const [name, others] of Object.entries(behaviour.conflicts ?? {})) {
    if (isSet(name)) problems.push(...others.filter(isSet).map((other) => `"${name}": conflicts with ${other}`));
  }
  const other = behaviour.validate?.(config);
  return other ? [...problems, other] : problems;
}
