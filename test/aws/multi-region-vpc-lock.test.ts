import { TerraformStack } from "cdktf";
import { MultiRegionVpc, NatMode, SubnetAccess, VpcOptions } from "../../src";
import { synth, synthError } from "../support/synth";
import { locked, sized, tiers, vpc } from "./locked-vpc";
import { euw1 } from "./support";

describe("MultiRegionVpc with a KeyLock refuses", () => {
  function errorAfter(first: VpcOptions, next: VpcOptions) {
    const build = locked();
    synth(build(first));
    return synthError(build(next));
  }

  test("to drop the zone that has the NAT", () => {
    expect(errorAfter(vpc, { ...vpc, zones: ["us-east-1c"] })).toMatchInlineSnapshot(
      `"test/net["main"]: the lock has the NAT in "us-east-1b", where the tier "web" has no subnet that is always on. Put that zone back, or set natZone once to one of: "us-east-1c". In another zone the NAT gets a new public address."`,
    );
  });

  test("to drop the tier that has the NAT", () => {
    expect(errorAfter(vpc, { ...vpc, tiers: { alb: tiers.web, svc: tiers.svc } })).toMatchInlineSnapshot(
      `"test/net["main"]: the lock has the NAT in the tier "web", which is not one public tier of this VPC. Put that back, or set natTier once to one of: "alb". Moving replaces the gateways, and keeps their addresses."`,
    );
  });

  test("to give an endpoint fixed addresses, or to take them away, and advises no rename", () => {
    const endpoint = (key, more = {}) => ({
      ...vpc,
      interfaceEndpoints: { [key]: { service: "ssm", tier: "svc", ...more } },
    });
    const privateIps = { "us-east-1b": "10.0.2.10", "us-east-1c": "10.0.4.10" };
    const error = errorAfter(endpoint("ssm"), endpoint("ssm", { privateIps }));
    expect(error).toMatchInlineSnapshot(
      `"test/net["main"]/interface: setting or removing privateIps makes a new resource in place of aws_vpc_endpoint.net_interface_endpoint["main/ssm"], which is gone and would be destroyed. To keep it, undo that edit. If it is to be destroyed, synthesize once with CDKTF_KEYED_CONFIRM=266fa6f4."`,
    );
    expect(errorAfter(endpoint("ssm"), endpoint("shell", { privateIps, movedFrom: ["ssm"] }))).toBe(error);
    expect(errorAfter(endpoint("ssm", { privateIps }), endpoint("ssm"))).toContain(
      'in place of aws_vpc_endpoint.net_interface_fixed_endpoint["main/ssm"]',
    );
  });

  test("to resize a tier", () => {
    expect(
      errorAfter(vpc, { ...vpc, tiers: { ...tiers, svc: sized(SubnetAccess.PRIVATE, 19) } }),
    ).toMatchInlineSnapshot(
      `"test/net["main"]["svc"]: prefixLength is 19, but the lock has 10.0.0.0/20 for it, and a new size replaces its subnets. Restore the size, or give the new range as cidrBlock once. If that range was never applied, synthesize once with CDKTF_KEYED_CONFIRM=dd75efbd."`,
    );
  });

  test("a tier for which there is no room", () => {
    expect(
      errorAfter(vpc, { ...vpc, tiers: { ...tiers, db: sized(SubnetAccess.ISOLATED, 16) } }),
    ).toMatchInlineSnapshot(
      `"test/net["main"]["db"]: 10.0.0.0/16 has no free /16; the ranges of removed tiers count as taken. Give a longer prefixLength or a cidrBlock, or run \`cdktf-keyed prune\` once every environment has applied the removals."`,
    );
  });

  test("nothing of a new construct whose VPC only shares a key with another's", () => {
    const build = locked();
    synth(build(vpc));
    const other = { ...euw1, nat: NatMode.SINGLE, tiers: { edge: tiers.web } };
    const config = synth((stack: TerraformStack) => {
      build(vpc)(stack);
      new MultiRegionVpc(stack, "other", { vpcs: { main: other } });
    });
    expect(config.locals.other_nat__keys).toEqual({ "main/eu-west-1a": true });
  });
});
