import { IConstruct } from "constructs";
import { Findings } from "../findings";
import { where } from "../spec";
import { forEachTemplate, isObject, JsonObject, mapTemplates } from "../../terraform/json";
import { mapReferences, Reference, referencesIn } from "../../terraform/template";
import { baseBlock, isPresent, lifecycleOf, Member } from "./member";

export type MembersByAddress = ReadonlyMap<string, Member>;

export function referencesOf(value: unknown): Reference[] {
  const references: Reference[] = [];
  forEachTemplate(value, (template) => {
    if (template.includes("{")) references.push(...referencesIn(template));
  });
  return references;
}

/** There is nothing to wait for in an entry that is switched off. */
export function dropAbsentDependencies(body: JsonObject, members: MembersByAddress): void {
  if (!Array.isArray(body.depends_on)) return;
  const isAbsent = ({ address }: Reference) => members.get(address)?.presence === false;
  body.depends_on = body.depends_on.filter((dependency) => !referencesOf(dependency).some(isAbsent));
  if (body.depends_on.length === 0) delete body.depends_on;
}

/** Where Terraform offers `self`, an instance must use it: naming its own block is a cycle. */
export function useSelf(member: Member): void {
  const toSelf = (template: string) =>
    mapReferences(template, ({ address, attribute }) => (address === member.address ? `self${attribute}` : undefined));
  for (const [holder, name] of [
    [member.body, "provisioner"],
    [member.body, "connection"],
    [member.body.lifecycle, "postcondition"],
  ] as const) {
    if (isObject(holder) && holder[name]) holder[name] = mapTemplates(holder[name], toSelf);
  }
}

/** Refuses references to entries that have no objects. */
export function checkTargets(
  source: IConstruct,
  subject: string,
  references: Reference[],
  members: MembersByAddress,
  findings: Findings,
): void {
  for (const { address } of references) {
    const target = members.get(address);
    if (!target || isPresent(target)) continue;
    findings.problem(
      source,
      `${subject} refers to ${where(target.element)}, whose entry is ${target.forgotten ? "forgotten" : "disabled"}. ` +
        "Remove the reference, or pass it through the entry's orNull.",
    );
  }
}

/** Refuses what one instance of a block cannot say about that block. */
export function checkOwnBlock(
  member: Member,
  references: Reference[],
  members: MembersByAddress,
  findings: Findings,
): void {
  for (const { block, address } of references) {
    if (block !== baseBlock(member)) continue;
    const target = members.get(address);
    findings.problem(
      member.element,
      target === member
        ? "it refers to itself, which Terraform refuses. Pass the value that you gave it instead."
        : `it refers to ${target ? where(target.element) : address}, but both are instances of ${block}, ` +
            "and Terraform lets no instance refer to its own block. " +
            "Put one of the two in another group, or give it another construct id.",
    );
  }
  if (referencesOf(lifecycleOf(member).precondition).some(({ block }) => block.startsWith("self."))) {
    findings.problem(member.element, "a precondition reads self, which does not exist yet. Make it a postcondition.");
  }
}
