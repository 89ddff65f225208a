// A spreadsheet of address ranges becomes a prefix list for each tag, and an entry for each row.
import { join } from "node:path";
import { Ec2ManagedPrefixList } from "@cdktf/provider-aws/lib/ec2-managed-prefix-list";
import { Ec2ManagedPrefixListEntryA } from "@cdktf/provider-aws/lib/ec2-managed-prefix-list-entry";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { App, TerraformOutput, TerraformStack } from "cdktf";
import { DataFile, forEach } from "cdktf-keyed";

const app = new App();
const stack = new TerraformStack(app, "address-ranges");
new AwsProvider(stack, "aws", { region: "us-east-1" });

const lists = forEach(
  stack,
  "lists",
  { office: { maxEntries: 20 }, partner: { maxEntries: 10 } },
  (entry, { maxEntries }, name) => new Ec2ManagedPrefixList(entry, "list", { name, maxEntries, addressFamily: "IPv4" }),
);

const ranges = DataFile.entries(join(__dirname, "address-ranges.csv"), { key: "name", required: ["value", "tag"] });
forEach(stack, "ranges", ranges, (entry, { value, description, tag }) => {
  return new Ec2ManagedPrefixListEntryA(entry, "entry", { prefixListId: lists.get(tag).id, cidr: value, description });
});

new TerraformOutput(stack, "prefix_list_ids", { value: lists.toMap((list) => list.id) });
app.synth();
