import { TerraformElement, TerraformLocal, TerraformOutput, TerraformStack } from "cdktf";
import { IConstruct } from "constructs";
import { append, sortBy } from "../../util/collections";
import { resolve } from "../cdktf-internals";
import { Findings } from "../findings";
import { addressAt, blockName, flatKey, lastStep, nameSteps } from "../path";
import { lineage, Spec, specs } from "../spec";
import { withKey } from "../../terraform/address";
import { blocksIn, JsonObject } from "../../terraform/json";
import { asTemplate, bodyIn, mapBareReferences } from "../../terraform/config";
import { History } from "./history";
import { isData, Member, typeOf } from "./member";
import { presenceOf } from "./presence";

/** The keyed constructs of a stack and what is in them, found without resolving anything. */
export function survey(stack: TerraformStack) {
  const found = {
    specs: [] as Spec[],
    /** What folds. */
    keyed: [] as [TerraformElement, Spec][],
    /** Outputs and locals inside keyed constructs. */
    values: [] as [TerraformElement, Spec][],
    /** Resources, data sources and modules outside them. */
    plain: [] as TerraformElement[],
  };
  const visit = (construct: IConstruct, above?: Spec) => {
    const spec = specs.get(construct);
    const element = construct as TerraformElement;
    if (spec) found.specs.push(spec);
    else if (!typeOf(construct)) {
      const isValue = TerraformOutput.isTerraformOutput(construct) || construct instanceof TerraformLocal;
      if (isValue && above) found.values.push([element, above]);
    } else if (above) found.keyed.push([element, above]);
    else found.plain.push(element);
    for (const child of construct.node.children) if (!TerraformStack.isStack(child)) visit(child, spec ?? above);
  };
  visit(stack);
  return found;
}

/** The members of a stack, and the keyed constructs that they are in. */
export class Tree {
  public readonly specs: Spec[];
  /** Sorted by address, so that nothing downstream can depend on the order of construction. */
  public readonly members: Member[];
  public readonly history = new History();
  private readonly byElement = new Map<IConstruct, Member>();
  private readonly membersBySpec = new Map<Spec, Member[]>();
  private readonly childrenBySpec = new Map<Spec | undefined, Spec[]>();
  private readonly mainsBySpec = new Map<Spec, Member[]>();

  constructor(
    public readonly stack: TerraformStack,
    found: ReturnType<typeof survey>,
    private readonly findings: Findings,
  ) {
    this.specs = found.specs;
    for (const spec of found.specs) append(this.childrenBySpec, spec.parent, spec);
    const members = found.keyed.flatMap(([element, spec]) => this.read(element, spec) ?? []);
    this.members = sortBy(members, (member) => member.address);
    for (const member of this.members) {
      this.byElement.set(member.element, member);
      append(this.membersBySpec, member.spec, member);
    }
  }

  public membersIn(construct: IConstruct): Member[] {
    return construct.node.findAll().flatMap((inside) => this.byElement.get(inside) ?? []);
  }

  public specsIn(spec: Spec): Spec[] {
    return (this.childrenBySpec.get(spec) ?? []).flatMap((child) => [child, ...this.specsIn(child)]);
  }

  /** What a keyed construct stands for: what it marked, else its own resources, else what its entries stand for. */
  public mainsOf(spec: Spec): Member[] {
    let mains = this.mainsBySpec.get(spec);
    if (!mains) this.mainsBySpec.set(spec, (mains = this.findMains(spec)));
    return mains;
  }

  private findMains(spec: Spec): Member[] {
    if (spec.mains) {
      return spec.mains.flatMap((main) => (specs.has(main) ? this.mainsOf(specs.get(main)!) : this.membersIn(main)));
    }
    const own = this.membersBySpec.get(spec) ?? [];
    const managed = own.filter((member) => !isData(member.type));
    if (managed.length > 0 && !spec.entries?.size) return managed;
    const nested = (this.childrenBySpec.get(spec) ?? []).flatMap((child) => this.mainsOf(child));
    return nested.length > 0 ? nested : own;
  }

  private read(element: TerraformElement, spec: Spec): Member | undefined {
    const type = typeOf(element)!;
    const { steps } = lastStep(element);
    const ownSteps = [...(spec.formerIds?.get(element) ?? []).map((id) => nameSteps(id.split("/"))), steps];
    const paths = this.history.pathsOf(spec).flatMap((above) => ownSteps.map((own) => [...above, ...own]));
    const path = paths.pop()!;
    const [name, key] = [blockName(path), flatKey(path)];
    const id = withKey(name, key);

    const fragment = element.toTerraform();
    const written = bodyIn(fragment, type, id);
    if (!written) return this.refuseForeignId(element, id);
    const { "//": _comment, ...unresolved } = written;
    const body = resolve<JsonObject>(this.stack, unresolved);
    if (body.count !== undefined || body.for_each !== undefined) {
      const remedy = body.count === undefined ? "a nested forEach" : "`enabled`, or a nested forEach";
      this.findings.problem(element, `count and forEach cannot be set inside a keyed construct. Use ${remedy}.`);
    }
    if (body.lifecycle) body.lifecycle = blocksIn(body.lifecycle)[0];
    mapBareReferences(body, asTemplate);

    const own = (section: string) => (fragment[section] ? blocksIn(resolve(this.stack, fragment[section]))[0] : {});
    const movedFromId = own("moved").from as string | undefined;
    const formerAddresses = paths.map((former) => addressAt(type, former));
    const presence = presenceOf(spec);
    return {
      element,
      spec,
      type,
      path,
      name,
      key,
      address: `${type}.${id}`,
      presence,
      forgotten: presence === false && lineage(spec).some(({ entry }) => entry?.forget),
      body,
      placedName: name,
      formerAddresses: movedFromId ? [movedFromId, ...formerAddresses] : formerAddresses,
      takenOver: movedFromId ? [movedFromId] : [],
      importId: (own("import").id as string | undefined) ?? resolve<string>(this.stack, spec.imports?.get(element)),
    };
  }

  private refuseForeignId(element: TerraformElement, id: string): undefined {
    this.findings.problem(
      element,
      `its address is ${id} here, so overrideLogicalId, moveTo and moveToId cannot apply. ` +
        "Remove the call, and give the entry movedFromAddress or movedFrom to keep an existing object.",
    );
    return undefined;
  }
}
