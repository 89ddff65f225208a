import { readFileSync } from "node:fs";
import { KeyLock } from "../../src";
import { withEnvironment } from "./environment";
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
