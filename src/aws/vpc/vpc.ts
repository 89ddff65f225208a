import { TerraformResource } from "cdktf";
import { valueAfter } from "../../core/after";
import { KeyedEntry } from "../../core/entry";
import { checkFields, entriesOf } from "../../core/fields";
import { fail } from "../../core/findings";
import { KeyedGroup } from "../../core/group";
import { lookUp } from "../../core/keys";
import { reportAll } from "../../core/problems";
import { specOf } from "../../core/spec";
import { withReadyId } from "../common/ids";
import { aws } from "../common/provider";
import { regionProblems } from "../common/regions";
import { isForgotten } from "../../core/switches";
import { IKeyedVpc } from "./keyed-vpc";
import { assignIpv6Indexes } from "./layout/ipv6";
import { Cell, familyOf, Layout, layOut, Tier } from "./layout/layout";
import { assignRanges } from "./layout/ranges";
import { zoneProblems } from "./layout/zones";
import { siteOf } from "./origin";
import { ExternalPeerings } from "./peering/external";
import { RouteOptions } from "./props/routes";
import { FlowLogOptions, GatewayEndpointOptions, InterfaceEndpointOptions } from "./props/services";
import { IpFamily } from "./props/tiers";
import { VpcOptions } from "./props/vpcs";
import { Gateways } from "./routing/gateways";
import { Routes } from "./routing/routes";
import { Tables } from "./routing/tables";
import { TransitGateways } from "./routing/transit-gateways";
import { addCustomerGateways, addVpnGateway } from "./routing/vpn";
import { manageDefaults } from "./services/defaults";
import { addDhcpOptions } from "./services/dhcp";
import { FlowLogs } from "./services/flow-logs";
import { GatewayEndpoints } from "./services/gateway-endpoints";
import { InterfaceEndpoints } from "./services/interface-endpoints";
import { addExclusions } from "./services/public-access";
import { SubnetGroups } from "./services/subnet-groups";
import { enter, Site } from "./site";
import { Subnets } from "./subnets";
import { VPC_FIELDS } from "./vpc-fields";

/** Builds one VPC from its parts, and answers for it. */
export class Vpc implements IKeyedVpc {
  public readonly entry: KeyedEntry;
  public readonly id: string;
  public readonly region: string;
  public readonly cidrBlock: string;
  public readonly ipv6CidrBlock?: string;
  public readonly internetGatewayId?: string;
  public readonly egressOnlyGatewayId?: string;
  public readonly vpnGatewayId?: string;
  public readonly layout: Layout;
  public readonly site: Site;
  public readonly gateways: Gateways;
  public readonly tables: Tables;
  public readonly exclusions: TerraformResource[];
  private readonly made?: ReturnType<typeof aws.vpc>;
  private readonly subnets: Subnets;
  private readonly transitGateways: TransitGateways;
  private readonly customerGatewayIds: Map<string, string>;
  private readonly externalPeerings: ExternalPeerings;
  private readonly routes: Map<Tier, Routes>;
  private readonly gatewayEndpoints: GatewayEndpoints;
  private readonly interfaceEndpoints: InterfaceEndpoints;
  private readonly flowLogs: FlowLogs;
  private readonly subnetGroups: SubnetGroups;

  constructor(group: KeyedGroup, key: string, options: VpcOptions) {
    checkFields(group, options, VPC_FIELDS, key);
    const entry = (this.entry = enter(group, key, options, options));
    reportAll(entry, [...regionProblems(options.region), ...zoneProblems(options)]);
    specOf(entry).initial = { provider: "aws", argument: "region", value: options.region };

    const { site, vpc } = siteOf(entry, options);
    [this.site, this.made] = [site, vpc];
    ({ vpcId: this.id, region: this.region, cidrBlock: this.cidrBlock, ipv6CidrBlock: this.ipv6CidrBlock } = site);
    const layout = (this.layout = layOut(entry, options));
    assignRanges(layout);
    assignIpv6Indexes(layout);

    const subnets = (this.subnets = new Subnets(layout, site));
    const gateways = (this.gateways = new Gateways(layout, site, subnets));
    const tables = (this.tables = new Tables(layout, site, subnets, gateways));
    const transitGateways = (this.transitGateways = new TransitGateways(layout, site, subnets));
    this.internetGatewayId = gateways.internetId;
    this.egressOnlyGatewayId = gateways.egressOnlyId;
    this.vpnGatewayId = addVpnGateway(layout, site, tables);
    this.customerGatewayIds = addCustomerGateways(layout, site);
    this.externalPeerings = new ExternalPeerings(layout, site, tables);
    this.gatewayEndpoints = new GatewayEndpoints(entry, site, tables);
    this.interfaceEndpoints = new InterfaceEndpoints(layout, site, subnets, this.gatewayEndpoints);
    this.flowLogs = new FlowLogs(entry, site);
    this.subnetGroups = new SubnetGroups(entry, site, subnets);
    this.exclusions = addExclusions(layout, site, subnets);
    addDhcpOptions(layout, site);

    for (const map of MAPS) {
      for (const [name, item] of entriesOf<unknown>(entry, map, options[map])) this[map].add(name, item as never);
    }
    const context = { layout, site, gateways, transitGateways, vpnGatewayId: this.vpnGatewayId };
    this.routes = new Map(layout.tiers.map((tier) => [tier, new Routes(tier.entry, tables.of([tier.key]), context)]));
    for (const tier of layout.tiers) {
      for (const item of entriesOf(tier.entry, "routes", tier.options.routes)) this.addRoute(tier.key, ...item);
    }
    manageDefaults(context, vpc);
  }

  public get resource(): TerraformResource {
    return this.made ?? fail(this.entry, "the VPC was given by vpcId, so it has no resource here. Use its id.");
  }

  public get zones(): string[] {
    return [...this.layout.zones];
  }

  public get natPublicIps(): Record<string, string> {
    return this.gateways.nat.publicIps;
  }

  public get natGatewayIds(): Record<string, string> {
    return this.gateways.nat.ids;
  }

  public get defaultRouteTableId(): string | undefined {
    return this.made?.defaultRouteTableId;
  }

  public subnet(tier: string, zone: string): TerraformResource {
    return this.subnets.resourceOf(this.subnets.cell(tier, zone));
  }

  public subnetId(tier: string, zone: string): string {
    return withReadyId(this.subnets.resourceOf(this.subnets.cell(tier, zone)).id, () => this.readySubnetId(tier, zone));
  }

  public readySubnetId(tier: string, zone: string): string {
    const cell = this.subnets.cell(tier, zone);
    const awaited = () => [...this.tables.routingOf(cell), ...this.interfaceEndpoints.hostNames];
    return valueAfter(cell.entry, "ready", this.subnets.resourceOf(cell).id, awaited);
  }

  public subnetIds(tier: string): Record<string, string> {
    return this.idsByZone(tier, ({ zone }) => this.subnetId(tier, zone));
  }

  public subnetCidrBlocks(tier: string): Record<string, string> {
    if (familyOf(this.subnets.tier(tier), this.layout) === IpFamily.IPV6) return {};
    return this.byZone(tier, (cell) => this.subnets.cidrBlockOf(cell) ?? this.subnets.resourceOf(cell).cidrBlock);
  }

  public routeTableId(tier: string, zone: string): string {
    return this.tables.tableOf(this.subnets.cell(tier, zone)).id;
  }

  public routeTableIds(tier: string): Record<string, string> {
    return this.idsByZone(tier, (cell) => this.tables.tableOf(cell).id);
  }

  public transitGatewayAttachmentId(key: string): string {
    return this.transitGateways.idOf(key);
  }

  public customerGatewayId(key: string): string {
    return lookUp(this.entry, this.customerGatewayIds, key, "customer gateway");
  }

  public externalPeeringId(key: string): string {
    return this.externalPeerings.idOf(key);
  }

  public subnetGroupName(key: string): string {
    return this.subnetGroups.nameOf(key);
  }

  public gatewayEndpoint(key: string): TerraformResource {
    return this.gatewayEndpoints.get(key);
  }

  public gatewayEndpointId(key: string): string {
    return this.gatewayEndpoints.get(key).id;
  }

  public interfaceEndpoint(key: string): TerraformResource {
    return this.interfaceEndpoints.get(key);
  }

  public interfaceEndpointId(key: string): string {
    return this.interfaceEndpoints.get(key).id;
  }

  public addRoute(tierKey: string, key: string, route: RouteOptions): void {
    const tier = this.subnets.tier(tierKey);
    const owner = tier.options.routeTableTier;
    if (owner !== undefined) fail(tier.entry, `it uses the route tables of "${owner}". Give the route to that tier.`);
    this.routes.get(tier)!.add(key, route);
  }

  public addGatewayEndpoint(key: string, endpoint: GatewayEndpointOptions): void {
    this.gatewayEndpoints.add(key, endpoint);
    this.interfaceEndpoints.relinkS3();
  }

  public addInterfaceEndpoint(key: string, endpoint: InterfaceEndpointOptions): void {
    this.interfaceEndpoints.add(key, endpoint);
  }

  public addFlowLog(key: string, flowLog: FlowLogOptions): void {
    this.flowLogs.add(key, flowLog);
  }

  private idsByZone(tier: string, idOf: (cell: Cell) => string): Record<string, string> {
    return this.byZone(tier, (cell) => (cell.entry.conditional ? cell.entry.orNull(idOf(cell)) : idOf(cell)));
  }

  /** Forgotten subnets stay in: left out, they would lose their ACL without a word. A reference stops the synth. */
  private byZone(tier: string, valueOf: (cell: Cell) => string): Record<string, string> {
    const cells = this.subnets.tier(tier).cells.filter(({ entry }) => !entry.absent || isForgotten(entry));
    return Object.fromEntries(cells.map((cell) => [cell.zone, valueOf(cell)]));
  }
}

/** The props that are maps, each with a part of the same name. Gateway endpoints come before those that may need them. */
const MAPS = [
  "transitGateways",
  "externalPeerings",
  "gatewayEndpoints",
  "interfaceEndpoints",
  "flowLogs",
  "subnetGroups",
] as const;
