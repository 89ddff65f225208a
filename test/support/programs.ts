import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export const ROOT = join(__dirname, "../..");

export interface ProgramOptions {
  readonly outdir: string;
  /** The checkout whose library the program uses. */
  readonly checkout?: string;
  readonly env?: Record<string, string>;
}

/**
 * Runs a folder in a process of its own, as a user would: an app in `main.ts`, or the `generate` commands in
 * `commands.json`. Returns each stack's folder, JSON and messages.
 */
export function runProgram(folder: string, options: ProgramOptions) {
  return existsSync(join(folder, "main.ts")) ? runApp(folder, options) : runCommands(folder, options);
}

function node(args: string[], cwd: string, { outdir, checkout = ROOT, env }: ProgramOptions): void {
  const own = { CDKTF_OUTDIR: outdir, TSX_TSCONFIG_PATH: join(checkout, "examples/tsconfig.json") };
  execFileSync(process.execPath, ["--require", require.resolve("tsx/cjs"), ...args], {
    cwd,
    env: { ...process.env, ...own, ...env },
    stdio: "pipe",
  });
}

function runApp(folder: string, options: ProgramOptions) {
  const { outdir, checkout = ROOT } = options;
  node([join(folder, "main.ts")], checkout, options);
  return stacksIn(outdir);
}

export function stacksIn(outdir: string) {
  const { stacks } = JSON.parse(readFileSync(join(outdir, "manifest.json"), "utf8"));
  return Object.values<any>(stacks).map(({ name, workingDirectory, synthesizedStackPath, annotations }) => ({
    stack: name,
    folder: join(outdir, workingDirectory),
    text: readFileSync(join(outdir, synthesizedStackPath), "utf8"),
    messages: annotations.map(({ message }) => message),
  }));
}

function runCommands(folder: string, options: ProgramOptions) {
  const { outdir, checkout = ROOT } = options;
  mkdirSync(outdir, { recursive: true });
  for (const args of JSON.parse(readFileSync(join(folder, "commands.json"), "utf8"))) {
    node([join(checkout, "src/cli/main.ts"), ...args, "--out", join(outdir, `${args[1]}.tf.json`)], folder, options);
  }
  const text = JSON.stringify({ provider: { aws: [{ region: "us-east-1" }], azurerm: [{ features: [{}] }] } });
  writeFileSync(join(outdir, "cdk.tf.json"), text);
  return [{ stack: "generated", folder: outdir, text, messages: [] }];
}
