import { dependable, TerraformResource } from "cdktf";
import { IConstruct } from "constructs";
import { orReset } from "../../../core/edits";
import { KeyedEntry } from "../../../core/entry";
import { checkFields, entriesOf, ENTRY_FIELDS, Fields, is, required } from "../../../core/fields";
import { report } from "../../../core/findings";
import { KeyedGroup } from "../../../core/group";
import { lookUp } from "../../../core/keys";
import { Problem, problem, reportAll } from "../../../core/problems";
import { KeyedScope } from "../../../core/scope";
import { specOf } from "../../../core/spec";
import { isKnown, isToken, text } from "../../../core/tokens";
import { strayProblems } from "../../common/problems";
import { aws } from "../../common/provider";
import { regionalOptions } from "../../common/regions";
import { allEnabled, companionOptions, isAlwaysOn } from "../../common/switches";
import { SecurityGroupRules } from "../../security-group/security-group-rules";
import { EndpointOptions, GatewayEndpointOptions, InterfaceEndpointOptions } from "../props/services";
import { Site } from "../site";
import { Subnets } from "../subnets";

const COMMON: Fields<EndpointOptions> = {
  service: required(is.string),
  policy: is.string,
  tags: is.tags,
  ...ENTRY_FIELDS,
};
const GATEWAY_FIELDS: Fields<GatewayEndpointOptions> = { tiers: is.strings, ...COMMON };
const INTERFACE_FIELDS: Fields<InterfaceEndpointOptions> = {
  tier: required(is.string),
  zones: is.strings,
  privateDnsEnabled: is.boolean,
  securityGroups: is.stringMap,
  ...COMMON,
};

const isFullName = (service: string) => /^(com|cn|aws|eu|api\.aws)\./.test(service);

/** Their names have no region. */
const GLOBAL_SERVICES = ["iam", "route53", "s3-global.accesspoint"];

const FULL_ACCESS = JSON.stringify({
  Version: "2008-10-17",
  Statement: [{ Effect: "Allow", Principal: "*", Action: "*", Resource: "*" }],
});

function fullNameOf(service: string, region: string): string {
  if (isToken(service) || isFullName(service)) return service;
  return GLOBAL_SERVICES.includes(service) ? `com.amazonaws.${service}` : `com.amazonaws.${region}.${service}`;
}

/**
 * The endpoints of a VPC. Each route table and subnet is attached by a resource of its own: were they lists on the
 * endpoint, Terraform would try to delete a removed subnet before it had taken the endpoint out of it.
 */
export class Endpoints {
  /** What gives each interface endpoint its host name. */
  public readonly hostNames: IConstruct[] = [];
  private readonly s3Interfaces: ReturnType<typeof aws.endpoint>[] = [];
  private s3Gateway?: TerraformResource;
  private readonly gateways: KeyedGroup;
  private readonly interfaces: KeyedGroup;
  private readonly ids = { gateway: new Map<string, string>(), interface: new Map<string, string>() };
  /** The key of the endpoint that holds a thing of which there is one, such as a service's host name. */
  private readonly holders = new Map<string, string>();

  constructor(
    private readonly vpc: KeyedEntry,
    private readonly site: Site,
    private readonly subnets: Subnets,
  ) {
    this.gateways = new KeyedGroup(vpc, "gateway");
    this.interfaces = new KeyedGroup(vpc, "interface");
  }

  public idOf(kind: "gateway" | "interface", key: string): string {
    return lookUp(this.vpc, this.ids[kind], key, `${kind} endpoint`);
  }

  public addGateway(key: string, options: GatewayEndpointOptions): void {
    checkFields(this.gateways, options, GATEWAY_FIELDS, key);
    const { service, tiers = this.subnets.tierKeys } = options;
    const { entry, config } = this.enter(this.gateways, key, options);
    reportAll(entry, this.subnets.strayTiers("tiers", tiers));
    if (isKnown(service) && !/(^|\.)(s3|s3express|dynamodb)$/.test(service)) {
      report(
        entry,
        `service "${service}" has no gateway endpoint. Use "s3" or "dynamodb", or list it in interfaceEndpoints.`,
      );
    }
    const [rival] = tiers.flatMap((tier) => this.claim(entry, options, `route ${config.serviceName} ${tier}`) ?? []);
    if (rival !== undefined) {
      report(
        entry,
        `"${rival}" routes a tier to ${service} too, and a route table takes one. Give them different tiers.`,
      );
    }
    const endpoint = aws.endpoint(entry, "endpoint", { ...config, vpcEndpointType: "Gateway" });
    entry.markMain(endpoint);
    this.ids.gateway.set(entry.key, endpoint.id);
    if (isS3(service) && isAlwaysOn(options)) this.s3Gateway ??= endpoint;
    this.linkS3();
    for (const table of this.subnets.tablesOf(tiers)) table.addEndpoint(key, companionOptions(options), endpoint.id);
  }

  public addInterface(key: string, options: InterfaceEndpointOptions): void {
    checkFields(this.interfaces, options, INTERFACE_FIELDS, key);
    const { service } = options;
    const { entry, config } = this.enter(this.interfaces, key, options);
    const privateDnsEnabled = privateDnsOf(entry, options);
    if (isKnown(service) && !isFullName(service) && this.site.region.startsWith("cn-")) {
      report(
        entry,
        `service "${service}" is a short name, and full names differ by service in China. Give the full one.`,
      );
    }
    const rival = privateDnsEnabled ? this.claim(entry, options, `dns ${config.serviceName}`) : undefined;
    if (rival !== undefined) {
      report(entry, `"${rival}" has the host name of ${service} too. Give one of them privateDnsEnabled: false.`);
    }
    const endpoint = aws.endpoint(entry, "endpoint", {
      ...config,
      vpcEndpointType: "Interface",
      // S3 takes its host name only together with its DNS options.
      privateDnsEnabled: isS3(service) || !privateDnsEnabled ? privateDnsEnabled : undefined,
      securityGroupIds: this.securityGroupIds(entry, options),
    });
    entry.markMain(endpoint);
    this.ids.interface.set(entry.key, endpoint.id);
    this.attachSubnets(entry, options, endpoint.id);
    if (!privateDnsEnabled) return;
    if (isS3(service)) {
      this.s3Interfaces.push(endpoint);
      this.linkS3();
      return;
    }
    // Last, since the service's name would lead nowhere while the endpoint has no subnet.
    const dns = new KeyedScope(entry, "dns");
    specOf(dns).isDerived = true;
    dns.runAfter(entry.node.tryFindChild("subnet") ?? endpoint);
    this.hostNames.push(
      aws.endpointDns(dns, "Default", { region: this.site.region, vpcEndpointId: endpoint.id, privateDnsEnabled }),
    );
  }

  /** By default S3's host name leads inside the VPC to a gateway endpoint, and AWS refuses that if there is none. */
  private linkS3(): void {
    for (const endpoint of this.s3Interfaces) {
      endpoint.dependsOn = this.s3Gateway && [dependable(this.s3Gateway)];
      if (this.s3Gateway) endpoint.resetDnsOptions();
      else endpoint.putDnsOptions({ privateDnsOnlyForInboundResolverEndpoint: false });
    }
  }

  private enter(group: KeyedGroup, key: string, options: EndpointOptions) {
    const { region, vpcId } = this.site;
    const { service, policy, tags } = options;
    const entry = group.entry(key, regionalOptions(options, region));
    if (tags) entry.addTags(tags);
    reportAll(entry, policyProblems(policy));
    const serviceName = fullNameOf(service, region);
    return {
      entry,
      config: {
        region,
        vpcId,
        serviceName,
        policy: text(orReset(entry, "policy", policy, FULL_ACCESS)),
        tags: this.site.nameTag(entry, key),
      },
    };
  }

  /** Returns the key of another endpoint that has the thing already. */
  private claim({ key }: KeyedEntry, options: EndpointOptions, thing: string): string | undefined {
    if (!isAlwaysOn(options)) return undefined;
    if (!this.holders.has(thing)) this.holders.set(thing, key);
    return this.holders.get(thing) === key ? undefined : this.holders.get(thing);
  }

  private securityGroupIds(entry: KeyedEntry, { securityGroups }: InterfaceEndpointOptions): string[] {
    const given = entriesOf(entry, "securityGroups", securityGroups).map(([, id]) => id);
    if (given.length > 0) return given;
    const { region, vpcId, cidrBlock } = this.site;
    const ingress = { https: { fromPort: 443, namedCidrBlocks: { vpc: cidrBlock } } };
    return [new SecurityGroupRules(entry, "Default", { region, vpcId, ingress }).readySecurityGroupId];
  }

  /** Keyed by zone alone: an endpoint has one subnet in a zone, so a change of tier must be an ordered replacement. */
  private attachSubnets(entry: KeyedEntry, options: InterfaceEndpointOptions, vpcEndpointId: string): void {
    const strays = this.subnets.strayTiers("tier", [options.tier]);
    reportAll(entry, strays);
    if (strays.length > 0) return;
    const tier = this.subnets.tier(options.tier);
    const tierZones = tier.cells.map(({ zone }) => zone);
    const { zones = tierZones } = options;
    reportAll(entry, strayProblems("zones", zones, tierZones, `zone of the tier ${JSON.stringify(tier.key)}`));
    if (zones.length === 0)
      report(entry, "zones is empty, so the endpoint would have no address. List one, or remove zones.");
    if (tier.options.enabled === false && !entry.absent) {
      report(
        entry,
        `tier "${tier.key}" is disabled, so the endpoint would have no address. Disable it too, or give another tier.`,
      );
    }
    const group = new KeyedGroup(entry, "subnet");
    for (const cell of tier.cells.filter(({ zone }) => zones.includes(zone))) {
      const enabled = allEnabled(tier.options.enabled, cell.options.enabled);
      const forget = tier.options.forget || cell.options.forget;
      aws.endpointSubnet(group.entry(cell.zone, { enabled, forget }), "Default", {
        region: this.site.region,
        vpcEndpointId,
        subnetId: this.subnets.resourceOf(cell).id,
      });
    }
  }
}

const isS3 = (service: string) => /(^|\.)s3$/.test(service);

/** Nothing leaves the endpoint as it is: another account's service may or may not have a host name. */
function privateDnsOf(
  entry: KeyedEntry,
  { service, privateDnsEnabled }: InterfaceEndpointOptions,
): boolean | undefined {
  if (service.includes(".vpce-svc-")) return orReset(entry, "privateDnsEnabled", privateDnsEnabled, false);
  if (!/(^|\.)dynamodb$/.test(service)) return privateDnsEnabled ?? true;
  if (privateDnsEnabled)
    report(
      entry,
      "DynamoDB's interface endpoint has no private DNS. Remove privateDnsEnabled, or use a gateway endpoint.",
    );
  return false;
}

function policyProblems(policy: string | undefined): Problem[] {
  try {
    if (isKnown(policy)) JSON.parse(policy);
    return [];
  } catch {
    return [problem("policy", "is not JSON. Pass the document through JSON.stringify.")];
  }
}
