import { TerraformResource } from "cdktf";
import { KeyedEntry } from "../../../core/entry";
import { KeyedGroup } from "../../../core/group";
import { EntryOptions } from "../../../core/options";
import { KeyedScope } from "../../../core/scope";
import { specOf } from "../../../core/spec";
import { aws } from "../../common/provider";
import { Site } from "../site";

export type Target = Partial<Record<"gatewayId" | "natGatewayId" | "egressOnlyGatewayId", string>>;

/**
 * A route table and all that leads out of it, inside the tier or zone that it serves, so that they come, go and move
 * together. A route's address does not name its target, so a new target is an update in place.
 */
export class RouteTable {
  public readonly id: string;
  public readonly defaultRoutes: TerraformResource[] = [];
  public readonly scope: KeyedScope;
  private readonly peerings: KeyedGroup;
  private readonly endpoints: KeyedGroup;

  constructor(
    owner: KeyedEntry,
    kind: "public" | "zone",
    private readonly site: Site,
    nameWords: string[],
  ) {
    this.scope = new KeyedScope(owner, kind);
    specOf(this.scope).isDerived = true;
    const { region, vpcId } = site;
    this.id = aws.routeTable(this.scope, "routes", { region, vpcId, tags: site.nameTag(owner, ...nameWords) }).id;
    this.peerings = new KeyedGroup(this.scope, "peering");
    this.endpoints = new KeyedGroup(this.scope, "endpoint");
  }

  public addDefaultRoutes(ipv4: Target | undefined, ipv6: Target | undefined): void {
    const add = (id: string, route: object) =>
      this.defaultRoutes.push(aws.route(this.scope, id, { ...this.here, ...route }));
    if (ipv4) add("default", { destinationCidrBlock: "0.0.0.0/0", ...ipv4 });
    if (ipv6 && this.site.ipv6CidrBlock) add("default_ipv6", { destinationIpv6CidrBlock: "::/0", ...ipv6 });
  }

  public addPeering(key: string, options: EntryOptions, vpcPeeringConnectionId: string, peer: Site): void {
    const entry = this.peerings.entry(key, options);
    const route = { ...this.here, vpcPeeringConnectionId };
    aws.route(entry, "Default", { ...route, destinationCidrBlock: peer.cidrBlock });
    if (this.site.ipv6CidrBlock && peer.ipv6CidrBlock) {
      aws.route(entry, "ipv6", { ...route, destinationIpv6CidrBlock: peer.ipv6CidrBlock });
    }
  }

  public addEndpoint(key: string, options: EntryOptions, vpcEndpointId: string): void {
    aws.endpointRouteTable(this.endpoints.entry(key, options), "Default", { ...this.here, vpcEndpointId });
  }

  private get here() {
    return { region: this.site.region, routeTableId: this.id };
  }
}
