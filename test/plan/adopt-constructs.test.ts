import { readFileSync } from "node:fs";
import { Construct } from "constructs";
import {
  BastionToggle,
  KeyedTesting,
  MultiRegionVpc,
  NaclRuleSet,
  NatMode,
  SecurityGroupRules,
  SubnetAccess,
} from "../../src";
import { LinuxVmFleet, NsgRuleSet, ResourceGroups } from "../../src/azure";
import { project } from "../migrate/project";
import { inCloud, move } from "../support/entries";
import { PROVIDERS, synth } from "../support/synth";
import { describeTerraform, workspace } from "../support/terraform";

function aws(scope) {
  const tiers = {
    web: { access: SubnetAccess.PUBLIC, cidrBlock: "10.0.0.0/20" },
    app: { access: SubnetAccess.PRIVATE, cidrBlock: "10.0.32.0/19" },
  };
  const zones = ["us-east-1a", "us-east-1b"];
  const use1 = new MultiRegionVpc(scope, "net", {
    vpcs: {
      use1: {
        region: "us-east-1",
        cidrBlock: "10.0.0.0/16",
        zones,
        tiers,
        nat: NatMode.PER_ZONE,
        ipv6: true,
        gatewayEndpoints: { s3: { service: "s3" } },
      },
      euw1: { region: "eu-west-1", cidrBlock: "10.1.0.0/16", zones: ["eu-west-1a"] },
    },
    peerings: { atlantic: { requester: "use1", accepter: "euw1" } },
  }).vpc("use1");
  const place = { vpcId: use1.id, region: use1.region };
  const https = { ruleNumber: 100, protocol: "tcp", fromPort: 443, cidrBlock: use1.cidrBlock };
  new NaclRuleSet(scope, "acl", { ...place, subnetIds: use1.subnetIds("app"), rules: { https } });
  const bastion = new BastionToggle(scope, "bastion", {
    enabled: true,
    hosts: { use1: { ...place, subnetId: use1.subnetId("app", zones[0]) } },
  });
  new SecurityGroupRules(scope, "web", {
    ...place,
    ingress: { ssh: { fromPort: 22, securityGroups: { bastion: bastion.securityGroupId("use1") } } },
  });
}

function azure(scope) {
  const group = new ResourceGroups(scope, "groups", { location: "West Europe", groups: { app: {} } }).group("app");
  const place = { resourceGroupName: group.name, location: group.location };
  new NsgRuleSet(scope, "nsg", {
    ...place,
    name: "web",
    rules: { https: { priority: 100, destinationPortRange: "443" } },
  });
  new LinuxVmFleet(scope, "fleet", {
    ...place,
    subnetId: "/subscriptions/0/resourceGroups/app/providers/Microsoft.Network/virtualNetworks/net/subnets/web",
    size: "Standard_B2s",
    adminSshKeys: ["ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIO081CbrdSLxhPX574OKhIA15MpDI33SUIC68XqXtkMb"],
    vms: { one: { publicIp: {} }, two: { zone: "2", dataDisks: { data: { lun: 0, diskSizeGb: 128 } } } },
  });
}

describeTerraform("adopt finds every part of our own constructs at another address", () => {
  test.each(Object.entries({ aws, azure }))("%s", async (_, build) => {
    const under = (id) => (stack) => [PROVIDERS.azurerm(stack), build(new Construct(stack, id))];
    const [ws, before] = [await workspace(), synth(under("old"))];
    const { create } = inCloud(await ws.apply(before));
    expect(KeyedTesting.compare({}, before).added).toEqual(create);

    const app = project(under("new"));
    const { code, out } = app.adopt(readFileSync(ws.statePath));
    expect([code, out.match(/^\w.*/gm)]).toEqual([0, [`Matched (${create.length})`]]);
    const after = app.synth();
    expect(inCloud(await ws.plan(after))).toEqual({ move: create.map((it) => move(it, it.replace(".old_", ".new_"))) });
    expect(KeyedTesting.compare(before, after)).toMatchObject({ added: [], changed: {}, atRisk: [] });
  });
});
