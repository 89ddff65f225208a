import { TerraformResource } from "cdktf";
import { KeyedEntry } from "../../core/entry";
import { FlowLogOptions, GatewayEndpointOptions, InterfaceEndpointOptions } from "./props/services";

/** One VPC of a `MultiRegionVpc`. An unknown tier, zone or key is an error. */
export interface IKeyedVpc {
  /** The VPC's entry. What you create in it comes, goes and moves with the VPC. */
  readonly entry: KeyedEntry;

  /** The `aws_vpc`. */
  readonly resource: TerraformResource;

  /** The VPC's id. Where the VPC may be switched off, pass it through `entry.orNull`. */
  readonly id: string;

  /** The region, as it was given. */
  readonly region: string;

  /** The IPv4 range, as it was given. */
  readonly cidrBlock: string;

  /** The /56 that Amazon assigns, if the VPC has `ipv6`. */
  readonly ipv6CidrBlock?: string;

  /** The zones, sorted. */
  readonly zones: string[];

  /** The public addresses of the NAT gateways, by zone. */
  readonly natPublicIps: Record<string, string>;

  /** The `aws_subnet` of a tier in a zone. */
  subnet(tier: string, zone: string): TerraformResource;

  /** The id of a tier's subnet in a zone. */
  subnetId(tier: string, zone: string): string;

  /** The same id, for a workload: what uses it waits for the subnet's routes and the VPC's interface endpoints. */
  readySubnetId(tier: string, zone: string): string;

  /** The ids of a tier's subnets, by zone. Disabled subnets are left out; one that is off at plan time gives null. */
  subnetIds(tier: string): Record<string, string>;

  /** The IPv4 ranges of a tier's subnets, by zone. They are literal unless the tier's range is a token. */
  subnetCidrBlocks(tier: string): Record<string, string>;

  /** The id of the route table that a tier's subnet in a zone uses. */
  routeTableId(tier: string, zone: string): string;

  /** The id of a gateway endpoint. */
  gatewayEndpointId(key: string): string;

  /** The id of an interface endpoint. */
  interfaceEndpointId(key: string): string;

  /** Adds an endpoint, as an entry of `gatewayEndpoints` does. */
  addGatewayEndpoint(key: string, endpoint: GatewayEndpointOptions): void;

  /** Adds an endpoint, as an entry of `interfaceEndpoints` does. */
  addInterfaceEndpoint(key: string, endpoint: InterfaceEndpointOptions): void;

  /** Adds a flow log, as an entry of `flowLogs` does. */
  addFlowLog(key: string, flowLog: FlowLogOptions): void;
}
