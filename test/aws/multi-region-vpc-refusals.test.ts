import { TerraformStack, TerraformVariable } from "cdktf";
import { FlowLogDestinationType, NatMode, SubnetAccess, TierOptions, VpcOptions } from "../../src";
import { synthError, synthStack } from "../support/synth";
import { atlantic, euw1, network, numbered, use1, without, withTiers } from "./support";

const errorOf = (vpcs: Record<string, VpcOptions>) => synthError(network({ vpcs }));
const isolated = (tier: Partial<TierOptions>) => ({ access: SubnetAccess.ISOLATED, ...tier });
const bare = { ...euw1, tiers: {} };

test("bad regions, zones and VPC ranges, all at once", () => {
  expect(
    errorOf({
      bits: { ...bare, cidrBlock: "10.1.0.1/16" },
      china: { ...bare, region: "cn-north-1", zones: [] },
      region: { ...bare, region: "Ireland", zones: [] },
      slots: { ...bare, zoneSlots: { "eu-west-1a": 8, "eu-west-1z": 1 } },
      wide: { ...bare, cidrBlock: "10.0.0.0/8" },
      zones: { ...bare, zones: ["eu-west-1a", "eu-west-1a", "eu-west-2a", "euw2-az1"] },
    }),
  ).toMatchInlineSnapshot(`
   "9 problems:
   - test/net: the regions "cn-north-1", "eu-west-1" are in different partitions, and a provider reaches only one. Give each partition a construct of its own, with its own provider.
   - test/net["bits"]: cidrBlock "10.1.0.1/16" has host bits set. Write "10.1.0.0/16" for the network, or "10.1.0.1/32" for one address.
   - test/net["region"]: region is "Ireland". Give the name of a region, such as "us-east-1".
   - test/net["slots"]: zoneSlots names "eu-west-1z", which is no zone of the VPC. Did you mean "eu-west-1a"? Correct the name, or remove it.
   - test/net["slots"]: zoneSlots["eu-west-1a"] is 8. Give a whole number from 0 to 7.
   - test/net["wide"]: cidrBlock "10.0.0.0/8" is a /8. Give a /16 to /28.
   - test/net["zones"]: zones lists "eu-west-1a" twice. Remove one.
   - test/net["zones"]: zones lists "eu-west-2a", which is no zone of eu-west-1. Give one like "eu-west-1a".
   - test/net["zones"]: zones lists "euw2-az1", which is no zone of eu-west-1. Give one like "eu-west-1a"."
  `);
});

test("bad tier ranges, all at once", () => {
  const tiers = {
    bare: isolated({}),
    both: isolated({ cidrBlock: "10.1.32.0/20", prefixLength: 20 }),
    inside: isolated({ zoneCidrBlocks: { "eu-west-1a": "10.1.15.0/24" } }),
    narrow: isolated({ cidrBlock: "10.1.64.0/26" }),
    outside: isolated({ cidrBlock: "10.2.0.0/20" }),
    same: isolated({ cidrBlock: "10.1.0.0/20" }),
    sized: isolated({ prefixLength: 20 }),
    typo: isolated({ cidrBlock: "10.1.96.0/20", zoneCidrBlocks: { "eu-west-1b": "10.1.200.0/24" } }),
  };
  expect(errorOf({ euw1: withTiers(euw1, tiers) })).toMatchInlineSnapshot(`
   "9 problems:
   - test/net["euw1"]["bare"]: it has no range for eu-west-1a. Give cidrBlock, or zoneCidrBlocks for every zone, or list the tier's own zones.
   - test/net["euw1"]["both"]: it has both cidrBlock and prefixLength. Keep one.
   - test/net["euw1"]["inside"]["eu-west-1a"]: its range 10.1.15.0/24 overlaps 10.1.0.0/20 of the tier "db". Give each a range of its own.
   - test/net["euw1"]["inside"]["eu-west-1a"]: its range 10.1.15.0/24 overlaps 10.1.0.0/20 of the tier "same". Give each a range of its own.
   - test/net["euw1"]["narrow"]: cidrBlock "10.1.64.0/26" is a /26. Give a /16 to /25, as each of its eight slots must be a /28 or wider.
   - test/net["euw1"]["outside"]: cidrBlock "10.2.0.0/20" is outside the VPC. Give a part of 10.1.0.0/16.
   - test/net["euw1"]["same"]: its range 10.1.0.0/20 overlaps 10.1.0.0/20 of the tier "db". Give each a range of its own.
   - test/net["euw1"]["sized"]: prefixLength needs a lock to keep the range that is chosen. Give cidrBlock, or create new KeyLock(stack, "keys") before this construct.
   - test/net["euw1"]["typo"]: zoneCidrBlocks names "eu-west-1b", which is no zone of the tier. Did you mean "eu-west-1a"? Correct the name, or remove it."
  `);
});

test("a zone without a slot, and two zones in one slot", () => {
  const zones = ["eu-west-1a", "eu-west-1b", "eu-west-1-ham-1a"];
  expect(errorOf({ euw1: { ...euw1, zones, zoneSlots: { "eu-west-1b": 0 } } })).toMatchInlineSnapshot(`
   "2 problems:
   - test/net["euw1"]["db"]["eu-west-1-ham-1a"]: the zone has no letter from a to h to give it a slot. Give the VPC zoneSlots: { "eu-west-1-ham-1a": 7 }, with a free slot from 0 to 7, or give the tier zoneCidrBlocks for it.
   - test/net["euw1"]["db"]["eu-west-1b"]: its range 10.1.0.0/23 overlaps 10.1.0.0/23 of "db" in eu-west-1a. Give each a range or slot of its own."
  `);
});

test("subnets too small to have a /64 each by their place", () => {
  const vpc = { ...withTiers(euw1, { db: { cidrBlock: "10.1.0.0/24" } }), zones: ["eu-west-1a", "eu-west-1b"] };
  expect(errorOf({ euw1: { ...vpc, ipv6: true } })).toMatchInlineSnapshot(
    `"test/net["euw1"]["db"]["eu-west-1b"]: its IPv6 range would be /64 number 0, which "db" in eu-west-1a has too. Give the tier a firstIpv6Index, or the zone an ipv6Index in zoneOptions."`,
  );
});

test("tokens where a key or a place is needed", () => {
  const build = (stack: TerraformStack) => {
    const { stringValue, listValue } = new TerraformVariable(stack, "v", {});
    network({ vpcs: { a: { ...bare, zones: listValue }, b: { ...euw1, cidrBlock: stringValue, ipv6: true } } })(stack);
  };
  expect(synthError(build)).toMatchInlineSnapshot(`
   "2 problems:
   - test/net["a"]: zones lists a token, but zones are keys. Write them out, as in ["us-east-1a"].
   - test/net["b"]["db"]: its IPv6 ranges follow from its IPv4 ranges, which are not known at synth. Give the tier a firstIpv6Index, or the zone an ipv6Index in zoneOptions."
  `);
});

test("a NAT with no place, or with more than one", () => {
  expect(
    errorOf({
      "no-public": { ...use1, tiers: without(use1.tiers!, "web") },
      "no-zone": { ...use1, nat: NatMode.SINGLE },
      stranded: withTiers(use1, { web: { zones: ["us-east-1a", "us-east-1b"] } }),
      "two-public": withTiers(use1, { edge: { access: SubnetAccess.PUBLIC, cidrBlock: "10.0.16.0/20" } }),
      "wrong-tier": { ...use1, natTier: "app" },
      "wrong-zone": { ...use1, nat: NatMode.SINGLE, natZone: "us-east-1d" },
    }),
  ).toMatchInlineSnapshot(`
   "6 problems:
   - test/net["no-public"]: nat is "per-zone", but NAT gateways need a public tier. Add one, or use nat "none".
   - test/net["no-zone"]: nat is "single", so it needs a zone. Set natZone to one of: "us-east-1a", "us-east-1b", "us-east-1c"; or create new KeyLock(stack, "keys") before this construct.
   - test/net["stranded"]["app"]["us-east-1c"]: nat is "per-zone", but the tier "web" has no subnet in us-east-1c to hold a gateway. Give it one, name another zone in borrowNatFrom, or use nat "single".
   - test/net["two-public"]: the NAT could be in any of the public tiers "edge", "web". Set natTier, to the one that holds it now if it exists; or, for a new VPC, create new KeyLock(stack, "keys") before this construct.
   - test/net["wrong-tier"]: natTier is "app", which is no public tier that is always on. Use one of: "web".
   - test/net["wrong-zone"]: natZone is "us-east-1d", where the tier "web" has no subnet that is always on. Use one of: "us-east-1a", "us-east-1b", "us-east-1c"."
  `);
});

test("bad peerings, all at once", () => {
  const vpcs = { use1, euw1, twin: euw1, gone: { ...bare, cidrBlock: "10.3.0.0/16", forget: true } };
  const peerings = {
    atlantic,
    back: { requester: "euw1", accepter: "use1" },
    forgotten: { requester: "use1", accepter: "gone", requesterTiers: ["apps"] },
    loop: { requester: "use1", accepter: "use1" },
    overlap: { requester: "euw1", accepter: "twin" },
    "two-ways": { requester: "use1", accepter: "twin" },
    unknown: { requester: "use1", accepter: "euw2" },
  };
  expect(synthError(network({ vpcs, peerings }))).toMatchInlineSnapshot(`
   "7 problems:
   - test/net/peering["back"]: "atlantic" peers "euw1" and "use1" already. Remove one of the two.
   - test/net/peering["forgotten"]: accepter "gone" is forgotten. Give the peering forget: true too, or remove it.
   - test/net/peering["forgotten"]: requesterTiers names "apps", which is no tier of "use1". Did you mean "app"? Correct the name, or remove it.
   - test/net/peering["loop"]: accepter is "use1", the requester itself. Give another VPC.
   - test/net/peering["overlap"]: accepter "twin" (10.1.0.0/16) overlaps "euw1" (10.1.0.0/16), so AWS cannot peer them. Give one another range.
   - test/net/peering["two-ways"]: "use1" would route to both "twin" (10.1.0.0/16) and, by "atlantic", "euw1" (10.1.0.0/16), which overlap. Give one another range, or give the two peerings different tiers of "use1".
   - test/net/peering["unknown"]: accepter names "euw2", which is no VPC. Did you mean "euw1"? Correct the name, or remove it."
  `);
});

test("bad endpoints and flow logs, all at once", () => {
  const bucket = "arn:aws:s3:::logs";
  const vpc: VpcOptions = {
    ...euw1,
    gatewayEndpoints: { a: { service: "s3" }, b: { service: "s3" }, c: { service: "ssm", policy: "{" } },
    interfaceEndpoints: {
      a: { service: "ssm", tier: "db", zones: ["eu-west-2c"] },
      b: { service: "com.amazonaws.eu-west-1.ssm", tier: "data" },
    },
    flowLogs: {
      a: { logDestination: bucket, iamRoleArn: "arn:aws:iam::1:role/r", retentionInDays: 7 },
      b: { logDestination: bucket },
      c: { logDestination: "logs" },
      d: { retentionInDays: 10, maxAggregationInterval: 30 },
      e: { logDestinationType: FlowLogDestinationType.S3 },
    },
  };
  expect(errorOf({ euw1: vpc })).toMatchInlineSnapshot(`
   "13 problems:
   - test/net["euw1"]/flow_log["a"]: iamRoleArn is set, but AWS takes no role for a bucket. Remove it.
   - test/net["euw1"]/flow_log["a"]: retentionInDays is for a log group that is made here, not for logDestination. Remove it.
   - test/net["euw1"]/flow_log["b"]: "a" sends the same traffic to the same logDestination, which AWS refuses. Remove one.
   - test/net["euw1"]/flow_log["c"]: logDestination is "logs". Give the ARN of a log group, a bucket or a delivery stream.
   - test/net["euw1"]/flow_log["d"]: maxAggregationInterval is 30. Give 60 or 600.
   - test/net["euw1"]/flow_log["d"]: retentionInDays is 10. Give one of 0, 1, 3, 5, 7, 14, 30, 60, 90, 120, 150, 180, 365, 400, 545, 731, 1096, 1827, 2192, 2557, 2922, 3288, 3653.
   - test/net["euw1"]/flow_log["e"]: logDestinationType is "s3". Give a logDestination of that kind, or remove it.
   - test/net["euw1"]/gateway["b"]: "a" routes a tier to s3 too, and a route table takes one. Give them different tiers.
   - test/net["euw1"]/gateway["c"]: policy is not JSON. Pass the document through JSON.stringify.
   - test/net["euw1"]/gateway["c"]: service "ssm" has no gateway endpoint. Use "s3" or "dynamodb", or list it in interfaceEndpoints.
   - test/net["euw1"]/interface["a"]: zones names "eu-west-2c", which is no zone of the tier "db". Did you mean "eu-west-1a"? Correct the name, or remove it.
   - test/net["euw1"]/interface["b"]: "a" has the host name of com.amazonaws.eu-west-1.ssm too. Give one of them privateDnsEnabled: false.
   - test/net["euw1"]/interface["b"]: tier names "data", which is no tier of "euw1". Correct the name, or remove it."
  `);
});

test("a misspelt field or value, from an untyped caller", () => {
  expect(errorOf({ use1: { ...use1, nat: "perzone" as any } })).toMatchInlineSnapshot(
    `"test/net: entry "use1": "nat" is 'perzone'. Give one of "none", "single", "per-zone", "regional"."`,
  );
  expect(errorOf({ use1: withTiers(use1, { db: { cidr: "" } as any }) })).toMatchInlineSnapshot(
    `"test/net["use1"]: entry "db": unknown field "cidr". Did you mean "cidrBlock"?"`,
  );
});

test("quotas are warnings", () => {
  expect(synthStack(network({ vpcs: numbered(5, () => bare) })).warnings).toEqual([]);
  expect(synthStack(network({ vpcs: numbered(6, () => use1) })).warnings).toMatchInlineSnapshot(`
   [
     "6 VPCs in us-east-1 are more than the default quota of 5. Check the account's quota.",
     "18 Elastic IPs in us-east-1 are more than the default quota of 5. Check the account's quota.",
   ]
  `);
});
