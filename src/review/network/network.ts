// The VPCs and subnets of a stack or state, and which rules and routes hold in each.
import { IPV4, IPV6, PRIVATE, spanOf } from "../../net/addresses";
import { Cidr, contains, formatCidr, tryParseCidr } from "../../net/cidr";
import { common, Span } from "../../net/spans";
import { ALL_TRAFFIC } from "../../net/traffic";
import { Unknown } from "../../terraform/expression/values";
import { append, unique } from "../../util/collections";
import { Line, line } from "../../util/line";
import { Source } from "../source";
import { AwsLists } from "./aws-lists";
import { DEFAULTS, Outlook, Resource, Resources, STAND_IN_RANGES, switchOf } from "./resources";
import { byRank, Peer, routeRank, Rule, RuleList } from "./rules";

export interface Subnet {
  readonly id: string;
  readonly resource: Resource;
  readonly vpcId: string;
  readonly ranges: readonly Peer[];
}

/** The list that holds for a subnet, and why it might be another. */
export interface Attachment {
  readonly list: RuleList;
  readonly doubt?: Line;
}

const ATTACHMENTS = {
  acl: { type: "aws_network_acl_association", argument: "network_acl_id", fallback: DEFAULTS.acl },
  routeTable: { type: "aws_route_table_association", argument: "route_table_id", fallback: DEFAULTS.table },
};
type Attached = keyof typeof ATTACHMENTS;

/** Where a range that is not known yet is taken to lie. */
export const PRIVATE_IPV4 = common(PRIVATE, [IPV4]);
const STAND_INS = tryParseCidr(STAND_IN_RANGES)!;
export const STAND_IN_SPAN = spanOf(STAND_INS);

export class Network {
  public readonly resources: Resources;
  public readonly lists: AwsLists;
  public readonly subnets: ReadonlyMap<string, Subnet>;
  private readonly indexes = new Map<string, Map<string | undefined, Resource[]>>();
  private readonly routes = new Map<string, Rule[]>();
  private readonly vagueLinks = new Map<Attached, Resource | undefined>();

  constructor(source: Source, outlook?: Outlook) {
    const resources = (this.resources = new Resources(source, outlook));
    this.lists = new AwsLists(resources);
    const subnets = resources.of("aws_subnet").map((resource): Subnet => {
      const [id, vpcId] = [resources.idOf(resource), resources.link(resource, "vpc_id") ?? ""];
      return { id, resource, vpcId, ranges: this.rangesIn(resource) };
    });
    this.subnets = new Map(subnets.map((subnet) => [subnet.id, subnet]));
  }

  /** The resources of a type whose argument names an object, alone or in a list. */
  public naming(id: string | undefined, type: string, argument: string): Resource[] {
    const name = `${type}.${argument}`;
    if (!this.indexes.has(name)) {
      const index = new Map<string | undefined, Resource[]>();
      for (const resource of this.resources.of(type)) {
        for (const link of this.resources.links(resource, argument)) append(index, link, resource);
      }
      this.indexes.set(name, index);
    }
    return this.indexes.get(name)!.get(id) ?? [];
  }

  /** Empty for a VPC that is managed elsewhere. */
  public rangesOfVpc(id: string): Peer[] {
    const vpc = this.resources.get(id);
    const more = ["ipv4", "ipv6"].flatMap((it) => this.naming(id, `aws_vpc_${it}_cidr_block_association`, "vpc_id"));
    return [...(vpc ? [vpc] : []), ...more].flatMap((resource) => this.rangesIn(resource));
  }

  public attached(subnet: Subnet, kind: Attached): Attachment {
    const { resources } = this;
    const { type, argument, fallback } = ATTACHMENTS[kind];
    const [association] = this.naming(subnet.id, type, "subnet_id");
    const [holder] = kind === "acl" ? this.naming(subnet.id, "aws_network_acl", "subnet_ids") : [];
    const [main] = kind === "acl" ? [] : this.naming(subnet.vpcId, "aws_main_route_table_association", "vpc_id");
    const vpc = resources.get(subnet.vpcId);
    const link = association ?? holder ?? main;
    const id = link && (link === holder ? resources.idOf(link) : resources.link(link, argument));
    const list = this.lists.get(id ?? (vpc && resources.link(vpc, fallback)) ?? `${subnet.vpcId}.${fallback}`, kind);
    const condition = link && switchOf(link, subnet.resource);
    if (condition) return { list, doubt: line`${condition} decides whether ${link.address} exists` };
    const vague = (association ?? holder) ? undefined : this.vagueLink(kind);
    return { list, doubt: vague && line`${vague.address} may be for this subnet` };
  }

  /** A table's routes with those that AWS adds, in order. */
  public routesOf({ id, egress }: RuleList, vpcId = this.vpcOfTable(id)): Rule[] {
    if (this.routes.has(id)) return this.routes.get(id)!;
    const route = { traffic: [ALL_TRAFFIC], address: this.resources.nameOf(id) };
    // A route of the user's for the same range takes the place of one of these.
    const local = this.rangesOfVpc(vpcId).map((peer): Rule => ({
      ...route,
      detail: "local route",
      action: "local",
      way: "local",
      rank: routeRank(peer) + 0.5,
      peers: [peer],
    }));
    const table = this.resources.get(id);
    const gateways = [
      ...(table ? this.resources.links(table, "propagating_vgws") : []),
      ...this.naming(id, "aws_vpn_gateway_route_propagation", "route_table_id").flatMap((it) =>
        this.resources.links(it, "vpn_gateway_id"),
      ),
    ];
    // A VPN is taken to announce private ranges, or a default route.
    const announced = unique(gateways).flatMap((action) =>
      [
        { rank: -129, spans: PRIVATE },
        { rank: 1, spans: [IPV4, IPV6] },
      ].map(({ rank, spans }): Rule => {
        return {
          ...route,
          detail: "propagated route",
          action,
          way: "vpn",
          rank,
          peers: [{ text: `what ${action} announces`, kind: "name", spans }],
        };
      }),
    );
    const routes = [...egress, ...local, ...announced].sort(byRank);
    this.routes.set(id, routes);
    return routes;
  }

  /** A range as text. One that only stands in for a range that AWS will pick is named by its owner. */
  public readonly nameOfRange = (cidr: Cidr): string => {
    if (!contains(STAND_INS, cidr)) return formatCidr(cidr);
    const span = spanOf(cidr);
    const owners = [...this.resources.of("aws_subnet"), ...this.resources.of("aws_vpc")];
    const owner = owners.find((it) =>
      this.rangesIn(it).some(({ spans: [own] }) => own.first <= span.first && span.last <= own.last),
    );
    return owner ? `IPv6 addresses of ${owner.address}` : "IPv6 addresses of a VPC";
  };

  /** The addresses that the VPCs are known to have. */
  public get ownAddresses(): Span[] {
    const ofVpcs = this.resources.of("aws_vpc").flatMap((vpc) => this.rangesOfVpc(this.resources.idOf(vpc)));
    const ranges = [...ofVpcs, ...[...this.subnets.values()].flatMap((subnet) => subnet.ranges)];
    return [STAND_IN_SPAN, ...ranges.flatMap(({ kind, spans }) => (kind === "range" ? spans : []))];
  }

  private vpcOfTable(id: string): string {
    const table = this.resources.get(id);
    return (
      (table?.type === "aws_route_table" && this.resources.link(table, "vpc_id")) || id.slice(0, id.lastIndexOf("."))
    );
  }

  private rangesIn(resource: Resource): Peer[] {
    const { resources } = this;
    const has = (...names: string[]) => names.some((name) => resources.value(resource, name));
    const range = (name: string, within: Span[], isComputed: boolean) => {
      const value =
        resources.value(resource, name) ??
        (isComputed && !resources.isState ? resources.read(resource.address, name) : undefined);
      return value ? [this.lists.rules.range(value, within)] : [];
    };
    return [
      ...range("cidr_block", PRIVATE_IPV4, has("ipv4_ipam_pool_id")),
      ...range("ipv6_cidr_block", [IPV6], has("assign_generated_ipv6_cidr_block", "ipv6_ipam_pool_id")),
    ];
  }

  /** A link whose subnets come from an expression on ours. */
  private vagueLink(kind: Attached): Resource | undefined {
    const { resources } = this;
    const isVague = (link: Resource) =>
      ["subnet_id", "subnet_ids"].some(
        (name) =>
          resources.list(link, name).some((it) => it instanceof Unknown) &&
          resources.mentionedIn([link.values[name], link.values.for_each]).some((id) => this.subnets.has(id)),
      );
    if (!this.vagueLinks.has(kind)) {
      this.vagueLinks.set(
        kind,
        resources.of(ATTACHMENTS[kind].type, ...(kind === "acl" ? ["aws_network_acl"] : [])).find(isVague),
      );
    }
    return this.vagueLinks.get(kind);
  }
}
