// Git takes edits of neighbouring lines for a conflict. So each object and choice is a paragraph that starts with a
// line which never changes, and keeps its place through every rename and removal.
import { sortBy } from "../util/collections";
import { readFormat1 } from "./format-1";
import {
  FORMAT_NAME,
  isAddress,
  isFlag,
  isIdentities,
  isText,
  isTexts,
  Kinds,
  LAST_LINE,
  Line,
  LockText,
  optional,
} from "./lines";
import { Choice, Lock, LOCK_VERSION, Move, ObjectRecord } from "./records";

const OBJECT = {
  address: isAddress,
  path: optional(isTexts),
  identities: optional(isIdentities),
  sketch: optional(isText),
  rules: optional(isText),
  protected: isFlag,
  added: optional(Number.isSafeInteger),
  resembles: optional(isAddress),
  warns: isFlag,
  confirmed: isFlag,
  revisions: optional(isTexts),
};

const KINDS: Kinds = {
  record: { id: isText },
  instance: OBJECT,
  removed: OBJECT,
  forget: OBJECT,
  move: {
    from: isAddress,
    path: optional(isTexts),
    revision: optional(isText),
    provenBy: optional(isTexts),
    unlessTaken: isFlag,
  },
  import: { address: isAddress, id: isText },
  choice: { path: isTexts, name: isText, value: isText, chosen: isFlag, retired: isFlag, revisions: optional(isTexts) },
  identity: { type: isText, arguments: isTexts },
  revision: { id: isText, pruned: isFlag },
};

const KIND_OF_STATUS = { live: "instance", removed: "removed", forgotten: "forget" } as const;
const STATUS_OF_KIND = new Map(Object.entries(KIND_OF_STATUS).map(([status, kind]) => [kind as string, status]));

function line(kind: string, fields: object): string {
  const ordered: Record<string, unknown> = {};
  for (const name in KINDS[kind]) ordered[name] = Reflect.get(fields, name);
  return JSON.stringify({ [kind]: ordered });
}

export function objectLines(record: ObjectRecord): string[] {
  const { status, address, history, importId } = record;
  const imports = importId === undefined ? [] : [line("import", { address, id: importId })];
  return [line(KIND_OF_STATUS[status], record), ...history.map((move) => line("move", move)), ...imports];
}

export const choiceLine = (choice: Choice): string => line("choice", choice);

export function formatLock(lock: Lock): string {
  const byId = <T extends { id: string }>(records: readonly T[]) => sortBy(records, ({ id }) => id);
  const paragraphs = [
    [JSON.stringify({ format: FORMAT_NAME, version: LOCK_VERSION, stack: lock.stack })],
    [...new Set(lock.identities.map((row) => line("identity", row)))].sort(),
    ...byId(lock.objects).map((record) => [line("record", record), ...objectLines(record)]),
    ...byId(lock.choices).map((choice) => [line("record", choice), choiceLine(choice)]),
    byId(lock.revisions).map((revision) => line("revision", revision)),
    [LAST_LINE],
  ];
  return `${paragraphs.flatMap((lines) => lines.join("\n") || []).join("\n\n")}\n`;
}

/** Reads the text of a lock whole, in any format, or throws an error that names the file. */
export function parseLock(content: string, fileName: string): Lock {
  const text = new LockText(content, fileName);
  if (text.version === 1) return readFormat1(text);

  const lines = text.records(KINDS);
  const all = <T>(kind: string) => lines.filter((it) => it.kind === kind).map(({ fields }) => fields as T);
  const paragraphs: Line[][] = [];
  for (const next of lines.filter(({ kind }) => kind !== "identity" && kind !== "revision")) {
    if (next.kind === "record") paragraphs.push([next]);
    else if (paragraphs.length > 0) paragraphs.at(-1)!.push(next);
    else throw text.damaged(next.index, 'the "record" line before this one is missing');
  }

  const objects: ObjectRecord[] = [];
  const choices: Choice[] = [];
  const ids = new Set<unknown>();
  for (const [head, main, ...rest] of paragraphs) {
    const status = STATUS_OF_KIND.get(main?.kind);
    if (!status && main?.kind !== "choice") throw text.damaged(head.index, "the line after this one is missing");
    if (status) text.claim(String(main.fields.address), main.index);
    const stray = rest.find(({ kind }) => !status || (kind !== "move" && kind !== "import"));
    if (stray) throw text.damaged(stray.index, 'the "record" line before this one is missing');
    if (ids.has(head.fields.id)) throw text.damaged(head.index, "an earlier record has this id too");
    ids.add(head.fields.id);

    const record = { ...main.fields, id: head.fields.id };
    if (!status) choices.push(record as unknown as Choice);
    else {
      const moves = rest.filter(({ kind }) => kind === "move");
      for (const { fields, index } of moves) text.claim(String(fields.from), index);
      const history = moves.map(({ fields }) => fields as unknown as Move);
      const importId = rest.find(({ kind }) => kind === "import")?.fields.id;
      objects.push({ ...record, status, history, importId } as unknown as ObjectRecord);
    }
  }
  return {
    stack: text.stack,
    version: text.version,
    objects,
    choices,
    identities: all("identity"),
    revisions: all("revision"),
  };
}
