import { Lazy } from "cdktf";
import { EntryOptions } from "../core/options";
import { Problem } from "../core/problems";
import { isKnown } from "../core/tokens";
import { problemIf } from "./problems";

/** What Azure takes as the name of one kind of object. */
export interface NameRule {
  readonly noun: string;
  readonly pattern: RegExp;
  readonly allowed: string;
}

const networkName = (noun: string): NameRule => ({
  noun,
  pattern: /^[a-z\d]([\w.-]{0,78}\w)?$/i,
  allowed: '1 to 80 letters, digits and "_.-", starting with a letter or digit and not ending in "." or "-"',
});

export const NAMES = {
  resourceGroup: {
    noun: "resource group",
    pattern: /^[\w.()-]{0,89}[\w()-]$/,
    allowed: '1 to 90 letters, digits and "-_.()", not ending in "."',
  },
  storageAccount: {
    noun: "storage account",
    pattern: /^[a-z\d]{3,24}$/,
    allowed: "3 to 24 lower-case letters and digits",
  },
  virtualNetwork: {
    noun: "virtual network",
    pattern: /^[a-z\d][\w.-]{0,62}\w$/i,
    allowed: '2 to 64 letters, digits and "_.-", starting with a letter or digit and not ending in "." or "-"',
  },
  subnet: networkName("subnet"),
  routeTable: networkName("route table"),
  route: networkName("route"),
  natGateway: networkName("NAT gateway"),
  peering: networkName("peering"),
  securityGroup: networkName("security group"),
  securityRule: networkName("security rule"),
  networkInterface: networkName("network interface"),
  ipConfiguration: networkName("network interface's IP configuration"),
  publicIp: networkName("public address"),
  domainLabel: {
    noun: "DNS record",
    pattern: /^[a-z][a-z\d-]{1,61}[a-z\d]$/,
    allowed: '3 to 63 lower-case letters, digits and "-", starting with a letter and not ending in "-"',
  },
  vm: {
    noun: "VM",
    pattern: /^(?!\d+$)[a-z\d]([\w.-]{0,62}\w)?$/i,
    allowed:
      '1 to 64 letters, digits and "_.-", not digits alone, starting with a letter or digit and not ending in "." or "-"',
  },
  computer: {
    noun: "computer",
    pattern: /^[a-z\d.-]{0,63}[a-z\d]$/i,
    allowed: '1 to 64 letters, digits and ".-", not ending in "." or "-"',
  },
  disk: { noun: "disk", pattern: /^[\w-]{1,80}$/, allowed: '1 to 80 letters, digits and "_-"' },
} satisfies Record<string, NameRule>;

/** Checks the name in a field, or else the name that the field defaults to. */
export function nameProblems(rule: NameRule, field: string, given?: string, fallback?: string): Problem[] {
  const name = given ?? fallback;
  if (!isKnown(name) || rule.pattern.test(name)) return [];
  const subject =
    given === undefined ? `${field} defaults to ${JSON.stringify(name)}` : `${field} is ${JSON.stringify(name)}`;
  const remedy = given === undefined ? `Set ${field}, using` : "Use";
  return [{ field, message: `${subject}, which Azure refuses for a ${rule.noun}. ${remedy} ${rule.allowed}.` }];
}

/** The name of a part, such as a disk, that follows from the name of the whole. */
export function partName(whole: string, part: string): string {
  // cdktf fails to resolve a number token that is next to a hyphen, so the name is made a token of its own.
  return `${isKnown(whole) ? whole : Lazy.stringValue({ produce: () => whole })}-${part}`;
}

export interface NamedEntry extends EntryOptions {
  readonly name?: string;
}

/** The default name of an entry with a key. */
export type Naming = (key: string) => string;

const keyItself: Naming = (key) => key;

/**
 * The name that an entry's object has.
 *
 * A renamed entry without a name is refused. Until then it counts under its first name, so that what
 * is said about the names derived from it holds once the user has followed the remedy.
 */
export function nameOf(key: string, entry: NamedEntry, naming = keyItself): string {
  return entry.name ?? naming(formerKeyOf(key, entry) ?? key);
}

function formerKeyOf(key: string, { movedFrom }: NamedEntry): string | undefined {
  return movedFrom?.find((former) => former !== key);
}

/** Refuses a name that Azure would refuse, and a name that would replace the object which the entry takes over. */
export function entryNameProblems(rule: NameRule, key: string, entry: NamedEntry, naming = keyItself): Problem[] {
  const formerKey = formerKeyOf(key, entry);
  if (entry.name === undefined && formerKey !== undefined) {
    const firstName = naming(entry.movedFrom![0]);
    const remedy = rule.pattern.test(firstName)
      ? `name: ${JSON.stringify(firstName)}`
      : "name to the one that it has in Azure";
    return [
      { field: "movedFrom", message: renameMessage(rule, `the key, which was ${JSON.stringify(formerKey)}`, remedy) },
    ];
  }
  return [
    ...nameProblems(rule, "name", entry.name, naming(key)),
    ...importProblems(rule, nameOf(key, entry, naming), entry.importId),
  ];
}

export function renameMessage({ noun }: NameRule, source: string, remedy: string): string {
  return `the name follows ${source}, and a new name replaces the ${noun}. To keep the ${noun}, set ${remedy}.`;
}

/** An Azure id ends in the object's name, and the provider replaces an object even to change the case of that. */
function importProblems({ noun }: NameRule, name: string, importId: string | undefined): Problem[] {
  if (!isKnown(name) || !isKnown(importId) || !importId.startsWith("/")) return [];
  const actual = importId.replace(/\/$/, "").split("/").at(-1);
  return problemIf(
    actual !== name,
    "importId",
    `importId is that of "${actual}", but the name is "${name}", so the ${noun} would be imported and then replaced. ` +
      `Set name: "${actual}".`,
  );
}
