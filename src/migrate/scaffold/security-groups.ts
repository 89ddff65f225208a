import { append, groupBy, sortBy } from "../../util/collections";
import { groupRuleType, inlineRules, LEGACY_GROUP_RULE, legacyPermissions } from "../../identity/match/rules";
import { SERVICES } from "../../net/services";
import { regionOf, trafficOf } from "./acls";
import { call, Code, Keys, mapOf, Props, slugOf, unless, unlessEmpty } from "./code";
import { refer, Work } from "./draft";
import { Attributes, Item, tagsBeyond } from "./inventory";

const DIRECTIONS = ["ingress", "egress"];
const PEERS = ["cidr_ipv4", "cidr_ipv6", "prefix_list_id", "referenced_security_group_id"];

/** One peer of one kind of traffic, which is one rule to AWS. */
interface Permission {
  readonly direction: string;
  readonly traffic: ReturnType<typeof trafficOf>;
  readonly peer: string;
  readonly description?: string;
  readonly item?: Item;
}

export function declareSecurityGroups(work: Work): void {
  const { app, state, references } = work;
  const permissions = permissionsByGroup(work);
  const made = state.of("aws_security_group");
  const prefixes = groupBy(made, (group) => `${group.text("vpc_id")} ${group.text("name_prefix")}`);
  const others = [...permissions].filter(([id]) => !state.get("aws_security_group", id));
  const groups = [
    ...made.map((item) => ({ id: item.id, item, isMade: true })),
    ...others.map(([id, [{ item }]]) => ({ id, item: item!, isMade: false })),
  ].map((group) => {
    const key = app.ids.take(group.isMade ? group.item.slug : group.item.label);
    const variable = app.variable(key, "group");
    if (group.isMade) references.set(group.id, new Code(`${variable}.securityGroupId`));
    return { ...group, key, variable };
  });
  const keysById = new Map(groups.flatMap(({ id, key, isMade }) => (isMade ? [[id, key]] : [])));

  for (const { id, item, isMade, key, variable } of groups) {
    const [vpcId, prefix] = [item.text("vpc_id"), item.text("name_prefix")];
    // A prefix that other groups share would not tell `adopt` which is which.
    const namePrefix = prefix !== "terraform-" && prefixes.get(`${vpcId} ${prefix}`)?.length === 1 ? prefix : undefined;
    const groupName = namePrefix ? undefined : item.text("name");
    const props: Props = isMade
      ? {
          vpcId: refer(work, vpcId),
          region: regionOf(work, item, vpcId),
          groupName,
          namePrefix,
          description: unless(item.text("description"), "Managed by Terraform"),
          name: unless(item.tags.Name, groupName ?? key),
          tags: tagsBeyond(item, {}, "Name"),
        }
      : { securityGroupId: id, region: regionOf(work, item, undefined) };
    for (const [direction, all] of groupBy(permissions.get(id) ?? [], (it) => it.direction)) {
      const rules = rulesOf(
        work,
        all,
        { id, tags: isMade ? (props.tags as Record<string, string>) : undefined },
        keysById,
      );
      // Groups may refer to each other, so such rules come once all groups are there.
      const isLate = ([, rule]: [string, Props]) =>
        Object.values(rule.securityGroups ?? {}).some((it) => it instanceof Code);
      props[direction] = mapOf(rules.filter((rule) => !isLate(rule)));
      for (const rule of rules.filter(isLate))
        app.add(call(`${variable}.add${direction === "ingress" ? "In" : "E"}gress`, ...rule));
    }
    if (isMade) state.cover(item);
    app.declare(variable, call(`new ${app.use("SecurityGroupRules")}`, new Code("stack"), key, props));
  }
}

/** From rules of both styles and from inline lists, each permission once. */
function permissionsByGroup({ state }: Work): Map<string, Permission[]> {
  const byGroup = new Map<string, Permission[]>();
  const seen = new Set<string>();
  const add = (type: string, rule: Attributes, item?: Item) => {
    const [groupId = "", direction] = [rule.text("security_group_id"), type.split("_").at(-2)!];
    const numbers = ["from_port", "to_port"].map((name) => rule.number(name) ?? -1);
    const traffic = trafficOf(rule.text("ip_protocol"), numbers, numbers);
    const peer = PEERS.map((name) => rule.text(name)).find(Boolean);
    const identity = JSON.stringify([groupId, direction, traffic, peer]);
    state.cover(item);
    if (!peer || seen.has(identity)) return;
    seen.add(identity);
    append(byGroup, groupId, { direction, traffic, peer, description: rule.text("description"), item });
  };
  for (const item of DIRECTIONS.flatMap((direction) => state.of(groupRuleType(direction)))) add(item.type, item, item);
  for (const item of state.of(LEGACY_GROUP_RULE)) {
    for (const { type, values } of legacyPermissions(item.values)) add(type, new Attributes(values), item);
  }
  for (const group of state.of("aws_security_group")) {
    for (const { type, values } of inlineRules(group.type, group.values)) add(type, new Attributes(values));
  }
  return byGroup;
}

function rulesOf(
  work: Work,
  all: Permission[],
  group: { id: string; tags?: Record<string, string> },
  groupKeys: Map<string, string>,
): [string, Props][] {
  const tagsOf = ({ item }: Permission) => tagsBeyond(item, group.tags ?? {});
  const alike = groupBy(all, (it) => JSON.stringify([it.traffic, it.description, tagsOf(it)]));
  const keys = new Keys();
  return sortBy(alike, ([likeness]) => likeness).map(([, permissions]) => {
    const [{ traffic, description }] = permissions;
    const { protocol, fromPort, toPort = fromPort } = traffic;
    const [service] =
      [...SERVICES].find(([, it]) => it.protocol === protocol && it.from === fromPort && it.to === toPort) ?? [];
    const peers = permissions.map(({ peer }) => peer).sort();
    const named = (pattern: RegExp) =>
      mapOf(
        peers
          .filter((it) => pattern.test(it) && it !== group.id)
          .map((it) => [groupKeys.get(it) ?? it.replace("/", "-"), refer(work, it)]),
      );
    const rule = {
      ...(service ? { service } : { ...traffic, protocol: unless(protocol, "tcp") }),
      cidrBlocks: unlessEmpty(peers.filter((it) => /[.:]/.test(it))),
      securityGroups: named(/^(\d+\/)?sg-/),
      prefixLists: named(/^pl-/),
      self: peers.includes(group.id) || undefined,
      description,
      tags: tagsOf(permissions[0]),
    };
    return [
      keys.take(
        service ?? slugOf(description)?.split("-").slice(0, 4).join("-") ?? slugOf(Object.values(traffic).join(" "))!,
      ),
      rule,
    ];
  });
}
