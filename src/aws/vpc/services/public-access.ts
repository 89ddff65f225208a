import { TerraformResource } from "cdktf";
import { checkFields, entriesOf, ENTRY_FIELDS, entryOptions, Fields, oneOf, required } from "../../../core/fields";
import { KeyedGroup } from "../../../core/group";
import { reportAll } from "../../../core/problems";
import { KeyedScope } from "../../../core/scope";
import { UNNAMED } from "../../../core/spec";
import { aws } from "../../common/provider";
import { regionProblems } from "../../common/regions";
import { cellsOf, Layout } from "../layout/layout";
import { PublicAccessBlockMode, PublicAccessBlockOptions } from "../props/settings";
import { Site } from "../site";
import { Subnets } from "../subnets";

const FIELDS: Fields<PublicAccessBlockOptions> = { mode: required(oneOf(PublicAccessBlockMode)), ...ENTRY_FIELDS };

export function blockPublicAccess(network: KeyedScope, byRegion: Record<string, PublicAccessBlockOptions>): KeyedGroup {
  const group = new KeyedGroup(network, "public_access_block");
  for (const [region, options] of entriesOf(network, "blockPublicAccess", byRegion)) {
    checkFields(group, options, FIELDS, region);
    const entry = group.entry(region, entryOptions(options));
    reportAll(entry, regionProblems(region, "the key"));
    entry.markMain(aws.publicAccessBlock(entry, UNNAMED, { region, internetGatewayBlockMode: options.mode }));
  }
  return group;
}

export function addExclusions(layout: Layout, site: Site, subnets: Subnets): TerraformResource[] {
  const add = (scope: KeyedScope, id: string, mode: string | undefined, of: object, ...words: string[]) =>
    mode === undefined
      ? []
      : aws.publicAccessExclusion(scope, id, {
          region: site.region,
          internetGatewayExclusionMode: mode,
          tags: site.nameTag(scope, ...words),
          ...of,
        });
  return [
    add(layout.entry, "vpc_exclusion", layout.options.publicAccessExclusion, { vpcId: site.vpcId }),
    ...cellsOf(layout).map((cell) => {
      const { entry, tier, zone } = cell;
      const of = { subnetId: subnets.resourceOf(cell).id };
      return add(entry, "subnet_exclusion", tier.options.publicAccessExclusion, of, tier.key, zone);
    }),
  ].flat();
}
