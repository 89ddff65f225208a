import { unique } from "../../util/collections";
import { Findings } from "../findings";
import { where } from "../spec";
import { blockOf, parseAddress, tryParseAddress, withKey } from "../../terraform/address";
import { JsonObject } from "../../terraform/json";
import { respell } from "../../terraform/printed-address";
import { interpolate } from "../../terraform/template";
import { isData, isPresent, isResource, lifecycleOf, Member, placedAddress } from "./member";
import { isInNumberedPart, PROTECTED } from "./suffixes";

/** The addresses of one object, oldest first. A state that holds it at any of them arrives at the last. */
export interface Chain {
  readonly addresses: string[];
  /** Whether the object then leaves the state. */
  readonly forget?: boolean;
}

/**
 * Wherever protection is mentioned, a state may hold a member in either of the two blocks of each name it has had.
 * Runs while the former addresses are still those of former paths alone.
 */
export function addProtectedAddresses(member: Member): void {
  if (member.key === undefined || (lifecycleOf(member).prevent_destroy === undefined && !member.forgotten)) return;
  if (!isResource(member.type)) return;
  member.formerAddresses = [...member.formerAddresses, member.address].flatMap((former) => {
    const address = tryParseAddress(former);
    const isKeyed = address?.modules === "" && typeof address.key === "string";
    return isKeyed ? [former, withKey(blockOf(address) + PROTECTED, address.key)] : [former];
  });
}

/** Terraform refuses two moves into one address, so each object gets one chain. */
export function chainOf(member: Member): Chain {
  const last = placedAddress(member);
  // Thousands of moves slow a plan down, so the lock holds those into a numbered part, where they can be pruned.
  const own = isInNumberedPart(last) ? [] : [member.address];
  const formers = isData(member.type) ? [] : unique([...member.formerAddresses, ...own]);
  return {
    addresses: [...formers.filter((address) => address !== last), last],
    forget: member.forgotten && !isData(member.type),
  };
}

/** Refuses moves from an address that is still declared, or that another member claims. */
export function checkMoves(members: Member[], plain: ReadonlyMap<string, JsonObject>, findings: Findings): void {
  const owners = new Map<string, Member>();
  for (const member of members) owners.set(member.address, member).set(placedAddress(member), member);
  const claimants = new Map<string, Member>();

  for (const member of members) {
    if (isData(member.type)) continue;
    const problem = member.formerAddresses.map((former) => {
      const [owner, rival] = [owners.get(former) ?? member, claimants.get(former) ?? member];
      claimants.set(former, member);
      if (owner !== member || isDeclared(former, plain)) {
        return (
          `it is moved from ${former}, which is still declared${owner === member ? "" : ` by ${where(owner.element)}`}. ` +
          "Remove that, and apply the move in every environment; then drop the move before you use the address again."
        );
      }
      if (rival === member) return undefined;
      return `${where(rival.element)} claims its former address ${former} too. Keep the move on one of them.`;
    });
    const first = problem.find((message) => message !== undefined);
    if (first) findings.problem(member.element, first);
  }
}

function isDeclared(written: string, plain: ReadonlyMap<string, JsonObject>): boolean {
  const address = plain.size > 0 ? tryParseAddress(written) : undefined;
  const body = address && plain.get(blockOf(address));
  if (!body) return false;
  if (typeof address.key === "number") return typeof body.count === "number" && address.key < body.count;
  return address.key === undefined && body.count === undefined && body.for_each === undefined;
}

/** Where the stack has a `moved` block of its own inside a chain, the chain leads up to it and goes on behind it. */
export function avoidOwnMoves(chains: Chain[], own: ReadonlyMap<string, string>): Chain[] {
  if (own.size === 0) return chains;
  return chains.flatMap((chain) => {
    const { addresses } = chain;
    const from = addresses.slice(0, -1).find((address) => own.has(respell(address)));
    if (from === undefined) return [chain];
    const last = addresses.at(-1)!;
    const to = addresses.filter((address) => respell(address) === own.get(respell(from)));
    const before = addresses.filter((address) => address !== from && address !== last && !to.includes(address));
    return [{ addresses: [...before, from] }, { ...chain, addresses: unique([...to, last]) }];
  });
}

export function renderChains(chains: Chain[]): JsonObject {
  const moved: JsonObject[] = [];
  const sinks = new Set<string>();
  for (const { addresses, forget } of chains) {
    const links = [...addresses];
    if (forget) {
      // `removed` takes no instance key, so the instance moves to a block that is removed as a whole.
      const { modules, type, name, key } = parseAddress(addresses.at(-1)!);
      const sink = `${type}.${modules.replace(/[^\w-]/g, (c) => (c === "." ? "_" : `-${c.charCodeAt(0)}`))}${name}__forgotten`;
      sinks.add(sink);
      links.push(withKey(sink, key));
    }
    for (let index = 1; index < links.length; index++) moved.push({ from: links[index - 1], to: links[index] });
  }
  const removed = [...sinks].sort().map((from) => ({ from, lifecycle: { destroy: false } }));
  return { moved: moved.length > 0 ? moved : undefined, removed: removed.length > 0 ? removed : undefined };
}

export function renderImports(members: Member[]): JsonObject {
  const imports = members
    .filter((member) => member.importId !== undefined && isPresent(member))
    .map((member) => ({
      // A map, since OpenTofu takes no list here.
      ...(member.presence !== true && { for_each: interpolate(`${member.presence} ? { on = true } : {}`) }),
      to: placedAddress(member),
      id: member.importId,
    }));
  return imports.length > 0 ? { import: imports } : {};
}
