import { readFileSync } from "node:fs";
import { KeyLock } from "../../src";
import { tempPath } from "./folders";
import { synthStack } from "./synth";

/** A lock file of its own, and synths of one stack against it. */
export function newLock(props = {}, providers = ["aws"]) {
  const path = tempPath("test.keys.lock");
  const run = (build, more = {}) =>
    synthStack((stack) => {
      new KeyLock(stack, "keys", { path, frozen: false, ...props, ...more });
      build(stack);
    }, providers);
  return {
    path,
    run,
    synth: (build) => run(build).config,
    confirm: (build) => withEnvironment({ CDKTF_KEYED_CONFIRM: "1" }, () => run(build)),
    text: () => readFileSync(path, "utf8"),
  };
}

export function withEnvironment(variables, action) {
  const { env } = process;
  process.env = { ...env, ...variables };
  try {
    return action();
  } finally {
    process.env = env;
  }
}
