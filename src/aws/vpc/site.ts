import { KeyedScope } from "../../core/scope";

/** What every part of a VPC needs to know of it. */
export interface Site {
  readonly region: string;
  readonly vpcId: string;
  readonly cidrBlock: string;
  readonly ipv6CidrBlock?: string;
  /** The Name tag of a part: the VPC's name, then the given words. */
  nameTag(scope: KeyedScope, ...words: string[]): Record<string, string> | undefined;
}
