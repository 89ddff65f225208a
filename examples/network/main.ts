// Two peered regions, an ACL, three tiers of security groups, and a bastion that `-var bastion_on=false` switches off.
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { App, TerraformOutput, TerraformStack, TerraformVariable } from "cdktf";
import { BastionToggle, MultiRegionVpc, NaclRuleSet, NatMode, SecurityGroupRules, SubnetAccess } from "cdktf-keyed";

const app = new App();
const stack = new TerraformStack(app, "network");
new AwsProvider(stack, "aws", { region: "us-east-1" });

const net = new MultiRegionVpc(stack, "net", {
  tags: { project: "shop" },
  vpcs: {
    use1: {
      region: "us-east-1",
      cidrBlock: "10.0.0.0/16",
      zones: ["us-east-1a", "us-east-1b", "us-east-1c"],
      tiers: {
        web: { access: SubnetAccess.PUBLIC, cidrBlock: "10.0.0.0/20" },
        app: { access: SubnetAccess.PRIVATE, cidrBlock: "10.0.32.0/19" },
        db: { access: SubnetAccess.ISOLATED, cidrBlock: "10.0.64.0/21" },
      },
      nat: NatMode.PER_ZONE,
      gatewayEndpoints: { s3: { service: "s3" } },
    },
    euw1: {
      region: "eu-west-1",
      cidrBlock: "10.1.0.0/16",
      zones: ["eu-west-1a", "eu-west-1b"],
      tiers: { replica: { access: SubnetAccess.ISOLATED, cidrBlock: "10.1.64.0/21" } },
    },
  },
  peerings: { atlantic: { requester: "use1", accepter: "euw1" } },
});
const use1 = net.vpc("use1");
const inUse1 = { vpcId: use1.id, region: use1.region };
const replicas = net.vpc("euw1").cidrBlock;

// An ACL keeps no state, so replies need rules of their own.
const replies = { egress: true, protocol: "tcp", fromPort: 1024, toPort: 65535 };
new NaclRuleSet(stack, "acl", {
  ...inUse1,
  subnetIds: use1.subnetIds("db"),
  rules: {
    postgres: { ruleNumber: 100, protocol: "tcp", fromPort: 5432, cidrBlock: use1.cidrBlock },
    replication: { ruleNumber: 110, protocol: "tcp", fromPort: 5432, cidrBlock: replicas },
    "postgres-replies": { ruleNumber: 100, ...replies, cidrBlock: use1.cidrBlock },
    "replication-replies": { ruleNumber: 110, ...replies, cidrBlock: replicas },
  },
});

const wanted = new TerraformVariable(stack, "bastion_on", {
  type: "bool",
  default: true,
  description: "Whether the bastion host runs",
});
const bastion = new BastionToggle(stack, "bastion", {
  enabled: wanted.booleanValue,
  hosts: { use1: { ...inUse1, subnetId: use1.subnetId("app", "us-east-1a") } },
});

const webGroup = new SecurityGroupRules(stack, "web", {
  ...inUse1,
  ingress: { https: { fromPort: 443, cidrBlocks: ["0.0.0.0/0"] } },
});
const appGroup = new SecurityGroupRules(stack, "app", {
  ...inUse1,
  ingress: { http: { fromPort: 8080, securityGroups: { web: webGroup.securityGroupId } } },
  egress: { https: { fromPort: 443, cidrBlocks: ["0.0.0.0/0"] } },
});
const dbGroup = new SecurityGroupRules(stack, "db", {
  ...inUse1,
  ingress: {
    postgres: {
      fromPort: 5432,
      securityGroups: { app: appGroup.securityGroupId, bastion: bastion.securityGroupId("use1") },
      cidrBlocks: [replicas],
    },
  },
});
// Rules are resources of their own, so groups can refer to each other.
webGroup.addEgress("app", { fromPort: 8080, securityGroups: { app: appGroup.securityGroupId } });
appGroup.addEgress("postgres", { fromPort: 5432, securityGroups: { db: dbGroup.securityGroupId } });

new TerraformOutput(stack, "vpc_ids", { value: net.vpcIds });
new TerraformOutput(stack, "connect", { value: bastion.connectCommand("use1") });

app.synth();
