/** Plain Terraform JSON for some VPCs. A route's target is "internet" or a peer's name, and an ACL's rule a number, ports and a range. */
export function network(vpcs) {
  const resource: any = {};
  const add = (type, name, body) => (((resource[type] ??= {})[name] = body), `\${${type}.${name}.id}`);
  const rule = ([rule_no, ports, cidr_block, action = "allow"]: any) => {
    const [from_port, to_port = from_port] = [ports].flat();
    return { rule_no, protocol: "tcp", from_port, to_port, cidr_block, action };
  };
  for (const [key, { range, subnets }] of Object.entries<any>(vpcs)) {
    const vpc_id = add("aws_vpc", key, { cidr_block: range });
    const targetOf = (target) => {
      if (target === "internet") return { gateway_id: add("aws_internet_gateway", key, { vpc_id }) };
      const [a, b] = [key, target].sort();
      const sides = { vpc_id: `\${aws_vpc.${a}.id}`, peer_vpc_id: `\${aws_vpc.${b}.id}` };
      return { vpc_peering_connection_id: add("aws_vpc_peering_connection", a + b, { ...sides, auto_accept: true }) };
    };
    for (const [name, { range: cidr_block, routes = {}, acl }] of Object.entries<any>(subnets)) {
      const subnet_id = add("aws_subnet", name, { vpc_id, cidr_block });
      const route = Object.entries(routes).map(([to, target]) => ({ cidr_block: to, ...targetOf(target) }));
      add("aws_route_table_association", name, {
        subnet_id,
        route_table_id: add("aws_route_table", name, { vpc_id, route }),
      });
      if (acl)
        add("aws_network_acl", name, {
          vpc_id,
          subnet_ids: [subnet_id],
          ingress: acl.ingress.map(rule),
          egress: acl.egress.map(rule),
        });
    }
  }
  return { resource } as any;
}
