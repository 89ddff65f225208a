import { Fn, TerraformResource } from "cdktf";
import { unknownUntil } from "../../core/after";
import { checkEdit } from "../../core/edits";
import { KeyedEntry } from "../../core/entry";
import { checkFields, entriesOf, ENTRY_FIELDS, entryOptions, Fields, is } from "../../core/fields";
import { fail } from "../../core/findings";
import { KeyedGroup } from "../../core/group";
import { numberProblems, problem, reportAll } from "../../core/problems";
import { UNNAMED } from "../../core/spec";
import { isKnown, isToken, text } from "../../core/tokens";
import { NAMES } from "../names";
import { placementProblems } from "../placement";
import { missingProblems, problemIf } from "../problems";
import { azurerm } from "../provider";
import { asSet } from "../sets";
import { SharedSettings } from "../settings";
import { enterNamed, Home } from "./home";
import { NatGateways } from "./nat-gateways";
import { IKeyedVirtualNetwork, VirtualNetworkEntry, VirtualNetworkRoute, VirtualNetworkSettings } from "./props";
import { addressProblems, rangeListProblems } from "./ranges";
import { RouteTables } from "./route-tables";
import { Subnets } from "./subnets";

const FIELDS: Fields<VirtualNetworkEntry> = {
  ...ENTRY_FIELDS,
  resourceGroupName: is.string,
  location: is.string,
  name: is.string,
  addressSpace: is.strings,
  virtualNetworkId: is.string,
  dnsServers: is.strings,
  ddosProtectionPlanId: is.string,
  encryptionEnabled: is.boolean,
  flowTimeoutInMinutes: is.number,
  subnets: is.map,
  routeTables: is.map,
  natGateways: is.map,
  tags: is.tags,
};

const FOR_OWN = [
  "name",
  "resourceGroupName",
  "dnsServers",
  "ddosProtectionPlanId",
  "encryptionEnabled",
  "flowTimeoutInMinutes",
  "importId",
  "movedFromAddress",
] as const;

const ID = /^\/subscriptions\/[^/]+\/resourceGroups\/[^/]+\/providers\/Microsoft\.Network\/virtualNetworks\/[^/]+$/i;

type Settings = SharedSettings<VirtualNetworkSettings>;
type Origin = Home & { readonly id: string; readonly resource?: TerraformResource };

/** Builds one network from its parts, and answers for it. */
export class Network implements IKeyedVirtualNetwork {
  public readonly entry: KeyedEntry;
  public readonly id: string;
  public readonly resource?: TerraformResource;
  public readonly home: Home;
  private readonly subnets: Subnets;
  private readonly routeTables: RouteTables;
  private readonly natGateways: NatGateways;

  constructor(
    group: KeyedGroup,
    key: string,
    public readonly options: VirtualNetworkEntry,
    settings: Settings,
  ) {
    checkFields(group, options, FIELDS, key);
    const home = (options.virtualNetworkId === undefined ? makeNetwork : findNetwork)(group, key, options, settings);
    const { entry } = home;
    [this.home, this.entry, this.id, this.resource] = [home, entry, home.id, home.resource];
    reportAll(entry, rangeListProblems("addressSpace", options.addressSpace));
    refuseChangeOfOwner(entry, options);
    this.routeTables = new RouteTables(home);
    this.natGateways = new NatGateways(home);
    for (const item of entriesOf(entry, "routeTables", options.routeTables)) this.routeTables.add(...item);
    for (const item of entriesOf(entry, "natGateways", options.natGateways)) this.natGateways.add(...item);
    this.subnets = new Subnets(home, options, { routeTable: this.routeTables, natGateway: this.natGateways });
  }

  public get name(): string {
    return this.resource?.getStringAttribute("name") ?? this.home.parent.virtualNetworkName;
  }

  public get resourceGroupName(): string {
    return this.home.parent.resourceGroupName;
  }

  public get subnetIds(): Record<string, string> {
    return this.subnets.ids;
  }

  public subnet(key: string): TerraformResource {
    return this.subnets.get(key).resource;
  }

  public subnetId(key: string): string {
    return this.subnets.get(key).id;
  }

  public subnetAddressPrefixes(key: string): string[] {
    return this.subnets.get(key).addressPrefixes;
  }

  public routeTableId(key: string): string {
    return this.routeTables.get(key).id;
  }

  public natGatewayId(key: string): string {
    return this.natGateways.get(key).id;
  }

  public natPublicIp(key: string): string {
    const { entry, publicIp } = this.natGateways.get(key);
    return publicIp ?? fail(entry, "its address was given as publicIpAddressId. Read the address from there.");
  }

  public addRoute(routeTable: string, key: string, route: VirtualNetworkRoute): void {
    this.routeTables.addRoute(routeTable, key, route);
  }
}

function makeNetwork(group: KeyedGroup, key: string, given: VirtualNetworkEntry, settings: Settings): Origin {
  const { entry, name } = enterNamed(group, key, given, { fields: FIELDS, rule: NAMES.virtualNetwork });
  const options = settings.fill(given);
  const { addressSpace, dnsServers = [], ddosProtectionPlanId, flowTimeoutInMinutes } = options;
  settings.report(entry, given, [
    ...missingProblems(options, ["resourceGroupName", "location"]),
    ...placementProblems(options),
    ...problemIf(!addressSpace, "addressSpace", 'addressSpace is missing. Give the ranges, such as ["10.0.0.0/16"].'),
    ...numberProblems("flowTimeoutInMinutes", flowTimeoutInMinutes, 4, 30),
    ...(isKnown(dnsServers) ? dnsServers : []).flatMap((server) => addressProblems("dnsServers", server)),
  ]);
  const placement = {
    resourceGroupName: text(options.resourceGroupName ?? ""),
    location: text(options.location ?? ""),
  };
  const { VirtualNetwork } = azurerm(entry, "virtual-network");
  // No `subnet`, not even an empty list: inline and standalone subnets overwrite each other.
  const resource = new VirtualNetwork(entry, UNNAMED, {
    ...placement,
    name: text(name),
    addressSpace: asSet(addressSpace),
    // Left out, the provider would keep the servers that it has.
    dnsServers,
    ddosProtectionPlan:
      ddosProtectionPlanId === undefined ? undefined : { id: text(ddosProtectionPlanId), enable: true },
    encryption: options.encryptionEnabled ? { enforcement: "AllowUnencrypted" } : undefined,
    flowTimeoutInMinutes,
  });
  entry.markMain(resource);
  const parent = {
    resourceGroupName: resource.resourceGroupName,
    virtualNetworkName: unknownUntil(resource.id, resource.name),
  };
  return { entry, name, placement, parent, id: resource.id, resource };
}

function findNetwork(group: KeyedGroup, key: string, given: VirtualNetworkEntry, settings: Settings): Origin {
  const entry = group.entry(key, entryOptions(given));
  if (given.tags) entry.addTags(given.tags);
  const { virtualNetworkId: id = "", location } = settings.fill(given);
  if (isKnown(id) && !ID.test(id)) {
    fail(
      entry,
      `virtualNetworkId cannot be ${JSON.stringify(id)}. Give the whole id, as in ` +
        "/subscriptions/<id>/resourceGroups/<group>/providers/Microsoft.Network/virtualNetworks/<name>.",
    );
  }
  settings.report(entry, given, [
    ...FOR_OWN.filter((field) => given[field] !== undefined).map((field) =>
      problem(field, "is for a network that is made here, not for virtualNetworkId. Remove one."),
    ),
    ...(given.routeTables || given.natGateways ? missingProblems({ location }, ["location"]) : []),
    ...placementProblems({ location }),
  ]);
  const part = (place: number) => (isToken(id) ? Fn.element(Fn.split("/", id), place) : id.split("/")[place]);
  const [resourceGroupName, name] = [text(part(4)), part(8)];
  const placement = { resourceGroupName, location: text(location ?? "") };
  return { entry, name, placement, parent: { resourceGroupName, virtualNetworkName: text(name) }, id: text(id) };
}

/** Naming one's own network by its id would destroy it, and Azure deletes its subnets with it. */
function refuseChangeOfOwner(entry: KeyedEntry, { virtualNetworkId }: VirtualNetworkEntry): void {
  const isOurs = virtualNetworkId === undefined;
  checkEdit(
    entry,
    "virtualNetworkId",
    { isOurs },
    (before) =>
      before.isOurs &&
      !isOurs &&
      "virtualNetworkId is new, so the network that was made here would be destroyed with its subnets. To hand it over, give this entry forget: true, and add another with virtualNetworkId that imports the subnets.",
    "If the subnets are to be made anew in another network",
  );
}
