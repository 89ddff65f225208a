import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { S3Bucket } from "@cdktf/provider-aws/lib/s3-bucket";
import { S3BucketVersioningA } from "@cdktf/provider-aws/lib/s3-bucket-versioning";
import { TerraformStack } from "cdktf";
import { EntryOptions, forEach } from "cdktf-keyed";
import { Construct } from "constructs";

export interface Bucket extends EntryOptions {
  readonly name: string;
}

export const BUCKETS: Record<string, Bucket> = {
  images: { name: "acme-media" },
  logs: { name: "acme-logs" },
};

export class StorageStack extends TerraformStack {
  constructor(scope: Construct, id: string, buckets = BUCKETS) {
    super(scope, id);
    new AwsProvider(this, "aws", { region: "us-east-1" });

    forEach(this, "buckets", buckets, (entry, { name }) => {
      const bucket = new S3Bucket(entry, "bucket", { bucket: name });
      new S3BucketVersioningA(entry, "versioning", {
        bucket: bucket.id,
        versioningConfiguration: { status: "Enabled" },
      });
      return bucket;
    });
  }
}
