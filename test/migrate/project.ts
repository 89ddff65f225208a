import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseLock } from "../../src/lock/format";
import { addressesOf } from "../../src/lock/records";
import { cli } from "../support/cli";
import { newLock } from "../support/locked";

/** A stack with a lock, as a user has it on disk when they run `adopt`. */
export function project(build, lockProps = {}) {
  const lock = newLock(lockProps);
  const dir = dirname(lock.path);
  const file = (name, content) => {
    const path = join(dir, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content));
    return path;
  };
  const synth = (next = build) => {
    const config = lock.synth((build = next));
    file("cdktf.out/stacks/test/cdk.tf.json", config);
    return config;
  };
  synth();
  return {
    lock,
    file,
    synth,
    adopt: (state, ...args) => cli("adopt", file("state.json", state), "--lock", lock.path, ...args),
    /** What the lock says of moves, imports or forgotten objects. */
    records: (kind) => parseLock(lock.text(), lock.path).objects.flatMap(RECORDS[kind]),
  };
}

const RECORDS = {
  move: (record) => record.history.map(({ from }, index) => ({ from, to: addressesOf(record)[index + 1] })),
  import: ({ address, importId }) => (importId === undefined ? [] : [{ address, id: importId }]),
  removed: ({ address, status }) => (status === "removed" ? [{ address }] : []),
  forget: ({ address, status }) => (status === "forgotten" ? [{ address }] : []),
};

/** The items under a heading of a report. */
export function section(report, title) {
  const paragraph = report.split("\n\n").find((text) => text.startsWith(`${title} (`));
  return (
    paragraph
      ?.trim()
      .split("\n")
      .slice(1)
      .map((line) => line.trim()) ?? []
  );
}
