import { ENTRY_FIELDS, Fields, is, oneOf, required, struct } from "../../core/fields";
import { ENTRIES } from "../common/fields";
import { LITERAL_NUMBERS } from "./layout/layout";
import { PublicAccessExclusion } from "./props/settings";
import { NatMode, VpcOptions } from "./props/vpcs";
import { VPN_FIELDS } from "./routing/vpn";
import { DEFAULT_ACL_FIELDS, DEFAULT_TABLE_FIELDS } from "./services/defaults";
import { DHCP_FIELDS } from "./services/dhcp";

export const VPC_FIELDS: Fields<VpcOptions> = {
  region: required(is.string),
  cidrBlock: required(is.string),
  zones: required(is.strings),
  zoneSlots: LITERAL_NUMBERS,
  tiers: ENTRIES,
  nat: oneOf(NatMode),
  natZone: is.string,
  natTier: is.string,
  spareNatZones: is.strings,
  natAllocationIds: is.stringMap,
  borrowNatFrom: is.stringMap,
  importInternetGatewayId: is.string,
  ipv6: is.boolean,
  secondaryCidrBlocks: is.stringMap,
  secondaryRangeOptions: ENTRIES,
  ipv4IpamPoolId: is.string,
  vpcId: is.string,
  internetGatewayId: is.string,
  egressOnlyGatewayId: is.string,
  ipv6CidrBlock: is.string,
  transitGateways: ENTRIES,
  vpnGateway: struct(VPN_FIELDS),
  customerGateways: ENTRIES,
  externalPeerings: ENTRIES,
  gatewayEndpoints: ENTRIES,
  interfaceEndpoints: ENTRIES,
  flowLogs: ENTRIES,
  subnetGroups: ENTRIES,
  lockDownDefaults: is.boolean,
  defaultNetworkAcl: struct(DEFAULT_ACL_FIELDS),
  defaultRouteTable: struct(DEFAULT_TABLE_FIELDS),
  dhcpOptions: struct(DHCP_FIELDS),
  publicAccessExclusion: oneOf(PublicAccessExclusion),
  name: is.string,
  tags: is.tags,
  ...ENTRY_FIELDS,
};
