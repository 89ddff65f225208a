import { unique } from "../../util/collections";
import { call, Code, Keys, mapOf, Props, unless } from "./code";
import { override, VpcDraft, Work } from "./draft";
import { Item, tagsBeyond } from "./inventory";
import { draftNat } from "./nat";
import { draftPeerings } from "./peerings";
import { draftRoutes } from "./routes";
import { draftTiers } from "./tiers";
import { draftConnections, draftEndpoints, draftSettings } from "./vpc-parts";

/** Declares the VPCs. Returns what adds their endpoints, which may need the groups that are declared after them. */
export function declareVpcs(work: Work): () => void {
  const { app, state } = work;
  const keys = new Keys();
  const vpcs = state.of("aws_vpc").flatMap((item) => draftVpc(work, item, keys) ?? []);
  if (vpcs.length === 0) return () => {};
  const peerings = draftPeerings(work, vpcs);
  for (const vpc of vpcs) {
    const ownTargets = draftConnections(work, vpc);
    draftSettings(work, vpc);
    for (const tier of vpc.tiers.filter(({ owner }) => !owner)) draftRoutes(work, vpc, tier, ownTargets);
  }
  const props = { vpcs: mapOf(vpcs.map(({ key, props: own }) => [key, own])), peerings };
  app.declare("net", call(`new ${app.use("MultiRegionVpc")}`, new Code("stack"), "net", props));
  for (const { key, variable } of vpcs) app.declare(variable, call("net.vpc", key), true);
  return () => vpcs.forEach((vpc) => draftEndpoints(work, vpc));
}

function draftVpc(work: Work, item: Item, keys: Keys): VpcDraft | undefined {
  const { app, state, references } = work;
  const zone = state.where("aws_subnet", "vpc_id", item.id)[0]?.text("availability_zone");
  const [region, cidrBlock] = [item.region ?? /^[a-z-]+-\d+/.exec(zone ?? "")?.[0], item.text("cidr_block")];
  if (!region || !cidrBlock) return void state.skip(item, "the state does not tell its region and range");
  state.cover(item);
  const key = keys.take(item.slug);
  const tags = (tagsBeyond(item, {}, "Name") ?? {}) as Record<string, string>;
  const rangeKeys = new Keys();
  const ranges = state
    .where("aws_vpc_ipv4_cidr_block_association", "vpc_id", item.id)
    .filter((range) => !range.text("ipv4_ipam_pool_id"));
  ranges.forEach((range) => state.cover(range));
  const props: Props = {
    region,
    cidrBlock,
    ipv4IpamPoolId: item.text("ipv4_ipam_pool_id"),
    // The range is written out now, and dropping the size would replace the VPC.
    lifecycle: item.number("ipv4_netmask_length") ? { ignoreChanges: ["ipv4_netmask_length"] } : undefined,
    secondaryCidrBlocks: mapOf(
      ranges.map((range) => [
        rangeKeys.take(range.label === item.label ? "secondary" : range.label),
        range.text("cidr_block"),
      ]),
    ),
    ipv6: item.flag("assign_generated_ipv6_cidr_block") || undefined,
    name: unless(item.tags.Name, key),
    tags: mapOf(Object.entries(tags)),
  };
  const variable = app.variable(key, "vpc");
  const vpc: VpcDraft = {
    key,
    item,
    region,
    variable,
    name: item.tags.Name ?? key,
    tags,
    props,
    tiers: [],
    natFor: () => undefined,
  };
  references.set(item.id, new Code(`${variable}.id`));
  override(work, `${variable}.resource`, item, {
    enable_dns_hostnames: true,
    enable_dns_support: true,
    enable_network_address_usage_metrics: false,
    instance_tenancy: "default",
    ipv6_ipam_pool_id: "",
  });

  vpc.tiers = draftTiers(work, vpc);
  const zones = unique(vpc.tiers.flatMap(({ subnets }) => subnets.map((it) => it.zone))).sort();
  for (const { subnets, props: own } of vpc.tiers)
    if (subnets.length < zones.length) own.zones = subnets.map((it) => it.zone);
  Object.assign(props, { zones, tiers: mapOf(vpc.tiers.map((tier) => [tier.key, tier.props])) });
  draftNat(work, vpc);
  return vpc;
}
