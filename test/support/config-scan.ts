import * as fs from "node:fs";
import * as path from "node:path";

export interface ConfigScan {
  /** Every word that could name a type of the providers. A false match costs only a look-up. */
  readonly types: string[];
  /** One entry for each module call. Terraform needs `init` whenever these change. */
  readonly moduleCalls: string[];
}

/** Reads the configuration in a folder, and in the modules that it calls. */
export function scanConfig(root: string): ConfigScan {
  const types: string[] = [];
  const moduleCalls: string[] = [];
  const dirs = new Set([root]);
  for (const dir of dirs) {
    for (const file of fs.readdirSync(dir).filter((name) => /\.tf(\.json)?$/.test(name))) {
      const text = fs.readFileSync(path.join(dir, file), "utf8");
      types.push(...typesIn(text));
      for (const [name, source] of file.endsWith(".json") ? jsonModules(text) : hclModules(text)) {
        if (!/^\.{0,2}\//.test(source)) throw new Error(`Module "${name}" would be downloaded from ${source}.`);
        moduleCalls.push(`${dir} ${name} ${source}`);
        const target = path.resolve(dir, source);
        if (fs.existsSync(target)) dirs.add(target);
      }
    }
  }
  return { types, moduleCalls };
}

export function typesIn(text: string): string[] {
  return [...new Set(text.match(/\b(aws|azurerm)_[a-z0-9_]+(?=[".\s])/g))];
}

function hclModules(text: string): string[][] {
  const calls = text.matchAll(/^\s*module\s+"?([\w-]+)"?\s*\{[^]*?\bsource\s*=\s*"([^"]+)"/gm);
  return Array.from(calls, ([, name, source]) => [name, source]);
}

function jsonModules(text: string): string[][] {
  if (!text.includes('"module"')) return [];
  return Object.entries<any>(JSON.parse(text).module ?? {}).flatMap(([name, { source }]) =>
    source ? [[name, source]] : [],
  );
}
