// The parts of a VPC beside its tiers and their routes.
import { aclRulesOf } from "./acls";
import { Keys, mapOf, Props, slugOf, unless, unlessEmpty } from "./code";
import { callOn, placeOf, refer, tiersOf, VpcDraft, Work } from "./draft";
import { Item, tagsBeyond } from "./inventory";
import { routesOf } from "./routes";

const NO_TIER = "its subnets or route tables are not those of whole tiers";
const DEFAULT_DESCRIPTION = "Managed by Terraform";
const FULL_ACCESS =
  /^\{("Version":"[\d-]+",|"Statement":\[\{("(Effect":"Allow|(Principal|Action|Resource)":"\*)",?){4}\}\],?)+("Version":"[\d-]+")?\}$/;

/** The entries for the objects that `describe` gives props for. It gives none for those that it has to leave out. */
function entriesFor(
  { state }: Work,
  vpc: VpcDraft,
  items: Item[],
  describe: (item: Item, key: string) => Props | undefined,
  keyOf = (item: Item) => item.slug,
) {
  const keys = new Keys();
  return items.flatMap((item): [string, Props][] => {
    const key = keys.take(keyOf(item).replace(`${slugOf(vpc.name)}-`, ""));
    const props = describe(item, key);
    if (!props) return state.skip(item, NO_TIER);
    state.cover(item);
    return [[key, { ...props, tags: tagsBeyond(item, { ...vpc.tags, Name: `${vpc.name}-${key}` }) }]];
  });
}

/** Gives a VPC its gateways and attachments. Returns the props by which a route names each, by its id. */
export function draftConnections(work: Work, vpc: VpcDraft): Map<string, Props> {
  const { app, state } = work;
  const within = (type: string) => state.where(type, "vpc_id", vpc.item.id);
  const targets = new Map<string, Props>();
  const has = (access: string) => vpc.tiers.some((tier) => tier.access === access);
  const take = (item: Item | undefined, gateway: string) => {
    state.coverPart(item, vpc.tags);
    // Lazily, so that the enum is imported only if a route names it.
    if (item)
      targets.set(item.id, {
        get gateway() {
          return app.member("VpcGateway", gateway);
        },
      });
  };
  if (has("public") || vpc.natFor(undefined)) take(within("aws_internet_gateway")[0], "internet");
  if (has("private") && vpc.props.ipv6) take(within("aws_egress_only_internet_gateway")[0], "egress-only");

  vpc.props.transitGateways = mapOf(
    entriesFor(work, vpc, within("aws_ec2_transit_gateway_vpc_attachment"), (item, key) => {
      const place = placeOf(vpc, item.list("subnet_ids"));
      const isOn = (name: string) => item.text(name) && item.text(name) === "enable";
      if (place) targets.set(item.text("transit_gateway_id") ?? "", { transitGateway: key });
      return (
        place && {
          transitGatewayId: item.text("transit_gateway_id"),
          ...place,
          applianceModeSupport: isOn("appliance_mode_support") || undefined,
          dnsSupport: isOn("dns_support") === false ? false : undefined,
          ipv6Support: isOn("ipv6_support") || undefined,
          defaultRouteTableAssociation: unless(item.flag("transit_gateway_default_route_table_association"), true),
          defaultRouteTablePropagation: unless(item.flag("transit_gateway_default_route_table_propagation"), true),
        }
      );
    }),
  );

  const [vpn] = within("aws_vpn_gateway");
  const propagations = state.where("aws_vpn_gateway_route_propagation", "vpn_gateway_id", vpn?.id);
  const reached =
    vpn &&
    tiersOf(
      vpc,
      propagations.map((it) => it.text("route_table_id") ?? ""),
    );
  if (reached) {
    take(vpn, "vpn");
    state.cover(...propagations);
    vpc.props.vpnGateway = { amazonSideAsn: unless(vpn.number("amazon_side_asn"), 64512), ...reached };
  } else if (vpn) state.skip(vpn, NO_TIER);
  const devices = state
    .of("aws_customer_gateway")
    .filter((it) => reached && !state.isCovered(it) && it.region === vpc.region && it.text("ip_address"));
  vpc.props.customerGateways = mapOf(
    entriesFor(work, vpc, devices, (item) => ({
      ipAddress: item.text("ip_address"),
      bgpAsn: item.number("bgp_asn_extended") ?? item.number("bgp_asn"),
      deviceName: item.text("device_name"),
    })),
  );
  return targets;
}

export function draftSettings(work: Work, vpc: VpcDraft): void {
  const { app, state } = work;
  const { item: own, props } = vpc;
  const groups = ["db", "elasticache", "redshift"].flatMap((service) =>
    subnetGroupsOf(work, vpc, `aws_${service}_subnet_group`),
  );
  props.subnetGroups = mapOf(
    entriesFor(work, vpc, groups, (item) => {
      const place = placeOf(vpc, item.list("subnet_ids"));
      const service = item.type.split("_")[1].replace("db", "rds");
      return (
        place && {
          service: app.member("SubnetGroupService", service),
          ...place,
          name: item.text("name"),
          description: unless(item.text("description"), DEFAULT_DESCRIPTION),
        }
      );
    }),
  );
  props.flowLogs = mapOf(
    entriesFor(
      work,
      vpc,
      state.where("aws_flow_log", "vpc_id", own.id).filter((it) => it.text("log_destination")),
      (item) => {
        const [files] = item.blocks("destination_options");
        const traffic = item.text("traffic_type")?.toLowerCase() ?? "all";
        return {
          trafficType: traffic === "all" ? undefined : app.member("FlowLogTraffic", traffic),
          logDestination: item.text("log_destination"),
          iamRoleArn: item.text("iam_role_arn"),
          logFormat:
            item.text("log_format")?.endsWith("${end} ${action} ${log-status}") &&
            item.text("log_format")!.split(" ").length === 14
              ? undefined
              : item.text("log_format"),
          maxAggregationInterval: unless(item.number("max_aggregation_interval"), 600),
          fileFormat: files?.text("file_format") === "parquet" ? app.member("FlowLogFileFormat", "parquet") : undefined,
          hiveCompatiblePartitions: files?.flag("hive_compatible_partitions") || undefined,
          perHourPartition: files?.flag("per_hour_partition") || undefined,
        };
      },
    ),
  );

  const [association] = state.where("aws_vpc_dhcp_options_association", "vpc_id", own.id);
  const dhcp = state.get("aws_vpc_dhcp_options", association?.text("dhcp_options_id"));
  if (dhcp && state.where("aws_vpc_dhcp_options_association", "dhcp_options_id", dhcp.id).length === 1) {
    state.cover(association, dhcp);
    props.dhcpOptions = {
      domainName: dhcp.text("domain_name"),
      domainNameServers: dhcp.list("domain_name_servers"),
      ntpServers: unlessEmpty(dhcp.list("ntp_servers")),
      netbiosNameServers: unlessEmpty(dhcp.list("netbios_name_servers")),
      netbiosNodeType: dhcp.number("netbios_node_type"),
      tags: tagsBeyond(dhcp, vpc.tags, "Name"),
    };
  }
  draftDefaults(work, vpc);
}

function subnetGroupsOf({ state }: Work, vpc: VpcDraft, type: string): Item[] {
  return vpc.tiers.flatMap(({ subnets }) => subnets.flatMap(({ item }) => state.where(type, "subnet_ids", item.id)));
}

function draftDefaults(work: Work, vpc: VpcDraft): void {
  const { state } = work;
  const { item: own, props } = vpc;
  const [group] = state.where("aws_default_security_group", "vpc_id", own.id);
  if (group && group.blocks("ingress").length + group.blocks("egress").length > 0)
    state.skip(group, "it has rules, and lockDownDefaults allows none");
  else if (group) {
    state.coverPart(group, vpc.tags);
    props.lockDownDefaults = true;
  }

  const acl = state.get("aws_default_network_acl", own.text("default_network_acl_id"));
  state.cover(acl);
  if (acl)
    props.defaultNetworkAcl = { rules: aclRulesOf(work, acl.id, acl) ?? {}, tags: tagsBeyond(acl, vpc.tags, "Name") };

  const table = state.get("aws_default_route_table", own.text("default_route_table_id"));
  if (table && routesOf(work, table).length > 0) state.skip(table, "it has routes. Give them in defaultRouteTable");
  else if (table) {
    state.cover(table);
    props.defaultRouteTable = { tags: tagsBeyond(table, vpc.tags, "Name") };
  }
}

export function draftEndpoints(work: Work, vpc: VpcDraft): void {
  const { app, state } = work;
  const all = state.where("aws_vpc_endpoint", "vpc_id", vpc.item.id).filter((item) => item.text("service_name"));
  const serviceOf = (item: Item) => item.text("service_name")!.replace(`com.amazonaws.${vpc.region}.`, "");
  for (const [kind, link] of [
    ["Gateway", "route_table"],
    ["Interface", "subnet"],
  ]) {
    const items = all.filter((item) => (item.text("vpc_endpoint_type") ?? "Gateway") === kind);
    const describe = (item: Item): Props | undefined => {
      const links = state.where(`aws_vpc_endpoint_${link}_association`, "vpc_endpoint_id", item.id);
      const ids = [...new Set([...item.list(`${link}_ids`), ...links.map((it) => it.text(`${link}_id`) ?? "")])];
      const place = kind === "Gateway" ? tiersOf(vpc, ids) : placeOf(vpc, ids);
      if (!place) return undefined;
      const dns = state.where("aws_vpc_endpoint_private_dns", "vpc_endpoint_id", item.id);
      state.cover(...links, ...dns);
      const policy = item.text("policy");
      const common = {
        service: serviceOf(item),
        ...place,
        policy: FULL_ACCESS.test(policy?.replace(/\s/g, "") ?? "") ? undefined : policy,
      };
      if (kind === "Gateway") return common;
      const keys = new Keys();
      const groups = item
        .list("security_group_ids")
        .map((id) => [keys.take(state.get("aws_security_group", id)?.slug ?? id), refer(work, id)] as const);
      const isPrivate = [item, ...dns].some((it) => it.flag("private_dns_enabled"));
      const family = item.text("ip_address_type")?.replace("dualstack", "dual-stack");
      return {
        ...common,
        privateDnsEnabled: isPrivate && !common.service.includes(".vpce-svc-") ? undefined : isPrivate,
        ipFamily: family && family !== "ipv4" ? app.member("IpFamily", family) : undefined,
        securityGroups: mapOf(groups),
      };
    };
    for (const entry of entriesFor(work, vpc, items, describe, (item) => slugOf(serviceOf(item)) ?? item.slug)) {
      app.add(callOn(vpc, `add${kind}Endpoint`, ...entry));
    }
  }
}
