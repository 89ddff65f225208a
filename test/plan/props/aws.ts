import { BastionToggle, MultiRegionVpc, NaclRuleSet, SecurityGroupRules } from "../../../src";
import { ON, type Table, TAGS } from "./table";

const REGIONS = ["eu-west-1", "eu-west-2"];
const named = (...values) => [{ a: values[0] }, { a: values[1], b: values[2] }];
const NO_PORTS = { ".fromPort": undefined, ".toPort": undefined };
const ICMP = { ...NO_PORTS, ".protocol": "icmp" };
const https = { fromPort: 443, cidrBlocks: ["10.0.0.0/8"] };
const ruleMaps = [{ a: https }, { a: { ...https, fromPort: 8443 }, b: { fromPort: 53, self: true } }];

const nacl: Table = {
  provider: "aws",
  Construct: NaclRuleSet,
  base: { vpcId: "vpc-@", rules: { r: { ruleNumber: 100, protocol: "tcp", fromPort: 80, cidrBlock: "10.0.0.0/8" } } },
  interfaces: {
    NaclRuleSetProps: {
      at: "",
      props: {
        vpcId: ["vpc-@2"],
        networkAclId: { values: ["acl-@2"], given: { vpcId: undefined, networkAclId: "acl-@" } },
        region: REGIONS,
        name: ["one", "two"],
        subnetIds: named("subnet-@1", "subnet-@2", "subnet-@3"),
        rules: [{ other: { ruleNumber: 200, protocol: "all", egress: true, cidrBlock: "0.0.0.0/0" } }],
      },
    },
    NaclSubnet: { at: "", props: { subnetId: { testedIn: "test/plan/order.test.ts" } } },
    NaclRule: {
      at: "rules.r",
      props: {
        ruleNumber: [110],
        protocol: ["udp"],
        egress: ON,
        ruleAction: ["deny"],
        cidrBlock: ["10.1.0.0/16"],
        ipv6CidrBlock: { values: ["2001:db8::/32"], given: { ".cidrBlock": undefined, ".ipv6CidrBlock": "::/0" } },
        fromPort: [81],
        toPort: [90, 91],
        icmpType: { values: [8, 3], given: ICMP },
        icmpCode: { values: [1, 4], given: { ...ICMP, ".icmpType": 3 } },
      },
    },
  },
};

const securityGroup: Table = {
  provider: "aws",
  Construct: SecurityGroupRules,
  base: { vpcId: "vpc-@", ingress: { r: { fromPort: 80, namedCidrBlocks: { lan: "192.168.0.0/24" } } } },
  interfaces: {
    SecurityGroupRulesProps: {
      at: "",
      props: {
        vpcId: ["vpc-@2"],
        securityGroupId: { values: ["sg-@2"], given: { vpcId: undefined, securityGroupId: "sg-@" } },
        region: REGIONS,
        name: ["one", "two"],
        namePrefix: ["one-", "two-"],
        description: ["One", "Two"],
        ingress: ruleMaps,
        egress: ruleMaps,
      },
    },
    SecurityGroupRule: {
      at: "ingress.r",
      props: {
        protocol: ["udp"],
        fromPort: [81],
        toPort: [90, 91],
        icmpType: { values: [8, 3], given: ICMP },
        icmpCode: { values: [1, 4], given: { ...ICMP, ".icmpType": 3 } },
        cidrBlocks: [["10.1.0.0/16"], ["10.2.0.0/16", "2001:db8::/32"]],
        namedCidrBlocks: [{ lan: "10.1.0.0/16", vpn: "10.2.0.0/16" }],
        namedIpv6CidrBlocks: named("2001:db8:1::/48", "2001:db8:2::/48", "2001:db8:3::/48"),
        securityGroups: named("sg-1", "sg-2", "sg-3"),
        prefixLists: named("pl-1", "pl-2", "pl-3"),
        self: ON,
        peerOptions: [{ "cidr:lan": { enabled: false } }],
        description: ["One", "Two"],
        tags: TAGS,
      },
    },
  },
};

const keyArn = "arn:aws:kms:us-east-1:123456789012:key/one";

const bastion: Table = {
  provider: "aws",
  Construct: BastionToggle,
  base: { hosts: { h: { vpcId: "vpc-@", subnetId: "subnet-@" } } },
  interfaces: {
    BastionToggleProps: {
      at: "",
      props: {
        enabled: [false],
        replaceOnNewImage: { testedIn: "test/plan/aws-bastion.test.ts" },
        hosts: [{ h: { vpcId: "vpc-@", subnetId: "subnet-@" }, i: { vpcId: "vpc-@2", subnetId: "subnet-@2" } }],
      },
    },
    BastionHostOptions: {
      at: "hosts.h",
      props: {
        vpcId: ["vpc-@2"],
        subnetId: ["subnet-@2"],
        region: REGIONS,
        instanceType: ["t3.large", "t4g.large"],
        ami: { values: ["ami-one", "ami-two"], stays: true },
        sshCidrBlocks: { values: named("10.1.0.0/16", "10.2.0.0/16", "10.3.0.0/16"), given: { ".keyName": "key" } },
        keyName: { values: ["one", "two"], stays: true },
        associatePublicIpAddress: [true, false],
        egress: ruleMaps,
        securityGroups: named("sg-1", "sg-2", "sg-3"),
        policyArns: named("arn:one", "arn:two", "arn:three"),
        userData: ["echo one", "echo ${TWO}"],
        volumeSize: { values: [20, 30, 25], refused: { 2: "a disk can only grow" }, stays: true },
        encrypted: [false],
        kmsKeyId: { values: [keyArn, "alias/two"], stays: true },
        requireImdsv2: [false],
        name: ["one", "two"],
        tags: TAGS,
      },
    },
  },
};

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
const IMPORTS = { testedIn: "test/plan/cloud-cases.test.ts" };

const vpc: Table = {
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
        nat: { values: ["per-zone", "none"], given: { ...NAT, ...TWO_ZONES } },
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
        tags: { values: TAGS, given: LOG },
      },
    },
  },
};

export const AWS_TABLES = [nacl, securityGroup, bastion, vpc];
