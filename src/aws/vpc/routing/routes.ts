import { checkFields, entriesOf, entryOptions } from "../../../core/fields";
import { fail } from "../../../core/findings";
import { checkedKey } from "../../../core/keys";
import { EntryOptions } from "../../../core/options";
import { Problem, problem, reportAll } from "../../../core/problems";
import { KeyedScope } from "../../../core/scope";
import { isToken } from "../../../core/tokens";
import { strayProblems } from "../../common/problems";
import { regionalOptions } from "../../common/regions";
import { allEnabled, isAlwaysOn } from "../../../core/switches";
import { importAs } from "../imports";
import { Layout } from "../layout/layout";
import { RouteOptions, RouteTarget, VpcGateway } from "../props/routes";
import { Site } from "../site";
import { Gateways } from "./gateways";
import { destinationOf, routeProblems, ROUTE_FIELDS, TARGET_FIELDS, targetFieldsIn } from "./route-problems";
import { DEFAULT_ROUTES, DefaultRoute, Destination, RouteTable, Target } from "./route-table";
import { TransitGateways } from "./transit-gateways";

export interface RouteContext {
  readonly layout: Layout;
  readonly site: Site;
  readonly gateways: Gateways;
  readonly transitGateways: TransitGateways;
  readonly vpnGatewayId?: string;
}

/** A target, with the options of the attachment that it needs, if any. */
type Resolved = { target: Target; needs?: EntryOptions };

/** The routes that a user gives one tier, or the default table. */
export class Routes {
  private readonly keys = new Set<string>();
  private readonly keysOfDefaults = new Map<DefaultRoute, string>();

  constructor(
    private readonly owner: KeyedScope,
    private readonly tables: RouteTable[],
    private readonly context: RouteContext,
  ) {}

  public add(given: string, route: RouteOptions): void {
    const key = checkedKey(this.owner, given);
    checkFields(this.owner, route, ROUTE_FIELDS, key);
    if (this.keys.has(key)) fail(this.owner, `there already is a route "${key}". Give each route a key of its own.`);
    this.keys.add(key);
    const byZone = new Map(entriesOf(this.owner, "zoneTargets", route.zoneTargets));
    for (const own of byZone.values()) checkFields(this.owner, own, TARGET_FIELDS, key);

    const destination = destinationOf(route);
    const problems = [
      ...("field" in destination ? [destination] : []),
      ...this.zoneProblems(route, [...byZone.keys()]),
    ];
    for (const table of problems.length > 0 ? [] : this.tables) {
      problems.push(...this.addTo(table, key, destination as Destination, route, byZone.get(table.setting.zone ?? "")));
    }
    reportAll(
      this.owner,
      problems.map((it) => ({ ...it, message: `route ${JSON.stringify(key)}: ${it.message}` })),
    );
  }

  private zoneProblems(route: RouteOptions, named: string[]): Problem[] {
    const zones = this.tables.flatMap(({ setting }) => setting.zone ?? []);
    if (named.length > 0 && zones.length < this.tables.length) {
      return [problem("zoneTargets", 'needs a table in each zone. Give the tier routeTables: "per-zone".')];
    }
    return [
      ...strayProblems("zoneTargets", named, zones, "zone of the tier"),
      ...(["importId", "movedFromAddress"] as const)
        .filter((field) => route[field] !== undefined && this.tables.length > 1)
        .map((field) => problem(field, "names one object, but each zone has this route. Give it in zoneTargets.")),
    ];
  }

  private addTo(
    table: RouteTable,
    key: string,
    to: Destination,
    route: RouteOptions,
    own: RouteTarget = {},
  ): Problem[] {
    const options = { ...entryOptions(route), ...entryOptions(own), enabled: allEnabled(route.enabled, own.enabled) };
    const written = targetFieldsIn(own).length > 0 ? own : route;
    const resolved = this.resolve(written, table);
    if (Array.isArray(resolved)) return options.enabled === false ? [] : resolved;
    const { target, needs = {} } = resolved;
    const problems = routeProblems(to, target, this.context.layout);
    const [range] = Object.values(to);
    const kind = (Object.keys(DEFAULT_ROUTES) as DefaultRoute[]).find(
      (it) => Object.values(DEFAULT_ROUTES[it])[0] === range,
    );
    if (kind)
      return options.enabled === false ? [] : [...problems, ...this.setDefault(table, kind, key, options, resolved)];
    const enabled = allEnabled(options.enabled, needs.enabled);
    table.addRoute(key, regionalOptions({ ...options, enabled }, this.context.site.region), { ...to, ...target });
    return problems;
  }

  /** It has no entry, so that going from one target to another keeps its address. */
  private setDefault(
    table: RouteTable,
    kind: DefaultRoute,
    key: string,
    options: EntryOptions,
    to: Resolved,
  ): Problem[] {
    const rival = this.keysOfDefaults.get(kind) ?? key;
    this.keysOfDefaults.set(kind, rival);
    if (rival !== key) return [problem("destination", `is that of "${rival}" too. Remove one of the two.`)];
    if (!isAlwaysOn(to.needs ?? {})) {
      const rest = "may be off, which would leave the tier's way out in doubt. Keep it on, or disable the route.";
      return [problem("transitGateway", rest)];
    }
    const route = table.setDefault(kind, { ...to.target, lifecycle: options.lifecycle });
    if (kind === "default") for (const cell of table.cells) cell.hasOwnWayOut = true;
    if (options.importId !== undefined) importAs(route, options.importId, this.context.site.region);
    if (options.movedFromAddress !== undefined) route.moveFromId(options.movedFromAddress);
    const shares = "A default route takes the place of the tier's own";
    return [
      ...(isToken(options.enabled) ? [problem("enabled", `is a token. ${shares}, so give true or false.`)] : []),
      ...(options.forget ? [problem("forget", `is set. ${shares}, so forget the tier or its zone instead.`)] : []),
    ];
  }

  private resolve(written: RouteTarget, { setting: { zone } }: RouteTable): Resolved | Problem[] {
    const { gateways, transitGateways, vpnGatewayId } = this.context;
    const fields = targetFieldsIn(written);
    if (fields.length > 1) return [problem(fields[0], `and ${fields[1]} are two targets. Keep one.`)];
    if (fields.length === 0) {
      const place = zone && "zoneTargets" in written ? ` in ${zone}` : "";
      return [
        {
          field: "gateway",
          message: `it has no target${place}. Give transitGateway, gateway or an id such as vpcEndpointId.`,
        },
      ];
    }
    const attachment = transitGateways.find(written);
    if (attachment) return { target: { transitGatewayId: attachment.transitGatewayId }, needs: attachment.options };
    if (written.transitGateway !== undefined) {
      return strayProblems("transitGateway", [written.transitGateway], transitGateways.keys, "key of transitGateways");
    }
    if (written.gateway === undefined) return { target: { [fields[0]]: written[fields[0]] } };
    const [argument, id, remedy] = {
      [VpcGateway.INTERNET]: ["gatewayId", gateways.internetId, "Add a public tier."],
      [VpcGateway.NAT]: [
        "natGatewayId",
        gateways.nat.idFor(zone),
        "Set nat, and with one in each zone give the tier a table in each.",
      ],
      [VpcGateway.EGRESS_ONLY]: ["egressOnlyGatewayId", gateways.egressOnlyId, "Set ipv6, and add a private tier."],
      [VpcGateway.VPN]: ["gatewayId", vpnGatewayId, "Set vpnGateway."],
    }[written.gateway];
    return id
      ? { target: { [argument!]: id } }
      : [problem("gateway", `is "${written.gateway}", and there is none here. ${remedy}`)];
  }
}
