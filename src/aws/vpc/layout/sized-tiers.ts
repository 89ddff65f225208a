import { report } from "../../../core/findings";
import { numberProblems, reportAll } from "../../../core/problems";
import { ADD_A_LOCK, parsedRanges, RANGE, RangeChooser, Wording } from "../../../core/sized-ranges";
import { Choices, choicesOf } from "../../../core/synth/lock-link";
import { isKnown, isToken } from "../../../core/tokens";
import { overlaps } from "../../../net/cidr";
import { knownCidr, strayProblems } from "../../common/problems";
import { IpFamily } from "../props/tiers";
import { cellsOf, Layout } from "./layout";

const WORDING: Wording = {
  noun: "tier",
  field: "cidrBlock",
  give: (range) => `cidrBlock: "${range}"`,
  resizing: "replaces its subnets",
};

/** Gives each tier that has only a `prefixLength` the range that it had before, or else a free one. */
export function chooseRanges(layout: Layout, narrowest: number): void {
  const choices = choicesOf(layout.entry);
  const secondary = new Map(Object.entries(layout.options.secondaryCidrBlocks ?? {}));
  const sized = layout.tiers.flatMap((tier) => {
    const { entry } = tier;
    const { prefixLength, cidrBlock, secondaryRange: key, ipFamily } = tier.options;
    if (prefixLength === undefined || cidrBlock !== undefined || ipFamily === IpFamily.IPV6) return [];
    const space = knownCidr(key === undefined ? layout.range : secondary.get(key));
    const problems = [
      ...numberProblems("prefixLength", prefixLength, space?.prefixLength ?? 16, narrowest),
      ...strayProblems(
        "secondaryRange",
        key === undefined ? [] : [key],
        [...secondary.keys()],
        "key of secondaryCidrBlocks",
      ),
    ];
    reportAll(entry, problems);
    if (!choices)
      report(entry, `prefixLength needs a lock to keep the range that is chosen. Give cidrBlock, or ${ADD_A_LOCK}.`);
    else if (hasTokenRanges(layout)) {
      report(entry, "prefixLength cannot find a free range while another range of the VPC is a token. Give cidrBlock.");
    } else if (space && problems.length === 0)
      return [{ tier, entry, prefixLength, within: [space], range: undefined as string | undefined }];
    return [];
  });
  if (sized.length === 0) return;

  const chooser = new RangeChooser(layout.entry, choices!, WORDING);
  chooser.choose(
    sized,
    () => parsedRanges(rangesIn(layout)),
    ({ tier, within }, taken) => {
      for (const cell of tier.cells.filter(({ cidrBlock }) => cidrBlock === undefined)) {
        const recorded = chooser.recall(cell.entry, within, (cidr) => !taken.some((other) => overlaps(other, cidr)));
        if (recorded.length === 1) cell.cidrBlock = recorded[0];
      }
    },
  );
  for (const { tier, range } of sized) tier.range = range;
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

const rangesIn = (layout: Layout) => [
  ...layout.tiers.map(({ range }) => range),
  ...cellsOf(layout).map(({ cidrBlock }) => cidrBlock),
];

function hasTokenRanges(layout: Layout): boolean {
  return [layout.range, ...Object.values(layout.options.secondaryCidrBlocks ?? {}), ...rangesIn(layout)].some(isToken);
}
