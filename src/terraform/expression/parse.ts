import { unquote } from "../address";

/** A step into a value: an attribute, an index, or `[*]`. */
export type Access = { readonly name: string } | { readonly index: Expression } | "splat";

export interface Loop {
  readonly kind: "for";
  readonly names: readonly string[];
  readonly source: Expression;
  /** Set when it builds an object. */
  readonly key?: Expression;
  readonly value: Expression;
  readonly grouped: boolean;
  readonly condition?: Expression;
}

export type Expression =
  | { readonly kind: "literal"; readonly value: string | number | boolean | null }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "template" | "tuple"; readonly items: readonly Expression[] }
  | { readonly kind: "object"; readonly entries: readonly (readonly [Expression, Expression])[] }
  | { readonly kind: "access"; readonly base: Expression; readonly steps: readonly Access[] }
  | { readonly kind: "call"; readonly name: string; readonly items: readonly Expression[]; readonly spread: boolean }
  | { readonly kind: "operation"; readonly operator: string; readonly items: readonly Expression[] }
  | Loop;

/** The weakest first. */
const OPERATORS = [/\|\|/y, /&&/y, /[=!]=/y, /[<>]=?/y, /[+-]/y, /[*/%]/y];
const NAME = /[\p{L}_][\p{L}\p{N}_-]*(?:::[\w-]+)*/uy;
const NUMBER = /\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const BARE_TEXT = /(?:\$\$\{|%%\{|[^$%]+|[$%](?!\{))+/y;
const QUOTED_TEXT = /(?:\$\$\{|%%\{|\\.|[^$%"\\]+|[$%](?!\{))+/y;
const KEYWORDS = new Map([
  ["true", true],
  ["false", false],
  ["null", null],
]);

const literal = (value: string | number | boolean | null): Expression => ({ kind: "literal", value });

class Unreadable extends Error {}

/** Reads a string of Terraform JSON. Gives nothing for heredocs, comments, `%{...}` directives and broken code. */
export function tryParseTemplate(template: string): Expression | undefined {
  try {
    return new Parser(template).template(false);
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}

class Parser {
  private at = 0;

  constructor(private readonly text: string) {}

  public template(isQuoted: boolean): Expression {
    const items: Expression[] = [];
    while (isQuoted ? this.text[this.at] !== '"' : this.at < this.text.length) {
      const text = this.match(isQuoted ? QUOTED_TEXT : BARE_TEXT);
      if (text !== undefined) items.push(literal(isQuoted ? unquote(`"${text}"`) : text.replace(/([$%])\1\{/g, "$1{")));
      else {
        this.expect("${");
        items.push(this.expression());
        this.expect("}");
      }
    }
    if (isQuoted) this.at++;
    return items.length === 1 ? items[0] : { kind: "template", items };
  }

  private expression(): Expression {
    const condition = this.binary(0);
    if (!this.take("?")) return condition;
    const whenTrue = this.expression();
    this.expect(":");
    return { kind: "operation", operator: "?", items: [condition, whenTrue, this.expression()] };
  }

  private binary(level: number): Expression {
    if (level === OPERATORS.length) return this.unary();
    let left = this.binary(level + 1);
    for (let operator; (operator = this.token(OPERATORS[level]));) {
      left = { kind: "operation", operator, items: [left, this.binary(level + 1)] };
    }
    return left;
  }

  private unary(): Expression {
    const operator = this.token(/[!-]/y);
    if (operator) return { kind: "operation", operator, items: [this.unary()] };
    const base = this.primary();
    const steps: Access[] = [];
    for (let step; (step = this.access());) steps.push(step);
    return steps.length > 0 ? { kind: "access", base, steps } : base;
  }

  private access(): Access | undefined {
    if (this.token(/\.\*|\[\s*\*\s*\]/y)) return "splat";
    if (this.token(/\.(?!\.)/y)) {
      const digits = this.token(/\d+/y);
      return digits ? { index: literal(Number(digits)) } : { name: this.name() };
    }
    if (!this.take("[")) return undefined;
    const index = this.expression();
    this.expect("]");
    return { index };
  }

  private primary(): Expression {
    if (this.take('"')) return this.template(true);
    if (this.take("[")) return this.loop("]") ?? { kind: "tuple", items: this.list("]", () => this.expression()) };
    if (this.take("{")) return this.loop("}") ?? { kind: "object", entries: this.list("}", () => this.entry()) };
    if (this.take("(")) {
      const inner = this.expression();
      this.expect(")");
      // As an object's key, `(name)` is a variable where `name` is text.
      return inner.kind === "name" ? { kind: "access", base: inner, steps: [] } : inner;
    }
    const number = this.token(NUMBER);
    if (number) return literal(Number(number));
    const name = this.name();
    if (KEYWORDS.has(name)) return literal(KEYWORDS.get(name)!);
    if (!this.take("(")) return { kind: "name", name };
    let spread = false;
    const items = this.list(")", () => {
      const item = this.expression();
      spread = this.take("...");
      return item;
    });
    return { kind: "call", name, items, spread };
  }

  private entry(): [Expression, Expression] {
    const key = this.expression();
    if (!this.take("=")) this.expect(":");
    return [key.kind === "name" ? literal(key.name) : key, this.expression()];
  }

  private loop(closer: string): Loop | undefined {
    if (!this.token(/for\s/y)) return undefined;
    const names = [this.name()];
    if (this.take(",")) names.push(this.name());
    this.expect("in");
    const source = this.expression();
    this.expect(":");
    const key = closer === "}" ? this.expression() : undefined;
    if (key) this.expect("=>");
    const value = this.expression();
    const grouped = this.take("...");
    const condition = this.take("if") ? this.expression() : undefined;
    this.expect(closer);
    return { kind: "for", names, source, key, value, grouped, condition };
  }

  private list<T>(closer: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.take(closer)) {
      items.push(item());
      this.take(",");
    }
    return items;
  }

  private name(): string {
    const name = this.token(NAME);
    if (name === undefined) throw new Unreadable();
    return name;
  }

  private expect(symbol: string): void {
    if (!this.take(symbol)) throw new Unreadable();
  }

  private take(symbol: string): boolean {
    this.skipSpace();
    const isThere = this.text.startsWith(symbol, this.at);
    if (isThere) this.at += symbol.length;
    return isThere;
  }

  private token(pattern: RegExp): string | undefined {
    this.skipSpace();
    return this.match(pattern);
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return undefined;
    return this.text.slice(this.at, (this.at = pattern.lastIndex));
  }

  private skipSpace(): void {
    while (this.text.charCodeAt(this.at) <= 32) this.at++;
  }
}
