// Base rules merged with each environment's own. Only production is protected.
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { App, TerraformStack } from "cdktf";
import { SecurityGroupRule, SecurityGroupRules } from "cdktf-keyed";

const BASE: Record<string, SecurityGroupRule> = {
  https: { fromPort: 443, cidrBlocks: ["10.0.0.0/8"], description: "Internal clients" },
  metrics: { fromPort: 9100, cidrBlocks: ["10.250.0.0/24"], description: "Monitoring" },
};

const ENVIRONMENTS: Record<string, { vpcId: string; rules: Record<string, SecurityGroupRule> }> = {
  dev: {
    vpcId: "vpc-0123456789abcdef0",
    rules: {
      debug: { fromPort: 9229, cidrBlocks: ["10.9.0.0/16"], description: "Developers" },
      metrics: { ...BASE.metrics, enabled: false },
    },
  },
  prod: {
    vpcId: "vpc-0123456789abcdef1",
    rules: { https: { ...BASE.https, cidrBlocks: ["10.0.0.0/8", "192.0.2.0/24"] } },
  },
};

const app = new App();
for (const [name, { vpcId, rules }] of Object.entries(ENVIRONMENTS)) {
  const stack = new TerraformStack(app, name);
  new AwsProvider(stack, "aws", { region: "us-east-1" });
  new SecurityGroupRules(stack, "api", {
    vpcId,
    ingress: { ...BASE, ...rules },
    tags: { Environment: name },
    lifecycle: name === "prod" ? { preventDestroy: true } : undefined,
  });
}
app.synth();
