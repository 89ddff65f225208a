import { Token } from "cdktf";
import { nsgRuleProblems, nsgRuleWarnings } from "../../src/azure/nsg/rule-checks";

const web = { priority: 100, destinationPortRange: "443" };
const token = () => Token.asString({ resolve: () => "${var.x}", creationStack: [] });

test.each([
  ["a priority and a port", web],
  ["a protocol without ports", { priority: 4096, protocol: "Icmp" }],
  ["a denial of everything", { priority: 4096, protocol: "*", access: "Deny", direction: "Outbound" }],
  ["a service tag", { ...web, destinationAddressPrefix: "Storage.WestEurope" }],
  ["addresses and ranges", { ...web, sourceAddressPrefixes: ["10.0.0.1", "10.1.0.0/16", "10.0.0.1"] }],
  ["IPv6", { ...web, sourceAddressPrefix: "2001:db8::1", destinationAddressPrefix: "fd00::/8" }],
  [
    "tokens",
    { priority: Token.asNumber(token()), destinationPortRange: token(), sourceAddressPrefixes: Token.asList(token()) },
  ],
])("takes %s", (_name, rule) => {
  expect(nsgRuleProblems(rule, "web")).toEqual([]);
});

test.each([
  ["a low priority", { priority: 99 }],
  ["the wrong case", { direction: "inbound", access: "allow", protocol: "TCP" }],
  ["a long description", { description: "x".repeat(141) }],
  ["a bad name", { name: "allow web" }],
  ["no port", { destinationPortRange: undefined }],
  ["both forms of port", { destinationPortRanges: ["80"] }],
  ["joined ports", { destinationPortRange: "80, 443" }],
  ["bad ports in a list", { sourcePortRanges: ["*", "65536", "90-80"] }],
  ["two forms of address", { sourceAddressPrefix: "*", sourceApplicationSecurityGroupIds: ["a"] }],
  ["an empty list", { sourceAddressPrefixes: [] }],
  ["a service tag in a list", { sourceAddressPrefixes: ["Internet"] }],
  ["joined addresses", { sourceAddressPrefix: "10.0.0.0/8,192.168.0.0/16" }],
  ["bad addresses", { sourceAddressPrefix: "10.0.0.5/24", destinationAddressPrefix: "10.0.0/8" }],
  ["an overlap", { sourceAddressPrefixes: ["10.1.2.3", "10.0.0.0/8"] }],
  ["two families", { sourceAddressPrefix: "10.0.0.0/8", destinationAddressPrefixes: ["fd00::/8"] }],
  ["eleven groups", { destinationApplicationSecurityGroupIds: [..."abcdefghijk"] }],
])("refuses %s", (_name, fields) => {
  const problems = nsgRuleProblems({ ...web, ...fields });
  expect(problems.map(({ field, message }) => `[${field}] ${message}`).join("\n")).toMatchSnapshot();
});

test.each([
  [{ destinationPortRange: "22" }, 'SSH to the whole internet ("*"). Narrow sourceAddressPrefix'],
  [
    { protocol: "*", sourceAddressPrefix: "Internet" },
    'SSH and RDP to the whole internet ("Internet"). Narrow sourceAddressPrefix',
  ],
  [
    { destinationPortRanges: ["3000-4000"], sourceAddressPrefixes: ["::/0"] },
    'RDP to the whole internet ("::/0"). Narrow sourceAddressPrefixes',
  ],
])("warns of a login that is open to the world: %j", (fields, words) => {
  expect(nsgRuleWarnings({ priority: 100, ...fields }).map(({ message }) => message)).toEqual([
    `it opens ${words} to the networks that need to log in.`,
  ]);
});

test.each([
  { sourceAddressPrefix: "10.0.0.0/8" },
  { sourceApplicationSecurityGroupIds: ["bastion"] },
  { access: "Deny" },
  { direction: "Outbound" },
  { protocol: "Udp" },
  { destinationPortRange: "23-3388" },
])("does not warn with %j", (fields) => {
  expect(nsgRuleWarnings({ priority: 100, destinationPortRange: "22", ...fields })).toEqual([]);
});
