import * as fc from "fast-check";
import { spanOf } from "../../src/net/addresses";
import { tryParseAddresses } from "../../src/net/cidr";
import { holds } from "../../src/net/spans";
import { trafficSpan } from "../../src/net/traffic";
import { shiftsBetween } from "../../src/review/diff/compare-rules";
import { Network } from "../../src/review/network/network";
import { reach } from "../../src/review/reach";
import { subjectsOf } from "../../src/review/diff/subjects";
import { expand } from "../../src/terraform/expand";
import { aclAllows, connects, groupAllows, nextHop } from "./simulator";
import { CLIENT_PORTS, configOf, hostsIn, INTERNET, PORTS, worlds } from "./worlds";

const options = {
  seed: Number(process.env.TEST_SEED ?? 1),
  numRuns: Number(process.env.PROPERTY_RUNS ?? 25),
  endOnFailure: true,
};
const networkOf = (world) => new Network(expand(configOf(world)));

const inside = fc.tuple(fc.nat(2), fc.nat(1), fc.nat(1), fc.nat(4)).map(([vpc, at, group, host]) => {
  const addresses = host < 3 ? [hostsIn(vpc, at)[host]] : hostsIn(vpc, at);
  return { text: host < 3 ? addresses[0] : `aws_subnet.s${vpc}_${at}`, addresses, group };
});
const outside = fc.constantFrom(
  { text: "internet", addresses: INTERNET },
  ...[...INTERNET, "192.168.0.1"].map((text) => ({ text, addresses: [text] })),
);
const questions = fc.tuple(
  fc.oneof(fc.tuple(inside, inside), fc.tuple(inside, outside), fc.tuple(outside, inside)),
  fc.constantFrom(...PORTS),
  fc.constantFrom("tcp", "tcp", "udp"),
);

test("reach agrees with a simulator that sends one packet at a time", () => {
  const seen = { reachable: 0, blocked: 0, partial: 0, nat: 0, peering: 0 };
  const property = fc.property(worlds, fc.array(questions, { minLength: 40, maxLength: 40 }), (world, asked) => {
    const network = networkOf(world);
    for (const [[from, to], port, protocol] of asked as any) {
      const groups = ({ group }) => (group === undefined ? undefined : [`aws_security_group.g${group}`]);
      const question = {
        source: from.text,
        destination: to.text,
        port,
        protocol,
        sourceGroups: groups(from),
        destinationGroups: groups(to),
      };
      const results = from.addresses.flatMap((a) =>
        to.addresses
          .filter((b) => a.includes(":") === b.includes(":"))
          .flatMap((b) =>
            CLIENT_PORTS.map((client) =>
              connects(world, { ...from, address: a }, { ...to, address: b }, protocol, port, client),
            ),
          ),
      );
      const { verdict, isPartial, path } = reach(network, question);
      const isOpen = results.includes(true);
      expect({ question, verdict, isPartial }).toEqual({
        question,
        verdict: isOpen ? "reachable" : "blocked",
        isPartial: isOpen && results.includes(false),
      });
      seen[verdict]++;
      seen.partial += Number(isPartial);
      for (const kind of ["nat", "peering"])
        seen[kind] += Number(isOpen && path.some(({ address }) => address?.includes(kind)));
    }
  });
  fc.assert(property, options);
  // The worlds are varied enough to try each kind of answer.
  expect(Object.entries(seen).filter(([, count]) => count < 5)).toEqual([]);
});

test("diff finds just the packets that a list now treats otherwise", () => {
  const addresses = [...INTERNET, ...hostsIn(0, 0), ...hostsIn(0, 1), ...hostsIn(1, 1), ...hostsIn(2, 0)];
  const packets = addresses.flatMap((address) =>
    ["tcp", "udp"].flatMap((protocol) => [...PORTS, ...CLIENT_PORTS].map((port) => ({ address, protocol, port }))),
  );
  const points = packets.map(({ address, protocol, port }) => [
    spanOf(tryParseAddresses(address)!).first,
    trafficSpan(protocol === "tcp" ? 6 : 17, port).first,
  ]);
  const fates = {
    "aws_security_group.g0": (world, egress, it) =>
      groupAllows(world.groups[0], egress, it.address, undefined, it.protocol, it.port),
    "aws_route_table.s0_1": (world, egress, it) =>
      egress && JSON.stringify(nextHop(world, world.subnets[1], it.address)),
    s0_0: (world, egress, it) => aclAllows(world.subnets[0].acl, egress, it.address, it.protocol, it.port),
  };
  const property = fc.property(worlds, worlds, (before, after) => {
    const subjects = subjectsOf(networkOf(before), networkOf(after));
    for (const [name, fate] of Object.entries(fates)) {
      const own = subjects.filter(
        ({ address, kind }) => address === name || (kind === "acl" && address.endsWith(name)),
      );
      for (const direction of ["ingress", "egress"]) {
        const shifts = own.flatMap((it) => shiftsBetween(it.before[direction], it.after[direction], true));
        const found = points.map(
          ([address, traffic]) =>
            shifts.filter((it) => holds(it.peers.spans, address) && holds(it.traffic, traffic)).length,
        );
        expect(found).toEqual(
          packets.map((it) =>
            Number(fate(before, direction === "egress", it) !== fate(after, direction === "egress", it)),
          ),
        );
      }
    }
  });
  fc.assert(property, options);
});
