// Finds what the user means by an end of a connection.
import { familyOf, IPV4, IPV6, PUBLIC, spanOf } from "../../net/addresses";
import { cidrProblem, tryParseAddresses } from "../../net/cidr";
import { common, meets, Span, without } from "../../net/spans";
import { tryParseAddress } from "../../terraform/address";
import { asBoolean, asNumber, fieldOf } from "../../terraform/expression/values";
import { isWithin, respell } from "../../terraform/printed-address";
import { unique } from "../../util/collections";
import { Line, line } from "../../util/line";
import { didYouMean } from "../../util/spelling";
import { Network, PRIVATE_IPV4, Subnet } from "./network";
import { DEFAULTS, Resource, switchOf } from "./resources";
import { Peer } from "./rules";

/** The part of an end that has one IP family, and lies in one subnet or in none. */
export interface Place {
  readonly name: string;
  readonly spans: readonly Span[];
  readonly subnet?: Subnet;
  /** It has one of its addresses, and only an apply can tell which. */
  readonly isUnfixed?: boolean;
  /** Left out if nothing says which groups it has. */
  readonly groups?: readonly string[];
  /** Left out for a subnet or a range, where a host may have one. */
  readonly hasPublicAddress?: boolean | "perhaps";
  readonly isInternet?: boolean;
  /** Why nothing is known of the way to it. */
  readonly doubt?: Line;
}

/** The arguments that give a host's subnets, groups and IPv4 address. */
const HOSTS: Record<string, [subnets: string, groups: string, address: string]> = {
  aws_instance: ["subnet_id", "vpc_security_group_ids", "private_ip"],
  aws_network_interface: ["subnet_id", "security_groups", "private_ip"],
  aws_ec2_instance_connect_endpoint: ["subnet_id", "security_group_ids", ""],
  aws_vpc_endpoint: ["subnet_ids", "security_group_ids", ""],
};
export const HOST_TYPES = Object.keys(HOSTS);
const GROUP_TYPES = ["aws_security_group", "aws_default_security_group"];

export function placesOf(network: Network, end: string, groups: readonly string[] = []): Place[] {
  const named = groups.map((group) => groupId(network, group));
  const places = find(network, end.trim());
  if (named.length === 0) return places;
  if (places.every(({ isInternet }) => isInternet))
    throw new Error(`${JSON.stringify(end)} cannot have a security group. Name one for the other end.`);
  return places.map((place) => (place.isInternet ? place : { ...place, groups: named }));
}

function find(network: Network, end: string): Place[] {
  const { resources } = network;
  if (end.toLowerCase() === "internet") {
    return byFamily(without(PUBLIC, network.ownAddresses)).map((spans) => ({
      name: "the internet",
      spans,
      isInternet: true,
    }));
  }
  const cidr = tryParseAddresses(end);
  if (cidr?.hasHostBits || (!cidr && /^[\d./]+$|^[\da-f]*:[\da-f:/]+$/i.test(end))) throw new Error(cidrProblem(end));
  if (cidr) return inRange(network, end, spanOf(cidr));

  const candidates = resources.of("aws_subnet", ...HOST_TYPES);
  const exact = resources.at(respell(end)) ?? resources.get(resources.asLink(end));
  const isMeant = ({ address, type }: Resource) =>
    isWithin(address, respell(end)) ||
    (type === "aws_subnet" && `${tryParseAddress(address)?.key}/`.startsWith(`${end}/`));
  const found = exact ? candidates.filter((it) => it === exact) : candidates.filter(isMeant);
  if (found.length > 0)
    return found.flatMap((it) =>
      it.type === "aws_subnet" ? inSubnet(network.subnets.get(resources.idOf(it))!) : ofHost(network, it),
    );

  const names = candidates.flatMap(({ address }) => [
    address,
    String(tryParseAddress(address)?.key).replace(/\/[^/]*$/, ""),
  ]);
  const hint =
    exact && GROUP_TYPES.includes(exact.type)
      ? " A security group has no place: give a subnet, and name the group beside it."
      : didYouMean(end, unique(names));
  const example = candidates.length > 0 ? `, such as ${candidates[0].address}` : ", of which there is none";
  throw new Error(
    `${JSON.stringify(end)} is no end of a connection.${hint} Give an IP address, a range, "internet", or the address of a subnet or an instance${example}.`,
  );
}

const byFamily = (spans: readonly Span[]) =>
  [IPV4, IPV6].map((it) => common(spans, [it])).filter(({ length }) => length > 0);

function inSubnet(subnet: Subnet, ranges: readonly Peer[] = subnet.ranges): Place[] {
  return ranges.map(({ kind, spans }) => ({
    name: subnet.resource.address,
    subnet,
    spans,
    isUnfixed: kind !== "range",
  }));
}

function inRange(network: Network, name: string, span: Span): Place[] {
  const { resources } = network;
  const subnets = [...network.subnets.values()];
  const isOneAddress = span.first === span.last;
  const hosts = isOneAddress
    ? resources
        .of("aws_instance", "aws_network_interface")
        .filter((it) => ownAddresses(network, it).some(({ spans }) => meets(spans, [span])))
    : [];
  if (hosts.length === 1)
    return ofHost(network, hosts[0])
      .filter(({ spans }) => meets(spans, [span]))
      .map((place) => ({ ...place, spans: [span] }));

  const inside = subnets.flatMap((subnet) =>
    subnet.ranges
      .filter(({ kind, spans }) => kind === "range" && meets(spans, [span]))
      .map(({ spans }): Place => {
        return { name: isOneAddress ? name : subnet.resource.address, subnet, spans: common(spans, [span]) };
      }),
  );
  const rest = without([span], network.ownAddresses);
  if (inside.length + rest.length === 0)
    return [{ name, spans: [span], doubt: line`${name} is in a VPC, but in none of the subnets here` }];
  const vague = subnets.find(({ ranges }) => ranges.some(({ kind, spans }) => kind !== "range" && meets(spans, rest)));
  return [
    ...inside,
    ...byFamily(common(rest, PUBLIC)).map((spans) => ({ name, spans })),
    ...byFamily(without(rest, PUBLIC)).map((spans) => ({
      name,
      spans,
      doubt: vague && line`${name} may be in ${vague.resource.address}, whose range is not known`,
    })),
  ];
}

function ownAddresses({ resources, lists }: Network, host: Resource): Peer[] {
  const values = [HOSTS[host.type][2], "private_ips", "ipv6_addresses"].flatMap((name) => resources.list(host, name));
  return values.map((value) => lists.rules.range(value)).filter(({ kind }) => kind === "range");
}

export function ofHost(network: Network, host: Resource): Place[] {
  const { resources } = network;
  const [subnetsArgument, groupsArgument] = HOSTS[host.type];
  const id = resources.idOf(host);
  const [attached] = ["primary_network_interface", "network_interface"].flatMap((name) => resources.list(host, name));
  const card = resources.get(resources.asLink(fieldOf(attached, "network_interface_id") ?? ""));
  if (card && resources.value(host, subnetsArgument) === undefined) return ofHost(network, card);

  const linked = (type: string, own: string, other: string) =>
    network.naming(id, type, own).flatMap((it) => resources.links(it, other));
  const subnetIds = [
    ...resources.links(host, subnetsArgument),
    ...linked("aws_vpc_endpoint_subnet_association", "vpc_endpoint_id", "subnet_id"),
  ];
  const given = [
    ...resources.links(host, groupsArgument),
    ...(host.type === "aws_instance" && !resources.isState ? resources.links(host, "security_groups") : []),
    ...linked("aws_network_interface_sg_attachment", "network_interface_id", "security_group_id"),
    ...linked("aws_vpc_endpoint_security_group_association", "vpc_endpoint_id", "security_group_id"),
  ];
  const hasTemplate = resources.list(host, "launch_template").length > 0 && !resources.isState;
  const own = ownAddresses(network, host);

  return (subnetIds.length > 0 ? unique(subnetIds) : [undefined]).flatMap((subnetId): Place[] => {
    const subnet = network.subnets.get(subnetId ?? "");
    const fallback = hasTemplate || !subnet ? `the groups of ${host.address}` : `${subnet.vpcId}.${DEFAULTS.group}`;
    const facts = { name: host.address, groups: given.length > 0 ? unique(given) : [fallback] };
    if (!subnet) {
      const doubt = line`the subnet of ${host.address} is managed elsewhere, or is not known yet`;
      return [PRIVATE_IPV4, [IPV6]].map((spans) => ({ ...facts, spans, doubt }));
    }
    const count = resources.value(host, "ipv6_address_count");
    const mayGetIpv6 =
      !resources.isState &&
      (count === undefined
        ? resources.value(subnet.resource, "assign_ipv6_address_on_creation")
        : asNumber(count) !== 0);
    const hasPublicAddress = publicAddressOf(network, host, subnet) || (hasTemplate && "perhaps");
    return inSubnet(subnet).flatMap((place) => {
      const fixed = own.flatMap(({ spans }) => spans).filter((span) => familyOf(span) === familyOf(place.spans[0]));
      if (fixed.length === 0 && familyOf(place.spans[0]) === 6 && !mayGetIpv6) return [];
      return {
        ...place,
        ...facts,
        hasPublicAddress,
        ...(fixed.length > 0 ? { spans: fixed, isUnfixed: false } : { isUnfixed: true }),
      };
    });
  });
}

function publicAddressOf(network: Network, host: Resource, subnet: Subnet): boolean | "perhaps" {
  const { resources } = network;
  const id = resources.idOf(host);
  const links = [
    ...["instance", "network_interface"].flatMap((name) => network.naming(id, "aws_eip", name)),
    ...["instance_id", "network_interface_id"].flatMap((name) => network.naming(id, "aws_eip_association", name)),
  ];
  if (links.some((link) => switchOf(link, host) === undefined)) return true;
  if (resources.isState || host.type !== "aws_instance") return resources.value(host, "public_ip") !== undefined;
  const wanted =
    resources.value(host, "associate_public_ip_address") ??
    resources.value(subnet.resource, "map_public_ip_on_launch") ??
    false;
  return (asBoolean(wanted) ?? "perhaps") || (links.length > 0 && "perhaps");
}

function groupId({ resources, lists }: Network, name: string): string {
  const groups = resources.of(...GROUP_TYPES);
  const group = groups.find(({ address }) => address === respell(name));
  const id = group ? resources.idOf(group) : resources.asLink(name);
  if (group || /^sg-/.test(name) || lists.all.some((list) => list.id === id && list.kind === "securityGroup"))
    return id;
  const addresses = groups.map(({ address }) => address);
  const hint =
    didYouMean(name, addresses) ||
    ` Give its id or its address${groups.length > 0 ? `, such as ${addresses[0]}` : ""}.`;
  throw new Error(`There is no security group ${JSON.stringify(name)}.${hint}`);
}
