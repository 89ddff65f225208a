import { IConstruct } from "constructs";
import { groupBy } from "../../util/collections";
import { Findings, listOf } from "../../core/findings";
import { isKnown } from "../../core/tokens";
import { regionProblems } from "../common/regions";
import { enabledCells } from "./layout/layout";
import { Link } from "./peering/problems";
import { Vpc } from "./vpc";

const QUOTAS = { VPCs: 5, "Elastic IPs": 5, subnets: 200, peerings: 50 };

/** Checks what only shows once the construct has all its VPCs and peerings. */
export function reviewNetwork(network: IConstruct, all: Vpc[], links: Link[], findings: Findings): void {
  const vpcs = all.filter(({ entry }) => !entry.absent);
  const checkQuota = (construct: IConstruct, what: keyof typeof QUOTAS, count: number, place: string) => {
    if (count <= QUOTAS[what]) return;
    findings.warning(
      construct,
      `${count} ${what} in ${place} are more than the default quota of ${QUOTAS[what]}. Check the account's quota.`,
    );
  };
  const byRegion = groupBy(
    vpcs.filter(({ region }) => isKnown(region) && regionProblems(region).length === 0),
    ({ region }) => region,
  );
  for (const [region, local] of byRegion) {
    checkQuota(network, "VPCs", local.filter(({ layout }) => layout.options.vpcId === undefined).length, region);
    checkQuota(
      network,
      "Elastic IPs",
      local.reduce((sum, { gateways }) => sum + gateways.nat.ownAddressCount, 0),
      region,
    );
  }
  for (const vpc of vpcs) {
    const peerings = links.filter(({ sides }) => sides.some((side) => side.vpc === vpc));
    checkQuota(vpc.entry, "subnets", enabledCells(vpc.layout).length, "one VPC");
    checkQuota(vpc.entry, "peerings", peerings.length, "one VPC");
  }

  const partitions = groupBy([...byRegion.keys()].sort(), (region) => /^(cn|us-gov)-/.exec(region)?.[1]);
  if (partitions.size < 2) return;
  findings.problem(
    network,
    `the regions ${listOf([...partitions.values()].map(([region]) => region))} are in different partitions, and a ` +
      "provider reaches only one. Give each partition a construct of its own, with its own provider.",
  );
}
