import { TerraformResource } from "cdktf";
import { Construct } from "constructs";
import { KeyedEntry } from "../../core/entry";
import { checkFields, entriesOf, Fields, is, KEYED_FIELDS, keyedProps } from "../../core/fields";
import { report } from "../../core/findings";
import { KeyedGroup } from "../../core/group";
import { lookUp } from "../../core/keys";
import { reportAll } from "../../core/problems";
import { valuesByKey } from "../../core/results";
import { KeyedScope } from "../../core/scope";
import { ENTRIES } from "../common/fields";
import { regionalOptions, regionFor } from "../common/regions";
import { allEnabled, companionOptions, isAlwaysOn } from "../../core/switches";
import { checkTags, hasNameTag, nameOf } from "../common/tags";
import { SecurityGroupRulesProps } from "../security-group/props";
import { SecurityGroupRules } from "../security-group/security-group-rules";
import { BastionHostOptions, BastionToggleProps, InstanceConnectEndpointOptions } from "./props";

/** Loaded on first use, to keep the import of the package quick. */
const builders = () => ({
  ...(require("./connect-endpoints") as typeof import("./connect-endpoints")),
  ...(require("./host") as typeof import("./host")),
});

const FIELDS: Fields<BastionToggleProps> = {
  enabled: is.booleanOrToken,
  replaceOnNewImage: is.boolean,
  hosts: ENTRIES,
  connectEndpoints: ENTRIES,
  ...KEYED_FIELDS,
};

const EVERYWHERE = { all: { protocol: "all", cidrBlocks: ["0.0.0.0/0", "::/0"] } };

interface Host extends ReturnType<ReturnType<typeof builders>["createHost"]> {
  readonly entry: KeyedEntry;
  readonly elasticIp?: string;
}

/**
 * Bastion hosts behind one switch, reached through Session Manager with no inbound port.
 *
 * Switching off removes the hosts and their credentials. Their security groups stay, so rules that name them stay valid.
 */
export class BastionToggle extends KeyedScope {
  private readonly endpointKeysByVpc = new Map<string, string>();
  private readonly props: BastionToggleProps;
  /** Each host or endpoint has an entry that follows the switch, and one in `kept` for what stays. */
  private readonly switched: KeyedGroup;
  private readonly kept: KeyedGroup;
  private readonly endpoints: KeyedGroup;
  private readonly hosts = new Map<string, Host>();
  private readonly endpointIds = new Map<string, string>();
  private readonly groups = new Map<string, SecurityGroupRules>();

  constructor(scope: Construct, id: string, props: BastionToggleProps = {}) {
    super(scope, id, keyedProps(props));
    checkFields(this, props, FIELDS);
    this.props = props;
    this.switched = new KeyedGroup(this, "host");
    this.markMain(this.switched);
    this.endpoints = new KeyedGroup(this, "connect_endpoint");
    this.kept = new KeyedGroup(this, "Default");
    for (const [key, host] of entriesOf(this, "hosts", props.hosts)) this.addHost(key, host);
    for (const item of entriesOf(this, "connectEndpoints", props.connectEndpoints)) this.addConnectEndpoint(...item);
    checkTags(this);
  }

  /** The keys of all hosts, sorted. */
  public get hostKeys(): string[] {
    return this.switched.keys;
  }

  /** The instance ids by key. Hosts that are off at synth are left out; one that is off at plan time gives null. */
  public get instanceIds(): Record<string, string> {
    return valuesByKey(this.switched, ({ key }) => this.host(key).instance.id);
  }

  /** Adds a host, as an entry of `hosts` does. */
  public addHost(key: string, host: BastionHostOptions): void {
    const { attachAddress, createHost, HOST_FIELDS, hostProblems } = builders();
    checkFields(this, host, HOST_FIELDS, key);
    const { sshCidrBlocks, egress = EVERYWHERE } = host;
    const ingress = sshCidrBlocks && { ssh: { fromPort: 22, namedCidrBlocks: sshCidrBlocks } };
    const { entry, kept, setting } = this.enter(this.switched, key, host, { ingress, egress });
    reportAll(kept, hostProblems(host));
    const created = createHost(entry, host, setting);
    const elasticIp = attachAddress(entry, kept, host, created.instance.id, setting);
    this.hosts.set(entry.key, { ...created, entry, elasticIp });
  }

  /** Adds an endpoint, as an entry of `connectEndpoints` does. */
  public addConnectEndpoint(key: string, endpoint: InstanceConnectEndpointOptions): void {
    const { createEndpoint, ENDPOINT_FIELDS } = builders();
    checkFields(this, endpoint, ENDPOINT_FIELDS, key);
    const { entry, setting } = this.enter(this.endpoints, key, endpoint, { egress: endpoint.egress });
    if (isAlwaysOn(endpoint)) {
      const rival = this.endpointKeysByVpc.get(endpoint.vpcId);
      if (rival !== undefined)
        report(entry, `"${rival}" is in the same VPC, and AWS allows one endpoint there. Remove one.`);
      this.endpointKeysByVpc.set(endpoint.vpcId, entry.key);
    }
    this.endpointIds.set(entry.key, entry.orNull(createEndpoint(entry, endpoint, setting)));
  }

  /** An endpoint's id, which Terraform sees as null while it is off. */
  public connectEndpointId(key: string): string {
    return lookUp(this, this.endpointIds, key, "endpoint");
  }

  /** The security group of a host or an endpoint, to add rules to. It stays while the hosts are off. */
  public securityGroup(key: string): SecurityGroupRules {
    return lookUp(this, this.groups, key, "host");
  }

  /** The id of that security group. It stays valid while the hosts are off. */
  public securityGroupId(key: string): string {
    return this.securityGroup(key).securityGroupId;
  }

  /** A host's `aws_instance`, for overrides. Its attributes do not exist while it is off. */
  public instance(key: string): TerraformResource {
    return this.host(key).instance;
  }

  /** A host's instance id, which Terraform sees as null while it is off. */
  public instanceId(key: string): string {
    return this.whileOn(key, ({ instance }) => instance.id);
  }

  /** A host's private address, which Terraform sees as null while it is off. */
  public privateIp(key: string): string {
    return this.whileOn(key, ({ instance }) => instance.privateIp);
  }

  /** A host's public address, which is empty if it has none, and null while it is off. */
  public publicIp(key: string): string {
    return this.whileOn(key, ({ instance, elasticIp }) => elasticIp ?? instance.publicIp);
  }

  /** The ARN of a host's role, which Terraform sees as null while it is off. */
  public roleArn(key: string): string {
    return this.whileOn(key, ({ role }) => role.arn);
  }

  /** The AWS CLI command that opens a shell on a host, which Terraform sees as null while it is off. */
  public connectCommand(key: string): string {
    return this.whileOn(
      key,
      ({ instance }) => `aws ssm start-session --region ${instance.region} --target ${instance.id}`,
    );
  }

  /** Adds the two entries of a key, and its security group. */
  private enter(
    switched: KeyedGroup,
    key: string,
    options: BastionHostOptions | InstanceConnectEndpointOptions,
    rules: Pick<SecurityGroupRulesProps, "ingress" | "egress">,
  ) {
    const kept = this.kept.entry(key, companionOptions(options));
    const region = regionFor(kept, options.region, options.vpcId);
    const enabled = allEnabled(this.props.enabled, options.enabled);
    const entry = switched.entry(key, regionalOptions({ ...options, enabled }, region));
    if (options.tags) for (const tagged of [entry, kept]) tagged.addTags(options.tags);
    const name = options.name ?? (hasNameTag(entry) ? undefined : `${nameOf(this)}-${entry.key}`);
    const group = new SecurityGroupRules(kept, "Default", {
      vpcId: options.vpcId,
      region: options.region,
      name,
      ...rules,
    });
    this.groups.set(entry.key, group);
    const { replaceOnNewImage } = this.props;
    return { entry, kept, setting: { region, name, replaceOnNewImage, securityGroupId: group._idWithEgress } };
  }

  private host(key: string): Host {
    return lookUp(this, this.hosts, key, "host");
  }

  private whileOn(key: string, valueOf: (host: Host) => string): string {
    const host = this.host(key);
    return host.entry.orNull(valueOf(host));
  }
}
