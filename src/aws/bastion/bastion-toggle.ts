import { TerraformResource } from "cdktf";
import { Construct } from "constructs";
import { KeyedEntry } from "../../core/entry";
import { checkFields, entriesOf, Fields, is, KEYED_FIELDS, keyedProps } from "../../core/fields";
import { KeyedGroup } from "../../core/group";
import { lookUp } from "../../core/keys";
import { reportAll } from "../../core/problems";
import { valuesByKey } from "../../core/results";
import { KeyedScope } from "../../core/scope";
import { ENTRIES } from "../common/fields";
import { regionalOptions, regionFor } from "../common/regions";
import { allEnabled, companionOptions } from "../common/switches";
import { checkTags, hasNameTag, nameOf } from "../common/tags";
import { SecurityGroupRules } from "../security-group/security-group-rules";
import { BastionHostOptions, BastionToggleProps } from "./props";

/** Loaded on first use, to keep the import of the package quick. */
const builders = () => require("./host") as typeof import("./host");

const FIELDS: Fields<BastionToggleProps> = {
  enabled: is.booleanOrToken,
  replaceOnNewImage: is.boolean,
  hosts: ENTRIES,
  ...KEYED_FIELDS,
};

const EVERYWHERE = { all: { protocol: "all", cidrBlocks: ["0.0.0.0/0", "::/0"] } };

interface Host extends ReturnType<ReturnType<typeof builders>["createHost"]> {
  readonly entry: KeyedEntry;
  readonly group: SecurityGroupRules;
}

/**
 * Bastion hosts behind one switch, reached through Session Manager with no inbound port.
 *
 * Switching off removes the hosts and their credentials. Their security groups stay, so rules that name them stay valid.
 */
export class BastionToggle extends KeyedScope {
  private readonly props: BastionToggleProps;
  /** Each host has an entry in both groups, and only the first follows the switch. */
  private readonly switched: KeyedGroup;
  private readonly kept: KeyedGroup;
  private readonly hosts = new Map<string, Host>();

  constructor(scope: Construct, id: string, props: BastionToggleProps = {}) {
    super(scope, id, keyedProps(props));
    checkFields(this, props, FIELDS);
    this.props = props;
    this.switched = new KeyedGroup(this, "host");
    this.markMain(this.switched);
    this.kept = new KeyedGroup(this, "Default");
    for (const [key, host] of entriesOf(this, "hosts", props.hosts)) this.addHost(key, host);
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
    const { createHost, HOST_FIELDS, hostProblems } = builders();
    checkFields(this, host, HOST_FIELDS, key);
    const keptEntry = this.kept.entry(key, companionOptions(host));
    const region = regionFor(keptEntry, host.region, host.vpcId);
    const enabled = allEnabled(this.props.enabled, host.enabled);
    const entry = this.switched.entry(key, regionalOptions({ ...host, enabled }, region));
    if (host.tags) for (const tagged of [entry, keptEntry]) tagged.addTags(host.tags);
    reportAll(keptEntry, hostProblems(host));

    const name = host.name ?? (hasNameTag(entry) ? undefined : `${nameOf(this)}-${entry.key}`);
    const group = createGroup(keptEntry, host, name);
    const created = createHost(entry, host, {
      region,
      securityGroupId: group._idWithEgress,
      name,
      replaceOnNewImage: this.props.replaceOnNewImage,
    });
    this.hosts.set(entry.key, { ...created, entry, group });
  }

  /** A host's security group, to add rules to. It stays while the hosts are off. */
  public securityGroup(key: string): SecurityGroupRules {
    return this.host(key).group;
  }

  /** The id of a host's security group. It stays valid while the hosts are off. */
  public securityGroupId(key: string): string {
    return this.host(key).group.securityGroupId;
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
    return this.whileOn(key, ({ instance }) => instance.publicIp);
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

  private host(key: string): Host {
    return lookUp(this, this.hosts, key, "host");
  }

  private whileOn(key: string, valueOf: (host: Host) => string): string {
    const host = this.host(key);
    return host.entry.orNull(valueOf(host));
  }
}

function createGroup(entry: KeyedEntry, host: BastionHostOptions, name: string | undefined): SecurityGroupRules {
  const { vpcId, region, sshCidrBlocks, egress = EVERYWHERE } = host;
  const ingress = sshCidrBlocks && { ssh: { fromPort: 22, namedCidrBlocks: sshCidrBlocks } };
  return new SecurityGroupRules(entry, "Default", { vpcId, region, name, ingress, egress });
}
