// Comparisons in which a side is a state. A state has every attribute, where a stack has only what was written.
import { differences } from "../../identity/match/differences";
import { fromValues } from "../../identity/match/subject";
import { parseAddress } from "../../terraform/address";
import { Expansion, expand, Instance } from "../../terraform/expand";
import { codeOf, fieldOf } from "../../terraform/expression/values";
import { stepsOf } from "../../terraform/printed-address";
import { StateObject } from "../../terraform/read/state";
import { groupBy, unique } from "../../util/collections";
import { Comparison, Edit, editWith, ignores, Outcome } from "./stacks";
import { managedIn } from "../source";
import { References } from "../targets";

export function fromState(state: readonly StateObject[], stack: Expansion): Outcome {
  // What lies in a module that the stack still calls is not in the stack, and is taken to stay.
  const callAround = (address: string) => {
    const [{ block, key, rest }] = stepsOf(stack.moves.pathFrom(address).at(-1)!);
    return rest !== "" && stack.instances.has(block + key) ? block + key : undefined;
  };
  const byCall = groupBy(managedIn(state), ({ address }) => callAround(address));
  const instances = (byCall.get(undefined) ?? []).map(({ address, type, values }): [string, Instance] => {
    const { name, key } = parseAddress(address);
    const facts = { presence: true, isOpen: false, provider: "", ignored: [], triggers: [] };
    return [address, { address, block: `${type}.${name}`, key, type, arguments: values, ...facts }];
  });
  const read = new Map(state.filter(({ type }) => type.startsWith("data.")).map((it) => [it.address, it.values]));

  let references: References | undefined;
  const comparison = new Comparison(
    { ...expand({}), instances: new Map(instances) },
    stack,
    (origin, instance, own) => {
      const isNew = (address: string) => !own.origins.has(address) || !!own.editOf(address)?.replacing.length;
      references ??= new References(
        stack,
        new Map(),
        (at) => read.get(at) ?? (isNew(at) ? undefined : own.origins.get(at)!.arguments),
      );
      const isMade = (address: string) =>
        /^(?!data\.|module\.)/.test(address) && stack.instances.has(address) && isNew(address);
      const found = differences(
        fromValues(origin.type, origin.address, origin.arguments),
        references.target(instance),
        isMade,
      );
      return editWith(
        found.filter(({ name, effect, isUnknown }) => !ignores(instance, name) && !(isUnknown && effect === "update")),
      );
    },
  );
  return { ...comparison, added: comparison.added.filter((address) => !byCall.has(address)) };
}

/** The way back from a state to a stack, turned around. */
export function toState(stack: Expansion, state: readonly StateObject[]): Outcome {
  const { added, removed, forgotten, imported, moved, edits } = fromState(state, stack);
  const back = new Map([...moved].map(([from, to]) => [to, from]));
  return {
    ...nothing(),
    added: [...removed, ...forgotten],
    removed: [...added, ...imported],
    moved: back,
    edits: new Map([...edits].map(([address, edit]) => [back.get(address) ?? address, edit])),
  };
}

/** An object is followed by its id. Another id at its address means that it was replaced. */
export function betweenStates(before: readonly StateObject[], after: readonly StateObject[]): Outcome {
  const outcome = nothing();
  const idOf = ({ type, values, address }: StateObject) => `${type} ${values.id || address}`;
  const [olds, nows] = [before, after].map((state) => new Map(managedIn(state).map((it) => [it.address, it])));
  const pair = (old: StateObject, now: StateObject) => {
    olds.delete(old.address);
    nows.delete(now.address);
    if (old.address !== now.address) outcome.moved.set(old.address, now.address);
    const names = unique([...Object.keys(old.values), ...Object.keys(now.values)]).sort();
    const changed = names.filter(
      (name) => codeOf(fieldOf(old.values, name) ?? null) !== codeOf(fieldOf(now.values, name) ?? null),
    );
    if (changed.length === 0) return;
    outcome.edits.set(
      now.address,
      editWith(changed.map((name) => ({ name, effect: name === "id" ? "replace" : "update" }))),
    );
  };
  for (const old of [...olds.values()])
    if (nows.has(old.address) && idOf(nows.get(old.address)!) === idOf(old)) pair(old, nows.get(old.address)!);
  const byId = groupBy(nows.values(), idOf);
  for (const old of [...olds.values()]) if (byId.get(idOf(old))?.length) pair(old, byId.get(idOf(old))!.shift()!);
  for (const old of [...olds.values()]) if (nows.has(old.address)) pair(old, nows.get(old.address)!);
  return { ...outcome, added: [...nows.keys()], removed: [...olds.keys()] };
}

const nothing = (): Outcome => {
  return {
    added: [],
    removed: [],
    forgotten: [],
    imported: [],
    endangered: [],
    moved: new Map(),
    edits: new Map<string, Edit>(),
  };
};
