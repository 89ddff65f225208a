// A data source and a local module for each key.
import { join } from "node:path";
import { DataAwsSsmParameter } from "@cdktf/provider-aws/lib/data-aws-ssm-parameter";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { App, TerraformAsset, TerraformHclModule, TerraformOutput, TerraformStack } from "cdktf";
import { forEach } from "cdktf-keyed";

const RETENTION_DAYS = { orders: 14, emails: 1 };

const app = new App();
const stack = new TerraformStack(app, "modules");
new AwsProvider(stack, "aws", { region: "us-east-1" });
const source = new TerraformAsset(stack, "queue-module", { path: join(__dirname, "queue") });

const queues = forEach(stack, "queues", RETENTION_DAYS, (entry, days, key) => {
  const name = new DataAwsSsmParameter(entry, "name", { name: `/queues/${key}/name` });
  return new TerraformHclModule(entry, "queue", {
    source: `./${source.path}`,
    skipAssetCreationFromLocalModules: true,
    variables: { name: name.insecureValue, retention_seconds: days * 86400 },
  });
});

new TerraformOutput(stack, "arns", { value: queues.toMap((queue) => queue.getString("arn")) });
app.synth();
