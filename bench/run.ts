// Prints each figure as a ratio of two things that were measured in turn in this run.
// Arguments pick sections: plan, synth, scaling, review, import, growth.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { Workspace } from "../test/support/workspace";
import * as stacks from "./stacks";

interface Measurement {
  readonly seconds: number;
  readonly megabytes?: number;
}
type Probe = () => Promise<Measurement>;

/** Compiled beforehand, so that the cases run on plain Node as a user's app does. */
const CHILD = join(__dirname, "../.cache/bench/bench/child.js");

const inChild =
  (...args: (string | number)[]): Probe =>
  async () =>
    JSON.parse(execFileSync(process.execPath, ["--expose-gc", CHILD, ...args.map(String)], { encoding: "utf8" }));

const planning =
  (build: stacks.Build, size: number): Probe =>
  async () => {
    const ws = await Workspace.open();
    try {
      ws.configure(
        readFileSync(
          stacks.synthesize(join(ws.dir, "out"), (stack) => build(stack, size)),
          "utf8",
        ),
      );
      await ws.run("version");
      const start = performance.now();
      const output = await ws.run("plan");
      const seconds = (performance.now() - start) / 1000;
      if (!(Number(/Plan: (\d+) to add/.exec(output)?.[1]) >= size)) throw new Error(`Not all was planned:\n${output}`);
      return { seconds };
    } finally {
      await ws.close();
    }
  };

/** Takes turns between the probes, and keeps the median of each. */
async function medians(rounds: number, ...probes: Probe[]): Promise<Measurement[]> {
  const samples: Measurement[][] = probes.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, probe] of probes.entries()) samples[index].push(await probe());
  }
  return samples.map((taken) => taken.sort((a, b) => a.seconds - b.seconds)[rounds >> 1]);
}

const time = ({ seconds }: Measurement) => `${seconds.toPrecision(3)} s`;
const row = (...cells: string[]) => console.log(`| ${cells.join(" | ")} |`);

function verdict(text: string, holds: boolean): string {
  if (!holds) process.exitCode = 1;
  return holds ? text : `${text}: MISSED`;
}

async function atMost(work: string, limit: number, rounds: number, ours: Probe, other: Probe): Promise<Measurement> {
  const [a, b] = await medians(rounds, ours, other);
  const ratio = a.seconds / b.seconds;
  row(work, time(a), time(b), `${ratio.toFixed(2)}x`, verdict(`at most ${limit}x`, ratio <= limit));
  return a;
}

const SECTIONS: Record<string, () => Promise<void>> = {
  async plan() {
    const [ours, inline] = await medians(3, planning(stacks.keyed, 200), planning(stacks.iterator, 200));
    const gain = inline.seconds / ours.seconds;
    const work = "plan, 200 entries, against `TerraformIterator.fromMap`";
    row(work, time(ours), time(inline), `${gain.toFixed(1)}x faster`, verdict("at least 15x", gain >= 15));
    await atMost(
      "plan, 1,000 entries, against a block each",
      1.6,
      5,
      planning(stacks.keyed, 1000),
      planning(stacks.separate, 1000),
    );
    const families = [stacks.keyedFamilies, stacks.separateFamilies].map((build) => planning(build, 500));
    await atMost("plan, 500 children of 500 parents, against a block each", 1.6, 5, families[0], families[1]);
    await atMost(
      "plan, 4,000 entries with `entriesPerBlock: 100`, pruned, against a block each",
      1.3,
      3,
      planning(stacks.split, 4000),
      planning(stacks.separate, 4000),
    );
  },
  async synth() {
    const work = "synth, 10,000 entries, against a plain loop";
    const { megabytes = NaN } = await atMost(work, 1.2, 5, inChild("keyed", 10_000), inChild("separate", 10_000));
    row("its peak memory", `${Math.round(megabytes)} MB`, "", "", verdict("under 400 MB", megabytes < 400));
  },
  async scaling() {
    for (const [work, name, size] of [
      ["synth", "keyed", 1000],
      ["synth with a lock, all renamed", "lock", 1000],
      ...["csv", "toml", "yaml", "json"].map(
        (format) => [`loading ${format.toUpperCase()}`, `files.${format}`, 10_000] as const,
      ),
      ["`adopt`", "migrate.adopt", 1000],
      ["`scaffold`", "migrate.scaffold", 1000],
      ["`check`", "migrate.check", 1000],
    ] as const) {
      const sizes = [size * 10, size].map((count) => count.toLocaleString("en-US")).join(" against ");
      await atMost(`${work}, ${sizes}`, 12, 3, inChild(name, size * 10, 100), inChild(name, size, 100));
    }
  },
  async review() {
    const at = (name: string, size: number) => inChild(`review.${name}`, size, 200);
    for (const [name, floor] of [
      ["reach", "expand"],
      ["diff", "expandBoth"],
    ]) {
      await atMost(`\`${name}\`, 200 subnets and 2,000 rules, against expanding`, 2, 5, at(name, 200), at(floor, 200));
      await atMost(`\`${name}\`, ten times that size against it`, 12, 3, at(name, 2000), at(name, 200));
    }
  },
  async import() {
    await atMost(
      "import and one construct, against cdktf alone",
      1.3,
      15,
      inChild("importKeyed", 0),
      inChild("importCdktf", 0),
    );
  },
  async growth() {
    console.log();
    row("entries", "plan of one group", "with `entriesPerBlock: 100`", "before its prune", "of a block each");
    row("---", "---", "---", "---", "---");
    for (const size of [500, 1000, 2000, 4000]) {
      const probes = [stacks.keyed, stacks.split, stacks.splitWithMoves, stacks.separate].map((build) =>
        planning(build, size),
      );
      const [one, split, withMoves, floor] = await medians(1, ...probes);
      const relative = (taken: Measurement) => `${time(taken)}, ${(taken.seconds / floor.seconds).toFixed(1)}x`;
      row(size.toLocaleString("en-US"), relative(one), relative(split), relative(withMoves), time(floor));
    }
  },
};

async function main(names: string[]): Promise<void> {
  const unknown = names.find((name) => !Object.hasOwn(SECTIONS, name));
  if (unknown) throw new Error(`There is no section "${unknown}". Use ${Object.keys(SECTIONS).join(", ")}.`);
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
  row("work", "ours", "other", "ratio", "target");
  row("---", "---", "---", "---", "---");
  for (const name of names.length > 0 ? names : Object.keys(SECTIONS)) await SECTIONS[name]();
}

void main(process.argv.slice(2));
