import { TerraformCondition, TerraformResourceLifecycle } from "cdktf";
import { unique } from "../../util/collections";
import { resolve } from "../cdktf-internals";
import { Findings } from "../findings";
import { Schema } from "../schema";
import { lineage, Spec, where } from "../spec";
import { didYouMean } from "../../util/spelling";
import { blocksIn, Json, JsonObject } from "../../terraform/json";
import { referencesTo } from "./inherit";
import { isData, isProtected, isResource, lifecycleOf, Member } from "./member";
import { Tree } from "./tree";

/** Hands lifecycle rules down to the members that they reach. A switch that is set closer wins; lists add up. */
export function inheritLifecycle(tree: Tree, findings: Findings): void {
  for (const spec of [...tree.specs].reverse()) {
    const rules = spec.entry?.lifecycle ?? spec.props.lifecycle;
    if (rules) new Handover(tree, spec, findings).apply(rules);
  }
  for (const member of tree.members) {
    const { body } = member;
    if (member.forgotten && isProtected(member)) {
      findings.warning(
        lineage(member.spec).find(({ entry }) => entry?.forget)!.construct,
        "forget ends the protection of preventDestroy at once, and `terraform destroy` ignores forget. " +
          "Apply this in every environment before any destroy there.",
      );
    }
    if (!body.lifecycle) continue;
    const lifecycle = body.lifecycle as JsonObject;
    if (Array.isArray(lifecycle.ignore_changes)) lifecycle.ignore_changes = unique(lifecycle.ignore_changes).sort();
    if (!lifecycle.create_before_destroy) delete lifecycle.create_before_destroy;
    for (const [name, value] of Object.entries(lifecycle)) {
      if (Array.isArray(value) && value.length === 0) delete lifecycle[name];
    }
  }
}

class Handover {
  constructor(
    private readonly tree: Tree,
    private readonly spec: Spec,
    private readonly findings: Findings,
  ) {}

  public apply(rules: TerraformResourceLifecycle): void {
    const managed = (members: Member[]) => members.filter((member) => !isData(member.type));
    const all = managed(this.tree.membersIn(this.spec.construct));
    const mains = this.tree.mainsOf(this.spec);

    this.setSwitch(all, "prevent_destroy", rules.preventDestroy);
    this.setSwitch(managed(mains), "create_before_destroy", rules.createBeforeDestroy);
    this.add(managed(mains), "replace_triggered_by", referencesTo(this.spec, rules.replaceTriggeredBy ?? []));
    this.add(mains, "precondition", this.conditions(rules.precondition));
    this.add(mains, "postcondition", this.conditions(rules.postcondition));
    if (rules.ignoreChanges === "all") this.edit(all, "ignore_changes", () => "all");
    else for (const argument of rules.ignoreChanges ?? []) this.ignore(all, argument);
  }

  private setSwitch(members: Member[], rule: string, value: boolean | undefined): void {
    if (value === undefined) return;
    const reached = value ? members : members.filter((member) => isResource(member.type));
    this.edit(reached, rule, (own) => own ?? value);
  }

  private add(members: Member[], rule: string, items: Json[]): void {
    if (items.length === 0) return;
    this.edit(members, rule, (own) =>
      own === "all" ? own : [...items, ...(Array.isArray(own) ? own : blocksIn(own))],
    );
  }

  /** Terraform refuses to ignore an argument that a type lacks, so the rule goes to the types that have it. */
  private ignore(members: Member[], argument: string): void {
    const name = argument.split(/[.[]/)[0];
    const reached = members.filter((member) => {
      const schema = Schema.of(member.element);
      return schema.has(name) || (schema.names.length === 0 && this.tree.mainsOf(this.spec).includes(member));
    });
    this.add(reached, "ignore_changes", [argument]);
    if (reached.length > 0 || members.length === 0) return;
    const hint = didYouMean(name, new Set(members.flatMap((member) => Schema.of(member.element).names)));
    const message = `ignoreChanges names "${name}", which is no argument of any resource here.`;
    if (hint) this.findings.problem(this.spec.construct, message + hint);
    else this.findings.warning(this.spec.construct, `${message} It has no effect.`);
  }

  private conditions(conditions: TerraformCondition[] = []): Json[] {
    const blocks = conditions.map(({ condition, errorMessage }) => ({ condition, error_message: errorMessage }));
    return resolve<Json[]>(this.spec.construct, blocks);
  }

  private edit(members: Member[], rule: string, change: (own: Json | undefined) => Json): void {
    for (const member of members) {
      if (member.type !== "module") {
        member.body.lifecycle = { ...lifecycleOf(member), [rule]: change(lifecycleOf(member)[rule]) };
        continue;
      }
      this.findings.problem(
        this.spec.construct,
        `Terraform has no ${rule} for a module, so the rule would not hold for ${where(member.element)}. ` +
          "Set it inside the module, and on the entry's other resources themselves.",
      );
    }
  }
}
