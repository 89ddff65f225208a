import { Fn } from "cdktf";
import { KeyedEntry } from "../../core/entry";
import { checkFields, ENTRY_FIELDS, Fields, is, required } from "../../core/fields";
import { KeyedGroup } from "../../core/group";
import { lookUp } from "../../core/keys";
import { Problem, problem, reportAll } from "../../core/problems";
import { KeyedScope } from "../../core/scope";
import { UNNAMED } from "../../core/spec";
import { allEnabled, isAlwaysOn } from "../../core/switches";
import { text } from "../../core/tokens";
import { formatCidr, overlaps } from "../../net/cidr";
import { nameProblems, NAMES } from "../names";
import { problemIf } from "../problems";
import { azurerm } from "../provider";
import { asSet } from "../sets";
import { enterNamed } from "./home";
import { Network } from "./network";
import { VirtualNetworkPeeringEntry } from "./props";
import { knownRanges } from "./ranges";

const FIELDS: Fields<VirtualNetworkPeeringEntry> = {
  ...ENTRY_FIELDS,
  local: required(is.string),
  remote: required(is.string),
  name: is.string,
  reverseName: is.string,
  reverseEnabled: is.boolean,
  allowForwardedTraffic: is.boolean,
  allowGatewayTransit: is.boolean,
  useRemoteGateways: is.boolean,
};

/** One direction of a peering. */
interface Link {
  readonly entry: KeyedEntry;
  readonly from: Network;
  readonly to: Network;
  readonly usesGateway?: boolean;
}

const named = ({ entry }: { entry: KeyedEntry }) => JSON.stringify(entry.key);

/** The peerings among the networks of one construct. */
export class Peerings {
  private readonly group: KeyedGroup;
  /** Those that are sure to exist. */
  private readonly links: Link[] = [];

  constructor(
    scope: KeyedScope,
    private readonly networks: ReadonlyMap<string, Network>,
  ) {
    this.group = new KeyedGroup(scope, "peering");
  }

  public add(key: string, given: VirtualNetworkPeeringEntry): void {
    checkFields(this.group, given, FIELDS, key);
    const [local, remote] = [given.local, given.remote].map((it) => lookUp(this.group, this.networks, it, "network"));
    const options = { ...given, enabled: allEnabled(given.enabled, local.options.enabled, remote.options.enabled) };
    const { entry, name } = enterNamed(this.group, key, options, { fields: FIELDS, rule: NAMES.peering });
    const {
      allowForwardedTraffic,
      allowGatewayTransit,
      useRemoteGateways,
      reverseName,
      reverseEnabled = true,
    } = options;
    const there = { entry, from: local, to: remote, usesGateway: useRemoteGateways };
    const back = { entry, from: remote, to: local, usesGateway: allowGatewayTransit };
    const problems = [
      ...nameProblems(NAMES.peering, "reverseName", reverseName),
      ...problemIf(
        allowGatewayTransit && useRemoteGateways,
        "useRemoteGateways",
        "each network would use the other's gateway. Keep one of allowGatewayTransit and useRemoteGateways.",
      ),
      ...(entry.absent ? [] : this.linkProblems(there, back).slice(0, 1)),
    ];
    reportAll(entry, problems);
    // The synth will fail, and a second peering of one pair would bury the cause under its own duplicates.
    if (problems.length > 0) return;
    if (isAlwaysOn(options)) this.links.push(there, back);

    const { VirtualNetworkPeering } = azurerm(entry, "virtual-network-peering");
    const create = (id: string, { from, to, usesGateway }: Link, ownName: string, sharesGateway?: boolean) =>
      new VirtualNetworkPeering(entry, id, {
        ...from.home.parent,
        name: text(ownName),
        remoteVirtualNetworkId: to.id,
        allowForwardedTraffic,
        allowGatewayTransit: sharesGateway,
        useRemoteGateways: usesGateway,
        // A peering learns of the other network's new ranges only when it is updated.
        triggers: to.options.addressSpace && { remote_address_space: Fn.join(",", asSet(to.options.addressSpace)) },
      });
    entry.markMain(create(UNNAMED, there, name, allowGatewayTransit));
    if (reverseEnabled) create("reverse", back, reverseName ?? name, useRemoteGateways);
  }

  private linkProblems(there: Link, back: Link): Problem[] {
    const { from, to } = there;
    if (from === to) return [problem("remote", `is ${named(to)}, the local network itself. Give another.`)];
    const clash = (a: Network, b: Network) =>
      knownRanges(a.options.addressSpace).find((range) =>
        knownRanges(b.options.addressSpace).some((it) => overlaps(it, range)),
      );
    const shared = clash(from, to);
    if (shared)
      return [
        problem(
          "remote",
          `${named(to)} overlaps ${formatCidr(shared)} of ${named(from)}, so Azure cannot peer them. Give one another range.`,
        ),
      ];
    return [there, back].flatMap((link) =>
      this.links
        .filter((rival) => rival.from === link.from)
        .flatMap((rival) => {
          const refuse = (message: string) => [{ field: "remote", message }];
          if (rival.to === link.to)
            return refuse(`${named(rival)} peers ${named(from)} and ${named(to)} already. Remove one of the two.`);
          if (clash(rival.to, link.to)) {
            return refuse(
              `${named(link.from)} would be peered with both ${named(link.to)} and ${named(rival.to)}, which overlap. Give one another range.`,
            );
          }
          if (!link.usesGateway || !rival.usesGateway) return [];
          return refuse(
            `${named(link.from)} uses the gateway of ${named(rival.to)} already, and can use only one. Turn one off.`,
          );
        }),
    );
  }
}
