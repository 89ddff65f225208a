import { groupBy } from "../../util/collections";
import { Code, mapOf, print } from "./code";
import { VpcDraft, Work } from "./draft";
import { routesOf } from "./routes";

/** Gives a VPC the NAT gateways of one public tier, or its regional one. */
export function draftNat(work: Work, vpc: VpcDraft): void {
  const { app, state, references } = work;
  const publics = vpc.tiers.filter(
    ({ access, subnets }) => access === "public" && !subnets[0].item.flag("ipv6_native"),
  );
  const hosted = publics.flatMap((tier) =>
    tier.subnets.flatMap(({ item, zone }) => {
      const all = state.where("aws_nat_gateway", "subnet_id", item.id).filter((it) => it.text("allocation_id"));
      return all.slice(0, 1).map((gateway) => ({ tier, zone, gateway }));
    }),
  );
  const regional = state
    .where("aws_nat_gateway", "vpc_id", vpc.item.id)
    .find((it) => it.text("availability_mode") === "regional");
  if (regional) {
    const addresses = regional
      .blocks("availability_zone_address")
      .map((it) => [it.text("availability_zone"), it.list("allocation_ids")] as const);
    if (
      addresses.every(
        ([zone, ids]) =>
          zone && ids.length === 1 && vpc.tiers.some(({ subnets }) => subnets.some((it) => it.zone === zone)),
      )
    ) {
      state.coverPart(regional, vpc.tags);
      Object.assign(vpc.props, {
        nat: app.member("NatMode", "regional"),
        natAllocationIds: mapOf(addresses.map(([zone, [id]]) => [zone!, id])),
      });
      vpc.natFor = () => regional.id;
      return;
    }
  }
  const [nats] = [...groupBy(hosted, ({ tier }) => tier).values()].sort((a, b) => b.length - a.length);
  if (!nats) return;

  const given = nats.flatMap(({ zone, gateway }): [string, string][] => {
    const address = state.get("aws_eip", gateway.text("allocation_id"));
    for (const part of [gateway, address]) state.coverPart(part, vpc.tags);
    references.set(gateway.id, new Code(`${vpc.variable}.natGatewayIds[${print(zone)}]`));
    return address ? [] : [[zone, gateway.text("allocation_id")!]];
  });
  const byZone = new Map(nats.map(({ zone, gateway }) => [zone, gateway.id]));
  const isSingle = nats.length === 1;
  // A zone with no gateway borrows the one that its routes use.
  const lenders = new Map<string, string>();
  for (const { zone, table } of vpc.tiers.flatMap((tier) =>
    tier.access === "private" || tier === nats[0].tier ? tier.subnets : [],
  )) {
    const used = nats.find(({ gateway }) => routesOf(work, table).some(({ targetId }) => targetId === gateway.id));
    if (!isSingle && !byZone.has(zone) && (used || !lenders.has(zone))) lenders.set(zone, (used ?? nats[0]).zone);
  }
  Object.assign(vpc.props, {
    nat: app.member("NatMode", isSingle ? "single" : "per-zone"),
    natZone: isSingle ? nats[0].zone : undefined,
    natTier: publics.length > 1 ? nats[0].tier.key : undefined,
    borrowNatFrom: mapOf(lenders),
    natAllocationIds: mapOf(given),
  });
  vpc.natFor = (zone) => (isSingle ? nats[0].gateway.id : zone && byZone.get(lenders.get(zone) ?? zone));
}
