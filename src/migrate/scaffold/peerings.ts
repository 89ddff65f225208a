import { call, Keys, mapOf, Props } from "./code";
import { callOn, VpcDraft, Work } from "./draft";
import { Item, tagsBeyond } from "./inventory";
import { routesOf } from "./routes";

/** Returns the peerings between the VPCs, and gives each VPC those that it requested of others. */
export function draftPeerings(work: Work, vpcs: VpcDraft[]): Props | undefined {
  const { state, references } = work;
  const [byId, keys] = [new Map(vpcs.map((vpc) => [vpc.item.id, vpc])), new Keys()];
  const entries = state.of("aws_vpc_peering_connection").flatMap((item): [string, Props][] => {
    const [requester, accepter] = ["vpc_id", "peer_vpc_id"].map((name) => byId.get(item.text(name) ?? ""));
    if (!requester) return state.skip(item, "its requester is no VPC of the code");
    const key = keys.take(item.slug);
    const [acceptance] = state.where("aws_vpc_peering_connection_accepter", "vpc_peering_connection_id", item.id);
    const owner = item.text("peer_owner_id");
    const isForeign =
      !accepter &&
      owner !== undefined &&
      owner !== requester.item.text("owner_id") &&
      owner !== requester.item.text("arn")?.split(":")[4];
    state.cover(item, isForeign ? undefined : acceptance);
    const tags = tagsBeyond(item, { Name: key });
    if (accepter) {
      references.set(item.id, call("net.peeringId", key));
      const [requesterTiers, accepterTiers] = [
        takeRoutes(work, item, requester, accepter),
        takeRoutes(work, item, accepter, requester),
      ];
      return [[key, { requester: requester.key, accepter: accepter.key, requesterTiers, accepterTiers, tags }]];
    }
    // Its routes follow one by one, as tiers may route to different parts of the peer.
    references.set(item.id, callOn(requester, "externalPeeringId", key));
    const [peerVpcId, peerRegion] = [item.text("peer_vpc_id"), item.text("peer_region")];
    const own = {
      peerVpcId,
      peerOwnerId: isForeign ? owner : undefined,
      peerRegion: peerRegion === requester.region ? undefined : peerRegion,
      peerCidrBlocks: [],
      tags,
    };
    Object.assign((requester.props.externalPeerings ??= {}), { [key]: own });
    return [];
  });
  return mapOf(entries);
}

/** The tiers that have every route which the peering would give them. Nothing, for all tiers. */
function takeRoutes(work: Work, peering: Item, vpc: VpcDraft, peer: VpcDraft): string[] | undefined {
  const ipv4 = [peer.item.text("cidr_block"), ...Object.values(peer.props.secondaryCidrBlocks ?? {})];
  const owners = vpc.tiers.filter((tier) => {
    if (tier.owner) return false;
    const users = vpc.tiers.filter((it) => (it.owner ?? it) === tier).map(({ subnets }) => subnets[0].item);
    const ranges = [
      ...(users.some((it) => !it.flag("ipv6_native")) ? ipv4 : []),
      ...(peer.props.ipv6 && users.some((it) => it.text("ipv6_cidr_block")) ? [peer.item.text("ipv6_cidr_block")] : []),
    ];
    const found = tier.subnets.map(({ table }) =>
      routesOf(work, table).filter((it) => it.targetId === peering.id && ranges.includes(it.destination)),
    );
    if (found.some((routes) => routes.length < ranges.length)) return false;
    for (const route of found.flat()) route.isMade = true;
    return true;
  });
  const tiers = vpc.tiers.filter((tier) => owners.includes(tier.owner ?? tier));
  return tiers.length < vpc.tiers.length ? tiers.map(({ key }) => key) : undefined;
}
