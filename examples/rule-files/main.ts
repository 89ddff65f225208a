// The three kinds of rule set, each from a file. `cdktf-keyed generate` takes the same files.
import { join } from "node:path";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { Vpc } from "@cdktf/provider-aws/lib/vpc";
import { AzurermProvider } from "@cdktf/provider-azurerm/lib/provider";
import { ResourceGroup } from "@cdktf/provider-azurerm/lib/resource-group";
import { App, TerraformStack } from "cdktf";
import { NaclRuleSet, SecurityGroupRules } from "cdktf-keyed";
import { NsgRuleSet } from "cdktf-keyed/azure";

const app = new App();
const stack = new TerraformStack(app, "rule-files");

new AwsProvider(stack, "aws", { region: "us-east-1" });
const vpc = new Vpc(stack, "vpc", { cidrBlock: "10.0.0.0/16" });
NaclRuleSet.fromFile(stack, "app", join(__dirname, "app.toml"), { vpcId: vpc.id });
SecurityGroupRules.fromFile(stack, "web", join(__dirname, "web.csv"), { vpcId: vpc.id });

new AzurermProvider(stack, "azurerm", { features: [{}] });
const { name, location } = new ResourceGroup(stack, "network", { name: "network", location: "westeurope" });
NsgRuleSet.fromFile(stack, "edge", join(__dirname, "edge.yaml"), { resourceGroupName: name, location });

app.synth();
