import { execSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Fleet, HOSTS } from "../../examples/fleet/fleet";
import { addressesIn, EXAMPLES, linesOf, ROOT, synthExample } from "../support/examples";
import { tempPath } from "../support/folders";
import { synthApp } from "../support/synth";
import { describeTerraform, workspace } from "../support/terraform";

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

test("the cdktf command synthesizes the network example", () => {
  const output = tempPath("out");
  const env = { ...process.env, CHECKPOINT_DISABLE: "1", DISABLE_VERSION_CHECK: "1" };
  execSync(`npx cdktf synth --output "${output}"`, { cwd: ROOT, env, stdio: "pipe" });
  expect(readFileSync(join(output, "stacks/network/cdk.tf.json"), "utf8")).toBe(stacksOf("network")[0].text);
});

describeTerraform("the examples", () => {
  test.each(EXAMPLES)("%s applies, and its second plan is empty", async (name) => {
    for (const { folder, text } of stacksOf(name)) {
      const ws = await workspace();
      cpSync(folder, ws.dir, { recursive: true });
      await ws.apply(text);
      expect(ws.cloud.objects().length).toBeGreaterThan(1);
      expect((await ws.plan()).empty).toBe(true);
    }
  });

  test("removing a host of the fleet destroys that host and its disks alone", async () => {
    const fleetOf = (hosts) => synthApp((app) => new Fleet(app, "fleet", hosts)).fleet.text;
    const { "web-1": _, ...others } = HOSTS;
    const ws = await workspace();
    await ws.apply(fleetOf(HOSTS));
    expect((await ws.plan(fleetOf(others))).changes).toEqual({
      destroy: [
        'aws_ebs_volume.hosts_disks_volume["web-1/logs"]',
        'aws_instance.hosts_instance["web-1"]',
        'aws_volume_attachment.hosts_disks_attachment["web-1/logs"]',
      ],
    });
  });
});
