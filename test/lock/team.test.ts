import fc from "fast-check";
import { ModelState } from "../support/team/model";
import { counts, steps, Team } from "../support/team/team";

const LENGTH = 20;
const EDITS = Number(process.env.TEAM_EDITS ?? 600);
const SEED = Number(process.env.TEST_SEED ?? 1);

test(
  `a team loses no object and can leave every stop (${EDITS} edits on a model of Terraform, seed ${SEED})`,
  async () => {
    const work = (sequence) => new Team([new ModelState(), new ModelState()]).work(sequence);
    await fc.assert(fc.asyncProperty(steps(LENGTH), work), { numRuns: EDITS / LENGTH, seed: SEED, endOnFailure: true });
    if (process.env.TEAM_EDITS) process.stderr.write(`${JSON.stringify(counts)}\n`);
    expect(Math.min(counts.applies, counts.synthStops, counts.planStops)).toBeGreaterThan(EDITS / 50);
  },
  EDITS * 500,
);
