import { deepStrictEqual } from "node:assert";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { RouteTable } from "@cdktf/provider-aws/lib/route-table";
import { RouteTableAssociation } from "@cdktf/provider-aws/lib/route-table-association";
import { Subnet } from "@cdktf/provider-aws/lib/subnet";
import { Vpc } from "@cdktf/provider-aws/lib/vpc";
import { App, TerraformStack } from "cdktf";
import { forEach, KeyLock } from "../src";
import { run } from "../src/cli/program";

const REGION = "us-east-1";
const upTo = (length: number) => Array.from({ length: Math.ceil(length) }, (_, index) => index);
const rangeOf = (index: number) => `10.${index >> 8}.${index & 255}.0/24`;

function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "keyed-bench-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The whole command, from reading its files to its report. It fails if that says anything else than expected. */
function command(args: string[], summary: string): () => void {
  return () => {
    let said = "";
    run(args, { out: () => {}, err: (text) => (said += text), colour: false });
    deepStrictEqual(said.trim().slice(0, summary.length), summary);
  };
}

/** Networks of four resources, from `count` blocks. Each needs its parent matched first, and a table its children. */
export function adopt(size: number): () => void {
  const [folder, networks] = [scratchFolder(), upTo(size / 4)];
  const [lock, statePath] = [join(folder, "bench.keys.lock"), join(folder, "state.json")];
  const app = new App({ outdir: join(folder, "cdktf.out"), stackTraces: false });
  const stack = new TerraformStack(app, "bench");
  new AwsProvider(stack, "aws", { region: REGION });
  new KeyLock(stack, "keys", { path: lock, frozen: false });
  forEach(stack, "net", Object.fromEntries(networks.map((at) => [`k${at}`, rangeOf(at)])), (entry, cidrBlock) => {
    const vpcId = new Vpc(entry, "vpc", { cidrBlock }).id;
    const subnetId = new Subnet(entry, "subnet", { vpcId, cidrBlock }).id;
    new RouteTableAssociation(entry, "link", { subnetId, routeTableId: new RouteTable(entry, "table", { vpcId }).id });
  });
  app.synth();

  const block = (type: string, attributes: (at: number) => object) => ({
    mode: "managed",
    type,
    name: "old",
    instances: networks.map((at) => ({ index_key: at, attributes: { region: REGION, tags: {}, ...attributes(at) } })),
  });
  const resources = [
    block("aws_vpc", (at) => ({ id: `vpc-${at}`, cidr_block: rangeOf(at) })),
    block("aws_subnet", (at) => ({ id: `subnet-${at}`, vpc_id: `vpc-${at}`, cidr_block: rangeOf(at) })),
    block("aws_route_table", (at) => ({ id: `rtb-${at}`, vpc_id: `vpc-${at}` })),
    block("aws_route_table_association", (at) => ({
      id: `a-${at}`,
      subnet_id: `subnet-${at}`,
      route_table_id: `rtb-${at}`,
    })),
  ];
  writeFileSync(statePath, JSON.stringify({ version: 4, resources }));
  const args = ["adopt", statePath, "--lock", lock, "--stack-dir", join(app.outdir, "stacks", "bench"), "--dry-run"];
  return command(args, `Would add ${4 * networks.length} records`);
}

/** A quarter each of drift by identity, drift by equal arguments, races, and one shifted list. */
export function check(size: number): () => void {
  const [path, quarter] = [join(scratchFolder(), "plan.json"), upTo(size / 4)];
  const change = (address: string, before: object | null, after: object | null) => {
    const actions = [before ? (after ? "update" : "delete") : "create"];
    return { address, mode: "managed", type: address.split(".")[0], change: { actions, before, after } };
  };
  const rekeyed = (type: string, at: number, before: object, after = before) => [
    change(`${type}.all["old${at}"]`, { id: `${type}-${at}`, ...before }, null),
    change(`${type}.all["new${at}"]`, null, after),
  ];
  const server = (at: number) => ({ ami: "ami-1", tags: { Name: `server${at}` } });
  const changes = quarter.flatMap((at) => {
    const rule = { network_acl_id: `acl-${at >> 4}`, egress: false, rule_number: at };
    return [
      ...rekeyed("aws_subnet", at, { vpc_id: "vpc-1", cidr_block: rangeOf(at) }),
      ...rekeyed("aws_ebs_volume", at, { availability_zone: `${REGION}a`, size: at + 1 }),
      ...rekeyed("aws_network_acl_rule", at, { ...rule, from_port: 22 }, { ...rule, from_port: 443 }),
      change(`aws_instance.all[${at}]`, server(at), at + 1 < quarter.length ? server(at + 1) : null),
    ];
  });
  writeFileSync(path, JSON.stringify({ format_version: "1.2", resource_changes: changes }));
  return command(["check", path], `${3 * quarter.length + 1} findings`);
}

/** VPCs of 20 resources: tiers with their tables and routes, and a group with its rules. */
export function scaffold(size: number): () => void {
  const objects: [type: string, attributes: object][] = [];
  const add = (type: string, attributes: object) => {
    const id = `${type}-${objects.length}`;
    objects.push([type, { id, region: REGION, ...attributes }]);
    return id;
  };
  for (const at of upTo(size / 20)) {
    const vpc = { vpc_id: add("aws_vpc", { cidr_block: rangeOf(at), tags: { Name: `net-${at}` } }) };
    const table = { route_table_id: add("aws_route_table", vpc) };
    add("aws_route", { ...table, destination_cidr_block: "0.0.0.0/0", gateway_id: add("aws_internet_gateway", vpc) });
    ["a", "b", "c", "d"].forEach((zone, index) => {
      const place = { cidr_block: rangeOf(at).replace("0/24", `${index * 64}/26`), availability_zone: REGION + zone };
      add("aws_route_table_association", { ...table, subnet_id: add("aws_subnet", { ...vpc, ...place }) });
    });
    const group = { security_group_id: add("aws_security_group", { ...vpc, name: `web-${at}` }) };
    for (const port of upTo(7).map((it) => 8000 + it)) {
      const traffic = { ip_protocol: "tcp", from_port: port, to_port: port, cidr_ipv4: "10.0.0.0/8" };
      add("aws_vpc_security_group_ingress_rule", { ...group, ...traffic });
    }
  }
  const resources = objects.map(([type, attributes], at) => {
    return { mode: "managed", type, name: `r${at}`, instances: [{ attributes }] };
  });
  const path = join(scratchFolder(), "state.json");
  writeFileSync(path, JSON.stringify({ version: 4, resources }));
  return command(["scaffold", path], `The code describes ${objects.length} objects`);
}
