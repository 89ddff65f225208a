import { Token } from "cdktf";
import { quote } from "../terraform/address";
import { code } from "../core/tokens";

/** What cdktf tries as a number token, in whatever notation. Its tokens all lie below this bound. */
const NUMBER_IN_TEXT = /(?<![-|\d.+])[-|\d.+]+e[-|\d.eE+]+/g;
const isTokenNumber = (text: string) => parseFloat(text) < -1e280;

/** Whether cdktf would take some of a text for one of its tokens. */
export function imitatesToken(text: string): boolean {
  return text.includes("{TfToken[") || (text.match(NUMBER_IN_TEXT)?.some(isTokenNumber) ?? false);
}

const tokens = new Map<string, string>();

function tokenFor(piece: string): string {
  if (!tokens.has(piece)) tokens.set(piece, Token.asString(code(() => quote(piece))));
  return tokens.get(piece)!;
}

/**
 * Text that reaches Terraform as it is, wherever it is used.
 *
 * Each piece that would start an expression or a token is swapped for a token that yields it. Writing `$${`
 * instead would be escaped a second time by constructs that escape their text, and would hide a token behind it.
 */
export function literal(text: string): string {
  const plain = text.includes("{") ? text.replace(/(?<![$%])[$%]+\{|\{(?=TfToken\[)/g, tokenFor) : text;
  return plain.replace(NUMBER_IN_TEXT, (number) => (isTokenNumber(number) ? number.replace("e", tokenFor) : number));
}
