// Where a VPC comes from: it is made with a given range, made with one from IPAM, or exists already.
import { checkEdit } from "../../core/edits";
import { KeyedEntry } from "../../core/entry";
import { Problem, problem, reportAll } from "../../core/problems";
import { choicesOf } from "../../core/synth/lock-link";
import { RANGE } from "../../core/sized-ranges";
import { checkId } from "../common/ids";
import { cidrProblems, idProblems, knownCidr } from "../common/problems";
import { aws } from "../common/provider";
import { inRegion } from "../common/regions";
import { nameTag } from "../common/tags";
import { ipamSizeOf } from "./layout/layout";
import { addSecondaryRanges } from "./layout/secondary-ranges";
import { VpcOptions } from "./props/vpcs";
import { Site } from "./site";

const FOR_EXISTING = ["internetGatewayId", "egressOnlyGatewayId", "ipv6CidrBlock"] as const;
const FOR_OWN = [
  "ipv4IpamPoolId",
  "importId",
  "importInternetGatewayId",
  "movedFromAddress",
  "defaultNetworkAcl",
  "defaultRouteTable",
] as const;

export function siteOf(entry: KeyedEntry, options: VpcOptions): { site: Site; vpc?: ReturnType<typeof aws.vpc> } {
  const { region, cidrBlock, name } = options;
  reportAll(entry, originProblems(options));
  refuseChangeOfOwner(entry, options);
  checkId(entry, "vpcId", options.vpcId, "vpc");
  const size = ipamSizeOf(options);
  const vpc =
    options.vpcId === undefined
      ? aws.vpc(entry, "vpc", {
          region,
          ...(size === undefined ? { cidrBlock } : { ipv4NetmaskLength: size }),
          ipv4IpamPoolId: options.ipv4IpamPoolId,
          // Private DNS for endpoints, and DNS across a peering, both need host names.
          enableDnsHostnames: true,
          assignGeneratedIpv6CidrBlock: options.ipv6 || undefined,
          tags: nameTag(entry, entry.key, name),
        })
      : undefined;
  if (vpc) entry.markMain(vpc);
  const vpcId = inRegion(vpc?.id ?? options.vpcId!, region);
  const site: Site = {
    region,
    vpcId,
    cidrBlock: vpc && size !== undefined ? vpc.cidrBlock : cidrBlock,
    secondaryRanges: addSecondaryRanges(entry, options, vpcId),
    ipv6CidrBlock: options.ipv6 ? (vpc?.ipv6CidrBlock ?? options.ipv6CidrBlock) : undefined,
    goesWithVpc: vpc && { replaceTriggeredBy: [vpcId] },
    nameTag: (scope, ...words) => nameTag(scope, [name ?? entry.key, ...words].join("-")),
  };
  return { site, vpc };
}

function originProblems(options: VpcOptions): Problem[] {
  const { vpcId, ipv4IpamPoolId, ipv6, ipv6CidrBlock } = options;
  const given = <F extends keyof VpcOptions>(fields: readonly F[]) => fields.filter((it) => options[it] !== undefined);
  const problems = [
    ...(vpcId === undefined
      ? given(FOR_EXISTING).map((field) => problem(field, "is for a VPC that exists. Give its vpcId, or remove it."))
      : given(FOR_OWN).map((field) => problem(field, "is for a VPC that is managed here, not for vpcId. Remove one."))),
    ...idProblems("ipv4IpamPoolId", [ipv4IpamPoolId], "ipam-pool-"),
    ...idProblems("internetGatewayId", [options.internetGatewayId], "igw-"),
    ...idProblems("egressOnlyGatewayId", [options.egressOnlyGatewayId], "eigw-"),
    ...cidrProblems("ipv6CidrBlock", ipv6CidrBlock, 6),
  ];
  const add = (field: keyof VpcOptions, rest: string) => problems.push(problem(field, rest));
  if (ipamSizeOf(options) !== undefined && ipv4IpamPoolId === undefined) {
    add(
      "cidrBlock",
      `"${options.cidrBlock}" is a size alone. Give a whole range, or the ipv4IpamPoolId that chooses one.`,
    );
  }
  if (ipv4IpamPoolId !== undefined && options.importId !== undefined) {
    add("ipv4IpamPoolId", "would replace the imported VPC, as AWS does not report a VPC's pool. Give its range alone.");
  }
  if (vpcId !== undefined && !ipv6 !== (ipv6CidrBlock === undefined)) {
    add("ipv6", "and ipv6CidrBlock go together in a VPC that exists. Give both, or neither.");
  }
  if ((knownCidr(ipv6CidrBlock)?.prefixLength ?? 56) !== 56) add("ipv6CidrBlock", `is "${ipv6CidrBlock}". Give a /56.`);
  return problems;
}

/** Naming one's own VPC by its id would destroy it, and dropping the id would build all its tiers anew. */
function refuseChangeOfOwner(entry: KeyedEntry, { vpcId, importId, movedFromAddress }: VpcOptions): void {
  const choices = choicesOf(entry);
  const wasOurs = !choices?.recall(entry, "vpcId") && !!choices?.recallInside(entry, RANGE).length;
  if (vpcId !== undefined && wasOurs && !entry.absent) {
    choices!.confirm(
      entry,
      "vpcId is new, so the VPC that was made here would be destroyed with its gateways. To hand it over, give this entry forget: true, and add another with vpcId that imports the subnets.",
      "If the tiers are to be made anew in another VPC",
    );
  }
  checkEdit<{ exists?: boolean }>(
    entry,
    "vpcId",
    vpcId === undefined ? {} : { exists: true },
    () =>
      (vpcId ?? importId ?? movedFromAddress) === undefined &&
      "vpcId is gone, so a new VPC would be made and every subnet replaced. To manage the VPC here, give its id as importId.",
    "If the tiers are to be made anew in another VPC",
  );
}
