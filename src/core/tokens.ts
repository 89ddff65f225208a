import { IResolvable, IResolveContext, Token } from "cdktf";
import { resolve, TOKEN_MARK } from "./cdktf-internals";
import { isObject, Json } from "../terraform/json";
import { escapeTemplate, interpolate, literalKey } from "../terraform/template";

/** Whether a value is only known to Terraform. Unlike cdktf's test, this finds a number token inside text too. */
export function isToken(value: unknown): boolean {
  if (typeof value !== "string") return Token.isUnresolved(value);
  const [mark] = TOKEN_MARK.exec(value) ?? [];
  return mark !== undefined && (mark[0] === "{" || Token.isUnresolved(Number(mark)));
}

/** Whether a value is given, and known at synth. */
export function isKnown<T>(value: T | undefined): value is T {
  return value !== undefined && !isToken(value);
}

/** Keeps a user's text as text: `${...}` and `%{...}` in it are escaped, while tokens in it still resolve. */
export function text<T extends string | undefined>(value: T): T {
  if (value === undefined) return value;
  if (!isToken(value)) return escapeTemplate(value) as T;
  // cdktf takes the `${` of `$${` for the start of code, and would then drop the braces of a later token.
  const signs = /[$%]+(?=\$\{TfToken\[|\{(?!TfToken\[))/g;
  return value.replace(signs, (run) => interpolate(`"${run}"`)) as T;
}

/** `text` for the keys and values of a map. */
export function textMap(map: Record<string, string>): Record<string, string> {
  if (!isObject(map) || isToken(map)) return map;
  return Object.fromEntries(
    Object.entries(map).map(([name, value]) => [
      isToken(name) ? name : literalKey(name),
      typeof value === "string" ? text(value) : value,
    ]),
  );
}

/** A token for HCL code that is written at synth from resolved values. */
export function code(write: (resolved: (value: unknown) => Json) => string): IResolvable {
  return {
    creationStack: [],
    resolve(context: IResolveContext) {
      const written = write((value) => resolve(context.scope, value, context.preparing));
      return context.suppressBraces ? written : interpolate(written);
    },
    toString() {
      return Token.asString(this);
    },
  };
}

/** Encodes a token so that it has the JavaScript type of the value it stands for. */
export function typedLike<T>(value: T, token: IResolvable): T {
  if (typeof value === "string") return Token.asString(token) as T;
  if (typeof value === "number") return Token.asNumber(token) as T;
  if (!Array.isArray(value)) return token as T;
  if (value.every((item) => typeof item === "string")) return Token.asList(token) as T;
  return (value.every((item) => typeof item === "number") ? Token.asNumberList(token) : token) as T;
}
