// Warns of networks that cannot work. It reads the finished stack, so the user's own routes and rules count.
import { IConstruct } from "constructs";
import { atSynth, listOf, Rendered } from "../../core/findings";
import type { Network } from "../../review/network/network";
import { tryParseAddress } from "../../terraform/address";
import { blocksIn } from "../../terraform/json";

/** Loaded at synth, to keep the import of the package quick. */
const engine = () => ({
  ...(require("../../review/network/network") as typeof import("../../review/network/network")),
  ...(require("../../review/reach/dead-ends") as typeof import("../../review/reach/dead-ends")),
  ...(require("../../terraform/expand") as typeof import("../../terraform/expand")),
  ...(require("../../terraform/expression/values") as typeof import("../../terraform/expression/values")),
  ...(require("../../terraform/printed-address") as typeof import("../../terraform/printed-address")),
  ...(require("../../util/line") as typeof import("../../util/line")),
});

const networks = new WeakMap<Rendered, Network>();

function networkOf(rendered: Rendered): Network {
  if (!networks.has(rendered)) {
    const { expand, Network, Unknown } = engine();
    // A default is no more than a guess at a variable's value.
    const variables = blocksIn(rendered.config.variable)
      .flatMap(Object.keys)
      .map((name) => [name, new Unknown(`var.${name}`)]);
    networks.set(rendered, new Network(expand(rendered.config, Object.fromEntries(variables))));
  }
  return networks.get(rendered)!;
}

/** Reading the stack takes half as long as making it, so `isWorthIt` can spare a check that would find nothing. */
function warnOf(
  construct: IConstruct,
  resources: IConstruct[],
  messages: (network: Network, addresses: string[]) => string[],
  isWorthIt = () => true,
): void {
  atSynth(construct, (findings) =>
    findings.lastChecks.push((rendered) => {
      if (!isWorthIt()) return;
      const [network, { respell }] = [networkOf(rendered), engine()];
      const addresses = resources
        .map((it) => respell(rendered.addressOf(it) ?? ""))
        .filter((it) => network.resources.at(it));
      if (addresses.length > 0)
        for (const message of messages(network, addresses)) findings.warning(construct, message);
    }),
  );
}

/** Both directions and IP families at AWS's highest quota. A longer ACL cannot be applied at all. */
const MOST_ACL_RULES = 160;

export function warnOfLostReplies(construct: IConstruct, acl: IConstruct, ruleCount: () => number): void {
  warnOf(
    construct,
    [acl],
    (network, [address]) =>
      (["ingress", "egress"] as const).flatMap((direction) => {
        const keys = engine()
          .unansweredRules(network, address, direction)
          .map((rule) => String(tryParseAddress(rule.address)?.key ?? rule.address));
        const [way, back, kind] = direction === "ingress" ? ["in", "out", "an egress"] : ["out", "in", "an ingress"];
        return keys.length === 0
          ? []
          : `it lets requests ${way} by ${listOf(keys)}, but no rule lets their replies ${back}, and an ACL keeps no state. Add ${kind} rule for TCP 1024 to 65535 with the same range.`;
      }),
    () => ruleCount() <= MOST_ACL_RULES,
  );
}

export function warnOfNoWayOut(tier: IConstruct, subnets: IConstruct[]): void {
  warnOf(tier, subnets, (network, addresses) =>
    addresses.every((address) => engine().hasNoWayOut(network, address))
      ? [
          "it is private, but has no way out. Give the VPC a nat, or the tier a route to 0.0.0.0/0, or make it isolated.",
        ]
      : [],
  );
}

export function warnOfNoSessionManager(host: IConstruct, instance: IConstruct): void {
  warnOf(host, [instance], (network, [address]) => {
    const block = engine().blockToSessionManager(network, address);
    const remedy =
      'It needs TCP 443 through a NAT gateway, through a public address, or to interface endpoints for "ssm" and "ssmmessages".';
    return block ? [`it cannot reach Session Manager: ${engine().plain(block)}. ${remedy}`] : [];
  });
}

export function warnOfSilentPeers(construct: IConstruct, group: IConstruct, admitsGroups: () => boolean): void {
  warnOf(
    construct,
    [group],
    (network, [address]) =>
      engine()
        .silentPeers(network, address)
        .map(
          (peer) =>
            `it admits ${network.resources.nameOf(peer)}, but no egress rule of that group lets the traffic out. Unless its hosts have another group that does, add one, or use allowFrom, which writes both rules.`,
        ),
    admitsGroups,
  );
}
