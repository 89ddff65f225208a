import { KeyedEntry } from "../../core/entry";
import { choicesOf } from "../../core/synth/lock-link";
import { isKnown } from "../../core/tokens";

/** A smaller size plans as an update and fails at apply. Only a lock knows the size before. */
export function refuseShrinking(entry: KeyedEntry, field: string, size: number | undefined): void {
  const choices = choicesOf(entry);
  if (!choices || !isKnown(size) || entry.absent) return;
  const before = Number(choices.recall(entry, field) ?? 0);
  if (size < before) {
    const problem = `${field} is ${size}, but it was ${before}, and a disk can only grow. Keep the size, or add a new disk.`;
    choices.confirm(entry, problem, "If the larger size was never applied");
  }
  choices.record(entry, field, String(size));
}
