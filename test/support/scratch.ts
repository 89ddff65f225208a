import { existsSync, mkdtempSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Tests write thousands of small files, and Terraform syncs its state after each resource. In memory that is free. */
const SCRATCH = existsSync("/dev/shm") ? "/dev/shm" : tmpdir();

/** A new empty folder for small files, which the caller deletes. */
export function scratchFolder(): string {
  return realpathSync(mkdtempSync(join(SCRATCH, "keyed-")));
}
