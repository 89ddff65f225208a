import { groupBy, sortBy } from "../../util/collections";
import { inlineRules } from "../../identity/match/rules";
import { Code, Keys, mapOf, Printable, Props, slugOf } from "./code";
import { callOn, refer, TierDraft, VpcDraft, Work } from "./draft";
import { Attributes, Item } from "./inventory";

/** The interface before the instance, and the gateway last, as the provider fills in several. */
const TARGETS = [
  ["transit_gateway_id", "transitGatewayId"],
  ["nat_gateway_id", "natGatewayId"],
  ["vpc_endpoint_id", "vpcEndpointId"],
  ["network_interface_id", "networkInterfaceId"],
  ["vpc_peering_connection_id", "vpcPeeringConnectionId"],
  ["egress_only_gateway_id", "egressOnlyGatewayId"],
  ["core_network_arn", "coreNetworkArn"],
  ["carrier_gateway_id", "carrierGatewayId"],
  ["local_gateway_id", "localGatewayId"],
  ["gateway_id", "gatewayId"],
];

export interface Route {
  readonly destination: string;
  /** The prop for its target's id. */
  readonly kind: string;
  readonly targetId: string;
  /** Missing for a route that its table lists inline. */
  readonly item?: Item;
  /** Set once another prop, such as a peering, makes it. */
  isMade?: boolean;
}

const known = new WeakMap<Item, Route[]>();

/** A table's routes, of their own and inline, by destination. */
export function routesOf({ state }: Work, table: Item): Route[] {
  if (known.has(table)) return known.get(table)!;
  const inline = inlineRules(table.type, table.values).map(({ values }) => new Attributes(values));
  const routes = [...state.where("aws_route", "route_table_id", table.id), ...inline].flatMap((route): Route[] => {
    const destination = ["cidr_block", "ipv6_cidr_block", "prefix_list_id"]
      .map((it) => route.text(`destination_${it}`))
      .find(Boolean);
    const [attribute, kind] = TARGETS.find(([name]) => route.text(name)) ?? [];
    const targetId = route.text(attribute ?? "");
    const item = route instanceof Item ? route : undefined;
    return destination && kind && targetId && targetId !== "local" ? [{ destination, kind, targetId, item }] : [];
  });
  known.set(
    table,
    sortBy(
      [...groupBy(routes, ({ destination }) => destination).values()].map(([first]) => first),
      (it) => it.destination,
    ),
  );
  return known.get(table)!;
}

/** The targets that a tier's other props give its table in a zone, by destination. */
function impliedRoutes({ state }: Work, vpc: VpcDraft, tier: TierDraft, zone: string | undefined): Map<string, string> {
  const users = vpc.tiers.filter((it) => (it.owner ?? it) === tier).map(({ subnets }) => subnets[0].item);
  const gateway = (type: string) => state.where(type, "vpc_id", vpc.item.id)[0]?.id;
  const isPublic = tier.access === "public";
  const implied = {
    "0.0.0.0/0":
      users.some((it) => !it.flag("ipv6_native")) && (isPublic ? gateway("aws_internet_gateway") : vpc.natFor(zone)),
    "::/0":
      users.some((it) => it.text("ipv6_cidr_block")) &&
      (isPublic ? gateway("aws_internet_gateway") : (gateway("aws_egress_only_internet_gateway") ?? "a new gateway")),
    "64:ff9b::/96": users.some((it) => it.flag("enable_dns64")) && vpc.natFor(zone),
  };
  return new Map(
    Object.entries(implied).flatMap(([range, id]) => (id && tier.access !== "isolated" ? [[range, id]] : [])),
  );
}

/** Gives a tier the routes that its tables have beyond those. `own` has the props for the VPC's own targets, by id. */
export function draftRoutes(work: Work, vpc: VpcDraft, tier: TierDraft, own: Map<string, Props>): void {
  const tables = tier.isShared ? [{ table: tier.subnets[0].table, zone: undefined }] : tier.subnets;
  const uses = tables.flatMap(({ table, zone }) => {
    const [routes, implied] = [routesOf(work, table), impliedRoutes(work, vpc, tier, zone)];
    for (const range of implied.keys()) {
      if (!routes.some(({ destination }) => destination === range))
        work.state.note(table, `the next apply gives it a route to ${range}`);
    }
    for (const { item } of routes) work.state.cover(item);
    return routes
      .filter(({ isMade }) => !isMade)
      .map((route) => ({ ...route, zone, isImplied: implied.get(route.destination) === route.targetId }));
  });

  const keys = new Keys();
  const entries = [...groupBy(uses, ({ destination }) => destination)].flatMap(
    ([destination, all]): [string, Printable][] => {
      if (all.every(({ isImplied }) => isImplied)) return [];
      const targets = all.map(({ kind, targetId, zone }): Props => {
        if (targetId === vpc.natFor(zone)) return { gateway: work.app.member("VpcGateway", "nat") };
        return own.get(targetId) ?? { [kind]: refer(work, targetId) };
      });
      const isUniform = targets.every((target) => JSON.stringify(target) === JSON.stringify(targets[0]));
      const route = {
        destination,
        ...(isUniform ? targets[0] : { zoneTargets: mapOf(all.map(({ zone }, index) => [zone!, targets[index]])) }),
      };
      const label = all[0].item?.label;
      const key = keys.take(
        /^(0\.0\.0\.0|::)\/0$/.test(destination)
          ? destination[0] === ":"
            ? "out-ipv6"
            : "out"
          : label && label !== "main"
            ? label
            : `to-${slugOf(destination)}`,
      );
      // A reference to what the construct makes can only be used once that is there.
      if (
        !targets.some((target) =>
          Object.entries(target).some(([name, value]) => name !== "gateway" && value instanceof Code),
        )
      )
        return [[key, route]];
      work.app.add(callOn(vpc, "addRoute", tier.key, key, route));
      return [];
    },
  );
  tier.props.routes = mapOf(entries);
}
