import { TerraformResource, TerraformResourceLifecycle } from "cdktf";
import { KeyedEntry } from "../../core/entry";
import { KeyedGroup } from "../../core/group";
import { EntryOptions } from "../../core/options";
import { KeyedScope } from "../../core/scope";
import { regionalOptions } from "../common/regions";

export interface SecondaryRange {
  readonly key: string;
  readonly cidrBlock: string;
  readonly entry: KeyedEntry;
  readonly association: TerraformResource;
  /** The options for what follows the range elsewhere, such as a peer's route to it. */
  readonly companion: EntryOptions;
}

/** What every part of a VPC needs to know of it. */
export interface Site {
  readonly region: string;
  readonly vpcId: string;
  /** A token if IPAM chooses it. */
  readonly cidrBlock: string;
  readonly secondaryRanges: SecondaryRange[];
  readonly ipv6CidrBlock?: string;
  /** For a gateway. Left to itself it would be moved to a new VPC, but only after the old one, which it holds up, is deleted. */
  readonly goesWithVpc?: TerraformResourceLifecycle;
  /** The Name tag of a part: the VPC's name, then the given words. */
  nameTag(scope: KeyedScope, ...words: string[]): Record<string, string> | undefined;
}

/** Adds the entry for a part of a VPC, with its tags. */
export function enter(
  group: KeyedGroup,
  key: string,
  options: EntryOptions & { readonly tags?: Record<string, string> },
  { region }: { readonly region: string },
): KeyedEntry {
  const entry = group.entry(key, regionalOptions(options, region));
  if (options.tags) entry.addTags(options.tags);
  return entry;
}
