// Subnets become tiers by their routes: those of one name that lead to the same kinds of target, one in each zone.
import { groupBy, sortBy, unique } from "../../util/collections";
import { contains, formatCidr, partOf, tryParseCidr } from "../../net/cidr";
import { Keys, mapOf, Props, slugOf, unless } from "./code";
import { callOn, override, SubnetDraft, TierDraft, VpcDraft, Work } from "./draft";
import { Item, tagsBeyond } from "./inventory";
import { routesOf } from "./routes";

const FLAGS = ["map_public_ip_on_launch", "ipv6_native", "enable_dns64", "assign_ipv6_address_on_creation"];

export function draftTiers(work: Work, vpc: VpcDraft): TierDraft[] {
  const subnets = usableSubnets(work, vpc);
  const users = groupBy(subnets, ({ table }) => table);
  const spansZones = (table: Item) => unique(users.get(table)!.map(({ zone }) => zone)).length > 1;
  const kindOf = (subnet: SubnetDraft) =>
    JSON.stringify([
      stemOf(subnet, vpc),
      FLAGS.map((name) => subnet.item.flag(name) === true),
      subnet.item.text("ipv6_cidr_block") !== undefined,
      spansZones(subnet.table)
        ? subnet.table.id
        : routesOf(work, subnet.table).map((it) => `${it.destination} ${it.kind}`),
    ]);
  const groups = [...groupBy(subnets, kindOf).values()].flatMap(oneInEachZone).sort((a, b) => b.length - a.length);

  const [keys, owners, tiers] = [new Keys(), new Map<Item, TierDraft>(), [] as TierDraft[]];
  // The tables of a tier are all its own, or all those of one other tier. Private tiers own before databases do.
  for (const group of sortBy(groups, ([first]) => (/priv|pub/.test(stemOf(first, vpc)) ? "a" : "b"))) {
    for (const [owner, members] of groupBy(group, ({ table }) => owners.get(table))) {
      const access = owner?.access ?? accessOf(work, vpc, members[0].table);
      const isShared =
        owner?.isShared ?? (spansZones(members[0].table) || (members.length === 1 && access === "public"));
      const tier = { key: keys.take(stemOf(members[0], vpc)), access, subnets: members, isShared, owner, props: {} };
      if (!owner) for (const { table } of members) owners.set(table, tier);
      tiers.push(tier);
    }
  }
  for (const tier of tiers) describe(work, vpc, tier);
  return sortBy(tiers, ({ key }) => key);
}

function usableSubnets({ state }: Work, vpc: VpcDraft): SubnetDraft[] {
  const subnets = state.where("aws_subnet", "vpc_id", vpc.item.id).flatMap((item) => {
    const [association] = state.where("aws_route_table_association", "subnet_id", item.id);
    const table = state.get("aws_route_table", association?.text("route_table_id"));
    const zone = item.text("availability_zone");
    if (!table)
      return state.skip(item, "it has no route table of this state, and in a tier it would get one with other routes");
    if (!zone || item.text("outpost_arn")) return state.skip(item, "it is on an Outpost, or in no known zone");
    if (item.text("ipv6_cidr_block") && ipv6IndexOf(item, vpc) === undefined) {
      return state.skip(item, "its IPv6 range is no /64 of one that Amazon gave the VPC");
    }
    state.cover(item, association);
    return { item, zone, table };
  });
  return sortBy(subnets, ({ zone }) => zone);
}

/** Its name, less that of the VPC, the zone and any number. */
function stemOf({ item, zone }: SubnetDraft, vpc: VpcDraft): string {
  const words = `-${slugOf(item.tags.Name) ?? item.label}-`
    .replace(`-${slugOf(vpc.name)}-`, "-")
    .replace(`-${zone}-`, "-")
    .split("-")
    .filter((word) => !/^(subnet|sn|az\d*[a-z]?|\d*[a-h]|\d+|)$/.test(word));
  return words.join("-").replace(/(?<=[a-z]{3})\d+$/, "") || "main";
}

function oneInEachZone(subnets: SubnetDraft[]): SubnetDraft[][] {
  const groups: SubnetDraft[][] = [];
  for (const inZone of groupBy(subnets, ({ zone }) => zone).values())
    inZone.forEach((subnet, index) => (groups[index] ??= []).push(subnet));
  return groups;
}

function accessOf(work: Work, vpc: VpcDraft, table: Item): TierDraft["access"] {
  const routes = routesOf(work, table);
  const [ipv4, ipv6] = ["0.0.0.0/0", "::/0"].map((range) => routes.find(({ destination }) => destination === range));
  const out = ipv4 ?? ipv6;
  if (work.state.get("aws_internet_gateway", out?.targetId)?.text("vpc_id") === vpc.item.id) return "public";
  return out ? "private" : "isolated";
}

/** Which of the VPC's 256 /64s a subnet has. */
function ipv6IndexOf(subnet: Item, vpc: VpcDraft): number | undefined {
  const [own, all] = [subnet, vpc.item].map((it) => tryParseCidr(it.text("ipv6_cidr_block") ?? ""));
  const isPart = vpc.props.ipv6 && own?.prefixLength === 64 && all?.prefixLength === 56 && contains(all, own);
  return isPart ? Number((own.first - all.first) >> 64n) : undefined;
}

/** The range whose slots the subnets are, if the zones' letters say so and no other subnet is in it. */
function slottedRange({ subnets }: TierDraft, all: Item[], vpc: VpcDraft): string | undefined {
  const first = tryParseCidr(subnets[0].item.text("cidr_block") ?? "");
  const range =
    first &&
    first.prefixLength >= 19 &&
    tryParseCidr(formatCidr(first).replace(/\d+$/, String(first.prefixLength - 3)));
  const whole = tryParseCidr(vpc.item.text("cidr_block") ?? "");
  if (!range || !whole || !contains(whole, range) || subnets.length < 2 || all.length > 200) return undefined;
  const isSlot = ({ item, zone }: SubnetDraft) =>
    /\d[a-h]$/.test(zone) &&
    !/\d-[a-z]/.test(zone) &&
    formatCidr(partOf(range, first.prefixLength, zone.charCodeAt(zone.length - 1) - 97)) === item.text("cidr_block");
  const inside = all.filter((item) => contains(range, tryParseCidr(item.text("cidr_block") ?? "") ?? whole));
  return subnets.every(isSlot) && inside.length === subnets.length ? formatCidr(range) : undefined;
}

function describe(work: Work, vpc: VpcDraft, tier: TierDraft): void {
  const { app, state, references } = work;
  const { key, access, subnets, isShared, owner } = tier;
  const [{ item: first }] = subnets;
  const [isIpv6Only, hasIpv6] = [first.flag("ipv6_native"), first.text("ipv6_cidr_block") !== undefined];
  const isCommon = ([name, value]: [string, unknown]) => subnets.every(({ item }) => item.tags[name] === value);
  const tags = mapOf(Object.entries(tagsBeyond(first, vpc.tags, "Name") ?? {}).filter(isCommon));
  const inherited = { ...vpc.tags, ...tags } as Record<string, string>;
  const cidrBlock = slottedRange(tier, state.where("aws_subnet", "vpc_id", vpc.item.id), vpc);

  const zoneOptions = subnets.flatMap(({ item, zone, table }): [string, Props][] => {
    const own = {
      ipv6Index: ipv6IndexOf(item, vpc),
      tags: tagsBeyond(item, { ...inherited, Name: `${vpc.name}-${key}-${zone}` }),
    };
    references.set(item.id, callOn(vpc, "subnetId", key, zone));
    if (!owner && !state.isCovered(table))
      state.coverPart(table, isShared ? inherited : { ...inherited, ...item.tags });
    override(work, callOn(vpc, "subnet", key, zone).text, item, {
      enable_resource_name_dns_a_record_on_launch: false,
      ...(!isIpv6Only && { enable_resource_name_dns_aaaa_record_on_launch: false }),
    });
    return own.ipv6Index !== undefined || own.tags ? [[zone, own]] : [];
  });
  Object.assign(tier.props, {
    access: app.member("SubnetAccess", access),
    cidrBlock,
    zones: undefined,
    zoneCidrBlocks:
      cidrBlock || isIpv6Only ? undefined : mapOf(subnets.map(({ item, zone }) => [zone, item.text("cidr_block")])),
    ipFamily: isIpv6Only
      ? app.member("IpFamily", "ipv6")
      : vpc.props.ipv6 && !hasIpv6
        ? app.member("IpFamily", "ipv4")
        : undefined,
    assignIpv6AddressOnCreation:
      hasIpv6 && !isIpv6Only ? unless(first.flag("assign_ipv6_address_on_creation") === true, true) : undefined,
    enableDns64: first.flag("enable_dns64") || undefined,
    mapPublicIpOnLaunch: first.flag("map_public_ip_on_launch") || undefined,
    routeTables:
      owner || isShared === (access === "public")
        ? undefined
        : app.member("RouteTableMode", isShared ? "shared" : "per-zone"),
    routeTableTier: owner?.key,
    tags,
    zoneOptions: mapOf(zoneOptions),
  });
}
