// Random networks as plain data, and the Terraform JSON that would build them.
import * as fc from "fast-check";

const some = (...values) => fc.constantFrom(...values);
const VPCS = [0, 1, 2];
const rangesOf = (vpc) => [`10.${vpc}.0.0/16`, `2001:db8:${vpc}::/48`];
const subnetRanges = (vpc, at) => [`10.${vpc}.${at}.0/24`, `2001:db8:${vpc}:${at}::/64`];

/** No range divides what lies between two of these, so they stand for all addresses of a subnet. */
export const hostsIn = (vpc, at) => [`10.${vpc}.${at}.5`, `10.${vpc}.${at}.200`, `2001:db8:${vpc}:${at}::5`];
export const INTERNET = ["8.8.8.8", "198.51.100.7", "2001:db8:ffff::1"];
export const PORTS = [22, 80, 443, 444, 5432];
export const CLIENT_PORTS = [32768, 49152, 61000];

const range = fc.oneof(
  { weight: 5, arbitrary: some("0.0.0.0/0", "0.0.0.0/0", "::/0", "10.0.0.0/8") },
  {
    weight: 2,
    arbitrary: some(
      ...VPCS.flatMap(rangesOf),
      ...subnetRanges(0, 1),
      "10.0.0.0/25",
      "10.1.1.128/25",
      "198.51.100.0/24",
    ),
  },
);
const traffic = fc.oneof(
  { weight: 2, arbitrary: some({ protocol: "-1" }) },
  {
    weight: 3,
    arbitrary: fc
      .tuple(
        some("tcp", "tcp", "tcp", "udp"),
        some([443, 443], [22, 443], [0, 65535], [1024, 65535], [32768, 60999], [49152, 65535]),
      )
      .map(([protocol, [from, to]]) => ({ protocol, from, to })),
  },
);
const rule = (fields) =>
  fc.tuple(traffic, fc.record({ egress: fc.boolean(), ...fields })).map((parts) => Object.assign({}, ...parts));
const everything = (more) =>
  [false, true].flatMap((egress) =>
    ["0.0.0.0/0", "::/0"].map((it, at) => ({ egress, protocol: "-1", range: it, number: 900 + at, ...more })),
  );
/** Most random rules block most packets, so many lists end in rules that allow all. */
const mostlyOpen = (rules, more) =>
  fc.tuple(rules, some(true, true, false)).map(([own, isOpen]: any) => [...own, ...(isOpen ? everything(more) : [])]);

export const acl = mostlyOpen(
  fc.uniqueArray(rule({ number: fc.integer({ min: 1, max: 50 }), action: some("allow", "allow", "deny"), range }), {
    selector: (it) => it.number,
    maxLength: 6,
  }),
  { action: "allow" },
);
export const group = mostlyOpen(fc.array(fc.oneof(rule({ range }), rule({ group: some(0, 1) })), { maxLength: 6 }), {});

export function routes(vpc) {
  const peers = VPCS.filter((it) => it !== vpc);
  const either = (...choices) => fc.option(some(...choices), { nil: undefined, freq: 5 });
  const toPeer = (peer) => [
    either(
      ...[`10.${peer}.0.0/16`, `10.${peer}.0.0/16`, `10.${peer}.1.0/24`].map((it) => ({ range: it, target: { peer } })),
    ),
    either({ range: rangesOf(peer)[1], target: { peer } }),
  ];
  return fc
    .tuple(
      either(
        ...["internet", "internet", "nat", "nat", { peer: peers[0] }].map((target) => ({ range: "0.0.0.0/0", target })),
      ),
      either(...["internet", "egress-only"].map((target) => ({ range: "::/0", target }))),
      some(
        undefined,
        undefined,
        { range: "198.51.100.0/24", target: "nat" },
        { range: "10.0.0.0/8", target: { peer: peers[1] } },
      ),
      ...peers.flatMap(toPeer),
    )
    .map((all) => all.filter(Boolean));
}

export const worlds = fc.record({
  vpcs: fc.constant(VPCS.map(rangesOf)),
  groups: fc.tuple(group, group),
  isInline: fc.boolean(),
  subnets: fc.tuple(
    ...VPCS.flatMap((vpc) =>
      [0, 1].map((at) =>
        fc.record({
          vpc: some(vpc),
          at: some(at),
          ranges: some(subnetRanges(vpc, at)),
          nat: some(at === 0 ? `10.${vpc}.0.9` : undefined),
          acl: fc.option(acl, { nil: undefined, freq: 2 }),
          routes: routes(vpc),
        }),
      ),
    ),
  ),
});

/** With `isInline`, rules and routes stand in their parents. */
export function configOf({ vpcs, groups, subnets, isInline }) {
  const resource: any = {};
  const add = (type, name, body) => (((resource[type] ??= {})[name] = body), `\${${type}.${name}.id}`);
  const named = (it, ipv4, ipv6) => (it.range ? { [it.range.includes(":") ? ipv6 : ipv4]: it.range } : {});
  const ports = (it) => ({ from_port: it.from ?? 0, to_port: it.to ?? 0 });
  const inline = (rules, shape) =>
    isInline
      ? { ingress: rules.filter((it) => !it.egress).map(shape), egress: rules.filter((it) => it.egress).map(shape) }
      : {};
  const separate = (items, make) => isInline || items.forEach(make);

  const vpcIds = vpcs.map(([cidr_block, ipv6_cidr_block], at) =>
    add("aws_vpc", `v${at}`, { cidr_block, ipv6_cidr_block }),
  );
  groups.forEach((rules, at) => {
    const peer = (it) => (it.range ? undefined : `\${aws_security_group.g${it.group}.id}`);
    const asBlock = (it) => ({
      protocol: it.protocol,
      ...ports(it),
      ...(it.range
        ? { [it.range.includes(":") ? "ipv6_cidr_blocks" : "cidr_blocks"]: [it.range] }
        : { security_groups: [peer(it)] }),
    });
    const security_group_id = add("aws_security_group", `g${at}`, inline(rules, asBlock));
    separate(rules, (it, index) => {
      const body = {
        security_group_id,
        ip_protocol: it.protocol,
        ...ports(it),
        ...named(it, "cidr_ipv4", "cidr_ipv6"),
        referenced_security_group_id: peer(it),
      };
      add(`aws_vpc_security_group_${it.egress ? "egress" : "ingress"}_rule`, `g${at}_${index}`, body);
    });
  });
  for (const { vpc, at, ranges, nat, acl: rules, routes: own } of subnets) {
    const [name, vpc_id] = [`s${vpc}_${at}`, vpcIds[vpc]];
    const subnet_id = add("aws_subnet", name, { vpc_id, cidr_block: ranges[0], ipv6_cidr_block: ranges[1] });
    if (nat) add("aws_nat_gateway", `v${vpc}`, { subnet_id, private_ip: nat });
    const targetOf = ({ target }) => {
      if (target === "nat") return { nat_gateway_id: `\${aws_nat_gateway.v${vpc}.id}` };
      if (target === "internet") return { gateway_id: add("aws_internet_gateway", `v${vpc}`, { vpc_id }) };
      if (target === "egress-only")
        return { egress_only_gateway_id: add("aws_egress_only_internet_gateway", `v${vpc}`, { vpc_id }) };
      const [a, b] = [vpc, target.peer].sort();
      return {
        vpc_peering_connection_id: add("aws_vpc_peering_connection", `p${a}${b}`, {
          vpc_id: vpcIds[a],
          peer_vpc_id: vpcIds[b],
          auto_accept: true,
        }),
      };
    };
    const route = isInline
      ? own.map((it) => ({ ...named(it, "cidr_block", "ipv6_cidr_block"), ...targetOf(it) }))
      : undefined;
    const route_table_id = add("aws_route_table", name, { vpc_id, route });
    add("aws_route_table_association", name, { subnet_id, route_table_id });
    separate(own, (it, index) =>
      add("aws_route", `${name}_${index}`, {
        route_table_id,
        ...named(it, "destination_cidr_block", "destination_ipv6_cidr_block"),
        ...targetOf(it),
      }),
    );
    if (!rules) continue;
    const match = (it) => ({ protocol: it.protocol, ...ports(it), ...named(it, "cidr_block", "ipv6_cidr_block") });
    const blocks = inline(rules, (it) => ({ ...match(it), rule_no: it.number, action: it.action }));
    const network_acl_id = add("aws_network_acl", name, {
      vpc_id,
      ...blocks,
      subnet_ids: isInline ? [subnet_id] : undefined,
    });
    if (!isInline) add("aws_network_acl_association", name, { subnet_id, network_acl_id });
    separate(rules, (it, index) =>
      add("aws_network_acl_rule", `${name}_${index}`, {
        network_acl_id,
        ...match(it),
        egress: it.egress,
        rule_number: it.number,
        rule_action: it.action,
      }),
    );
  }
  return JSON.parse(JSON.stringify({ resource }));
}
