/** A protected member sits in a block of this suffix. One that a lock set apart gets `__2`, `__3` and so on. */
export const PROTECTED = "__protected";

/** A block's name less the suffixes that placing adds. */
export const homeName = (name: string): string => name.replace(/(__protected)?(__\d+)?$/, "");

export const isProtectedBlock = (block: string): boolean => /__protected(__\d+)?$/.test(block);
