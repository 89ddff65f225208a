import { TerraformStack, TerraformVariable } from "cdktf";
import { FlowLogTraffic, NaclRuleSet, NatMode, SecurityGroupRules, SubnetAccess, VpcOptions } from "../../src";
import { synthError, synthStack } from "../support/synth";
import {
  addresses,
  atlantic,
  euw1,
  everyPart,
  instances,
  network,
  reversed,
  use1,
  without,
  withTiers,
} from "./support";

const alone = (vpc: VpcOptions) => instances(network({ vpcs: { use1: vpc } }));
const oneZone = { ...use1, zones: ["us-east-1a"] };

/** One argument of all instances of a block, by key. */
function column(found: Record<string, any>, block: string, argument: string) {
  const rows = Object.entries(found).filter(([address]) => address.startsWith(`${block}[`));
  return Object.fromEntries(rows.map(([address, body]) => [address.slice(block.length + 2, -2), body[argument]]));
}

test("the address of every part", () => {
  const vpcs = {
    use1: { ...oneZone, ...everyPart, tiers: without(use1.tiers!, "db") },
    euw1: { ...euw1, ipv6: true },
  };
  const peerings = { atlantic: { ...atlantic, allowRemoteVpcDnsResolution: true } };
  expect(addresses(network({ vpcs, peerings })).join("\n")).toMatchInlineSnapshot(`
   "aws_cloudwatch_log_group.net_flow_log_group["use1/all"]
   aws_egress_only_internet_gateway.net_egress_only["use1"]
   aws_eip.net_nat_ip["use1/us-east-1a"]
   aws_flow_log.net_flow_log["use1/all"]
   aws_iam_role.net_flow_log_role["use1/all"]
   aws_iam_role_policy.net_flow_log_policy["use1/all"]
   aws_internet_gateway.net_internet["use1"]
   aws_nat_gateway.net_nat["use1/us-east-1a"]
   aws_route.net_public_default["use1/web"]
   aws_route.net_public_default_ipv6["use1/web"]
   aws_route.net_public_peering["use1/web/atlantic"]
   aws_route.net_public_peering_ipv6["use1/web/atlantic"]
   aws_route.net_zone_default["use1/app/us-east-1a"]
   aws_route.net_zone_default_ipv6["use1/app/us-east-1a"]
   aws_route.net_zone_peering["euw1/db/eu-west-1a/atlantic"]
   aws_route.net_zone_peering["use1/app/us-east-1a/atlantic"]
   aws_route.net_zone_peering_ipv6["euw1/db/eu-west-1a/atlantic"]
   aws_route.net_zone_peering_ipv6["use1/app/us-east-1a/atlantic"]
   aws_route_table.net_public_routes["use1/web"]
   aws_route_table.net_zone_routes["euw1/db/eu-west-1a"]
   aws_route_table.net_zone_routes["use1/app/us-east-1a"]
   aws_route_table_association.net_association["euw1/db/eu-west-1a"]
   aws_route_table_association.net_association["use1/app/us-east-1a"]
   aws_route_table_association.net_association["use1/web/us-east-1a"]
   aws_security_group.net_interface_group["use1/ssm"]
   aws_subnet.net_subnet["euw1/db/eu-west-1a"]
   aws_subnet.net_subnet["use1/app/us-east-1a"]
   aws_subnet.net_subnet["use1/web/us-east-1a"]
   aws_vpc.net_vpc["euw1"]
   aws_vpc.net_vpc["use1"]
   aws_vpc_endpoint.net_gateway_endpoint["use1/s3"]
   aws_vpc_endpoint.net_interface_endpoint["use1/ssm"]
   aws_vpc_endpoint_private_dns.net_interface_dns["use1/ssm"]
   aws_vpc_endpoint_route_table_association.net_public_endpoint["use1/web/s3"]
   aws_vpc_endpoint_route_table_association.net_zone_endpoint["use1/app/us-east-1a/s3"]
   aws_vpc_endpoint_subnet_association.net_interface_subnet["use1/ssm/us-east-1a"]
   aws_vpc_peering_connection.net_peering["atlantic"]
   aws_vpc_peering_connection_accepter.net_peering_accepter["atlantic"]
   aws_vpc_peering_connection_options.net_peering_accepter_dns["atlantic"]
   aws_vpc_peering_connection_options.net_peering_requester_dns["atlantic"]
   aws_vpc_security_group_ingress_rule.net_interface_ingress["use1/ssm/https/cidr:vpc"]"
  `);
});

test("the smallest VPC", () => {
  expect(instances(network({ vpcs: { euw1 } }))).toMatchInlineSnapshot(`
   {
     "aws_route_table.net_zone_routes["euw1/db/eu-west-1a"]": {
       "region": "eu-west-1",
       "tags": {
         "Name": "euw1-db-eu-west-1a",
       },
       "vpc_id": "\${aws_vpc.net_vpc["euw1"].id}",
     },
     "aws_route_table_association.net_association["euw1/db/eu-west-1a"]": {
       "region": "eu-west-1",
       "route_table_id": "\${aws_route_table.net_zone_routes["euw1/db/eu-west-1a"].id}",
       "subnet_id": "\${aws_subnet.net_subnet["euw1/db/eu-west-1a"].id}",
     },
     "aws_subnet.net_subnet["euw1/db/eu-west-1a"]": {
       "availability_zone": "eu-west-1a",
       "cidr_block": "10.1.0.0/23",
       "region": "eu-west-1",
       "tags": {
         "Name": "euw1-db-eu-west-1a",
       },
       "vpc_id": "\${aws_vpc.net_vpc["euw1"].id}",
     },
     "aws_vpc.net_vpc["euw1"]": {
       "cidr_block": "10.1.0.0/16",
       "enable_dns_hostnames": true,
       "region": "eu-west-1",
       "tags": {
         "Name": "euw1",
       },
     },
   }
  `);
});

test("reordering every map and list gives byte-identical JSON", () => {
  const interfaceEndpoints = { ssm: { service: "ssm", tier: "app", securityGroups: { a: "sg-1", b: "sg-2" } } };
  const props = {
    tags: { a: "1", b: "2" },
    vpcs: { use1: { ...use1, ...everyPart, interfaceEndpoints }, euw1 },
    peerings: { atlantic: { ...atlantic, requesterTiers: ["app", "db"] } },
  };
  expect(synthStack(network(reversed(props))).text).toBe(synthStack(network(props)).text);
});

describe("a subnet's ranges", () => {
  const app = (change: Partial<VpcOptions>, tier = {}) => ({
    ...withTiers({ ...use1, tiers: { app: use1.tiers!.app } }, { app: tier }),
    nat: NatMode.NONE,
    ...change,
  });
  const rangesOf = (vpc: VpcOptions) => Object.values(column(alone(vpc), "aws_subnet.net_subnet", "cidr_block"));
  const indexesOf = (vpc: VpcOptions) =>
    Object.values(column(alone({ ...vpc, ipv6: true }), "aws_subnet.net_subnet", "ipv6_cidr_block")).map((code) =>
      Number(/, 8, (\d+)\)/.exec(code)![1]),
    );

  test("follow from the zone's letter", () => {
    const vpc = app({ zones: ["us-east-1f", "us-east-1b"] });
    expect(rangesOf(vpc)).toEqual(["10.0.36.0/22", "10.0.52.0/22"]);
    expect(indexesOf(vpc)).toEqual([36, 52]);
  });

  test("follow from a named slot for a Local Zone or a zone id", () => {
    const vpc = app({ zones: ["us-east-1-bos-1a", "use1-az4"], zoneSlots: { "us-east-1-bos-1a": 7, "use1-az4": 0 } });
    expect(rangesOf(vpc)).toEqual(["10.0.60.0/22", "10.0.32.0/22"]);
    expect(alone(vpc)['aws_subnet.net_subnet["use1/app/use1-az4"]'].availability_zone_id).toBe("use1-az4");
  });

  test("can be given by zone, and a tier can keep to some zones", () => {
    const tier = { zones: ["us-east-1a", "us-east-1c"], zoneCidrBlocks: { "us-east-1a": "10.0.200.0/24" } };
    expect(rangesOf(app({}, tier))).toEqual(["10.0.200.0/24", "10.0.40.0/22"]);
  });

  test("take an IPv6 index from the tier or the zone", () => {
    const tier = { cidrBlock: "10.0.0.0/24", firstIpv6Index: 16, zoneOptions: { "us-east-1b": { ipv6Index: 255 } } };
    expect(indexesOf(app({}, tier))).toEqual([16, 255, 18]);
  });

  test("are left to Terraform when the tier's is a token", () => {
    const found = instances((stack) => {
      const cidrBlock = new TerraformVariable(stack, "range", {}).stringValue;
      network({ vpcs: { use1: app({ cidrBlock, zones: ["us-east-1c"] }, { cidrBlock }) } })(stack);
    });
    expect(found['aws_subnet.net_subnet["use1/app/us-east-1c"]'].cidr_block).toBe("${cidrsubnet(var.range, 3, 2)}");
  });
});

test.each([
  [NatMode.NONE, []],
  [NatMode.SINGLE, ["b", "b", "b"]],
  [NatMode.PER_ZONE, ["a", "b", "c"]],
])("with NAT %s, private zones use the gateways in %j", (nat, letters) => {
  const targets = column(
    alone({ ...use1, nat, natZone: "us-east-1b" }),
    "aws_route.net_zone_default",
    "nat_gateway_id",
  );
  expect(Object.values(targets).map((target) => /"use1\/us-east-1(.)"/.exec(target)![1])).toEqual(letters);
});

test("a peering routes only the tiers that it lists", () => {
  const peerings = { atlantic: { ...atlantic, requesterTiers: ["db"] } };
  const found = instances(network({ vpcs: { use1: oneZone, euw1 }, peerings }));
  expect(column(found, "aws_route.net_public_peering", "destination_cidr_block")).toEqual({});
  expect(column(found, "aws_route.net_zone_peering", "destination_cidr_block")).toEqual({
    "euw1/db/eu-west-1a/atlantic": "10.0.0.0/16",
    "use1/db/us-east-1a/atlantic": "10.1.0.0/16",
  });
});

test("a disabled VPC, tier or endpoint gives what its absence gives, peerings included", () => {
  const off = { enabled: false };
  const disabled = {
    use1: { ...withTiers(use1, { web: off }), nat: NatMode.NONE, gatewayEndpoints: { s3: { service: "s3", ...off } } },
    euw1: { ...euw1, ...off },
  };
  const absent = { use1: { ...use1, nat: NatMode.NONE, tiers: without(use1.tiers!, "web") } };
  expect(synthStack(network({ vpcs: disabled, peerings: { atlantic } })).text).toBe(
    synthStack(network({ vpcs: absent })).text,
  );
});

test("a flow log to a bucket needs no role, and its format stays text", () => {
  const log = { logDestination: "arn:aws:s3:::logs", trafficType: FlowLogTraffic.REJECT, logFormat: "${srcaddr}" };
  const found = alone({ ...euw1, tiers: {}, flowLogs: { log } });
  expect(Object.keys(found)).toHaveLength(2);
  expect(found['aws_flow_log.net_flow_log["use1/log"]']).toMatchObject({
    log_destination_type: "s3",
    traffic_type: "REJECT",
    log_format: "$${srcaddr}",
  });
});

describe("accessors", () => {
  const vpcOf = (stack: TerraformStack) => network({ vpcs: { use1, euw1 } })(stack).vpc("use1");

  test("give maps by zone", () => {
    synthStack((stack: TerraformStack) => {
      const vpc = vpcOf(stack);
      expect(Object.keys(vpc.subnetIds("app"))).toEqual(vpc.zones);
      expect(Object.keys(vpc.natPublicIps)).toEqual(vpc.zones);
      expect(Object.values(vpc.subnetCidrBlocks("db"))).toEqual(["10.0.64.0/24", "10.0.65.0/24", "10.0.66.0/24"]);
    });
  });

  test("name what there is", () => {
    expect(synthError((stack: TerraformStack) => vpcOf(stack).subnetIds("ap"))).toMatchInlineSnapshot(
      `"test/net["use1"]: there is no tier "ap". Add it, or use one of: "app", "db", "web"."`,
    );
    expect(synthError((stack: TerraformStack) => vpcOf(stack).subnetId("app", "us-east-1d"))).toMatchInlineSnapshot(
      `"test/net["use1"]["app"]: there is no zone "us-east-1d". Did you mean "us-east-1a"? Add it, or use one of: "us-east-1a", "us-east-1b", "us-east-1c"."`,
    );
  });

  test("hand the VPC's region to what is made in it", () => {
    const found = instances((stack) => {
      new NaclRuleSet(stack, "acl", { vpcId: network({ vpcs: { euw1 } })(stack).vpc("euw1").id });
    });
    expect(found["aws_network_acl.acl_acl"].region).toBe("eu-west-1");
  });

  test("let a wrong region, and a group from another region, be refused", () => {
    const build = (stack: TerraformStack) => {
      const net = network({ vpcs: { use1, euw1 } })(stack);
      new NaclRuleSet(stack, "acl", { vpcId: net.vpc("euw1").id, region: "us-east-1" });
      const far = new SecurityGroupRules(stack, "far", { vpcId: net.vpc("euw1").id }).securityGroupId;
      const ingress = { in: { fromPort: 1, securityGroups: { far } } };
      new SecurityGroupRules(stack, "near", { vpcId: net.vpc("use1").id, ingress });
    };
    expect(synthError(build)).toMatchInlineSnapshot(`
     "2 problems:
     - test/acl: region is "us-east-1", but its VPC is in eu-west-1. Give "eu-west-1".
     - test/near/ingress["in"]["group:far"]: that group is in eu-west-1, and a rule in us-east-1 cannot refer to it. Give its CIDR."
    `);
  });

  test("do not let forgotten subnets drop out of an ACL unnoticed", () => {
    const build = (stack: TerraformStack) => {
      const tiers = { db: { access: SubnetAccess.ISOLATED, cidrBlock: "10.1.0.0/20", forget: true } };
      const vpc = network({ vpcs: { euw1: { ...euw1, tiers } } })(stack).vpc("euw1");
      new NaclRuleSet(stack, "acl", { vpcId: vpc.id, subnetIds: vpc.subnetIds("db") });
    };
    expect(synthError(build)).toMatchInlineSnapshot(
      `"test/acl/subnet["eu-west-1a"]: it refers to test/net["euw1"]["db"]["eu-west-1a"]/subnet, whose entry is forgotten. Remove the reference, or pass it through the entry's orNull."`,
    );
  });
});
