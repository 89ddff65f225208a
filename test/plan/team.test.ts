import fc from "fast-check";
import { BEHIND, ModelState, PRUNED, REFUSED } from "../support/team/model";
import { counts, Environment, steps, Team } from "../support/team/team";
import { describeTerraform, Workspace, workspace } from "../support/terraform";

const LENGTH = 20;
const EDITS = Number(process.env.TEAM_EDITS ?? 60);
const SEED = Number(process.env.TEST_SEED ?? 1);

/** Real Terraform beside the model, which must agree with it in every stop and in all that it creates and destroys. */
function checked(ws: Workspace): Environment {
  const model = new ModelState();
  const tags = new Map<string, string>();
  return {
    get tags() {
      return model.tags;
    },
    async run(config, applies) {
      const expected = model.run(config, applies);
      if (expected.stop !== undefined) {
        const { message } = await ws.plan(config).then(
          () => ({ message: "The plan succeeded." }),
          (error) => error,
        );
        // Terraform may give up before it has met every reason.
        const reasons = [BEHIND, PRUNED, REFUSED].filter((reason) => expected.stop.includes(reason));
        expect(message).toMatch(
          new RegExp([...reasons, ...(expected.stop.includes("STOP") ? ["keyed_stop"] : [])].join("|")),
        );
      } else if (!applies) {
        const { create = [], destroy = [], replace = [] } = (await ws.plan(config)).changes;
        const count = (addresses) => addresses.filter((address) => address.startsWith("aws_")).length;
        expect([create, destroy, replace].map(count)).toEqual([expected.created.length, expected.destroyed.length, 0]);
      } else {
        const logged = ws.cloud.log.length;
        await ws.apply(config);
        const retagged = ws.cloud
          .objects()
          .filter(({ id, values }) => (tags.get(id) ?? values.tags.Is) !== values.tags.Is);
        for (const { id, values } of ws.cloud.objects()) tags.set(id, values.tags.Is);
        const logOf = (wanted) =>
          ws.cloud.log
            .slice(logged)
            .flatMap(({ action, id }) => (action === wanted ? [tags.get(id)] : []))
            .sort();
        expect({ created: logOf("create"), destroyed: logOf("delete"), retagged }).toEqual(expected);
      }
      return expected;
    },
  };
}

describeTerraform("a team", () => {
  test(
    `loses no object and can leave every stop (${EDITS} edits, seed ${SEED})`,
    async () => {
      const work = async (sequence) => {
        const workspaces = [await workspace(), await workspace()];
        await new Team(workspaces.map(checked)).work(sequence);
        for (const ws of workspaces) await ws.close();
      };
      await fc.assert(fc.asyncProperty(steps(LENGTH), work), {
        numRuns: EDITS / LENGTH,
        seed: SEED,
        endOnFailure: true,
      });
      if (process.env.TEAM_EDITS) process.stderr.write(`${JSON.stringify(counts)}\n`);
      expect(Math.min(counts.applies, counts.synthStops, counts.planStops)).toBeGreaterThan(0);
    },
    EDITS * 5000,
  );
});
