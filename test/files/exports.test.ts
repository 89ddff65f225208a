import { readFileSync } from "node:fs";
import { strToU8, unzipSync, zipSync } from "fflate";
import { DataFile, KeyedTesting, NaclRuleSet, SecurityGroupRules } from "../../src";
import { NsgRuleSet } from "../../src/azure";
import { cli } from "../support/cli";
import { essentials, synth } from "../support/synth";
import { file, fixture, refusal } from "./support";

const NSG_ID = "/subscriptions/0/resourceGroups/net/providers/Microsoft.Network/networkSecurityGroups/edge";
const KINDS = {
  acl: [NaclRuleSet, { networkAclId: "acl-1" }],
  group: [SecurityGroupRules, { securityGroupId: "sg-1" }],
  nsg: [NsgRuleSet, { networkSecurityGroupId: NSG_ID }],
} as any;

const config = (build) => essentials(synth(build, ["aws", "azurerm"]));
const json = (value) => file("export.json", JSON.stringify(value, null, 1));
const read = (kind, path, props = {}) =>
  config((stack) => KINDS[kind][0].fromFile(stack, "x", path, { ...KINDS[kind][1], ...props }));
const written = (kind, props) => config((stack) => new KINDS[kind][0](stack, "x", { ...KINDS[kind][1], ...props }));
const same = (kind, path, table, props = {}) =>
  expect(read(kind, path, props)).toEqual(read(kind, file("same.csv", table)));
const keysOf = (stack) =>
  Object.keys(KeyedTesting.expand(JSON.stringify(stack)).instances)
    .map((it) => /\["(.*)"\]/.exec(it)?.[1])
    .sort();

describe("AWS's exports", () => {
  const catchAll = (Egress) => ({
    RuleNumber: 32767,
    Egress,
    Protocol: "-1",
    CidrBlock: "0.0.0.0/0",
    RuleAction: "deny",
  });
  const acl = (id, name) => ({
    Associations: [{ NetworkAclAssociationId: "aclassoc-1", NetworkAclId: id, SubnetId: "subnet-1" }],
    Entries: [
      {
        RuleNumber: 70,
        Egress: false,
        Protocol: "6",
        PortRange: { From: 8443, To: 8444 },
        CidrBlock: "10.5.0.0/16",
        RuleAction: "allow",
      },
      {
        RuleNumber: 70,
        Egress: true,
        Protocol: "58",
        IcmpTypeCode: { Type: 128, Code: -1 },
        Ipv6CidrBlock: "::/0",
        RuleAction: "deny",
      },
      catchAll(false),
      catchAll(true),
    ],
    IsDefault: false,
    NetworkAclId: id,
    Tags: [{ Key: "Name", Value: name }],
    VpcId: "vpc-1",
  });
  const ACL_TABLE =
    "rule,direction,protocol,ports,icmp_type,cidr,action\n70,in,tcp,8443-8444,,10.5.0.0/16,allow\n70,out,icmpv6,,128,::/0,deny";

  test("describe-network-acls, whole or cut down by a query", () => {
    for (const value of [{ NetworkAcls: [acl("acl-1", "app")] }, acl("acl-1", "app"), acl("acl-1", "app").Entries]) {
      same("acl", json(value), ACL_TABLE);
    }
  });

  test("the console's table of an ACL", () => {
    const table =
      "Rule number,Type,Protocol,Port range,Source,Allow/Deny\n70,HTTPS (443),TCP (6),443,10.5.0.0/16,Allow\n*,All traffic,All,All,0.0.0.0/0,Deny";
    same("acl", file("a.csv", table), "rule,protocol,port,cidr\n70,tcp,443,10.5.0.0/16");
  });

  test("several ACLs need select, by name or by id", () => {
    const path = json({ NetworkAcls: [acl("acl-1", "app"), { ...acl("acl-2", "db"), Entries: [catchAll(true)] }] });
    expect(refusal(() => read("acl", path))).toEqual([
      'export.json: it has the rules of 2 ACLs. Choose one with select (--select): "app", "db".',
    ]);
    for (const select of ["app", "acl-1"]) same("acl", path, ACL_TABLE, { select });
    expect(refusal(() => read("acl", path, { select: "web" }))[0]).toContain('it has no ACL called "web".');
  });

  const GROUP_TABLE = [
    "direction,protocol,from_port,to_port,peers,description",
    "in,tcp,8443,,10.5.0.0/16,Office",
    'in,tcp,8443,,"::/0, self, 222222222222/sg-2, pl-1",',
    "in,icmp,8,-1,10.0.0.0/8,",
    "out,all,,,0.0.0.0/0,",
  ].join("\n");

  test("describe-security-groups", () => {
    const IpPermissions = [
      {
        IpProtocol: "tcp",
        FromPort: 8443,
        ToPort: 8443,
        IpRanges: [{ CidrIp: "10.5.0.0/16", Description: "Office" }],
        Ipv6Ranges: [{ CidrIpv6: "::/0" }],
        PrefixListIds: [{ PrefixListId: "pl-1" }],
        UserIdGroupPairs: [
          { GroupId: "sg-1", UserId: "111111111111" },
          { GroupId: "sg-2", UserId: "222222222222" },
        ],
      },
      { IpProtocol: "icmp", FromPort: 8, ToPort: -1, IpRanges: [{ CidrIp: "10.0.0.0/8" }], UserIdGroupPairs: [] },
    ];
    const IpPermissionsEgress = [{ IpProtocol: "-1", IpRanges: [{ CidrIp: "0.0.0.0/0" }] }];
    const path = json({
      SecurityGroups: [
        {
          GroupId: "sg-1",
          GroupName: "front",
          OwnerId: "111111111111",
          Description: "x",
          IpPermissions,
          IpPermissionsEgress,
        },
      ],
    });
    same("group", path, GROUP_TABLE);
    expect(refusal(() => read("group", path, { importIds: true }))).toEqual([
      "export.json: it lacks the ids to import its rules by. Export them with `aws ec2 describe-security-group-rules`.",
    ]);
  });

  const described = (n, more) => ({
    SecurityGroupRuleId: `sgr-${n}`,
    GroupId: "sg-1",
    GroupOwnerId: "111111111111",
    IsEgress: false,
    IpProtocol: "tcp",
    FromPort: 8443,
    ToPort: 8443,
    Tags: [],
    ...more,
  });
  const SecurityGroupRules = [
    described(1, { CidrIpv4: "10.5.0.0/16", Description: "Office" }),
    described(2, { CidrIpv6: "::/0" }),
    described(3, { ReferencedGroupInfo: { GroupId: "sg-1", UserId: "111111111111" } }),
    described(4, { ReferencedGroupInfo: { GroupId: "sg-2", UserId: "222222222222" } }),
    described(5, { PrefixListId: "pl-1" }),
    described(6, { IpProtocol: "icmp", FromPort: 8, ToPort: -1, CidrIpv4: "10.0.0.0/8" }),
    described(7, { IsEgress: true, IpProtocol: "-1", FromPort: -1, ToPort: -1, CidrIpv4: "0.0.0.0/0" }),
  ];

  test("describe-security-group-rules, whose ids are imported on request, and only into their own group", () => {
    const path = json({ SecurityGroupRules });
    same("group", path, GROUP_TABLE);
    expect(
      read("group", path, { importIds: true })
        .import.map(({ id }) => id)
        .sort(),
    ).toEqual([1, 2, 3, 4, 5, 6, 7].map((n) => `sgr-${n}`));
    for (const parent of [{ securityGroupId: "sg-9" }, { securityGroupId: undefined, vpcId: "vpc-1" }]) {
      expect(refusal(() => read("group", path, { importIds: true, ...parent }))[0]).toContain(
        "they would be revoked there",
      );
    }
  });

  test("the console's two tables of a group", () => {
    const groups = [
      "GroupId,GroupName,Type,IpProtocol,FromPort,ToPort,IpRanges,Ipv6Ranges,PrefixListIds,UserIdGroupPairs",
      "sg-1,front,Inbound/Ingress,tcp,8443,8443,10.5.0.0/16,,,",
      "sg-1,front,Inbound/Ingress,icmp,'-1,'-1,,,,sg-2",
      "sg-1,front,Outbound/Egress,'-1,,,0.0.0.0/0,,,",
    ];
    same(
      "group",
      file("a.csv", groups.join("\n")),
      "type,protocol,port,peer\nin,tcp,8443,10.5.0.0/16\nin,icmp,,sg-2\nout,all,,0.0.0.0/0",
    );
    const rules =
      "Name,Security group rule ID,IP version,Type,Protocol,Port range,Source,Description\n–,sgr-1,IPv4,HTTPS,TCP,443,0.0.0.0/0,–\n–,sgr-2,–,All traffic,All,All,sg-2a / web,–";
    same("group", file("a.csv", rules), "protocol,port,source\ntcp,443,0.0.0.0/0\nall,,sg-2a");
  });
});

describe("Azure's exports", () => {
  const properties = {
    priority: 170,
    direction: "Outbound",
    access: "Deny",
    protocol: "Tcp",
    sourcePortRange: "*",
    sourcePortRanges: [],
    destinationPortRanges: ["80", "443"],
    sourceAddressPrefix: null,
    sourceAddressPrefixes: ["10.5.0.0/16"],
    destinationAddressPrefix: "Internet",
    destinationApplicationSecurityGroups: null,
  };
  const bookkeeping = (name) => ({
    name,
    etag: 'W/"0"',
    id: `${NSG_ID}/securityRules/${name}`,
    provisioningState: "Succeeded",
    resourceGroup: "net",
    type: "Microsoft.Network/networkSecurityGroups/securityRules",
  });
  const rule = { ...bookkeeping("front"), ...properties };
  const builtIn = { ...bookkeeping("DenyAllInBound"), ...properties, priority: 65500 };
  const group = {
    id: NSG_ID,
    name: "edge",
    location: "westeurope",
    securityRules: [rule],
    defaultSecurityRules: [builtIn],
    subnets: [{ id: "x" }],
  };
  const expected = () =>
    written("nsg", {
      rules: {
        front: {
          priority: 170,
          direction: "Outbound",
          access: "Deny",
          destinationPortRanges: ["80", "443"],
          sourceAddressPrefixes: ["10.5.0.0/16"],
          destinationAddressPrefix: "Internet",
        },
      },
    });
  const type = "Microsoft.Network/networkSecurityGroups";
  const template = (...resources) => ({
    contentVersion: "1.0.0.0",
    parameters: { nsg: { defaultValue: "edge" } },
    resources,
  });
  const inline = { name: "front", id: "[resourceId('x')]", type: `${type}/securityRules`, properties };
  const armGroup = (...securityRules) => ({ type, name: "[parameters('nsg')]", properties: { securityRules } });

  test.each([
    ["nsg show", group],
    ["nsg list", [group]],
    ["nsg rule list --include-default", [rule, builtIn]],
    ["the REST API", { id: NSG_ID, name: "edge", properties: { securityRules: [{ name: "front", properties }] } }],
    [
      "a parameter file",
      {
        contentVersion: "1.0.0.0",
        parameters: { location: { value: "westeurope" }, nsgRules: { value: [{ name: "front", properties }] } },
      },
    ],
    ["a template", template({ type: "Microsoft.Compute/disks", name: "d" }, armGroup(inline))],
    [
      "the portal's template, which has each rule twice",
      template(armGroup(inline), {
        type: `${type}/securityRules`,
        name: "[concat(parameters('nsg'), '/front')]",
        properties,
      }),
    ],
    [
      "a rule as a resource of its own",
      template(armGroup(), {
        type: `${type}/securityRules`,
        name: "[format('{0}/{1}', parameters('nsg'), 'front')]",
        properties,
      }),
    ],
  ])("%s", (_, value) => {
    expect(read("nsg", json(value))).toEqual(expected());
  });

  test("ids are imported on request", () => {
    for (const value of [group, [rule]]) {
      expect(read("nsg", json(value), { importIds: true }).import).toEqual([
        { id: rule.id, to: 'azurerm_network_security_rule.x_rule["front"]' },
      ]);
    }
  });

  test.each([
    ["a value", armGroup({ name: "a", properties: { ...properties, description: "[parameters('why')]" } })],
    ["all rules", { ...armGroup(), properties: { securityRules: "[parameters('rules')]" } }],
    ["a loop", { ...armGroup(), properties: { copy: [{ name: "securityRules" }] } }],
    ["a condition", { type: `${type}/securityRules`, name: "edge/a", condition: "[parameters('on')]", properties }],
  ])("a template that leaves %s to the deployment is refused", (_, resource) => {
    expect(refusal(() => read("nsg", json(template(resource))))).toEqual([
      expect.stringMatching(/^export.json:\d+: .*only a deployment can work out/),
    ]);
  });

  test('"*" and "[]" in the lists', () => {
    const table =
      "name,priority,sourcePortRanges,destinationPortRanges,sourceAddressPrefix,sourceAddressPrefixes,destinationAddressPrefixes\nfront,170,*,443,10.0.0.1,[],VirtualNetwork";
    same(
      "nsg",
      file("a.csv", table),
      "name,priority,destination_port_ranges,source,destination\nfront,170,443,10.0.0.1,VirtualNetwork",
    );
  });
});

describe("a file of several groups", () => {
  const TWO =
    "sg_name,direction,protocol,port,cidr\nfront,ingress,tcp,8443,0.0.0.0/0\nstore,ingress,tcp,5433,10.5.1.0/24\n";

  test("is never read as one", () => {
    expect(refusal(() => read("group", file("a.csv", TWO)))).toEqual([
      'a.csv: it has the rules of 2 groups. Choose one with select (--select): "front", "store".',
    ]);
    expect(keysOf(read("group", file("a.csv", TWO), { select: "store" }))).toEqual(["tcp-5433/10.5.1.0/24", undefined]);
    expect(refusal(() => read("group", file("a.csv", `${TWO},ingress,tcp,22,0.0.0.0/0`), { select: "store" }))).toEqual(
      ["a.csv:4: sg_name is empty, so the row could be for any group. Fill it in."],
    );
  });

  test("the command takes --select, and keeps the groups' addresses apart", () => {
    const { code, out } = cli(
      "generate",
      "security-group",
      file("a.csv", TWO),
      "--select",
      "front",
      "--parent-id",
      "sg-1",
    );
    expect([code, Object.keys(JSON.parse(out).resource.aws_vpc_security_group_ingress_rule)]).toEqual([
      0,
      ["a_front_ingress"],
    ]);
  });

  test("a column that is not understood is one problem, and its advice keeps what it says", () => {
    expect(
      refusal(() => read("nsg", file("a.csv", "name,way,priority,port\nfront,In,170,8443\nback,Out,170,5433"))),
    ).toEqual([
      expect.stringMatching(
        /^a.csv:1: unknown column "way". Rename it to one of .* If it says nothing of a rule's traffic or of whom it is for, start its name with "x-".$/,
      ),
    ]);
    same(
      "nsg",
      file("a.csv", "name,rule_type,priority,dst_port,x-ticket\nback,Outbound,170,5433,T-1"),
      "name,direction,priority,port\nback,out,170,5433",
    );
  });
});

describe("rules under a wrapper", () => {
  const TABLE = "direction,port,cidr\nin,443,10.5.0.0/16\nout,53,10.0.0.2/32";
  const [inbound, outbound] = ["{ ports: [443], cidr_ip: 10.5.0.0/16 }", "{ ports: 53, cidr_ip: 10.0.0.2/32 }"];

  test.each([
    ["a.yaml", `web:\n  ingress: [${inbound}]\n  egress: [${outbound}]`],
    [
      "a.yaml",
      `- hosts: all\n  tasks:\n    - name: Make it\n      amazon.aws.ec2_security_group:\n        name: web\n        purge_rules: true\n        rules: [${inbound}]\n        rules_egress: [${outbound}]`,
    ],
    [
      "a.tfvars",
      'region = "eu-west-1" # and more\nweb_ingress_rules = [{ port = 443, cidr = "10.5.0.0/16" }]\n/* out */ web_egress_rules = [\n  {\n    port = 53\n    "cidr" : "10.0.0.2/32"\n  },\n]\n',
    ],
  ])("%s: %j", (name, text) => same("group", file(name, text), TABLE));

  test.each([
    [
      "a rule beside its list",
      `web:\n  ingress: [${inbound}]\n  stray: ${outbound}`,
      "a.yaml:3: this looks like a rule",
    ],
    ["a setting for all rules", `web:\n  ingress: [${inbound}]\n  protocol: udp`, 'a.yaml:3: unknown field "protocol"'],
    ["a misspelt section", `web:\n  ingress: [${inbound}]\n  egres: [${outbound}]`, "it has the rules of 2 groups"],
    [
      "rules by a name of the module's",
      `web:\n  ingress: [${inbound}]\n  egress_rules: [all-all]`,
      'this item is "all-all", and not a row',
    ],
  ])("%s is not passed over", (_, text, message) => {
    expect(refusal(() => read("group", file("a.yaml", text))).join()).toContain(message);
  });
});

test("tags that are named like a rule's fields are tags", () => {
  const rule = "{ direction: in, port: 443, cidr: 10.5.0.0/16, tags: { Service: web, Source: git } }";
  expect(read("group", file("a.yaml", `https: ${rule}`))).toEqual(
    read("group", file("b.yaml", `web:\n  tags: { Service: web, Source: git }\n  rules: { https: ${rule} }`)),
  );
});

describe(".tfvars", () => {
  const entries = (text) => DataFile.entries(file("a.tfvars", text), { section: "rows" });

  test("has Terraform's literals, and its text stays text", () => {
    const { a } = entries(
      'rows = { a = { n = -1.5, on = true, none = null, note = "x\\n\\u00e9 \\"\\\\", body = <<-EOT\n  one\n  EOT\n} }',
    );
    expect(a).toEqual({ n: -1.5, on: true, note: 'x\né "\\', body: "one\n" });
    const rules = file("a.tfvars", 'ingress = [{ port = 1, cidr = "10.0.0.0/8", description = "$${HOME}" }]');
    same("group", rules, "direction,port,cidr,description\nin,1,10.0.0.0/8,${HOME}");
  });

  test.each([
    ["rows = {\n a = var.x\n}", 'a.tfvars:2: expected a value at "var.x"'],
    ['rows = { a = { b = "${x}" } }', "is a template"],
    ["rows = [1 2]", 'expected "," or "]"'],
    ["rows = {\n a = {}\n a = {}\n}", 'a.tfvars:3: duplicate key "a": line 2'],
    ["rows = {", "at the end of the file"],
    [`rows = ${"[".repeat(100)}`, "nests more than 32 levels"],
  ])("%j is refused", (text, message) => expect(refusal(() => entries(text)).join()).toContain(message));
});

describe(".xlsx", () => {
  test("sheets give their direction, a merged cell holds for its rows, and a cover or a hidden sheet is no table", () => {
    const table =
      "name,direction,protocol,port,cidr\nhttps,in,tcp,443,10.5.0.0/16\nhigh & ${low},in,tcp,8000-8010,10.6.0.0/16\ndns,out,udp,53,10.0.0.2/32";
    same("group", fixture("groups.xlsx"), table, { select: "front" });
    expect(Object.keys(DataFile.entries(fixture("groups.xlsx"), { section: "Outbound" }))).toEqual(["dns"]);
  });

  test("what a spreadsheet did to a cell is reported with its sheet and row", () => {
    expect(
      refusal(() => read("group", file("a.xlsx", readFileSync(fixture("accidents.xlsx"))))).map((it) =>
        it.replace(/\. .*/, ""),
      ),
    ).toMatchInlineSnapshot(`
     [
       "a.xlsx:Rules!2: rule "date": Port is "2026-10-12", which a spreadsheet seems to have made a date",
       "a.xlsx:Rules!3: rule "joined": Port is "22,443", which may have a thousands separator",
       "a.xlsx:Rules!4: "struck" is struck out",
       "a.xlsx:Rules!5: a formula in this row has no result",
       "a.xlsx:Rules!5: rule "formula": from_port is missing",
       "a.xlsx:Rules!6: duplicate key "date": row Rules!2 has it too",
     ]
    `);
  });

  test("one that is damaged, or unpacks to too much, is refused", () => {
    const whole = readFileSync(fixture("groups.xlsx"));
    const withPart = (part) => zipSync({ ...unzipSync(whole), "xl/worksheets/sheet2.xml": part }, { level: 1 });
    for (const bytes of [
      whole.subarray(0, 3000),
      withPart(strToU8("<worksheet><sheetData>")),
      withPart(strToU8("<!DOCTYPE a><a/>")),
      "a,b",
    ]) {
      expect(refusal(() => read("group", file("a.xlsx", bytes)))).toEqual([
        expect.stringContaining("it is no whole .xlsx workbook"),
      ]);
    }
    expect(refusal(() => read("group", file("a.xlsx", withPart(new Uint8Array(129 * 2 ** 20)))))).toEqual([
      "a.xlsx: it unpacks to over 128 MiB. Split it.",
    ]);
  });
});
