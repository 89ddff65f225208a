import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { TerraformVariable } from "cdktf";
import { KeyedTesting, MultiRegionVpc, NaclRuleSet, SecurityGroupRules } from "../../src";
import { NsgRuleSet } from "../../src/azure";
import { network } from "../review/by-hand";
import { cli } from "../support/cli";
import { stateOf } from "../support/documents";
import { tempPath } from "../support/folders";
import { ROOT } from "../support/programs";
import { blocksIn } from "../support/reader";
import { synth } from "../support/synth";

function file(value) {
  const path = tempPath("stack.json");
  writeFileSync(path, JSON.stringify(value));
  return path;
}
const diff = (before, after, ...args) => cli("diff", file(before), file(after), ...args);
/** The lines under the headings for traffic, each marked with + or -, and with ! for the internet. */
function traffic(before, after) {
  const marks = { "Opened to the internet": "+!", Opened: "+", Closed: "-" };
  return diff(before, after)
    .out.split("\n\n")
    .flatMap((section) => {
      const [title, ...lines] = section.trim().split("\n");
      const mark = marks[title.replace(/ \(.*/, "")];
      return mark ? lines.map((line) => `${mark} ${line.trim().replace(/\b(aws|azurerm)_\w+\./g, "")}`) : [];
    });
}

const tcp = (ruleNumber, cidrBlock, fromPort, toPort?, more = {}) => ({
  ruleNumber,
  protocol: "tcp",
  cidrBlock,
  fromPort,
  toPort,
  ...more,
});
const deny = { ruleAction: "deny" };
const acl = (rules) =>
  synth((stack) => {
    const own = typeof rules === "function" ? rules(new TerraformVariable(stack, "x", {})) : rules;
    new NaclRuleSet(stack, "acl", { vpcId: "vpc-1", rules: own });
  });
const vpcs = (all, extend?) =>
  synth((stack) => {
    const net = new MultiRegionVpc(stack, "net", { vpcs: all });
    extend?.(stack, net);
  });
const vpc = (tiers, more = {}) => ({
  region: "us-east-1",
  cidrBlock: "10.0.0.0/16",
  zones: ["us-east-1a"],
  tiers,
  ...more,
});
const tier = (access, octet = 0) => ({ access, cidrBlock: `10.0.${octet}.0/20` });

describe("diff compares meaning", () => {
  const web = tcp(100, "10.0.0.0/8", 80, 90);

  test.each([
    ["renumbering", { web: { ...web, ruleNumber: 7 } }],
    ["renaming", { http: web }],
    ["splitting the ports", { a: tcp(1, "10.0.0.0/8", 80, 84), b: tcp(2, "10.0.0.0/8", 85, 90) }],
    ["splitting the range", { a: tcp(1, "10.0.0.0/9", 80, 90), b: tcp(2, "10.128.0.0/9", 80, 90) }],
    ["a rule that is covered", { web, more: tcp(50, "10.1.0.0/16", 85) }],
    ["a deny that comes too late", { web, late: tcp(200, "10.1.0.0/16", 85, 85, deny) }],
  ])("%s opens and closes nothing", (_, rules) => {
    expect(diff(acl({ web }), acl(rules)).out).toMatch(/\n\nNo traffic is opened or closed.\n$/);
  });

  test("removing a deny opens what was behind it, and the internet comes first", () => {
    const before = { web, lab: tcp(50, "10.1.0.0/16", 0, 85, deny) };
    const after = { web, https: tcp(110, "0.0.0.0/0", 90, 91) };
    expect(traffic(acl(before), acl(after))).toMatchInlineSnapshot(`
     [
       "+! acl_acl: tcp 90 from 0.0.0.0/0 except 10.0.0.0/8, by acl_rule["https"]",
       "+! acl_acl: tcp 91 from 0.0.0.0/0, by acl_rule["https"]",
       "+ acl_acl: tcp 80-85 from 10.1.0.0/16, by acl_rule["web"], which acl_rule["lab"] denied",
     ]
    `);
    expect(traffic(acl(after), acl(before))).toMatchInlineSnapshot(`
     [
       "- acl_acl: tcp 90 from 0.0.0.0/0 except 10.0.0.0/8, which acl_rule["https"] allowed",
       "- acl_acl: tcp 91 from 0.0.0.0/0, which acl_rule["https"] allowed",
       "- acl_acl: tcp 80-85 from 10.1.0.0/16, now denied by acl_rule["lab"]",
     ]
    `);
  });

  test("a token is never taken to be harmless", () => {
    const office = (x) => tcp(50, x.stringValue, 80, 80, deny);
    expect([
      traffic(
        acl((x) => ({ web, office: office(x) })),
        acl({ web }),
      ),
      traffic(
        acl((x) => ({ web, office: office(x) })),
        acl((x) => ({ web: { ...web, ruleNumber: 1 }, office: office(x) })),
      ),
      traffic(
        acl({ web }),
        acl((x) => ({ web, more: tcp(9, "0.0.0.0/0", 22, 22, { enabled: x.booleanValue }) })),
      ),
      traffic(
        acl({ web }),
        acl((x) => ({ web, more: tcp(9, x.stringValue, 22) })),
      ),
      traffic(
        acl((x) => ({ web, office: office(x) })),
        acl((x) => ({ web, home: office(x) })),
      ),
    ]).toMatchInlineSnapshot(`
     [
       [
         "+ acl_acl: tcp 80 from 10.0.0.0/8, as far as that is in var.x, by acl_rule["web"], which acl_rule["office"] denied",
       ],
       [
         "+ acl_acl: tcp 80 from 10.0.0.0/8, as far as that is in var.x, by acl_rule["web"], which acl_rule["office"] denied",
       ],
       [
         "+! acl_acl: tcp 22 from 0.0.0.0/0, depending on var.x, by acl_rule["more"]",
       ],
       [
         "+ acl_acl: tcp 22 from var.x, by acl_rule["more"]",
       ],
       [],
     ]
    `);
  });

  test("narrowing a group's rule to another group opens nothing", () => {
    const groups = (peers) =>
      synth((stack) => {
        const app = new SecurityGroupRules(stack, "app", { vpcId: "vpc-1" }).securityGroupId;
        new SecurityGroupRules(stack, "db", { vpcId: "vpc-1", ingress: { sql: { fromPort: 5432, ...peers(app) } } });
      });
    const [wide, narrow, none] = [
      () => ({ cidrBlocks: ["0.0.0.0/0"] }),
      (app) => ({ securityGroups: { app } }),
      () => ({ self: true }),
    ].map(groups);
    expect([traffic(wide, narrow), traffic(none, narrow)]).toMatchInlineSnapshot(`
     [
       [
         "- db_group: tcp 5432 from 0.0.0.0/0, which db_ingress["sql/0.0.0.0/0"] allowed",
       ],
       [
         "+ db_group: tcp 5432 from app_group, by db_ingress["sql/group:app"]",
         "- db_group: tcp 5432 from db_group, which db_ingress["sql/self"] allowed",
       ],
     ]
    `);
  });

  test("routes, and a subnet that gets another ACL", () => {
    const guarded = (stack, net) =>
      new NaclRuleSet(stack, "acl", {
        vpcId: net.vpc("v").id,
        subnetIds: net.vpc("v").subnetIds("db"),
        rules: { web },
      });
    const isolated = { v: vpc({ db: tier("isolated") }) };
    expect(traffic(vpcs(isolated), vpcs({ v: vpc({ db: tier("public") }) }))).toMatchInlineSnapshot(`
     [
       "+! net_subnet["v/db/us-east-1a"]: to 0.0.0.0/0 except 10.0.0.0/16 by way of net_internet["v"]",
     ]
    `);
    expect(traffic(vpcs(isolated, guarded), vpcs(isolated))).toMatchInlineSnapshot(`
     [
       "+! net_subnet["v/db/us-east-1a"]: all but tcp 80-90 from 0.0.0.0/0, ::/0, by the default ACL",
       "+! net_subnet["v/db/us-east-1a"]: tcp 80-90 from 0.0.0.0/0, ::/0 except 10.0.0.0/8, by the default ACL",
       "+! net_subnet["v/db/us-east-1a"]: all traffic to 0.0.0.0/0, ::/0, by the default ACL",
     ]
    `);
  });

  test("a renamed VPC with IPv6 only moves", () => {
    const options = vpc({ web: tier("public"), app: tier("private", 16) }, { ipv6: true, nat: "per-zone", name: "v" });
    const [before, after] = [vpcs({ v: options }), vpcs({ w: { ...options, movedFrom: ["v"] } })];
    const { code, out } = diff(before, after, "--format", "json");
    expect([code, JSON.parse(out)]).toEqual([
      0,
      { version: 1, ...KeyedTesting.compare(before, after), opened: [], closed: [] },
    ]);
  });

  test("an NSG has Azure's default rules behind its own", () => {
    const nsg = (rules) =>
      synth(
        (stack) => new NsgRuleSet(stack, "nsg", { resourceGroupName: "g", location: "westeurope", rules }),
        ["azurerm"],
      );
    const https = {
      priority: 100,
      sourceAddressPrefix: "Internet",
      destinationAddressPrefix: "10.0.1.0/24",
      destinationPortRanges: ["80", "443"],
    };
    const lab = {
      priority: 200,
      access: "Deny",
      protocol: "*",
      sourceAddressPrefix: "10.9.0.0/16",
      destinationPortRange: "*",
    };
    const out = {
      priority: 300,
      access: "Deny",
      direction: "Outbound",
      destinationAddressPrefix: "Internet",
      destinationPortRange: "25",
    };
    expect(traffic(nsg({ lab, out }), nsg({ https }))).toMatchInlineSnapshot(`
     [
       "+! nsg_group: tcp 80, 443 from the IPv4 internet, the IPv6 internet, to 10.0.1.0/24, by nsg_rule["https"]",
       "+! nsg_group: tcp 25 to the IPv4 internet, the IPv6 internet, by AllowInternetOutBound, which nsg_rule["out"] denied",
       "+ nsg_group: all traffic from 10.9.0.0/16, as far as that is in VirtualNetwork, by AllowVnetInBound, which nsg_rule["lab"] denied",
     ]
    `);
    expect(traffic(nsg({ https }), nsg({ web: { ...https, priority: 900 } }))).toEqual([]);
  });

  test("a renamed NSG keeps the rules that another rule set adds by its id", () => {
    const nsg = (id, movedFrom?) =>
      synth(
        (stack) => {
          const own = { resourceGroupName: "g", location: "westeurope", name: "edge", movedFrom };
          const { networkSecurityGroupId } = new NsgRuleSet(stack, id, own);
          const https = { priority: 100, sourceAddressPrefix: "Internet", destinationPortRange: "443" };
          new NsgRuleSet(stack, "more", { networkSecurityGroupId, rules: { https } });
        },
        ["azurerm"],
      );
    expect(traffic(nsg("old"), nsg("new", ["old"]))).toEqual([]);
  });
});

test("diff exits with 1 if something is at risk, and keeps a key as text in Markdown", () => {
  const key = "`<b>` [x](y) | @all";
  const { code, out } = diff(
    acl({ a: tcp(1, "10.0.0.0/8", 22) }),
    acl({ [key]: tcp(1, "0.0.0.0/0", 22) }),
    "--format",
    "markdown",
  );
  expect(code).toBe(1);
  expect(out).toMatchInlineSnapshot(`
   "### Added (1)

   - \`\`aws_network_acl_rule.acl_rule["\`<b>\` [x](y) | @all"]\`\`

   ### Destroyed (1)

   - \`aws_network_acl_rule.acl_rule["a"]\`

   ### Opened to the internet (1)

   - \`aws_network_acl.acl_acl\`: tcp 22 from \`0.0.0.0/0\` except \`10.0.0.0/8\`, by \`\`aws_network_acl_rule.acl_rule["\`<b>\` [x](y) | @all"]\`\`
   "
  `);
  expect(diff(acl({}), acl({}))).toEqual({ code: 0, out: "No changes.\n", err: "" });
});

test("diff prints what its page shows", () => {
  const sql = tcp(100, "10.0.0.0/8", 5432);
  const [before, after] = [
    { sql, lab: tcp(90, "10.9.0.0/16", 5432, 5432, deny) },
    { sql, https: tcp(110, "0.0.0.0/0", 443) },
  ].map(acl);
  const { text } = blocksIn(readFileSync(join(ROOT, "docs/diff.md"), "utf8")).find((it) => it.language === "text")!;
  expect(diff(before, after).out).toBe(text);
});

test("a sensitive range of a state is not printed", () => {
  const marked = { sensitive_attributes: [[{ type: "get_attr", value: "cidr_ipv4" }]] };
  const rule = {
    security_group_id: "sg-1",
    ip_protocol: "tcp",
    from_port: 22,
    to_port: 22,
    cidr_ipv4: "198.51.100.7/32",
    $: marked,
  };
  const group = { "aws_security_group.a": { id: "sg-1" } };
  expect(traffic(stateOf(group), stateOf({ ...group, "aws_vpc_security_group_ingress_rule.home": rule }))).toEqual([
    "+! a: tcp 22 from (sensitive), by home",
  ]);
});

describe("reach", () => {
  const rules = {
    ingress: [
      [100, 443, "0.0.0.0/0"],
      [90, 443, "198.51.100.0/24", "deny"],
    ],
    egress: [[100, [1024, 65535], "0.0.0.0/0"]],
  };
  const path = () =>
    file(
      network({
        a: {
          range: "10.0.0.0/16",
          subnets: { web: { range: "10.0.0.0/24", routes: { "0.0.0.0/0": "internet" }, acl: rules } },
        },
      }),
    );
  const reach = (...args) => cli("reach", path(), "--from", "internet", "--to", "aws_subnet.web", ...args);

  test("prints the path, and exits with 0 only if it is reachable", () => {
    expect(reach("--port", "https")).toMatchInlineSnapshot(`
     {
       "code": 0,
       "err": "",
       "out": "Reachable in part
       aws_subnet.web: aws_route_table.web (inline route) sends the replies to aws_internet_gateway.a
       aws_internet_gateway.a connects it with the internet, for a host that has a public address
       aws_subnet.web: aws_network_acl.web (rule 100) lets the request in
       aws_subnet.web: aws_network_acl.web (rule 100) lets the replies out (tcp 32768-65535)

       It gets through only from the IPv4 internet except 198.51.100.0/24.
     ",
     }
    `);
    const { code, out } = reach("--port", "22", "--format", "json");
    expect([code, JSON.parse(out).verdict, JSON.parse(out).path.at(-1)]).toEqual([
      1,
      "blocked",
      { result: "blocks", address: "aws_network_acl.web", text: JSON.parse(out).reason },
    ]);
  });

  test.each([
    [[], "The port is missing."],
    [["--port", "htps"], 'Did you mean "https"?'],
    [["--port", "1", "--protocol", "all"], 'The protocol is "all".'],
    [["--port", "1", "--var", "x=1"], "the stack has no such variable"],
    [["--port", "1", "--from-group", "sg-1"], "cannot have a security group"],
  ])("%j is bad input", (args, message) => {
    expect(reach(...args)).toEqual({ code: 2, out: "", err: expect.stringContaining(message) });
  });
});

describe("diagram", () => {
  test("keeps keys as text", () => {
    const key = 'a"] <i>b</i> %%{x} `c` #1;';
    const { code, out } = cli("diagram", file(vpcs({ [key]: vpc({ "end direction TB": tier("public") }) })));
    expect(code).toBe(0);
    expect(out).toMatchInlineSnapshot(`
     "flowchart TB
       subgraph n1["us-east-1"]
         direction TB
         subgraph n2["a#34;#93; #60;i#62;b#60;/i#62; #37;#37;#123;x#125; #96;c#96; #35;1#59; · 10.0.0.0/16"]
           direction LR
           n3["end direction#32;TB (public)<br>10.0.0.0/23"]:::public
           n4(["internet gateway"]):::gateway
         end
       end
       n3 --> n4
       classDef public fill:#ffe3c2,stroke:#b35c00,color:#000
       classDef gateway fill:#dff3df,stroke:#2b7a2b,color:#000
     "
    `);
  });

  test.each([
    [{ resource: {} }, "it has no VPC"],
    [
      { format_version: "1.2", resource_changes: [] },
      "this is a Terraform plan in JSON, not a synthesized stack or a state",
    ],
  ])("%j is bad input", (value, message) => {
    expect(cli("diagram", file(value))).toEqual({ code: 2, out: "", err: expect.stringContaining(message) });
  });
});
