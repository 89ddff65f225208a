import { checkEdit } from "../../../core/edits";
import { KeyedEntry } from "../../../core/entry";
import { checkFields, entriesOf, ENTRY_FIELDS } from "../../../core/fields";
import { report } from "../../../core/findings";
import { KeyedGroup } from "../../../core/group";
import { reportAll } from "../../../core/problems";
import { UNNAMED } from "../../../core/spec";
import { Cidr, contains, formatCidr, overlappingPairs, overlaps } from "../../../net/cidr";
import { knownCidr, strayProblems } from "../../common/problems";
import { aws } from "../../common/provider";
import { companionOptions } from "../../../core/switches";
import { VpcOptions } from "../props/vpcs";
import { enter, SecondaryRange } from "../site";
import { vpcRangeProblems } from "./ranges";

const PRIVATE_BLOCKS = ["10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16"];
const blockOf = (cidr: Cidr) => PRIVATE_BLOCKS.find((block) => contains(knownCidr(block)!, cidr));

export function addSecondaryRanges(vpc: KeyedEntry, options: VpcOptions, vpcId: string): SecondaryRange[] {
  const given = entriesOf(vpc, "secondaryCidrBlocks", options.secondaryCidrBlocks);
  const ownOptions = new Map(entriesOf(vpc, "secondaryRangeOptions", options.secondaryRangeOptions));
  const keys = given.map(([key]) => key.normalize("NFC"));
  reportAll(vpc, strayProblems("secondaryRangeOptions", ownOptions.keys(), keys, "key of secondaryCidrBlocks"));

  const group = new KeyedGroup(vpc, "range");
  const ranges = given.map(([key, cidrBlock]): SecondaryRange => {
    const own = ownOptions.get(key) ?? {};
    checkFields(group, own, ENTRY_FIELDS, key);
    const entry = enter(group, key, own, options);
    const association = aws.vpcRange(entry, UNNAMED, { region: options.region, vpcId, cidrBlock });
    entry.markMain(association);
    checkRange(entry, cidrBlock, knownCidr(options.cidrBlock));
    return { key: entry.key, cidrBlock, entry, association, companion: companionOptions(own) };
  });
  const sure = ranges.filter(({ entry, cidrBlock }) => !entry.absent && knownCidr(cidrBlock));
  for (const [wide, narrow] of overlappingPairs(sure, ({ cidrBlock }) => knownCidr(cidrBlock)!)) {
    report(
      narrow.entry,
      `${narrow.cidrBlock} overlaps ${wide.cidrBlock} of "${wide.key}". Give each a range of its own.`,
    );
  }
  return ranges;
}

function checkRange(entry: KeyedEntry, cidrBlock: string, primary: Cidr | undefined): void {
  reportAll(entry, vpcRangeProblems("secondaryCidrBlocks", cidrBlock));
  const cidr = knownCidr(cidrBlock);
  if (!cidr) return;
  if (primary && overlaps(primary, cidr)) {
    report(entry, `${cidrBlock} overlaps the VPC's ${formatCidr(primary)}. Give a range outside it.`);
  } else if (primary && blockOf(cidr) && blockOf(cidr) !== blockOf(primary)) {
    const blocks = [blockOf(primary) ?? [], "100.64.0.0/10"].flat().join(" or ");
    report(entry, `AWS adds no part of ${blockOf(cidr)} to a VPC of ${formatCidr(primary)}. Give a part of ${blocks}.`);
  }
  checkEdit(
    entry,
    "secondaryCidrBlock",
    { cidrBlock },
    (before) =>
      before.cidrBlock !== cidrBlock &&
      overlaps(cidr, knownCidr(before.cidrBlock)!) &&
      `it was ${before.cidrBlock}, and AWS cannot resize a range or give up one that has subnets. Put that back, and add another range.`,
    "If the range has no subnet that stays",
  );
}
