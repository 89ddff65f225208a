import { ENTRY_FIELDS, Fields, is, oneOf } from "../../../core/fields";
import { Problem, problem } from "../../../core/problems";
import { isKnown } from "../../../core/tokens";
import { contains, formatCidr } from "../../../net/cidr";
import { ENTRIES } from "../../common/fields";
import { canonicalCidr, cidrProblems, idProblems, knownCidr } from "../../common/problems";
import { cellsOf, Layout, rangesOfVpc } from "../layout/layout";
import { RouteOptions, RouteTarget, VpcGateway } from "../props/routes";
import { DEFAULT_ROUTES, Destination, Target } from "./route-table";

/** How the id of each kind of target starts. The provider accepts some mix-ups, and then plans a change for ever. */
const PREFIXES = {
  transitGatewayId: ["tgw-"],
  vpcEndpointId: ["vpce-"],
  networkInterfaceId: ["eni-"],
  gatewayId: ["igw-", "vgw-"],
  natGatewayId: ["nat-"],
  egressOnlyGatewayId: ["eigw-"],
  vpcPeeringConnectionId: ["pcx-"],
  coreNetworkArn: ["arn:"],
  carrierGatewayId: ["cagw-"],
  localGatewayId: ["lgw-"],
};
const BY_ID = Object.keys(PREFIXES) as (keyof typeof PREFIXES)[];

export const TARGET_FIELDS: Fields<RouteTarget> = {
  transitGateway: is.string,
  gateway: oneOf(VpcGateway),
  ...(Object.fromEntries(BY_ID.map((field) => [field, is.string])) as Record<(typeof BY_ID)[number], typeof is.string>),
  ...ENTRY_FIELDS,
};

export const ROUTE_FIELDS: Fields<RouteOptions> = {
  destination: is.string,
  destinationIpv6CidrBlock: is.string,
  destinationPrefixListId: is.string,
  zoneTargets: ENTRIES,
  ...TARGET_FIELDS,
};

export const targetFieldsIn = (target: RouteTarget) =>
  (["transitGateway", "gateway", ...BY_ID] as const).filter((field) => target[field] !== undefined);

export function rangeDestination(range: string): Destination {
  const written = canonicalCidr(range);
  return knownCidr(range)?.family === 6 ? { destinationIpv6CidrBlock: written } : { destinationCidrBlock: written };
}

export function destinationOf(route: RouteOptions): Destination | Problem {
  const { destination, destinationIpv6CidrBlock: ipv6, destinationPrefixListId: list } = route;
  const given = (["destination", "destinationIpv6CidrBlock", "destinationPrefixListId"] as const).filter(
    (field) => route[field] !== undefined,
  );
  if (given.length === 0) return problem("destination", 'is missing. Give a range, such as "172.16.0.0/12".');
  if (given.length > 1) return problem(given[0], `and ${given[1]} are two destinations. Write a route for each.`);
  if (list !== undefined) return idProblems(given[0], [list], "pl-")[0] ?? { destinationPrefixListId: list };
  if (ipv6 !== undefined)
    return cidrProblems(given[0], ipv6, 6)[0] ?? { destinationIpv6CidrBlock: canonicalCidr(ipv6) };
  if (destination!.startsWith("pl-")) return { destinationPrefixListId: destination };
  return cidrProblems("destination", destination)[0] ?? rangeDestination(destination!);
}

/** What AWS or the provider would refuse of a destination and a target together. */
export function routeProblems(to: Destination, target: Target, layout: Layout): Problem[] {
  const field = BY_ID.find((it) => target[it] !== undefined)!;
  const refusals: Partial<Record<typeof field, string | false | undefined>> = {
    egressOnlyGatewayId: to.destinationCidrBlock && "An egress-only gateway carries IPv6 alone.",
    carrierGatewayId: to.destinationIpv6CidrBlock && "A carrier gateway carries IPv4 alone.",
    vpcEndpointId: to.destinationPrefixListId && "An endpoint takes a range, and no prefix list.",
    natGatewayId:
      isKnown(to.destinationIpv6CidrBlock) &&
      to.destinationIpv6CidrBlock !== DEFAULT_ROUTES.default_nat64.destinationIpv6CidrBlock &&
      "Of IPv6, a NAT gateway carries 64:ff9b::/96 alone.",
  };
  return [
    ...idProblems(field, [target[field]!], ...PREFIXES[field]),
    ...(refusals[field] ? [problem("destination", `does not suit the target. ${refusals[field]} Change one.`)] : []),
    ...localProblems(to.destinationCidrBlock, field, layout),
  ];
}

/** Traffic within the VPC can only be led through an appliance, for one whole subnet. */
function localProblems(range: string | undefined, targetField: string, layout: Layout): Problem[] {
  const cidr = knownCidr(range);
  const own = cidr && rangesOfVpc(layout).find((it) => contains(it, cidr));
  if (!own) return [];
  // A VPC that exists has subnets that are not ours.
  const isSubnet =
    layout.options.vpcId === undefined
      ? cellsOf(layout).some(({ cidrBlock }) => cidrBlock === range || !isKnown(cidrBlock))
      : own.prefixLength < cidr.prefixLength;
  if (isSubnet && ["networkInterfaceId", "vpcEndpointId", "natGatewayId"].includes(targetField)) return [];
  const remedy = "Give the range of one subnet, and an endpoint, an interface or a NAT gateway as the target.";
  return [problem("destination", `"${range}" lies in the VPC's own ${formatCidr(own)}. ${remedy}`)];
}
