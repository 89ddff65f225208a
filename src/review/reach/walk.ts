// Follows a request from one place to another, and its replies back.
import { familyOf, PUBLIC } from "../../net/addresses";
import { meets, Span } from "../../net/spans";
import { ALL_TRAFFIC } from "../../net/traffic";
import { asBoolean } from "../../terraform/expression/values";
import { Line, line } from "../../util/line";
import { Filters, Party } from "./filters";
import { Check, divide, extended, inTurn, noted, Result, withAnyAddress } from "./flow";
import { Network, PRIVATE_IPV4, Subnet } from "../network/network";
import { byRank, routeRank, Rule, ruleLine } from "../network/rules";

const say =
  (result: Result, text: Line, address?: string): Check =>
  (flow) => [noted(flow, result, text, address)];

const notOnTheInternet = (gateway: string, { name }: Party): Check =>
  say("blocks", line`${gateway} leads to the internet, and ${name} is not there`, gateway);

export class Walk {
  private readonly filters: Filters;

  constructor(
    private readonly network: Network,
    request: Span,
  ) {
    this.filters = new Filters(network, request);
  }

  public connect(from: Party, to: Party): Check {
    return inTurn(this.filters.groups(from, "egress", to), this.travel(from, to));
  }

  private travel(from: Party, to: Party): Check {
    const directly = (result: Result, text: Line) =>
      inTurn(say(result, text), this.filters.groups(to, "ingress", from));
    const doubt = from.doubt ?? to.doubt;
    if (doubt) return directly("unknown", doubt);
    if (!from.subnet && !to.subnet) return directly("unknown", line`neither end is in a subnet here`);
    if (from.subnet === to.subnet)
      return directly("passes", line`both ends are in one subnet, where no ACL or route applies`);
    return from.subnet ? this.leave(from, to) : this.enter(from, to);
  }

  private leave(from: Party, to: Party): Check {
    return inTurn(
      this.filters.acl(from, "egress", to),
      this.route(from, to, "the request", (route) => this.follow(route, from, to)),
      this.filters.acl(from, "ingress", to, true),
    );
  }

  private follow({ way, action }: Rule, from: Party, to: Party): Check {
    const target = this.nameOf(action);
    if (way === "local") {
      return to.subnet?.vpcId === from.subnet!.vpcId
        ? this.arrive(from, to, action)
        : say("blocks", line`${to.name} is not in ${this.nameOf(from.subnet!.vpcId)}`);
    }
    if (way === "peering") return this.cross(action, from, to, (flow) => this.arrive(from, to, action)(flow));
    if (way === "nat") return this.translate(action, from, to);
    if (way !== "internet" && way !== "egress-only") return this.beyondSight(way, action);
    if (!meets(to.spans, PUBLIC) || (to.subnet && familyOf(to.spans[0]) === 4)) {
      return notOnTheInternet(target, to);
    }
    return inTurn(
      this.gateway(action, from),
      to.subnet ? this.enter({ ...from, isAnonymous: true }, to) : (flow) => [flow],
    );
  }

  /** The last leg within or between VPCs. The replies must go back by the way that the request came. */
  private arrive(from: Party, to: Party, way: string): Check {
    const back = (route: Rule): Check => {
      if (route.action === way) return (flow) => [flow];
      if (["transit", "vpn", "other"].includes(route.way!)) return this.beyondSight(route.way, route.action);
      return say("blocks", line`the replies do not go back the way that the request came`, route.address);
    };
    return inTurn(this.admit(from, to), this.route(to, from, "the replies", back));
  }

  private admit(from: Party, to: Party): Check {
    const { filters } = this;
    return inTurn(
      filters.acl(to, "ingress", from),
      filters.groups(to, "ingress", from),
      filters.acl(to, "egress", from, true),
    );
  }

  /** From outside, the route of the replies tells by which way a request can come in. */
  private enter(from: Party, to: Party): Check {
    const wayIn = ({ way, action }: Rule): Check => {
      const target = this.nameOf(action);
      if (way === "nat" || way === "egress-only") return say("blocks", line`${target} lets no connection in`, target);
      if (way === "peering")
        return this.cross(action, to, from, say("blocks", line`the request came by the internet`, target));
      if (way === "local") return say("blocks", line`${from.name} is not in ${this.nameOf(to.subnet!.vpcId)}`);
      if (way !== "internet") return this.beyondSight(way, action);
      if (!meets(from.spans, PUBLIC)) return notOnTheInternet(target, from);
      return this.gateway(action, to);
    };
    return inTurn(this.route(to, from, "the replies", wayIn), this.admit(from, to));
  }

  private gateway(id: string, { name, subnet, spans, hasPublicAddress }: Party): Check {
    const target = this.nameOf(id);
    const needsAddress = familyOf(spans[0]) === 4;
    if (needsAddress && hasPublicAddress === false)
      return say("blocks", line`${name} has no public address, which ${target} needs`, target);
    const [edgeTable] = this.network.naming(id, "aws_route_table_association", "gateway_id");
    const block = subnet && this.publicAccessBlock(subnet);
    const doubt =
      (needsAddress &&
        hasPublicAddress === "perhaps" &&
        line`only a plan can tell whether ${name} has a public address`) ||
      (edgeTable && line`${edgeTable.address} gives ${target} routes of its own`) ||
      (block && line`${block.address} may block traffic with the internet`);
    if (doubt) return say("unknown", doubt, target);
    const condition = needsAddress && hasPublicAddress === undefined ? ", for a host that has a public address" : "";
    return say("passes", line`${target} connects it with the internet${[condition]}`, target);
  }

  private publicAccessBlock({ id, vpcId, resource: { region } }: Subnet) {
    const { resources } = this.network;
    const EXCLUSION = "aws_vpc_block_public_access_exclusion";
    const exclusions = [
      ...this.network.naming(id, EXCLUSION, "subnet_id"),
      ...this.network.naming(vpcId, EXCLUSION, "vpc_id"),
    ];
    if (
      exclusions.some(
        (it) =>
          it.presence === true && resources.value(it, "internet_gateway_exclusion_mode") === "allow-bidirectional",
      )
    )
      return undefined;
    return resources
      .of("aws_vpc_block_public_access_options")
      .find(
        (it) =>
          resources.value(it, "internet_gateway_block_mode") !== "off" &&
          (!it.region || !region || it.region === region),
      );
  }

  private cross(id: string, near: Party, far: Party, onward: Check): Check {
    const { resources } = this.network;
    const [peering, name] = [resources.get(id), this.nameOf(id)];
    const sides = peering ? ["vpc_id", "peer_vpc_id"].flatMap((it) => resources.links(peering, it)) : [];
    const other = sides.find((side) => side !== near.subnet!.vpcId);
    const isUnseen = other === undefined || (!resources.get(other) && other !== far.subnet?.vpcId);
    if (isUnseen && !far.isInternet)
      return say("unknown", line`${name} leads to a VPC that is managed elsewhere`, name);
    if (other === undefined || other !== far.subnet?.vpcId) {
      return say(
        "blocks",
        line`${name} leads to ${this.nameOf(other ?? "another VPC")}, which does not hold ${far.name}, and a peering is not transitive`,
        name,
      );
    }
    const accepters = this.network.naming(id, "aws_vpc_peering_connection_accepter", "vpc_peering_connection_id");
    const isAccepted = [peering!, ...accepters].some(
      (it) =>
        asBoolean(resources.value(it, "auto_accept") ?? false) || resources.value(it, "accept_status") === "active",
    );
    return inTurn(
      isAccepted
        ? say("passes", line`${name} leads to ${this.nameOf(other)}`, name)
        : say("unknown", line`nothing here accepts ${name}`, name),
      onward,
    );
  }

  /** A NAT gateway receives the request like a host in its subnet, and sends it on as its own. */
  private translate(id: string, from: Party, to: Party): Check {
    const { resources, subnets } = this.network;
    const [nat, name] = [resources.get(id), this.nameOf(id)];
    if (!nat || from.part === "nat" || familyOf(to.spans[0]) === 6) {
      const isLoop = from.part === "nat" && from.name === name;
      return isLoop
        ? say("blocks", line`the subnet of ${name} routes back to it`, name)
        : this.beyondSight("other", id);
    }
    if (resources.value(nat, "availability_mode") === "regional") {
      const gateway = { name, part: "nat", spans: PRIVATE_IPV4, subnet: from.subnet, hasPublicAddress: true } as const;
      return meets(to.spans, PUBLIC) && !to.subnet ? this.gateway(id, gateway) : notOnTheInternet(name, to);
    }
    const subnet = subnets.get(resources.link(nat, "subnet_id") ?? "");
    const range = subnet?.ranges.find(({ kind, spans }) => kind === "range" && familyOf(spans[0]) === 4);
    if (!subnet || !range)
      return say("unknown", line`the subnet of ${name} is managed elsewhere, or its range is not known`, name);
    if (subnet === from.subnet) return say("blocks", line`the subnet of ${name} routes back to it`, name);

    const own = this.network.lists.rules.range(resources.value(nat, "private_ip") ?? "");
    const { spans } = own.kind === "range" ? own : range;
    const hasPublicAddress = resources.value(nat, "connectivity_type") !== "private";
    const isUnfixed = own.kind !== "range";
    const gateway: Party = { name, part: "nat", spans, subnet, hasPublicAddress, isUnfixed, isAnonymous: true };
    const onward = inTurn(
      this.arrive(from, gateway, "local"),
      say("passes", line`${name} sends it on from its own address`, name),
      this.connect(gateway, to),
    );
    return (flow) => withAnyAddress(onward({ ...flow, nat: spans }), gateway, "nat");
  }

  private beyondSight(way: Rule["way"], id: string): Check {
    const name = this.nameOf(id);
    return say(
      "unknown",
      way === "transit"
        ? line`the transit gateway ${name} decides by its own route tables`
        : line`what ${name} does with it is not modelled`,
      name,
    );
  }

  /** Looks up the other party in a subnet's table, and goes on by each route that is found. */
  private route({ subnet }: Party, other: Party, what: string, onward: (route: Rule) => Check): Check {
    const { list, doubt = list.unseen } = this.network.attached(subnet!, "routeTable");
    const [owner, table] = [subnet!.resource.address, this.nameOf(list.id)];
    const isNeighbour = other.subnet?.vpcId === subnet!.vpcId;
    if (doubt) return say("unknown", line`${owner}: its routes are not known, as ${doubt}`, table);
    const routes = this.network.routesOf(list, subnet!.vpcId);
    const hasKnownRange = routes.some(
      ({ way, peers: [peer] }) => way === "local" && peer.kind === "range" && meets(peer.spans, other.spans),
    );
    if (!isNeighbour && !other.subnet && !this.network.resources.get(subnet!.vpcId) && !meets(other.spans, PUBLIC)) {
      return say("unknown", line`${other.name} may be in ${subnet!.vpcId}, which is managed elsewhere`, table);
    }
    const all =
      isNeighbour && (!hasKnownRange || other.subnet!.ranges.some(({ kind }) => kind !== "range"))
        ? [...routes, localRouteTo(other, table)].sort(byRank)
        : routes;

    return (flow) =>
      divide(flow[other.part], all).flatMap(({ spans, decision: { rule, rival }, decisionAt }) => {
        const share = { ...flow, [other.part]: spans };
        if (rival)
          return noted(
            share,
            "unknown",
            line`${owner}: ${ruleLine(rival.rule)} may take ${[what]}, depending on ${rival.doubt}`,
            rival.rule.address,
          );
        if (!rule)
          return noted(share, "blocks", line`${owner}: ${table} has no route for ${[what]} to ${other.name}`, table);
        const routed = extended(share, "passes", (connection) => {
          const route = decisionAt(connection[other.part]).rule!;
          const text =
            route.way === "local"
              ? line`${owner}: the local route keeps ${[what]} in the VPC`
              : line`${owner}: ${ruleLine(route)} sends ${[what]} to ${this.nameOf(route.action)}`;
          return { result: "passes", address: route.address, text };
        });
        return onward(rule)(routed);
      });
  }

  private nameOf(id: string): string {
    return this.network.resources.nameOf(id);
  }
}

/** The subnets of one VPC reach each other whatever its range is. */
function localRouteTo({ spans, subnet }: Party, address: string): Rule {
  const range = subnet!.ranges.find((it) => familyOf(it.spans[0]) === familyOf(spans[0]))!;
  const peers = [{ ...range, kind: "range" as const, spans }];
  return { address, action: "local", way: "local", rank: routeRank(range) + 0.5, traffic: [ALL_TRAFFIC], peers };
}
