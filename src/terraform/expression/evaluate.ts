import { append } from "../../util/collections";
import { isObject, Json } from "../json";
import { toCode } from "../template";
import { addressOf } from "../printed-address";
import { IMPLEMENTATIONS } from "./functions";
import { Access, Expression, Loop, tryParseTemplate } from "./parse";
import {
  asBoolean,
  asNumber,
  codeOf,
  entriesOf,
  fieldOf,
  isFields,
  isScalar,
  joined,
  mapFields,
  operandOf,
  Unknown,
  Value,
} from "./values";

/** What names stand for. A name with no value stays in the result as code. */
export interface Scope {
  /** `each`, `count` and the variables of loops. */
  readonly bound?: ReadonlyMap<string, Value>;
  /** Takes `local.<name>` or `var.<name>`. */
  named?(name: string): Value | undefined;
  /** An attribute of an instance, or else the whole instance or block. */
  read?(address: string, attribute: string | undefined): Value | undefined;
}

export function bind(scope: Scope, values: Iterable<readonly [string, Value]>): Scope {
  return { ...scope, bound: new Map([...(scope.bound ?? []), ...values]) };
}

/** Evaluates Terraform JSON as far as files allow. It never fails: what it cannot work out is `Unknown`. */
export class Evaluator {
  /** A block's templates are read once for all of its instances. */
  private readonly parsed = new Map<string, Expression | undefined>();

  public json(value: Json | undefined, scope: Scope): Value {
    if (typeof value === "string") return this.template(value, scope);
    if (Array.isArray(value)) return value.map((item) => this.json(item, scope));
    if (!isObject(value)) return value ?? null;
    return objectOf(Object.keys(value).map((name) => [this.template(name, scope), this.json(value[name], scope)]));
  }

  /** Evaluates what was unknown once more, in a scope that knows more. */
  public again(value: Value, scope: Scope): Value {
    if (value instanceof Unknown) return this.template(value.details.written ?? `\${${value.code}}`, scope);
    if (Array.isArray(value)) return value.map((item) => this.again(item, scope));
    return isFields(value) ? mapFields(value, (item) => this.again(item, scope)) : value;
  }

  private template(text: string, scope: Scope): Value {
    if (!text.includes("{")) return text;
    if (!this.parsed.has(text)) this.parsed.set(text, tryParseTemplate(text));
    const expression = this.parsed.get(text);
    return expression ? evaluate(expression, scope) : new Unknown(toCode(text), { written: text });
  }
}

function evaluate(expression: Expression, scope: Scope): Value {
  const all = (items: readonly Expression[]) => items.map((item) => evaluate(item, scope));
  switch (expression.kind) {
    case "literal":
      return expression.value;
    case "name":
      return scope.bound?.has(expression.name) ? scope.bound.get(expression.name)! : new Unknown(expression.name);
    case "template":
      return joined(all(expression.items));
    case "tuple":
      return all(expression.items);
    case "object":
      return objectOf(expression.entries.map(([key, value]) => [evaluate(key, scope), evaluate(value, scope)]));
    case "access":
      return access(expression.base, expression.steps, scope);
    case "call":
      return call(expression.name, all(expression.items), expression.spread);
    case "operation":
      return operate(expression.operator, all(expression.items));
    case "for":
      return loop(expression, scope);
  }
}

function objectOf(entries: [Value, Value][]): Value {
  if (entries.every(([key]) => isScalar(key))) return Object.fromEntries(entries);
  return new Unknown(
    `{${entries
      .map(([key, value]) => `(${codeOf(key)}) = ${codeOf(value)}`)
      .sort()
      .join(", ")}}`,
  );
}

function call(name: string, values: Value[], spread: boolean): Value {
  const result = spread || values.length === 0 ? undefined : IMPLEMENTATIONS.get(name)?.(...values);
  return result === undefined ? new Unknown(`${name}(${values.map(codeOf).join(", ")}${spread ? "..." : ""})`) : result;
}

function operate(operator: string, values: Value[]): Value {
  const result = IMPLEMENTATIONS.get(operator)!(...values);
  if (result !== undefined) return result;
  const [a, b, c] = values.map(operandOf);
  return new Unknown(c ? `${a} ? ${b} : ${c}` : b ? `${a} ${operator} ${b}` : operator + a, { compound: true });
}

type Step = "splat" | { readonly key: Value; readonly isName: boolean };

function access(base: Expression, written: readonly Access[], scope: Scope): Value {
  const steps = written.map((step): Step => {
    if (step === "splat") return step;
    return "name" in step ? { key: step.name, isName: true } : { key: evaluate(step.index, scope), isName: false };
  });
  const isReference = base.kind === "name" && !scope.bound?.has(base.name);
  return isReference ? reference(base.name, steps, scope) : descend(evaluate(base, scope), steps);
}

function reference(root: string, steps: Step[], scope: Scope): Value {
  const take = (isName: boolean) => {
    const [step] = steps;
    if (typeof step !== "object" || step.isName !== isName) return undefined;
    if (typeof step.key !== "string" && typeof step.key !== "number") return undefined;
    steps.shift();
    return step.key;
  };
  const block = [root, take(true), root === "data" ? take(true) : undefined].filter(Boolean).join(".");
  if (root === "local" || root === "var") {
    const value = scope.named?.(block);
    return descend(value === undefined ? new Unknown(block) : value, steps);
  }
  const address = addressOf(block, take(false));
  const attribute = take(true) as string | undefined;
  const value = scope.read?.(address, attribute);
  const code = attribute ? `${address}.${attribute}` : address;
  return descend(value === undefined ? new Unknown(code, { source: address }) : value, steps);
}

function descend(start: Value, steps: readonly Step[]): Value {
  let value = start;
  for (const [index, step] of steps.entries()) {
    if (step !== "splat") value = pick(value, step.key, step.isName);
    else if (value instanceof Unknown) value = new Unknown(`${operandOf(value)}[*]`);
    else return (value === null ? [] : [value].flat()).map((item) => descend(item, steps.slice(index + 1)));
  }
  return value;
}

function pick(holder: Value, key: Value, isName: boolean): Value {
  if (isScalar(key)) {
    const item = Array.isArray(holder) ? holder[asNumber(key) ?? NaN] : fieldOf(holder, String(key));
    if (item !== undefined) return item;
  }
  // Any index that works gives the one item. The fold writes this to make a data source wait.
  if (key instanceof Unknown && Array.isArray(holder) && holder.length === 1) return holder[0];
  const failed = holder instanceof Unknown ? holder.details.failed : !(key instanceof Unknown);
  return new Unknown(operandOf(holder) + (isName ? `.${key}` : `[${codeOf(key)}]`), { failed });
}

function loop(expression: Loop, scope: Scope): Value {
  const { names, key, value, grouped, condition } = expression;
  const source = evaluate(expression.source, scope);
  const entries = entriesOf(source);
  if (!entries) return unknownLoop(expression, source, scope);

  const results: [Value, Value][] = [];
  for (const entry of entries) {
    const inner = bind(
      scope,
      entry.slice(-names.length).map((item, index) => [names[index], item]),
    );
    const isKept = condition ? asBoolean(evaluate(condition, inner)) : true;
    if (isKept === undefined) return unknownLoop(expression, source, scope);
    if (isKept) results.push([key ? evaluate(key, inner) : null, evaluate(value, inner)]);
  }
  if (!key) return results.map(([, item]) => item);
  if (!grouped) return objectOf(results);
  if (!results.every(([name]) => isScalar(name))) return unknownLoop(expression, source, scope);
  const groups = new Map<string, Value[]>();
  for (const [name, item] of results) append(groups, String(name), item);
  return Object.fromEntries(groups);
}

function unknownLoop({ names, key, value, grouped, condition }: Loop, source: Value, scope: Scope): Unknown {
  const inner = bind(
    scope,
    names.map((name) => [name, new Unknown(name)]),
  );
  const code = (part: Expression) => codeOf(evaluate(part, inner));
  const result = `${key ? `${code(key)} => ` : ""}${code(value)}${grouped ? "..." : ""}`;
  const body = `for ${names.join(", ")} in ${operandOf(source)} : ${result}${condition ? ` if ${code(condition)}` : ""}`;
  return new Unknown(key ? `{${body}}` : `[${body}]`);
}
