import { groupBy, unique } from "../../util/collections";
import { matchOneToOne } from "../../identity/match/one-to-one";
import { settingOf } from "../../identity/replacement";
import { isOwnName, NAME_TAG } from "../../identity/naming";
import { identityKey, IdentityTable } from "../../identity/table";
import { stepsOf } from "../../terraform/printed-address";
import { fieldOf, isScalar } from "../../terraform/expression/values";
import {
  argumentText,
  factsOf,
  fromValues,
  identitiesOf,
  isUnknown,
  Subject,
  UNKNOWN_TEXT,
} from "../../identity/match/subject";
import { Change } from "../../terraform/read/plan";
import { ifPublic } from "../../terraform/read/secrets";
import { Listed, Shift } from "./findings";

/** `for_each` over `{ for i, x in list : i => x }` shifts just as `count` does. */
const INDEX = /^\["?\d+"?\]$/;

/** The address with `[*]` for each index, be it of the resource or of a module around it. */
export function listOf(address: string): string {
  if (!/\d"?\]/.test(address)) return address;
  return stepsOf(address).reduceRight(
    (text, { block, key }) => (INDEX.test(key) ? `${block}[*]${text.slice(block.length + key.length)}` : text),
    address,
  );
}

export function findShifts(changes: readonly Change[], table: IdentityTable): Shift[] {
  const lists = groupBy(
    changes.filter(({ action }) => action !== "keep"),
    ({ address }) => listOf(address),
  );
  return [...lists].flatMap(([block, members]) => (members.length > 1 && shiftIn(block, members, table)) || []);
}

const before = (change: Change) => fromValues(change.type, change.address, change.before);
const after = (change: Change) => fromValues(change.type, change.address, change.after);

function factsText(subject: Subject, name: string): string {
  const value = subject.argument(name);
  const facts = factsOf("", isScalar(value) ? settingOf(subject.type, name, String(value)) : value);
  return facts.some(isUnknown) ? UNKNOWN_TEXT : facts.sort().join();
}

/** A shift shows as an index that takes on what another index had. */
function shiftIn(block: string, members: Change[], table: IdentityTable): Shift | undefined {
  const edited = members.filter(({ action }) => action === "update" || action === "replace");
  if (edited.length === 0) return undefined;
  const existing = members.filter(({ action }) => action !== "create");
  const declared = members.filter(({ action }) => action !== "delete");

  const [{ type, configured }] = edited;
  const changed = unique(edited.flatMap(changedArguments));
  const known = (names: string[]) =>
    names.filter((name) => declared.every((it) => factsText(after(it), name) !== UNKNOWN_TEXT));
  const byArguments = (names: string[]) => (subject: Subject) =>
    names.length > 0 ? [JSON.stringify(names.map((name) => factsText(subject, name)))] : [];
  const namers = [NAME_TAG, ...Object.keys(edited[0].before).filter((name) => isOwnName(type, name))];
  const byName = (name: string) => (subject: Subject) =>
    [argumentText(subject, name) ?? UNKNOWN_TEXT].filter((text) => text !== UNKNOWN_TEXT);
  const byIdentity = (subject: Subject) => identitiesOf(table, subject).map((identity) => identityKey(type, identity));

  const criteria = [
    { basis: "same arguments", keysOf: byArguments(known(unique([...configured, ...changed]))), fewest: 1 },
    ...namers.map((name) => ({
      basis: `same ${name === NAME_TAG ? "Name tag" : name}`,
      keysOf: byName(name),
      fewest: 1,
    })),
    { basis: "same cloud identity", keysOf: byIdentity, fewest: 1 },
    // Other arguments may come from the index. One such pair is as likely an edit beside a removal.
    { basis: `same ${known(changed).join(", ")}`, keysOf: byArguments(known(changed)), fewest: 2 },
  ];
  const readings = criteria
    .map(({ basis, keysOf, fewest }) => {
      const { pairs } = matchOneToOne(
        existing,
        declared,
        (it) => keysOf(before(it)),
        (it) => keysOf(after(it)),
      );
      return { basis, pairs, slid: pairs.filter(([old, now]) => old !== now), fewest };
    })
    .filter(({ slid, fewest }) => slid.length >= fewest);
  if (readings.length === 0) return undefined;

  const { basis, pairs, slid } = readings.reduce((best, next) => (next.pairs.length > best.pairs.length ? next : best));
  const stillListed = new Set(pairs.map(([old]) => old));
  const takenOver = new Set(slid.map(([, now]) => now));
  const describe = (change: Change, ...others: Change[]) => listed(change, [...namers, ...changed], others);
  return {
    block,
    basis,
    shifted: slid.map(([old, now]) => ({ ...describe(old, now), to: now.address })),
    lost: slid.filter(([old]) => old.action !== "update").map(([old, now]) => describe(old, now)),
    surviving: edited
      .filter((it) => it.action === "update" && !stillListed.has(it) && takenOver.has(it))
      .map((it) => describe(it)),
  };
}

function changedArguments(change: Change): string[] {
  const [old, now] = [before(change), after(change)];
  // What the provider is yet to compute is null here.
  const isAsked = (name: string) => change.configured.includes(name) || change.after[name] !== null;
  return now.names.filter(
    (name) => name !== "tags_all" && isAsked(name) && factsText(old, name) !== factsText(now, name),
  );
}

function listed(change: Change, namers: string[], others: Change[]): Listed {
  const subject = before(change);
  const namer = namers.find((it) => (it === NAME_TAG || isScalar(subject.argument(it))) && argumentText(subject, it));
  // Some providers use the generated secret itself as the id.
  const id = /^(aws|azurerm|google)_/.test(change.type) ? fieldOf(change.before, "id") : undefined;
  return {
    address: change.address,
    name: ifPublic(namer && argumentText(subject, namer), change, ...others),
    id: ifPublic(typeof id === "string" ? id : undefined, change, ...others),
  };
}
