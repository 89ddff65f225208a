import { Lock } from "../../lock/format";
import { respell, stepsOf } from "../../terraform/printed-address";
import { Expansion, Instance } from "../../terraform/expand";
import { impliedMove } from "../../terraform/moves";

/** What becomes of an object in the state if nothing more is recorded. `at` is where its moves so far take it. */
export type Fate =
  | { readonly kind: "held"; readonly at: string; readonly instance: Instance }
  /** Nothing declares it, so it would be destroyed. */
  | { readonly kind: "loose"; readonly at: string }
  /** `byRecord` tells a record in the lock, which can be taken back, from a wish in the code. */
  | { readonly kind: "forgotten"; readonly at: string; readonly byRecord: boolean }
  /** It is in a module, or a block of unknown keys, that the stack declares at `at`. */
  | { readonly kind: "opaque"; readonly at: string }
  /** Its move leads to `at`, where the state has another object, so Terraform would destroy it. */
  | { readonly kind: "stuck"; readonly at: string };

/** Follows each address through the stack's moves, and those that only the lock has so far. */
export function fatesOf(addresses: readonly string[], stack: Expansion, lock: Lock): Map<string, Fate> {
  const links = new Map(lock.move.map(({ from, to }) => [respell(from), respell(to)]));
  const forgotten = new Set(lock.forget.map(({ address }) => respell(address)));
  const isDeclared = (address: string) => stack.instances.has(address) && !stack.instances.get(address)!.isOpen;
  const occupied = new Set(addresses);

  const fateOf = (address: string): Fate => {
    const path = new Set([address]);
    let at = address;
    while (!isDeclared(at) && !forgotten.has(at) && path.size <= links.size + stack.moves.size + 1) {
      const next = links.get(at) ?? stack.moves.next(at) ?? impliedMove(at, isDeclared);
      if (path.has(next)) break;
      if (occupied.has(next)) return { kind: "stuck", at: next };
      path.add((at = next));
    }
    if (isDeclared(at)) {
      occupied.add(at);
      return { kind: "held", at, instance: stack.instances.get(at)! };
    }
    // An entry with `forget` has such a record too, in a block of the stack.
    if (forgotten.has(at)) return { kind: "forgotten", at, byRecord: !stack.blocks.has(stepsOf(at).at(-1)!.block) };
    if (stack.moves.forgets(at)) return { kind: "forgotten", at, byRecord: false };
    const [{ block, key }] = stepsOf(at);
    const outer = stack.instances.get(block + key) ?? stack.instances.get(block);
    const hidesIt = outer && (outer.isOpen || (outer.address === block + key && outer.presence !== false));
    return hidesIt ? { kind: "opaque", at: outer.address } : { kind: "loose", at };
  };
  return new Map(addresses.map((address) => [address, fateOf(address)]));
}
