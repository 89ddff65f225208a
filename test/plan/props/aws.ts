import { BastionToggle, NaclRuleSet, SecurityGroupRules } from "../../../src";
import { named, ON, type Table, TAGS } from "./table";

const REGIONS = ["eu-west-1", "eu-west-2"];
const NO_PORTS = { ".fromPort": undefined, ".toPort": undefined };
const ICMP = { ...NO_PORTS, ".protocol": "icmp" };
const SERVICE = { ...NO_PORTS, ".service": "ssh" };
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
        service: { values: ["https"], given: SERVICE },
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
        groupName: ["one-@", "two-@"],
        description: ["One", "Two"],
        ingress: ruleMaps,
        egress: ruleMaps,
      },
    },
    SecurityGroupTraffic: {
      at: "ingress.r",
      props: {
        service: { values: ["https", "ntp"], given: SERVICE },
        protocol: ["udp"],
        fromPort: [81],
        toPort: [90, 91],
        icmpType: { values: [8, 3], given: ICMP },
        icmpCode: { values: [1, 4], given: { ...ICMP, ".icmpType": 3 } },
        description: ["One", "Two"],
        tags: TAGS,
      },
    },
    SecurityGroupRule: {
      at: "ingress.r",
      props: {
        cidrBlocks: [["10.1.0.0/16"], ["10.2.0.0/16", "2001:db8::/32"]],
        namedCidrBlocks: [{ lan: "10.1.0.0/16", vpn: "10.2.0.0/16" }],
        namedIpv6CidrBlocks: named("2001:db8:1::/48", "2001:db8:2::/48", "2001:db8:3::/48"),
        securityGroups: named("sg-1", "sg-2", "sg-3"),
        prefixLists: named("pl-1", "pl-2", "pl-3"),
        self: ON,
        peerOptions: [{ "cidr:lan": { enabled: false } }],
      },
    },
  },
};

const keyArn = "arn:aws:kms:us-east-1:123456789012:key/one";

const ENDPOINT = { vpcId: "vpc-@", subnetId: "subnet-@" };

const bastion: Table = {
  provider: "aws",
  Construct: BastionToggle,
  base: { hosts: { h: { vpcId: "vpc-@", subnetId: "subnet-@" } } },
  interfaces: {
    BastionToggleProps: {
      at: "",
      props: {
        enabled: [false],
        connectEndpoints: [{ e: ENDPOINT }],
        replaceOnNewImage: { testedIn: "test/plan/aws-bastion.test.ts" },
        hosts: [{ h: { vpcId: "vpc-@", subnetId: "subnet-@" }, i: { vpcId: "vpc-@2", subnetId: "subnet-@2" } }],
      },
    },
    InstanceConnectEndpointOptions: {
      at: "connectEndpoints.e",
      given: { hosts: {}, "connectEndpoints.e": ENDPOINT },
      props: {
        vpcId: ["vpc-@2"],
        subnetId: ["subnet-@2"],
        region: REGIONS,
        egress: ruleMaps,
        preserveClientIp: ON,
        name: ["one", "two"],
        tags: TAGS,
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
        elasticIp: ON,
        allocationId: ["eipalloc-@1", "eipalloc-@2"],
        monitoring: ON,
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

export const AWS_TABLES = [nacl, securityGroup, bastion];
