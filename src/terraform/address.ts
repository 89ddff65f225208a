/** A Terraform address, such as `module.net.aws_subnet.private[0]`, in parts. */
export interface Address {
  /** The enclosing modules with a final dot, or nothing. */
  readonly modules: string;
  /** The resource type, `data.<type>`, or `module`. */
  readonly type: string;
  readonly name: string;
  readonly key?: string | number;
}

const SHORT_ESCAPES: Record<string, string> = { '"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

export function escapeCharacter(character: string): string {
  const digits = character.codePointAt(0)!.toString(16);
  return (
    SHORT_ESCAPES[character] ?? (digits.length > 4 ? `\\U${digits.padStart(8, "0")}` : `\\u${digits.padStart(4, "0")}`)
  );
}

/** Text as an HCL string. Braces are escaped too, so neither Terraform nor cdktf sees a template in it. */
export function quote(text: string): string {
  return `"${text.replace(/["\\{}\p{Cc}]/gu, escapeCharacter)}"`;
}

export function unquote(quoted: string): string {
  const plain: Record<string, string> = { n: "\n", r: "\r", t: "\t" };
  return quoted
    .slice(1, -1)
    .replace(/\\u(\p{AHex}{4})|\\U(\p{AHex}{8})|\\(.)|[$%]([$%]\{)/gsu, (all, short, long, escaped, opener) => {
      if (short ?? long) return String.fromCodePoint(parseInt(short ?? long, 16));
      if (opener) return all[0] === all[1] ? opener : all;
      return plain[escaped] ?? escaped;
    });
}

export function withKey(block: string, key: string | number | undefined): string {
  if (key === undefined) return block;
  return `${block}[${typeof key === "number" ? key : quote(key)}]`;
}

export function blockOf(address: Address): string {
  return `${address.modules}${address.type}.${address.name}`;
}

export function formatAddress(address: Address): string {
  return withKey(blockOf(address), address.key);
}

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_-]*`;
const KEY = String.raw`\d+|"(?:[^"\\]|\\.)*"`;
const ADDRESS = new RegExp(
  String.raw`^((?:module\.${NAME}(?:\[(?:${KEY})\])?\.)*)((?:data\.)?${NAME})\.(${NAME})(?:\[(${KEY})\])?$`,
  "u",
);

export function tryParseAddress(text: string): Address | undefined {
  const match = ADDRESS.exec(text);
  if (!match) return undefined;
  const [, modules, type, name, key] = match;
  return { modules, type, name, key: key === undefined ? undefined : key[0] === '"' ? unquote(key) : Number(key) };
}

export function parseAddress(text: string): Address {
  const address = tryParseAddress(text);
  if (!address) throw new Error(`${text} is not a Terraform address.`);
  return address;
}
