import { unique } from "../../util/collections";
import { defaultedArguments, effectOf, isSameSetting } from "../replacement";
import { Effect } from "../resource-type";
import { firstUnknown, isScalar, Value } from "../../terraform/expression/values";
import { argumentText, factsOf, Subject } from "./subject";

export interface Difference {
  readonly name: string;
  readonly effect: Effect;
  /** The new value is not known, and may turn out to be the same. */
  readonly isUnknown: boolean;
}

/** The arguments in which an object differs from what is asked for. `isNew` names instances that will be created. */
export function differences(
  old: Subject,
  now: Subject,
  isNew: (address: string) => boolean = () => false,
): Difference[] {
  const { type } = now;
  const defaulted = defaultedArguments(type);
  return unique([...now.names, ...defaulted, "region"]).flatMap((name): Difference[] => {
    const [was, is] = [argumentText(old, name), argumentText(now, name)];
    if (name === "tags_all" || (name === "region" && was === undefined)) return [];
    if ((is === undefined && !defaulted.includes(name)) || isSameSetting(type, name, was, is)) return [];
    const value = now.argument(name);
    const unknown = firstUnknown(value);
    if (!unknown && is !== undefined && holds(old.argument(name), value)) return [];
    const isUnknown = unknown !== undefined && !isNew(unknown.details.source ?? "");
    const effect = effectOf(type, name, was ?? "", is);
    return [{ name, effect: isUnknown && effect === "replace" ? "unknown" : effect, isUnknown }];
  });
}

/** A stored block has computed attributes too, so it need only have what is asked for. */
function holds(stored: Value | undefined, asked: Value | undefined): boolean {
  const [has, wants] = [new Set(factsOf("", stored)), new Set(factsOf("", asked))];
  const isPlain = [asked].flat().every(isScalar);
  return [...wants].every((fact) => has.has(fact)) && (!isPlain || has.size === wants.size);
}
