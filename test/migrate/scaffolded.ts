import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as ts from "typescript";
import { cli } from "../support/cli";
import { withEnvironment } from "../support/environment";
import { folderInCheckout } from "../support/folders";
import { ROOT } from "../support/programs";

/** The app that `scaffold` prints for a state, in a folder of its own. */
export function scaffolded(state) {
  const dir = folderInCheckout();
  const [statePath, main, lock] = ["state.json", "main.ts", "main.keys.lock"].map((name) => join(dir, name));
  writeFileSync(statePath, typeof state === "string" ? state : JSON.stringify(state));
  const { out: code, err, code: exitCode } = cli("scaffold", statePath);
  writeFileSync(main, code);
  const synth = () => {
    // The lock goes beside the app, as it does for a user who runs it there.
    const source = code.replace(
      'new KeyLock(stack, "keys")',
      `new KeyLock(stack, "keys", { path: ${JSON.stringify(lock)} })`,
    );
    const { outputText } = ts.transpileModule(source, { compilerOptions: { module: ts.ModuleKind.CommonJS } });
    withEnvironment({ CI: "", CDKTF_OUTDIR: join(dir, "cdktf.out") }, () =>
      new Function("require", "exports", outputText)(require, {}),
    );
    return readFileSync(join(dir, "cdktf.out/stacks/main/cdk.tf.json"), "utf8");
  };
  return {
    code,
    err,
    exitCode,
    main,
    dir,
    synth,
    adopt: (...args) => cli("adopt", statePath, "--lock", lock, ...args),
  };
}

/** What the compiler says of some apps, under the strict settings of the examples. */
export function typeErrorsIn(files) {
  const read = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  const { options } = ts.getParsedCommandLineOfConfigFile(join(ROOT, "examples/tsconfig.json"), {}, read)!;
  const host = ts.createCompilerHost(options);
  const program = ts.createProgram(files, { ...options, noUnusedLocals: true }, host);
  return ts.formatDiagnostics(
    files.flatMap((name) => ts.getPreEmitDiagnostics(program, program.getSourceFile(name))),
    host,
  );
}
