import { check } from "../../src/review/check";
import { readPlan } from "../../src/terraform/read/plan";
import { change, planOf } from "../support/documents";

const checked = (...changes) => check(readPlan(planOf(...changes), "plan.json"));
const NOTHING = { drift: [], ambiguous: [], shifts: [], races: [], twins: [] };
const named = (Name) => ({ ami: "ami-1", tags: { Name } });
const rule = (name, priority) => ({
  name,
  priority,
  direction: "Inbound",
  resource_group_name: "g",
  network_security_group_name: "n",
});

describe("one object at two addresses", () => {
  const kept = (address, values, actions = ["no-op"]) => change(address, values, values, { actions });
  const twin = { address: "aws_vpc.a", keptAt: "aws_vpc.b" };
  const vpc = { id: "vpc-0a1b2c3d" };

  test.each([["no-op"], ["update"], ["forget"]])(
    "is a finding if one is destroyed and the other has a %s",
    (action) => {
      expect(checked(change("aws_vpc.a", vpc, null), kept("aws_vpc.b", vpc, [action]))).toEqual({
        ...NOTHING,
        twins: [twin],
      });
    },
  );

  test("is a finding if one is replaced, and none if both go", () => {
    expect(checked(kept("aws_vpc.a", vpc, ["delete", "create"]), kept("aws_vpc.b", vpc)).twins).toEqual([twin]);
    expect(checked(change("aws_vpc.a", vpc, null), change("aws_vpc.b", vpc, null))).toEqual(NOTHING);
  });

  test("an id that is only a name counts with the same ARN alone", () => {
    const role = (account) => ({ id: "app", arn: `arn:aws:iam::${account}:role/app` });
    const twinsOf = (one, other) => checked(change("aws_iam_role.a", one, null), kept("aws_iam_role.b", other)).twins;
    expect(twinsOf(role(1), role(1))).toHaveLength(1);
    expect([twinsOf(role(1), role(2)), twinsOf({ id: "app" }, { id: "app" })]).toEqual([[], []]);
  });
});

test("an object that is imported while it is destroyed drifts", () => {
  const imported = change("aws_eip.b", { id: "e-1" }, { id: "e-1" }, { actions: ["no-op"], importing: { id: "e-1" } });
  expect(checked(change("aws_eip.a", { id: "e-1" }, null), imported).drift).toMatchObject([
    { from: "aws_eip.a", to: "aws_eip.b", movable: true },
  ]);
});

test("identical objects are listed as ambiguous, with a few candidates each", () => {
  const many = (name, before, after) =>
    Array.from({ length: 8 }, (_, at) => change(`aws_eip.${name}["k${at}"]`, before, after));
  const { drift, ambiguous } = checked(...many("a", { domain: "vpc" }, null), ...many("b", null, { domain: "vpc" }));
  expect([drift, ambiguous.length, ambiguous[0].candidates.length, ambiguous[0].candidateCount]).toEqual([[], 8, 5, 8]);
});

test("a shift in the count of a module", () => {
  const server = (at) => `module.app[${at}].aws_instance.this["main"]`;
  expect(checked(change(server(0), named("a"), named("b")), change(server(1), named("b"), null)).shifts).toMatchObject([
    {
      block: 'module.app[*].aws_instance.this["main"]',
      lost: [{ address: server(1), name: "b" }],
      surviving: [{ name: "a" }],
    },
  ]);
});

test("a race for an Azure priority, whatever the case of the names", () => {
  const type = "azurerm_network_security_rule";
  const taker = { ...rule("new", 100), resource_group_name: "G" };
  expect(checked(change(`${type}.a`, rule("old", 100), null), change(`${type}.b`, null, taker))).toMatchObject({
    drift: [],
    races: [{ place: { priority: "100" }, movable: true }],
  });
});

test("a renamed resource with no arguments is drift", () => {
  const changes = [change("null_resource.a", { id: "1" }, null), change("null_resource.b", null, { triggers: null })];
  expect(checked(...changes).drift).toMatchObject([{ from: "null_resource.a", to: "null_resource.b", movable: true }]);
});

test("a replacement that is created first races itself", () => {
  const group = { name: "web", vpc_id: "vpc-1" };
  const replaced = change("aws_security_group.a", group, group, { actions: ["create", "delete"] });
  expect(checked(replaced).races).toMatchObject([{ from: "aws_security_group.a", to: "aws_security_group.a" }]);
});

test.each([
  [
    "a deposed twin",
    { ...change("aws_s3_bucket.a", { bucket: "x" }, null), deposed: "00000001" },
    change("aws_s3_bucket.b", null, { bucket: "x" }),
  ],
  [
    "a server of the same name that no move would save",
    change("aws_instance.a", named("x"), null),
    change("aws_instance.b", null, { ...named("x"), ami: "ami-2" }),
  ],
  [
    "one range in two regions",
    change("aws_vpc.a", { cidr_block: "10.0.0.0/16", region: "us-east-1" }, null),
    change("aws_vpc.b", null, { cidr_block: "10.0.0.0/16", region: "eu-west-1" }),
  ],
])("%s: no finding", (_, ...changes) => {
  expect(checked(...changes)).toEqual(NOTHING);
});
