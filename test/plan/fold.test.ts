import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DataAwsIamPolicyDocument } from "@cdktf/provider-aws/lib/data-aws-iam-policy-document";
import { EbsVolume } from "@cdktf/provider-aws/lib/ebs-volume";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { S3Bucket } from "@cdktf/provider-aws/lib/s3-bucket";
import { S3BucketCorsConfiguration } from "@cdktf/provider-aws/lib/s3-bucket-cors-configuration";
import { S3BucketPolicy } from "@cdktf/provider-aws/lib/s3-bucket-policy";
import { Aspects, DataResource, Fn, LocalBackend, TerraformHclModule, TerraformIterator } from "cdktf";
import { TerraformLocal, TerraformOutput, TerraformStack, TerraformVariable } from "cdktf";
import { Construct } from "constructs";
import { forEach } from "../../src";
import { bucket, buckets, disk, disks } from "../support/entries";
import { synth, synthApp } from "../support/synth";
import { describeTerraform, workspace } from "../support/terraform";

const output = (stack, id, value) => new TerraformOutput(stack, id, { value });

async function applied(config, options?) {
  const ws = await workspace();
  await ws.apply(config, options);
  expect((await ws.plan(config, options)).empty).toBe(true);
  return ws;
}

describeTerraform("what an entry can hold", () => {
  test("a construct that knows nothing of groups, with Aspects and overrides", async () => {
    class Store extends Construct {
      constructor(scope, id, name, withDisk) {
        super(scope, id);
        const made = new S3Bucket(this, "Resource", { bucket: name });
        if (name === "b") made.addOverride("versioning", { enabled: true });
        if (withDisk) new EbsVolume(this, "disk", { availabilityZone: "us-east-1a", tags: { For: made.arn } });
      }
    }
    const ws = await applied(
      synth((stack) => {
        forEach(
          stack,
          "app",
          { a: true, b: false },
          (entry, withDisk, key) => new Store(entry, "store", key, withDisk),
        );
        Aspects.of(stack).add({ visit: (node) => node instanceof S3Bucket && (node.tags = { Of: node.bucketInput! }) });
        stack.addOverride("resource.aws_s3_bucket.app_store_Resource.force_destroy", true);
      }),
    );
    expect(await ws.state()).toEqual({
      'aws_ebs_volume.app_store_disk["a"]': expect.objectContaining({ tags: { For: "arn:aws:s3:::a" } }),
      'aws_s3_bucket.app_store_Resource["a"]': expect.objectContaining({ tags: { Of: "a" }, force_destroy: true }),
      'aws_s3_bucket.app_store_Resource["b"]': expect.objectContaining({
        tags: { Of: "b" },
        versioning: [expect.objectContaining({ enabled: true })],
      }),
    });
  });

  test("a module, a local and an output, which follow the entry's switch", async () => {
    const ws = await workspace();
    ws.write("greet/main.tf", 'variable "name" {}\noutput "text" { value = "Hello ${var.name}" }');
    const config = synth((stack) => {
      const on = new TerraformVariable(stack, "on", { type: "bool" });
      forEach(stack, "m", { a: {}, b: { enabled: on.booleanValue }, c: { enabled: false } }, (entry, _, name) => {
        const options = { source: "./greet", skipAssetCreationFromLocalModules: true, variables: { name } };
        const text = new TerraformLocal(
          entry,
          "text",
          new TerraformHclModule(entry, "greet", options).getString("text"),
        );
        output(entry, "out", Fn.upper(text.asString)).overrideLogicalId(name);
      });
    });
    await ws.apply(config, { vars: { on: true } });
    expect(await ws.outputs()).toEqual({ a: "HELLO A", b: "HELLO B" });
    await ws.apply(config, { vars: { on: false } });
    expect(await ws.outputs()).toEqual({ a: "HELLO A" });
  });

  test("cdktf's dynamic blocks beside written ones", async () => {
    const ws = await applied(
      synth((stack) => {
        const origins = new TerraformVariable(stack, "origins", { type: "list(string)", default: ["x", "y"] });
        forEach(stack, "c", { GET: true, PUT: true, HEAD: false }, (entry, isDynamic, method) => {
          const each = TerraformIterator.fromList(origins.listValue);
          const corsRule = isDynamic
            ? each.dynamic({ allowed_methods: [method], allowed_origins: [each.value] })
            : [{ allowedMethods: [method], allowedOrigins: ["z"], maxAgeSeconds: 5 }];
          new S3BucketCorsConfiguration(entry, "cors", { bucket: method, corsRule });
        });
      }),
    );
    const rules = ws.cloud.objects().flatMap(({ values }) => {
      return values.cors_rule.map((rule) => `${rule.allowed_methods} ${rule.allowed_origins} ${rule.max_age_seconds}`);
    });
    expect(rules.sort()).toEqual(["GET x null", "GET y null", "HEAD z 5", "PUT x null", "PUT y null"]);
  });

  test("provisioners that differ, and one that runs when an entry is removed", async () => {
    const config = (map) =>
      synth((stack) =>
        forEach(stack, "job", map, (entry, commands: string[], key) => {
          const atDestroy = { type: "local-exec", when: "destroy", command: "echo down ${self.input} >> log" };
          const provisioners: any = [...commands.map((command) => ({ type: "local-exec", command })), atDestroy];
          new DataResource(entry, "run", { provisioners }).addOverride("input", key);
        }),
      );
    const map = { a: ['echo "up ${self.input}" >> log', "echo again a >> log"], b: ["echo start b >> log"], c: [] };
    const ws = await applied(config(map));
    await ws.apply(config({ a: map.a }));
    const log = readFileSync(join(ws.dir, "log"), "utf8").trim().split("\n");
    expect(log.sort()).toEqual(["again a", "down b", "down c", "start b", "up a"]);
  });

  test("dependsOn orders creation into, within and out of entries", async () => {
    const ws = await applied(
      synth((stack) => {
        const first = new S3Bucket(stack, "z", { bucket: "first" });
        const results = forEach(
          stack,
          "g",
          { a: {}, off: { enabled: false } },
          (entry, _, key) => {
            const second = new S3Bucket(entry, "y", { bucket: `second-${key}` });
            return new S3Bucket(entry, "x", { bucket: `third-${key}`, dependsOn: [second] });
          },
          { dependsOn: [first] },
        );
        new S3Bucket(stack, "a", { bucket: "last", dependsOn: [results.get("a"), results.get("off")] });
      }),
    );
    expect(ws.cloud.log.map(({ id }) => id)).toEqual(["first", "second-a", "third-a", "last"]);
  });

  test("a construct's provider and tags reach its resources, and a resource's own tags win", async () => {
    const ws = await applied(
      synth((stack) => {
        const provider = new AwsProvider(stack, "west", { region: "us-west-2", alias: "west" });
        const more = new TerraformVariable(stack, "more", { type: "map(string)", default: { team: "var" } });
        const map = { a: { tags: { team: "own" } }, b: { tags: more.value }, c: {} };
        buckets(stack, map, { provider, tags: { team: "all", Note: "${not} %{code}" } });
      }),
    );
    const state = await ws.state();
    expect(["a", "b", "c"].map((key) => [state[bucket(key)].region, state[bucket(key)].tags])).toEqual(
      ["own", "var", "all"].map((team) => ["us-west-2", { team, Note: "${not} %{code}" }]),
    );
  });
});

describeTerraform("references", () => {
  test("work from outside, from another group, in functions and in JSON, as a map and as a list", async () => {
    const ws = await applied(
      synth((stack) => {
        const stores = buckets(stack, { b: {}, a: {}, off: { enabled: false } });
        const policies = forEach(stack, "p", { x: "a", y: "b" }, (entry, key) => {
          const { id, arn } = stores.get(key);
          return new S3BucketPolicy(entry, "policy", { bucket: id, policy: JSON.stringify({ Resource: `${arn}/*` }) });
        });
        output(stack, "policy", policies.get("y").policy);
        output(
          stack,
          "function",
          Fn.jsonencode({ upper: Fn.upper(stores.get("a").id), text: `${stores.get("b").id}-x` }),
        );
        output(
          stack,
          "map",
          stores.toMap((made) => made.arn),
        );
        output(
          stack,
          "list",
          Fn.join(
            ",",
            stores.toList((made) => made.id),
          ),
        );
      }),
    );
    expect(await ws.outputs()).toEqual({
      policy: '{"Resource":"arn:aws:s3:::b/*"}',
      function: '{"text":"b-x","upper":"A"}',
      map: { a: "arn:aws:s3:::a", b: "arn:aws:s3:::b" },
      list: "a,b",
    });
  });

  test("to an entry that a variable switches off can be null, and its children go with it", async () => {
    const config = synth((stack) => {
      const [outer, inner] = ["outer", "inner"].map((id) => new TerraformVariable(stack, id, { type: "bool" }));
      const results = forEach(stack, "g", { a: {}, b: { enabled: outer.booleanValue } }, (entry, _, key) => {
        const made = new S3Bucket(entry, "bucket", { bucket: key });
        const own = { tags: { [made.id]: `"${made.arn}"\n`, Upper: Fn.upper(made.id) } };
        disks(entry, { x: { own }, y: { own, enabled: inner.booleanValue } });
        return made;
      });
      output(stack, "one", { arn: results.orNull("b", (made) => `${made.arn}/*`) });
      output(
        stack,
        "map",
        results.toMap((made) => made.id),
      );
      output(
        stack,
        "list",
        results.toList((made) => made.id),
      );
    });
    const ws = await applied(config, { vars: { outer: true, inner: true } });
    expect(await ws.outputs()).toEqual({ one: { arn: "arn:aws:s3:::b/*" }, map: { a: "a", b: "b" }, list: ["a", "b"] });
    expect((await ws.state())['aws_ebs_volume.g_disks_disk["b/y"]'].tags).toEqual({
      b: '"arn:aws:s3:::b"\n',
      Upper: "B",
    });

    const plan = await ws.apply(config, { vars: { outer: false, inner: true } });
    expect(plan.changes).toEqual({
      destroy: [
        'aws_ebs_volume.g_disks_disk["b/x"]',
        'aws_ebs_volume.g_disks_disk["b/y"]',
        'aws_s3_bucket.g_bucket["b"]',
      ],
    });
    expect(await ws.outputs()).toEqual({ one: { arn: null }, map: { a: "a", b: null }, list: ["a"] });
  });

  test("from another stack keep look-alike keys apart, and survive protection and switches", async () => {
    const [producer, consumer] = [await workspace(), await workspace()];
    const stacks = (lifecycle) =>
      synthApp((app) => {
        const [from, to] = [new TerraformStack(app, "from"), new TerraformStack(app, "to")];
        for (const stack of [from, to]) new AwsProvider(stack, "aws", { region: "us-east-1" });
        new LocalBackend(from, { path: producer.statePath });
        const on = new TerraformVariable(from, "on", { type: "bool", default: false });
        const map = { "a.b": { name: "dotted", lifecycle }, ab: { name: "plain" }, off: { enabled: on.booleanValue } };
        const results = buckets(from, map);
        output(
          to,
          "ids",
          results.toMap((made) => made.id),
        );
        disks(to, { d: {}, e: { enabled: on.booleanValue } }, { tags: { Of: results.get("ab").arn } });
      });
    const before = stacks(undefined);
    await producer.apply(before.from.text);
    expect((await consumer.apply(before.to.text)).changes).toEqual({ create: [disk("d")] });
    expect(await consumer.outputs()).toEqual({ ids: { "a.b": "dotted", ab: "plain", off: null } });
    expect((await consumer.state())[disk("d")].tags).toEqual({ Of: "arn:aws:s3:::plain" });

    const after = stacks({ preventDestroy: true });
    await producer.apply(after.from.text);
    expect(after.to.text).toBe(before.to.text);
    expect((await consumer.plan()).empty).toBe(true);
  });

  const family = (size) =>
    synth((stack) => {
      const map = Object.fromEntries(Array.from({ length: size }, (_, index) => [`k${index}`, {}]));
      const results = forEach(stack, "g", map, (entry, _, key) => {
        const { arn, bucket: name } = new S3Bucket(entry, "bucket", { bucket: key });
        const { json } = new DataAwsIamPolicyDocument(entry, "doc", { statement: [{ sid: name, resources: [arn] }] });
        new S3BucketPolicy(entry, "policy", { bucket: name, policy: json });
        return name;
      });
      const { json } = new DataAwsIamPolicyDocument(stack, "outer", { statement: [{ sid: results.get("k0") }] });
      new S3BucketPolicy(stack, "outer_policy", { bucket: "outer", policy: json });
    });

  test.each([1, 3])("adding to %i entries delays no other entry's data source, but its own", async (size) => {
    const ws = await applied(family(size));
    const plan = await ws.plan(family(size + 1), { json: true });
    expect(plan.changes).toEqual({
      create: [`aws_s3_bucket.g_bucket["k${size}"]`, `aws_s3_bucket_policy.g_policy["k${size}"]`],
    });
    const delayed = plan.json.resource_changes.filter(({ mode }) => mode === "data").map(({ address }) => address);
    expect(delayed).toEqual([`data.aws_iam_policy_document.g_doc["k${size}"]`]);
  });

  test.each([1, 3])(
    "refresh, import, -target and destroy work on %i entries while others are unapplied",
    async (size) => {
      const ws = await applied(family(size));
      expect((await ws.plan(family(size + 2), { args: ["-refresh-only"] })).changes).toEqual({});
      ws.cloud.add("aws_s3_bucket", { bucket: `k${size}` });
      await ws.run("import", `aws_s3_bucket.g_bucket["k${size}"]`, `k${size}`);
      const args = ["aws_s3_bucket.g_bucket", "aws_s3_bucket_policy.g_policy"].map(
        (block) => `-target=${block}["k${size}"]`,
      );
      expect((await ws.apply(family(size + 2), { args })).changes).toEqual({
        create: [`aws_s3_bucket_policy.g_policy["k${size}"]`],
      });
      await ws.destroy();
      expect(ws.cloud.objects()).toEqual([]);
    },
  );
});

describeTerraform("keys", () => {
  const KEYS = [
    ...["", " ", "a b", "a/b", "a--b", "a%2Fb", "a.b", "0", "Default", "//", "é", "名前", "😀", "*", "]["],
    ...[
      'say "hi"',
      "back\\slash",
      "end\\",
      "line\nbreak",
      "tab\t",
      "\u0001",
      "${var.x}",
      "$${x}",
      "%{if x}",
      "%%{",
      "}{$",
    ],
    ...["__proto__", "constructor", "toString", "fqn", "resolve", "dynamic", "for_each", 'aws_s3_bucket.k_x["a"]'],
  ];
  const config = (keys, optionsOf = (_key) => ({})) =>
    synth((stack) => {
      const on = new TerraformVariable(stack, "on", { type: "bool", default: true });
      const map = Object.fromEntries(
        keys.map((key, at) => [key, { at, enabled: at % 2 ? on.value : true, ...optionsOf(key) }]),
      );
      const results = forEach(stack, "k", map, (entry, { at }: any) => {
        const made = new S3Bucket(entry, "x", { bucket: `n${at}` });
        return new EbsVolume(entry, "y", { availabilityZone: Fn.lower(`Z${made.id}`) });
      });
      const zones = results.toMap((made) => made.availabilityZone);
      output(stack, "json", Fn.jsonencode(results.toMap(() => 1)));
      output(stack, "zones", zones);
    });

  test("any text is a key, and stays that text in addresses, outputs, moves and protection", async () => {
    const ws = await applied(config(KEYS));
    const { zones, json } = await ws.outputs();
    expect(new Map(Object.entries(zones))).toEqual(new Map(KEYS.map((key, at) => [key, `zn${at}`])));
    expect(Object.keys(JSON.parse(json)).sort()).toEqual([...KEYS].sort());

    const renamed = KEYS.map((key) => `${key}${key}!`);
    const optionsOf = (key) => ({ movedFrom: [KEYS[renamed.indexOf(key)]], lifecycle: { preventDestroy: true } });
    const plan = await ws.plan(config(renamed, optionsOf), { json: true });
    expect(plan.changes).toEqual({ move: expect.any(Array), create: [expect.any(String), expect.any(String)] });
    const moved = plan.json.resource_changes.filter(({ type }) => type === "aws_s3_bucket").map(({ index }) => index);
    expect(moved.sort()).toEqual(renamed.sort());
  });

  test("any text in a construct's tags stays text, beside a token too", async () => {
    const texts = ["${a}", "$${a}", "$$${a}", "%{a}", "%%{a}", "$", "${", "}", '"\\', "$%{"];
    const ws = await applied(
      synth((stack) => {
        const token = new TerraformVariable(stack, "v", { default: "V" }).stringValue;
        const tags = Object.fromEntries(
          texts.flatMap((text) => [
            [text, text],
            [`with ${text}`, text + token + text],
          ]),
        );
        disks(stack, { a: {}, b: { own: { tags: { Own: "1" } }, enabled: Fn.can(token) } }, { tags });
      }),
    );
    const tags = Object.fromEntries(
      texts.flatMap((text) => [
        [text, text],
        [`with ${text}`, `${text}V${text}`],
      ]),
    );
    const state = await ws.state();
    expect([state[disk("a")].tags, state[disk("b")].tags]).toEqual([tags, { ...tags, Own: "1" }]);
  });
});
