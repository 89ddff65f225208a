// Renames, protection, a block of an entry's own, a forgotten entry and sized tiers. EDIT=0 is the code before the edit.
import { join } from "node:path";
import { DynamodbTable } from "@cdktf/provider-aws/lib/dynamodb-table";
import { EbsVolume } from "@cdktf/provider-aws/lib/ebs-volume";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { S3Bucket } from "@cdktf/provider-aws/lib/s3-bucket";
import { SqsQueue } from "@cdktf/provider-aws/lib/sqs-queue";
import { App, TerraformStack } from "cdktf";
import { EntryOptions, forEach, KeyLock, MultiRegionVpc, NatMode, SubnetAccess } from "cdktf-keyed";

const isEdited = process.env.EDIT !== "0";
const app = new App();
const stack = new TerraformStack(app, "history");
new AwsProvider(stack, "aws", { region: "us-east-1" });
new KeyLock(stack, "keys", { path: join(__dirname, "history.keys.lock") });
new SqsQueue(stack, "plain", { name: "plain" });

const protect = { lifecycle: { preventDestroy: true } };
const buckets: Record<string, EntryOptions & { bucket: string }> = isEdited
  ? { media: { bucket: "media", ...protect }, logs: { bucket: "logs", lifecycle: { preventDestroy: false } } }
  : { images: { bucket: "media" }, logs: { bucket: "logs", ...protect } };
forEach(stack, "buckets", buckets, (entry, { bucket }) => new S3Bucket(entry, "bucket", { bucket }));

const disks: Record<string, EntryOptions> = isEdited
  ? { orders: { movedFrom: ["data"] }, cache: { lifecycle: { ignoreChanges: ["size"] } }, old: { forget: true } }
  : { data: {}, cache: {}, old: {} };
forEach(stack, "disks", disks, (entry) => new EbsVolume(entry, "disk", { availabilityZone: "us-east-1a", size: 10 }));

forEach(stack, isEdited ? "tables" : "dynamo", { orders: protect, carts: {} }, (entry, _, name) => {
  return new DynamodbTable(entry, "table", { name, hashKey: "id", attribute: [{ name: "id", type: "S" }] });
});

new MultiRegionVpc(stack, "net", {
  vpcs: {
    main: {
      region: "us-east-1",
      cidrBlock: "10.0.0.0/16",
      zones: ["us-east-1b", "us-east-1c"],
      nat: NatMode.SINGLE,
      tiers: {
        web: { access: SubnetAccess.PUBLIC, prefixLength: 20 },
        svc: { access: SubnetAccess.PRIVATE, prefixLength: 20 },
        // It sorts first, so only the lock keeps it from taking the first range.
        ...(isEdited && { alb: { access: SubnetAccess.PUBLIC, prefixLength: 21 } }),
      },
    },
  },
});
app.synth();
