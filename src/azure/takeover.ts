import { KeyedEntry } from "../core/entry";
import { atSynth } from "../core/findings";
import { lineage, specOf } from "../core/spec";
import { isKnown } from "../core/tokens";
import { NamedEntry, NameRule } from "./names";

/** An old address does not tell the object's name, so a default name may or may not be the right one. */
export function warnOfUnnamedTakeover(entry: KeyedEntry, rule: NameRule, value: NamedEntry, name: string): void {
  if (value.name !== undefined || entry.absent) return;
  atSynth(entry, (findings) => {
    const source = value.movedFromAddress ?? countBlockOf(entry);
    if (source === undefined) return;
    findings.warning(
      entry,
      `it takes over from ${source} under ${isKnown(name) ? `the name "${name}"` : "its default name"}. ` +
        `If the ${rule.noun} has another name in Azure, it will be replaced. Set name to the one that it has.`,
    );
  });
}

function countBlockOf(entry: KeyedEntry): string | undefined {
  const specs = lineage(specOf(entry));
  return specs.flatMap(({ countMoves = [] }, level) => {
    const keyBelow = specs.slice(level + 1).flatMap((spec) => spec.entry?.key ?? []);
    return countMoves.filter(({ keys }) => keys.includes(keyBelow.join("/")));
  })[0]?.address;
}
