import { resolve } from "node:path";
import { TerraformStack } from "cdktf";
import { Construct } from "constructs";
import { checkFields, Fields, is, required, structs } from "../core/fields";
import { fail } from "../core/findings";
import { where } from "../core/spec";
import { locks } from "../core/synth/lock-link";
import { enableKeys } from "../core/synth/enable";

/** A row of the table of cloud identity. */
export interface CloudIdentity {
  /** Such as `aws_athena_workgroup`. */
  readonly resourceType: string;

  /**
   * The arguments, in Terraform's spelling, whose values no two objects can share, such as `["region", "name"]`.
   *
   * The row applies when the last one is set. Their values are written to the lock, so name no secret.
   */
  readonly uniqueBy: string[];
}

/** Where a lock is kept, and how it may change. */
export interface KeyLockProps {
  /**
   * The file, which is to be committed. A relative path starts at the working directory.
   *
   * @default - `<stack id>.keys.lock`
   */
  readonly path?: string;

  /**
   * Fail when the file is missing or out of date, and never write it.
   *
   * @default - true in a full synth when the `CI` environment variable is set
   */
  readonly frozen?: boolean;

  /**
   * What proves a rename for resource types that the built-in table lacks.
   *
   * @default - the built-in table alone
   */
  readonly identities?: CloudIdentity[];
}

const FIELDS: Fields<KeyLockProps> = {
  path: is.string,
  frozen: is.boolean,
  identities: structs<CloudIdentity>({
    resourceType: required(is.string),
    uniqueBy: required({
      expected: "a list of at least one argument name in Terraform's spelling, such as name_prefix",
      accepts: (value) => Array.isArray(value) && value.length > 0 && value.every((name) => /^[a-z\d_]+$/.test(name)),
    }),
  }),
};

/** The locks of each app by file, since two stacks that shared one would erase each other's records. */
const locksByApp = new WeakMap<object, Map<string, KeyLock>>();

/** A stack's committed record of its addresses. Each synth writes the moves that it can prove, and stops on doubt. */
export class KeyLock extends Construct {
  /** The absolute path of the file. */
  public readonly path: string;

  constructor(scope: Construct, id: string, props: KeyLockProps = {}) {
    super(scope, id);
    checkFields(this, props, FIELDS);
    const stack = TerraformStack.of(this);
    if (locks.has(stack)) fail(this, "the stack has a KeyLock already. Keep one.");
    this.path = resolve(props.path ?? `${stack.node.id}.keys.lock`);

    const byPath = locksByApp.get(this.node.root) ?? new Map<string, KeyLock>();
    const rival = byPath.get(this.path);
    if (rival) fail(this, `${where(rival)} uses ${this.path} too. Give each stack a path of its own.`);
    locksByApp.set(this.node.root, byPath.set(this.path, this));

    const { LockFile } = require("./stack-lock") as typeof import("./stack-lock");
    const file = new LockFile(this, this.path, props);
    enableKeys(stack);
    locks.set(stack, file);
  }
}
