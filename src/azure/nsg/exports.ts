import { isNodeMap, Node, NodeMap, Value } from "../../files/document";
import { FileProblems, quoted } from "../../files/problems";
import { Exported, fieldsOf, Translation } from "../../files/rules/exports";
import { SIDES } from "./rule";

const GROUP_TYPE = "microsoft.network/networksecuritygroups";
const RULE_TYPE = `${GROUP_TYPE}/securityrules`;
const DEFAULT_RULE = /^(AllowVnet|AllowAzureLoadBalancer|AllowInternet|DenyAll)(In|Out)Bound$/i;

const isExpression = (value: Value | undefined): value is string =>
  typeof value === "string" && /^\[(?!\[)\s*\w+\(.*\]$/s.test(value);
const typeOf = (map: Exported) => map.text("type")?.toLowerCase();

/** Reads `az network nsg show`, `nsg list` and `nsg rule list`, the REST API's answers, and ARM templates and parameters. */
export const fromAzure: Translation = (map, problems) => {
  if (map.fields.has("resources") && map.fields.has("contentVersion")) return fromTemplate(map, problems);
  const [properties] = map.fields.has("properties") || map.fields.has("Properties") ? map.maps("properties") : [];
  const flat = properties
    ? new Exported(map.line, map.edited(["properties"], Object.fromEntries(properties.fields)))
    : map;
  if (flat.fields.has("securityRules") || flat.fields.has("SecurityRules")) {
    if (flat.text("name") === undefined) return undefined;
    return fieldsOf(map.line, {
      name: flat.node("name"),
      id: flat.node("id"),
      security_rules: flat.node("securityRules"),
    });
  }
  const priority = flat.text("priority");
  if (priority === undefined) return undefined;
  if (Number(priority) >= 65000 && DEFAULT_RULE.test(flat.text("name") ?? "")) return null;
  return fromRule(flat, problems);
};

function fromRule(rule: Exported, problems: FileProblems): NodeMap {
  const more: Record<string, Value> = {};
  const without = typeOf(rule)?.startsWith("microsoft.") ? ["type"] : [];
  for (const [name, { line, value }] of rule.fields) {
    const written = [value, ...(Array.isArray(value) ? value.map((item) => item.value) : [])].find(isExpression);
    if (written && name !== "id") refuseExpression(line, name, written, problems);
    else if (value === "[]" && /(ranges|prefixes|groups|ids)$/i.test(name)) more[name] = null;
  }
  for (const side of SIDES.filter((it) => rule.node(`${it}ApplicationSecurityGroups`))) {
    const field = `${side}ApplicationSecurityGroups`;
    const ids = rule.maps(field).flatMap((group) => group.node("id") ?? []);
    for (const { line, value } of ids) if (isExpression(value)) refuseExpression(line, field, value, problems);
    if (ids.length === 0) continue;
    without.push(field);
    more[`${side}_application_security_group_ids`] = ids;
  }
  const [, groupId] = /^(\/subscriptions\/.+)\/securityRules\/[^/]+$/i.exec(rule.text("id") ?? "") ?? [];
  if (groupId && typeOf(rule) === RULE_TYPE && rule.fields.has("resourceGroup")) {
    Object.assign(more, { nsg_name: groupId.split("/").at(-1), nsg_id: groupId });
  }
  return without.length + Object.keys(more).length > 0 ? rule.edited(without, more) : rule.fields;
}

function refuseExpression(line: number, name: string, written: string, problems: FileProblems): never {
  const remedy = "Write out its value, or export the deployed group with `az network nsg show`.";
  return problems.stop(line, `${name} is ${quoted(written)}, which only a deployment can work out. ${remedy}`);
}

/** A rule stands in its group, or beside it as a resource of its own. The portal's export has each in both places. */
function fromTemplate(template: Exported, problems: FileProblems): NodeMap {
  const groups = new Map<string, { line: number; rules: Map<string, Node> }>();
  const groupOf = (name: string, line: number) =>
    groups.get(name) ?? groups.set(name, { line, rules: new Map() }).get(name)!;
  const ruleResources: [resource: Exported, parent?: string][] = [];
  const visit = (holder: Exported, parent?: string) => {
    const listed = holder.node("resources")?.value;
    // Language version 2 has them by symbolic name.
    const resources = isNodeMap(listed ?? null)
      ? [...(listed as NodeMap).keys()].flatMap((it) => holder.maps("resources")[0].maps(it))
      : holder.maps("resources");
    for (const resource of resources) {
      const [type, name = "", [properties]] = [typeOf(resource), resource.text("name"), resource.maps("properties")];
      const isRule = type === RULE_TYPE || (parent !== undefined && type === "securityrules");
      if (isRule || type === GROUP_TYPE) refuseLoops(resource, properties, isRule, problems);
      if (isRule) ruleResources.push([resource, type === RULE_TYPE ? undefined : parent]);
      else if (type === GROUP_TYPE) {
        const { rules } = groupOf(name, resource.line);
        const inline = properties?.node("securityRules");
        if (isExpression(inline?.value)) refuseExpression(inline.line, "securityRules", inline.value, problems);
        (Array.isArray(inline?.value) ? inline.value : []).forEach((rule, index) => {
          const own = isNodeMap(rule.value) ? new Exported(rule.line, rule.value).text("name") : undefined;
          rules.set(own === undefined || rules.has(own) ? `\n${index}` : own, rule);
        });
        visit(resource, name);
      } else for (const nested of properties?.maps("template") ?? []) visit(nested);
    }
  };
  visit(template);
  for (const [resource, parent] of ruleResources) {
    const written = resource.text("name") ?? "";
    const [group, name] = parent === undefined ? splitName(written) : [parent, written];
    if (name === undefined) refuseExpression(resource.line, "name", written, problems);
    // As in a deployment, the resource of its own comes later and wins.
    groupOf(group, resource.line).rules.set(name, {
      line: resource.line,
      value: fieldsOf(resource.line, { name, properties: resource.node("properties") }),
    });
  }
  const holders = [...groups].map(([name, { line, rules }]) => ({
    line,
    value: fieldsOf(line, { name: labelOf(name, template), security_rules: [...rules.values()] }),
  }));
  return fieldsOf(template.line, { groups: holders });
}

function refuseLoops(
  resource: Exported,
  properties: Exported | undefined,
  isRule: boolean,
  problems: FileProblems,
): void {
  const found =
    properties?.node("copy") ?? (isRule ? (resource.node("copy") ?? resource.node("condition")) : undefined);
  if (found) refuseExpression(found.line, "the list of rules", "a copy loop or a condition", problems);
}

/** The group's name, as the group itself has it, and the rule's. */
function splitName(written: string): [string, string | undefined] {
  const [, group, rule] =
    /^\[(?:concat\((.*), *'\/|format\('\{0\}\/\{1\}', *(.*), *')([^'/]+)'\)\]$/.exec(written)?.filter(Boolean) ?? [];
  if (group) return [/^'.*'$/.test(group) ? group.slice(1, -1) : `[${group}]`, rule];
  const parts = written.split("/");
  return [parts[0], isExpression(written) ? undefined : parts[1]];
}

/** A name for `select`: the value of the parameter or variable that names a group, if the template has one. */
function labelOf(name: string, template: Exported): string {
  const [, kind, key] = /^\[(parameters|variables)\('([^']+)'\)\]$/.exec(name) ?? [];
  const [all] = kind ? template.maps(kind) : [];
  return (kind === "parameters" ? all?.maps(key)[0]?.text("defaultValue") : all?.text(key)) ?? key ?? name;
}
