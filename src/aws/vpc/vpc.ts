import { TerraformResource } from "cdktf";
import { valueAfter } from "../../core/after";
import { KeyedEntry } from "../../core/entry";
import { checkFields, entriesOf, ENTRY_FIELDS, Fields, is, oneOf, required } from "../../core/fields";
import { KeyedGroup } from "../../core/group";
import { reportAll } from "../../core/problems";
import { ENTRIES } from "../common/fields";
import { withReadyId } from "../common/ids";
import { aws } from "../common/provider";
import { inRegion, regionalOptions, regionProblems } from "../common/regions";
import { isForgotten } from "../common/switches";
import { nameTag } from "../common/tags";
import { Endpoints } from "./services/endpoints";
import { FlowLogs } from "./services/flow-logs";
import { assignIpv6Indexes } from "./layout/ipv6";
import { IKeyedVpc } from "./keyed-vpc";
import { Cell, Layout, layOut, LITERAL_NUMBERS } from "./layout/layout";
import { NatMode, VpcOptions } from "./props/vpcs";
import { assignRanges } from "./layout/ranges";
import { FlowLogOptions, GatewayEndpointOptions, InterfaceEndpointOptions } from "./props/services";
import { Site } from "./site";
import { Subnets } from "./subnets";
import { zoneProblems } from "./layout/zones";

const FIELDS: Fields<VpcOptions> = {
  region: required(is.string),
  cidrBlock: required(is.string),
  zones: required(is.strings),
  zoneSlots: LITERAL_NUMBERS,
  tiers: ENTRIES,
  nat: oneOf(NatMode),
  natZone: is.string,
  natTier: is.string,
  spareNatZones: is.strings,
  importInternetGatewayId: is.string,
  ipv6: is.boolean,
  gatewayEndpoints: ENTRIES,
  interfaceEndpoints: ENTRIES,
  flowLogs: ENTRIES,
  name: is.string,
  tags: is.tags,
  ...ENTRY_FIELDS,
};

/** Builds one VPC, and answers for it. */
export class Vpc implements IKeyedVpc {
  public readonly entry: KeyedEntry;
  public readonly resource: TerraformResource;
  public readonly id: string;
  public readonly region: string;
  public readonly cidrBlock: string;
  public readonly ipv6CidrBlock?: string;
  public readonly layout: Layout;
  public readonly site: Site;
  public readonly subnets: Subnets;
  private readonly endpoints: Endpoints;
  private readonly flowLogs: FlowLogs;

  constructor(group: KeyedGroup, key: string, options: VpcOptions) {
    checkFields(group, options, FIELDS, key);
    const { region, cidrBlock, ipv6, name } = options;
    const entry = group.entry(key, regionalOptions(options, region));
    if (options.tags) entry.addTags(options.tags);
    reportAll(entry, [...regionProblems(region), ...zoneProblems(options)]);

    const vpc = aws.vpc(entry, "vpc", {
      region,
      cidrBlock,
      // Private DNS for endpoints, and DNS across a peering, both need host names.
      enableDnsHostnames: true,
      assignGeneratedIpv6CidrBlock: ipv6 || undefined,
      tags: nameTag(entry, entry.key, name),
    });
    entry.markMain(vpc);
    this.entry = entry;
    this.resource = vpc;
    this.id = inRegion(vpc.id, region);
    this.region = region;
    this.cidrBlock = cidrBlock;
    this.ipv6CidrBlock = ipv6 ? vpc.ipv6CidrBlock : undefined;
    this.site = {
      region,
      cidrBlock,
      vpcId: this.id,
      ipv6CidrBlock: this.ipv6CidrBlock,
      nameTag: (scope, ...words) => nameTag(scope, [name ?? entry.key, ...words].join("-")),
    };

    this.layout = layOut(entry, options);
    assignRanges(this.layout);
    assignIpv6Indexes(this.layout);
    this.subnets = new Subnets(this.layout, this.site);
    this.endpoints = new Endpoints(entry, this.site, this.subnets);
    this.flowLogs = new FlowLogs(entry, this.site);
    const { gatewayEndpoints, interfaceEndpoints, flowLogs } = options;
    for (const item of entriesOf(entry, "gatewayEndpoints", gatewayEndpoints)) this.addGatewayEndpoint(...item);
    for (const item of entriesOf(entry, "interfaceEndpoints", interfaceEndpoints)) this.addInterfaceEndpoint(...item);
    for (const item of entriesOf(entry, "flowLogs", flowLogs)) this.addFlowLog(...item);
  }

  public get zones(): string[] {
    return [...this.layout.zones];
  }

  public get natPublicIps(): Record<string, string> {
    return this.subnets.gateways.natPublicIps;
  }

  public subnet(tier: string, zone: string): TerraformResource {
    return this.subnets.resourceOf(this.subnets.cell(tier, zone));
  }

  public subnetId(tier: string, zone: string): string {
    return withReadyId(this.subnets.resourceOf(this.subnets.cell(tier, zone)).id, () => this.readySubnetId(tier, zone));
  }

  public readySubnetId(tier: string, zone: string): string {
    const cell = this.subnets.cell(tier, zone);
    const awaited = () => [...this.subnets.routingOf(cell), ...this.endpoints.hostNames];
    return valueAfter(cell.entry, "ready", this.subnets.resourceOf(cell).id, awaited);
  }

  public subnetIds(tier: string): Record<string, string> {
    return this.byZone(tier, (cell) => {
      const id = this.subnetId(tier, cell.zone);
      return cell.entry.conditional ? cell.entry.orNull(id) : id;
    });
  }

  public subnetCidrBlocks(tier: string): Record<string, string> {
    return this.byZone(tier, (cell) => cell.cidrBlock ?? this.subnets.resourceOf(cell).cidrBlock);
  }

  public routeTableId(tier: string, zone: string): string {
    return this.subnets.tableOf(this.subnets.cell(tier, zone)).id;
  }

  public gatewayEndpointId(key: string): string {
    return this.endpoints.idOf("gateway", key);
  }

  public interfaceEndpointId(key: string): string {
    return this.endpoints.idOf("interface", key);
  }

  public addGatewayEndpoint(key: string, endpoint: GatewayEndpointOptions): void {
    this.endpoints.addGateway(key, endpoint);
  }

  public addInterfaceEndpoint(key: string, endpoint: InterfaceEndpointOptions): void {
    this.endpoints.addInterface(key, endpoint);
  }

  public addFlowLog(key: string, flowLog: FlowLogOptions): void {
    this.flowLogs.add(key, flowLog);
  }

  /** Forgotten subnets stay in: left out, they would lose their ACL without a word. A reference stops the synth. */
  private byZone(tier: string, valueOf: (cell: Cell) => string): Record<string, string> {
    const cells = this.subnets.tier(tier).cells.filter(({ entry }) => !entry.absent || isForgotten(entry));
    return Object.fromEntries(cells.map((cell) => [cell.zone, valueOf(cell)]));
  }
}
