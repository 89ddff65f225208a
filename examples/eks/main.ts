// A VPC for EKS: pods in a range of their own, and the tags by which load balancers and Karpenter find their subnets.
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { App, TerraformOutput, TerraformStack } from "cdktf";
import { MultiRegionVpc, NatMode, SubnetAccess } from "cdktf-keyed";

const app = new App();
const stack = new TerraformStack(app, "eks");
new AwsProvider(stack, "aws", { region: "us-west-2" });

const vpc = new MultiRegionVpc(stack, "net").addVpc("cluster", {
  region: "us-west-2",
  cidrBlock: "10.0.0.0/16",
  secondaryCidrBlocks: { pods: "100.64.0.0/16" },
  zones: ["us-west-2a", "us-west-2b", "us-west-2c"],
  nat: NatMode.REGIONAL,
  lockDownDefaults: true,
  gatewayEndpoints: { s3: { service: "s3" } },
  tiers: {
    ingress: { access: SubnetAccess.PUBLIC, cidrBlock: "10.0.0.0/21", tags: { "kubernetes.io/role/elb": "1" } },
    nodes: {
      access: SubnetAccess.PRIVATE,
      cidrBlock: "10.0.32.0/19",
      tags: { "kubernetes.io/role/internal-elb": "1", "karpenter.sh/discovery": "shop" },
    },
    pods: {
      access: SubnetAccess.PRIVATE,
      cidrBlock: "100.64.0.0/16",
      routeTableTier: "nodes",
      tags: { "kubernetes.io/role/cni": "1" },
    },
  },
});

new TerraformOutput(stack, "node_subnets", { value: vpc.subnetIds("nodes") });
new TerraformOutput(stack, "pod_subnets", { value: vpc.subnetIds("pods") });

app.synth();
