import { blocksIn, JsonObject } from "../terraform/json";
import { respell } from "../terraform/printed-address";
import { didYouMean } from "../util/spelling";

/** Reads `--var` flags and `TF_VAR_`. A name with a dot is a reference, such as a module's output; any other is a variable. */
export function readValues(pairs: string[], configs: JsonObject[]) {
  const declared = new Map(configs.flatMap(({ variable }) => blocksIn(variable)).flatMap((all) => Object.entries(all)));
  const texts = new Map<string, string>();
  for (const name of declared.keys()) {
    const text = process.env[`TF_VAR_${name}`];
    if (text !== undefined) texts.set(name, text);
  }
  const given = new Map<string, string>();
  for (const pair of pairs) {
    const [, name, text] = /^(?:var\.)?((?:[^="]|"(?:[^"\\]|\\.)*")+)=(.*)$/s.exec(pair) ?? [];
    if (name === undefined) throw new Error("--var takes a name and a value, as in --var cidr=10.0.0.0/16.");
    if (!name.includes(".") && !declared.has(name)) {
      throw new Error(`--var ${name}: the stack has no such variable.${didYouMean(name, declared.keys())}`);
    }
    (name.includes(".") ? given : texts).set(respell(name), text);
  }
  const valueOf = (name: string, text: string): unknown => {
    if (!/^(list|set|map|object|tuple)/.test(String(blocksIn(declared.get(name))[0]?.type))) return text;
    try {
      return JSON.parse(text);
    } catch {
      throw new Error(`The variable ${name} holds a collection. Give it as JSON, as in --var '${name}=["a","b"]'.`);
    }
  };
  return { variables: Object.fromEntries([...texts].map(([name, text]) => [name, valueOf(name, text)])), given };
}
