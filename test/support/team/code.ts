import { EbsVolume } from "@cdktf/provider-aws/lib/ebs-volume";
import { SqsQueue } from "@cdktf/provider-aws/lib/sqs-queue";
import { forEach } from "../../../src";

/** An entry of "jobs" is a queue, which has an identity, and a disk. One of "disks" is a disk alone. */
export const KINDS = ["jobs", "disks"] as const;

export interface Item {
  /** Who it really is. Only a tag holds this, and the lock reads no tags. */
  readonly name: string;
  readonly kind: (typeof KINDS)[number];
  key: string;
  size: number;
  hasOwnRule?: boolean;
  preventDestroy?: boolean;
  movedFrom?: string[];
}

export interface Group {
  id: string;
  movedFrom?: string[];
  entriesPerBlock?: number;
}

/** What a team has in git, beside the lock. */
export interface Code {
  items: Item[];
  groups: Record<Item["kind"], Group>;
}

export const build =
  ({ items, groups }: Code) =>
  (stack) => {
    for (const kind of KINDS) {
      const entries = items
        .filter((item) => item.kind === kind)
        .map(({ key, name, size, movedFrom, preventDestroy, hasOwnRule }) => {
          const lifecycle = { preventDestroy, ignoreChanges: hasOwnRule ? ["iops"] : undefined };
          return [key, { name, size, movedFrom, lifecycle }];
        });
      const { id, ...props } = groups[kind];
      const make = (entry, { name, size }: any) => {
        const disk = new EbsVolume(entry, "disk", {
          availabilityZone: "us-east-1a",
          size,
          tags: { Is: `${name} disk` },
        });
        return kind === "jobs" ? new SqsQueue(entry, "queue", { name, tags: { Is: `${name} queue` } }) : disk;
      };
      forEach(stack, id, Object.fromEntries(entries), make, props);
    }
  };

/** The tags of the objects that the code asks for. */
export const objectsOf = ({ items }: Code) =>
  items.flatMap(({ name, kind }) => (kind === "jobs" ? [`${name} disk`, `${name} queue`] : [`${name} disk`])).sort();

/** As git and a careful person would: field by field, with ours winning a conflict. */
export function mergeCode(base: Code, ours: Code, theirs: Code): Code {
  const fields = (was, one, other) => {
    const names = Object.keys({ ...one, ...other });
    const isUnchanged = (name) => JSON.stringify(was?.[name]) === JSON.stringify(one[name]);
    return Object.fromEntries(names.map((name) => [name, isUnchanged(name) ? other[name] : one[name]])) as any;
  };
  const names = new Set([...ours.items, ...theirs.items].map(({ name }) => name));
  const items = [...names].flatMap((name) => {
    const [was, one, other] = [base, ours, theirs].map((code) => code.items.find((item) => item.name === name));
    if (one && other) return [fields(was, one, other)];
    return was && !(one ?? other)!.preventDestroy ? [] : [(one ?? other)!];
  });
  const groups = KINDS.map((kind) => [kind, fields(base.groups[kind], ours.groups[kind], theirs.groups[kind])]);
  return structuredClone({ items, groups: Object.fromEntries(groups) });
}

export const describe = ({ items, groups }: Code) =>
  [...Object.values(groups), ...items]
    .map((it) =>
      Object.values(it)
        .filter((value) => value !== undefined)
        .join(" "),
    )
    .join("; ");
