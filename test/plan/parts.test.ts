import { MultiRegionVpc } from "../../src";
import { euw1, use1 } from "../aws/support";
import { disk, disks, inCloud, move } from "../support/entries";
import { newLock } from "../support/locked";
import { start } from "../support/applied";
import { cli } from "../support/cli";
import { synth } from "../support/synth";
import { describeTerraform, workspace } from "../support/terraform";

const someDisks =
  (keys, entriesPerBlock?, options = {}) =>
  (stack) =>
    disks(stack, Object.fromEntries(keys.map((key) => [key, options])), { entriesPerBlock });

describeTerraform("entriesPerBlock", () => {
  test.each([{}, { lifecycle: { preventDestroy: true } }])(
    "moves entries with %j apart, by entry and by size, and back",
    async (options) => {
      const keys = ["a", "b/__protected", "c"];
      const { lock, ws } = await start(someDisks(keys, undefined, options));
      for (const size of [1, 2, 1, undefined]) {
        const plan = await ws.apply(lock.synth(someDisks(keys, size, options)));
        expect([inCloud(plan), plan.changes.destroy]).toEqual([
          { move: keys.map(() => expect.any(String)) },
          undefined,
        ]);
        expect((await ws.plan()).empty).toBe(true);
      }
      expect(ws.cloud.log).toHaveLength(3);
    },
  );

  test("by size, an entry stays in its block while others come and go", async () => {
    const { ws, changes } = await start(someDisks(["b", "c", "d"], 2));
    expect(await changes(someDisks(["c", "d"], 2))).toEqual({ destroy: [disk("b", "__part_2-1")] });
    expect(
      await changes((stack) =>
        disks(stack, { a: { size: 1 }, c: {}, d: {}, e: { size: 2 }, f: { size: 3 } }, { entriesPerBlock: 2 }),
      ),
    ).toEqual({
      create: [disk("a", "__part_2-1"), disk("e", "__part_2-2"), disk("f", "__part_2-3")],
    });
    expect((await ws.plan()).empty).toBe(true);
  });

  test("by size, a state from before the lock moves, and a prune drops those moves and stops a state that lags", async () => {
    const [lock, ws, lagging] = [newLock(), await workspace(), await workspace()];
    await ws.apply(synth(someDisks(["a"])));
    await lagging.apply(newLock().synth(someDisks(["a"])));
    const split = someDisks(["a"], 2);
    expect((await ws.apply(lock.synth(split))).changes).toEqual({ move: [move(disk("a"), disk("a", "__part_2-1"))] });

    expect(cli("prune", "--lock", lock.path).code).toBe(0);
    const pruned = lock.synth(split);
    expect(JSON.stringify(pruned.moved ?? [])).not.toContain("aws_ebs_volume");
    expect((await ws.plan(pruned)).changes).toEqual({});
    await expect(lagging.plan(pruned)).rejects.toThrow("pruned");
  });

  test("by entry, a rename moves that entry alone", async () => {
    const { changes } = await start(someDisks(["a", "b"], 1));
    expect(await changes((stack) => disks(stack, { z: { movedFrom: ["a"] }, b: {} }, { entriesPerBlock: 1 }))).toEqual({
      move: [move(disk("a", "__part_a"), disk("z", "__part_z"))],
    });
  });

  test("by entry, -target stays within a VPC, which it does not in shared blocks", async () => {
    const network = (entriesPerBlock?, tags?) => (stack) =>
      new MultiRegionVpc(stack, "net", { vpcs: { dev: { ...use1, tags }, prod: { ...euw1, tags } }, entriesPerBlock });
    const [lock, ws] = [newLock(), await workspace()];
    const touched = async (...args) => Object.values((await ws.plan(undefined, { args })).changes).flat();
    await ws.apply(lock.synth(network()));
    const shared = await touched("-destroy", '-target=aws_vpc.net_vpc["dev"]');
    expect(shared.filter((address) => address.includes('["prod'))).not.toEqual([]);

    expect(Object.keys((await ws.apply(lock.synth(network(1)))).changes)).toEqual(["move"]);
    const ofDev = Object.keys(await ws.state()).filter((address) => address.includes('["dev'));
    expect(await touched("-destroy", "-target=aws_vpc.net_vpc__part_dev")).toEqual(ofDev.sort());
    ws.configure(lock.synth(network(1, { Team: "x" })));
    const updated = await touched("-target=aws_route_table_association.net_association__part_dev");
    expect([updated.length > 1, updated.filter((address) => !ofDev.includes(address))]).toEqual([true, []]);
  });
});
