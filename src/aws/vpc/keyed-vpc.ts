import { TerraformResource } from "cdktf";
import { KeyedEntry } from "../../core/entry";
import { RouteOptions } from "./props/routes";
import { FlowLogOptions, GatewayEndpointOptions, InterfaceEndpointOptions } from "./props/services";

/** One VPC of a `MultiRegionVpc`. An unknown tier, zone or key is an error. */
export interface IKeyedVpc {
  /** The VPC's entry. What you create in it comes, goes and moves with the VPC, and a new AWS resource is in its region. */
  readonly entry: KeyedEntry;

  /** The `aws_vpc`. For a VPC that was given by `vpcId`, this is an error. */
  readonly resource: TerraformResource;

  /** The VPC's id. Where the VPC may be switched off, pass it through `entry.orNull`. */
  readonly id: string;

  /** The region, as it was given. */
  readonly region: string;

  /** The IPv4 range, as it was given, or a token if IPAM chooses it. */
  readonly cidrBlock: string;

  /** The /56 that Amazon assigns, if the VPC has `ipv6`. */
  readonly ipv6CidrBlock?: string;

  /** The zones, sorted. */
  readonly zones: string[];

  /** The public addresses of the NAT gateways, by zone. A regional gateway has fixed ones only with `natAllocationIds`. */
  readonly natPublicIps: Record<string, string>;

  /** The ids of the NAT gateways, by the zones that have one. A regional gateway is in every zone. */
  readonly natGatewayIds: Record<string, string>;

  /** The id of the internet gateway, if there is one. */
  readonly internetGatewayId?: string;

  /** The id of the egress-only gateway, if there is one. */
  readonly egressOnlyGatewayId?: string;

  /** The id of the VPN gateway, if there is one. */
  readonly vpnGatewayId?: string;

  /** The id of the default route table, unless the VPC was given by `vpcId`. */
  readonly defaultRouteTableId?: string;

  /** The `aws_subnet` of a tier in a zone. */
  subnet(tier: string, zone: string): TerraformResource;

  /** The id of a tier's subnet in a zone. */
  subnetId(tier: string, zone: string): string;

  /** The same id, for a workload: what uses it waits for the subnet's routes and the VPC's interface endpoints. */
  readySubnetId(tier: string, zone: string): string;

  /** The ids of a tier's subnets, by zone. Disabled subnets are left out; one that is off at plan time gives null. */
  subnetIds(tier: string): Record<string, string>;

  /** The IPv4 ranges of a tier's subnets, by zone. They are literal unless a token or IPAM decides them. */
  subnetCidrBlocks(tier: string): Record<string, string>;

  /** The id of the route table that a tier's subnet in a zone uses. */
  routeTableId(tier: string, zone: string): string;

  /** The ids of the route tables that a tier's subnets use, by zone. */
  routeTableIds(tier: string): Record<string, string>;

  /** The id of an attachment in `transitGateways`. */
  transitGatewayAttachmentId(key: string): string;

  /** The id of a customer gateway. */
  customerGatewayId(key: string): string;

  /** The id of a connection in `externalPeerings`. */
  externalPeeringId(key: string): string;

  /** The name of a subnet group. What uses it waits for the group. */
  subnetGroupName(key: string): string;

  /** The `aws_vpc_endpoint` of a gateway endpoint. */
  gatewayEndpoint(key: string): TerraformResource;

  /** The `aws_vpc_endpoint` of an interface endpoint. */
  interfaceEndpoint(key: string): TerraformResource;

  /** The id of a gateway endpoint. */
  gatewayEndpointId(key: string): string;

  /** The id of an interface endpoint. */
  interfaceEndpointId(key: string): string;

  /** Adds a route, as an entry of a tier's `routes` does. This is for a target that is built on the VPC's own subnets. */
  addRoute(tier: string, key: string, route: RouteOptions): void;

  /** Adds an endpoint, as an entry of `gatewayEndpoints` does. */
  addGatewayEndpoint(key: string, endpoint: GatewayEndpointOptions): void;

  /** Adds an endpoint, as an entry of `interfaceEndpoints` does. */
  addInterfaceEndpoint(key: string, endpoint: InterfaceEndpointOptions): void;

  /** Adds a flow log, as an entry of `flowLogs` does. */
  addFlowLog(key: string, flowLog: FlowLogOptions): void;
}
