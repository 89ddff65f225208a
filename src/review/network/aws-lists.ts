// Gathers the rules of every ACL, security group and route table, whether they are resources of their own or inline.
import { inlineRules, LEGACY_GROUP_RULE, legacyPermissions } from "../../identity/match/rules";
import { ALL_TRAFFIC } from "../../net/traffic";
import { isFields } from "../../terraform/expression/values";
import { groupBy } from "../../util/collections";
import { line } from "../../util/line";
import { AwsRules, Reading } from "./aws-rules";
import { DEFAULTS, Resource, Resources, switchOf } from "./resources";
import { ALLOW, byRank, DIRECTIONS, EVERYWHERE, isAlike, Rule, RuleList } from "./rules";

type Kind = Exclude<RuleList["kind"], "nsg">;

const PARENTS: Record<Kind, { types: string[]; inline: string[] }> = {
  acl: { types: ["aws_network_acl", "aws_default_network_acl"], inline: [...DIRECTIONS] },
  securityGroup: { types: ["aws_security_group", "aws_default_security_group"], inline: [...DIRECTIONS] },
  routeTable: { types: ["aws_route_table", "aws_default_route_table"], inline: ["route"] },
};

const CHILDREN: Record<string, [kind: Kind, parentArgument: string]> = {
  aws_network_acl_rule: ["acl", "network_acl_id"],
  aws_vpc_security_group_ingress_rule: ["securityGroup", "security_group_id"],
  aws_vpc_security_group_egress_rule: ["securityGroup", "security_group_id"],
  [LEGACY_GROUP_RULE]: ["securityGroup", "security_group_id"],
  aws_route: ["routeTable", "route_table_id"],
};

/** A state lists a parent's rules as of its last refresh, which may be older than the rules' own resources. */
const STALE = "a rule that the state has only in its parent's copy";

export class AwsLists {
  public readonly rules: AwsRules;
  private readonly kinds = new Map<string, Kind>();
  private readonly children: Map<string | undefined, Resource[]>;
  private readonly meddlers = new Map<string, string>();
  private readonly lists = new Map<string, RuleList>();

  constructor(private readonly resources: Resources) {
    this.rules = new AwsRules(resources);
    for (const [kind, { types }] of Object.entries(PARENTS)) {
      for (const parent of resources.of(...types)) this.kinds.set(resources.idOf(parent), kind as Kind);
    }
    this.children = groupBy(resources.of(...Object.keys(CHILDREN)), (child) => {
      const [kind, argument] = CHILDREN[child.type];
      const id = resources.link(child, argument);
      if (!resources.get(id)) this.noteMeddler(child, child.values[argument]);
      if (id !== undefined) this.kinds.set(id, kind);
      return id;
    });
    for (const module of resources.of("module")) this.noteMeddler(module, module.values);
  }

  /** Those that are declared, or have a rule that is. */
  public get all(): RuleList[] {
    return [...this.kinds].map(([id, kind]) => this.get(id, kind));
  }

  public get(id: string, kind: Kind): RuleList {
    if (!this.lists.has(id)) this.lists.set(id, this.read(id, kind));
    return this.lists.get(id)!;
  }

  private noteMeddler({ address }: Resource, value: Resource["values"][string]): void {
    for (const id of this.resources.mentionedIn(value)) this.meddlers.set(id, address);
  }

  private read(id: string, kind: Kind): RuleList {
    const { resources } = this;
    const [parent, children] = [resources.get(id), this.children.get(id) ?? []];
    const list: RuleList = { id, kind, ingress: [], egress: [] };
    const add = (reading: Reading, address: string, doubt?: string, detail?: string) => {
      const { direction, rank, action, way, traffic, peers } = reading;
      list[direction].push({ address, detail, rank, action, way, traffic, peers, doubt: reading.doubt ?? doubt });
    };

    for (const child of children) {
      const { type, values, address } = child;
      const parts =
        type === LEGACY_GROUP_RULE ? legacyPermissions(resources.resolve(values) as typeof values) : [child];
      const doubt = switchOf(child, parent);
      for (const reading of parts.flatMap((part) => this.readingsOf(part))) add(reading, address, doubt);
    }
    const isOfOurVpc = !parent && resources.get(id.slice(0, id.lastIndexOf(".")))?.type === "aws_vpc";
    if (parent) this.addInline(parent, list, add);
    else if (isOfOurVpc && id.endsWith(DEFAULTS.acl)) {
      const open = { rank: 100, action: ALLOW, traffic: [ALL_TRAFFIC], peers: EVERYWHERE };
      for (const direction of DIRECTIONS) add({ ...open, direction }, "the default ACL");
    } else if (!isOfOurVpc || kind === "securityGroup") list.unseen = line`${id} is managed elsewhere`;

    if (this.meddlers.has(id)) list.unseen = line`${this.meddlers.get(id)!} may add to ${resources.nameOf(id)}`;
    list.isSensitive = [parent, ...children].some((it) => it?.secrets?.().length);
    for (const direction of DIRECTIONS) list[direction].sort(byRank);
    return list;
  }

  private addInline(
    parent: Resource,
    list: RuleList,
    add: (reading: Reading, address: string, doubt?: string, detail?: string) => void,
  ): void {
    const { resources } = this;
    const blocks = PARENTS[list.kind as Kind].inline.map((name) => [name, resources.list(parent, name)] as const);
    if (blocks.every(([, items]) => items.length === 0)) return;
    if (blocks.some(([, items]) => !items.every(isFields)))
      list.unseen = line`the rules of ${parent.address} come from an expression`;

    const placeOf = ({ rank, peers, traffic }: Omit<Rule, "address">) =>
      list.kind === "acl" ? rank : `${peers[0]?.text} ${traffic[0].first}`;
    const own = { ingress: groupBy(list.ingress, placeOf), egress: groupBy(list.egress, placeOf) };
    const hasOwn = own.ingress.size + own.egress.size > 0;
    const readings = inlineRules(parent.type, { ...Object.fromEntries(blocks), id: list.id }).flatMap((it) =>
      this.readingsOf(it),
    );
    for (const reading of readings) {
      const rivals = own[reading.direction].get(placeOf(reading)) ?? [];
      if (rivals.some((rival) => list.kind !== "securityGroup" || isAlike(rival, { ...reading, address: "" })))
        continue;
      const detail =
        list.kind === "acl" ? `rule ${reading.rank}` : list.kind === "routeTable" ? "inline route" : "inline rule";
      add(reading, parent.address, resources.isState && hasOwn ? STALE : undefined, detail);
    }
  }

  private readingsOf(rule: Pick<Resource, "type" | "values">): Reading[] {
    if (rule.type === "aws_network_acl_rule") return this.rules.ofAcl(rule);
    if (rule.type === "aws_route") return this.rules.ofRoute(rule);
    const direction = DIRECTIONS.find((it) => rule.type.endsWith(`_${it}_rule`));
    if (direction) return this.rules.ofGroup(rule, direction);
    return DIRECTIONS.flatMap((it) => this.rules.ofGroup(rule, it)).map((it) => ({ ...it, doubt: "its type" }));
  }
}
