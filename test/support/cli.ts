import { run } from "../../src/cli/program";

/** Runs the command in this process. */
export function cli(...args) {
  const result = { out: "", err: "", code: 0 };
  result.code = run(args, { out: (text) => (result.out += text), err: (text) => (result.err += text), colour: false });
  return result;
}
