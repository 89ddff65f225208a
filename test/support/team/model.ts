import { KeyedTesting } from "../../../src";
import { parseAddress } from "../../../src/terraform/address";

/** Either the reason for which the plan fails, or what an apply would create and destroy, by tag. */
export type Outcome =
  { stop: string } | { stop?: undefined; created: string[]; destroyed: string[]; retagged: string[] };

export const BEHIND = "The code is behind this state";
export const PRUNED = "were since pruned";
export const REFUSED = "cannot be destroyed";

/** What Terraform does with our JSON, as far as addresses go. test/plan/team.test.ts holds it to real plans. */
export class ModelState {
  /** The tag of each object, or the input of a helper, by address. */
  private held = new Map<string, string>();

  get tags(): string[] {
    return [...this.held].flatMap(([address, tag]) => (address.startsWith("terraform_data.") ? [] : [tag])).sort();
  }

  run(config, applies: boolean): Outcome {
    const state = new Map(this.held);
    const next = new Map<string, string>(config.moved.map(({ from, to }) => [from, to]));
    const targets = new Set(next.values());
    for (const start of [...next.keys()].filter((from) => !targets.has(from))) {
      for (let from = start; next.has(from); from = next.get(from)!) {
        // A move onto an address that is taken is skipped.
        if (!state.has(from) || state.has(next.get(from)!)) continue;
        state.set(next.get(from)!, state.get(from)!);
        state.delete(from);
      }
    }

    const declared = declaredIn(config);
    const after = new Map([...declared].map(([address, tag]) => [address, state.get(address) ?? tag]));
    const stops = failedChecks(config, after);
    const outcome = { created: [] as string[], destroyed: [] as string[], retagged: [] as string[] };
    for (const [address, tag] of state) {
      const { type, name, key } = parseAddress(address);
      if (declared.has(address) || config.removed?.some(({ from }) => from === `${type}.${name}`)) continue;
      if (config.resource[type]?.[name]?.lifecycle?.prevent_destroy)
        stops.push(name === "keyed_stop" ? String(key) : REFUSED);
      else if (type !== "terraform_data") outcome.destroyed.push(tag);
    }
    for (const [address, tag] of declared) {
      if (address.startsWith("terraform_data.")) continue;
      if (!state.has(address)) outcome.created.push(tag);
      else if (state.get(address) !== tag) outcome.retagged.push(tag);
      after.set(address, tag);
    }
    if (stops.length > 0) return { stop: stops.join("\n") };
    if (applies) this.held = after;
    for (const tags of Object.values(outcome)) tags.sort();
    return outcome;
  }
}

function declaredIn(config): Map<string, string> {
  const { instances } = KeyedTesting.expand(config);
  const { keyed_guard: guard, keyed_history: history, keyed_check: check } = config.resource.terraform_data;
  const [first, last] = [...history.input.matchAll(/\? "(.*?)"/g)].map((match) => match[1]);
  const storedAt = (index) => (index === 0 ? first : index === history.count - 1 ? last : "");
  return new Map<string, string>([
    ...Object.entries<any>(instances).map(([address, { tags }]) => [address, tags.Is]),
    ...Object.keys(guard.for_each).map((block) => [`terraform_data.keyed_guard["${block}"]`, ""]),
    ...Array.from({ length: history.count }, (_, index) => [`terraform_data.keyed_history[${index}]`, storedAt(index)]),
    ...Object.keys(check.for_each).map((key) => [`terraform_data.keyed_check["${key}"]`, check.input]),
  ] as [string, string][]);
}

function failedChecks(config, planned: Map<string, string>): string[] {
  const { input, lifecycle } = config.resource.terraform_data.keyed_check;
  const [known, required = []] = lifecycle.postcondition.map(
    ({ condition }) => condition.match(/\b[\da-f]{8}\b/g) ?? [],
  );
  const inputsOf = (name) => [...planned].flatMap(([address, text]) => (address.includes(name) ? [text] : []));
  const applied = inputsOf(".keyed_history[").join(" ").split(" ").filter(Boolean);
  const isBehind = inputsOf(".keyed_check[")[0] !== input || applied.some((id) => !known.includes(id));
  return [...(isBehind ? [BEHIND] : []), ...(required.some((id) => !applied.includes(id)) ? [PRUNED] : [])];
}
