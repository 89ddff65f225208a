// Ranges that are given by size alone. A lock chooses each once, and keeps it.
import { unique } from "../util/collections";
import { Cidr, contains, firstFreePart, formatCidr, overlappingPairs, tryParseCidr } from "../net/cidr";
import { KeyedEntry } from "./entry";
import { listOf, report } from "./findings";
import { Choices } from "./synth/lock-link";

/** The name of the choice, for whatever has a range. */
export const RANGE = "cidrBlock";

export const ADD_A_LOCK = 'create new KeyLock(stack, "keys") before this construct';

export interface Sized {
  readonly entry: KeyedEntry;
  readonly prefixLength: number;
  /** The ranges that it may lie in. */
  readonly within: Cidr[];
  /** Filled in, unless a problem is reported. */
  range?: string;
}

/** How messages speak of what is sized. */
export interface Wording {
  readonly noun: string;
  /** The prop that gives a range outright. */
  readonly field: string;
  /** That prop with a value, as code. */
  give(range: string): string;
  /** Completes "a new size ...". */
  readonly resizing: string;
}

export const parsedRanges = (values: (string | undefined)[]): Cidr[] =>
  values.flatMap((value) => tryParseCidr(value ?? "") ?? []);

/** Chooses the ranges inside one network. */
export class RangeChooser {
  private readonly everUsed: Cidr[];

  constructor(
    network: KeyedEntry,
    private readonly choices: Choices,
    private readonly words: Wording,
  ) {
    this.everUsed = parsedRanges(choices.recallInside(network, RANGE));
  }

  /**
   * Gives each the range that it had before, or else a free one.
   *
   * @param given The ranges in use beside these.
   * @param onRecall Called for each that keeps its size, before any range is chosen, with all ranges in use so far.
   */
  public choose<T extends Sized>(items: T[], given: () => Cidr[], onRecall?: (item: T, taken: Cidr[]) => void): void {
    const { noun, field, give } = this.words;
    const taken = () => [...given(), ...parsedRanges(items.map(({ range }) => range))];
    const freeRange = (within: Cidr[], prefixLength: number) =>
      within.map((space) => firstFreePart(space, prefixLength, [...taken(), ...this.everUsed])).find(Boolean);
    const unplaced = items.filter((item) => {
      const before = taken();
      return !this.restore(item, () => onRecall?.(item, before));
    });

    // Two branches that each add one both take the first free range.
    const placed = items.filter(({ range }) => range !== undefined);
    for (const [one, other] of overlappingPairs(placed, ({ range }) => tryParseCidr(range!)!)) {
      const free = freeRange(other.within, Math.min(one.prefixLength, other.prefixLength));
      report(
        other.entry,
        `the lock has ${other.range} for it and ${one.range} for the ${noun} ${JSON.stringify(one.entry.key)}, as happens when ` +
          `two branches each add a ${noun}. For one synth, give the ${noun} that was never applied ` +
          `${free ? give(formatCidr(free)) : `a free ${field}`} in place of its prefixLength.`,
      );
    }
    for (const item of unplaced) {
      const free = freeRange(item.within, item.prefixLength);
      if (free) item.range = formatCidr(free);
      else {
        report(
          item.entry,
          `${item.within.map(formatCidr).join(", ")} has no free /${item.prefixLength}; the ranges of removed ${noun}s count as taken. ` +
            `Give a longer prefixLength or a ${field}, or run \`cdktf-keyed prune\` once every environment has applied the removals.`,
        );
      }
    }
  }

  /** The recorded ranges of an entry. One outside its network belongs to a network that has been replaced, or to another. */
  public recall(entry: KeyedEntry, within: Cidr[], isFree: (cidr: Cidr) => boolean = () => true): string[] {
    const own = this.choices.recall(entry, RANGE);
    // If the lock has nothing under the network's path, its construct may have moved here.
    const namesakes =
      this.everUsed.length === 0 ? parsedRanges(this.choices.recallNamesakes(entry, RANGE)).filter(isFree) : [];
    const candidates = own === undefined ? namesakes : parsedRanges([own]);
    return unique(candidates.filter((cidr) => within.some((space) => contains(space, cidr))).map(formatCidr)).sort();
  }

  /** Returns false if it is still to be given a range. */
  private restore(item: Sized, onRecall: () => void): boolean {
    const { entry, prefixLength, within } = item;
    const { noun, field, resizing } = this.words;
    const ranges = this.recall(entry, within);
    const [range] = ranges;
    if (ranges.length > 1) {
      report(
        entry,
        `the lock has ${listOf(ranges)} for ${noun}s of this name in other constructs, and this may be one of them. ` +
          `If the construct has moved, give it movedFrom; if it is new, give ${field} once.`,
      );
    } else if (range !== undefined && tryParseCidr(range)!.prefixLength !== prefixLength) {
      const problem =
        `prefixLength is ${prefixLength}, but the lock has ${range} for it, and a new size ${resizing}. ` +
        `Restore the size, or give the new range as ${field} once.`;
      return !this.choices.confirm(entry, problem, "If that range was never applied");
    } else item.range = range;
    onRecall();
    return range !== undefined;
  }
}
