import { KeyedEntry } from "../../core/entry";
import { report } from "../../core/findings";
import { choicesOf, CONFIRM } from "../../core/synth/memory";
import { isKnown } from "../../core/tokens";

/** A smaller size plans as an update and fails at apply. Only a lock knows the size before. */
export function refuseShrinking(entry: KeyedEntry, field: string, size: number | undefined): void {
  const choices = choicesOf(entry);
  if (!choices || !isKnown(size) || entry.absent) return;
  const before = Number(choices.recall(entry, field) ?? 0);
  if (size < before && !choices.confirmed) {
    report(
      entry,
      `${field} is ${size}, but it was ${before}, and a disk can only grow. Keep the size, or add a new disk. ` +
        `If the larger size was never applied, ${CONFIRM}.`,
    );
  }
  choices.record(entry, field, String(size));
}
