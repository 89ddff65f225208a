import { groupBy } from "../../util/collections";
import { identityKey, IdentityTable } from "../../identity/table";
import { groupRuleType, inlineRules, LEGACY_GROUP_RULE, legacyPermissions, Rule } from "../../identity/match/rules";
import { fromValues, identitiesOf, Subject } from "../../identity/match/subject";
import { ifPublic } from "../../terraform/read/secrets";
import { StateObject } from "../../terraform/read/state";
import { Outcome } from "./outcomes";

/** Something that exists in the cloud. */
export interface Existing extends Subject {
  /** The object in the state that is it, or that holds it. A rule that only AWS has listed has none. */
  readonly object?: StateObject;
  readonly outcome?: Outcome;
  /** Set for a rule with no resource of its own, which cannot be moved but can be imported. */
  readonly rule?: Rule;
}

/** The rules that exist, or are known to AWS, beside the objects of the state. Each is listed once. */
export function rulesAmong(objects: readonly Existing[], described: readonly Rule[], table: IdentityTable): Existing[] {
  const existingOf = (rule: Rule, holder?: Existing): Existing => ({
    ...fromValues(rule.type, holder?.address ?? rule.importId!, rule.values),
    object: holder?.object,
    accounts: holder?.accounts,
    rule: { ...rule, importId: holder ? ifPublic(rule.importId, holder.object!) : rule.importId },
  });
  const keyOf = (subject: Subject, type = subject.type) =>
    identitiesOf(table, subject)
      .map((identity) => identityKey(type, identity))
      .join();
  const groups = new Map(objects.map((old) => [old.handle, old]));
  const legacy = objects.filter(({ type }) => type === LEGACY_GROUP_RULE);
  const all = groupBy(
    [
      ...objects.filter(({ type }) => table.hasIdentity(type)),
      ...legacy.flatMap((old) =>
        legacyPermissions(old.object!.values).map((rule) => ({ ...existingOf(rule, old), outcome: old.outcome })),
      ),
      ...objects.flatMap((old) => inlineRules(old.type, old.object!.values).map((rule) => existingOf(rule, old))),
      ...described.map((rule) => existingOf(rule)),
    ],
    (old) => keyOf(old),
  );
  all.delete("");

  // The provider can store an ingress rule's id on an old-style egress rule that is otherwise the same.
  const isDoubtful = (old: Existing) =>
    old.type === groupRuleType("egress") && all.has(keyOf(old, groupRuleType("ingress")));
  return [...all.values()].flatMap(([first, ...others]) => {
    if (!first.rule) return [];
    const fromAws = [first, ...others].find(({ object }) => !object)?.rule!.importId;
    const importId = fromAws ?? (isDoubtful(first) ? undefined : first.rule.importId);
    const accounts = first.accounts ?? groups.get(String(first.argument("security_group_id")))?.accounts;
    return [{ ...first, accounts, rule: { ...first.rule, importId } }];
  });
}
