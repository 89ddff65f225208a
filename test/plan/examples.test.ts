import { cpSync } from "node:fs";
import { Fleet, HOSTS } from "../../examples/fleet/fleet";
import { EXAMPLES, synthExample } from "../support/examples";
import { tempPath } from "../support/folders";
import { synthApp } from "../support/synth";
import { describeTerraform, workspace, workspaceWith } from "../support/terraform";

describeTerraform("the examples", () => {
  test.each(EXAMPLES)("%s applies, and its second plan is empty", async (name) => {
    for (const { folder, text } of synthExample(name, tempPath("out"))) {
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
    const ws = await workspaceWith(fleetOf(HOSTS));
    expect((await ws.plan(fleetOf(others))).changes).toEqual({
      destroy: [
        'aws_ebs_volume.hosts_disks_volume["web-1/logs"]',
        'aws_instance.hosts_instance["web-1"]',
        'aws_volume_attachment.hosts_disks_attachment["web-1/logs"]',
      ],
    });
  });
});
