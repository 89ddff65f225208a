import { groupBy } from "../../util/collections";
import { KeyedEntry } from "../../core/entry";
import { entryOptions } from "../../core/fields";
import { text } from "../../core/tokens";
import { KeyedRule } from "../../files/rules/rule-file";
import { FileRule } from "./file";
import { peersOf } from "./peers";
import { SecurityGroupRule } from "./props";
import { trafficOf } from "./rule-problems";
import type { SecurityGroupRules } from "./security-group-rules";

/**
 * Adds the rules of a file to a rule set.
 *
 * Rows without a name that match the same traffic are one rule, in which each peer keeps what its own row says.
 * So a peer's address is `tcp-443/10.0.0.0/8`, whichever row it is in and whatever else that row lists.
 */
export function addFileRules(set: SecurityGroupRules, rules: KeyedRule<FileRule>[]): void {
  for (const sharers of groupBy(rules, ({ key, rule }) => `${rule.direction} ${key}`).values()) {
    const [{ key, rule: first }] = sharers;
    const isIngress = first.direction === "ingress";
    const rows = sharers.map(({ rule }) => rule.rule);
    set[isIngress ? "addIngress" : "addEgress"](key, first.isNamed ? first.rule : joined(rows));
    if (first.isNamed) continue;
    for (const row of rows) {
      for (const peer of peersOf(row)) {
        const resource = set[isIngress ? "ingressRule" : "egressRule"](key, peer.key);
        if (row.description) resource.addOverride("description", text(row.description));
        if (row.tags) (resource.node.scope as KeyedEntry).addTags(row.tags);
      }
    }
  }
}

function joined(rows: SecurityGroupRule[]): SecurityGroupRule {
  const all = (field: "namedCidrBlocks" | "namedIpv6CidrBlocks" | "securityGroups" | "prefixLists") =>
    Object.fromEntries(rows.flatMap((row) => Object.entries(row[field] ?? {})));
  const options = rows.flatMap((row) =>
    peersOf(row).map(({ key }) => {
      const own = row.peerOptions?.[key];
      const lifecycle = (row.lifecycle ?? own?.lifecycle) && { ...row.lifecycle, ...own?.lifecycle };
      const enabled = row.enabled === false ? false : own?.enabled;
      return [key, { ...entryOptions(row), ...own, enabled, forget: row.forget || own?.forget, lifecycle }] as const;
    }),
  );
  return {
    ...trafficOf(rows[0]),
    cidrBlocks: rows.flatMap((row) => row.cidrBlocks ?? []),
    namedCidrBlocks: all("namedCidrBlocks"),
    namedIpv6CidrBlocks: all("namedIpv6CidrBlocks"),
    securityGroups: all("securityGroups"),
    prefixLists: all("prefixLists"),
    self: rows.some((row) => row.self),
    peerOptions: Object.fromEntries(options),
  };
}
