import { execSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cli } from "./support/cli";
import { addressesIn, EXAMPLES, linesOf, synthExample } from "./support/examples";
import { tempPath } from "./support/folders";
import { ROOT } from "./support/programs";

const page = (name) => readFileSync(join(ROOT, `docs/${name}.md`), "utf8").replaceAll("\r", "");

const synthesized = new Map();
function stacksOf(name) {
  if (!synthesized.has(name)) synthesized.set(name, synthExample(name, tempPath("out")));
  return synthesized.get(name);
}

test.each(EXAMPLES)("example %s gives no warning, and keeps or moves every address of the baseline", (name) => {
  for (const { text, messages, baseline } of stacksOf(name)) {
    expect(messages).toEqual([]);
    const [released, current] = [linesOf(baseline), addressesIn(text)];
    const moves = new Map<string, string>((JSON.parse(text).moved ?? []).map(({ from, to }) => [from, to]));
    const arrival = (address) => (moves.has(address) ? arrival(moves.get(address)) : address);
    expect(released.filter((address) => !current.includes(arrival(address)))).toEqual([]);
    // `npm run baseline` adds new ones.
    expect(current.filter((address) => !released.includes(address))).toEqual([]);
  }
});

/** The same stack with another name for every resource block, and the moves that say so. */
function withEveryBlockRenamed(text) {
  const { moved: _, import: __, ...config } = JSON.parse(text);
  const moved = Object.entries<object>(config.resource).flatMap(([type, blocks]) =>
    Object.keys(blocks).map((name) => ({ from: `${type}.${name}`, to: `${type}.${name}_2` })),
  );
  const targets = new Map(moved.map(({ from, to }) => [from, to]));
  const renamed = JSON.parse(JSON.stringify(config).replace(/(?<![\w.])\w+\.[\w-]+/g, (it) => targets.get(it) ?? it));
  for (const [type, blocks] of Object.entries<object>(renamed.resource))
    renamed.resource[type] = Object.fromEntries(Object.entries(blocks).map(([name, body]) => [`${name}_2`, body]));
  return { ...renamed, moved };
}

test.each(EXAMPLES.filter((name) => name !== "modules"))(
  "diff finds no traffic in a rename of every block of example %s",
  (name) => {
    for (const { folder, text } of stacksOf(name)) {
      const renamed = tempPath("renamed.json");
      writeFileSync(renamed, JSON.stringify(withEveryBlockRenamed(text)));
      const { moved, opened, closed } = JSON.parse(
        cli("diff", join(folder, "cdk.tf.json"), renamed, "--format", "json").out,
      );
      expect([Object.keys(moved).length > 0, opened, closed]).toEqual([true, [], []]);
    }
  },
);

test.each(["network", "hub-and-spokes"])("the docs have the picture that diagram draws of %s", (name) => {
  const { out } = cli("diagram", join(stacksOf(name)[0].folder, "cdk.tf.json"));
  expect(page("diagram")).toContain(`\`\`\`mermaid\n${out}\`\`\``);
});

test("the docs have what reach says of the network example", () => {
  const [, flags, shown] = /reach \S+ (.*)\n```\n\n```text\n([^`]*)/.exec(page("reach"))!;
  expect(cli("reach", join(stacksOf("network")[0].folder, "cdk.tf.json"), ...flags.split(" ")).out).toBe(shown);
});

test("the cdktf command synthesizes the network example", () => {
  const output = tempPath("out");
  const env = { ...process.env, CHECKPOINT_DISABLE: "1", DISABLE_VERSION_CHECK: "1" };
  execSync(`node_modules/.bin/cdktf synth --output "${output}"`, { cwd: ROOT, env, stdio: "pipe" });
  expect(readFileSync(join(output, "stacks/network/cdk.tf.json"), "utf8")).toBe(stacksOf("network")[0].text);
});
