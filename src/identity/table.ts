import { tryProtocolNumber } from "../net/protocols";
import { TYPES } from "./types";

/** The arguments that single out one cloud object, each in the form that the cloud compares. */
export type Identity = Readonly<Record<string, string>>;

/** The identities of each resource type: the built-in ones, and those that a user gave a lock. */
export class IdentityTable {
  private readonly types = new Map([...TYPES].filter(([, { unique }]) => unique));

  constructor(own: Iterable<readonly [type: string, unique: readonly string[]]> = []) {
    for (const [type, names] of own) {
      const known = this.types.get(type);
      const others = (known?.unique ?? []).filter((builtIn) => builtIn.join() !== names.join());
      this.types.set(type, { ...known, unique: [...others, names], toleratesDuplicates: false });
    }
  }

  public hasIdentity(type: string): boolean {
    return this.types.has(type);
  }

  public toleratesDuplicates(type: string): boolean {
    return this.types.get(type)?.toleratesDuplicates === true;
  }

  /** Whether a replacement of such an object usually clashes with the object itself. */
  public existsOnce(type: string): boolean {
    const known = this.types.get(type);
    return known !== undefined && !known.generatesNames && !known.toleratesDuplicates;
  }

  public identitiesOf(type: string, valueOf: (argument: string) => unknown): Identity[] {
    const known = this.types.get(type);
    return (known?.unique ?? []).flatMap((names) => {
      if (comparable(type, names.at(-1)!, valueOf(names.at(-1)!)) === undefined) return [];
      const identity: Record<string, string> = {};
      for (const name of names) {
        const implier = known!.impliedBy?.[name];
        const value = comparable(type, name, valueOf(name) ?? (implier && valueOf(implier))) ?? known!.defaults?.[name];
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
