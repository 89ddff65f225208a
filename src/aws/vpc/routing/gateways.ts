import { KeyedGroup } from "../../../core/group";
import { valuesByKey } from "../../../core/results";
import { specOf } from "../../../core/spec";
import { aws } from "../../common/provider";
import { importGateway } from "../imports";
import { Cell, isEnabled, Layout } from "../layout/layout";
import { NatMode } from "../props/vpcs";
import { RouteTable, Target } from "./route-table";
import { Site } from "../site";
import { SubnetAccess } from "../props/tiers";

/** The ways out of a VPC, and the default routes to them. */
export class Gateways {
  private readonly internet?: ReturnType<typeof aws.internetGateway>;
  private readonly egressOnly?: Target;
  private readonly natGroup: KeyedGroup;
  private readonly natsByZone = new Map<string, { id: string; publicIp: string }>();

  constructor(
    private readonly layout: Layout,
    private readonly site: Site,
  ) {
    const { entry, tiers } = layout;
    const has = (access: SubnetAccess) => tiers.some((tier) => tier.options.access === access && isEnabled(tier));
    const config = { region: site.region, vpcId: site.vpcId, tags: site.nameTag(entry) };
    if (has(SubnetAccess.PUBLIC)) {
      // Left to itself it would be moved to a new VPC, but only after the old one, which it holds up, is deleted.
      const lifecycle = { replaceTriggeredBy: [site.vpcId] };
      this.internet = aws.internetGateway(entry, "internet", { ...config, lifecycle });
      importGateway(layout, this.internet);
    }
    if (has(SubnetAccess.PRIVATE) && site.ipv6CidrBlock) {
      this.egressOnly = { egressOnlyGatewayId: aws.egressOnlyGateway(entry, "egress_only", config).id };
    }
    this.natGroup = new KeyedGroup(entry, "nat");
    specOf(this.natGroup).isDerived = true;
  }

  public get natZones(): string[] {
    return this.natGroup.keys.filter((zone) => !this.natGroup.get(zone).absent);
  }

  public get natPublicIps(): Record<string, string> {
    return valuesByKey(this.natGroup, ({ key }) => this.natsByZone.get(key)!.publicIp);
  }

  /** Keyed by zone alone, so that an address outlives a change of mode or of tier. */
  public addNat({ zone, options: { enabled, forget } }: Cell, subnetId: string): void {
    const { region } = this.site;
    const entry = this.natGroup.entry(zone, { enabled, forget });
    const tags = this.site.nameTag(entry, "nat", zone);
    // AWS fails a gateway that is made before the VPC has its internet gateway.
    const dependsOn = [this.internet!];
    const address = aws.eip(entry, "ip", { region, domain: "vpc", tags, dependsOn });
    const gateway = aws.natGateway(entry, "Default", { region, subnetId, allocationId: address.id, tags, dependsOn });
    entry.markMain(gateway);
    this.natsByZone.set(zone, { id: gateway.id, publicIp: address.publicIp });
  }

  public routePublic(table: RouteTable): void {
    const target = this.internet && { gatewayId: this.internet.id };
    table.addDefaultRoutes(target, target);
  }

  public routePrivate(table: RouteTable, zone: string): void {
    const [single] = this.natsByZone.values();
    const nat = this.layout.options.nat === NatMode.SINGLE ? single : this.natsByZone.get(zone);
    table.addDefaultRoutes(nat && { natGatewayId: nat.id }, this.egressOnly);
  }
}
