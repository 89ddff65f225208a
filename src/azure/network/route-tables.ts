import { unknownUntil } from "../../core/after";
import { KeyedEntry } from "../../core/entry";
import { entriesOf, ENTRY_FIELDS, Fields, is, required } from "../../core/fields";
import { KeyedGroup } from "../../core/group";
import { lookUp } from "../../core/keys";
import { Problem, reportAll } from "../../core/problems";
import { UNNAMED } from "../../core/spec";
import { isKnown, text } from "../../core/tokens";
import { cidrProblem } from "../../net/cidr";
import { NAMES, partName } from "../names";
import { choiceProblems, problemIf } from "../problems";
import { azurerm } from "../provider";
import { enterNamed, Home } from "./home";
import { VirtualNetworkRoute, VirtualNetworkRouteTable } from "./props";
import { addressProblems } from "./ranges";

const TABLE_FIELDS: Fields<VirtualNetworkRouteTable> = {
  ...ENTRY_FIELDS,
  name: is.string,
  routes: is.map,
  bgpRoutePropagationEnabled: is.boolean,
  tags: is.tags,
};

const ROUTE_FIELDS: Fields<VirtualNetworkRoute> = {
  ...ENTRY_FIELDS,
  name: is.string,
  addressPrefix: required(is.string),
  nextHopType: is.string,
  nextHopInIpAddress: is.string,
};

const APPLIANCE = "VirtualAppliance";
const NEXT_HOPS = [APPLIANCE, "VirtualNetworkGateway", "VnetLocal", "Internet", "None"];

interface Table {
  readonly id: string;
  readonly entry: KeyedEntry;
  readonly routes: KeyedGroup;
  readonly parent: { readonly resourceGroupName: string; readonly routeTableName: string };
}

/** The route tables of a network. */
export class RouteTables {
  private readonly group: KeyedGroup;
  private readonly tables = new Map<string, Table>();

  constructor(private readonly home: Home) {
    this.group = new KeyedGroup(home.entry, "table");
  }

  public get(key: string): Table {
    return lookUp(this.home.entry, this.tables, key, "route table");
  }

  public add(key: string, options: VirtualNetworkRouteTable): void {
    const naming = (own: string) => partName(this.home.name, own);
    const { entry, name } = enterNamed(this.group, key, options, {
      fields: TABLE_FIELDS,
      rule: NAMES.routeTable,
      naming,
    });
    // No `route`, not even an empty list: inline and standalone routes overwrite each other.
    const table = new (azurerm(entry, "route-table").RouteTable)(entry, UNNAMED, {
      ...this.home.placement,
      name: text(name),
      bgpRoutePropagationEnabled: options.bgpRoutePropagationEnabled,
    });
    entry.markMain(table);
    // Azure deletes the routes with their table, so a table that is replaced under its name needs them anew.
    const parent = { resourceGroupName: table.resourceGroupName, routeTableName: unknownUntil(table.id, table.name) };
    this.tables.set(entry.key, { id: table.id, entry, parent, routes: new KeyedGroup(entry, "route") });
    for (const item of entriesOf(entry, "routes", options.routes)) this.addRoute(key, ...item);
  }

  public addRoute(tableKey: string, key: string, route: VirtualNetworkRoute): void {
    const { routes, parent } = this.get(tableKey);
    const { entry, name } = enterNamed(routes, key, route, { fields: ROUTE_FIELDS, rule: NAMES.route });
    const { addressPrefix, nextHopType = APPLIANCE, nextHopInIpAddress } = route;
    reportAll(entry, routeProblems(addressPrefix, nextHopType, nextHopInIpAddress));
    const config = { ...parent, name: text(name), addressPrefix: text(addressPrefix), nextHopType, nextHopInIpAddress };
    entry.markMain(new (azurerm(entry, "route").Route)(entry, UNNAMED, config));
  }
}

function routeProblems(prefix: string, hop: string, address: string | undefined): Problem[] {
  const malformed = isKnown(prefix) && !/^[a-z][\w.]*$/i.test(prefix) && cidrProblem(prefix);
  const field = "nextHopInIpAddress";
  return [
    ...problemIf(malformed, "addressPrefix", `addressPrefix: ${malformed}`),
    ...choiceProblems("nextHopType", hop, NEXT_HOPS),
    ...addressProblems(field, address),
    ...problemIf(
      hop === APPLIANCE && address === undefined,
      field,
      `${field} is missing. Give the appliance's address, or another nextHopType.`,
    ),
    ...problemIf(
      isKnown(hop) && hop !== APPLIANCE && address !== undefined,
      field,
      `${field} is for "${APPLIANCE}", not for "${hop}". Remove one.`,
    ),
  ];
}
