import { formatAddress, parseAddress } from "../../terraform/address";

// A block's name is its base name, then `__part_x` if its construct has `entriesPerBlock`,
// then `__protected`, then `__2`, `__3` and so on for entries that a lock set apart for their rules.
export const PART = "__part_";
export const PROTECTED = "__protected";

export const baseName = (name: string): string => name.replace(/(__part_.+?)?(__protected)?(__\d+)?$/, "");

/** Whether an address is in one of the numbered blocks that `entriesPerBlock` fills. */
export const isInNumberedPart = (address: string): boolean =>
  /^[^[]*__part_\d+-\d+(__protected)?(__\d+)?\[/.test(address);

export const isProtectedBlock = (block: string): boolean => /__protected(__\d+)?$/.test(block);

/** An address less its block's suffixes, with its key in our own spelling. */
export function baseAddress(address: string): string {
  if (!/__|\\|[{}]/.test(address)) return address;
  const parts = parseAddress(address);
  return formatAddress({ ...parts, name: baseName(parts.name) });
}
