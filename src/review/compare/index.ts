import { sortedRecord, unique } from "../../util/collections";
import { Comparison, Edit, Outcome } from "./stacks";
import { betweenStates, fromState, toState } from "./states";
import { isState, Source } from "../source";

function outcomeOf(before: Source, after: Source): Outcome {
  if (isState(before)) return isState(after) ? betweenStates(before, after) : fromState(before, after);
  return isState(after) ? toState(before, after) : new Comparison(before, after);
}

/** What happens to each object, in the shape of `StackChanges`. */
export function changesBetween(before: Source, after: Source) {
  const { added, removed, moved, edits, forgotten, imported, endangered } = outcomeOf(before, after);
  const listed = (names: (edit: Edit) => string[]) =>
    sortedRecord([...edits].map(([address, edit]) => [address, names(edit)] as const).filter(([, all]) => all.length));
  const replaced = listed((edit) => edit.replacing);
  const possiblyReplaced = listed((edit) => (edit.replacing.length > 0 ? [] : edit.perhapsReplacing));
  return {
    added: added.sort(),
    removed: removed.sort(),
    moved: sortedRecord(moved),
    changed: listed((edit) => edit.changed),
    replaced,
    possiblyReplaced,
    forgotten: forgotten.sort(),
    imported: imported.sort(),
    undecided: sortedRecord([...undecidedIn(before), ...undecidedIn(after)]),
    atRisk: unique([...removed, ...Object.keys(replaced), ...Object.keys(possiblyReplaced), ...endangered]).sort(),
  };
}

export type Changes = ReturnType<typeof changesBetween>;

export function undecidedIn(source: Source): [string, string][] {
  if (isState(source)) return [];
  return [...source.instances.values()].flatMap(({ address, presence }) =>
    typeof presence === "string" ? [[address, presence]] : [],
  );
}
