import { dependable } from "cdktf";
import { IConstruct } from "constructs";
import { orReset } from "../../../core/edits";
import { KeyedEntry } from "../../../core/entry";
import { checkFields, entriesOf, Fields, is, oneOf, required } from "../../../core/fields";
import { atSynth, report } from "../../../core/findings";
import { KeyedGroup } from "../../../core/group";
import { reportAll } from "../../../core/problems";
import { KeyedScope } from "../../../core/scope";
import { specOf, UNNAMED } from "../../../core/spec";
import { aws } from "../../common/provider";
import { allEnabled } from "../../../core/switches";
import { SecurityGroupRules } from "../../security-group/security-group-rules";
import { Cell, familyOf, isEnabled, Layout } from "../layout/layout";
import { DnsRecordIpType, InterfaceEndpointOptions } from "../props/services";
import { IpFamily } from "../props/tiers";
import { Site } from "../site";
import { Subnets } from "../subnets";
import { Endpoint, ENDPOINT_FIELDS, Endpoints, isS3 } from "./endpoints";
import { GatewayEndpoints } from "./gateway-endpoints";
import { interfaceProblems, isDynamoDb } from "./interface-problems";

const FIELDS: Fields<InterfaceEndpointOptions> = {
  tier: required(is.string),
  zones: is.strings,
  privateDnsEnabled: is.boolean,
  securityGroups: is.stringMap,
  ipFamily: oneOf(IpFamily),
  dnsRecordIpType: oneOf(DnsRecordIpType),
  privateDnsOnlyForInboundResolverEndpoint: is.boolean,
  privateIps: is.stringMap,
  ...ENDPOINT_FIELDS,
};

const INBOUND_ONLY = "privateDnsOnlyForInboundResolverEndpoint";

/** As the provider spells it. */
const addressType = (family: IpFamily) => family.replace("-", "");

export class InterfaceEndpoints extends Endpoints {
  /** What gives each endpoint its host name. */
  public readonly hostNames: IConstruct[] = [];
  private readonly s3Links: (() => void)[] = [];

  constructor(
    private readonly layout: Layout,
    site: Site,
    private readonly subnets: Subnets,
    private readonly gateways: GatewayEndpoints,
  ) {
    super(layout.entry, site, "interface");
  }

  public add(key: string, options: InterfaceEndpointOptions): void {
    checkFields(this.group, options, FIELDS, key);
    const { service, privateIps } = options;
    const { entry, serviceName, create } = this.enter(key, options);
    const cells = this.subnets.select(entry, options, "the endpoint would have no address");
    const tierFamily = cells[0] && familyOf(cells[0].tier, this.layout);
    const given = options.ipFamily ?? (tierFamily === IpFamily.IPV6 ? tierFamily : undefined);
    const family = given ?? IpFamily.IPV4;
    reportAll(entry, interfaceProblems(options, this.site.region, cells, { own: family, tier: tierFamily }));
    const privateDnsEnabled = privateDnsOf(entry, options);
    const rival = privateDnsEnabled ? this.claim(entry, options, serviceName) : undefined;
    if (rival !== undefined) {
      report(entry, `"${rival}" has the host name of ${service} too. Give one of them privateDnsEnabled: false.`);
    }
    const dnsRecordIpType = orReset<string>(entry, "dnsRecordIpType", options.dnsRecordIpType, addressType(family));
    // Fixed addresses are a list on the endpoint, which cannot take over from associations. So it is another resource.
    specOf(entry).resourceChosenBy = "privateIps";
    const endpoint = create(privateIps ? "fixed_endpoint" : "endpoint", {
      vpcEndpointType: "Interface",
      ipAddressType: orReset(entry, "ipFamily", given && addressType(given), "ipv4"),
      // S3 takes its host name only together with its DNS options.
      privateDnsEnabled: isS3(service) || !privateDnsEnabled ? privateDnsEnabled : undefined,
      dnsOptions: dnsRecordIpType === undefined ? undefined : { dnsRecordIpType },
      securityGroupIds: this.securityGroupIds(entry, options, family),
      ...(privateIps && {
        subnetIds: this.subnets.idList(cells),
        subnetConfiguration: cells
          .filter(isEnabled)
          .map((cell) => ({ subnetId: this.subnets.resourceOf(cell).id, ipv4: privateIps[cell.zone] })),
      }),
    });
    this.subnets.hold(entry, privateIps && cells);
    if (!privateIps) this.attachSubnets(entry, cells, endpoint.id);
    if (!privateDnsEnabled) return;
    if (isS3(service)) return this.linkToGateway(entry, endpoint, options[INBOUND_ONLY], dnsRecordIpType);
    // Last, since the service's name would lead nowhere while the endpoint has no subnet.
    const dns = new KeyedScope(entry, "dns");
    specOf(dns).isDerived = true;
    dns.runAfter(entry.node.tryFindChild("subnet") ?? endpoint);
    this.hostNames.push(
      aws.endpointDns(dns, UNNAMED, { region: this.site.region, vpcEndpointId: endpoint.id, privateDnsEnabled }),
    );
  }

  /** Call after a gateway endpoint has been added. */
  public relinkS3(): void {
    for (const link of this.s3Links) link();
  }

  /** By default S3's host name leads inside the VPC to a gateway endpoint, and AWS refuses that if there is none. */
  private linkToGateway(entry: KeyedEntry, endpoint: Endpoint, inboundOnly?: boolean, dnsRecordIpType?: string): void {
    const isWritten = orReset(entry, INBOUND_ONLY, inboundOnly, true) !== undefined || dnsRecordIpType !== undefined;
    const link = () => {
      const { s3 } = this.gateways;
      endpoint.dependsOn = s3 && [dependable(s3)];
      if (s3 && !isWritten) endpoint.resetDnsOptions();
      else endpoint.putDnsOptions({ dnsRecordIpType, [INBOUND_ONLY]: inboundOnly ?? s3 !== undefined });
    };
    this.s3Links.push(link);
    link();
    atSynth(entry, (findings) => {
      if (!inboundOnly || this.gateways.s3) return;
      findings.problem(entry, `${INBOUND_ONLY} needs a gateway endpoint for S3. Add one, or remove the prop.`);
    });
  }

  private securityGroupIds(entry: KeyedEntry, options: InterfaceEndpointOptions, family: IpFamily): string[] {
    const given = entriesOf(entry, "securityGroups", options.securityGroups).map(([, id]) => id);
    if (given.length > 0) return given;
    const { region, vpcId, cidrBlock, ipv6CidrBlock, secondaryRanges } = this.site;
    const nameOf = (key: string) => `range-${key}`;
    const peerOf = (key: string) => `cidr:${nameOf(key)}`;
    const https = {
      fromPort: 443,
      namedCidrBlocks: {
        vpc: cidrBlock,
        ...Object.fromEntries(secondaryRanges.map((it) => [nameOf(it.key), it.cidrBlock])),
      },
      namedIpv6CidrBlocks: family !== IpFamily.IPV4 && ipv6CidrBlock ? { vpc: ipv6CidrBlock } : undefined,
      peerOptions: Object.fromEntries(
        secondaryRanges.map(({ key, companion }) => [
          peerOf(key),
          { ...companion, movedFrom: companion.movedFrom?.map(peerOf) },
        ]),
      ),
    };
    return [new SecurityGroupRules(entry, UNNAMED, { region, vpcId, ingress: { https } }).readySecurityGroupId];
  }

  /** Keyed by zone alone: an endpoint has one subnet in a zone, so a change of tier must be an ordered replacement. */
  private attachSubnets(entry: KeyedEntry, cells: Cell[], vpcEndpointId: string): void {
    const group = new KeyedGroup(entry, "subnet");
    for (const cell of cells) {
      const enabled = allEnabled(cell.tier.options.enabled, cell.options.enabled);
      const forget = cell.tier.options.forget || cell.options.forget;
      aws.endpointSubnet(group.entry(cell.zone, { enabled, forget }), UNNAMED, {
        region: this.site.region,
        vpcEndpointId,
        subnetId: this.subnets.resourceOf(cell).id,
      });
    }
  }
}

/** Nothing leaves the endpoint as it is: another account's service may or may not have a host name. */
function privateDnsOf(entry: KeyedEntry, { service, privateDnsEnabled }: InterfaceEndpointOptions) {
  if (service.includes(".vpce-svc-")) return orReset(entry, "privateDnsEnabled", privateDnsEnabled, false);
  return !isDynamoDb(service) && (privateDnsEnabled ?? true);
}
