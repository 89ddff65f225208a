// Turns the records of a lock into the moves that a plan follows.
import { where } from "../core/spec";
import { Chain } from "../core/synth/moves";
import { PROTECTED } from "../core/synth/suffixes";
import { stopAddress } from "../terraform/helpers";
import { sortBy } from "../util/collections";
import { lookAlikeQuestion } from "./advice";
import { removalsOf } from "./look-alikes";
import { NextLock } from "./next-lock";
import { Pairing } from "./pairing";
import { Questions } from "./questions";
import { addressesOf, ObjectRecord } from "./records";
import { canStopPlan } from "./refusals";
import { recorded, Resource } from "./resources";

/** Gives each member its history, and returns the chains of all other objects. */
export function chainsOf({ lock, recordOf }: NextLock, pairing: Pairing, questions: Questions): Chain[] {
  const chains: Chain[] = [];
  for (const [resource, record] of recordOf) {
    const { member } = resource;
    const formers = formerAddresses(record, resource);
    if (member) {
      const known = new Set(formers);
      member.formerAddresses = [...member.formerAddresses.filter((address) => !known.has(address)), ...formers];
      member.importId ??= record.importId;
    } else if (formers.length > 0) chains.push({ addresses: [...formers, record.address] });
  }

  const inCode = new Set(recordOf.values());
  const left = lock.objects.filter((record) => !inCode.has(record));
  const stops = stopsFor(
    left.filter(({ resembles }) => resembles),
    pairing,
    questions,
  );
  for (const record of left) {
    const addresses = addressesOf(record);
    if (stops.has(record.id)) chains.push({ addresses: [...addresses, stops.get(record.id)!] });
    else if (record.status === "forgotten") chains.push({ addresses, forget: true });
    // A released object needs its moves to get out of its protected block. Any other is destroyed where it is.
    else if (!record.protected && addresses.some((address) => address.includes(PROTECTED))) chains.push({ addresses });
  }
  return sortBy(chains, ({ addresses }) => addresses.at(-1)!);
}

/** Terraform skips a move onto an address that is taken, which leaves the object at the stop before that address. */
function formerAddresses(record: ObjectRecord, resource: Resource): string[] {
  const addresses = addressesOf(record);
  return record.history.flatMap(({ from, unlessTaken }, index) => {
    if (!unlessTaken || !canStopPlan(resource)) return [from];
    const message =
      `STOP: ${from} is to move to ${addresses[index + 1]}, but this state holds both. Take the one that is not to be ` +
      "kept out of the state with `terraform state rm`, and plan again. It stays in the cloud until you delete it there.";
    return [from, stopAddress(resource.type, message)];
  });
}

/** For each removed object that has a look-alike, the address whose key asks the question. */
function stopsFor(records: ObjectRecord[], pairing: Pairing, questions: Questions): Map<string, string> {
  const stops = new Map<string, string>();
  if (records.length === 0) return stops;
  const resources = new Map(pairing.resources.map((resource) => [resource.address, resource]));
  for (const removal of removalsOf(pairing, records.map(recorded))) {
    for (const record of removal.records) {
      const suspect = resources.get(record.resembles!)!;
      if (!canStopPlan(suspect) || suspect.type !== record.type) continue;
      const question = lookAlikeQuestion(
        { removal: { ...removal, records: [record] }, lookAlikes: [[record, suspect]], stops: "plan" },
        pairing,
      );
      stops.set(
        record.id,
        stopAddress(record.type, `STOP: ${where(question.construct)}: ${questions.textOf(question)}`),
      );
    }
  }
  return stops;
}
