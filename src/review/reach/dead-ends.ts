// What cannot work in a network, whatever the values that only a plan can tell.
import { PUBLIC } from "../../net/addresses";
import { TCP } from "../../net/protocols";
import { cut, meets, Span } from "../../net/spans";
import { CLIENT_PORTS, trafficSpan } from "../../net/traffic";
import { groupBy, unique } from "../../util/collections";
import { Line } from "../../util/line";
import { ofHost, Place, placesOf } from "../network/ends";
import { divide } from "./flow";
import { Network } from "../network/network";
import { reachBetween } from ".";
import { ALLOW, Direction, Rule } from "../network/rules";

const REPLIES = trafficSpan(TCP, ...CLIENT_PORTS);
const SERVER_PORTS = trafficSpan(TCP, 0, CLIENT_PORTS[0] - 1);
/** Clients of both Linux and Windows use these, so a rule that has them and no well-known port is there for replies. */
const isForReplies = ({ first, last }: Span) =>
  first >= trafficSpan(TCP, 1024).first && last >= trafficSpan(TCP, 60999).first;

const addressesOf = ({ peers }: Rule) => peers.flatMap(({ spans }) => spans);

/** The rules of an ACL that let TCP requests through in one direction, with no rule for their replies in the other. */
export function unansweredRules(network: Network, aclId: string, direction: Direction): Rule[] {
  const list = network.lists.get(aclId, "acl");
  const requests = list[direction].filter(
    ({ action, doubt, traffic, peers }) =>
      action === ALLOW &&
      !doubt &&
      meets(traffic, [SERVER_PORTS]) &&
      !traffic.every(isForReplies) &&
      peers.every(({ kind }) => kind === "range"),
  );
  if (list.unseen || requests.length === 0) return [];
  const answered = cut([REPLIES], list[direction === "ingress" ? "egress" : "ingress"], ({ traffic }) => traffic)
    .flatMap(({ items }) => divide(items.flatMap(addressesOf), items))
    .flatMap(({ spans, decision }) => (decision.rival || decision.rule?.action === ALLOW ? spans : []));
  const served = new Set(cut(answered, requests, addressesOf).flatMap(({ items }) => items));
  return requests.filter((rule) => !served.has(rule));
}

/** A peering is no way out, as it is not transitive. */
export function hasNoWayOut(network: Network, subnetId: string): boolean {
  const subnet = network.subnets.get(subnetId);
  if (!subnet) return false;
  const { list, doubt = list.unseen } = network.attached(subnet, "routeTable");
  return !doubt && network.routesOf(list, subnet.vpcId).every(({ way }) => way === "local" || way === "peering");
}

/** What keeps a host from Session Manager, if neither the internet nor any endpoints can serve it. */
export function blockToSessionManager(network: Network, address: string): Line | undefined {
  const { resources } = network;
  const host = resources.at(address);
  if (!host) return undefined;
  const tried = (destinations: Place[]) =>
    reachBetween(network, ofHost(network, host), destinations, { port: 443, ipVersion: 4 });
  const direct = tried(placesOf(network, "internet"));
  if (direct.verdict !== "blocked") return undefined;
  // The endpoints may be in a network that is managed elsewhere.
  const elsewhere = placesOf(network, "0.0.0.0/0").filter(({ subnet, spans }) => !subnet && !meets(spans, PUBLIC));
  if (tried(elsewhere).verdict !== "blocked") return undefined;

  const byService = groupBy(resources.of("aws_vpc_endpoint"), (it) => {
    const name = resources.value(it, "service_name");
    return typeof name === "string" ? name.split(".").at(-1) : undefined;
  });
  for (const service of ["ssm", "ssmmessages"]) {
    const endpoints = [...(byService.get(service) ?? []), ...(byService.get(undefined) ?? [])];
    const { verdict, reason } = tried(endpoints.flatMap((it) => ofHost(network, it)));
    if (verdict === "blocked") return endpoints.length > 0 ? reason : direct.reason;
  }
  return undefined;
}

/** The groups that a group admits, though no rule of theirs lets that traffic out to it. */
export function silentPeers(network: Network, groupId: string): string[] {
  const maySend = (sender: string, traffic: readonly Span[]) => {
    const { egress, unseen } = network.lists.get(sender, "securityGroup");
    const mayBeUs = (rule: Rule) =>
      rule.peers.some(({ kind, text }) => kind !== "group" || text === groupId || !network.resources.get(text));
    return unseen !== undefined || egress.some((rule) => meets(rule.traffic, traffic) && mayBeUs(rule));
  };
  const { ingress } = network.lists.get(groupId, "securityGroup");
  return unique(
    ingress.flatMap(({ peers, traffic }) =>
      peers.filter(({ kind, text }) => kind === "group" && !maySend(text, traffic)).map(({ text }) => text),
    ),
  );
}
