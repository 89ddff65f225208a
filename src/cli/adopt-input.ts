import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { tryParseAddress } from "../terraform/address";
import { blocksIn } from "../terraform/json";
import { tryReadLock } from "../lock/file";
import { liveMembersIn, Lock } from "../lock/records";
import { respell } from "../terraform/printed-address";
import { Request } from "../migrate/adopt/pairing";
import { expand } from "../terraform/expand";
import { readDescribedRules } from "../migrate/described-rules";
import { readState } from "../terraform/read/state";
import { readDocument } from "./input";
import { printable } from "./page";
import { readValues } from "./variables";

export interface AdoptOptions {
  readonly lock: string;
  readonly stackDir?: string;
  readonly rules?: string[];
  readonly var?: string[];
  readonly match?: string[];
  readonly forget?: string[];
  readonly forgetRest?: boolean;
  readonly dryRun?: boolean;
}

/** Reads all that `adopt` works on, and checks that the lock and the stack come from one synth. */
export function readRequest(statePath: string, options: AdoptOptions): Request {
  const state = readState(...readDocument(statePath, "state"));
  const lock = tryReadLock(options.lock);
  // A synth writes the file if the stack has a KeyLock. Without one, nothing would ever emit the moves.
  if (!lock) {
    throw new Error(
      `${options.lock}: there is no such file. Add new KeyLock(stack, "keys") to the stack and run \`cdktf synth\`, ` +
        "which writes <stack>.keys.lock. Do not apply yet; run adopt with that file.",
    );
  }
  const [config, name] = readDocument(stackFile(lock, options), "stack");
  const { variables, given } = readValues(options.var ?? [], [config]);
  const stack = expand(config, variables);

  const [{ stackName = lock.stack } = {}] = blocksIn(config["//"]).flatMap(({ metadata }) => blocksIn(metadata));
  if (stackName !== lock.stack) {
    const [own, other] = [stackName, lock.stack].map((it) => printable(JSON.stringify(it)));
    throw new Error(
      `${name} is the stack ${own}, but ${options.lock} belongs to ${other}. Give that stack's --stack-dir.`,
    );
  }
  const stray = liveMembersIn(lock)
    .map(({ address }) => respell(address))
    .find((address) => !stack.instances.has(address));
  if (stray !== undefined) {
    throw new Error(`${options.lock} has ${stray}, which ${name} lacks. Run \`cdktf synth\`, so that the two agree.`);
  }
  return {
    state,
    stack,
    lock,
    given,
    described: (options.rules ?? []).flatMap((path) => readDescribedRules(...readDocument(path, "rules"))),
    chosen: (options.match ?? []).map(readMatch),
    forget: options.forgetRest ? "rest" : (options.forget ?? []).map((address) => respell(address.trim())),
  };
}

function stackFile(lock: Lock, { stackDir, lock: lockPath }: AdoptOptions): string {
  if (stackDir !== undefined) return stackDir.endsWith(".json") ? stackDir : join(stackDir, "cdk.tf.json");
  const usual = join("cdktf.out", "stacks", lock.stack, "cdk.tf.json");
  const found = [usual, join(dirname(lockPath), usual)].find(existsSync);
  if (found) return found;
  throw new Error(
    `${printable(usual)}: there is no such file. Run \`cdktf synth\`, or give the stack's folder with --stack-dir.`,
  );
}

/** A key may hold "=" too, so the one that counts is outside quotes. */
function readMatch(pair: string): [string, string] {
  const [, from = "", to = ""] = (/^((?:[^="]|"(?:[^"\\]|\\.)*")+)=(.*)$/s.exec(pair) ?? []).map((it) => it.trim());
  if (tryParseAddress(from) && tryParseAddress(to)) return [respell(from), respell(to)];
  throw new Error(
    `--match ${printable(pair)}: these are not two addresses. Put single quotes around both, so that the shell keeps ` +
      `the double ones: --match 'aws_vpc.old[0]=aws_vpc.net_vpc["use1"]'.`,
  );
}
