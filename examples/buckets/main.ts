// Buckets with shared and per-entry tags. With the lock, changing a key below moves its bucket.
import { join } from "node:path";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { S3Bucket } from "@cdktf/provider-aws/lib/s3-bucket";
import { S3BucketVersioningA } from "@cdktf/provider-aws/lib/s3-bucket-versioning";
import { App, TerraformOutput, TerraformStack } from "cdktf";
import { EntryOptions, forEach, KeyLock } from "cdktf-keyed";

interface Bucket extends EntryOptions {
  readonly name: string;
  readonly tags?: Record<string, string>;
}

const BUCKETS: Record<string, Bucket> = {
  logs: { name: "example-logs", tags: { Retention: "7y" }, lifecycle: { preventDestroy: true } },
  media: { name: "example-media", tags: { Team: "web" } },
  scratch: { name: "example-scratch" },
};

const app = new App();
const stack = new TerraformStack(app, "buckets");
new AwsProvider(stack, "aws", { region: "us-east-1" });
new KeyLock(stack, "keys", { path: join(__dirname, "buckets.keys.lock") });

const buckets = forEach(
  stack,
  "buckets",
  BUCKETS,
  (entry, { name, tags }) => {
    const bucket = new S3Bucket(entry, "bucket", { bucket: name, tags });
    new S3BucketVersioningA(entry, "versioning", { bucket: bucket.id, versioningConfiguration: { status: "Enabled" } });
    return bucket;
  },
  { tags: { Team: "platform", Environment: "example" } },
);

new TerraformOutput(stack, "arns", { value: buckets.toMap((bucket) => bucket.arn) });
app.synth();
