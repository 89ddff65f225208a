import { Construct } from "constructs";
import { checkFields, entriesOf, Fields, KEYED_FIELDS, keyedProps } from "../../core/fields";
import { atSynth } from "../../core/findings";
import { KeyedGroup } from "../../core/group";
import { lookUp } from "../../core/keys";
import { valuesByKey } from "../../core/results";
import { KeyedScope } from "../../core/scope";
import { ENTRIES } from "../common/fields";
import { checkTags } from "../common/tags";
import { IKeyedVpc } from "./keyed-vpc";
import type { Peerings } from "./peering/peerings";
import { MultiRegionVpcProps, PeeringOptions, VpcOptions } from "./props/vpcs";
import type { Vpc } from "./vpc";

/** Loaded on first use, to keep the import of the package quick. */
const parts = () => ({
  ...(require("./peering/peerings") as typeof import("./peering/peerings")),
  ...(require("./review") as typeof import("./review")),
  ...(require("./services/public-access") as typeof import("./services/public-access")),
  ...(require("./vpc") as typeof import("./vpc")),
});

const FIELDS: Fields<MultiRegionVpcProps> = {
  vpcs: ENTRIES,
  peerings: ENTRIES,
  blockPublicAccess: ENTRIES,
  ...KEYED_FIELDS,
};

/** VPCs in any regions, with tiers of subnets by zone, and the peerings between them. No range depends on another. */
export class MultiRegionVpc extends KeyedScope {
  private readonly group: KeyedGroup;
  private readonly vpcs = new Map<string, Vpc>();
  private readonly peerings: Peerings;
  private readonly publicAccessBlocks?: KeyedGroup;

  constructor(scope: Construct, id: string, props: MultiRegionVpcProps = {}) {
    super(scope, id, keyedProps(props));
    checkFields(this, props, FIELDS);
    this.group = new KeyedGroup(this, "Default");
    this.markMain(this.group);
    this.peerings = new (parts().Peerings)(this, this.vpcs);
    this.publicAccessBlocks = props.blockPublicAccess && parts().blockPublicAccess(this, props.blockPublicAccess);
    for (const [key, vpc] of entriesOf(this, "vpcs", props.vpcs)) this.addVpc(key, vpc);
    for (const [key, peering] of entriesOf(this, "peerings", props.peerings)) this.addPeering(key, peering);
    checkTags(this);
    atSynth(this, (findings) => parts().reviewNetwork(this, [...this.vpcs.values()], this.peerings.links, findings));
  }

  /** The keys of all VPCs, sorted. */
  public get vpcKeys(): string[] {
    return this.group.keys;
  }

  /** The ids of the VPCs, by key. Disabled ones are left out; one that is off at plan time gives null. */
  public get vpcIds(): Record<string, string> {
    return valuesByKey(this.group, ({ key }) => this.vpc(key).id);
  }

  /** Adds a VPC, as an entry of `vpcs` does. */
  public addVpc(key: string, vpc: VpcOptions): IKeyedVpc {
    const added = new (parts().Vpc)(this.group, key, vpc);
    this.vpcs.set(added.entry.key, added);
    for (const exclusion of added.exclusions) this.publicAccessBlocks?.runAfter(exclusion);
    return added;
  }

  /** Peers two VPCs that have been added, as an entry of `peerings` does. */
  public addPeering(key: string, peering: PeeringOptions): void {
    this.peerings.add(key, peering);
  }

  /** The VPC with a key. An unknown key is an error. */
  public vpc(key: string): IKeyedVpc {
    return lookUp(this, this.vpcs, key, "VPC");
  }

  /** The id of a peering connection. What uses it waits until the connection is accepted. */
  public peeringId(key: string): string {
    return this.peerings.idOf(key);
  }
}
