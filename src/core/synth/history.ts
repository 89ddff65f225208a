import { TerraformStack } from "cdktf";
import { IConstruct } from "constructs";
import { append } from "../../util/collections";
import { Findings, listOf } from "../findings";
import { constructId } from "../keys";
import { isKeyStep, keyStep, lastStep, nameSteps, Path } from "../path";
import { lineage, Spec, specs } from "../spec";
import { isToken } from "../tokens";
import { Member } from "./member";

/** The paths that keyed constructs have had, by their `movedFrom`. */
export class History {
  private readonly known = new Map<Spec, Path[]>();

  /** Ends with today's path. Nobody says which level was renamed first, so every combination is listed. */
  public pathsOf(spec: Spec): Path[] {
    let paths = this.known.get(spec);
    if (!paths) {
      const { above, steps } = lastStep(spec.construct);
      const own = [...(spec.entry?.movedFrom ?? []).map((key) => [keyStep(key)]), steps];
      paths = [
        ...(spec.props.movedFrom ?? []).flatMap((former) => this.read(spec, former)),
        ...(above ? this.pathsOf(above) : [[]]).flatMap((base) => own.map((step) => [...base, ...step])),
      ];
      this.known.set(spec, paths);
    }
    return paths;
  }

  /** Follows a written path through today's tree, which tells its keys from its construct ids. */
  public read(spec: Spec, written: string): Path[] {
    const ids = written.split("/").filter((id) => id !== "");
    const ancestors = lineage(spec.parent);
    let construct: IConstruct | undefined = TerraformStack.of(spec.construct);
    let bases: Path[] = [[]];
    let steps: string[] = [];
    for (const [index, id] of ids.entries()) {
      const isKey: boolean = index < ids.length - 1 && !!construct && !!specs.get(construct)?.entries;
      construct = construct?.node.tryFindChild(isKey ? constructId(id) : id);
      steps.push(...(isKey ? [keyStep(id)] : nameSteps([id])));
      const ancestor = ancestors.find((above) => above.construct === construct);
      if (ancestor) [bases, steps] = [this.pathsOf(ancestor), []];
    }
    return bases.map((base) => [...base, ...steps]);
  }
}

/** Refuses the renames that Terraform would reject, or would carry out by destroying something. */
export function checkFormerKeys({ construct, entries }: Spec, findings: Findings): void {
  const claims = new Map<string, string[]>();
  for (const [key, { entry }] of entries ?? []) {
    for (const former of new Set(entry!.movedFrom)) if (former !== key) append(claims, former, key);
  }
  for (const [former, keys] of claims) {
    const [key] = keys.sort();
    const [from, to] = [JSON.stringify(former), JSON.stringify(key)];
    if (keys.length > 1) {
      findings.problem(
        construct,
        `${listOf(keys)} all claim the former key ${from}. An object can go to one key only: keep it in one movedFrom.`,
      );
    } else if (claims.get(key)?.includes(former)) {
      if (key < former) continue;
      findings.problem(
        construct,
        `${from} and ${to} swap keys, which Terraform cannot do in one apply. Apply three edits in turn: ` +
          `rename ${from} to a spare key; rename ${to} to ${from}; rename the spare key to ${to}. ` +
          "Each edit keeps only its own movedFrom.",
      );
    } else if (entries!.has(former)) {
      findings.problem(
        construct,
        `${to} is moved from ${from}, which is still a key. First apply the rename without an entry ${from}, ` +
          `in every environment; then drop ${from} from movedFrom and add the new entry.`,
      );
    }
  }
}

/** A path that starts with the stack's id moves nothing, and the construct would be built anew. */
export function checkFormerPaths({ construct, props }: Spec, findings: Findings): void {
  for (const former of props.movedFrom ?? []) {
    const prefix = `${TerraformStack.of(construct).node.id}/`;
    if (!former.startsWith(prefix)) continue;
    findings.warning(
      construct,
      `movedFrom "${former}" starts with the stack's id, but these paths start below the stack. ` +
        `Did you mean "${former.slice(prefix.length)}"?`,
    );
  }
}

/** A token's text holds a counter that unrelated edits change, and the address would change with it. */
export function checkLiteralIds({ element, path }: Member, findings: Findings): void {
  if (!path.some((step) => !isKeyStep(step) && /TfToken|\d_\d+e_2\d\d/.test(step))) return;
  const culprit = element.node.scopes.find(({ node }) => isToken(node.id));
  if (!culprit) return;
  findings.problem(
    culprit,
    "its construct id holds a token, so its addresses would change with unrelated edits. Give it a literal id. " +
      "If it has been applied, keep its objects with movedFrom and the id that `terraform state list` shows.",
  );
}
