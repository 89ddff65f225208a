import { cidrProblem, firstFreePart, formatCidr, overlappingPairs, tryParseCidr } from "../../src/net/cidr";

const cidr = (text) => tryParseCidr(text)!;

test.each([
  ["10.0.0.0/8", undefined],
  ["::/0", undefined],
  [
    "10.0.0.5/24",
    '"10.0.0.5/24" has host bits set. Write "10.0.0.0/24" for the network, or "10.0.0.5/32" for one address.',
  ],
  ["10.0.0.5", '"10.0.0.5" is not a CIDR. For one address write "10.0.0.5/32".'],
  ["2001:db8::", '"2001:db8::" is not a CIDR. For one address write "2001:db8::/128".'],
  ...["010.0.0.0/8", "10/8", "0x0a.0.0.0/8", "256.0.0.0/8", "10.0.0.0/33", " 10.0.0.0/8", "fe80::%1/64"].map((text) => [
    text,
    `"${text}" is not a CIDR. Write it like "10.0.0.0/16".`,
  ]),
])("%s", (text, problem) => expect(cidrProblem(text)).toBe(problem));

test("spells IPv6 as the cloud reports it", () => {
  expect(formatCidr(cidr("2001:0DB8:0:0::/64"))).toBe("2001:db8::/64");
});

test("finds every overlap, and none across families", () => {
  const ranges = ["10.0.1.0/24", "10.0.0.0/16", "10.1.0.0/16", "10.0.1.128/25", "::/0"];
  expect(overlappingPairs(ranges, cidr)).toEqual([
    ["10.0.0.0/16", "10.0.1.0/24"],
    ["10.0.0.0/16", "10.0.1.128/25"],
    ["10.0.1.0/24", "10.0.1.128/25"],
  ]);
});

test("finds the lowest free part, if there is one", () => {
  const taken = ["10.0.0.0/24", "10.0.2.0/23"].map(cidr);
  expect(formatCidr(firstFreePart(cidr("10.0.0.0/22"), 24, taken)!)).toBe("10.0.1.0/24");
  expect(firstFreePart(cidr("10.0.0.0/22"), 23, taken)).toBeUndefined();
});
