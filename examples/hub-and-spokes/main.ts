// Spokes on a transit gateway, which all reach the internet through the hub's NAT gateways.
import { Ec2TransitGateway } from "@cdktf/provider-aws/lib/ec2-transit-gateway";
import { Ec2TransitGatewayRoute } from "@cdktf/provider-aws/lib/ec2-transit-gateway-route";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { App, TerraformOutput, TerraformStack } from "cdktf";
import { MultiRegionVpc, NatMode, SubnetAccess, VpcOptions } from "cdktf-keyed";

const app = new App();
const stack = new TerraformStack(app, "hub-and-spokes");
new AwsProvider(stack, "aws", { region: "eu-west-1" });

const transit = new Ec2TransitGateway(stack, "transit", {});
const common = { region: "eu-west-1", zones: ["eu-west-1a", "eu-west-1b"], lockDownDefaults: true };
const attachedIn = (tier: string) => ({ core: { transitGatewayId: transit.id, tier } });
const toSpokes = { spokes: { destination: "10.0.0.0/8", transitGateway: "core" } };

const spoke = (octet: number): VpcOptions => ({
  ...common,
  cidrBlock: `10.${octet}.0.0/16`,
  transitGateways: attachedIn("app"),
  tiers: {
    app: {
      access: SubnetAccess.PRIVATE,
      cidrBlock: `10.${octet}.0.0/18`,
      routes: { out: { destination: "0.0.0.0/0", transitGateway: "core" } },
    },
  },
});

const net = new MultiRegionVpc(stack, "net", {
  vpcs: {
    hub: {
      ...common,
      cidrBlock: "10.0.0.0/22",
      nat: NatMode.PER_ZONE,
      transitGateways: attachedIn("transit"),
      tiers: {
        // Replies come back from the NAT gateways here.
        edge: { access: SubnetAccess.PUBLIC, cidrBlock: "10.0.0.0/24", routes: toSpokes },
        transit: { access: SubnetAccess.PRIVATE, cidrBlock: "10.0.1.0/24" },
      },
    },
    shop: spoke(1),
    billing: spoke(2),
  },
});

new Ec2TransitGatewayRoute(stack, "egress", {
  transitGatewayRouteTableId: transit.associationDefaultRouteTableId,
  destinationCidrBlock: "0.0.0.0/0",
  transitGatewayAttachmentId: net.vpc("hub").transitGatewayAttachmentId("core"),
});
new TerraformOutput(stack, "egress_addresses", { value: net.vpc("hub").natPublicIps });

app.synth();
