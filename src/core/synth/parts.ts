import { groupBy, sortBy } from "../../util/collections";
import { shortDigest } from "../../util/digest";
import { Findings } from "../findings";
import { blockName, pathOf } from "../path";
import { lineage, Spec, where } from "../spec";
import { LockComparison } from "./lock-link";
import { Member } from "./member";
import { PART } from "./suffixes";

/** Gives the members of constructs with `entriesPerBlock` the suffix of their entry's part. */
export function splitIntoParts(members: Member[], comparison: LockComparison | undefined, findings: Findings): void {
  const inParts = members.flatMap((member) => {
    const specs = lineage(member.spec);
    const [owner, inner] = specs.filter(({ props }) => props.entriesPerBlock !== undefined);
    if (!owner) return [];
    const problem = !comparison
      ? 'entriesPerBlock needs a lock, which moves the entries when it changes. Add new KeyLock(stack, "keys").'
      : inner && `entriesPerBlock is set on ${where(owner.construct)} too, which covers it. Keep one of the two.`;
    if (problem) findings.problem((inner ?? owner).construct, problem);
    const entry = specs.slice(specs.indexOf(owner)).find((spec) => spec.entry);
    return entry && !problem ? [{ member, owner, key: keysOf(entry) }] : [];
  });

  // A construct inside an entry exists once for each of those entries, and all of them share their blocks.
  const names = new Map([...new Set(inParts.map(({ owner }) => owner))].map((it) => [it, nameOf(it)]));
  for (const sharers of groupBy(inParts, ({ owner }) => names.get(owner)).values()) {
    const size = sharers[0].owner.props.entriesPerBlock!;
    const entries = groupBy(sharers, ({ key }) => key);
    const formerBlocks = (key: string) =>
      entries.get(key)!.flatMap((it) => comparison!.formerPlace(it.member)?.block ?? []);
    const labelOf = size === 1 ? labelOfKey : numberedLabels([...entries.keys()], size, formerBlocks);
    for (const { member, key } of sharers) member.placedName += PART + labelOf(key);
  }
}

const keysOf = (entry: Spec) =>
  lineage(entry)
    .flatMap((spec) => spec.entry?.key ?? [])
    .join("/");
const nameOf = ({ construct, props }: Spec) => `${blockName(pathOf(construct))} ${props.entriesPerBlock}`;

/** The key itself where it can stand in a name, and else as much of it as can, with a digest to keep it apart. */
function labelOfKey(key: string): string {
  const readable = key
    .replace(/[^A-Za-z\d-]+/g, "_")
    .replace(/^_|_$/g, "")
    .slice(0, 60);
  return readable === key && key !== "" ? key : `${readable.replace(/_$/, "")}-${shortDigest(key, 8)}`;
}

/** An entry stays in its part for as long as the size stays. A new one goes to the first part with room. */
function numberedLabels(
  keys: string[],
  size: number,
  formerBlocks: (key: string) => string[],
): (key: string) => string {
  const pattern = new RegExp(String.raw`${PART}${size}-(\d+)(__|$)`);
  const numbers = new Map<string, number>();
  const counts = new Map<number, number>();
  const put = (key: string, part: number) => [numbers.set(key, part), counts.set(part, (counts.get(part) ?? 0) + 1)];
  for (const key of keys) {
    const former = formerBlocks(key)
      .map((block) => pattern.exec(block)?.[1])
      .find(Boolean);
    if (former) put(key, Number(former));
  }
  let part = 1;
  for (const key of sortBy(
    keys.filter((it) => !numbers.has(it)),
    String,
  )) {
    while ((counts.get(part) ?? 0) >= size) part++;
    put(key, part);
  }
  return (key) => `${size}-${numbers.get(key)}`;
}
