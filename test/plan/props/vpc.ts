import { MultiRegionVpc } from "../../../src";
import { named, ON, type Table, TAGS } from "./table";

const [A, B, C] = [..."abc"].map((letter) => `us-east-1${letter}`);
const db = { access: "isolated", cidrBlock: "10.0.64.0/21" };
const small = { region: "us-east-1", cidrBlock: "10.0.0.0/16", zones: [A], tiers: { db } };
const other = (octet) => ({
  ...small,
  cidrBlock: `10.${octet}.0.0/16`,
  tiers: { db: { ...db, cidrBlock: `10.${octet}.0.0/21` } },
});
const PUBLIC = { "vpcs.v.tiers.web": { access: "public", cidrBlock: "10.0.0.0/21" } };
const TWO_ZONES = { "vpcs.v.zones": [A, B] };
const NAT = { ...PUBLIC, "vpcs.v.tiers.db.access": "private", "vpcs.v.nat": "single" };
const TWO_TIERS = { "vpcs.v.tiers.app": { ...db, cidrBlock: "10.0.32.0/21" } };
const IPV6 = { "vpcs.v.ipv6": true };
const NOT_ASSIGNED = { ...IPV6, "vpcs.v.tiers.db.assignIpv6AddressOnCreation": false };
const PEERED = { "vpcs.w": other(1), "vpcs.x": other(2), ".requester": "v", ".accepter": "w" };
const GATEWAY = { ".service": "s3" };
const INTERFACE = { ".service": "ssm", ".tier": "db" };
const LOG = { "vpcs.v.flowLogs.l": {} };
const policy = (Action) => JSON.stringify({ Statement: [{ Effect: "Allow", Principal: "*", Action, Resource: "*" }] });
const logGroup = (name) => `arn:aws:logs:us-east-1:123456789012:log-group:${name}`;
const PODS = { "vpcs.v.secondaryCidrBlocks": { pods: "100.64.0.0/16" } };
const EXISTING = { "vpcs.v.vpcId": "vpc-@" };
const EXISTING_IPV6 = { ...EXISTING, ...IPV6, "vpcs.v.ipv6CidrBlock": "2001:db8::/56" };
const ATTACHED = { "vpcs.v.transitGateways.t": { transitGatewayId: "tgw-@", tier: "db" } };
const corp = { destination: "172.16.0.0/12", networkInterfaceId: "eni-1" };
const ROUTE = { "vpcs.v.tiers.db.routes.r": corp };
/** A route that has this target, and then another of the kind. */
const target = (field, prefix, destination = corp.destination) => ({
  values: [`${prefix}2`],
  given: { "vpcs.v.tiers.db.routes.r": { destination, [field]: `${prefix}1` } },
});
const denySsh = { ruleNumber: 90, protocol: "tcp", service: "ssh", ruleAction: "deny", cidrBlock: "0.0.0.0/0" };
const outside = { peerVpcId: "vpc-@9", peerCidrBlocks: ["10.9.0.0/16"] };
const cache = { service: "elasticache", tier: "db", name: "one-@" };
const TO_BUCKET = { "vpcs.v.flowLogs.l": { logDestination: "arn:aws:s3:::logs" } };
const EXCLUSIONS = ["allow-egress", "allow-bidirectional"];
const IN_CONNECTIONS = { testedIn: "test/plan/aws-vpc-connections.test.ts" };
const IMPORTS = { testedIn: "test/plan/cloud-cases.test.ts" };

export const VPC_TABLE: Table = {
  provider: "aws",
  Construct: MultiRegionVpc,
  base: { vpcs: { v: small } },
  interfaces: {
    MultiRegionVpcProps: {
      at: "",
      props: {
        vpcs: [
          { v: small, w: other(1) },
          { v: small, w: { ...other(1), region: "eu-west-1", zones: ["eu-west-1a"] } },
        ],
        blockPublicAccess: [{ "eu-west-1": { mode: "block-ingress" } }],
        peerings: { values: [{ p: { requester: "v", accepter: "w" } }], given: { "vpcs.w": other(1) } },
      },
    },
    VpcOptions: {
      at: "vpcs.v",
      props: {
        region: { values: ["us-east-2"], refused: { 0: "which is no zone of us-east-2" } },
        cidrBlock: { values: ["10.0.0.0/17"], given: NAT },
        zones: [
          [A, B],
          [B, C],
        ],
        zoneSlots: [{ [A]: 3 }, { [A]: 4 }],
        tiers: [{ db, web: PUBLIC["vpcs.v.tiers.web"] }],
        nat: { values: ["per-zone", "regional", "none"], given: { ...NAT, ...TWO_ZONES } },
        natZone: { values: [B], given: { ...NAT, ...TWO_ZONES }, stays: true },
        natTier: {
          values: ["web2"],
          given: { ...NAT, ".natTier": "web", ".tiers.web2": { access: "public", cidrBlock: "10.0.8.0/21" } },
        },
        spareNatZones: { values: [[B]], given: { ...NAT, ...TWO_ZONES } },
        ipv6: { values: ON, given: NAT, refused: { 1: "first ipFamily: IpFamily.IPV4 on every tier" } },
        gatewayEndpoints: [{ e: { service: "s3" } }, { e: { service: "dynamodb" } }],
        interfaceEndpoints: [{ e: { service: "s3", tier: "db" } }, { e: { service: "iam", tier: "db" } }],
        flowLogs: [{ all: {} }, { all: {}, rejected: { trafficType: "reject" } }],
        importInternetGatewayId: IMPORTS,
        natAllocationIds: { values: [{ [A]: "eipalloc-@1" }, { [A]: "eipalloc-@2" }], given: NAT },
        borrowNatFrom: { values: [{ [B]: A }, { [A]: B }], given: { ...NAT, ...TWO_ZONES, ".nat": "per-zone" } },
        secondaryCidrBlocks: {
          values: [...named("100.64.0.0/16", "100.65.0.0/16", "10.1.0.0/16"), { a: "100.65.0.0/17" }],
          refused: { 2: "AWS cannot resize a range" },
        },
        secondaryRangeOptions: { values: [{ pods: { enabled: false } }], given: PODS },
        ipv4IpamPoolId: ["ipam-pool-1", "ipam-pool-2"],
        vpcId: { values: ["vpc-@2"], given: EXISTING },
        internetGatewayId: { values: ["igw-2"], given: { ...EXISTING, ...PUBLIC, ".internetGatewayId": "igw-1" } },
        egressOnlyGatewayId: {
          values: ["eigw-2"],
          given: { ...EXISTING_IPV6, ".tiers.db.access": "private", ".egressOnlyGatewayId": "eigw-1" },
        },
        ipv6CidrBlock: { values: ["2001:db8:1::/56"], given: { ...EXISTING_IPV6, ...NOT_ASSIGNED } },
        transitGateways: [{ t: { transitGatewayId: "tgw-@", tier: "db" } }],
        vpnGateway: [{}],
        customerGateways: [{ office: { ipAddress: "203.0.113.1" } }],
        externalPeerings: [{ p: outside }],
        subnetGroups: [{ g: cache }],
        lockDownDefaults: ON,
        defaultNetworkAcl: [{}],
        defaultRouteTable: [{}],
        dhcpOptions: [{}],
        publicAccessExclusion: EXCLUSIONS,
        name: ["one", "two"],
        tags: TAGS,
      },
    },
    TierOptions: {
      at: "vpcs.v.tiers.db",
      props: {
        access: { values: ["public", "isolated"], given: NAT },
        cidrBlock: ["10.0.64.0/20"],
        prefixLength: {
          values: [23],
          given: { ".cidrBlock": undefined, ".prefixLength": 24 },
          refused: { 0: "a new size replaces its subnets" },
        },
        zoneCidrBlocks: {
          values: [{ [A]: "10.0.1.0/24" }],
          given: { ".cidrBlock": undefined, ".zoneCidrBlocks": { [A]: "10.0.0.0/24" } },
        },
        zones: { values: [[A], [B]], given: TWO_ZONES },
        zoneOptions: [{ [A]: { enabled: false } }],
        ipFamily: { values: ["ipv4"], given: { ...NAT, ...IPV6 } },
        firstIpv6Index: { values: [8, 16], given: NOT_ASSIGNED },
        assignIpv6AddressOnCreation: { values: [false], given: IPV6 },
        secondaryRange: { values: ["pods"], given: { ...PODS, ".cidrBlock": undefined, ".prefixLength": 20 } },
        enableDns64: { values: ON, given: { ...NAT, ...IPV6 } },
        routes: { values: [{ corp }, { corp, out: { ...corp, destination: "0.0.0.0/0" } }], given: NAT },
        routeTables: { values: ["shared"], given: { ...NAT, ...TWO_ZONES } },
        routeTableTier: { values: ["app"], given: TWO_TIERS },
        publicAccessExclusion: EXCLUSIONS,
        mapPublicIpOnLaunch: { values: ON, given: { ".access": "public" } },
        tags: TAGS,
      },
    },
    ZoneOptions: {
      at: `vpcs.v.tiers.db.zoneOptions.${A}`,
      props: {
        ipv6Index: { values: [8], given: IPV6, refused: { 0: "assignIpv6AddressOnCreation: false" } },
        importRouteTableId: IMPORTS,
        tags: TAGS,
      },
    },
    PeeringOptions: {
      at: "peerings.p",
      props: {
        requester: { values: ["x"], given: PEERED },
        accepter: { values: ["x"], given: PEERED },
        requesterTiers: { values: [["db"], ["app"]], given: { ...PEERED, ...TWO_TIERS } },
        accepterTiers: {
          values: [["db"], ["app"]],
          given: { ...PEERED, ...TWO_TIERS, ".requester": "w", ".accepter": "v" },
        },
        allowRemoteVpcDnsResolution: { values: [true, false, true], given: PEERED },
        tags: { values: TAGS, given: PEERED },
      },
    },
    EndpointOptions: {
      at: "vpcs.v.interfaceEndpoints.e",
      props: {
        service: { values: ["s3", "dynamodb"], given: INTERFACE },
        policy: { values: [policy("ssm:Get*"), policy("ssm:*")], given: INTERFACE },
        tags: { values: TAGS, given: INTERFACE },
      },
    },
    GatewayEndpointOptions: {
      at: "vpcs.v.gatewayEndpoints.e",
      props: { tiers: { values: [["db"], ["app"]], given: { ...GATEWAY, ...TWO_TIERS } } },
    },
    InterfaceEndpointOptions: {
      at: "vpcs.v.interfaceEndpoints.e",
      props: {
        tier: { values: ["app"], given: { ...INTERFACE, ...TWO_TIERS } },
        zones: { values: [[A], [B], []], given: { ...INTERFACE, ...TWO_ZONES }, refused: { 2: "zones is empty" } },
        ipFamily: { values: ["dual-stack"], given: { ...INTERFACE, ...IPV6 } },
        dnsRecordIpType: {
          values: ["ipv6", "ipv4"],
          given: { ...INTERFACE, ...IPV6, ".ipFamily": "dual-stack", ".dnsRecordIpType": "dualstack" },
        },
        privateDnsOnlyForInboundResolverEndpoint: {
          values: [false],
          given: {
            ...INTERFACE,
            ".service": "s3",
            "vpcs.v.gatewayEndpoints.g.service": "s3",
            ".privateDnsOnlyForInboundResolverEndpoint": true,
          },
        },
        privateIps: { values: [{ [A]: "10.0.64.11" }], given: { ...INTERFACE, ".privateIps": { [A]: "10.0.64.10" } } },
        privateDnsEnabled: { values: [false], given: INTERFACE },
        securityGroups: { values: named("sg-1", "sg-2", "sg-3"), given: INTERFACE },
      },
    },
    FlowLogOptions: {
      at: "vpcs.v.flowLogs.l",
      props: {
        trafficType: { values: ["accept", "reject"], given: LOG },
        logDestination: { values: [`${logGroup("one")}:*`, "arn:aws:s3:::two"], given: LOG },
        logDestinationType: { values: ["s3"], given: LOG, refused: { 0: "Give a logDestination of that kind" } },
        iamRoleArn: {
          values: ["arn:aws:iam::123456789012:role/one", "arn:aws:iam::123456789012:role/two"],
          given: LOG,
        },
        retentionInDays: { values: [7, 14], given: LOG },
        logFormat: { values: ["${srcaddr}", "${srcaddr} ${dstaddr}"], given: LOG },
        maxAggregationInterval: { values: [60], given: LOG },
        fileFormat: { values: ["parquet"], given: TO_BUCKET },
        hiveCompatiblePartitions: { values: ON, given: TO_BUCKET },
        perHourPartition: { values: ON, given: TO_BUCKET },
        tags: { values: TAGS, given: LOG },
      },
    },
    RouteOptions: {
      at: "vpcs.v.tiers.db.routes.r",
      given: ROUTE,
      props: {
        destination: ["192.168.0.0/16", "0.0.0.0/0", "pl-1"],
        destinationIpv6CidrBlock: {
          values: ["::/0"],
          given: { ...IPV6, ".destination": undefined, ".destinationIpv6CidrBlock": "2001:db8::/32" },
        },
        destinationPrefixListId: {
          values: ["pl-2"],
          given: { ".destination": undefined, ".destinationPrefixListId": "pl-1" },
        },
        zoneTargets: { values: [{ [B]: { vpcEndpointId: "vpce-1" } }, { [A]: { enabled: false } }], given: TWO_ZONES },
      },
    },
    RouteTarget: {
      at: "vpcs.v.tiers.db.routes.r",
      given: ROUTE,
      props: {
        transitGateway: {
          values: ["u"],
          given: {
            ...ATTACHED,
            "vpcs.v.transitGateways.u": { transitGatewayId: "tgw-@2", tier: "db" },
            ".networkInterfaceId": undefined,
            ".transitGateway": "t",
          },
        },
        gateway: {
          values: ["nat", "internet"],
          given: { ...NAT, "vpcs.v.vpnGateway": {}, ".networkInterfaceId": undefined, ".gateway": "vpn" },
        },
        transitGatewayId: IN_CONNECTIONS,
        vpcEndpointId: target("vpcEndpointId", "vpce-"),
        networkInterfaceId: ["eni-2"],
        gatewayId: target("gatewayId", "vgw-"),
        natGatewayId: target("natGatewayId", "nat-"),
        egressOnlyGatewayId: target("egressOnlyGatewayId", "eigw-", "2001:db8::/32"),
        vpcPeeringConnectionId: target("vpcPeeringConnectionId", "pcx-"),
        coreNetworkArn: target("coreNetworkArn", "arn:aws:networkmanager::123456789012:core-network/"),
        carrierGatewayId: target("carrierGatewayId", "cagw-"),
        localGatewayId: target("localGatewayId", "lgw-"),
      },
    },
    TransitGatewayAttachmentOptions: {
      at: "vpcs.v.transitGateways.t",
      given: { ...ATTACHED, "vpcs.v.tiers.db.routes.r": { destination: "0.0.0.0/0", transitGateway: "t" } },
      props: {
        transitGatewayId: ["tgw-@2"],
        tier: { values: ["app"], given: TWO_TIERS },
        zones: { values: [[A], [B]], given: TWO_ZONES },
        applianceModeSupport: ON,
        dnsSupport: [false],
        ipv6Support: { values: ON, given: IPV6 },
        defaultRouteTableAssociation: [false],
        defaultRouteTablePropagation: [false],
        tags: TAGS,
      },
    },
    VpnGatewayOptions: {
      at: "vpcs.v.vpnGateway",
      given: { "vpcs.v.vpnGateway": {} },
      props: {
        amazonSideAsn: { values: [64600], stays: true },
        tiers: { values: [["db"], ["app"]], given: TWO_TIERS },
        tags: TAGS,
      },
    },
    CustomerGatewayOptions: {
      at: "vpcs.v.customerGateways.c",
      given: { ".ipAddress": "203.0.113.1" },
      props: { ipAddress: ["203.0.113.2"], bgpAsn: [65001, 4200000000], deviceName: ["one", "two"], tags: TAGS },
    },
    ExternalPeeringOptions: {
      at: "vpcs.v.externalPeerings.p",
      given: { "vpcs.v.externalPeerings.p": outside },
      props: {
        peerCidrBlocks: [["10.9.0.0/16", "100.64.0.0/16"], ["100.64.0.0/16"]],
        peerVpcId: ["vpc-@8"],
        vpcPeeringConnectionId: {
          values: ["pcx-@2"],
          given: { ".peerVpcId": undefined, ".vpcPeeringConnectionId": "pcx-@1" },
        },
        peerRegion: ["eu-west-1"],
        peerOwnerId: { values: ["210987654321"], given: { ".peerOwnerId": "111111111111" } },
        accepterProvider: IN_CONNECTIONS,
        tiers: { values: [["db"], ["app"]], given: TWO_TIERS },
        tags: TAGS,
      },
    },
    SubnetGroupOptions: {
      at: "vpcs.v.subnetGroups.g",
      given: { ...TWO_ZONES, "vpcs.v.subnetGroups.g": cache },
      props: {
        service: ["rds", "redshift"],
        tier: { values: ["app"], given: TWO_TIERS },
        name: ["two-@"],
        zones: [[A], [B]],
        description: ["One", "Two"],
        tags: TAGS,
      },
    },
    DefaultNetworkAclOptions: {
      at: "vpcs.v.defaultNetworkAcl",
      given: { "vpcs.v.defaultNetworkAcl": {} },
      props: {
        rules: [
          { denySsh },
          { denySsh, ping: { ruleNumber: 100, protocol: "icmp", egress: true, cidrBlock: "10.0.0.0/8" } },
        ],
        tags: TAGS,
      },
    },
    DefaultRouteTableOptions: {
      at: "vpcs.v.defaultRouteTable",
      given: { "vpcs.v.defaultRouteTable": {} },
      props: { routes: [{ corp }, { corp, out: { ...corp, destination: "0.0.0.0/0" } }], tags: TAGS },
    },
    DhcpOptions: {
      at: "vpcs.v.dhcpOptions",
      given: { "vpcs.v.dhcpOptions": {} },
      props: {
        domainName: ["one.example", "two.example"],
        domainNameServers: [
          ["10.0.0.2", "10.0.0.3"],
          ["10.0.0.3", "10.0.0.2"],
        ],
        ntpServers: [["10.0.0.4"]],
        netbiosNameServers: [["10.0.0.5"]],
        netbiosNodeType: [2, 8],
        tags: TAGS,
      },
    },
    PublicAccessBlockOptions: {
      at: "blockPublicAccess.us-east-1",
      given: { ".mode": "block-ingress" },
      props: { mode: ["block-bidirectional"] },
    },
  },
};
