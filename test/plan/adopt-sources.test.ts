import { readFileSync } from "node:fs";
import { NetworkAcl } from "@cdktf/provider-aws/lib/network-acl";
import { NetworkAclRule } from "@cdktf/provider-aws/lib/network-acl-rule";
import { S3Bucket } from "@cdktf/provider-aws/lib/s3-bucket";
import { S3BucketVersioningA } from "@cdktf/provider-aws/lib/s3-bucket-versioning";
import { SecurityGroup } from "@cdktf/provider-aws/lib/security-group";
import { SqsQueue } from "@cdktf/provider-aws/lib/sqs-queue";
import { Subnet } from "@cdktf/provider-aws/lib/subnet";
import { Vpc } from "@cdktf/provider-aws/lib/vpc";
import { Construct } from "constructs";
import { forEach, NaclRuleSet } from "../../src";
import { project, section } from "../migrate/project";
import { cli } from "../support/cli";
import { bucket, buckets, inCloud, move } from "../support/entries";
import { withEnvironment } from "../support/environment";
import { synth } from "../support/synth";
import { describeTerraform, workspaceWith } from "../support/terraform";

const plain = (resource) => ({ ...synth(() => {}), resource });
const counted = (names) =>
  plain({ aws_s3_bucket: { old: { count: names.length, bucket: `\${${JSON.stringify(names)}[count.index]}` } } });

async function applied(old) {
  const ws = await workspaceWith(old);
  return { ws, state: () => readFileSync(ws.statePath) };
}

describeTerraform("adopt takes over", () => {
  test("count over a list, into protected entries and odd keys too, and is safe to run again", async () => {
    const { ws, state } = await applied(counted(["logs", "media", "odd"]));
    const map = { media: { lifecycle: { preventDestroy: true } }, logs: {}, 'a "${b}"': { name: "odd" }, fresh: {} };
    const app = project((stack) => buckets(stack, map));
    expect(app.adopt(state()).code).toBe(0);
    const recorded = app.lock.text();
    app.adopt(state());
    expect(app.lock.text()).toBe(recorded);
    const config = app.synth();
    expect(app.adopt(state()).err).toContain("Added 0 records");

    expect(inCloud(await ws.apply(config))).toEqual({
      create: [bucket("fresh")],
      move: [
        move("aws_s3_bucket.old[0]", bucket("logs")),
        move("aws_s3_bucket.old[1]", bucket("media", "__protected")),
        move("aws_s3_bucket.old[2]", bucket('a \\"$${b}\\"')),
      ],
    });
    expect(app.adopt(state())).toMatchObject({ code: 0, out: "" });
    expect((await ws.plan(app.synth())).empty).toBe(true);
  });

  test("one object at two addresses, whose second is forgotten; without that, check finds the delete", async () => {
    const vpc = { cidr_block: "10.0.0.0/16", tags: { Name: "main" } };
    const { ws, state } = await applied(plain({ aws_vpc: { one: vpc } }));
    const [{ id }] = ws.cloud.objects();
    await ws.apply({ ...plain({ aws_vpc: { one: vpc, two: vpc } }), import: [{ to: "aws_vpc.two", id }] });
    const app = project((stack) =>
      forEach(
        stack,
        "net",
        { main: {} },
        (entry) => new Vpc(entry, "vpc", { cidrBlock: vpc.cidr_block, tags: vpc.tags }),
      ),
    );

    const { json } = await ws.plan(plain({ aws_vpc: { one: vpc } }), { json: true });
    expect(JSON.parse(cli("check", app.file("plan.json", json), "--format", "json").out).twins).toEqual([
      { address: "aws_vpc.two", keptAt: "aws_vpc.one" },
    ]);

    const kept = 'aws_vpc.net_vpc["main"]';
    expect(app.adopt(state(), "--match", `aws_vpc.one=${kept}`).code).toBe(0);
    expect(inCloud(await ws.apply(app.synth()))).toEqual({
      forget: ["aws_vpc.two__forgotten"],
      move: [move("aws_vpc.one", kept), move("aws_vpc.two", "aws_vpc.two__forgotten")],
    });
    expect(ws.cloud.objects().map((it) => it.id)).toEqual([id]);
  });

  test("one block a rule, with the ACL known by its rules", async () => {
    const rule = (acl, rule_number, port, egress = false) => {
      const traffic = {
        protocol: "tcp",
        rule_action: "allow",
        cidr_block: "0.0.0.0/0",
        from_port: port,
        to_port: port,
      };
      return { network_acl_id: `\${aws_network_acl.${acl}.id}`, rule_number, egress, ...traffic };
    };
    const { ws } = await applied(
      plain({
        aws_network_acl: { SubnetA: { vpc_id: "vpc-1" }, SubnetB: { vpc_id: "vpc-1" } },
        aws_network_acl_rule: {
          rule_SubnetA_ingress_101: rule("SubnetA", 101, 443),
          rule_SubnetA_egress_101: rule("SubnetA", 101, 443, true),
          rule_SubnetB_ingress_101: rule("SubnetB", 101, 22),
        },
      }),
    );
    const app = project((stack) => {
      const https = { ruleNumber: 101, protocol: "tcp", cidrBlock: "0.0.0.0/0", fromPort: 443 };
      new NaclRuleSet(stack, "a", { vpcId: "vpc-1", rules: { https, out: { ...https, egress: true } } });
      new NaclRuleSet(stack, "b", { vpcId: "vpc-1", rules: { ssh: { ...https, fromPort: 22 } } });
    });
    const { code, out } = app.adopt(await ws.run("show", "-json"));
    expect(code).toBe(0);
    expect(out).toContain("aws_network_acl.SubnetA -> aws_network_acl.a_acl: same VPC and rules");
    expect(inCloud(await ws.plan(app.synth()))).toEqual({
      move: [
        move("aws_network_acl.SubnetA", "aws_network_acl.a_acl"),
        move("aws_network_acl.SubnetB", "aws_network_acl.b_acl"),
        move("aws_network_acl_rule.rule_SubnetA_egress_101", 'aws_network_acl_rule.a_rule["out"]'),
        move("aws_network_acl_rule.rule_SubnetA_ingress_101", 'aws_network_acl_rule.a_rule["https"]'),
        move("aws_network_acl_rule.rule_SubnetB_ingress_101", 'aws_network_acl_rule.b_rule["ssh"]'),
      ],
      // For their Name tags.
      update: ["aws_network_acl.a_acl", "aws_network_acl.b_acl"],
    });
  });

  test("plain cdktf resources with hashed ids, of types that no table knows too", async () => {
    const team = (scope, name) => {
      const { id } = new S3Bucket(scope, "bucket", { bucket: name });
      new S3BucketVersioningA(scope, "versioning", { bucket: id, versioningConfiguration: { status: "Enabled" } });
      new SqsQueue(scope, "queue", { name });
    };
    const { ws, state } = await applied(
      synth((stack) => ["red", "blue"].map((it) => team(new Construct(stack, it), it))),
    );
    const app = project((stack) => forEach(stack, "teams", { red: {}, blue: {} }, (entry, _, key) => team(entry, key)));
    expect(app.adopt(state()).code).toBe(0);

    const expected = Object.keys(await ws.state()).map((address) => {
      const [, type, key, id] = /^(\w+)\.(red|blue)_([a-z]+)_[\dA-F]{8}$/.exec(address)!;
      return move(address, `${type}.teams_${id}["${key}"]`);
    });
    expect(expected).toHaveLength(6);
    expect(inCloud(await ws.plan(app.synth()))).toEqual({ move: expected.sort() });
  });

  test("composite keys that are cut anew, in the same block", async () => {
    const vpcs = { east: "10.0", west: "10.1" };
    const subnets = Object.keys(vpcs).flatMap((vpc) =>
      [1, 2].map((n) => [`${vpc}-s${n}`, { vpc, range: `${vpcs[vpc]}.${n}.0/24` }]),
    );
    const { ws, state } = await applied(
      plain({
        aws_vpc: { net_vpc: { for_each: vpcs, cidr_block: "${each.value}.0.0/16" } },
        aws_subnet: {
          net_subnet: {
            for_each: Object.fromEntries(subnets),
            vpc_id: "${aws_vpc.net_vpc[each.value.vpc].id}",
            cidr_block: "${each.value.range}",
          },
        },
      }),
    );
    const app = project((stack) =>
      forEach(stack, "net", vpcs, (entry, prefix) => {
        const vpcId = new Vpc(entry, "vpc", { cidrBlock: `${prefix}.0.0/16` }).id;
        forEach(
          entry,
          "Default",
          { app: 1, db: 2 },
          (tier, n) => new Subnet(tier, "subnet", { vpcId, cidrBlock: `${prefix}.${n}.0/24` }),
        );
      }),
    );
    expect(app.adopt(state()).code).toBe(0);
    const recut = (from, to) => move(`aws_subnet.net_subnet["${from}"]`, `aws_subnet.net_subnet["${to}"]`);
    expect(inCloud(await ws.plan(app.synth()))).toEqual({
      move: [
        recut("east-s1", "east/app"),
        recut("east-s2", "east/db"),
        recut("west-s1", "west/app"),
        recut("west-s2", "west/db"),
      ],
    });
  });
});

describeTerraform("adopt foretells", () => {
  test("what is destroyed, and forgets it when asked", async () => {
    const { ws, state } = await applied(counted(["logs", "stale", "kept"]));
    const app = project((stack) => buckets(stack, { logs: {} }));
    const { code, out } = app.adopt(state(), "--forget", "aws_s3_bucket.old[2]");
    expect([code, section(out, "Destroyed")]).toEqual([1, ["aws_s3_bucket.old[1], and its data would be lost"]]);
    expect(inCloud(await ws.plan(app.synth()))).toEqual({
      destroy: ["aws_s3_bucket.old[1]"],
      forget: ["aws_s3_bucket.old__forgotten[2]"],
      move: [
        move("aws_s3_bucket.old[0]", bucket("logs")),
        move("aws_s3_bucket.old[2]", "aws_s3_bucket.old__forgotten[2]"),
      ],
    });

    // An entry that comes later, before any apply, takes its object back.
    app.synth((stack) => buckets(stack, { logs: {}, kept: {} }));
    expect(app.adopt(state(), "--forget-rest").code).toBe(0);
    await ws.apply(app.synth());
    expect(ws.cloud.log.filter(({ action }) => action === "delete")).toEqual([]);
    expect(Object.keys(await ws.state())).toEqual([bucket("kept"), bucket("logs")]);
  });

  test("what is replaced despite its move: by an argument, a taint or a parent", async () => {
    const firewall = (scope, description) => {
      const vpcId = new Vpc(scope, "vpc", { cidrBlock: "10.0.0.0/16" }).id;
      new SecurityGroup(scope, "group", { vpcId, name: "web", description });
      const networkAclId = new NetworkAcl(scope, "acl", { vpcId }).id;
      new NetworkAclRule(scope, "rule", {
        networkAclId,
        ruleNumber: 1,
        protocol: "-1",
        ruleAction: "allow",
        cidrBlock: "0.0.0.0/0",
      });
    };
    const { ws, state } = await applied(synth((stack) => firewall(stack, "Old words")));
    await ws.run("taint", "aws_network_acl.acl");
    const app = project((stack) => forEach(stack, "net", { a: {} }, (entry) => firewall(entry, undefined)));
    const { code, out } = app.adopt(state());
    const replaced = section(out, "Replaced, despite the move").sort();
    expect([code, replaced]).toEqual([
      1,
      [
        'aws_network_acl.net_acl["a"]: it is tainted (see terraform untaint)',
        expect.stringMatching(/^aws_network_acl_rule.net_rule\["a"\]: network_acl_id is "acl-\w+" in the state$/),
        'aws_security_group.net_group["a"]: description is "Old words" in the state',
      ],
    ]);
    expect((await ws.plan(app.synth())).changes.replace).toEqual(replaced.map((line) => line.split(":")[0]));
  });

  test("nothing lost for an entry of ours that the lock took for removed", async () => {
    const vpcs = (key) => (stack) =>
      forEach(stack, "net", { [key]: {} }, (entry) => new Vpc(entry, "vpc", { cidrBlock: "10.0.0.0/16" }));
    const app = project(vpcs("old"));
    const { ws, state } = await applied(app.synth());
    app.synth(() => {});
    withEnvironment({ CDKTF_KEYED_CONFIRM: "1" }, () => app.synth(vpcs("new")));
    expect(app.adopt(state()).code).toBe(0);
    expect(app.records("removed")).toEqual([]);
    expect((await ws.plan(app.synth())).changes).toEqual({
      move: [move('aws_vpc.net_vpc["old"]', 'aws_vpc.net_vpc["new"]')],
    });
  });
});
