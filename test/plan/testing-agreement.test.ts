import { DataAwsSsmParameter } from "@cdktf/provider-aws/lib/data-aws-ssm-parameter";
import { Instance } from "@cdktf/provider-aws/lib/instance";
import { NetworkAcl } from "@cdktf/provider-aws/lib/network-acl";
import { NetworkAclRule } from "@cdktf/provider-aws/lib/network-acl-rule";
import { Subnet } from "@cdktf/provider-aws/lib/subnet";
import { Vpc } from "@cdktf/provider-aws/lib/vpc";
import { TerraformVariable } from "cdktf";
import { forEach, KeyedTesting } from "../../src";
import { buckets, inCloud, move } from "../support/entries";
import { synth } from "../support/synth";
import { describeTerraform, workspace } from "../support/terraform";

/** A comparison in the form of a plan's summary. */
function predicted(before, after, variables?) {
  const changes = KeyedTesting.compare(before, after, { variables });
  expect({ ...changes.possiblyReplaced, ...changes.undecided }).toEqual({});
  const kinds = {
    create: changes.added,
    destroy: changes.removed,
    import: changes.imported,
    move: Object.entries(changes.moved).map(([from, to]) => move(from, to)),
    replace: Object.keys(changes.replaced),
    update: Object.keys(changes.changed).filter((address) => !changes.replaced[address]),
  };
  return Object.fromEntries(Object.entries(kinds).flatMap(([kind, all]) => (all.length ? [[kind, all.sort()]] : [])));
}

/** Applies each version in turn, and returns the kinds of change in each plan, which the helper must have foreseen. */
async function expectAgreement(versions, vars?) {
  const ws = await workspace();
  const kinds: string[] = [];
  for (const [index, config] of versions.entries()) {
    const changes = inCloud(await ws.apply(config, { vars }));
    expect(predicted(versions[index - 1] ?? {}, config, vars)).toEqual(changes);
    kinds.push(Object.keys(changes).sort().join());
  }
  return kinds;
}

const network = (map) =>
  synth((stack) => {
    const on = new TerraformVariable(stack, "on", { type: "bool", default: true }).booleanValue;
    const entries = Object.entries<any>(map).map(([key, it]) => [key, it.switched ? { ...it, enabled: on } : it]);
    forEach(stack, "net", Object.fromEntries(entries), (entry, { net, tags, protocol = "tcp", disks }: any) => {
      const vpc = new Vpc(entry, "vpc", { cidrBlock: `10.${net}.0.0/16`, tags });
      const subnet = new Subnet(entry, "subnet", { vpcId: vpc.id, cidrBlock: `10.${net}.0.0/24` });
      const networkAclId = new NetworkAcl(entry, "acl", { vpcId: vpc.id }).id;
      new NetworkAclRule(entry, "rule", {
        networkAclId,
        ruleNumber: 1,
        protocol,
        ruleAction: "allow",
        cidrBlock: vpc.cidrBlock,
      });
      const image = new DataAwsSsmParameter(entry, "image", { name: "/ami-linux" });
      const ebsBlockDevice = disks?.map((deviceName) => ({ deviceName, volumeSize: 8 }));
      new Instance(entry, "host", {
        ami: image.insecureValue,
        instanceType: "t3.micro",
        subnetId: subnet.id,
        ebsBlockDevice,
      });
      return vpc;
    });
  });

describeTerraform("KeyedTesting agrees with real plans", () => {
  test("on edits, renames and replacements that spread to children", async () => {
    const b = { net: 2, switched: true, disks: ["/dev/sdb"] };
    const kinds = await expectAgreement(
      [
        { a: { net: 1 }, b },
        { a: { net: 1, tags: { Team: "x" }, protocol: "6" }, b, c: { net: 3, disks: ["/dev/sdb", "/dev/sdc"] } },
        { 'z "${1}"': { net: 1, movedFrom: ["y", "a"] }, b: { ...b, lifecycle: { preventDestroy: true } } },
        { 'z "${1}"': { net: 9 }, b: { ...b, lifecycle: { preventDestroy: false } } },
      ].map(network),
    );
    expect(kinds).toEqual(["create", "create,update", "destroy,move,update", "move,replace"]);
  });

  test("on a switch that a given value turns off", async () => {
    const versions = [
      { a: { net: 1 }, b: { net: 2 } },
      { a: { net: 1 }, b: { net: 2, switched: true } },
    ].map(network);
    expect(await expectAgreement(versions, { on: false })).toEqual(["create", "destroy"]);
  });

  test("on ignored changes and an entry's own trigger", async () => {
    const version = (size, name) =>
      synth((stack) => {
        const trigger = new Vpc(stack, "trigger", { cidrBlock: "10.0.0.0/16", tags: { Size: size } });
        const map = {
          a: { tags: { Name: name }, lifecycle: { replaceTriggeredBy: [trigger] } },
          b: { tags: { Name: name } },
        };
        buckets(stack, map, { lifecycle: { ignoreChanges: ['tags["Name"]'] } });
      });
    const kinds = await expectAgreement([version("1", "x"), version("1", "y"), version("2", "y")]);
    expect(kinds).toEqual(["create", "", "replace,update"]);
  });

  test("on plain count and for_each, whole-block moves, and a move that is blocked", async () => {
    const version = (aws_vpc, moved?) => ({
      ...synth(() => {}),
      locals: { nets: ["10.0.0.0/16", "10.1.0.0/16"] },
      resource: { aws_vpc },
      moved,
    });
    const listed = { count: "${length(local.nets)}", cidr_block: "${local.nets[count.index]}" };
    const keyed = { for_each: '${toset(["10.5.0.0/16"])}', cidr_block: "${each.value}" };
    const one = { cidr_block: "10.9.0.0/16" };
    const kinds = await expectAgreement([
      version({ listed, keyed, one, two: one }),
      version({ renamed: listed, keyed, one: { ...one, count: 1 }, two: one }, [
        { from: "aws_vpc.listed", to: "aws_vpc.renamed" },
      ]),
      version({ renamed: { ...listed, count: 1 }, two: one }, [{ from: "aws_vpc.one[0]", to: "aws_vpc.two" }]),
    ]);
    expect(kinds).toEqual(["create", "move", "destroy"]);
  });

  test("on what is forgotten and imported", async () => {
    const ws = await workspace();
    const [before, after] = [{ a: {} }, { a: { forget: true }, b: { importId: "b" } }].map((map) =>
      synth((stack) => buckets(stack, map)),
    );
    await ws.apply(before);
    ws.cloud.add("aws_s3_bucket", { bucket: "b" });
    const { changes } = await ws.plan(after);
    const { forgotten, imported, atRisk } = KeyedTesting.compare(before, after);
    expect(changes).toEqual({
      forget: ['aws_s3_bucket.buckets_bucket__forgotten["a"]'],
      move: forgotten.map((address) => move(address, 'aws_s3_bucket.buckets_bucket__forgotten["a"]')),
      import: imported,
    });
    expect(atRisk).toEqual([]);
  });

  test("on every argument that it calls known", async () => {
    const keys = ["plain", 'a"b\\c', "${x} %{y}", "é\n\u202e", "__proto__", "$${x}"];
    const config = network(
      Object.fromEntries(
        keys.map((key, net) => [
          key,
          {
            net,
            tags: net ? { N: `${net}` } : undefined,
            protocol: "6",
            disks: keys.slice(0, net % 3).map((_, at) => `/dev/sd${at}`),
          },
        ]),
      ),
    );
    const { json } = await (await workspace()).plan(config, { json: true });
    const planned = Object.fromEntries(json.resource_changes.map(({ address, change }) => [address, change.after]));
    const known = JSON.parse(JSON.stringify(KeyedTesting.expand(config).instances), (name, value) =>
      name.startsWith("data.") || (typeof value === "string" && value.startsWith("${")) ? undefined : value,
    );
    expect(Object.keys(known).sort()).toEqual(Object.keys(planned).sort());
    expect(planned).toMatchObject(known);
  });
});
