// Follows a page of the manual as a reader would, block by block.
import { exec } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "./programs";
import { installed } from "./terraform-cli";
import { Workspace } from "./workspace";

export interface Block {
  readonly language: string;
  /** From `title="main.ts"` after the language. */
  readonly file?: string;
  readonly text: string;
}

export function blocksIn(markdown: string): Block[] {
  const fences = markdown.replaceAll("\r", "").matchAll(/^```(\w+)(?: title="(.*)")?\n([^]*?)^```/gm);
  return [...fences].map(([, language, file, text]) => ({ language, file, text }));
}

/** With a packed library in TARBALL, the page's `npm` commands run too. Otherwise the checkout stands in for what they install. */
const { TARBALL } = process.env;

export class Reader {
  private readonly dir: string;
  private printed = "";

  constructor(private readonly ws: Workspace) {
    const parent = TARBALL ? tmpdir() : join(ROOT, ".cache");
    mkdirSync(parent, { recursive: true });
    this.dir = mkdtempSync(join(parent, "reader-"));
    const bin = join(this.dir, "node_modules/.bin");
    if (TARBALL) return;
    mkdirSync(bin, { recursive: true });
    for (const name of ["cdktf", "tsx"]) symlinkSync(join(ROOT, "node_modules/.bin", name), join(bin, name));
    writeFileSync(join(bin, "cdktf-keyed"), `#!/bin/sh\nexec tsx "${join(ROOT, "src/cli/main.ts")}" "$@"\n`, {
      mode: 0o755,
    });
    writeFileSync(join(this.dir, "package.json"), "{}");
  }

  /** A block with a title is a file, `diff` edits main.ts, `sh` is run, and the lines of `text` are in what that printed. */
  async follow(blocks: Block[]): Promise<void> {
    try {
      for (const { language, file, text } of blocks) {
        if (file) writeFileSync(join(this.dir, file), text);
        else if (language === "diff") this.edit(text);
        else if (language === "sh") await this.run(text);
        else if (language === "text") this.expectPrinted(text);
        else throw new Error(`A reader cannot follow this block:\n${text}`);
      }
    } finally {
      rmSync(this.dir, { recursive: true });
    }
  }

  private edit(diff: string): void {
    const side = (dropped) =>
      diff
        .split("\n")
        .filter((line) => line && line[0] !== dropped)
        .map((line) => line.slice(1))
        .join("\n");
    const path = join(this.dir, "main.ts");
    const parts = readFileSync(path, "utf8").split(side("+"));
    expect([diff, parts.length]).toEqual([diff, 2]);
    writeFileSync(path, parts.join(side("-")));
  }

  private async run(script: string): Promise<void> {
    this.printed = "";
    for (const line of script.trim().split("\n")) {
      if (line.startsWith("npm ") && !TARBALL) continue;
      const { failed, output } = await this.shell(line.replace(/path\/to\/\S+\.tgz/, TARBALL!));
      this.printed += output;
      if (failed !== /# (fails|exits with 1)/.test(line))
        throw new Error(`${line} ${failed ? "failed" : "did not fail"}:\n${output}`);
    }
  }

  private shell(command: string): Promise<{ failed: boolean; output: string }> {
    const identity = Object.fromEntries(
      ["AUTHOR", "COMMITTER"].flatMap((role) => [
        [`GIT_${role}_NAME`, "test"],
        [`GIT_${role}_EMAIL`, "test@example.org"],
      ]),
    );
    const env = {
      ...process.env,
      ...this.ws.environment,
      ...identity,
      ...(!TARBALL && { TSX_TSCONFIG_PATH: join(ROOT, "examples/tsconfig.json") }),
      CI: "",
      // Never fetch a package that the page forgot to install.
      npm_config_yes: "false",
      TF_CLI_ARGS_apply: "-auto-approve",
    };
    return new Promise((resolve) => {
      const options = { cwd: this.dir, env, shell: "bash", maxBuffer: 1 << 26 };
      exec(command.replace(/^terraform/, installed!.command), options, (error, out, err) =>
        resolve({ failed: error !== null, output: out + err }),
      ).stdin!.end();
    });
  }

  /** "..." stands for what is left out, and a line may be wrapped anywhere. */
  private expectPrinted(shown: string): void {
    const flat = (text) => text.replace(/\s+/g, " ").trim();
    const printed = flat(this.printed);
    let at = 0;
    for (const piece of shown.split(/\n|\.\.\./).map(flat)) {
      at = printed.indexOf(piece, at);
      if (at < 0) throw new Error(`The page shows "${piece}", and the commands printed:\n${this.printed}`);
    }
  }
}
