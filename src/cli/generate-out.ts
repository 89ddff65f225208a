import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { writeAtomically } from "../util/atomic-write";
import { isObject, JsonObject } from "../terraform/json";
import { blocksOf } from "../terraform/config";
import { tryDecodeText } from "../util/encoding";

/** Tells whose rules a file holds, even if a merge conflict keeps it from parsing. */
const GENERATED_GUARD = /"keyed_guard_(nacl|security-group|nsg)_([\w-]+)":/;

/** The file that `generate` writes, in a folder that it shares with other configuration. */
export class OutFile {
  private readonly current?: string;

  constructor(
    public readonly path: string,
    input: string,
  ) {
    if (resolve(path) === resolve(input)) throw new Error("--out is the rule file itself. Give another path.");
    if (/\.(tf|tofu)$/.test(path) || (existsSync(path) && !statSync(path).isFile())) {
      throw new Error(`--out ${path} cannot hold Terraform JSON. Give the path of a file that ends in .tf.json.`);
    }
    this.current = existsSync(path) ? readText(path) : undefined;
  }

  /** A checkout on Windows may have changed the line ends. */
  public holds(text: string): boolean {
    return this.current?.replaceAll("\r\n", "\n") === text;
  }

  /** Stops where the text would destroy what the file has now, or repeat a name that a file beside it has. */
  public refuseToDisplace(text: string): void {
    const [guard, kind, name] = GENERATED_GUARD.exec(this.current ?? "") ?? [];
    if (this.current?.trim() && guard !== GENERATED_GUARD.exec(text)![0]) {
      throw new Error(
        name === undefined
          ? `${this.path} was not written by this command, and was left as it is. Give another --out, or delete it.`
          : `${this.path} holds the ${kind} rules named "${name}". Writing other addresses over them would destroy ` +
              `them all. If these are the same rules, add --name ${name}; otherwise give another --out, or delete it.`,
      );
    }

    const names = namesIn(text);
    const folder = dirname(this.path);
    for (const other of existsSync(folder) ? readdirSync(folder).sort() : []) {
      const path = join(folder, other);
      if (!/^[^.].*\.tf\.json$/.test(other) || other === basename(this.path) || /(^|_)override\./.test(other)) continue;
      const shared = namesIn(readText(path)).find((name) => names.includes(name));
      if (shared === undefined) continue;
      throw new Error(`${path} declares ${shared} too. Give these rules a --name of their own, or delete that file.`);
    }
  }

  public write(text: string): void {
    try {
      writeAtomically(this.path, text);
    } catch (error) {
      throw new Error(
        `${this.path} cannot be written (${(error as Error).message}). Check the path and its permissions.`,
      );
    }
  }
}

function readText(path: string): string {
  const bytes = readFileSync(path);
  return tryDecodeText(bytes) ?? bytes.toString("latin1");
}

/** The blocks and locals that a configuration declares. One that does not parse is left for Terraform to refuse. */
function namesIn(text: string): string[] {
  let config: JsonObject;
  try {
    config = { ...JSON.parse(text) };
  } catch {
    return [];
  }
  const locals = Object.keys(isObject(config.locals) ? config.locals : {});
  return [...blocksOf(config).map(({ type, name }) => `${type}.${name}`), ...locals.map((name) => `local.${name}`)];
}
