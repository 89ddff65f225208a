import { Exported, fieldsOf, Translation } from "../../files/rules/exports";

/** The rules that AWS ends every ACL with, as the API and the console number them. */
const isCatchAll = (rule: Exported) =>
  /^(32767|32768|\*)$/.test(rule.text("RuleNumber") ?? "") &&
  /^deny$/i.test(rule.text("RuleAction") ?? rule.text("Allow/Deny") ?? "");

/** Reads `aws ec2 describe-network-acls`, and the console's table. */
export const fromAws: Translation = (map) => {
  if (map.fields.has("Entries") && map.fields.has("NetworkAclId")) {
    const name = map
      .maps("Tags")
      .find((tag) => tag.text("Key") === "Name")
      ?.node("Value");
    return fieldsOf(map.line, { name, id: map.node("NetworkAclId"), security_rules: map.node("Entries") });
  }
  if (isCatchAll(map)) return null;
  if (!map.fields.has("RuleNumber")) return undefined;
  const [[ports], [icmp]] = [map.maps("PortRange"), map.maps("IcmpTypeCode")];
  if (!ports && !icmp) return undefined;
  return map.edited(["PortRange", "IcmpTypeCode"], {
    from_port: ports?.node("From"),
    to_port: ports?.node("To"),
    icmp_type: icmp?.node("Type"),
    icmp_code: icmp?.node("Code"),
  });
};
