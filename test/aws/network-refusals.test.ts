import { CloudwatchLogGroup } from "@cdktf/provider-aws/lib/cloudwatch-log-group";
import { Fn } from "cdktf";
import { BastionToggle, NaclRuleSet, SecurityGroupRules } from "../../src";
import { synth, synthError, synthStack } from "../support/synth";
import { euw1, instances, network, reversed, use1, withTiers } from "./support";

const [A, B, C] = use1.zones;
const TOKEN = Fn.lower("A");
const tier = (changes, more = {}) => ({ ...withTiers(use1, changes), ...more });
const route = (r, more = {}) => tier({ app: { routes: { r } } }, more);
const corp = { destination: "172.16.0.0/12", networkInterfaceId: "eni-1" };
const core = { transitGatewayId: "tgw-1", tier: "app" };
const endpoint = (e, more = {}) => ({ ...more, interfaceEndpoints: { e: { service: "ssm", tier: "app", ...e } } });
const peering = (p) => ({ externalPeerings: { p: { peerVpcId: "vpc-1", peerCidrBlocks: ["10.9.0.0/16"], ...p } } });
const v6 = { access: "private", ipFamily: "ipv6", firstIpv6Index: 200 };
const aclRule = { ruleNumber: 100, protocol: "all", cidrBlock: "10.0.0.0/8" };

const VPC_CASES: Record<string, object> = {
  "a route with no target": route({ destination: corp.destination }),
  "a route with two targets": route({ ...corp, gateway: "nat" }),
  "a route with no destination": route({ gateway: "nat" }),
  "a route to host bits": route({ ...corp, destination: "172.16.0.1/12" }),
  "a route into the VPC": route({ destination: "10.0.0.0/20", gateway: "nat" }),
  "a NAT gateway's id as gatewayId": route({ destination: corp.destination, gatewayId: "nat-1" }),
  "IPv4 through an egress-only gateway": route({ destination: corp.destination, egressOnlyGatewayId: "eigw-1" }),
  "a gateway that is not there": route({ destination: corp.destination, gateway: "vpn" }),
  "a misspelt transit gateway": route(
    { destination: corp.destination, transitGateway: "cor" },
    { transitGateways: { core } },
  ),
  "a zone with no target": route({
    destination: corp.destination,
    zoneTargets: { [A]: { gateway: "nat" }, [B]: { gateway: "nat" } },
  }),
  "targets by zone in a shared table": tier({ web: { routes: { r: { ...corp, zoneTargets: { [A]: {} } } } } }),
  "one import for a route in each zone": route({ ...corp, importId: "rtb-1_172.16.0.0/12" }),
  "two default routes": tier({
    app: { routes: { r: { ...corp, destination: "0.0.0.0/0" }, s: { destination: "0.0.0.0/0", gateway: "nat" } } },
  }),
  "a default route that a token switches": route({ ...corp, destination: "0.0.0.0/0", enabled: Fn.tobool("true") }),
  "a default route to an attachment that is off": route(
    { destination: "0.0.0.0/0", transitGateway: "core" },
    { transitGateways: { core: { ...core, enabled: false } } },
  ),
  "a shared table with a NAT in each zone": tier({ app: { routeTables: "shared" } }),
  "the tables of a tier with other access": tier({ db: { routeTableTier: "app" } }),
  "an endpoint for one of two tiers that share tables": tier(
    { db: { access: "private", routeTableTier: "app" } },
    { gatewayEndpoints: { s3: { service: "s3", tiers: ["db"] } } },
  ),
  "two attachments to one gateway": { transitGateways: { core, again: core } },
  "an attachment in IPv6 alone": tier({ v6 }, { ipv6: true, transitGateways: { core: { ...core, tier: "v6" } } }),
  "a public ASN for Amazon": { vpnGateway: { amazonSideAsn: 100 } },
  "a range as a device's address": { customerGateways: { c: { ipAddress: "203.0.113.0/24" } } },
  "a secondary range inside the first": { secondaryCidrBlocks: { more: "10.0.128.0/17" } },
  "a secondary range of another private block": { secondaryCidrBlocks: { more: "192.168.0.0/16" } },
  "a tier in a disabled range": tier(
    { db: { cidrBlock: "100.64.0.0/20" } },
    { secondaryCidrBlocks: { more: "100.64.0.0/16" }, secondaryRangeOptions: { more: { enabled: false } } },
  ),
  "IPv6 by place in a secondary range": tier(
    { db: { cidrBlock: "100.64.0.0/20" } },
    { ipv6: true, secondaryCidrBlocks: { more: "100.64.0.0/16" } },
  ),
  "a size with no pool": { cidrBlock: "/16", tiers: {}, nat: "none" },
  "a whole range in a VPC from IPAM": {
    cidrBlock: "/16",
    ipv4IpamPoolId: "ipam-pool-1",
    tiers: { db: use1.tiers!.db },
    nat: "none",
  },
  "a public tier in a VPC with no known gateway": { vpcId: "vpc-1" },
  "an IPv4 range for IPv6 alone": tier({ v6: { ...v6, cidrBlock: "10.0.128.0/20" } }, { ipv6: true }),
  "DNS64 with no NAT": tier({ v6: { ...v6, enableDns64: true } }, { ipv6: true, nat: "none" }),
  "DNS64 with no IPv6": tier({ app: { enableDns64: true } }),
  "one address for two gateways": { natAllocationIds: { [A]: "eipalloc-1", [B]: "eipalloc-1" } },
  "an address for a zone with no gateway": { nat: "single", natZone: A, natAllocationIds: { [B]: "eipalloc-1" } },
  "borrowing from a borrower": { borrowNatFrom: { [B]: A, [C]: B } },
  "a peer that overlaps": peering({ peerCidrBlocks: ["10.0.0.0/8"] }),
  "a peer's range as a token": peering({ peerCidrBlocks: [TOKEN] }),
  "a request and an acceptance": peering({ vpcPeeringConnectionId: "pcx-1" }),
  "a database in one zone": { subnetGroups: { g: { service: "rds", tier: "db", name: "db", zones: [A] } } },
  "a subnet group in capitals": { subnetGroups: { g: { service: "redshift", tier: "db", name: "Data" } } },
  "five DNS servers": { dhcpOptions: { domainNameServers: [1, 2, 3, 4, 5].map((n) => `10.0.0.${n}`) } },
  "default ACL rules with one number": { defaultNetworkAcl: { rules: { a: aclRule, b: aclRule } } },
  "forgetting a default ACL's rule": { defaultNetworkAcl: { rules: { a: { ...aclRule, forget: true } } } },
  "a reserved address for an endpoint": endpoint({ zones: [A], privateIps: { [A]: "10.0.32.3" } }),
  "IPv6 records for an IPv4 endpoint": endpoint({ dnsRecordIpType: "ipv6" }),
  "a dual-stack endpoint in an IPv4 tier": endpoint({ ipFamily: "dual-stack" }),
  "S3 for resolvers with no gateway endpoint": endpoint({
    service: "s3",
    privateDnsOnlyForInboundResolverEndpoint: true,
  }),
  "Parquet in a log group": { flowLogs: { l: { fileFormat: "parquet" } } },
};

test.each(Object.keys(VPC_CASES))("a VPC refuses %s", (name) => {
  expect(synthError(network({ vpcs: { use1: { ...use1, ...VPC_CASES[name] } } }))).toMatchSnapshot();
});

const group = (props) => (stack) => new SecurityGroupRules(stack, "web", { vpcId: "vpc-1", ...props });
const rule = (r) => group({ ingress: { r: { cidrBlocks: ["10.0.0.0/8"], ...r } } });
const host = { vpcId: "vpc-1", subnetId: "subnet-1" };

test.each<[string, any]>([
  ["a misspelt service", rule({ service: "postgress" })],
  ["DNS with no protocol", rule({ service: "dns" })],
  ["a service beside ports", rule({ service: "https", fromPort: 443 })],
  ["a name beside a prefix", group({ groupName: "web", namePrefix: "web-" })],
  ["an id as a sender", (stack) => group({})(stack).allowFrom("a", "sg-1" as any, { fromPort: 1 })],
  [
    "two endpoints in a VPC",
    (stack) => new BastionToggle(stack, "b", { connectEndpoints: { a: host, b: { ...host, subnetId: "subnet-2" } } }),
  ],
  [
    "an Elastic IP on a host with no public address",
    (stack) =>
      new BastionToggle(stack, "b", { hosts: { a: { ...host, elasticIp: true, associatePublicIpAddress: false } } }),
  ],
  [
    "peers whose secondary ranges overlap",
    network({
      vpcs: {
        use1: { ...use1, secondaryCidrBlocks: { pods: "100.64.0.0/16" } },
        euw1: { ...euw1, secondaryCidrBlocks: { pods: "100.64.0.0/16" } },
      },
      peerings: { p: { requester: "use1", accepter: "euw1" } },
    }),
  ],
  [
    "the addresses of a regional NAT that AWS chooses",
    (stack) => network({ vpcs: { use1: { ...use1, nat: "regional" as any } } })(stack).vpc("use1").natPublicIps,
  ],
])("%s is refused", (_, build) => {
  expect(synthError(build)).toMatchSnapshot();
});

test("a service gives its protocol and ports, in a group and in an ACL", () => {
  const found = instances((stack) => {
    rule({ service: "NTP" })(stack);
    new NaclRuleSet(stack, "acl", {
      vpcId: "vpc-1",
      rules: { r: { ...aclRule, protocol: "tcp", service: "ephemeral" } },
    });
  });
  expect(found['aws_vpc_security_group_ingress_rule.web_ingress["r/10.0.0.0/8"]']).toMatchObject({
    ip_protocol: "udp",
    from_port: 123,
    to_port: 123,
  });
  expect(found['aws_network_acl_rule.acl_rule["r"]']).toMatchObject({ from_port: 1024, to_port: 65535 });
});

test("a private zone with a way out of its own needs no NAT there", () => {
  const vpc = tier({ web: { zones: [A] }, app: { routes: { out: { ...corp, destination: "0.0.0.0/0" } } } });
  expect(
    instances(network({ vpcs: { use1: vpc } }))[`aws_route.net_zone_default["use1/app/${C}"]`].network_interface_id,
  ).toBe("eni-1");
});

test("the order of the new maps and lists changes no byte", () => {
  const vpc = tier(
    { app: { routes: { corp, out: { destination: "0.0.0.0/0", transitGateway: "core" } } } },
    {
      ...peering({ peerCidrBlocks: ["10.8.0.0/16", "10.9.0.0/16"] }),
      ...endpoint({ zones: [A, B], privateIps: { [A]: "10.0.32.10", [B]: "10.0.36.10" } }),
      nat: "regional",
      natAllocationIds: { [A]: "eipalloc-1", [B]: "eipalloc-2" },
      secondaryCidrBlocks: { a: "100.64.0.0/16", b: "100.65.0.0/16" },
      transitGateways: { core: { ...core, zones: [A, B] } },
      defaultNetworkAcl: { rules: { a: aclRule, b: { ...aclRule, ruleNumber: 90 } } },
    },
  );
  const text = (value) => JSON.stringify(synth(network({ vpcs: { use1: value } })));
  expect(text(reversed(vpc))).toBe(text(vpc));
});

test("a region that only some of a block's resources give draws a warning, since it is then ignored", () => {
  const { warnings } = synthStack((stack) => {
    const net = network({ vpcs: { use1, euw1 } })(stack);
    new CloudwatchLogGroup(net.vpc("use1").entry, "logs", { region: "us-west-2" });
    new CloudwatchLogGroup(net.vpc("euw1").entry, "logs", {});
  });
  expect(warnings).toEqual([expect.stringContaining("a change to its region has no effect")]);
});
