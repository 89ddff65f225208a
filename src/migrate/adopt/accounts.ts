import { groupBy, unique } from "../../util/collections";
import { Expansion } from "../../terraform/expand";
import { codeOf } from "../../terraform/expression/values";

/**
 * Which accounts an object of a provider configuration may be in. A move cannot take an object to another account,
 * and two accounts may each have a role of one name. Configurations that differ in more than region or tags count as
 * two accounts, and one that the stack no longer has may be any.
 */
export function accountsIn({ providers }: Expansion): (type: string, provider: string | undefined) => string[] {
  const accounts = new Map(
    [...providers].map(([name, { region: _region, default_tags: _tags, ...access }]) => [name, codeOf(access)]),
  );
  const all = new Map(
    [...groupBy(accounts, ([name]) => name.split(".")[0])].map(([name, own]) => [
      name,
      unique(own.map(([, it]) => it)),
    ]),
  );
  return (type, provider) => {
    const known = all.get(type.split("_")[0]) ?? [];
    const index = known.indexOf(accounts.get(provider ?? "") ?? "");
    return known.length < 2 ? [""] : (index < 0 ? [...known.keys()] : [index]).map(String);
  };
}
