import {
  KeyLock,
  MultiRegionVpc,
  MultiRegionVpcProps,
  NatMode,
  SubnetAccess,
  TierOptions,
  VpcOptions,
} from "../../src";
import { tempPath } from "../support/folders";
import { Build } from "./support";

export const sized = (access: SubnetAccess, prefixLength = 20): TierOptions => ({ access, prefixLength });
export const tiers = { web: sized(SubnetAccess.PUBLIC), svc: sized(SubnetAccess.PRIVATE) };
export const vpc: VpcOptions = {
  region: "us-east-1",
  cidrBlock: "10.0.0.0/16",
  zones: ["us-east-1b", "us-east-1c"],
  tiers,
  nat: NatMode.SINGLE,
};

/** Returns what builds a network under one lock file. */
export function locked() {
  const path = tempPath("net.lock");
  return (main: VpcOptions, id = "net", more: MultiRegionVpcProps = {}): Build =>
    (stack) => {
      new KeyLock(stack, "keys", { path, frozen: false });
      new MultiRegionVpc(stack, id, { vpcs: { main }, ...more });
    };
}
