import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { TerraformStack, Testing } from "cdktf";
import * as ts from "typescript";
import { tempPath } from "./support/folders";
import { PROVIDERS } from "./support/synth";

const ROOT = join(__dirname, "..");
const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith(".md") && page !== "docs/api.md")
  .map((page) => [page, readFileSync(join(ROOT, page), "utf8")]);

/** Each block is a fragment of an app that has a `stack` with its providers. One with a title is a whole app. */
const BLOCKS = PAGES.flatMap(([page, text]) =>
  [...text.matchAll(/^```ts( title=\S+)?\r?\n(.*?)^```/gms)].map((match) => {
    return [`${page}:${text.slice(0, match.index).split("\n").length}`, match[2], match[1]];
  }),
);

test("the code in the docs compiles", () => {
  const read = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  const { options } = ts.getParsedCommandLineOfConfigFile(join(ROOT, "examples/tsconfig.json"), {}, read)!;
  const preamble = 'export declare const stack: import("cdktf").TerraformStack; ';
  const files = new Map(
    BLOCKS.map(([place, code, title]) => [
      join(ROOT, `${place}.ts`).replaceAll("\\", "/"),
      title ? code : preamble + code,
    ]),
  );
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => files.get(name) ?? ts.sys.readFile(name);
  const program = ts.createProgram([...files.keys()], { ...options, noUnusedLocals: false }, host);

  const diagnostics = [...files.keys()].flatMap((name) =>
    ts.getPreEmitDiagnostics(program, program.getSourceFile(name)),
  );
  expect(files.size).toBeGreaterThan(10);
  expect(ts.formatDiagnostics(diagnostics, host)).toBe("");
});

// test/plan/manual.test.ts runs the whole apps.
test.each(BLOCKS.filter(([, , title]) => !title).map(([place, code]) => [place, code]))("%s synthesizes", (_, code) => {
  const stack = new TerraformStack(Testing.app({ outdir: tempPath("out") }), "docs");
  for (const add of Object.values(PROVIDERS)) add(stack);
  const { outputText } = ts.transpileModule(code, {
    compilerOptions: { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 },
  });
  new Function("require", "exports", "stack", outputText)(require, {}, stack);
  expect(JSON.parse(Testing.synth(stack, true))).toHaveProperty("provider");
});

function anchorsIn(file) {
  const headings = readFileSync(file, "utf8").match(/^#+ .*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/^#+ |[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

test.each(PAGES)("the links of %s lead to files and headings", (page, text) => {
  const broken = [...text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].filter(([, target, anchor]) => {
    const file = target ? join(ROOT, dirname(page), target) : join(ROOT, page);
    return !existsSync(file) || (anchor !== undefined && !anchorsIn(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the page of stops quotes messages that the source has", () => {
  const source = readdirSync(join(ROOT, "src"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => readFileSync(join(ROOT, "src", name), "utf8").replace(/["`] \+\s+["`]/g, ""))
    .join("\n");
  const quotes = [...readFileSync(join(ROOT, "docs/stops.md"), "utf8").matchAll(/^### "(.*)"/gm)].map(
    (match) => match[1],
  );
  expect(quotes.length).toBeGreaterThan(10);
  expect(quotes.filter((quote) => !source.includes(quote))).toEqual([]);
});
