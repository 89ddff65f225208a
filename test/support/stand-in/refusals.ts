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

const find = ({ all }: Request, type: string, id: string) => all(type).find((it) => it.id === id);
const subnetsOf = (it: Request) => (it.now.subnet_ids ?? []).flatMap((id) => find(it, "aws_subnet", id) ?? []);
const liesIn = (ranges: string[], range: string) =>
  ranges.some((it) => overlap(it, range) && Number(it.split("/")[1]) <= Number(range.split("/")[1]));
const isIn = (network: Values, child: Values) => child.id.startsWith(`${network.id}/`);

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
  aws_route: [
    [
      "InvalidTransitGatewayID.NotFound",
      "aws/aws-cdk#17528",
      (it) => {
        const vpc = find(it, "aws_route_table", it.now.route_table_id)?.vpc_id;
        const isAttached = ({ vpc_id, transit_gateway_id }) =>
          vpc_id === vpc && transit_gateway_id === it.now.transit_gateway_id;
        return it.now.transit_gateway_id && vpc && !it.all("aws_ec2_transit_gateway_vpc_attachment").some(isAttached);
      },
    ],
  ],
  aws_ec2_transit_gateway_vpc_attachment: [
    [
      "InvalidParameterCombination: a subnet lacks that IP family",
      "Transit Gateway guide, VPC attachments",
      (it) =>
        subnetsOf(it).some(
          (subnet) => subnet.ipv6_native || (it.now.ipv6_support === "enable" && !subnet.ipv6_cidr_block),
        ),
    ],
  ],
  aws_db_subnet_group: [
    ["DBSubnetGroupDoesNotCoverEnoughAZs", "RDS API, CreateDBSubnetGroup", ({ now }) => now.subnet_ids.length < 2],
  ],
  aws_subnet: [
    [
      "InvalidSubnet.Range",
      "EC2 API, CreateSubnet",
      (it) => {
        const vpc = find(it, "aws_vpc", it.now.vpc_id);
        const more = it.all("aws_vpc_ipv4_cidr_block_association").filter((range) => range.vpc_id === vpc?.id);
        return (
          vpc &&
          it.now.cidr_block &&
          !liesIn(
            [vpc, ...more].map((range) => range.cidr_block),
            it.now.cidr_block,
          )
        );
      },
    ],
    ["InvalidParameterValue: DNS64 needs IPv6", "aws#32897", ({ now }) => now.enable_dns64 && !now.ipv6_cidr_block],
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
      "Gateway.NotAttached",
      "VPC guide, regional NAT gateways",
      (it) =>
        find(it, "aws_vpc", it.now.vpc_id) &&
        !it.all("aws_internet_gateway").some(({ vpc_id }) => vpc_id === it.now.vpc_id),
    ],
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
  azurerm_virtual_network: [
    [
      "NetcfgSubnetRangeOutsideVnet",
      "Azure's error of that name",
      ({ now, all }) =>
        all("azurerm_subnet").some(
          (subnet) => isIn(now, subnet) && !subnet.address_prefixes.every((it) => liesIn(now.address_space, it)),
        ),
    ],
  ],
  azurerm_subnet: [
    [
      "NetcfgSubnetRangeOutsideVnet",
      "Azure's error of that name",
      ({ now, all }) =>
        all("azurerm_virtual_network").some(
          (network) => isIn(network, now) && !now.address_prefixes.every((it) => liesIn(network.address_space, it)),
        ),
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
