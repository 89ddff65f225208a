import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { KeyedTesting, MultiRegionVpc, SubnetAccess } from "../../src";
import { sized, tiers, vpc } from "../aws/locked-vpc";
import { cli } from "../support/cli";
import { buckets, disks } from "../support/entries";
import { gitIn } from "../support/git";
import { newLock } from "../support/locked";
import { ROOT } from "../support/programs";

const DRIVER = `"${process.execPath}" --require "${require.resolve("tsx/cjs")}" "${join(ROOT, "src/cli/main.ts")}" merge-lock %O %A %B`;

/** Commits the lock of `base`, and of one branch for each edit, and merges them with real git. */
function merged(base, ours, theirs, settings = {}) {
  const lock = newLock();
  const { git, commitAll } = gitIn(dirname(lock.path), settings);
  const commit = (build) => {
    const synthesized = lock.synth(build);
    commitAll();
    return synthesized;
  };
  writeFileSync(join(dirname(lock.path), ".gitattributes"), "*.keys.lock merge=keys-lock\n");
  const synths = [commit(base)];
  git("checkout", "-b", "other");
  synths.push(commit(theirs));
  git("checkout", "main");
  synths.push(commit(ours));
  const { status, stderr } = git("merge", "other");
  return { lock, status, stderr, synths };
}

const some = (map, id?, props?) => (stack) => disks(stack, map, props, id);
const revisionsOf = (config) => config.resource.terraform_data.keyed_history.input.match(/\b[\da-f]{8}\b/g) ?? [];

/** What the merged code would destroy in the state of either branch or of the base, which must also pass its check. */
function destroyed(synths, config) {
  for (const applied of synths) expect(revisionsOf(config)).toEqual(expect.arrayContaining(revisionsOf(applied)));
  return [...new Set(synths.flatMap((applied) => KeyedTesting.compare(applied, config).atRisk))];
}

const BASE = { b: { size: 2 }, d: { size: 4 } };
const EDITS = {
  rename: (map, key) => ({ ...EDITS.remove(map, key), [`x${key}`]: { ...map[key], movedFrom: [key] } }),
  remove: (map, key) => Object.fromEntries(Object.entries(map).filter(([other]) => other !== key)),
  protect: (map, key) => ({ ...map, [key]: { ...map[key], lifecycle: { preventDestroy: true } } }),
  "add beside": (map, key) => ({ ...map, [key === "b" ? "c" : "e"]: { size: key === "b" ? 3 : 5 } }),
};

test.each(Object.keys(EDITS).flatMap((one) => Object.keys(EDITS).map((other) => [one, other])))(
  "git alone merges %s and %s of neighbouring entries, and CI passes",
  (one, other) => {
    const { lock, status, synths } = merged(some(BASE), some(EDITS[one](BASE, "b")), some(EDITS[other](BASE, "d")));
    expect(status).toBe(0);
    const { config } = lock.run(some(EDITS[other](EDITS[one](BASE, "b"), "d")), { frozen: true });
    expect(destroyed(synths, config)).toHaveLength([one, other].filter((edit) => edit === "remove").length);
  },
);

describe("two additions at one place, beside a rename each", () => {
  const [ours, theirs] = [
    { ...EDITS.rename(BASE, "b"), a1: { size: 8 } },
    { ...EDITS.rename(BASE, "d"), a2: { size: 9 } },
  ];
  const both = some({ ...EDITS.rename(EDITS.rename(BASE, "b"), "d"), a1: ours.a1, a2: theirs.a2 });

  test("merge with the driver", () => {
    const { lock, status, synths } = merged(some(BASE), some(ours), some(theirs), { "merge.keys-lock.driver": DRIVER });
    expect([status, destroyed(synths, lock.run(both, { frozen: true }).config)]).toEqual([0, []]);
  });

  test.each(["merge", "diff3", "zdiff3"])("leave markers in the style %s, which merge-lock resolves", (style) => {
    const { lock, status, synths } = merged(some(BASE), some(ours), some(theirs), { "merge.conflictStyle": style });
    expect([status, lock.stop(both)]).toEqual([1, expect.stringContaining("Run `cdktf-keyed merge-lock` on the file")]);
    expect(cli("merge-lock", lock.path).code).toBe(0);
    expect(destroyed(synths, lock.run(both, { frozen: true }).config)).toEqual([]);
  });
});

test("an entry that one branch adds follows the construct that the other renames", () => {
  const added = { ...BASE, c: { size: 3 } };
  const { lock, status, synths } = merged(some(BASE), some(BASE, "data", { movedFrom: ["disks"] }), some(added));
  expect([status, destroyed(synths, lock.synth(some(added, "data")))]).toEqual([0, []]);
});

test("two branches that rename one entry differently end at either name", () => {
  const named = (key) => (stack) => buckets(stack, { [key]: { name: "x" } });
  const { lock, synths } = merged(named("a"), named("b"), named("c"));
  expect(cli("merge-lock", lock.path).code).toBe(0);
  for (const key of ["c", "b"]) expect(destroyed(synths, lock.synth(named(key)))).toEqual([]);
});

test("two objects at one address are a true conflict, and the file stays unusable", () => {
  const renamed = (from) => some({ ...EDITS.remove(BASE, from), x: { ...BASE[from], movedFrom: [from] } });
  const { lock, status, stderr } = merged(some(BASE), renamed("b"), renamed("d"), { "merge.keys-lock.driver": DRIVER });
  expect([status, stderr]).toEqual([1, expect.stringContaining('disks_disk["x"] is an address of two objects')]);
  const text = lock.text();
  expect([cli("merge-lock", lock.path).code, lock.text()]).toEqual([1, text]);
  expect(lock.stop(renamed("b"))).toContain("merge markers");
});

describe("sized tiers", () => {
  const db = sized(SubnetAccess.ISOLATED);
  const network =
    (more, id = "net", movedFrom?) =>
    (stack) =>
      new MultiRegionVpc(stack, id, { movedFrom, vpcs: { main: { ...vpc, tiers: { ...tiers, ...more } } } });

  test("that two branches gave one range stop the synth, which names a free one", () => {
    const { lock, synths } = merged(network({}), network({ db }), network({ cache: db }));
    expect(cli("merge-lock", lock.path).code).toBe(0);
    const [, cidrBlock] = /never applied cidrBlock: "(.*?)"/.exec(lock.stop(network({ db, cache: db })))!;
    lock.synth(network({ db, cache: { access: db.access, cidrBlock } }));
    expect(destroyed([synths[2]], lock.synth(network({ db, cache: db })))).toEqual([]);
  });

  test("keep their range when the other branch renames their construct", () => {
    const { lock, synths } = merged(network({}), network({}, "core", ["net"]), network({ db, zz: db }));
    expect(cli("merge-lock", lock.path).code).toBe(0);
    const removed = destroyed(synths, lock.synth(network({ zz: db }, "core")));
    expect(removed.filter((address: any) => !address.includes("/db/"))).toEqual([]);
  });
});

test("locks of format 1 merge too, and bad input is refused", () => {
  const { path } = newLock();
  const fixture = join(__dirname, "../fixtures/locks/v1.keys.lock");
  writeFileSync(path, readFileSync(fixture));
  expect(cli("merge-lock", fixture, path, fixture).code).toBe(0);
  expect(readFileSync(path, "utf8")).toContain('"version":2');
  expect(cli("merge-lock", path, path)).toMatchObject({ code: 2, err: expect.stringContaining("got 2 files") });
  expect(cli("merge-lock", "none.lock")).toMatchObject({ code: 2, err: expect.stringContaining("no such file") });
});
