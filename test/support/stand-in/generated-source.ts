import * as fs from "node:fs";
import * as path from "node:path";

/** The generated TypeScript of one module of a provider package, cut into its top-level declarations. */
export class GeneratedSource {
  /** Reads `lib/<folder>` of the provider's package, if there is such a folder. */
  static read(provider: string, folder: string): GeneratedSource | undefined {
    const root = path.join(path.dirname(require.resolve(`@cdktf/provider-${provider}/package.json`)), "lib", folder);
    if (!fs.existsSync(root)) return undefined;
    const files = fs.readdirSync(root, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".js"));
    return new GeneratedSource(files.map((file) => originalText(path.join(root, file))).join("\n"));
  }

  private readonly declarations = new Map<string, string>();

  private constructor(readonly text: string) {
    for (const declaration of text.split(/^export /m)) {
      const name = /^(?:class|interface|function) (\w+)/.exec(declaration)?.[1];
      if (name) this.declarations.set(name, declaration);
    }
  }

  /** The text of a class, interface or function; empty when there is none. */
  declaration(name: string): string {
    return this.declarations.get(name) ?? "";
  }
}

/** The compiler drops the comments that say which arguments are also computed, but the inline source map has them. */
function originalText(compiledFile: string): string {
  const compiled = fs.readFileSync(compiledFile);
  const marker = "base64,";
  const encoded = compiled.toString("latin1", compiled.lastIndexOf(marker) + marker.length);
  return JSON.parse(Buffer.from(encoded, "base64").toString()).sourcesContent[0];
}
