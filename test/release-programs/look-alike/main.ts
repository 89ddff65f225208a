// Entries that were replaced by ones like them, and one that was removed. EDIT=0 is the code before the edit.
import { join } from "node:path";
import { EbsVolume } from "@cdktf/provider-aws/lib/ebs-volume";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { App, TerraformStack } from "cdktf";
import { forEach, KeyLock } from "cdktf-keyed";

const app = new App();
const stack = new TerraformStack(app, "look-alike");
new AwsProvider(stack, "aws", { region: "us-east-1" });
new KeyLock(stack, "keys", { path: join(__dirname, "look-alike.keys.lock") });

const sizes = process.env.EDIT === "0" ? { "tenant-a": 10, scratch: 20, spare: 40 } : { "tenant-b": 10, cache: 30 };
forEach(stack, "disks", sizes, (entry, size) => new EbsVolume(entry, "disk", { availabilityZone: "us-east-1a", size }));
app.synth();
