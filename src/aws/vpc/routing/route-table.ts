import { dependable, TerraformResource } from "cdktf";
import { KeyedGroup } from "../../../core/group";
import { EntryOptions } from "../../../core/options";
import { KeyedScope } from "../../../core/scope";
import { specOf, UNNAMED } from "../../../core/spec";
import { aws } from "../../common/provider";
import { Cell } from "../layout/layout";
import { Site } from "../site";

type RouteConfig = Omit<Parameters<typeof aws.route>[2], "routeTableId">;
export type Target = Omit<RouteConfig, `destination${string}`>;
export type Destination = Pick<RouteConfig, Extract<keyof RouteConfig, `destination${string}`>>;

/** The routes that a tier may have unasked, by their construct ids. */
export const DEFAULT_ROUTES = {
  default: { destinationCidrBlock: "0.0.0.0/0" },
  default_ipv6: { destinationIpv6CidrBlock: "::/0" },
  default_nat64: { destinationIpv6CidrBlock: "64:ff9b::/96" },
};
export type DefaultRoute = keyof typeof DEFAULT_ROUTES;

export interface TableSetting {
  /** Set if it serves one zone. */
  readonly zone?: string;
  readonly hasIpv4: boolean;
  readonly hasIpv6: boolean;
}

/**
 * A route table and all that leads out of it, inside the tier or zone that it serves, so that they come, go and move
 * together. A route's address does not name its target, so a new target is an update in place.
 */
export class RouteTable {
  /** The subnets that use it. */
  public readonly cells: Cell[] = [];
  private readonly defaults = new Map<DefaultRoute, TerraformResource>();
  private readonly associations: TerraformResource[] = [];

  constructor(
    public readonly scope: KeyedScope,
    public readonly id: string,
    private readonly region: string,
    public readonly setting: TableSetting,
  ) {
    specOf(scope).isDerived = true;
  }

  public hasDefault(kind: DefaultRoute): boolean {
    return this.defaults.has(kind);
  }

  /** A later call takes the place of an earlier one. */
  public setDefault(kind: DefaultRoute, target: Target): TerraformResource {
    this.scope.node.tryRemoveChild(kind);
    const route = aws.route(this.scope, kind, { ...this.here, ...DEFAULT_ROUTES[kind], ...target });
    this.defaults.set(kind, route);
    this.orderAssociations();
    return route;
  }

  public associate(cell: Cell, subnetId: string): TerraformResource {
    // One address whatever the table, since a subnet cannot have a second association even for a moment.
    const association = aws.routeTableAssociation(cell.entry, "association", { ...this.here, subnetId });
    this.cells.push(cell);
    this.associations.push(association);
    this.orderAssociations();
    return association;
  }

  public addRoute(key: string, options: EntryOptions, route: Destination & Target): void {
    aws.route(this.group("route").entry(key, options), UNNAMED, { ...this.here, ...route });
  }

  public addPeering(key: string, options: EntryOptions, vpcPeeringConnectionId: string, peer: Site): void {
    const entry = this.group("peering").entry(key, options);
    const route = { ...this.here, vpcPeeringConnectionId };
    if (this.setting.hasIpv4) {
      aws.route(entry, UNNAMED, { ...route, destinationCidrBlock: peer.cidrBlock });
      const ranges = peer.secondaryRanges.length > 0 ? new KeyedGroup(entry, "range") : undefined;
      for (const { key: name, cidrBlock, companion } of peer.secondaryRanges) {
        aws.route(ranges!.entry(name, companion), UNNAMED, { ...route, destinationCidrBlock: cidrBlock });
      }
    }
    if (this.setting.hasIpv6 && peer.ipv6CidrBlock) {
      aws.route(entry, "ipv6", { ...route, destinationIpv6CidrBlock: peer.ipv6CidrBlock });
    }
  }

  /** Each route is keyed by its range. */
  public addExternalPeering(key: string, options: EntryOptions, target: Target, ranges: Destination[]): void {
    const routes = new KeyedGroup(this.group("external_peering").entry(key, options), UNNAMED);
    for (const range of ranges) {
      if (range.destinationCidrBlock ? !this.setting.hasIpv4 : !this.setting.hasIpv6) continue;
      aws.route(routes.entry(Object.values(range)[0]), UNNAMED, { ...this.here, ...range, ...target });
    }
  }

  public addEndpoint(key: string, options: EntryOptions, vpcEndpointId: string): void {
    aws.endpointRouteTable(this.group("endpoint").entry(key, options), UNNAMED, { ...this.here, vpcEndpointId });
  }

  public propagate(vpnGatewayId: string): void {
    aws.vpnPropagation(this.scope, "vpn", { ...this.here, vpnGatewayId });
  }

  /** A subnet that changes to a new table must not be left without a way out. */
  private orderAssociations(): void {
    for (const association of this.associations) association.dependsOn = [...this.defaults.values()].map(dependable);
  }

  private group(id: string): KeyedGroup {
    return (this.scope.node.tryFindChild(id) as KeyedGroup | undefined) ?? new KeyedGroup(this.scope, id);
  }

  private get here() {
    return { region: this.region, routeTableId: this.id };
  }
}
