import { append, groupBy, unique } from "../../util/collections";
import { settingOf } from "../replacement";
import { DEFAULT_NAME_PREFIX, isNamespace, isOwnName, NAME_TAG } from "../naming";
import { Resemblance } from "../resource-type";
import { identityKey, IdentityTable } from "../table";
import { TYPES } from "../types";
import { Unknown } from "../../terraform/expression/values";
import { argumentText, factsOf, identitiesOf, isUnknown, Subject, UNKNOWN_TEXT } from "./subject";

type KeysOf = (subject: Subject) => readonly string[];

/** One way to match an existing object with a declared one: the two match if they share a key. */
export interface Criterion {
  /** Whether the cloud allows no second object like it. */
  readonly proves: boolean;
  /** It says too little on its own, and only picks among the candidates of a stronger criterion. */
  readonly onlyBreaksTies?: boolean;
  appliesTo(type: string): boolean;
  /** What a match rests on, in words. It names arguments, and never their values. */
  basis(old: Subject, now: Subject): string;
  keys(existing: readonly Subject[], declared: readonly Subject[]): { old: KeysOf; now: KeysOf };
}

/** All existing and all declared objects by type, among which to look for the children of one. */
export interface AllObjects {
  readonly old: ReadonlyMap<string, readonly Subject[]>;
  readonly now: ReadonlyMap<string, readonly Subject[]>;
}

/** The strongest first. */
export function criteriaFor(table: IdentityTable, everything?: AllObjects): Criterion[] {
  const all = [...TYPES].flatMap(([type, { resemblances = [] }]) => resemblances.map((row) => ({ ...row, type })));
  const rows = all.filter((row) => everything || !row.children);
  const listed = new Set(all.map(({ type }) => type));
  // Any two tables, ACLs or groups of a VPC are alike in their own arguments.
  const comparedByChildren = new Set(rows.filter((row) => row.children).map(({ type }) => type));
  const isUnlisted = (type: string) => !listed.has(type) && !table.hasIdentity(type);
  return [
    byIdentity(table),
    ...rows.map((row) => byResemblance(row, everything)),
    byFacts(
      isUnlisted,
      (now) => `same ${namingArguments(now).join(", ")}`,
      (now) => factsIn(now, namingArguments(now)),
    ),
    byFacts(
      isUnlisted,
      () => "same Name tag",
      (now) => (argumentText(now, NAME_TAG) ? [nameFact(now)] : []),
    ),
    byFacts(
      (type) => !comparedByChildren.has(type),
      () => "same arguments",
      allFacts,
    ),
  ];
}

/** The criteria by which to tell a person that two objects which did not match may be one. */
export function nearMissCriteria(everything: AllObjects): Criterion[] {
  return [...TYPES].flatMap(([type, { nearMisses = [] }]) =>
    nearMisses.map((row) => byResemblance({ ...row, type }, everything)),
  );
}

function byIdentity(table: IdentityTable): Criterion {
  const keysOf = (subject: Subject) => identitiesOf(table, subject).map((it) => identityKey(subject.type, it));
  return {
    proves: true,
    appliesTo: (type) => table.hasIdentity(type),
    basis(old, now) {
      const keys = keysOf(old);
      const shared = identitiesOf(table, now).find((identity) => keys.includes(identityKey(now.type, identity)));
      return `same cloud identity (${Object.keys(shared ?? {}).join(", ")})`;
    },
    keys: () => ({ old: keysOf, now: keysOf }),
  };
}

function textsOf(subject: Subject, names: readonly string[]): string[] {
  return names.map((name) => settingOf(subject.type, name, argumentText(subject, name)));
}

function byResemblance(row: Resemblance & { type: string }, everything: AllObjects | undefined): Criterion {
  const keysOn = (side: keyof AllObjects): KeysOf => {
    const names = ((side === "old" && row.formerArguments) || row.arguments).filter((name) => name !== "region");
    const childTexts = row.children ? childrenOf(row, everything![side]) : () => [""];
    return (subject) => {
      const texts = textsOf(subject, names);
      if (texts.some((text) => text === "" || text === UNKNOWN_TEXT || text === DEFAULT_NAME_PREFIX)) return [];
      // A provider may take its region from the environment, and then it could be any.
      const region =
        names.length < row.arguments.length ? (argumentText(subject, "region") ?? UNKNOWN_TEXT) : UNKNOWN_TEXT;
      const regions = side === "old" ? unique([region, UNKNOWN_TEXT]) : [region];
      return regions.flatMap((place) =>
        childTexts(subject).map((childText) => JSON.stringify([place, texts, childText])),
      );
    };
  };
  return {
    proves: false,
    appliesTo: (type) => type === row.type,
    basis: () => `same ${row.basis}`,
    keys: () => ({ old: keysOn("old"), now: keysOn("now") }),
  };
}

/** The children of each subject, each as a text of its arguments. */
function childrenOf(row: Resemblance, all: AllObjects["old"]): (subject: Subject) => string[] {
  const byHandle = new Map<unknown, string[]>();
  for (const { type, link, arguments: names } of row.children!) {
    for (const child of all.get(type) ?? []) {
      const target = child.argument(link);
      const childText = [...(row.needs === "all" ? [type] : []), ...textsOf(child, names)].join(" ");
      append(byHandle, target instanceof Unknown ? target.details.source : target, childText);
    }
  }
  return (subject) => {
    const own = row.ownList ? [subject.argument(row.ownList)].flat().filter((id) => typeof id === "string") : [];
    const texts = unique([...((subject.handle && byHandle.get(subject.handle)) || []), ...own]);
    const known = texts.filter((text) => text.trim() !== "" && !text.includes(UNKNOWN_TEXT));
    if (row.needs === "one") return known;
    return known.length > 0 && known.length === texts.length ? [known.sort().join()] : [];
  };
}

const factsIn = (subject: Subject, names: readonly string[]) =>
  names.flatMap((it) => factsOf(it, subject.argument(it)));
const nameFact = (subject: Subject) => `${NAME_TAG}=${argumentText(subject, NAME_TAG) ?? ""}`;
const ownArguments = ({ names }: Subject) => names.filter((name) => !/^(id|region|tags|tags_all|timeouts)$/.test(name));

function namingArguments(subject: Subject): string[] {
  const set = ownArguments(subject).filter((name) => argumentText(subject, name) !== undefined);
  const own = set.filter((name) => isOwnName(subject.type, name));
  return own.length > 0 ? unique([...own, ...set.filter(isNamespace)]) : [];
}

/** Other tags change freely, but two objects with different Name tags are meant to be two. */
function allFacts(subject: Subject): string[] {
  const facts = factsIn(subject, ownArguments(subject));
  return facts.length > 0 ? [...facts, nameFact(subject)] : [];
}

/** An object matches if it has every fact that `asked` gives for the other side, in the same region. */
function byFacts(
  appliesTo: Criterion["appliesTo"],
  basis: (now: Subject) => string,
  asked: (now: Subject) => string[],
): Criterion {
  const keys: Criterion["keys"] = (existing, declared) => {
    const wanted = groupBy(declared, (now) => {
      const facts = asked(now);
      const region = factsIn(now, ["region"]).filter((fact) => !isUnknown(fact));
      return facts.length === 0 || facts.some(isUnknown) ? "" : JSON.stringify([region, unique(facts).sort()]);
    });
    wanted.delete("");
    const keysOf = new Map<Subject, string[]>();
    const index = wanted.size > 0 ? new FactIndex(existing) : undefined;
    for (const [wantedFacts, targets] of wanted) {
      const [[region], facts]: string[][] = JSON.parse(wantedFacts);
      for (const subject of [...targets, ...index!.having(facts, region)]) append(keysOf, subject, wantedFacts);
    }
    const lookUp = (subject: Subject) => keysOf.get(subject) ?? [];
    return { old: lookUp, now: lookUp };
  };
  return { proves: false, appliesTo, basis: (_, now) => basis(now), keys };
}

/** Objects by their facts. A search starts from the rarest fact, which keeps many searches linear. */
class FactIndex {
  private readonly byFact = new Map<string, { subject: Subject; facts: Set<string>; region?: string }[]>();

  constructor(subjects: readonly Subject[]) {
    for (const subject of subjects) {
      const facts = new Set([...factsIn(subject, ownArguments(subject)), nameFact(subject)]);
      const item = { subject, facts, region: factsIn(subject, ["region"]).at(0) };
      for (const fact of facts) append(this.byFact, fact, item);
    }
  }

  public having(facts: string[], region: string | undefined): Subject[] {
    const rarest = facts.map((fact) => this.byFact.get(fact) ?? []).reduce((a, b) => (b.length < a.length ? b : a));
    return rarest
      .filter((item) => facts.every((fact) => item.facts.has(fact)))
      .filter((item) => !region || !item.region || item.region === region)
      .map(({ subject }) => subject);
  }
}
