export const MEBIBYTE = 1024 * 1024;

/** Each leaves room for 100,000 rows, and stops a file that is plainly something else before it fills the memory. */
export const LIMITS = {
  bytes: 32 * MEBIBYTE,
  /** Of the XML in a workbook. */
  unpackedBytes: 128 * MEBIBYTE,
  columns: 256,
  lines: 2_000_000,
  depth: 32,
  /** How many values all the aliases of a YAML file may stand for. */
  aliasedValues: 2_000_000,
};

export const TOO_DEEP = `it nests more than ${LIMITS.depth} levels deep. Flatten it.`;
