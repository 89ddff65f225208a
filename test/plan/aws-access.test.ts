import { TerraformOutput } from "cdktf";
import { BastionToggle, SecurityGroupRules } from "../../src";
import { start } from "../support/applied";
import { synth } from "../support/synth";
import { describeTerraform, workspaceWith } from "../support/terraform";

const rulesOf = (key) => [
  `aws_vpc_security_group_egress_rule.db_from_egress["${key}"]`,
  `aws_vpc_security_group_ingress_rule.db_from["${key}"]`,
];

describeTerraform("allowFrom", () => {
  const version = (connections, appId = "app") =>
    synth((stack) => {
      const app = new SecurityGroupRules(stack, appId, {
        vpcId: "vpc-1",
        name: "app",
        movedFrom: appId === "app" ? [] : ["app"],
      });
      const db = new SecurityGroupRules(stack, "db", { vpcId: "vpc-1" });
      for (const [key, traffic] of Object.entries<any>(connections)) db.allowFrom(key, app, traffic);
    });
  const [sql, cache] = [{ service: "postgres" }, { fromPort: 6379 }];

  test("writes both rules, and adding, renaming or removing a connection touches those two alone", async () => {
    const ws = await workspaceWith(version({ sql }));
    const state = await ws.state();
    const [app, db] = ["app", "db"].map((name) => state[`aws_security_group.${name}_group`].id);
    expect(rulesOf("sql").map((address) => state[address])).toMatchObject([
      { security_group_id: app, referenced_security_group_id: db, ip_protocol: "tcp", from_port: 5432, to_port: 5432 },
      { security_group_id: db, referenced_security_group_id: app, ip_protocol: "tcp", from_port: 5432, to_port: 5432 },
    ]);
    expect((await ws.apply(version({ sql, cache }))).changes).toEqual({ create: rulesOf("cache") });
    expect((await ws.apply(version({ sql, redis: { ...cache, movedFrom: ["cache"] } }))).changes).toEqual({
      move: rulesOf("cache").map((address) => `${address} -> ${address.replace("cache", "redis")}`),
    });
    expect((await ws.apply(version({ sql }))).changes).toEqual({ destroy: rulesOf("redis") });
    expect((await ws.plan(version({ sql }, "service"))).changes).toEqual({
      move: ["aws_security_group.app_group -> aws_security_group.service_group"],
    });
  });
});

describeTerraform("a fixed group name", () => {
  test("is used as it is, and a lock stops a description that would clash", async () => {
    const version = (description) => (stack) =>
      new SecurityGroupRules(stack, "web", { vpcId: "vpc-1", groupName: "web", description });
    const { ws, lock } = await start(version("One"));
    expect((await ws.state())["aws_security_group.web_group"].name).toBe("web");
    expect(lock.stop(version("Two"))).toContain("Change groupName too, or keep the description.");
    // Without a lock the new group is refused first, so the old one stays whole.
    await expect(ws.apply(lock.confirm(version("Two")).config)).rejects.toThrow("InvalidGroup.Duplicate");
    expect(ws.cloud.log.filter(({ action }) => action === "delete")).toEqual([]);
  });
});

describeTerraform("a bastion", () => {
  const place = (n) => ({ vpcId: `vpc-${n}`, subnetId: `subnet-${n}` });

  test("keeps its Elastic IP while it is off", async () => {
    const version = (enabled) =>
      synth((stack) => {
        const bastion = new BastionToggle(stack, "bastion", {
          enabled,
          hosts: { a: { ...place(1), elasticIp: true } },
        });
        new TerraformOutput(stack, "ip", { value: bastion.publicIp("a") });
      });
    const ws = await workspaceWith(version(true));
    const { ip } = await ws.outputs();
    expect(ip).toBe((await ws.state())['aws_eip.bastion_ip["a"]'].public_ip);
    expect((await ws.apply(version(false))).changes.destroy).toContain('aws_eip_association.bastion_host_address["a"]');
    await ws.apply(version(true));
    expect(await ws.outputs()).toEqual({ ip });
  });

  test("an Instance Connect Endpoint is added, renamed, switched off and removed alone", async () => {
    const version = (more, enabled = true) =>
      synth((stack) => new BastionToggle(stack, "bastion", { enabled, connectEndpoints: { a: place(1), ...more } }));
    const partsOf = (key) => [
      `aws_ec2_instance_connect_endpoint.bastion_connect_endpoint["${key}"]`,
      `aws_security_group.bastion_group["${key}"]`,
    ];
    const renamed = { c: { ...place(2), movedFrom: ["b"] } };
    const ws = await workspaceWith(version({}));
    expect((await ws.apply(version({ b: place(2) }))).changes).toEqual({ create: partsOf("b") });
    expect((await ws.apply(version(renamed))).changes).toEqual({
      move: partsOf("b").map((address, index) => `${address} -> ${partsOf("c")[index]}`),
      update: partsOf("c"),
    });
    expect((await ws.plan(version(renamed, false))).changes).toEqual({ destroy: [partsOf("a")[0], partsOf("c")[0]] });
    expect((await ws.apply(version({}))).changes).toEqual({ destroy: partsOf("c") });
  });
});
