import { orReset } from "../../../core/edits";
import { KeyedEntry } from "../../../core/entry";
import { checkFields, ENTRY_FIELDS, Fields, is, required } from "../../../core/fields";
import { KeyedGroup } from "../../../core/group";
import { lookUp } from "../../../core/keys";
import { reportAll } from "../../../core/problems";
import { KeyedScope } from "../../../core/scope";
import { strayProblems } from "../../common/problems";
import { aws } from "../../common/provider";
import { regionalOptions } from "../../common/regions";
import { allEnabled, companionOptions } from "../../../core/switches";
import { nameTag } from "../../common/tags";
import { Link, linkProblems, Side } from "./problems";
import { PeeringOptions } from "../props/vpcs";
import { Vpc } from "../vpc";

const FIELDS: Fields<PeeringOptions> = {
  requester: required(is.string),
  accepter: required(is.string),
  requesterTiers: is.strings,
  accepterTiers: is.strings,
  allowRemoteVpcDnsResolution: is.boolean,
  tags: is.tags,
  ...ENTRY_FIELDS,
};

const ROLES = ["requester", "accepter"] as const;

/** The peerings among the VPCs of one construct. */
export class Peerings {
  public readonly group: KeyedGroup;
  /** The peerings that have objects. */
  public readonly links: Link[] = [];
  private readonly ids = new Map<string, string>();

  constructor(
    scope: KeyedScope,
    private readonly vpcs: ReadonlyMap<string, Vpc>,
  ) {
    this.group = new KeyedGroup(scope, "peering");
  }

  public idOf(key: string): string {
    return lookUp(this.group, this.ids, key, "peering");
  }

  public add(key: string, options: PeeringOptions): void {
    checkFields(this.group, options, FIELDS, key);
    const [requester, accepter] = ROLES.map((role): Side | undefined => {
      const vpc = this.vpcs.get(options[role].normalize("NFC"));
      return vpc && { role, vpc, tiers: options[`${role}Tiers`] ?? vpc.tables.tierKeys };
    });
    const enabled = allEnabled(
      options.enabled,
      ...[requester, accepter].map((side) => side?.vpc.layout.options.enabled),
    );
    const entry = this.group.entry(key, regionalOptions({ ...options, enabled }, requester?.vpc.region));
    if (options.tags) entry.addTags(options.tags);

    const link: Link | undefined = requester && accepter && { entry, enabled, sides: [requester, accepter] };
    const problems = link
      ? linkProblems(link, this.links)
      : ROLES.flatMap((role) => strayProblems(role, [options[role]], [...this.vpcs.keys()], "VPC"));
    reportAll(entry, problems);
    // The synth will fail, and the routes of a bad peering would bury the cause under their own duplicates.
    if (!link || problems.length > 0) {
      this.ids.set(entry.key, "");
      return;
    }

    if (!entry.absent) this.links.push(link);
    const id = connect(entry, link.sides[0].vpc, link.sides[1].vpc, options);
    this.ids.set(entry.key, id);
    const routeOptions = companionOptions({ ...options, enabled });
    link.sides.forEach(({ vpc, tiers }, index) => {
      const peer = link.sides[1 - index].vpc;
      for (const table of vpc.tables.of(tiers)) table.addPeering(key, routeOptions, id, peer.site);
    });
  }
}

/** Returns the connection's id by way of its accepter, so that whatever uses it waits until it is active. */
function connect(entry: KeyedEntry, requester: Vpc, accepter: Vpc, options: PeeringOptions): string {
  // Within a region both resources manage one object, so their tags must agree.
  const tags = nameTag(entry, entry.key);
  const connection = aws.peering(entry, "Default", {
    region: requester.region,
    vpcId: requester.id,
    peerVpcId: accepter.id,
    peerRegion: accepter.region,
    tags,
  });
  entry.markMain(connection);
  const { vpcPeeringConnectionId } = aws.peeringAccepter(entry, "accepter", {
    region: accepter.region,
    vpcPeeringConnectionId: connection.id,
    autoAccept: true,
    tags,
  });
  // Deleting these resources leaves the setting as it is.
  const allowRemoteVpcDnsResolution = orReset(
    entry,
    "allowRemoteVpcDnsResolution",
    options.allowRemoteVpcDnsResolution,
    false,
  );
  if (allowRemoteVpcDnsResolution !== undefined) {
    const allow = { allowRemoteVpcDnsResolution };
    aws.peeringOptions(entry, "requester_dns", { region: requester.region, vpcPeeringConnectionId, requester: allow });
    aws.peeringOptions(entry, "accepter_dns", { region: accepter.region, vpcPeeringConnectionId, accepter: allow });
  }
  return vpcPeeringConnectionId;
}
