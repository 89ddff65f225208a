import { orReset } from "../../../core/edits";
import { checkFields, ENTRY_FIELDS, Fields, is, required } from "../../../core/fields";
import { report } from "../../../core/findings";
import { KeyedGroup } from "../../../core/group";
import { lookUp } from "../../../core/keys";
import { reportAll } from "../../../core/problems";
import { UNNAMED } from "../../../core/spec";
import { idProblems } from "../../common/problems";
import { aws } from "../../common/provider";
import { familyOf, Layout } from "../layout/layout";
import { TransitGatewayAttachmentOptions } from "../props/connections";
import { RouteTarget } from "../props/routes";
import { IpFamily } from "../props/tiers";
import { enter, Site } from "../site";
import { Subnets } from "../subnets";

const FIELDS: Fields<TransitGatewayAttachmentOptions> = {
  transitGatewayId: required(is.string),
  tier: required(is.string),
  zones: is.strings,
  applianceModeSupport: is.boolean,
  dnsSupport: is.boolean,
  ipv6Support: is.boolean,
  defaultRouteTableAssociation: is.boolean,
  defaultRouteTablePropagation: is.boolean,
  tags: is.tags,
  ...ENTRY_FIELDS,
};

interface Attachment {
  readonly id: string;
  /** By way of the attachment, since AWS refuses a route to a gateway that is not attached yet. */
  readonly transitGatewayId: string;
  readonly options: TransitGatewayAttachmentOptions;
}

const asSwitch = (value: boolean | undefined) => (value === undefined ? undefined : value ? "enable" : "disable");

/** The attachments of a VPC to transit gateways. */
export class TransitGateways {
  private readonly group: KeyedGroup;
  private readonly attachments = new Map<string, Attachment>();

  constructor(
    private readonly layout: Layout,
    private readonly site: Site,
    private readonly subnets: Subnets,
  ) {
    this.group = new KeyedGroup(layout.entry, "transit_gateway");
  }

  public get keys(): string[] {
    return this.group.keys;
  }

  public idOf(key: string): string {
    return lookUp(this.layout.entry, this.attachments, key, "transit gateway").id;
  }

  /** The attachment that a route leads through, by its key or by its gateway's id. */
  public find({ transitGateway, transitGatewayId }: RouteTarget): Attachment | undefined {
    if (transitGateway !== undefined) return this.attachments.get(transitGateway.normalize("NFC"));
    return [...this.attachments.values()].find(({ options }) => options.transitGatewayId === transitGatewayId);
  }

  public add(key: string, options: TransitGatewayAttachmentOptions): void {
    checkFields(this.group, options, FIELDS, key);
    const { region, vpcId } = this.site;
    const entry = enter(this.group, key, options, this.site);
    reportAll(entry, idProblems("transitGatewayId", [options.transitGatewayId], "tgw-"));
    const cells = this.subnets.select(entry, options, "the attachment would have no interface");
    const family = cells[0] && familyOf(cells[0].tier, this.layout);
    if (family === IpFamily.IPV6) {
      report(entry, `tier "${options.tier}" is IPv6 only, and an attachment needs IPv4. Give another tier.`);
    } else if (family === IpFamily.IPV4 && options.ipv6Support) {
      report(entry, `ipv6Support is set, but tier "${options.tier}" has no IPv6. Give a dual-stack tier.`);
    }
    const kept = (field: "defaultRouteTableAssociation" | "defaultRouteTablePropagation") =>
      orReset(entry, field, options[field], true);
    const attachment = aws.transitAttachment(entry, UNNAMED, {
      region,
      vpcId,
      transitGatewayId: options.transitGatewayId,
      subnetIds: this.subnets.idList(cells),
      applianceModeSupport: asSwitch(options.applianceModeSupport),
      dnsSupport: asSwitch(options.dnsSupport),
      ipv6Support: asSwitch(options.ipv6Support),
      transitGatewayDefaultRouteTableAssociation: kept("defaultRouteTableAssociation"),
      transitGatewayDefaultRouteTablePropagation: kept("defaultRouteTablePropagation"),
      tags: this.site.nameTag(entry, key),
    });
    entry.markMain(attachment);
    this.subnets.hold(entry, cells);
    this.attachments.set(entry.key, { id: attachment.id, transitGatewayId: attachment.transitGatewayId, options });
  }
}
