import { matchOneToOne } from "../../src/identity/match/one-to-one";
import { IdentityTable } from "../../src/identity/table";

const letters = (word) => [...word.toLowerCase()];

test.each([
  ["one key each", ["a", "b", "c"], ["B", "A"], ["a A", "b B"]],
  ["two keys that agree", ["ab"], ["AB"], ["ab AB"]],
  ["two candidates", ["a"], ["A", "AX"], []],
  ["two suitors", ["a", "ax"], ["A"], []],
  ["a candidate that an undecided suitor wants too", ["ab", "b"], ["A", "B"], []],
])("matching with %s", (_, before, after, pairs) => {
  expect(matchOneToOne(before, after, letters, letters).pairs.map((pair) => pair.join(" "))).toEqual(pairs);
});

test.each([
  [
    "aws_network_acl_rule",
    { network_acl_id: "a", rule_number: 5 },
    [{ network_acl_id: "a", egress: "false", rule_number: "5" }],
  ],
  [
    "aws_vpc_security_group_egress_rule",
    { ip_protocol: "TCP", cidr_ipv6: "::/0" },
    [{ ip_protocol: "6", cidr_ipv6: "::/0" }],
  ],
  [
    "azurerm_managed_disk",
    { resource_group_name: "${var.RG}", name: "Data" },
    [{ resource_group_name: "${var.RG}", name: "data" }],
  ],
  ["aws_security_group", { vpc_id: "v", name_prefix: "web" }, []],
  ["aws_vpc", { cidr_block: "10.0.0.0/16" }, []],
])("the identity of an %s", (type, values, identities) => {
  expect(new IdentityTable().identitiesOf(type, (name) => values[name])).toEqual(identities);
});
