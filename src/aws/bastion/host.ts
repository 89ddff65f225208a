import { Fn } from "cdktf";
import { orReset, refuseShrinking } from "../../core/edits";
import { KeyedEntry } from "../../core/entry";
import { entriesOf, ENTRY_FIELDS, Fields, is, required } from "../../core/fields";
import { KeyedGroup } from "../../core/group";
import { numberProblems, Problem, problem } from "../../core/problems";
import { isKnown, text } from "../../core/tokens";
import { warnOfNoSessionManager } from "../common/dead-ends";
import { ENTRIES } from "../common/fields";
import { trustPolicy } from "../common/iam";
import { checkId, whenReady } from "../common/ids";
import { idProblems } from "../common/problems";
import { aws } from "../common/provider";
import { currentImage } from "./image";
import { BastionHostOptions } from "./props";

export const HOST_FIELDS: Fields<BastionHostOptions> = {
  vpcId: required(is.string),
  subnetId: required(is.string),
  region: is.string,
  instanceType: is.string,
  ami: is.string,
  sshCidrBlocks: is.stringMap,
  keyName: is.string,
  associatePublicIpAddress: is.boolean,
  elasticIp: is.boolean,
  allocationId: is.string,
  monitoring: is.boolean,
  egress: ENTRIES,
  securityGroups: is.stringMap,
  policyArns: is.stringMap,
  userData: is.string,
  volumeSize: is.number,
  encrypted: is.boolean,
  kmsKeyId: is.string,
  requireImdsv2: is.boolean,
  name: is.string,
  tags: is.tags,
  ...ENTRY_FIELDS,
};

const MOST_USER_DATA_BYTES = 16384;
const AMAZON_LINUX_GIB = 8;
const LARGEST_DISK_GIB = 65536;

export function hostProblems(host: BastionHostOptions): Problem[] {
  const { instanceType, ami, userData, volumeSize, encrypted, kmsKeyId, elasticIp, allocationId } = host;
  const problems = numberProblems("volumeSize", volumeSize, ami === undefined ? AMAZON_LINUX_GIB : 1, LARGEST_DISK_GIB);
  if (isKnown(instanceType) && !/^[a-z][a-z\d-]*\.[a-z\d-]+$/.test(instanceType)) {
    problems.push(problem("instanceType", `is "${instanceType}". Give a family and a size, such as "t4g.micro".`));
  }
  if (isKnown(userData) && Buffer.byteLength(userData) > MOST_USER_DATA_BYTES) {
    problems.push(
      problem("userData", `has ${Buffer.byteLength(userData)} bytes. Give at most ${MOST_USER_DATA_BYTES}.`),
    );
  }
  if (kmsKeyId !== undefined && encrypted === false) {
    problems.push(problem("kmsKeyId", "is set, but encrypted is false. Remove one of the two."));
  }
  if (elasticIp !== undefined && allocationId !== undefined) {
    problems.push(problem("elasticIp", "makes an address, and allocationId gives one. Keep one."));
  }
  if ((elasticIp || allocationId) && host.associatePublicIpAddress === false) {
    problems.push(
      problem(
        "associatePublicIpAddress",
        "is false beside an Elastic IP, which would replace the host at every apply. Remove it.",
      ),
    );
  }
  return [...problems, ...idProblems("allocationId", [allocationId], "eipalloc-")];
}

export interface HostSetting {
  readonly region?: string;
  readonly securityGroupId: string;
  readonly name?: string;
  readonly replaceOnNewImage?: boolean;
}

/** What the switch takes away: an instance and its credentials. */
export function createHost(entry: KeyedEntry, options: BastionHostOptions, setting: HostSetting) {
  const { region, name } = setting;
  const { instanceType = "t3.micro", ami, volumeSize, encrypted = true, kmsKeyId, requireImdsv2 = true } = options;
  const { role, profile, permission } = createCredentials(entry, options);
  const otherGroups = entriesOf(entry, "securityGroups", options.securityGroups).map(([, id]) => id);
  const instance = aws.instance(entry, "Default", {
    region,
    ami: ami ?? currentImage(entry, region, instanceType),
    instanceType,
    // An agent that finds no way out at boot waits minutes before it tries again.
    subnetId: whenReady(options.subnetId),
    vpcSecurityGroupIds: [setting.securityGroupId, ...otherGroups],
    associatePublicIpAddress: options.associatePublicIpAddress,
    monitoring: orReset(entry, "monitoring", options.monitoring, false),
    keyName: text(options.keyName),
    iamInstanceProfile: profile.name,
    userData: text(options.userData),
    // It runs at the first boot alone.
    userDataReplaceOnChange: options.userData === undefined ? undefined : true,
    metadataOptions: { httpEndpoint: "enabled", httpTokens: requireImdsv2 ? "required" : "optional" },
    rootBlockDevice: { encrypted, kmsKeyId: keyArnOf(entry, kmsKeyId, region), volumeSize, volumeType: "gp3" },
    tags: name === undefined ? undefined : { Name: text(name) },
    // An agent that is refused at boot waits long before it tries again.
    dependsOn: [permission],
    lifecycle: ami === undefined && !setting.replaceOnNewImage ? { ignoreChanges: ["ami"] } : undefined,
  });
  entry.markMain(instance);
  // With SSH and egress rules of its own, a host may be meant to do without.
  if (!options.sshCidrBlocks || !options.egress) warnOfNoSessionManager(entry, instance);
  checkId(entry, "subnetId", options.subnetId, "subnet");
  refuseShrinking(entry, "volumeSize", volumeSize);
  return { instance, role };
}

/** The address is made in `kept`, so that it outlives the switch. Returns it, if the host has one. */
export function attachAddress(
  entry: KeyedEntry,
  kept: KeyedEntry,
  options: BastionHostOptions,
  instanceId: string,
  { region, name }: HostSetting,
): string | undefined {
  const tags = name === undefined ? undefined : { Name: text(name) };
  const own = options.elasticIp ? aws.eip(kept, "ip", { region, domain: "vpc", tags }) : undefined;
  const allocationId = own?.id ?? options.allocationId;
  if (allocationId === undefined) return undefined;
  const association = aws.eipAssociation(entry, "address", { region, allocationId, instanceId });
  return own?.publicIp ?? association.publicIp;
}

/** AWS reports a key by its ARN, so an alias or a bare id would replace the host at every apply. */
function keyArnOf(entry: KeyedEntry, keyId: string | undefined, region: string | undefined): string | undefined {
  if (!isKnown(keyId) || /^arn:[^/]*:key\//.test(keyId)) return keyId;
  return aws.keyData(entry, "key", { region, keyId: text(keyId) }).arn;
}

function createCredentials(entry: KeyedEntry, { policyArns }: BastionHostOptions) {
  // A prefix made from the key would replace the role on a rename.
  const namePrefix = "bastion-";
  const role = aws.iamRole(entry, "role", { namePrefix, assumeRolePolicy: trustPolicy("ec2.amazonaws.com") });
  const partition = Fn.element(Fn.split(":", role.arn), 1);
  const permission = aws.iamRolePolicyAttachment(entry, "session_manager", {
    role: role.name,
    policyArn: `arn:${partition}:iam::aws:policy/AmazonSSMManagedInstanceCore`,
  });
  const policies = new KeyedGroup(entry, "policy");
  for (const [key, policyArn] of entriesOf(entry, "policyArns", policyArns)) {
    aws.iamRolePolicyAttachment(policies.entry(key), "Default", { role: role.name, policyArn });
  }
  return { role, permission, profile: aws.iamInstanceProfile(entry, "profile", { namePrefix, role: role.name }) };
}
