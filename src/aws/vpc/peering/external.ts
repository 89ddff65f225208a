import { unique } from "../../../util/collections";
import { KeyedEntry } from "../../../core/entry";
import { checkFields, ENTRY_FIELDS, Fields, is, KEYED_FIELDS, required } from "../../../core/fields";
import { KeyedGroup } from "../../../core/group";
import { lookUp } from "../../../core/keys";
import { Problem, problem, reportAll } from "../../../core/problems";
import { UNNAMED } from "../../../core/spec";
import { isKnown, isToken } from "../../../core/tokens";
import { formatCidr, overlaps } from "../../../net/cidr";
import { checkId } from "../../common/ids";
import { canonicalCidr, cidrProblems, idProblems, knownCidr } from "../../common/problems";
import { aws } from "../../common/provider";
import { regionProblems } from "../../common/regions";
import { companionOptions } from "../../../core/switches";
import { Layout, rangesOfVpc } from "../layout/layout";
import { ExternalPeeringOptions } from "../props/connections";
import { rangeDestination } from "../routing/route-problems";
import { Tables } from "../routing/tables";
import { enter, Site } from "../site";

const FIELDS: Fields<ExternalPeeringOptions> = {
  peerCidrBlocks: required(is.strings),
  peerVpcId: is.string,
  vpcPeeringConnectionId: is.string,
  peerRegion: is.string,
  peerOwnerId: is.string,
  accepterProvider: KEYED_FIELDS.provider,
  tiers: is.strings,
  tags: is.tags,
  ...ENTRY_FIELDS,
};

/** The peerings of one VPC with VPCs outside the construct. */
export class ExternalPeerings {
  private readonly group: KeyedGroup;
  private readonly ids = new Map<string, string>();

  constructor(
    private readonly layout: Layout,
    private readonly site: Site,
    private readonly tables: Tables,
  ) {
    this.group = new KeyedGroup(layout.entry, "external_peering");
  }

  public idOf(key: string): string {
    return lookUp(this.layout.entry, this.ids, key, "external peering");
  }

  public add(key: string, options: ExternalPeeringOptions): void {
    checkFields(this.group, options, FIELDS, key);
    const entry = enter(this.group, key, options, this.site);
    const problems = [
      ...sideProblems(options),
      ...options.peerCidrBlocks.flatMap((range) => this.rangeProblems(range)),
      ...this.tables.tierListProblems("tiers", options.tiers),
    ];
    reportAll(entry, problems);
    checkId(entry, "peerVpcId", options.peerVpcId, "vpc");
    const vpcPeeringConnectionId = this.connect(entry, options);
    this.ids.set(entry.key, vpcPeeringConnectionId);
    if (problems.length > 0) return;
    const ranges = unique(options.peerCidrBlocks.map(canonicalCidr)).map(rangeDestination);
    for (const table of this.tables.of(options.tiers)) {
      table.addExternalPeering(key, companionOptions(options), { vpcPeeringConnectionId }, ranges);
    }
  }

  /** Where we accept, the id comes by way of the accepter, so that whatever uses it waits until it is active. */
  private connect(entry: KeyedEntry, options: ExternalPeeringOptions): string {
    const { region, vpcId } = this.site;
    const { peerVpcId, peerOwnerId, peerRegion = region, accepterProvider: provider } = options;
    const tags = this.site.nameTag(entry, entry.key);
    const request =
      peerVpcId === undefined
        ? undefined
        : aws.peering(entry, UNNAMED, { region, vpcId, peerVpcId, peerOwnerId, peerRegion, tags });
    if (request) entry.markMain(request);
    // AWS takes a route to a peering that is still pending.
    if (request && peerOwnerId !== undefined && !provider) return request.id;
    // A block has one provider configuration, so each gets a block of its own.
    const accepter = aws.peeringAccepter(entry, provider?.alias ? `accepter_${provider.alias}` : "accepter", {
      provider,
      region: peerRegion,
      vpcPeeringConnectionId: request?.id ?? options.vpcPeeringConnectionId ?? "",
      autoAccept: true,
      tags,
    });
    if (!request) entry.markMain(accepter);
    return accepter.vpcPeeringConnectionId;
  }

  private rangeProblems(range: string): Problem[] {
    if (isToken(range)) {
      return [problem("peerCidrBlocks", "lists a token, which cannot be a key. Use addRoute with externalPeeringId.")];
    }
    const cidr = knownCidr(range);
    const own = cidr && rangesOfVpc(this.layout).find((it) => overlaps(it, cidr));
    if (own)
      return [
        problem("peerCidrBlocks", `has ${range}, which overlaps the VPC's ${formatCidr(own)}. AWS cannot peer them.`),
      ];
    if (cidr?.family === 6 && !this.site.ipv6CidrBlock) {
      return [problem("peerCidrBlocks", `has ${range}, but the VPC has no IPv6. Remove it, or set ipv6.`)];
    }
    return cidrProblems("peerCidrBlocks", range);
  }
}

function sideProblems(options: ExternalPeeringOptions): Problem[] {
  const { peerVpcId, vpcPeeringConnectionId, peerOwnerId, accepterProvider } = options;
  if ((peerVpcId === undefined) === (vpcPeeringConnectionId === undefined)) {
    const message = "give either peerVpcId, to request a peering, or vpcPeeringConnectionId, to accept one.";
    return [{ field: "peerVpcId", message }];
  }
  if (peerVpcId === undefined) {
    return [
      ...idProblems("vpcPeeringConnectionId", [vpcPeeringConnectionId], "pcx-"),
      ...(["peerRegion", "peerOwnerId", "accepterProvider"] as const)
        .filter((field) => options[field] !== undefined)
        .map((field) => problem(field, "is for a request from here, not for vpcPeeringConnectionId. Remove it.")),
    ];
  }
  const problems = regionProblems(options.peerRegion, "peerRegion");
  if (isKnown(peerOwnerId) && !/^\d{12}$/.test(peerOwnerId)) {
    problems.push(problem("peerOwnerId", `is "${peerOwnerId}". Give the twelve digits of an account.`));
  }
  if (accepterProvider && peerOwnerId === undefined) {
    problems.push(problem("accepterProvider", "is for another account. Give that account as peerOwnerId."));
  }
  return problems;
}
