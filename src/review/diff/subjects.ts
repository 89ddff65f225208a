// Pairs the rules of two networks: each list with itself, and for a subnet or host that changes lists, its old with its new.
import { groupBy, unique } from "../../util/collections";
import { azureLists, emptyAzureList, noNsg } from "../network/azure-lists";
import { HOST_TYPES, ofHost } from "../network/ends";
import { Network } from "../network/network";
import { Direction, Rule, RuleList } from "../network/rules";

type Rules = Record<Direction, readonly Rule[]>;

export interface Subject {
  readonly address: string;
  readonly kind: RuleList["kind"];
  readonly before: Rules;
  readonly after: Rules;
  readonly isSensitive: boolean;
}

/** A subnet or a host, and its lists of one kind. */
interface User {
  readonly id: string;
  readonly kind: RuleList["kind"];
  readonly lists: readonly RuleList[];
}

const AZURE_LINKS = [
  [
    "nsg",
    "azurerm_subnet",
    "azurerm_subnet_network_security_group_association",
    "subnet_id",
    "network_security_group_id",
  ],
  [
    "nsg",
    "azurerm_network_interface",
    "azurerm_network_interface_security_group_association",
    "network_interface_id",
    "network_security_group_id",
  ],
  ["routeTable", "azurerm_subnet", "azurerm_subnet_route_table_association", "subnet_id", "route_table_id"],
] as const;

class Side {
  public readonly lists: Map<string, RuleList>;
  public readonly users: Map<string, User>;
  private readonly azure: Map<string, RuleList>;

  constructor(public readonly network: Network) {
    this.azure = new Map(azureLists(network.resources).map((list) => [list.id, list]));
    const users = [...this.awsUsers(), ...this.azureUsers()];
    this.users = new Map(users.map((user) => [`${user.kind} ${user.id}`, user]));
    this.lists = new Map([...network.lists.all.map((list) => [list.id, list] as const), ...this.azure]);
  }

  /** What a list that this side lacks amounts to. */
  public inPlaceOf({ id, kind, isAzure }: RuleList): Rules {
    if (isAzure || kind === "nsg") return emptyAzureList(id, kind === "nsg" ? kind : "routeTable");
    return this.rulesOf([this.network.lists.get(id, kind)]);
  }

  public rulesOf(lists: readonly RuleList[]): Rules {
    const [first] = lists;
    if (first.kind === "routeTable" && !first.isAzure) return { ingress: [], egress: this.network.routesOf(first) };
    return lists.length === 1
      ? first
      : { ingress: lists.flatMap((it) => it.ingress), egress: lists.flatMap((it) => it.egress) };
  }

  private awsUsers(): User[] {
    const { network } = this;
    const subnets = [...network.subnets.values()].flatMap((subnet) =>
      (["acl", "routeTable"] as const).map((kind) => ({
        id: subnet.id,
        kind,
        lists: [network.attached(subnet, kind).list],
      })),
    );
    const hosts = network.resources.of(...HOST_TYPES).flatMap((host): User | [] => {
      const groups = ofHost(network, host)[0]?.groups;
      return groups
        ? {
            id: network.resources.idOf(host),
            kind: "securityGroup",
            lists: groups.map((id) => network.lists.get(id, "securityGroup")),
          }
        : [];
    });
    return [...subnets, ...hosts];
  }

  private azureUsers(): User[] {
    const { network } = this;
    return AZURE_LINKS.flatMap(([kind, type, linkType, own, other]) =>
      network.resources.of(type).map((resource) => {
        const id = network.resources.idOf(resource);
        const [listId] = network.naming(id, linkType, own).flatMap((link) => network.resources.links(link, other));
        const none = kind === "nsg" && listId === undefined ? noNsg() : emptyAzureList(listId ?? "", kind);
        return { id, kind, lists: [this.azure.get(listId) ?? none] };
      }),
    );
  }
}

export function subjectsOf(old: Network, now: Network): Subject[] {
  const [before, after] = [new Side(old), new Side(now)];
  const nameOf = (id: string) => now.resources.get(id)?.address ?? old.resources.nameOf(id);
  const idsOf = ({ lists }: User) =>
    lists
      .map(({ id }) => id)
      .sort()
      .join();

  const switched = [...after.users].flatMap(([key, user]): Subject | [] => {
    const was = before.users.get(key);
    if (!was || idsOf(was) === idsOf(user)) return [];
    const isSensitive = [...was.lists, ...user.lists].some((list) => list.isSensitive);
    return {
      address: nameOf(user.id),
      kind: user.kind,
      before: before.rulesOf(was.lists),
      after: after.rulesOf(user.lists),
      isSensitive,
    };
  });

  // A list that comes or goes says nothing new if all its users are reported above.
  const isCoveredIn = (side: Side, other: Side) => {
    const uses = [...side.users].flatMap(([key, { lists }]) => lists.map(({ id }) => ({ id, key })));
    const byList = groupBy(uses, ({ id }) => id);
    return (id: string) =>
      byList
        .get(id)
        ?.every(({ key }) => other.users.has(key) && !other.users.get(key)!.lists.some((it) => it.id === id));
  };
  const [isGoneForAll, isNewForAll] = [isCoveredIn(before, after), isCoveredIn(after, before)];
  const lists = unique([...after.lists.keys(), ...before.lists.keys()]).flatMap((id): Subject | [] => {
    const [was, is] = [before.lists.get(id), after.lists.get(id)];
    const { kind } = (is ?? was)!;
    if (kind !== "securityGroup" && ((!was && isNewForAll(id)) || (!is && isGoneForAll(id)))) return [];
    return {
      address: nameOf(id),
      kind,
      before: was ? before.rulesOf([was]) : before.inPlaceOf(is!),
      after: is ? after.rulesOf([is]) : after.inPlaceOf(was!),
      isSensitive: !!(was?.isSensitive || is?.isSensitive),
    };
  });
  return [...lists, ...switched];
}
