import { addressesOf, Lock } from "../../lock/records";
import { respell, stepsOf } from "../../terraform/printed-address";
import { Expansion, Instance } from "../../terraform/expand";
import { impliedMove } from "../../terraform/moves";

/** What becomes of an object in the state if nothing more is recorded. `at` is where its moves so far take it. */
export type Outcome =
  | { readonly kind: "declared"; readonly at: string; readonly instance: Instance }
  /** Nothing declares it, so it would be destroyed. */
  | { readonly kind: "undeclared"; readonly at: string }
  /** `byRecord` is true if only the lock says so, which `adopt` may undo, and false if the code does. */
  | { readonly kind: "forgotten"; readonly at: string; readonly byRecord: boolean }
  /** It is in a module, or a block of unknown keys, that the stack declares at `at`. */
  | { readonly kind: "hidden"; readonly at: string }
  /** Its move leads to `at`, where the state has another object, so Terraform would destroy it. */
  | { readonly kind: "blocked"; readonly at: string };

/** Follows each address through the stack's moves, and those that only the lock has so far. */
export function outcomesOf(addresses: readonly string[], stack: Expansion, lock: Lock): Map<string, Outcome> {
  const links = new Map(
    lock.objects.flatMap((record) => {
      const chain = addressesOf(record).map(respell);
      return chain.slice(1).map((to, index) => [chain[index], to] as const);
    }),
  );
  const forgotten = new Set(
    lock.objects.filter(({ status }) => status === "forgotten").map(({ address }) => respell(address)),
  );
  const isDeclared = (address: string) => stack.instances.has(address) && !stack.instances.get(address)!.isOpen;
  const occupied = new Set(addresses);

  const outcomeOf = (address: string): Outcome => {
    const path = new Set([address]);
    let at = address;
    while (!isDeclared(at) && !forgotten.has(at) && path.size <= links.size + stack.moves.size + 1) {
      const next = links.get(at) ?? stack.moves.next(at) ?? impliedMove(at, isDeclared);
      if (path.has(next)) break;
      if (occupied.has(next)) return { kind: "blocked", at: next };
      path.add((at = next));
    }
    if (isDeclared(at)) {
      occupied.add(at);
      return { kind: "declared", at, instance: stack.instances.get(at)! };
    }
    // An entry with `forget` has such a record too, in a block of the stack.
    if (forgotten.has(at)) return { kind: "forgotten", at, byRecord: !stack.blocks.has(stepsOf(at).at(-1)!.block) };
    if (stack.moves.forgets(at)) return { kind: "forgotten", at, byRecord: false };
    const [{ block, key }] = stepsOf(at);
    const outer = stack.instances.get(block + key) ?? stack.instances.get(block);
    const hidesIt = outer && (outer.isOpen || (outer.address === block + key && outer.presence !== false));
    return hidesIt ? { kind: "hidden", at: outer.address } : { kind: "undeclared", at };
  };
  return new Map(addresses.map((address) => [address, outcomeOf(address)]));
}
