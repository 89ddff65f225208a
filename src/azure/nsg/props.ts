import { TerraformResource } from "cdktf";
import { KeyedEntry } from "../../core/entry";
import { EntryOptions, KeyedProps } from "../../core/options";
import { RuleFileOptions } from "../../files/options";

/** One security rule. Each side takes one of prefix, prefixes and application security groups. */
export interface NsgRule extends EntryOptions {
  /** From 100 to 4096; the lowest that matches wins. No two rules of a direction can share one. */
  readonly priority: number;

  /**
   * The name in Azure, unique across both directions. A change replaces the rule.
   *
   * @default - the key
   */
  readonly name?: string;

  /**
   * `Inbound` or `Outbound`.
   *
   * @default "Inbound"
   */
  readonly direction?: string;

  /**
   * `Allow` or `Deny`.
   *
   * @default "Allow"
   */
  readonly access?: string;

  /**
   * `Tcp`, `Udp`, `Icmp`, `Esp`, `Ah` or `*`.
   *
   * @default "Tcp"
   */
  readonly protocol?: string;

  /**
   * A port, a range such as `1024-2047`, or `*`.
   *
   * @default - `Tcp` and `Udp` need this or `destinationPortRanges`; other protocols take `*`
   */
  readonly destinationPortRange?: string;

  /**
   * Several ports or ranges.
   *
   * @default - `destinationPortRange` applies
   */
  readonly destinationPortRanges?: string[];

  /**
   * A port, a range or `*`.
   *
   * @default "*"
   */
  readonly sourcePortRange?: string;

  /**
   * Several ports or ranges.
   *
   * @default - `sourcePortRange` applies
   */
  readonly sourcePortRanges?: string[];

  /**
   * An address, a CIDR, a service tag such as `VirtualNetwork`, or `*`.
   *
   * @default "*"
   */
  readonly sourceAddressPrefix?: string;

  /**
   * Several addresses or CIDRs of one family that do not overlap.
   *
   * @default - `sourceAddressPrefix` applies
   */
  readonly sourceAddressPrefixes?: string[];

  /**
   * Up to ten application security groups.
   *
   * @default - `sourceAddressPrefix` applies
   */
  readonly sourceApplicationSecurityGroupIds?: string[];

  /**
   * An address, a CIDR, a service tag such as `Storage`, or `*`.
   *
   * @default "*"
   */
  readonly destinationAddressPrefix?: string;

  /**
   * Several addresses or CIDRs of one family that do not overlap.
   *
   * @default - `destinationAddressPrefix` applies
   */
  readonly destinationAddressPrefixes?: string[];

  /**
   * Up to ten application security groups.
   *
   * @default - `destinationAddressPrefix` applies
   */
  readonly destinationApplicationSecurityGroupIds?: string[];

  /**
   * Up to 140 characters.
   *
   * @default - none
   */
  readonly description?: string;
}

/** A subnet that the security group guards. A subnet has one group at most. */
export interface NsgSubnet extends EntryOptions {
  /** The subnet, which can have one group. */
  readonly subnetId: string;
}

/** The security group of an `NsgRuleSet`, with its rules and subnets. */
export interface NsgRuleSetProps extends KeyedProps {
  /**
   * The resource group of the security group.
   *
   * @default - read from `networkSecurityGroupId`; required without that
   */
  readonly resourceGroupName?: string;

  /**
   * The Azure region of the group to make, such as `westeurope`.
   *
   * @default - none: required unless an existing group is filled
   */
  readonly location?: string;

  /**
   * The name of the group to make. A change replaces the group and all its rules.
   *
   * @default - the construct's id
   */
  readonly name?: string;

  /**
   * The name of an existing group to fill, which must have no inline rules in its own configuration.
   *
   * @default - read from `networkSecurityGroupId`; without either, a group is made
   */
  readonly networkSecurityGroupName?: string;

  /**
   * The id of an existing group to fill. Such a group needs it for `subnets`.
   *
   * @default - a group is made, unless `networkSecurityGroupName` is set
   */
  readonly networkSecurityGroupId?: string;

  /**
   * The rules, by key.
   *
   * @default - none until `addRule` is called
   */
  readonly rules?: Record<string, NsgRule>;

  /**
   * The subnets to associate, by a name of your choice. They are associated once the rules exist.
   *
   * @default - none until `addSubnet` is called
   */
  readonly subnets?: Record<string, NsgSubnet>;
}

/** One rule or subnet association of a rule set. */
export interface KeyedNsgMember {
  /** Its id in Azure. */
  readonly id: string;

  /** The `azurerm_network_security_rule` or `azurerm_subnet_network_security_group_association`. */
  readonly resource: TerraformResource;

  /** The scope of the key, for `orNull` and for resources of your own. */
  readonly entry: KeyedEntry;
}

/** The props of a rule set whose rules are in a file. Any `rules` given here are added to those. */
export interface NsgRuleSetFileProps extends NsgRuleSetProps, RuleFileOptions {}
