// The twin of main.py.
import { join } from "node:path";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { S3Bucket } from "@cdktf/provider-aws/lib/s3-bucket";
import { App, TerraformOutput, TerraformStack } from "cdktf";
import { KeyedGroup, KeyLock, NaclRuleSet, RuleAction } from "cdktf-keyed";

const app = new App();
const stack = new TerraformStack(app, "python");
new AwsProvider(stack, "aws", { region: "us-east-1" });
new KeyLock(stack, "keys", { path: join(__dirname, "python.keys.lock") });

new NaclRuleSet(stack, "acl", {
  vpcId: "vpc-0123456789abcdef0",
  rules: {
    https: { ruleNumber: 100, protocol: "tcp", fromPort: 443, cidrBlock: "10.0.0.0/8" },
    replies: { ruleNumber: 100, egress: true, protocol: "tcp", service: "ephemeral", cidrBlock: "10.0.0.0/8" },
    lab: { ruleNumber: 90, protocol: "all", ruleAction: RuleAction.DENY, cidrBlock: "10.9.0.0/16" },
  },
});

const buckets = new KeyedGroup(stack, "buckets", { tags: { Team: "platform" } });
const logs = buckets.entry("logs", { lifecycle: { preventDestroy: true } });
new S3Bucket(logs, "bucket", { bucket: "example-logs" });
const media = new S3Bucket(buckets.entry("media", { movedFrom: ["images"] }), "bucket", { bucket: "example-media" });

new TerraformOutput(stack, "media", { value: media.arn });
app.synth();
