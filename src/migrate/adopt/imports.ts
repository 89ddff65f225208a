import { groupBy, unique } from "../../util/collections";
import { respell } from "../../terraform/printed-address";
import { isGroupRule } from "../../identity/match/rules";
import { argumentText } from "../../identity/match/subject";
import { ifPublic } from "../../terraform/read/secrets";
import { Pair, Request } from "./pairing";
import { Report } from "./report";

/** The id to import each matched rule from. An entry's own `importId` wins. The lock's is used if no other is known. */
export function importIdsIn({ stack, lock }: Request): (pair: Pair) => string | undefined {
  const records = new Map(lock.objects.map(({ address, importId }) => [respell(address), importId]));
  return ({ old, now }) => {
    const [id, recorded, declared] = [old.rule!.importId, records.get(now.address), stack.imports.get(now.address)];
    if (recorded === undefined && typeof declared === "string") return declared;
    if (id === undefined) return recorded;
    // Without this the provider looks in its own region.
    const region = now.instance.arguments.region && now.argument("region");
    return typeof region === "string" ? `${id}@${region}` : id;
  };
}

/** What to ask AWS for. Only plain words get through, since they go into a shell command. */
export function lookUpsFor(pairs: Pair[]): Report["lookUps"] {
  const plain = (text: string | undefined, { old }: Pair) =>
    /^[\w-]+$/.test(text ?? "") && old.object ? ifPublic(text, old.object) : undefined;
  const byRegion = groupBy(
    pairs.filter(({ now }) => isGroupRule(now.type)),
    (pair) => plain(argumentText(pair.now, "region"), pair),
  );
  return [...byRegion].map(([region, rules]) => ({
    region,
    groups: unique(rules.flatMap((pair) => plain(argumentText(pair.old, "security_group_id"), pair) ?? [])).sort(),
  }));
}
