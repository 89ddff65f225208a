// What plans well and then fails at apply, with AWS provider 6.25 and azurerm 4.55. `aws#` and `az#` are their issues.
import { overlap } from "./behaviour";
import type { CloudObject } from "./cloud";
import type { Values } from "./values";

export interface Request {
  readonly now: Values;
  /** Missing for a new object. */
  readonly before?: Values;
  all(type: string): Values[];
}

type Refusal = [error: string, source: string, applies: (request: Request) => unknown];

const isEdgeZone = (subnet?: Values) => /\d-[a-z]/.test(subnet?.availability_zone ?? "");
const changed = ({ now, before }: Request, name: string) => before?.[name] && before[name] !== now[name];
const endpointOf = ({ now, all }: Request) => all("aws_vpc_endpoint").find(({ id }) => id === now.vpc_endpoint_id);
const lacksPrivateDns = (endpoint?: Values) => /\.dynamodb$|\.vpce-svc-/.test(endpoint?.service_name ?? "");

const REFUSALS: Record<string, Refusal[]> = {
  aws_vpc: [
    [
      "InvalidVpc.Range",
      "VPC guide, VPC CIDR blocks",
      ({ now }) =>
        now.cidr_block &&
        ["0.0.0.0/8", "127.0.0.0/8", "169.254.0.0/16", "224.0.0.0/4"].some((it) => overlap(it, now.cidr_block)),
    ],
    [
      "InvalidCidrBlock.InUse",
      "aws#39854",
      (it) =>
        changed(it, "ipv6_cidr_block") &&
        it.all("aws_subnet").some((subnet) => subnet.vpc_id === it.now.id && subnet.ipv6_cidr_block),
    ],
  ],
  aws_subnet: [
    [
      "InvalidCidrBlock.InUse",
      "aws#46017",
      (it) =>
        changed(it, "ipv6_cidr_block") &&
        it.before!.assign_ipv6_address_on_creation &&
        it.now.assign_ipv6_address_on_creation,
    ],
    [
      "InvalidParameterValue: another network border group",
      "aws#31913",
      ({ now }) => isEdgeZone(now) && now.ipv6_cidr_block,
    ],
  ],
  aws_nat_gateway: [
    [
      "NotAvailableInZone",
      "aws#31913",
      ({ now, all }) => isEdgeZone(all("aws_subnet").find(({ id }) => id === now.subnet_id)),
    ],
  ],
  aws_vpc_endpoint: [
    [
      "InvalidServiceName",
      "AWS PrivateLink guide, service names",
      ({ now }) => /^com\.amazonaws\.[a-z]+-[a-z]+-\d\.(iam$|api\.aws\.)/.test(now.service_name),
    ],
    [
      "InvalidParameter: the service has no private DNS name",
      "aws#46404",
      ({ now }) => now.private_dns_enabled && lacksPrivateDns(now),
    ],
    [
      "InvalidParameter: PrivateDnsOnlyForInboundResolverEndpoint needs a gateway endpoint",
      "aws#31117",
      ({ now, before, all }) =>
        now.private_dns_enabled &&
        !before?.private_dns_enabled &&
        now.service_name.endsWith(".s3") &&
        (now.dns_options[0]?.private_dns_only_for_inbound_resolver_endpoint ?? true) &&
        !all("aws_vpc_endpoint").some(
          (it) =>
            it.vpc_endpoint_type === "Gateway" && it.vpc_id === now.vpc_id && it.service_name === now.service_name,
        ),
    ],
  ],
  aws_vpc_endpoint_private_dns: [
    [
      "InvalidParameter: the service has no private DNS name",
      "aws#46404",
      (it) => it.now.private_dns_enabled && lacksPrivateDns(endpointOf(it)),
    ],
  ],
  aws_instance: [
    [
      "InvalidParameterValue: a volume cannot shrink",
      "EC2 API, ModifyVolume",
      ({ now, before }) => now.root_block_device[0]?.volume_size < before?.root_block_device[0]?.volume_size,
    ],
  ],
  aws_iam_role: [
    [
      "InvalidInput: duplicate tag keys",
      "IAM API, TagRole",
      ({ now }) =>
        new Set(Object.keys(now.tags ?? {}).map((key) => key.toLowerCase())).size < Object.keys(now.tags ?? {}).length,
    ],
  ],
  azurerm_network_interface: [
    [
      "IpConfigDeleteNotSupported",
      "az#19369",
      ({ now, before }) => before && before.ip_configuration[0].name !== now.ip_configuration[0].name,
    ],
  ],
  azurerm_public_ip: [
    ["InvalidDomainNameLabel", "az#31699", ({ now, before }) => before?.domain_name_label && !now.domain_name_label],
  ],
  azurerm_managed_disk: [
    [
      "a disk cannot shrink",
      "azurerm's managed_disk_resource.go",
      ({ now, before }) => now.disk_size_gb < before?.disk_size_gb,
    ],
  ],
};

export function refuse(type: string, now: Values, before: Values | undefined, objects: () => CloudObject[]): void {
  const all = (wanted: string) => objects().flatMap((object) => (object.type === wanted ? [object.values] : []));
  for (const [error, source, applies] of REFUSALS[type] ?? []) {
    if (applies({ now, before, all })) throw new Error(`${error} (${source})`);
  }
}
