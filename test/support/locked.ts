import { readFileSync, writeFileSync } from "node:fs";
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
    confirm: (build, codes = "1") => withEnvironment({ CDKTF_KEYED_CONFIRM: codes }, () => run(build)),
    /** The message with which a synth fails. It must leave the file as it is. */
    stop(build, more = {}) {
      const before = readFileSync(path, "utf8");
      try {
        run(build, more);
      } catch (error) {
        expect(readFileSync(path, "utf8")).toBe(before);
        return error.message;
      }
      throw new Error("The synth succeeded.");
    },
    restore: (text) => writeFileSync(path, text),
    text: () => readFileSync(path, "utf8"),
  };
}

/** The codes of the questions in a message, as the variable takes them. */
export const codesIn = (message) => [...new Set(message.match(/(?<=CDKTF_KEYED_CONFIRM=|,)[\da-f]{8}\b/g))].join(",");
