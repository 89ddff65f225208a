import { Cidr, tryParseCidr } from "../net/cidr";

/** Reads a CIDR or, as Azure also takes, a single address. */
export function tryParseAddresses(written: string): Cidr | undefined {
  return tryParseCidr(written) ?? tryParseCidr(`${written}/${written.includes(":") ? 128 : 32}`);
}
