import { IConstruct } from "constructs";
import { addressAt, isKeyStep, Path } from "../core/path";
import { entriesAround, Spec } from "../core/spec";
import { Identities } from "../core/synth/identities";
import { StackContents } from "../core/synth/lock-link";
import { argumentsOf, isData, isPresent, Member } from "../core/synth/member";
import { baseAddress } from "../core/synth/suffixes";
import { Identity } from "../identity/table";
import { parseAddress, tryParseAddress } from "../terraform/address";
import { canonical, JsonObject, mapTemplates } from "../terraform/json";
import { mapReferences } from "../terraform/template";
import { append } from "../util/collections";
import { shortDigest } from "../util/digest";
import { ObjectRecord } from "./records";

/** A resource or module that the code declares: a member, or a plain one outside keyed constructs. */
export interface Resource {
  readonly type: string;
  /** For a member, its base address. */
  readonly address: string;
  readonly construct: IConstruct;
  readonly member?: Member;
  /** Empty for a plain one. */
  readonly path: Path;
  readonly body: JsonObject;
  readonly identities: Identity[];
  readonly isPresent: boolean;
  /** The addresses that the code moves it from. */
  readonly declaredAddresses: readonly string[];
}

/** A record, with what follows from its address. */
export interface Recorded extends ObjectRecord {
  readonly type: string;
  /** The address of a resource with the same path. */
  readonly base: string;
}

export function recorded(record: ObjectRecord): Recorded {
  const { address, path, status } = record;
  const { type } = parseAddress(address);
  const base = path ? addressAt(type, path) : status === "forgotten" ? baseAddress(address) : address;
  return { ...record, type, base };
}

export function memberResource(member: Member, identities: Identities, ownMoves: string[] = []): Resource {
  const { type, address, element: construct, path, body, formerAddresses } = member;
  const declaredAddresses = [...ownMoves, ...formerAddresses];
  return {
    type,
    address,
    construct,
    member,
    path,
    body,
    identities: identities.of(member),
    isPresent: isPresent(member),
    declaredAddresses,
  };
}

export function resourcesIn({ tree, identities, rest, plain }: StackContents): Resource[] {
  const ownMovesTo = new Map<string, string[]>();
  for (const [from, to] of rest.moves) {
    if (tryParseAddress(from) && tryParseAddress(to)) append(ownMovesTo, baseAddress(to), from);
  }
  const members = tree.members.map((member) => memberResource(member, identities, ownMovesTo.get(member.address)));
  const others = rest.blocks.flatMap(({ type, name, body }): Resource[] => {
    const address = `${type}.${name}`;
    // Else it is only an override of another block.
    const construct = plain.get(address);
    if (!construct) return [];
    const own = isRepeated(body) ? [] : identities.of({ type, body });
    return [
      {
        type,
        address,
        construct,
        path: [],
        body,
        identities: own,
        isPresent: true,
        declaredAddresses: ownMovesTo.get(address) ?? [],
      },
    ];
  });
  return [...members, ...others].filter(({ type }) => !isData(type));
}

/** The innermost entry on a path that leads to a member. */
export function entryAt({ member }: Resource, path: Path): Spec {
  return entriesAround(member!.spec)[path.filter(isKeyStep).length - 1];
}

export const isRepeated = (body: JsonObject): boolean => body.count !== undefined || body.for_each !== undefined;

/** A reference less the name and key of its block, which change when constructs are renamed. */
export function withoutNames(template: string): string {
  return mapReferences(template, ({ block, attribute }) => {
    const type = block.slice(0, block.lastIndexOf("."));
    return type === "var" || type === "local" ? undefined : `${type}._${attribute}`;
  });
}

/** Arguments that often hold the key itself, or a secret. */
const UNSKETCHED =
  /^(\/\/|tags|tags_all|description)$|password|secret|token|credential|private|(^|_)(key|data|value)s?$/i;

const sketches = new WeakMap<Resource, string>();

/** For a resource with no identity: enough to notice equal arguments, and too short to give any of them away. */
export function sketchOf(resource: Resource): string | undefined {
  if (resource.identities.length > 0) return undefined;
  if (!sketches.has(resource)) {
    const kept = JSON.stringify(argumentsOf(resource), (name, value) => (UNSKETCHED.test(name) ? undefined : value));
    sketches.set(resource, shortDigest(canonical(mapTemplates(JSON.parse(kept), withoutNames)), 4));
  }
  return sketches.get(resource);
}
