import { TerraformStack } from "cdktf";
import { Construct, IConstruct } from "constructs";
import { append } from "../util/collections";
import { checkFields, COUNT_MOVE_FIELDS, KEYED_FIELDS } from "./fields";
import { fail } from "./findings";
import { CountMove, KeyedProps } from "./options";
import { specAbove, specOf, specs, where } from "./spec";
import { enableKeys } from "./synth/enable";
import { typeOf } from "./synth/member";
import { textMap } from "./tokens";

/**
 * A construct whose resources have readable addresses and follow its moves, lifecycle rules and tags.
 *
 * It is the base of groups, entries and every construct of this library, and can be the base of yours.
 */
export class KeyedScope extends Construct {
  constructor(scope: Construct, id: string, props: KeyedProps = {}) {
    super(scope, id);
    const parent = specAbove(this);
    if (!parent) enableKeys(TerraformStack.of(this));
    checkFields(this, props, KEYED_FIELDS);
    specs.set(this, { construct: this, parent, props });
    if (props.tags) this.addTags(props.tags);
    if (props.movedFromCount) this.addMovedFromCount(props.movedFromCount);
  }

  /** Tags every resource in here that has a `tags` map. Tags that are set closer to a resource win. */
  public addTags(tags: Record<string, string>): void {
    (specOf(this).tags ??= []).push(textMap(tags));
  }

  /** Takes over one more old `count` block. */
  public addMovedFromCount(move: CountMove): void {
    checkFields(this, move, COUNT_MOVE_FIELDS);
    (specOf(this).countMoves ??= []).push(move);
  }

  /**
   * Says that a resource in here had another construct id, so that it moves. Call it again for each later id.
   *
   * @param resource A resource or module of this construct or entry, and of none that is nested in it.
   * @param formerId Its id below this scope, with `/` between the ids of any plain constructs on the way.
   */
  public addFormerId(resource: IConstruct, formerId: string): void {
    const spec = specOf(this);
    if (specAbove(resource) !== spec || !typeOf(resource)) {
      fail(this, `${where(resource)} is not a resource of this scope. Call addFormerId on the entry that it is in.`);
    }
    append((spec.formerIds ??= new Map()), resource, formerId);
  }

  /**
   * Says what this construct stands for: a resource or a group inside it.
   *
   * `importId`, `createBeforeDestroy`, `replaceTriggeredBy` and conditions go to the main resources,
   * and a lock proves a rename by them. Unless some are marked, all the construct's own resources are main.
   */
  public markMain(main: IConstruct): void {
    if (main === this || !main.node.scopes.includes(this)) {
      fail(this, `${where(main)} is not inside it, so cannot be its main resource. Create the resource in this scope.`);
    }
    (specOf(this).mains ??= []).push(main);
  }

  /** Makes every resource in here wait for every resource in another construct, those added later too. */
  public runAfter(other: IConstruct): void {
    (specOf(this).runsAfter ??= []).push(other);
  }
}
