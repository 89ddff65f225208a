import { EbsVolume } from "@cdktf/provider-aws/lib/ebs-volume";
import { S3Bucket } from "@cdktf/provider-aws/lib/s3-bucket";
import { SqsQueue } from "@cdktf/provider-aws/lib/sqs-queue";
import { TerraformVariable } from "cdktf";
import { Construct } from "constructs";
import {
  BastionToggle,
  forEach,
  KeyedScope,
  KeyedTesting,
  MultiRegionVpc,
  NatMode,
  SecurityGroupRules,
  SubnetAccess,
} from "../../src";
import { sized, tiers, vpc } from "../aws/locked-vpc";
import { everyPart, use1, without } from "../aws/support";
import { buckets, disk, disks } from "../support/entries";
import { codesIn, newLock } from "../support/locked";

const volume = { availabilityZone: "us-east-1a", size: 10 };
const some =
  (map, props = {}, id = "disks") =>
  (stack) =>
    disks(stack, map, props, id);
const all =
  (...builds) =>
  (stack) =>
    builds.forEach((build) => build(stack));
const nested =
  (key, options = {}) =>
  (stack) =>
    forEach(stack, "g", { [key]: options }, (entry) => disks(entry, { x: {}, y: {} }));
const network = (vpcs) => (stack) => new MultiRegionVpc(stack, "net", { vpcs });
const bastion = (hosts) => (stack) => new BastionToggle(stack, "bastion", { hosts });
const host = { vpcId: "vpc-1", subnetId: "subnet-1" };
const group = (id, fromPort, movedFrom?) => (stack) =>
  new SecurityGroupRules(stack, id, {
    vpcId: "vpc-1",
    movedFrom,
    ingress: { app: { fromPort, cidrBlocks: ["10.0.0.0/8"] } },
  });
const withIds =
  (ids, formerIds: string[] = []) =>
  (stack) =>
    forEach(stack, "g", { a: {}, b: {} }, (entry) =>
      ids.forEach((id, index) => {
        const made = new EbsVolume(entry, id, { ...volume, size: 10 + index });
        if (formerIds[index]) entry.addFormerId(made, formerIds[index]);
      }),
    );

function saved(...builds) {
  const lock = newLock();
  const [first] = builds.map((build) => lock.synth(build));
  return { lock, first };
}

/** What a plan of the second synth would create and destroy in the state of the first. */
function cost(before, after) {
  const { added, removed } = KeyedTesting.compare(before, after);
  return { added, removed };
}
const NOTHING = { added: [], removed: [] };

test.each<[string, any, any, string, any]>([
  [
    "a key, and a size",
    some({ a: {} }),
    some({ b: { size: 2 } }),
    'movedFrom: ["a"] here',
    some({ b: { size: 2, movedFrom: ["a"] } }),
  ],
  ["an outer key", nested("one"), nested("two"), 'movedFrom: ["one"] here', nested("two", { movedFrom: ["one"] })],
  [
    "a construct with equal keys",
    some({ a: {} }),
    some({ a: {} }, {}, "new"),
    'movedFrom: ["disks"] here',
    some({ a: {} }, { movedFrom: ["disks"] }, "new"),
  ],
  [
    "a construct that goes into an entry",
    some({ a: {} }),
    (stack) => forEach(stack, "env", { prod: {} }, (entry) => disks(entry, { a: { size: 3 } })),
    'test/env["prod"]/disks: this is new and looks like the construct "disks"',
    (stack) =>
      forEach(stack, "env", { prod: {} }, (entry) => disks(entry, { a: { size: 3 } }, { movedFrom: ["disks"] })),
  ],
  [
    "an entry between two constructs that stay",
    all(some({ a: {}, b: {} }), some({ c: {} }, {}, "other")),
    all(some({ a: {} }), some({ b: {}, c: {} }, {}, "other")),
    `the entry "b" of "disks", which is gone and would be destroyed (${disk("b")}). Nothing proves them the same or different. If it is a rename, add movedFromAddress: ${JSON.stringify(disk("b"))} here`,
    all(some({ a: {} }), some({ b: { movedFromAddress: disk("b") }, c: {} }, {}, "other")),
  ],
  [
    "a resource's id",
    withIds(["data"]),
    withIds(["main"]),
    'entry.addFormerId(<the resource "main">, "data") here',
    withIds(["main"], ["data"]),
  ],
  [
    "a plain resource that is wrapped",
    (stack) => new EbsVolume(stack, "old", volume),
    some({ a: { size: 20 } }),
    'movedFromAddress: "aws_ebs_volume.old" here',
    some({ a: { size: 20, movedFromAddress: "aws_ebs_volume.old" } }),
  ],
  [
    "a plain block with count",
    (stack) => new EbsVolume(stack, "old", { ...volume, count: 1 }),
    some({ a: {} }),
    `movedFromAddress: "aws_ebs_volume.old", with the instance's index or key, here`,
    some({ a: {} }, { movedFromCount: { address: "aws_ebs_volume.old", keys: ["a"] } }),
  ],
  [
    "a VPC",
    network({ main: vpc }),
    network({ core: vpc }),
    'movedFrom: ["main"] here',
    network({ core: { ...vpc, movedFrom: ["main"] } }),
  ],
  [
    "a tier that is given by size",
    network({ main: vpc }),
    network({ main: { ...vpc, tiers: { web: tiers.web, app: tiers.svc } } }),
    'movedFrom: ["svc"] here',
    network({ main: { ...vpc, tiers: { web: tiers.web, app: { ...tiers.svc, movedFrom: ["svc"] } } } }),
  ],
  [
    "a bastion",
    bastion({ ops: host }),
    bastion({ admin: host }),
    'movedFrom: ["ops"] here',
    bastion({ admin: { ...host, movedFrom: ["ops"] } }),
  ],
  ["a group, and a port", group("web", 80), group("edge", 81), 'movedFrom: ["web"] here', group("edge", 81, ["web"])],
])(
  "a change of %s stops the synth, and the line that it gives moves everything",
  (_, before, renamed, advice, declared) => {
    const { lock, first } = saved(before);
    expect(lock.stop(renamed)).toContain(advice);
    expect(cost(first, lock.synth(declared))).toEqual(NOTHING);
    expect(cost(first, lock.synth(renamed))).toEqual(NOTHING);
  },
);

describe("a declared rename leaves the question about what is inside as it would be without", () => {
  const inEntry = (key, options, build) => (stack) => forEach(stack, "g", { [key]: options }, build);
  const volumeAs = (id, formerId?) => (entry) => {
    const made = new EbsVolume(entry, id, volume);
    if (formerId) entry.addFormerId(made, formerId);
  };
  const moved = (name) => ({ movedFrom: [name] });
  const renamedVpc = (app) => network({ core: { ...vpc, ...moved("main"), tiers: { web: tiers.web, app } } });

  test.each<[string, any, any, string, any]>([
    [
      "a key in a construct",
      some({ a: {} }),
      some({ b: { size: 2 } }, moved("disks"), "new"),
      'test/new["b"]: this is new and looks like the entry "a" of "new"',
      some({ b: { size: 2, ...moved("a") } }, moved("disks"), "new"),
    ],
    [
      "a key in an entry",
      inEntry("one", {}, some({ a: {} })),
      inEntry("two", moved("one"), some({ b: {} })),
      'movedFrom: ["a"] here',
      inEntry("two", moved("one"), some({ b: moved("a") })),
    ],
    [
      "a construct in an entry",
      inEntry("one", {}, some({ a: {} })),
      inEntry("two", moved("one"), some({ a: {} }, {}, "new")),
      'movedFrom: ["g/two/disks"] here',
      inEntry("two", moved("one"), some({ a: {} }, moved("g/two/disks"), "new")),
    ],
    [
      "a resource's id in an entry",
      inEntry("one", {}, volumeAs("data")),
      inEntry("two", moved("one"), volumeAs("main")),
      'entry.addFormerId(<the resource "main">, "data") here',
      inEntry("two", moved("one"), volumeAs("main", "data")),
    ],
    [
      "a tier in a VPC",
      network({ main: vpc }),
      renamedVpc(tiers.svc),
      'movedFrom: ["svc"] here',
      renamedVpc({ ...tiers.svc, ...moved("svc") }),
    ],
  ])("%s", (_, before, renamed, advice, declared) => {
    const { lock, first } = saved(before);
    expect(lock.stop(renamed)).toContain(advice);
    expect(cost(first, lock.synth(declared))).toEqual(NOTHING);
  });

  test("so confirming one entry's removal confirms no other", () => {
    const { lock } = saved(some({ a: { size: 1 }, b: { size: 2 } }));
    const renamed = some({ c: { size: 1 }, d: { size: 2 } }, moved("disks"), "new");
    const [one, ...others] = codesIn(lock.stop(renamed)).split(",");
    expect(others).toHaveLength(1);
    expect(() => lock.confirm(renamed, one)).toThrow(others[0]);
  });
});

test("two ids that change in one callback are both named, and answering one leaves the other", () => {
  const { lock, first } = saved(withIds(["data", "logs"]));
  const message = lock.stop(withIds(["main", "audit"]));
  expect(message.match(/addFormerId\(.*?\)/g).sort()).toEqual([
    'addFormerId(<the resource "audit">, "logs")',
    'addFormerId(<the resource "main">, "data")',
  ]);
  expect(lock.stop(withIds(["main", "audit"], ["data"]))).toContain('"logs"');
  expect(cost(first, lock.synth(withIds(["main", "audit"], ["data", "logs"])))).toEqual(NOTHING);
});

test("two groups with equal rules that are both renamed are each asked for", () => {
  const { lock } = saved(all(group("a", 80), group("b", 80)));
  const message = lock.stop(all(group("c", 80), group("d", 80)));
  for (const former of ["a", "b"]) expect(message).toContain(`add movedFrom: ["${former}"] to the one that it became`);
});

test("a name that is taken over while its old key gets a new one is told to apply the rename first", () => {
  const { lock } = saved((stack) => buckets(stack, { logs: { name: "x" } }));
  expect(lock.stop((stack) => buckets(stack, { "logs-old": { name: "x" }, logs: { name: "y" } }))).toContain(
    "apply that rename first",
  );
});

test("a name that may be the same, in a variable or with its region spelt out, proves no difference", () => {
  const queue = (key, config) => (stack) => {
    const { stringValue } = new TerraformVariable(stack, "name", { type: "string" });
    forEach(stack, "q", { [key]: {} }, (entry) => new SqsQueue(entry, "queue", { name: stringValue, ...config }));
  };
  const { lock } = saved(queue("a", { name: "jobs" }));
  for (const config of [{}, { name: "jobs", region: "us-east-1" }])
    expect(lock.stop(queue("b", config))).toContain('movedFrom: ["a"]');
});

test("a tenant's network and disk do not go to the next tenant for being alike", () => {
  const tenant = (name) => (stack) => {
    const scope = new KeyedScope(stack, name);
    group("group", 443)(scope);
    disks(scope, { primary: {} });
    buckets(scope, { primary: { name } });
  };
  const { lock, first } = saved(tenant("acme"));
  expect(lock.stop(tenant("globex"))).toContain('the construct "acme"');
  expect(KeyedTesting.compare(first, lock.confirm(tenant("globex")).config).moved).toEqual({});
});

describe("saves in between change no outcome:", () => {
  test("constructs that are cut, saved and pasted under a parent", () => {
    const pasted = (build) => (stack) => build(new Construct(stack, "app"));
    const proven = all((scope) => buckets(scope, { a: {} }), group("web", 80));
    const { lock, first } = saved(proven, () => {});
    expect(cost(first, lock.synth(pasted(proven)))).toEqual(NOTHING);
    expect(saved(some({ a: {} }), () => {}).lock.stop(pasted(some({ a: {} })))).toContain('movedFrom: ["disks"]');
  });

  test("a copy whose original is deleted later", () => {
    const { lock } = saved(some({ a: {}, other: {} }), some({ a: {}, b: {}, other: {} }));
    expect(lock.stop(some({ b: {}, other: {} }))).toContain(
      'test/disks["b"]: this is new and looks like the entry "a"',
    );
  });

  test("a typo, which is never the name that is advised", () => {
    const { lock, first } = saved(some({ data: {} }));
    lock.stop(some({ ordrs: {} }));
    expect(lock.stop(some({ orders: {} }))).toContain('movedFrom: ["data"]');
    lock.synth(some({ ordrs: { movedFrom: ["data"] } }));
    expect(cost(first, lock.synth(some({ orders: { movedFrom: ["data"] } })))).toEqual(NOTHING);
  });

  test("a rename onto the key of an entry that was removed before", () => {
    const { lock } = saved(some({ a: {}, b: { size: 2 } }), some({ b: { size: 2 } }));
    expect(lock.stop(some({ a: { size: 2 } }))).toContain('movedFrom: ["b"]');
  });
});

describe("no question is asked for", () => {
  const tenant = (key) => (stack) =>
    forEach(stack, "t", { [key]: {} }, (entry) => {
      new EbsVolume(entry, "disk", volume);
      return new S3Bucket(entry, "bucket", { bucket: key });
    });
  const full = { ...use1, ...everyPart };
  const edits = (first, ...changes) =>
    [first, ...changes.map((change) => ({ ...first, ...change }))].map((main) => network({ main }));
  const access = (tier, to) => ({ tiers: { ...full.tiers, [tier]: { ...full.tiers![tier], access: to } } });

  test.each<[string, any[]]>([
    [
      "adds, removes and edits",
      [some({ a: {}, b: {} }), some({ a: {} }), some({ a: {}, c: { size: 3 } }), some({ c: { size: 4 } }), some({})],
    ],
    [
      "a switch",
      [
        some({ a: {}, b: {} }),
        some({ a: { enabled: false }, b: {} }),
        some({ a: { enabled: false } }),
        some({ a: {} }),
      ],
    ],
    ["an entry with another identity, and all that is in it", [tenant("acme"), tenant("globex"), tenant("Globex")]],
    [
      "a removal here and an unlike addition there",
      [
        all(some({ a: {}, b: {} }), some({ c: {} }, {}, "more")),
        all(some({ a: {} }), some({ c: {}, d: { size: 3 } }, {}, "more")),
      ],
    ],
    ["a group that goes after another came", [group("a", 80), all(group("a", 80), group("b", 81)), group("b", 81)]],
    ["plain resources", [(stack) => new EbsVolume(stack, "a", volume), (stack) => new EbsVolume(stack, "b", volume)]],
    [
      "zones and NAT",
      edits(
        full,
        { nat: NatMode.SINGLE, natZone: "us-east-1a" },
        { nat: NatMode.SINGLE, natZone: "us-east-1b" },
        { zones: ["us-east-1a", "us-east-1d"] },
        {},
      ),
    ],
    [
      "a tier's access",
      edits(
        { ...full, natTier: "web" },
        access("db", SubnetAccess.PUBLIC),
        access("db", SubnetAccess.PRIVATE),
        access("app", SubnetAccess.PUBLIC),
        {},
      ),
    ],
    [
      "sized tiers that go and come",
      edits(vpc, { tiers: without(tiers, "svc") }, { tiers: { web: tiers.web, db: sized(SubnetAccess.ISOLATED) } }),
    ],
  ])("%s", (_, builds) => {
    const lock = newLock();
    for (const build of builds) {
      const { text, warnings } = lock.run(build);
      expect(warnings).toEqual([]);
      expect(lock.run(build, { frozen: true }).text).toBe(text);
    }
  });
});

describe("an answer", () => {
  const before = all(some({ a: {} }), some({ x: { size: 2 } }, {}, "more"));
  const after = all(some({ b: {} }), some({ y: { size: 2 } }, {}, "more"));

  test("settles its own question alone, and is kept in the lock", () => {
    const { lock, first } = saved(before);
    const codes = codesIn(lock.stop(after));
    const [one, other] = codes.split(",");
    expect(() => lock.confirm(after, one)).toThrow(`CONFIRM=${other}.`);
    expect(() => lock.confirm(after, one)).not.toThrow(`CONFIRM=${one}.`);
    expect(() => lock.confirm(after, "0a1b2c3")).toThrow(`CONFIRM=${one}.`);
    const { text } = lock.confirm(after, codes);
    expect(cost(first, text).removed).toHaveLength(2);
    expect(lock.run(after, { frozen: true }).text).toBe(text);
  });

  test("of 1 answers all, and lists them", () => {
    const [answered] = saved(before).lock.confirm(after).infos;
    expect(answered.split("\n")).toEqual([
      "confirmed by CDKTF_KEYED_CONFIRM:",
      expect.stringContaining('test/disks["b"]: this is new and looks like the entry "a"'),
      expect.stringContaining('test/more["y"]: this is new and looks like the entry "x"'),
    ]);
  });

  test("of 1 leaves a look-alike alone that the synth had not shown", () => {
    const names = (a, b) => (stack) => buckets(stack, { a: { name: a }, b: { name: b } });
    const { lock } = saved(all(names("x", "y"), some({ old: {} })), names("x", "y"));
    const swapped = all(names("y", "x"), some({ fresh: { size: 2 } }));
    expect(lock.stop(swapped)).not.toContain("looks like");
    expect(lock.confirm(swapped).text).toContain("aws_ebs_volume.keyed_stop");
    expect(lock.confirm(swapped).text).not.toContain("aws_ebs_volume.keyed_stop");
  });

  test("ends a size that was a typo", () => {
    const withSize = (size) =>
      network({ main: { ...vpc, tiers: { ...tiers, db: sized(SubnetAccess.ISOLATED, size) } } });
    const { lock } = saved(withSize(24));
    lock.confirm(withSize(20), codesIn(lock.stop(withSize(20))));
    const { instances } = KeyedTesting.expand(lock.synth(withSize(20)));
    expect(instances['aws_subnet.net_subnet["main/db/us-east-1b"]'].cidr_block).toMatch(/\/23$/);
  });
});
