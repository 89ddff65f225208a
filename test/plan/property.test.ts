import { S3Bucket } from "@cdktf/provider-aws/lib/s3-bucket";
import fc from "fast-check";
import { forEach } from "../../src";
import { disks } from "../support/entries";
import { newLock } from "../support/locked";
import { synth } from "../support/synth";
import { describeTerraform, workspace } from "../support/terraform";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 4);
const SEED = Number(process.env.TEST_SEED ?? 1);
const EDITS = ["add", "remove", "edit", "reorder", "rename", "renameBack", "renameConstruct", "protect", "release"];

const steps = fc.array(fc.record({ edit: fc.constantFrom(...EDITS), pick: fc.nat(9), apply: fc.boolean() }), {
  minLength: 10,
  maxLength: 10,
});

/** The user's code. An item is one bucket and one disk, and keeps its name through every rename. */
class Code {
  items = ["n0", "n1", "n2"].map((name) => this.item(name));
  ids = ["group"];
  serial = 3;

  constructor(readonly declaresMoves) {}

  item(name) {
    return { name, keys: [`key ${name}`], size: 1, preventDestroy: undefined as boolean | undefined };
  }

  edit(edit, pick) {
    const item = this.items[pick % this.items.length];
    if (edit === "add" || !item) this.items.splice(pick % (this.items.length + 1), 0, this.item(`n${this.serial++}`));
    else if (edit === "remove") this.items = this.items.filter((other) => other !== item);
    else if (edit === "edit") item.size++;
    else if (edit === "reorder") this.items = [item, ...this.items.filter((other) => other !== item).reverse()];
    else if (edit === "rename") item.keys.push(`Key-${this.serial++}`);
    else if (edit === "renameBack") item.keys.push(item.keys[0]);
    else if (edit === "renameConstruct") this.ids.push(`group${this.serial++}`);
    else item.preventDestroy = edit === "protect";
    return item;
  }

  build = (stack) => {
    const formers = (names) => (this.declaresMoves ? names.slice(0, -1) : undefined);
    const entries = this.items.map(({ keys, preventDestroy, ...value }) => {
      return [keys.at(-1), { ...value, movedFrom: formers(keys), lifecycle: { preventDestroy } }];
    });
    const build = (entry, { name, size }: any) => {
      const bucket = new S3Bucket(entry, "bucket", { bucket: name });
      disks(entry, { data: { size, own: { tags: { Of: bucket.bucket } } } });
      return bucket;
    };
    forEach(stack, this.ids.at(-1)!, Object.fromEntries(entries), build, { movedFrom: formers(this.ids) });
  };

  get sizes() {
    return new Map(this.items.map(({ name, size }) => [name, size]));
  }
}

function expectedEvents(before, after) {
  const both = (action, name) => [`${action} aws_ebs_volume ${name}`, `${action} aws_s3_bucket ${name}`];
  return [
    ...[...after.keys()].filter((name) => !before.has(name)).flatMap((name) => both("create", name)),
    ...[...before.keys()].filter((name) => !after.has(name)).flatMap((name) => both("delete", name)),
    ...[...after]
      .filter(([name, size]) => (before.get(name) ?? size) !== size)
      .map(([name]) => `update aws_ebs_volume ${name}`),
  ].sort();
}

async function run(sequence, lock?) {
  const ws = await workspace();
  const code = new Code(!lock);
  const synthesize = () => (lock ? lock.synth(code.build) : synth(code.build));
  const names = new Map();
  let applied = new Map();

  const applyAndCheck = async (config) => {
    const logged = ws.cloud.log.length;
    await ws.apply(config);
    for (const { id, values } of ws.cloud.objects()) names.set(id, values.bucket ?? values.tags.Of);
    const events = ws.cloud.log.slice(logged).map(({ action, type, id }) => `${action} ${type} ${names.get(id)}`);
    expect(events.sort()).toEqual(expectedEvents(applied, code.sizes));
    applied = code.sizes;
  };

  try {
    let config = synthesize();
    await applyAndCheck(config);
    for (const { edit, pick, apply } of sequence) {
      const items = [...code.items];
      const item = code.edit(edit, pick);
      if (edit === "remove" && item?.preventDestroy) {
        await expect((async () => ws.plan(synthesize()))()).rejects.toThrow(
          /cannot be destroyed|preventDestroy protects/,
        );
        code.items = items;
        continue;
      }
      const previous = config;
      config = synthesize();
      if (edit === "reorder" && item) expect(JSON.stringify(config)).toBe(JSON.stringify(previous));
      // Only a lock remembers what was never applied.
      if (apply || !lock) await applyAndCheck(config);
    }
    await applyAndCheck(config);
    expect((await ws.plan()).empty).toBe(true);
  } finally {
    await ws.close();
  }
}

describeTerraform(`random edits change the edited entries alone (${RUNS} sequences, seed ${SEED})`, () => {
  const options = { numRuns: RUNS, seed: SEED, endOnFailure: true };
  const timeout = RUNS * 120_000;
  test(
    "with declared renames",
    () =>
      fc.assert(
        fc.asyncProperty(steps, (s) => run(s)),
        options,
      ),
    timeout,
  );
  test(
    "with a lock, undeclared renames and skipped applies",
    () =>
      fc.assert(
        fc.asyncProperty(steps, (s) => run(s, newLock())),
        options,
      ),
    timeout,
  );
});
