import { unique } from "../../../util/collections";
import { listOf, report } from "../../../core/findings";
import { numberProblems, reportAll } from "../../../core/problems";
import { Choices, choicesOf } from "../../../core/synth/lock-link";
import { isKnown, isToken } from "../../../core/tokens";
import { Cidr, contains, firstFreePart, formatCidr, overlappingPairs, overlaps } from "../../../net/cidr";
import { knownCidr } from "../../common/problems";
import { cellsOf, Layout, Tier } from "./layout";

/** The name of the choice, for a tier and for a subnet alike. */
const RANGE = "cidrBlock";

export const ADD_A_LOCK = 'create new KeyLock(stack, "keys") before this construct';

const parsed = (values: (string | undefined)[]) => values.flatMap((value) => knownCidr(value) ?? []);

/** Gives each tier that has only a `prefixLength` the range that it had before, or else a free one. */
export function chooseRanges(layout: Layout, vpc: Cidr | undefined, sizes: { least: number; most: number }): void {
  const choices = choicesOf(layout.entry);
  const sized = layout.tiers.filter(({ entry, options: { prefixLength, cidrBlock } }) => {
    if (prefixLength === undefined || cidrBlock !== undefined) return false;
    const problems = numberProblems("prefixLength", prefixLength, sizes.least, sizes.most);
    reportAll(entry, problems);
    if (!choices)
      report(entry, `prefixLength needs a lock to keep the range that is chosen. Give cidrBlock, or ${ADD_A_LOCK}.`);
    else if (hasTokenRanges(layout)) {
      report(entry, "prefixLength cannot find a free range while another range of the VPC is a token. Give cidrBlock.");
    } else return problems.length === 0;
    return false;
  });
  if (!choices || !vpc || sized.length === 0) return;

  const everUsed = parsed(choices.recallInside(layout.entry, RANGE));
  const taken = () => parsed([...layout.tiers.map(({ range }) => range), ...cellsOf(layout).map((it) => it.cidrBlock)]);
  const memory = new RangeMemory(choices, vpc, everUsed.length === 0);
  // All recalled ranges are in place before any is chosen.
  const unplaced = sized.filter((it) => !memory.restore(it, taken()));
  refuseSharedRanges(sized, (length) => firstFreePart(vpc, length, [...taken(), ...everUsed]));
  for (const tier of unplaced) {
    const free = firstFreePart(vpc, tier.options.prefixLength!, [...taken(), ...everUsed]);
    if (free) tier.range = formatCidr(free);
    else {
      report(
        tier.entry,
        `${formatCidr(vpc)} has no free /${tier.options.prefixLength}; the ranges of removed tiers count as taken. ` +
          "Give a longer prefixLength or a cidrBlock, or run `cdktf-keyed prune` once every environment has applied the removals.",
      );
    }
  }
}

/** Two branches that each add a tier both take the first free range. */
function refuseSharedRanges(sized: Tier[], freeRange: (prefixLength: number) => Cidr | undefined): void {
  const placed = sized.filter(({ range }) => range !== undefined);
  for (const [one, other] of overlappingPairs(placed, ({ range }) => knownCidr(range)!)) {
    const free = freeRange(Math.min(one.options.prefixLength!, other.options.prefixLength!));
    report(
      other.entry,
      `the lock has ${other.range} for it and ${one.range} for the tier ${JSON.stringify(one.key)}, as happens when ` +
        "two branches each add a tier. For one synth, give the tier that was never applied " +
        `${free ? `cidrBlock: "${formatCidr(free)}"` : "a free cidrBlock"} in place of its prefixLength.`,
    );
  }
}

/** Given ranges are recorded too, so that they stay when they are dropped and are never handed to another tier. */
export function recordRanges(layout: Layout): void {
  const choices = choicesOf(layout.entry);
  for (const { entry, range, options } of layout.tiers) {
    if (isKnown(range)) choices?.record(entry, RANGE, range, options.cidrBlock === undefined);
  }
  for (const { entry, cidrBlock } of cellsOf(layout)) if (isKnown(cidrBlock)) choices?.record(entry, RANGE, cidrBlock);
}

/** Whether the lock has nothing under the VPC's path, but has one of its subnets under the same keys at another. */
export function hasTwinElsewhere(layout: Layout, choices: Choices): boolean {
  if (choices.recallInside(layout.entry, RANGE).length > 0) return false;
  return cellsOf(layout).some(
    ({ entry, cidrBlock }) => !isKnown(cidrBlock) || choices.recallNamesakes(entry, RANGE).includes(cidrBlock),
  );
}

function hasTokenRanges(layout: Layout): boolean {
  const ranges = [...layout.tiers.map(({ range }) => range), ...cellsOf(layout).map(({ cidrBlock }) => cidrBlock)];
  return [layout.options.cidrBlock, ...ranges].some(isToken);
}

class RangeMemory {
  constructor(
    private readonly choices: Choices,
    private readonly vpc: Cidr,
    /** The lock has nothing under the VPC's path, so its construct may have moved here. */
    private readonly mayHaveMoved: boolean,
  ) {}

  /** Gives a tier and its subnets their recorded ranges. Returns false if the tier is still to be given one. */
  public restore(tier: Tier, taken: Cidr[]): boolean {
    const { entry, options } = tier;
    const ranges = this.recall(entry, () => true);
    const [range] = ranges;
    if (ranges.length > 1) {
      report(
        entry,
        `the lock has ${listOf(ranges)} for tiers of this name in other constructs, and this may be one of them. ` +
          "If the construct has moved, give it movedFrom; if it is new, give cidrBlock once.",
      );
    } else if (range !== undefined && knownCidr(range)!.prefixLength !== options.prefixLength) {
      const problem =
        `prefixLength is ${options.prefixLength}, but the lock has ${range} for it, and a new size replaces its ` +
        "subnets. Restore the size, or give the new range as cidrBlock once.";
      return !this.choices.confirm(entry, problem, "If that range was never applied");
    } else tier.range = range;

    for (const cell of tier.cells.filter(({ cidrBlock }) => cidrBlock === undefined)) {
      const recorded = this.recall(cell.entry, (cidr) => !taken.some((other) => overlaps(other, cidr)));
      if (recorded.length === 1) cell.cidrBlock = recorded[0];
    }
    return range !== undefined;
  }

  /** A range outside the VPC belongs to one that has been replaced, or to another. */
  private recall(owner: Tier["entry"], isFree: (cidr: Cidr) => boolean): string[] {
    const own = this.choices.recall(owner, RANGE);
    const namesakes = this.mayHaveMoved ? parsed(this.choices.recallNamesakes(owner, RANGE)).filter(isFree) : [];
    const candidates = own === undefined ? namesakes : parsed([own]);
    return unique(candidates.filter((cidr) => contains(this.vpc, cidr)).map(formatCidr)).sort();
  }
}
