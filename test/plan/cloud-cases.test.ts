// Inputs and edits that plan well, but that a real cloud would refuse halfway. props/ has the edits of single props.
import { TerraformVariable } from "cdktf";
import { BastionToggle, IpFamily, NatMode, SubnetAccess } from "../../src";
import { NsgRuleSet } from "../../src/azure";
import { euw1, network, use1, withTiers } from "../aws/support";
import { GROUP_ID, newFleet, PLACE, synthAzure } from "../azure/fixtures";
import { start } from "../support/applied";
import { newLock } from "../support/locked";
import { synth, synthStack } from "../support/synth";
import { describeTerraform, workspace, workspaceWith } from "../support/terraform";

const [A] = use1.zones;
const oneZone = { ...use1, zones: [A] };
const vpcOf = (vpc) => network({ vpcs: { use1: vpc } });
const valuesOf = (ws, wanted) => ws.cloud.objects().flatMap(({ type, values }) => (type === wanted ? [values] : []));

/** Applies a stack, and expects that to leave nothing to plan. */
async function settle(ws, config, options = {}) {
  const plan = await ws.apply(config, options);
  expect((await ws.plan(config, options)).changes).toEqual({});
  return plan;
}

describeTerraform("AWS", () => {
  test("IPv6 goes off in the two steps that the lock names", async () => {
    const { lock, ws } = await start(vpcOf({ ...oneZone, ipv6: true }));
    expect(lock.stop(vpcOf(oneZone))).toContain("first ipFamily: IpFamily.IPV4 on every tier, then ipv6 off");
    const ipv4 = { ipFamily: IpFamily.IPV4 };
    await settle(ws, lock.synth(vpcOf({ ...withTiers(oneZone, { web: ipv4, app: ipv4, db: ipv4 }), ipv6: true })));
    expect((await settle(ws, lock.synth(vpcOf(oneZone)))).changes.replace).toBeUndefined();
    expect([...valuesOf(ws, "aws_vpc"), ...valuesOf(ws, "aws_subnet")].filter((it) => it.ipv6_cidr_block)).toEqual([]);
  });

  test("a subnet gets a new /64 in the two steps that the lock names", async () => {
    const version = (db) => vpcOf({ ...withTiers(euw1, { db }), ipv6: true });
    const { lock, ws } = await start(version({}));
    await settle(ws, lock.synth(version({ firstIpv6Index: 16, assignIpv6AddressOnCreation: false })));
    await settle(ws, lock.synth(version({ firstIpv6Index: 16 })));
    expect(valuesOf(ws, "aws_subnet")).toMatchObject([
      { ipv6_cidr_block: expect.stringMatching(/:a10::\/64$/), assign_ipv6_address_on_creation: true },
    ]);
  });

  test.each([{}, { s3: { service: "s3" } }])(
    "services with names or DNS of their own get endpoints, beside the gateways %j",
    async (gatewayEndpoints) => {
      const services = [
        "s3",
        "dynamodb",
        "com.amazonaws.vpce.us-east-1.vpce-svc-01",
        "iam",
        "api.aws.us-east-1.cassandra-streams",
      ];
      const interfaceEndpoints = Object.fromEntries(
        services.map((service, index) => [`e${index}`, { service, tier: "db" }]),
      );
      const ws = await workspace();
      await settle(ws, synth(vpcOf({ ...oneZone, gatewayEndpoints, interfaceEndpoints })));
      const endpoints = valuesOf(ws, "aws_vpc_endpoint").filter((it) => it.vpc_endpoint_type === "Interface");
      expect(Object.fromEntries(endpoints.map((it) => [it.service_name, it.private_dns_enabled]))).toEqual({
        "com.amazonaws.us-east-1.s3": true,
        "com.amazonaws.us-east-1.dynamodb": false,
        "com.amazonaws.vpce.us-east-1.vpce-svc-01": false,
        "com.amazonaws.iam": true,
        "api.aws.us-east-1.cassandra-streams": true,
      });
    },
  );

  test("a lock's single NAT passes over a Local Zone, which sorts first", async () => {
    const local = "us-east-1-bos-1a";
    const { ws } = await start(vpcOf({ ...use1, zones: [local, A], zoneSlots: { [local]: 7 }, nat: NatMode.SINGLE }));
    const [{ subnet_id: subnet }] = valuesOf(ws, "aws_nat_gateway");
    expect(ws.cloud.get("aws_subnet", subnet)!.values.availability_zone).toBe(A);
  });

  test("new user data replaces a bastion, since it runs at the first boot alone", async () => {
    const version = (userData) =>
      synth(
        (stack) => new BastionToggle(stack, "b", { hosts: { a: { vpcId: "vpc-1", subnetId: "subnet-1", userData } } }),
      );
    const ws = await workspaceWith(version("echo one"));
    expect((await ws.plan(version("echo two"))).changes).toEqual({ replace: ['aws_instance.b_host["a"]'] });
  });

  test("a VPC is imported with its gateway, and a subnet with its table", async () => {
    const ws = await workspace();
    const add = (type, values) => ws.cloud.add(type, values).id;
    const vpc = add("aws_vpc", { cidr_block: "10.0.0.0/16" });
    const gateway = add("aws_internet_gateway", { vpc_id: vpc });
    const subnet = add("aws_subnet", { vpc_id: vpc, availability_zone: A, cidr_block: "10.0.0.0/23" });
    const table = add("aws_route_table", { vpc_id: vpc });
    add("aws_route_table_association", { subnet_id: subnet, route_table_id: table });
    const version = (importInternetGatewayId?, importRouteTableId?) => {
      const zoneOptions = { [A]: { importId: subnet, importRouteTableId } };
      const tiers = { web: { access: SubnetAccess.PUBLIC, cidrBlock: "10.0.0.0/20", zoneOptions } };
      return synthStack(vpcOf({ ...oneZone, nat: NatMode.NONE, tiers, importId: vpc, importInternetGatewayId }));
    };

    expect(version().warnings.join()).toMatch(/^(?=.*importInternetGatewayId)(?=.*importRouteTableId)/s);
    const { config, warnings } = version(gateway, table);
    expect(warnings).toEqual([]);
    const { changes } = await settle(ws, config);
    expect([changes.import!.length, changes.replace, changes.destroy]).toEqual([4, undefined, undefined]);
    expect(ws.cloud.log.filter(({ action }) => action === "delete")).toEqual([]);
  });
});

describeTerraform("Azure", () => {
  test("a group that is replaced under its name gets its rules again", async () => {
    const rules = { web: { priority: 100, destinationPortRange: "443", sourceAddressPrefix: "VirtualNetwork" } };
    const { config } = synthAzure((stack) => new NsgRuleSet(stack, "nsg", { ...PLACE, rules }));
    const ws = await workspaceWith(config);
    await ws.apply(config, { args: ["-replace=azurerm_network_security_group.nsg_group"] });
    expect(valuesOf(ws, "azurerm_network_security_rule")).toHaveLength(1);
  });

  test("a VM with a public address changes its zone in the two steps that the lock names", async () => {
    const [lock, ws] = [newLock({}, ["azurerm"]), await workspace()];
    const version = (zone, attached?) => (stack) => newFleet(stack, { vms: { a: { zone, publicIp: { attached } } } });
    await ws.apply(lock.synth(version("1")));
    expect(lock.stop(version("2"))).toContain("first publicIp: { attached: false }, then this one");
    await settle(ws, lock.synth(version("1", false)));
    await settle(ws, lock.synth(version("2")));
    expect(valuesOf(ws, "azurerm_public_ip")).toMatchObject([{ zones: ["2"] }]);
  });

  describe("a disk that is imported is never replaced by an empty one", () => {
    const snapshot = `${GROUP_ID}/providers/Microsoft.Compute/snapshots/monday`;
    const importId = `${GROUP_ID.replace(/app$/, "APP")}/providers/Microsoft.Compute/disks/a-data`;
    const version = (more, vars = false) =>
      synthAzure((stack) => {
        const id = vars
          ? new TerraformVariable(stack, "id", { default: importId.replace("APP", "app") }).stringValue
          : importId;
        newFleet(stack, { vms: { a: { dataDisks: { data: { lun: 0, diskSizeGb: 64, importId: id, ...more } } } } });
      }).config;
    const withDisk = async (origin) => {
      const ws = await workspace();
      const place = { name: "a-data", resource_group_name: "app", location: "westeurope" };
      ws.cloud.add("azurerm_managed_disk", {
        ...place,
        storage_account_type: "Premium_LRS",
        disk_size_gb: 64,
        ...origin,
      });
      return ws;
    };
    const imported = (plan) => [plan.changes.import, plan.changes.replace];
    const IMPORTED = [['azurerm_managed_disk.fleet_disk["a/data"]'], undefined];

    test("when its id has the group in capitals", async () => {
      expect(imported(await settle(await withDisk({ create_option: "Empty" }), version({})))).toEqual(IMPORTED);
    });

    test.each([false, true])("when it is a copy (its id a variable: %s)", async (vars) => {
      const ws = await withDisk({ create_option: "Copy", source_resource_id: snapshot });
      await expect(ws.plan(version({}, vars))).rejects.toThrow(`made by "Copy" from "${snapshot}"`);
      await expect(ws.plan(version({ sourceResourceId: `${snapshot}2` }, vars))).rejects.toThrow(
        `made by "Copy" from "${snapshot}"`,
      );
      expect(imported(await settle(ws, version({ sourceResourceId: snapshot }, vars)))).toEqual(IMPORTED);
    });
  });
});
