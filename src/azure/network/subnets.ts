import { TerraformResource } from "cdktf";
import { KeyedEntry } from "../../core/entry";
import { entriesOf, ENTRY_FIELDS, Fields, is } from "../../core/fields";
import { KeyedGroup } from "../../core/group";
import { lookUp } from "../../core/keys";
import { Problem, problem, reportAll } from "../../core/problems";
import { valuesByKey } from "../../core/results";
import { KeyedScope } from "../../core/scope";
import { specOf, UNNAMED } from "../../core/spec";
import { isKnown, text } from "../../core/tokens";
import { NAMES } from "../names";
import { rulesOfGroup } from "../nsg/security-group";
import { choiceProblems, conflictProblems, problemIf } from "../problems";
import { azurerm } from "../provider";
import { asSet } from "../sets";
import { enterNamed, Home } from "./home";
import { VirtualNetworkEntry, VirtualNetworkSubnet } from "./props";
import { assignRanges, knownRanges, PlacedSubnet } from "./ranges";

const FIELDS: Fields<VirtualNetworkSubnet> = {
  ...ENTRY_FIELDS,
  name: is.string,
  addressPrefixes: is.strings,
  prefixLength: is.number,
  delegation: is.string,
  delegationName: is.string,
  serviceEndpoints: is.strings,
  serviceEndpointPolicyIds: is.strings,
  networkSecurityGroupId: is.string,
  routeTable: is.string,
  routeTableId: is.string,
  natGateway: is.string,
  natGatewayId: is.string,
  defaultOutboundAccessEnabled: is.boolean,
  privateEndpointNetworkPolicies: is.string,
  privateLinkServiceNetworkPoliciesEnabled: is.boolean,
};

const POLICIES = ["Disabled", "Enabled", "NetworkSecurityGroupEnabled", "RouteTableEnabled"];

/** The subnets that Azure's own services find by name, with the narrowest range that each takes, and what it refuses. */
const SPECIAL: Record<string, { narrowest: number; refuses: (keyof VirtualNetworkSubnet)[] }> = {
  GatewaySubnet: { narrowest: 29, refuses: ["networkSecurityGroupId", "natGateway", "natGatewayId"] },
  AzureFirewallSubnet: { narrowest: 26, refuses: ["networkSecurityGroupId"] },
  AzureFirewallManagementSubnet: { narrowest: 26, refuses: ["networkSecurityGroupId"] },
  AzureBastionSubnet: { narrowest: 26, refuses: ["routeTable", "routeTableId"] },
  RouteServerSubnet: { narrowest: 27, refuses: ["networkSecurityGroupId", "routeTable", "routeTableId"] },
};

/** What a subnet can name by its key in the network. */
type Linkable = { get(key: string): { readonly id: string; readonly entry: KeyedEntry } };

interface Subnet {
  readonly id: string;
  readonly resource: TerraformResource;
  readonly addressPrefixes: string[];
}

/** The subnets of a network, and their links to groups, tables and gateways. */
export class Subnets {
  private readonly group: KeyedGroup;
  private readonly subnets = new Map<string, Subnet>();

  constructor(
    private readonly home: Home,
    network: VirtualNetworkEntry,
    private readonly linkable: Record<"routeTable" | "natGateway", Linkable>,
  ) {
    this.group = new KeyedGroup(home.entry, "subnet");
    const placed = entriesOf(home.entry, "subnets", network.subnets).map(([key, options]) => {
      const named = enterNamed(this.group, key, options, { fields: FIELDS, rule: NAMES.subnet });
      return { ...named, options, addressPrefixes: options.addressPrefixes ?? [] };
    });
    assignRanges(home.entry, network.addressSpace, placed);
    for (const subnet of placed) this.add(subnet, subnet.name);
  }

  public get ids(): Record<string, string> {
    return valuesByKey(this.group, ({ key }) => this.get(key).id);
  }

  public get(key: string): Subnet {
    return lookUp(this.home.entry, this.subnets, key, "subnet");
  }

  private add({ entry, options, addressPrefixes }: PlacedSubnet, name: string): void {
    reportAll(entry, subnetProblems(options, name, addressPrefixes));
    const { delegation, delegationName = "delegation" } = options;
    const resource = new (azurerm(entry, "subnet").Subnet)(entry, UNNAMED, {
      ...this.home.parent,
      name: text(name),
      addressPrefixes: asSet(addressPrefixes),
      delegation:
        delegation === undefined
          ? undefined
          : [{ name: text(delegationName), serviceDelegation: { name: text(delegation) } }],
      serviceEndpoints: asSet(options.serviceEndpoints),
      serviceEndpointPolicyIds: asSet(options.serviceEndpointPolicyIds),
      defaultOutboundAccessEnabled: options.defaultOutboundAccessEnabled,
      privateEndpointNetworkPolicies: options.privateEndpointNetworkPolicies,
      privateLinkServiceNetworkPoliciesEnabled: options.privateLinkServiceNetworkPoliciesEnabled,
      // Azure fills these in by the service, which would show as a change in every plan.
      lifecycle: { ignoreChanges: ["delegation[0].service_delegation[0].actions"] },
    });
    entry.markMain(resource);
    this.subnets.set(entry.key, { id: resource.id, resource, addressPrefixes });
    this.link(entry, options, resource.id);
  }

  /** Each link waits for the rules, routes or address of what it links to, or it would cut the subnet's traffic off. */
  private link(entry: KeyedEntry, options: VirtualNetworkSubnet, subnetId: string): void {
    const scopeAfter = (id: string, awaited: KeyedScope | undefined) => {
      const scope = new KeyedScope(entry, id);
      specOf(scope).isDerived = true;
      if (awaited) scope.runAfter(awaited);
      return scope;
    };
    const own = (kind: "routeTable" | "natGateway") =>
      options[kind] === undefined ? undefined : this.linkable[kind].get(options[kind]);
    const [table, gateway] = [own("routeTable"), own("natGateway")];
    const { networkSecurityGroupId, routeTableId = table?.id, natGatewayId = gateway?.id } = options;
    if (networkSecurityGroupId !== undefined) {
      const { SubnetNetworkSecurityGroupAssociation } = azurerm(entry, "subnet-network-security-group-association");
      const scope = scopeAfter("group", rulesOfGroup(entry, networkSecurityGroupId));
      new SubnetNetworkSecurityGroupAssociation(scope, UNNAMED, {
        subnetId,
        networkSecurityGroupId: text(networkSecurityGroupId),
      });
    }
    if (routeTableId !== undefined) {
      const { SubnetRouteTableAssociation } = azurerm(entry, "subnet-route-table-association");
      new SubnetRouteTableAssociation(scopeAfter("table", table?.entry), UNNAMED, {
        subnetId,
        routeTableId: text(routeTableId),
      });
    }
    if (natGatewayId !== undefined) {
      const { SubnetNatGatewayAssociation } = azurerm(entry, "subnet-nat-gateway-association");
      new SubnetNatGatewayAssociation(scopeAfter("nat", gateway?.entry), UNNAMED, {
        subnetId,
        natGatewayId: text(natGatewayId),
      });
    }
  }
}

function subnetProblems(options: VirtualNetworkSubnet, name: string, addressPrefixes: string[]): Problem[] {
  const { delegation, serviceEndpoints } = options;
  const special = Object.hasOwn(SPECIAL, name) ? SPECIAL[name] : undefined;
  const isTooSmall = knownRanges(addressPrefixes).some(
    (it) => it.family === 4 && it.prefixLength > (special?.narrowest ?? 32),
  );
  return [
    ...conflictProblems(options, ["routeTable", "routeTableId"]),
    ...conflictProblems(options, ["natGateway", "natGatewayId"]),
    ...choiceProblems("privateEndpointNetworkPolicies", options.privateEndpointNetworkPolicies, POLICIES),
    ...problemIf(
      isKnown(delegation) && !/^\w+(\.\w+)+\/\w+/.test(delegation),
      "delegation",
      `delegation cannot be ${JSON.stringify(delegation)}. Give a service, such as "Microsoft.Web/serverFarms".`,
    ),
    ...problemIf(
      options.delegationName !== undefined && delegation === undefined,
      "delegationName",
      "delegationName is set without delegation. Add that, or remove it.",
    ),
    ...(isKnown(serviceEndpoints) ? serviceEndpoints : [])
      .filter((service) => isKnown(service) && !/^Microsoft(\.\w+)+$/.test(service))
      .map((service) => problem("serviceEndpoints", `has "${service}". Give a service, such as "Microsoft.Storage".`)),
    ...problemIf(
      isTooSmall,
      "addressPrefixes",
      `${name} must be a /${special?.narrowest} or wider. Give it more room.`,
    ),
    ...(special?.refuses ?? [])
      .filter((field) => options[field] !== undefined)
      .map((field) => problem(field, `is set, which Azure refuses for ${name}. Remove it.`)),
  ];
}
