import { TerraformResource } from "cdktf";
import { atSynth, report } from "../../../core/findings";
import { aws } from "../../common/provider";
import { importGateway } from "../imports";
import { isEnabled, Layout, Tier } from "../layout/layout";
import { SubnetAccess } from "../props/tiers";
import { NatMode } from "../props/vpcs";
import { Site } from "../site";
import { Subnets } from "../subnets";
import { NatGateways } from "./nat-gateways";
import { DefaultRoute, RouteTable } from "./route-table";

/** The ways from a VPC to the internet, and the default routes to them. */
export class Gateways {
  public readonly internetId?: string;
  public readonly egressOnlyId?: string;
  public readonly nat: NatGateways;

  constructor(
    private readonly layout: Layout,
    site: Site,
    subnets: Subnets,
  ) {
    const { entry, tiers, options } = layout;
    const has = (access: SubnetAccess) => tiers.some((tier) => tier.options.access === access && isEnabled(tier));
    const needsInternet = has(SubnetAccess.PUBLIC) || options.nat === NatMode.REGIONAL;
    const needsEgressOnly = has(SubnetAccess.PRIVATE) && site.ipv6CidrBlock !== undefined;
    const config = { region: site.region, vpcId: site.vpcId, tags: site.nameTag(entry) };
    let internet: (TerraformResource & { id: string }) | undefined;
    if (options.vpcId === undefined && needsInternet) {
      internet = aws.internetGateway(entry, "internet", { ...config, lifecycle: site.goesWithVpc });
      importGateway(layout, internet);
    }
    this.internetId = internet?.id ?? options.internetGatewayId;
    if (needsInternet && !this.internetId) {
      report(entry, "a public tier or regional NAT needs the internet gateway of vpcId. Give internetGatewayId.");
    }
    const makesEgressOnly = options.vpcId === undefined && needsEgressOnly;
    this.egressOnlyId = makesEgressOnly
      ? aws.egressOnlyGateway(entry, "egress_only", config).id
      : options.egressOnlyGatewayId;
    this.nat = new NatGateways(layout, site, subnets, internet);
  }

  public addDefaultRoutes(table: RouteTable, tier: Tier, hasDns64: boolean): void {
    const { hasIpv4, hasIpv6, zone } = table.setting;
    const { access } = tier.options;
    const { nat = NatMode.NONE, vpcId } = this.layout.options;
    const natGatewayId = this.nat.idFor(zone);
    // At synth, since the tier may yet be given a route of its own.
    const need = (kind: DefaultRoute, message: string) =>
      atSynth(tier.entry, (findings) => {
        if (!tier.entry.absent && !table.hasDefault(kind)) findings.problem(tier.entry, message);
      });
    const isAmbiguous = nat === NatMode.PER_ZONE && zone === undefined;
    const AMBIGUOUS =
      'nat is "per-zone", but the tier has one route table for all zones. Give it routeTables: "per-zone", or use nat "single" or "regional".';

    if (access === SubnetAccess.PUBLIC && this.internetId) {
      if (hasIpv4) table.setDefault("default", { gatewayId: this.internetId });
      if (hasIpv6) table.setDefault("default_ipv6", { gatewayId: this.internetId });
    }
    if (access === SubnetAccess.PRIVATE) {
      if (hasIpv4 && natGatewayId) table.setDefault("default", { natGatewayId });
      else if (hasIpv4 && isAmbiguous) need("default", AMBIGUOUS);
      if (hasIpv6 && this.egressOnlyId) table.setDefault("default_ipv6", { egressOnlyGatewayId: this.egressOnlyId });
      else if (hasIpv6 && vpcId !== undefined) {
        need(
          "default_ipv6",
          "it is private and has IPv6. Give the VPC its egressOnlyGatewayId, or the tier a route to ::/0.",
        );
      }
    }
    if (!hasDns64) return;
    if (natGatewayId && access !== SubnetAccess.ISOLATED) table.setDefault("default_nat64", { natGatewayId });
    else {
      const noNat =
        "enableDns64 sends IPv4 traffic to 64:ff9b::/96, and the tier has no NAT gateway for that. Give it one, or a route there.";
      need("default_nat64", isAmbiguous && access !== SubnetAccess.ISOLATED ? AMBIGUOUS : noNat);
    }
  }
}
