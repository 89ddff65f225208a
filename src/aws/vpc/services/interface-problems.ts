import { Problem, problem } from "../../../core/problems";
import { isKnown, isToken } from "../../../core/tokens";
import { contains, formatCidr, tryParseCidr } from "../../../net/cidr";
import { knownCidr, strayProblems } from "../../common/problems";
import { Cell, isEnabled } from "../layout/layout";
import { DnsRecordIpType, InterfaceEndpointOptions } from "../props/services";
import { IpFamily } from "../props/tiers";
import { isFullName, isS3 } from "./endpoints";

export const isDynamoDb = (service: string): boolean => /(^|\.)dynamodb$/.test(service);

/** What AWS would refuse of an interface endpoint. */
export function interfaceProblems(
  options: InterfaceEndpointOptions,
  region: string,
  cells: Cell[],
  family: { readonly own: IpFamily; readonly tier?: IpFamily },
): Problem[] {
  const { service, dnsRecordIpType: records, privateDnsEnabled } = options;
  const problems = addressProblems(options.privateIps, cells);
  const add = (field: keyof InterfaceEndpointOptions, rest: string) => problems.push(problem(field, rest));
  if (isKnown(service) && !isFullName(service) && region.startsWith("cn-")) {
    add("service", `"${service}" is a short name, and full names differ by service in China. Give the full one.`);
  }
  if (privateDnsEnabled && isDynamoDb(service)) {
    const message =
      "DynamoDB's interface endpoint has no private DNS. Remove privateDnsEnabled, or use a gateway endpoint.";
    problems.push({ field: "privateDnsEnabled", message });
  }
  const fits = family.own === IpFamily.IPV4 ? family.tier !== IpFamily.IPV6 : family.own === family.tier;
  if (family.tier && !fits) add("ipFamily", `is "${family.own}", but the tier is "${family.tier}". Make them agree.`);
  if (
    records &&
    records !== DnsRecordIpType.SERVICE_DEFINED &&
    ![IpFamily.DUAL_STACK, records].includes(family.own as never)
  ) {
    add(
      "dnsRecordIpType",
      `is "${records}", but the endpoint is "${family.own}". Give it ipFamily: IpFamily.DUAL_STACK.`,
    );
  }
  if (
    options.privateDnsOnlyForInboundResolverEndpoint !== undefined &&
    (!isS3(service) || privateDnsEnabled === false)
  ) {
    add("privateDnsOnlyForInboundResolverEndpoint", "is for S3 with private DNS. Remove it.");
  }
  if (options.privateIps && family.own === IpFamily.IPV6)
    add("privateIps", "is set, but the endpoint has no IPv4. Remove it.");
  return problems;
}

function addressProblems(addresses: Record<string, string> | undefined, cells: Cell[]): Problem[] {
  if (!addresses || cells.length === 0) return [];
  const zones = cells.map(({ zone }) => zone);
  return [
    ...strayProblems("privateIps", Object.keys(addresses), zones, "zone of the endpoint"),
    ...cells.filter(isEnabled).flatMap(({ zone, cidrBlock, options }) => {
      const [address, subnet] = [addresses[zone], knownCidr(cidrBlock)];
      const refuse = (rest: string) => [problem("privateIps", rest)];
      if (address === undefined) return refuse(`has no address in ${zone}. Give one, or leave the zone out of zones.`);
      if (isToken(options.enabled)) return refuse(`has ${zone}, whose subnet a token switches. Leave that zone out.`);
      if (isToken(address)) return [];
      const host = tryParseCidr(`${address}/32`);
      if (host?.family !== 4) return refuse(`has "${address}". Give one IPv4 address.`);
      // In a VPC from IPAM, the layout has only a subnet's place, which lies in 0.0.0.0/8.
      if (!subnet || subnet.first < 2n ** 24n) return [];
      const isUsable = contains(subnet, host) && host.first >= subnet.first + 4n && host.first < subnet.last;
      return isUsable
        ? []
        : refuse(`has ${address}. Give one of ${formatCidr(subnet)}, but not its first four or its last.`);
    }),
  ];
}
