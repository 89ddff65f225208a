import { Construct } from "constructs";
import { checkFields, entriesOf, Fields, is, KEYED_FIELDS, keyedProps } from "../../core/fields";
import { KeyedGroup } from "../../core/group";
import { lookUp } from "../../core/keys";
import { valuesByKey } from "../../core/results";
import { KeyedScope } from "../../core/scope";
import { UNNAMED } from "../../core/spec";
import { SharedSettings } from "../settings";
import type { Network } from "./network";
import type { Peerings } from "./peerings";
import {
  IKeyedVirtualNetwork,
  VirtualNetworkEntry,
  VirtualNetworkPeeringEntry,
  VirtualNetworkSettings,
  VirtualNetworksProps,
} from "./props";

/** Loaded on first use, to keep the import of the package quick. */
const parts = () => ({
  ...(require("./network") as typeof import("./network")),
  ...(require("./peerings") as typeof import("./peerings")),
});

const SETTINGS: Fields<VirtualNetworkSettings> = { resourceGroupName: is.string, location: is.string };
const PROPS: Fields<VirtualNetworksProps> = { ...KEYED_FIELDS, ...SETTINGS, networks: is.map, peerings: is.map };

/** Azure virtual networks in any regions, with their subnets, route tables and NAT gateways, and the peerings between them. */
export class VirtualNetworks extends KeyedScope {
  private readonly entries: KeyedGroup;
  private readonly settings: SharedSettings<VirtualNetworkSettings>;
  private readonly networks = new Map<string, Network>();
  private readonly peerings: Peerings;

  constructor(scope: Construct, id: string, props: VirtualNetworksProps = {}) {
    super(scope, id, keyedProps(props));
    checkFields(this, props, PROPS);
    this.settings = new SharedSettings(this, props, SETTINGS);
    this.entries = new KeyedGroup(this, UNNAMED);
    this.markMain(this.entries);
    this.peerings = new (parts().Peerings)(this, this.networks);
    for (const [key, network] of entriesOf(this, "networks", props.networks)) this.addNetwork(key, network);
    for (const [key, peering] of entriesOf(this, "peerings", props.peerings)) this.addPeering(key, peering);
  }

  /** The keys of all networks, sorted. */
  public get keys(): string[] {
    return this.entries.keys;
  }

  /** The id of each network, by key. One that is off at plan time gives null. */
  public get ids(): Record<string, string> {
    return valuesByKey(this.entries, ({ key }) => this.network(key).id);
  }

  /** The network with a key. An unknown key is an error. */
  public network(key: string): IKeyedVirtualNetwork {
    return lookUp(this, this.networks, key, "network");
  }

  /** Adds a network, as an entry of `networks` does. */
  public addNetwork(key: string, network: VirtualNetworkEntry): IKeyedVirtualNetwork {
    const added = new (parts().Network)(this.entries, key, network, this.settings);
    this.networks.set(added.entry.key, added);
    return added;
  }

  /** Peers two networks that have been added, as an entry of `peerings` does. */
  public addPeering(key: string, peering: VirtualNetworkPeeringEntry): void {
    this.peerings.add(key, peering);
  }
}
