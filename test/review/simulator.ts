// Sends single packets through a small model of AWS. It shares no code with the engine, and knows nothing of sets.
import * as ipaddr from "ipaddr.js";

export function inRange(address, range) {
  const [parsed, cidr] = [ipaddr.parse(address), ipaddr.parseCIDR(range)];
  return parsed.kind() === cidr[0].kind() && parsed.match(cidr);
}

const isIpv6 = (address) => address.includes(":");
const isPublic = (address) => !["10.0.0.0/8", "192.168.0.0/16"].some((range) => inRange(address, range));
const fits = (rule, protocol, port) =>
  rule.protocol === "-1" || (rule.protocol === protocol && rule.from <= port && port <= rule.to);

export function aclAllows(rules, egress, address, protocol, port) {
  if (!rules) return true;
  for (const rule of [...rules].sort((a, b) => a.number - b.number)) {
    if (rule.egress === egress && fits(rule, protocol, port) && inRange(address, rule.range))
      return rule.action === "allow";
  }
  return false;
}

export function groupAllows(rules, egress, address, memberOf, protocol, port) {
  return rules.some(
    (rule) =>
      rule.egress === egress &&
      fits(rule, protocol, port) &&
      (rule.range ? inRange(address, rule.range) : memberOf === rule.group),
  );
}

/** The target of the longest route. */
export function nextHop(world, subnet, address) {
  const local = world.vpcs[subnet.vpc].map((range) => ({ range, target: "local" }));
  const matching = [...local, ...subnet.routes].filter(({ range }) => inRange(address, range));
  return matching.sort((a, b) => b.range.split("/")[1] - a.range.split("/")[1])[0]?.target;
}

const subnetAt = (world, address, vpc?) =>
  world.subnets.find((it) => (vpc ?? it.vpc) === it.vpc && it.ranges.some((range) => inRange(address, range)));

/** Carries one packet from a subnet, or from the internet. Returns it as it arrives, or nothing if it is dropped. */
function carry(world, packet, at, nat) {
  let [subnet, current] = [at, packet];
  const admitted = (into) => into && aclAllows(into.acl, false, current.source, current.protocol, current.port);
  for (let hops = 0; hops < 6; hops++) {
    const { source, destination, protocol, port, isReply } = current;
    let next;
    if (!subnet) {
      next = subnetAt(world, destination);
      if (!next) return isPublic(destination) ? current : undefined;
      // The gateway that serves a subnet is the one that its routes use.
      const way = nextHop(world, next, source);
      if (!isPublic(source) || !(way === "internet" || (way === "egress-only" && isReply))) return undefined;
      current = { ...current, group: undefined };
    } else {
      if (subnetAt(world, destination) === subnet) return current;
      if (!aclAllows(subnet.acl, true, destination, protocol, port)) return undefined;
      const way = nextHop(world, subnet, destination);
      if (way === "internet" || way === "egress-only") {
        if (!isPublic(destination) || (way === "egress-only" && isReply)) return undefined;
        subnet = undefined;
        continue;
      }
      if (way === "nat") {
        next = world.subnets.find((it) => it.vpc === subnet.vpc && it.nat);
        // A NAT gateway passes on requests from other subnets, and only once.
        if (isReply || nat.client || next === subnet || !admitted(next)) return undefined;
        Object.assign(nat, { client: source, subnet: next });
        [subnet, current] = [next, { ...current, source: next.nat, group: undefined }];
        continue;
      }
      if (way === undefined) return undefined;
      next = subnetAt(world, destination, way === "local" ? subnet.vpc : way.peer);
    }
    if (!admitted(next)) return undefined;
    return { ...current, way: subnet ? "inside" : "internet" };
  }
  return undefined;
}

/** Whether one connection can be opened. An end is an address, and a group if it is in a subnet. */
export function connects(world, from, to, protocol, port, clientPort) {
  if (isIpv6(from.address) !== isIpv6(to.address)) return false;
  const [near, far] = [subnetAt(world, from.address), subnetAt(world, to.address)];
  if (near && !groupAllows(world.groups[from.group], true, to.address, to.group, protocol, port)) return false;

  const nat: any = {};
  const request = carry(
    world,
    { source: from.address, destination: to.address, group: from.group, protocol, port },
    near,
    nat,
  );
  if (!request) return false;
  if (far && !groupAllows(world.groups[to.group], false, request.source, request.group, protocol, port)) return false;

  const reply = { source: to.address, destination: request.source, protocol, port: clientPort, isReply: true };
  const back = carry(world, reply, far, {});
  if (!back || (near && far && back.way !== request.way && !nat.client)) return false;
  return !nat.client || !!carry(world, { ...reply, destination: nat.client }, nat.subnet, {});
}
