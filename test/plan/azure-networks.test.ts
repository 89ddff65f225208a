import { NsgRuleSet, VirtualNetworks } from "../../src/azure";
import { addressesIn } from "../support/examples";
import { inCloud } from "../support/entries";
import { newLock } from "../support/locked";
import { synth } from "../support/synth";
import { describeTerraform, workspace, workspaceWith } from "../support/terraform";

const place = { resourceGroupName: "net", location: "westeurope" };
const networks = (props) => (stack) => new VirtualNetworks(stack, "net", { ...place, ...props });
const config = (props) => synth(networks(props), ["azurerm"]);

describeTerraform("VirtualNetworks", () => {
  /** Every map has the entry "kept", and one more if it is given a key. */
  const version = (key?: string, options = {}) => {
    const map = (entry: (n: number, own: string) => object) => ({
      kept: entry(1, "kept"),
      ...(key && { [key]: { ...entry(2, key), name: "second", ...options } }),
    });
    const routes = map((n) => ({ addressPrefix: `172.${15 + n}.0.0/16`, nextHopInIpAddress: "10.0.0.4" }));
    const hub = {
      addressSpace: ["10.0.0.0/16"],
      subnets: map((n, own) => ({
        addressPrefixes: [`10.0.${n}.0/24`],
        routeTable: own,
        natGateway: own,
        delegation: "Microsoft.Web/serverFarms",
      })),
      routeTables: map((n) => (n === 1 ? { routes } : {})),
      natGateways: map(() => ({})),
    };
    return {
      networks: { hub, ...map((n) => ({ addressSpace: [`10.${n}.0.0/16`], location: "northeurope" })) },
      peerings: map((_, own) => ({ local: "hub", remote: own })),
    };
  };
  const partsOf = (key) =>
    addressesIn(JSON.stringify(config(version(key))))
      .filter((address) => address.includes(key))
      .sort();
  const moves = () => partsOf("extra").map((it) => `${it} -> ${it.replace("extra", "other")}`);

  test("adding, renaming and removing an entry of each map touches those entries alone", async () => {
    const ws = await workspaceWith(config(version()));
    expect(partsOf("extra")).toHaveLength(11);
    expect((await ws.apply(config(version("extra")))).changes).toEqual({ create: partsOf("extra") });
    expect((await ws.apply(config(version("other", { movedFrom: ["extra"] })))).changes).toEqual({ move: moves() });
    expect((await ws.apply(config(version()))).changes).toEqual({ destroy: partsOf("other") });
  });

  test("a lock proves the renames that nobody declared", async () => {
    const [lock, ws] = [newLock({}, ["azurerm"]), await workspace()];
    await ws.apply(lock.synth(networks(version("extra"))));
    expect(inCloud(await ws.plan(lock.synth(networks(version("other")))))).toEqual({ move: moves() });
  });

  test("a subnet's range is chosen once, and that of a removed subnet is not given again", async () => {
    const [lock, ws] = [newLock({}, ["azurerm"]), await workspace()];
    const apply = async (...keys) => {
      const subnets = Object.fromEntries(keys.map((key) => [key, { prefixLength: 24 }]));
      return inCloud(
        await ws.apply(lock.synth(networks({ networks: { hub: { addressSpace: ["10.0.0.0/16"], subnets } } }))),
      );
    };
    const subnet = (key) => `azurerm_subnet.net_subnet["hub/${key}"]`;
    await apply("mid", "web");
    expect(await apply("web")).toEqual({ destroy: [subnet("mid")] });
    expect(await apply("app", "web")).toEqual({ create: [subnet("app")] });
    const state = await ws.state();
    expect(["app", "web"].map((key) => state[subnet(key)].address_prefixes)).toEqual([
      ["10.0.2.0/24"],
      ["10.0.1.0/24"],
    ]);
  });

  test("a subnet gets its group only once that has its rules, also in a network that exists", async () => {
    const ws = await workspace();
    const { id } = ws.cloud.add("azurerm_virtual_network", {
      name: "theirs",
      resource_group_name: "shared",
      location: "westeurope",
      address_space: ["10.0.0.0/16"],
    });
    const build = (stack) => {
      const { networkSecurityGroupId } = new NsgRuleSet(stack, "nsg", {
        ...place,
        rules: { https: { priority: 100, destinationPortRange: "https" } },
      });
      networks({
        networks: {
          hub: { virtualNetworkId: id, subnets: { web: { addressPrefixes: ["10.0.1.0/24"], networkSecurityGroupId } } },
        },
      })(stack);
    };
    await ws.apply(synth(build, ["azurerm"]));
    expect(ws.cloud.log.slice(-1).map(({ type, id: own }) => [type, own])).toEqual([
      ["azurerm_subnet_network_security_group_association", `${id}/subnets/web`],
    ]);
    expect((await ws.state())['azurerm_network_security_rule.nsg_rule["https"]'].destination_port_range).toBe("443");
  });

  test("a new range reaches the peer, and a lock stops a range from leaving with its subnet", async () => {
    const [lock, ws] = [newLock({}, ["azurerm"]), await workspace()];
    const edit = (addressSpace, range) =>
      networks({
        networks: {
          hub: { addressSpace, subnets: { web: { addressPrefixes: [range] } } },
          spoke: { addressSpace: ["10.1.0.0/16"] },
        },
        peerings: { link: { local: "hub", remote: "spoke" } },
      });
    await ws.apply(lock.synth(edit(["10.0.0.0/16"], "10.0.1.0/24")));
    expect(lock.stop(edit(["10.9.0.0/16"], "10.9.1.0/24"))).toContain("Apply two edits in turn");
    expect(inCloud(await ws.apply(lock.synth(edit(["10.0.0.0/16", "10.9.0.0/16"], "10.9.1.0/24"))))).toEqual({
      update: [
        'azurerm_subnet.net_subnet["hub/web"]',
        'azurerm_virtual_network.net["hub"]',
        'azurerm_virtual_network_peering.net_peering_reverse["link"]',
      ],
    });
    expect(Object.keys(inCloud(await ws.apply(lock.synth(edit(["10.9.0.0/16"], "10.9.1.0/24")))))).toEqual(["update"]);
  });
});
