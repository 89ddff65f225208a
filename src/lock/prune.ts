import { choiceLine, objectLines } from "./format";
import { keepRevisions, Lock, ObjectRecord } from "./records";

/**
 * Drops the history that only environments which lag behind need, or just the part that mentions some text.
 * The revisions that it belonged to are marked, so that such an environment's plan stops.
 */
export function prune(lock: Lock, mentioning = ""): { lock: Lock; droppedLines: string[] } {
  const mentions = (text: string) => text.includes(mentioning);
  const pruned: (string | undefined)[] = [];
  const droppedLines: string[] = [];

  const objects = lock.objects.flatMap((record): ObjectRecord[] => {
    const [main, ...others] = objectLines(record);
    if (record.status !== "live" && mentions(record.address)) {
      pruned.push(...(record.revisions ?? []));
      droppedLines.push(main, ...others);
      return [];
    }
    // The moves before a dropped one would lead nowhere.
    const count = record.history.map(({ from }) => mentions(from)).lastIndexOf(true) + 1;
    const dropsImport = record.importId !== undefined && mentions(record.address);
    pruned.push(...record.history.slice(0, count).map(({ revision }) => revision));
    if (dropsImport) pruned.push(...(record.revisions ?? []));
    droppedLines.push(...others.slice(0, count), ...(dropsImport ? others.slice(-1) : []));
    return [{ ...record, history: record.history.slice(count), importId: dropsImport ? undefined : record.importId }];
  });
  const choices = lock.choices.filter((choice) => {
    const isDropped = choice.retired && mentions(choice.path.join("/"));
    if (isDropped) droppedLines.push(choiceLine(choice));
    return !isDropped;
  });
  return {
    lock: keepRevisions(
      [lock],
      { ...lock, objects, choices },
      pruned.filter((id) => id !== undefined),
    ),
    droppedLines,
  };
}
