import { join } from "node:path";
import { NaclRuleSet, RuleAction, SecurityGroupRules } from "../../src";
import { NsgRuleSet } from "../../src/azure";
import { essentials, synth } from "../support/synth";
import { file, fixture, refusal } from "./support";

const ACL = { networkAclId: "acl-1" };
const GROUP = { securityGroupId: "sg-1" };
const NSG = { networkSecurityGroupName: "edge", resourceGroupName: "net" };

const config = (build) => essentials(synth(build, ["aws", "azurerm"]));
const acl = (path, props = {}) => config((stack) => NaclRuleSet.fromFile(stack, "x", path, { ...ACL, ...props }));
const group = (path) => config((stack) => SecurityGroupRules.fromFile(stack, "x", path, GROUP));
const nsg = (path) => config((stack) => NsgRuleSet.fromFile(stack, "x", path, NSG));
const aclOf = (rules) => config((stack) => new NaclRuleSet(stack, "x", { ...ACL, rules }));
const groupOf = (rules) => config((stack) => new SecurityGroupRules(stack, "x", { ...GROUP, ...rules }));
const nsgOf = (rules) => config((stack) => new NsgRuleSet(stack, "x", { ...NSG, rules }));

test("the example files are sound", () => {
  const example = (name) => join(__dirname, "../../examples/rule-files", name);
  expect(acl(example("app.toml")).locals.x_rule__keys).toEqual({ https: true, replies: true });
  expect(group(example("web.csv")).locals.x_egress__keys).toEqual({ "gossip/self": true, "updates/0.0.0.0/0": true });
  expect(nsg(example("edge.yaml")).locals.x_rule__keys).toEqual({ admin: true, web: true });
});

describe("NaclRuleSet.fromFile", () => {
  const web = { ruleNumber: 200, protocol: "tcp", cidrBlock: "0.0.0.0/0", fromPort: 80 };
  const named = {
    blocklist: { ruleNumber: 50, protocol: "all", ruleAction: RuleAction.DENY, cidrBlock: "203.0.113.0/24" },
    web,
    answers: { ...web, egress: true, fromPort: 1024, toPort: 65535 },
  };

  test("a table gives what the same rules give in code", () => expect(acl(fixture("nacl.csv"))).toEqual(aclOf(named)));

  test("rows without a name are keyed by direction and number", () => {
    expect(Object.keys(acl(fixture("nacl.toml")).locals.x_rule__keys)).toEqual([
      "egress-110",
      "ingress-110",
      "ingress-120",
    ]);
  });

  test.each([
    [
      "sheet.csv",
      `Firewall rules;;;;;;\n\nRule Name;Rule #;Direction;Protocol;Allow/Deny;CIDR;Port range\n
       answers;200.0;OUT;TCP;Permit;0.0.0.0/0;1024 \u2013 65535
       web;２００;Inbound;6;ALLOW;0.0.0.0/0;80
       blocklist;50;in;Any;Drop;203.0.113.0/24;All`,
    ],
    [
      "sections.yaml",
      `x-base: &base { protocol: tcp, ruleNumber: 200 }
ingress:
  web: { <<: *base, source: 0.0.0.0/0, port: 80, comment: the site }
  blocklist: { rule_no: 50, protocol: -1, action: deny, cidr: 203.0.113.0/24 }
egress:
  - { <<: *base, name: answers, destination: 0.0.0.0/0, from_port: 1024-65535 }`,
    ],
  ])("%s says the same in other words", (name, content) => expect(acl(file(name, content))).toEqual(aclOf(named)));

  test("entry options work, and rules in the props are added", () => {
    const table = `name,rule_no,protocol,cidr,port,enabled,moved_from,prevent_destroy
      web,200,tcp,0.0.0.0/0,80,,www; http,yes
      old,200,tcp,0.0.0.0/0,80,FALSE,,`;
    const { answers } = named;
    expect(acl(file("a.csv", table), { rules: { answers } })).toEqual(
      aclOf({ web: { ...web, movedFrom: ["www", "http"], lifecycle: { preventDestroy: true } }, answers }),
    );
  });

  test("all problems come at once, in the file's own words", () => {
    const table = `Name,Rule No,Protocol,Action,CIDR,Ports,x-Colour
      a,1,tcp,allow,10.0.0.1/8,12-Oct,
      b,1,tcp,,10.0.0.0/8,70000,
      a,,tpc,allow,10.0.0.0/8,22,
      ,4,icmp,allow,10.0.0.0/8,8,`;
    expect(refusal(() => acl(file("a.csv", table)))).toEqual([
      'a.csv:2: rule "a": Ports is "12-Oct", which a spreadsheet seems to have made a date. Format the column as text, and type the value again.',
      'a.csv:2: rule "a": CIDR "10.0.0.1/8" has host bits set. Write "10.0.0.0/8" for the network, or "10.0.0.1/32" for one address.',
      'a.csv:3: rule "b": Action is empty, and a default could let through more than is meant. Fill it in.',
      'a.csv:3: rule "b": Ports is 70000. Give a whole number from 0 to 65535.',
      'a.csv:3: rule "b": duplicate ingress rule number 1: line 2 has it too. Give each rule of a direction a number of its own.',
      'a.csv:4: duplicate key "a": line 2 has it too. Give each row a name of its own, or call the column "notes", so that rows are keyed by what they match.',
      'a.csv:4: rule "a": rule_number is missing. Give a number from 1 to 32766.',
      'a.csv:4: rule "a": Protocol is "tpc". Give "tcp", "udp", "icmp", "icmpv6", "all" or an IANA number.',
      "a.csv:5: Ports is set, but ICMP has no ports. Give icmp_type and icmp_code, or neither for all.",
    ]);
  });

  test.each([
    ...["Oct-12", "12. Okt", "10/12/2026", "2026-10-12", "2026-10-12 00:00:00", "12.10.2026", "10月12日", "10/12"].map(
      (it) => [it, "made a date"],
    ),
    ["01-10", "suggests a date"],
    ["1,024", "thousands separator"],
    ["1.024", "thousands separator"],
    ["6.55E+04", "may have rounded"],
    ["022", "leading zero"],
    ["443-80", "Put the lower port first"],
    ["80, 443", "Give one port, one range"],
    ["htps", 'Did you mean "https"?'],
    ["web", "Give one port, one range"],
    ["80.5", "Give a whole number"],
  ])("the port %s is refused", (port, cause) => {
    const table = `rule_no,protocol,cidr,ports\n1,tcp,10.0.0.0/8,"${port}"`;
    expect(refusal(() => acl(file("a.csv", table)))).toEqual([expect.stringContaining(cause)]);
  });

  const RULE = "rule_no: 1, protocol: all, cidr: 10.0.0.0/8";
  test.each([
    [`a: { ${RULE}, rule_acton: deny }`, 'unknown field "rule_acton". Did you mean "rule_action"?'],
    [`a: { ${RULE}, rule_number: 2 }`, "rule_number and rule_no are the same field"],
    [`a: { ${RULE}, egress: true, direction: in }`, "direction contradicts egress"],
    [`egress: [{ ${RULE}, egress: false }]`, 'egress contradicts its section "egress"'],
    ["egress: [{ rule_no: 1, protocol: all, source: 10.0.0.0/8 }]", "source contradicts its section"],
    [`a: { ${RULE}, name: b }`, 'name is "b", which is not the rule\'s key'],
    [`- { ${RULE} }\n- { ${RULE} }`, 'a.yaml:2: this rule and that of line 1 are both "ingress-1"'],
    [`subnet: a\nrules: [{ ${RULE} }]`, 'unknown field "subnet" beside "rules"'],
    ["subnet_name: a\nrules: []", "it has no rows"],
    [`a: { ${RULE}, enabled: "\${var.on}" }`, 'Give "true" or "false"'],
    [`a: { ${RULE}, moved_from_address: "\${x}" }`, "Copy an address"],
    ['a: { rule_no: 1, protocol: all, cidr: "${var.range}" }', "is not a CIDR"],
    ['a: { rule_no: 1, protocol: "${TfToken[TOKEN.1]}", cidr: 10.0.0.0/8 }', "one of its tokens"],
    ["a: { rule_no: -1.8881545897087626e+289, protocol: all, cidr: 10.0.0.0/8 }", "one of its tokens"],
  ])("%j is refused", (yaml, message) => {
    expect(refusal(() => acl(file("a.yaml", yaml)))).toEqual([expect.stringContaining(message)]);
  });

  test("a missing column is reported once", () => {
    expect(refusal(() => acl(file("a.csv", "protocol,cidr\nall,10.0.0.0/8\nall,10.0.0.0/9")))).toEqual([
      "a.csv:1: there is no column rule_number. Add it, and give each row a number from 1 to 32766.",
    ]);
  });
});

describe("SecurityGroupRules.fromFile", () => {
  test("a map gives what the same rules give in code", () => {
    expect(group(fixture("group.json"))).toEqual(
      groupOf({
        ingress: { api: { fromPort: 8443, cidrBlocks: ["10.1.0.0/16", "10.2.0.0/16"], description: "Apps" } },
        egress: { egress: { protocol: "all", cidrBlocks: ["0.0.0.0/0"] } },
      }),
    );
  });

  test("peers of every kind, and one name in both directions", () => {
    const yaml = `
      ingress:
        app:
          port: 80
          source: 10.0.0.0/8, sg-2, pl-3, self
          ipv6_cidr_blocks: ["::/0"]
          peer_options: { self: { enabled: no } }
      egress:
        app: { protocol: icmp, ports: all, security_groups: { db: sg-4 }, tags: Team=web }`;
    const peers = { securityGroups: { "sg-2": "sg-2" }, prefixLists: { "pl-3": "pl-3" } };
    expect(group(file("a.yaml", yaml))).toEqual(
      groupOf({
        ingress: { app: { fromPort: 80, cidrBlocks: ["10.0.0.0/8", "::/0"], ...peers } },
        egress: { app: { protocol: "icmp", securityGroups: { db: "sg-4" }, tags: { Team: "web" } } },
      }),
    );
  });

  test("rows without a name are keyed by traffic and peer, and each keeps what it says", () => {
    const table = `direction,protocol,from_port,to_port,cidr,description,tags,enabled
      in,tcp,443,443,10.1.0.0/16,First,,
      in,6,443,,"10.2.0.0/16, 10.3.0.0/16",Second,Team=b,
      in,tcp,443,,10.4.0.0/16,,,no
      in,udp,5000,5100,10.1.0.0/16,,,
      in,icmp,8,-1,10.1.0.0/16,,,
      in,-1,0,0,10.9.0.0/16,,,`;
    const rows = Object.entries<any>(group(file("a.csv", table)).locals.x_ingress__rows);
    expect(rows.map(([key, { description, tags }]) => [key, description, tags])).toEqual([
      ["all/10.9.0.0/16", null, null],
      ["icmp-8/10.1.0.0/16", null, null],
      ["tcp-443/10.1.0.0/16", "First", null],
      ["tcp-443/10.2.0.0/16", "Second", { Team: "b" }],
      ["tcp-443/10.3.0.0/16", "Second", { Team: "b" }],
      ["udp-5000-5100/10.1.0.0/16", null, null],
    ]);
  });

  test.each([
    ["a: { port: 80, self: yes }", 'direction is missing. Give "ingress" or "egress".'],
    ["a: { type: in, port: 80, self: no, security_groups: {} }", "the rule has no peer"],
    ['a: { type: in, port: 80, self: yes, security_groups: ["sg-${var.x}"] }', "Give a literal id"],
    ['a: { type: in, port: 80, self: yes, description: "-1888154589708762e274" }', "one of its tokens"],
    ["a: { type: in, protocol: icmp, ports: 3-4, self: yes }", "ICMP has no ports"],
    ["a: { type: in, port: 80, peers: [self, sg-2], import_id: sgr-1 }", "import_id names one object"],
    ["ingress: [{ port: 80, self: yes, moved_from: a }]", "this row has none. Give it a name"],
    ["ingress:\n- { port: 80, self: yes }\n- { port: 80, peers: [self, sg-2] }", 'line 2 are both "tcp-80/self"'],
    ["ingress:\n- { port: 80, self: yes }\n- { name: tcp-80, port: 81, self: yes }", 'duplicate key "tcp-80"'],
    [
      "ingress:\n  a: { port: 80, self: yes }\n  b: { port: 80, self: yes }",
      'a.yaml:3: rule "b": duplicate ingress rule',
    ],
  ])("%j is refused", (yaml, message) => {
    expect(refusal(() => group(file("a.yaml", yaml)))).toEqual([expect.stringContaining(message)]);
  });
});

describe("NsgRuleSet.fromFile", () => {
  test("a map gives what the same rules give in code", () => {
    expect(nsg(fixture("nsg.yaml"))).toEqual(
      nsgOf({
        allow_api: { priority: 200, destinationPortRange: "8443", description: "Calls from the apps" },
        allow_metrics: { priority: 210, destinationPortRange: "9100" },
      }),
    );
  });

  test("a cell holds one value or several, and a key column frees the name", () => {
    const table = `Key,Name,Priority,Direction,Action,Protocol,Source,Port,Moved from
      site,web,100,inbound,allow,TCP,"10.0.0.0/24; 10.0.1.0/24","80,443",web
      ,,100,OUTBOUND,deny,Any,any,,`;
    const sourceAddressPrefixes = ["10.0.0.0/24", "10.0.1.0/24"];
    expect(nsg(file("a.csv", table))).toEqual(
      nsgOf({
        site: {
          name: "web",
          movedFrom: ["web"],
          priority: 100,
          sourceAddressPrefixes,
          destinationPortRanges: ["80", "443"],
        },
        "outbound-100": { priority: 100, direction: "Outbound", access: "Deny", protocol: "*" },
      }),
    );
  });

  test.each([
    ["a: { priority: 100, port: 80, source: }", "source is empty, and a default could let through more"],
    ["a: { priority: 100, port: 80, source_address_prefixes: [] }", "source_address_prefixes is empty"],
    ['a: { priority: 100, port: "22,443" }', 'may be one port or two. Write "22443" or "22, 443".'],
    ["a: { priority: 100, port: 80 }\nb: { priority: 100, port: 81 }", "duplicate inbound priority 100: line 1"],
    ["a: { priority: 100, port: 80 }\nA: { priority: 101, port: 81 }", 'duplicate name "a": line 1'],
    ["- { name: b, moved_from: a, priority: 100, port: 80 }", 'set name: "a". In a list, put the new key in "key".'],
    ["a:\n  port: 80\n  priority: 99", 'a.yaml:3: rule "a": priority is 99.'],
  ])("%j is refused", (yaml, message) => {
    expect(refusal(() => nsg(file("a.yaml", yaml)))).toEqual([expect.stringContaining(message)]);
  });
});

test("a port may be given by its well-known name, and is keyed as its number is", () => {
  const table = (...rows) =>
    file("a.csv", `type,protocol,port,cidr\n${rows.map((row) => `in,${row},10.0.0.0/8\n`).join("")}`);
  expect(group(table("tcp,Postgres", "udp,ntp"))).toEqual(group(table("tcp,5432", "udp,123")));
  expect(nsg(file("a.csv", "priority,port\n100,ntp"))).toEqual(
    nsg(file("a.csv", "priority,protocol,port\n100,udp,123")),
  );
});
