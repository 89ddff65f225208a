import { append, groupBy, unique } from "../../util/collections";
import { settingOf } from "../replacement";
import { DEFAULT_NAME_PREFIX, isNamespace, isOwnName, NAME_TAG, Resemblance, RESEMBLANCES } from "../resemblance";
import { identityKey, IdentityTable } from "../table";
import { Unknown } from "../../terraform/expression/values";
import { argumentText, factsOf, identitiesOf, isUntold, Subject, UNTOLD } from "./subject";

type KeysOf = (subject: Subject) => readonly string[];

/** One reason to take two subjects for the same object: they are if they share a key. */
export interface Sign {
  /** Whether the cloud allows no second object like it. */
  readonly proves: boolean;
  /** It says too little on its own, and only picks among the candidates of a stronger sign. */
  readonly onlyBreaksTies?: boolean;
  appliesTo(type: string): boolean;
  /** What a match rests on, in words. It names arguments, and never their values. */
  basis(old: Subject, now: Subject): string;
  keys(olds: readonly Subject[], news: readonly Subject[]): { old: KeysOf; now: KeysOf };
}

/** All that exists and all that is asked for, by type, where it is known which instance an argument refers to. */
export interface Witnesses {
  readonly old: ReadonlyMap<string, readonly Subject[]>;
  readonly now: ReadonlyMap<string, readonly Subject[]>;
}

/** The strongest first. */
export function signsFor(table: IdentityTable, witnesses?: Witnesses): Sign[] {
  const rows = RESEMBLANCES.filter((row) => witnesses || !row.witnesses);
  const listed = new Set(RESEMBLANCES.map(({ type }) => type));
  // Any two tables, ACLs or groups of a VPC are alike in their own arguments.
  const witnessed = new Set(rows.filter((row) => row.witnesses).map(({ type }) => type));
  const isUnlisted = (type: string) => !listed.has(type) && !table.rowOf(type);
  return [
    identitySign(table),
    ...rows.map((row) => resemblanceSign(row, witnesses)),
    factSign(
      isUnlisted,
      (now) => `same ${namingArguments(now).join(", ")}`,
      (now) => factsIn(now, namingArguments(now)),
    ),
    factSign(
      isUnlisted,
      () => "same Name tag",
      (now) => (argumentText(now, NAME_TAG) ? [nameFact(now)] : []),
    ),
    factSign(
      (type) => !witnessed.has(type),
      () => "same arguments",
      allFacts,
    ),
  ];
}

function identitySign(table: IdentityTable): Sign {
  const keysOf = (subject: Subject) => identitiesOf(table, subject).map((it) => identityKey(subject.type, it));
  return {
    proves: true,
    appliesTo: (type) => table.rowOf(type) !== undefined,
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

function resemblanceSign(row: Resemblance, witnesses: Witnesses | undefined): Sign {
  const keysOn = (side: keyof Witnesses): KeysOf => {
    const names = ((side === "old" && row.formerArguments) || row.arguments).filter((name) => name !== "region");
    const testimonyOf = row.witnesses ? testimonies(row, witnesses![side]) : () => [""];
    return (subject) => {
      const texts = textsOf(subject, names);
      if (texts.some((text) => text === "" || text === UNTOLD || text === DEFAULT_NAME_PREFIX)) return [];
      // A provider may take its region from the environment, and then it could be any.
      const region = names.length < row.arguments.length ? (argumentText(subject, "region") ?? UNTOLD) : UNTOLD;
      const regions = side === "old" ? unique([region, UNTOLD]) : [region];
      return regions.flatMap((place) => testimonyOf(subject).map((said) => JSON.stringify([place, texts, said])));
    };
  };
  return {
    proves: false,
    appliesTo: (type) => type === row.type,
    basis: () => `same ${row.basis}`,
    keys: () => ({ old: keysOn("old"), now: keysOn("now") }),
  };
}

/** What the witnesses say about each subject. */
function testimonies(row: Resemblance, all: Witnesses["old"]): (subject: Subject) => string[] {
  const byHandle = new Map<unknown, string[]>();
  for (const { type, link, arguments: names } of row.witnesses!) {
    for (const witness of all.get(type) ?? []) {
      const target = witness.argument(link);
      const said = [...(row.needs === "all" ? [type] : []), ...textsOf(witness, names)].join(" ");
      append(byHandle, target instanceof Unknown ? target.details.source : target, said);
    }
  }
  return (subject) => {
    const own = row.ownList ? [subject.argument(row.ownList)].flat().filter((id) => typeof id === "string") : [];
    const said = unique([...((subject.handle && byHandle.get(subject.handle)) || []), ...own]);
    const known = said.filter((text) => text.trim() !== "" && !text.includes(UNTOLD));
    if (row.needs === "one") return known;
    return known.length > 0 && known.length === said.length ? [known.sort().join()] : [];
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
function factSign(
  appliesTo: Sign["appliesTo"],
  basis: (now: Subject) => string,
  asked: (now: Subject) => string[],
): Sign {
  const keys: Sign["keys"] = (olds, news) => {
    const wishes = groupBy(news, (now) => {
      const facts = asked(now);
      const region = factsIn(now, ["region"]).filter((fact) => !isUntold(fact));
      return facts.length === 0 || facts.some(isUntold) ? "" : JSON.stringify([region, unique(facts).sort()]);
    });
    wishes.delete("");
    const keysOf = new Map<Subject, string[]>();
    const offers = wishes.size > 0 ? new Offers(olds) : undefined;
    for (const [wish, wishers] of wishes) {
      const [[region], facts]: string[][] = JSON.parse(wish);
      for (const subject of [...wishers, ...offers!.having(facts, region)]) append(keysOf, subject, wish);
    }
    const lookUp = (subject: Subject) => keysOf.get(subject) ?? [];
    return { old: lookUp, now: lookUp };
  };
  return { proves: false, appliesTo, basis: (_, now) => basis(now), keys };
}

/** Objects by their facts. A search starts from the rarest fact, which keeps many searches linear. */
class Offers {
  private readonly byFact = new Map<string, { subject: Subject; facts: Set<string>; region?: string }[]>();

  constructor(subjects: readonly Subject[]) {
    for (const subject of subjects) {
      const facts = new Set([...factsIn(subject, ownArguments(subject)), nameFact(subject)]);
      const offer = { subject, facts, region: factsIn(subject, ["region"]).at(0) };
      for (const fact of facts) append(this.byFact, fact, offer);
    }
  }

  public having(facts: string[], region: string | undefined): Subject[] {
    const rarest = facts.map((fact) => this.byFact.get(fact) ?? []).reduce((a, b) => (b.length < a.length ? b : a));
    return rarest
      .filter((offer) => facts.every((fact) => offer.facts.has(fact)))
      .filter((offer) => !region || !offer.region || offer.region === region)
      .map(({ subject }) => subject);
  }
}
