import { isObject, JsonObject } from "../terraform/json";
import { Fields } from "../terraform/expression/values";
import { groupRuleType, Rule } from "../identity/match/rules";
import { badDocument } from "../terraform/read/documents";

/** The rules in the output of `aws ec2 describe-security-group-rules`, each with its id. */
export function readDescribedRules({ SecurityGroupRules: rules }: JsonObject, name: string): Rule[] {
  if (!Array.isArray(rules)) throw badDocument(name, "rules", '"SecurityGroupRules" is not a list');
  return rules.map((rule, index) => {
    const missing = (field: string) => badDocument(name, "rules", `SecurityGroupRules[${index}] lacks its ${field}`);
    if (!isObject(rule) || !/^sgr-\w+$/.test(String(rule.SecurityGroupRuleId))) throw missing("SecurityGroupRuleId");
    if (typeof rule.GroupId !== "string") throw missing("GroupId");
    if (typeof rule.IsEgress !== "boolean") throw missing("IsEgress");
    const values = {
      security_group_id: rule.GroupId,
      ip_protocol: rule.IpProtocol,
      from_port: rule.FromPort,
      to_port: rule.ToPort,
      cidr_ipv4: rule.CidrIpv4,
      cidr_ipv6: rule.CidrIpv6,
      prefix_list_id: rule.PrefixListId,
      referenced_security_group_id: isObject(rule.ReferencedGroupInfo) ? rule.ReferencedGroupInfo.GroupId : undefined,
    };
    const type = groupRuleType(rule.IsEgress ? "egress" : "ingress");
    return { type, values: values as Fields, importId: String(rule.SecurityGroupRuleId) };
  });
}
