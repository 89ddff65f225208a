export * from "./bastion/bastion-toggle";
export type { BastionHostOptions, BastionToggleProps, InstanceConnectEndpointOptions } from "./bastion/props";
export * from "./nacl/nacl-rule-set";
export * from "./nacl/props";
export type {
  SecurityGroupRule,
  SecurityGroupRulesFileProps,
  SecurityGroupRulesProps,
  SecurityGroupTraffic,
} from "./security-group/props";
export * from "./security-group/security-group-rules";
export type { IKeyedVpc } from "./vpc/keyed-vpc";
export * from "./vpc/multi-region-vpc";
export type {
  CustomerGatewayOptions,
  ExternalPeeringOptions,
  TransitGatewayAttachmentOptions,
  VpnGatewayOptions,
} from "./vpc/props/connections";
export * from "./vpc/props/routes";
export * from "./vpc/props/services";
export * from "./vpc/props/settings";
export * from "./vpc/props/tiers";
export * from "./vpc/props/vpcs";
