import { writeFileSync } from "node:fs";
import { DataAwsSubnet } from "@cdktf/provider-aws/lib/data-aws-subnet";
import { SqsQueue } from "@cdktf/provider-aws/lib/sqs-queue";
import { Subnet } from "@cdktf/provider-aws/lib/subnet";
import { Vpc } from "@cdktf/provider-aws/lib/vpc";
import { TerraformVariable } from "cdktf";
import { forEach, KeyedTesting } from "../../src";
import { bucket, buckets, disk, disks } from "../support/entries";
import { tempPath } from "../support/folders";
import { synth } from "../support/synth";

const { expand, compare } = KeyedTesting;
const data = (blocks, rest = {}) => ({ resource: { terraform_data: blocks }, ...rest });
const switched = (declaration) =>
  synth((stack) => {
    const enabled = new TerraformVariable(stack, "on", { type: "bool", ...declaration }).booleanValue;
    disks(stack, { a: {}, b: { enabled, size: 20 } });
  });

describe("expand", () => {
  test("undoes rows, projections and reads, and leaves out the guard", () => {
    const config = synth((stack) => {
      const enabled = new TerraformVariable(stack, "on", { type: "bool" }).booleanValue;
      const nets = {
        a: { range: "10.0.0.0/16", lifecycle: { preventDestroy: true } },
        b: { range: "10.1.0.0/16", enabled },
        c: { range: "10.2.0.0/16" },
      };
      const subnets = forEach(stack, "net", nets, (entry, { range }) => {
        const vpc = new Vpc(entry, "vpc", { cidrBlock: range });
        return new Subnet(entry, "subnet", { vpcId: vpc.id, cidrBlock: range, tags: { Of: `vpc ${vpc.arn}` } });
      });
      new DataAwsSubnet(stack, "found", { cidrBlock: subnets.get("c").cidrBlock });
    });
    const entry = (key, range, suffix = "") => ({
      [`aws_vpc.net_vpc${suffix}["${key}"]`]: { cidr_block: range },
      [`aws_subnet.net_subnet${suffix}["${key}"]`]: {
        cidr_block: range,
        vpc_id: `\${aws_vpc.net_vpc${suffix}["${key}"].id}`,
        tags: { Of: `vpc \${aws_vpc.net_vpc${suffix}["${key}"].arn}` },
      },
    });
    expect(expand(config)).toEqual({
      instances: {
        ...entry("a", "10.0.0.0/16", "__protected"),
        ...entry("b", "10.1.0.0/16"),
        ...entry("c", "10.2.0.0/16"),
        "data.aws_subnet.found": { cidr_block: '${aws_subnet.net_subnet["c"].cidr_block}' },
      },
      undecided: { 'aws_vpc.net_vpc["b"]': "var.on", 'aws_subnet.net_subnet["b"]': "var.on" },
    });
  });

  test("a default or a given value decides a switch", () => {
    const addresses = (config, variables?) => Object.keys(expand(config, { variables }).instances);
    expect(addresses(switched({ default: false }))).toEqual([disk("a")]);
    expect(addresses(switched({ default: false }), { on: "true" })).toEqual([disk("a"), disk("b")]);
    expect(expand(switched({}), { variables: { on: false } }).undecided).toEqual({});
  });

  test("keeps a sensitive variable's default out of a snapshot", () => {
    const config = data({ a: { input: "${var.key}" } }, { variable: { key: { default: "hunter2", sensitive: true } } });
    expect(expand(config).instances).toEqual({ "terraform_data.a": { input: "${var.key}" } });
  });

  test("a block of unknown keys is one undecided entry", () => {
    expect(expand(data({ a: { for_each: "${toset(var.names)}", input: "${each.key}" } }))).toEqual({
      instances: { "terraform_data.a": { for_each: "${toset(var.names)}", input: "${each.key}" } },
      undecided: { "terraform_data.a": "toset(var.names)" },
    });
  });

  test("reads text and files, in UTF-16 too", () => {
    const [config, path] = [synth((stack) => buckets(stack, { a: {} })), tempPath("cdk.tf.json")];
    writeFileSync(path, `\uFEFF${JSON.stringify(config)}`, "utf16le");
    expect(expand(KeyedTesting.readFile(path)).instances).toEqual({ [bucket("a")]: { bucket: "a" } });
  });

  test.each([
    [() => expand("cdk.tf.json"), /^KeyedTesting.expand: this is not JSON\. `cdktf synth` writes/],
    [
      () => compare({}, { format_version: "1.2", planned_values: {} }),
      /after: this is a Terraform plan in JSON, not a synthesized/,
    ],
    [() => expand(undefined), /this is not a synthesized stack/],
    [() => KeyedTesting.readFile("missing.json"), /^missing.json: it cannot be read \(ENOENT\)/],
    [() => expand(switched({}), { variables: { off: true } }), /no variable "off"\. It has on\./],
  ])("explains bad input: %#", (action, message) => {
    expect(action).toThrow(message);
  });
});

describe("compare", () => {
  test("a change to a type that it does not know may replace", () => {
    const queue = (props) => synth((stack) => new SqsQueue(stack, "jobs", { name: "jobs", ...props }));
    expect(compare(queue({}), queue({ fifoQueue: true }))).toMatchObject({
      replaced: {},
      possiblyReplaced: { "aws_sqs_queue.jobs": ["fifo_queue"] },
      atRisk: ["aws_sqs_queue.jobs"],
    });
    expect(compare(queue({}), queue({ tags: { A: "1" } })).atRisk).toEqual([]);
  });

  test("an entry that gains an undecided switch is at risk, and one that keeps it is not", () => {
    const plain = synth((stack) => disks(stack, { a: {}, b: { size: 20 } }));
    expect(compare(plain, switched({}))).toMatchObject({ atRisk: [disk("b")], undecided: { [disk("b")]: "var.on" } });
    expect(compare(switched({}), switched({})).atRisk).toEqual([]);
  });

  test("a block of unknown keys is at risk when its expression changes", () => {
    const over = (name) => data({ a: { for_each: `\${var.${name}}` } });
    expect(compare(over("x"), over("y")).possiblyReplaced).toEqual({ "terraform_data.a": ["for_each"] });
  });

  test("a provider's new region replaces what is in it", () => {
    const inRegion = (region) => ({
      provider: { aws: [{ region }] },
      resource: { aws_vpc: { a: {} }, aws_iam_role: { a: {} } },
    });
    expect(compare(inRegion("us-east-1"), inRegion("eu-west-1")).replaced).toEqual({ "aws_vpc.a": ["region"] });
  });

  test("a move out of a module is taken at its word, and the module is still removed", () => {
    const after = data({ a: {} }, { moved: [{ from: "module.old.terraform_data.this[0]", to: "terraform_data.a" }] });
    expect(compare({ module: { old: { source: "./old" } } }, after)).toMatchObject({
      added: [],
      moved: { "module.old.terraform_data.this[0]": "terraform_data.a" },
      removed: ["module.old"],
    });
  });
});
