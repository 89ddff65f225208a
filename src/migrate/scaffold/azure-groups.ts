// Azure's resource groups and security groups.
import { groupBy, sortBy } from "../../util/collections";
import { call, Code, Keys, mapOf, Props, slugOf, unless, unlessEmpty } from "./code";
import { Work } from "./draft";
import { Attributes, Item, tagsBeyond } from "./inventory";

export const AZURE = "cdktf-keyed/azure";

const groupKey = (name: string | undefined) => `resource group ${name}`;

/** An entry's key and its name, which the key stands for where it can. */
export function named(keys: Keys, name: string | undefined = ""): [key: string, name: string | undefined] {
  const key = keys.take(/^[\w.()-]+$/.test(name) && name !== "__proto__" ? name : (slugOf(name) ?? "main"));
  return [key, unless(name, key)];
}

/** Another spelling of the group's name would replace the object, so only the very same one becomes a reference. */
export function placementOf({ references }: Work, item: Attributes): Props {
  const name = item.text("resource_group_name");
  return { resourceGroupName: references.get(groupKey(name)) ?? name, location: item.text("location") };
}

export function declareResourceGroups({ app, state, references }: Work): void {
  const keys = new Keys();
  const groups = state.of("azurerm_resource_group").map((item): [string, Props] => {
    const [key, name] = named(keys, item.text("name"));
    state.cover(item);
    references.set(groupKey(item.text("name")), new Code(`${call("groups.group", key).text}.name`));
    return [
      key,
      { name, location: item.text("location"), managedBy: item.text("managed_by"), tags: tagsBeyond(item, {}) },
    ];
  });
  if (groups.length > 0)
    app.declare(
      "groups",
      call(`new ${app.use("ResourceGroups", AZURE)}`, new Code("stack"), "groups", { groups: mapOf(groups) }),
    );
}

/** The children of an object, of their own and inline. One that is only inline gets the id to import it by. */
export function childrenOf(
  own: Item[],
  inline: Attributes[],
  idOf: (name: string) => string,
): { child: Attributes; importId?: string }[] {
  const names = new Set(own.map((it) => it.text("name")?.toLowerCase()));
  const others = inline.filter((it) => !names.has(it.text("name")?.toLowerCase()));
  return [
    ...own.map((child) => ({ child })),
    ...others.map((child) => ({ child, importId: idOf(child.text("name") ?? "") })),
  ];
}

/** Objects by the id of the one that they lie in. */
export const byParentId = (items: Item[]) => groupBy(items, ({ id }) => id.toLowerCase().replace(/(\/[^/]+){2}$/, ""));

export function declareNsgs(work: Work): void {
  const { app, state, references } = work;
  const rulesByGroup = byParentId(state.of("azurerm_network_security_rule"));
  const declare = (label: string, id: string, props: Props, inline: Attributes[] = []) => {
    const own = rulesByGroup.get(id.toLowerCase()) ?? [];
    own.forEach((rule) => state.cover(rule));
    const keys = new Keys();
    const rules = childrenOf(own, inline, (name) => `${id}/securityRules/${name}`);
    const ordered = sortBy(rules, ({ child }) => `${child.text("direction")}${child.text("priority")?.padStart(4)}`);
    const entries = ordered.map(({ child, importId }) => {
      const [key, name] = named(keys, child.text("name"));
      return [key, { name, ...ruleOf(child), importId }] as const;
    });
    const key = app.ids.take(label);
    const variable = app.variable(key, "group");
    app.declare(
      variable,
      call(`new ${app.use("NsgRuleSet", AZURE)}`, new Code("stack"), key, { ...props, rules: mapOf(entries) }),
    );
    return variable;
  };
  for (const item of state.of("azurerm_network_security_group")) {
    state.cover(item);
    const props = { ...placementOf(work, item), name: item.text("name"), tags: tagsBeyond(item, {}) };
    const variable = declare(slugOf(item.text("name")) ?? item.label, item.id, props, item.blocks("security_rule"));
    references.set(item.id.toLowerCase(), new Code(`${variable}.networkSecurityGroupId`));
  }
  for (const [first] of [...rulesByGroup.values()].filter(([rule]) => !state.isCovered(rule))) {
    const networkSecurityGroupName = first.text("network_security_group_name");
    const { resourceGroupName } = placementOf(work, first);
    declare(slugOf(networkSecurityGroupName) ?? first.label, first.id.replace(/(\/[^/]+){2}$/, ""), {
      networkSecurityGroupName,
      resourceGroupName,
    });
  }
}

function ruleOf(rule: Attributes): Props {
  const side = (name: string): Props => ({
    [`${name}PortRange`]:
      name === "source" ? unless(rule.text(`${name}_port_range`), "*") : rule.text(`${name}_port_range`),
    [`${name}PortRanges`]: unlessEmpty(rule.list(`${name}_port_ranges`)),
    [`${name}AddressPrefix`]: unless(rule.text(`${name}_address_prefix`), "*"),
    [`${name}AddressPrefixes`]: unlessEmpty(rule.list(`${name}_address_prefixes`)),
    [`${name}ApplicationSecurityGroupIds`]: unlessEmpty(rule.list(`${name}_application_security_group_ids`)),
  });
  return {
    priority: rule.number("priority"),
    direction: unless(rule.text("direction"), "Inbound"),
    access: unless(rule.text("access"), "Allow"),
    protocol: unless(rule.text("protocol"), "Tcp"),
    ...side("source"),
    ...side("destination"),
    description: rule.text("description"),
  };
}
