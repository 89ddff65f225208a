import { tryProtocolNumber } from "../net/protocols";
import { IdentityRow, ROWS } from "./rows";

/** The arguments that single out one cloud object, each in the form that the cloud compares. */
export type Identity = Readonly<Record<string, string>>;

/** The one table of cloud identity: the built-in rows, and a user's own lists of arguments by type. */
export class IdentityTable {
  private readonly rows = new Map(Object.entries(ROWS));

  constructor(own: Iterable<readonly [type: string, unique: readonly string[]]> = []) {
    for (const [type, names] of own) {
      const row = this.rows.get(type);
      this.rows.set(type, { ...row, unique: [...(row?.unique ?? []), names] });
    }
  }

  public rowOf(type: string): IdentityRow | undefined {
    return this.rows.get(type);
  }

  /** Whether a replacement of such an object usually clashes with the object itself. */
  public existsOnce(type: string): boolean {
    // Names of these are usually generated from a prefix.
    return this.rows.has(type) && !["aws_security_group", "aws_iam_role", "aws_iam_instance_profile"].includes(type);
  }

  public identitiesOf(type: string, valueOf: (argument: string) => unknown): Identity[] {
    const row = this.rows.get(type);
    return (row?.unique ?? []).flatMap((names) => {
      if (comparable(type, names.at(-1)!, valueOf(names.at(-1)!)) === undefined) return [];
      const identity: Record<string, string> = {};
      for (const name of names) {
        const implier = row!.impliedBy?.[name];
        const value = comparable(type, name, valueOf(name) ?? (implier && valueOf(implier))) ?? row!.defaults?.[name];
        if (value !== undefined) identity[name] = value;
      }
      return [identity];
    });
  }
}

/** A value as the cloud compares it. Expressions are kept as written. */
export function comparable(type: string, name: string, value: unknown): string | undefined {
  if (value === undefined || value === null || value === "") return undefined;
  if (typeof value === "object") return JSON.stringify(value);
  const text = String(value);
  if (text.includes("${")) return text;
  if (name === "ip_protocol") return String(tryProtocolNumber(text) ?? text);
  if (!type.startsWith("azurerm_")) return text;
  return name === "location" ? text.toLowerCase().replaceAll(" ", "") : text.toLowerCase();
}

export function identityKey(type: string, identity: Identity): string {
  return type + JSON.stringify(identity);
}

export function describeIdentity(identity: Identity): string {
  return Object.entries(identity)
    .map(([name, value]) => `${name} ${value.replace(/^\$\{(.*)\}$/, "$1")}`)
    .join(", ");
}
