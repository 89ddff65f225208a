import { KeyedEntry } from "../../core/entry";
import { checkFields, entryOptions, Fields } from "../../core/fields";
import { KeyedGroup } from "../../core/group";
import { reportAll } from "../../core/problems";
import { entryNameProblems, NamedEntry, nameOf, NameRule, Naming } from "../names";
import { checkTags } from "../tags";
import { warnOfUnnamedTakeover } from "../takeover";

/** What every part of a network needs to know of it. */
export interface Home {
  readonly entry: KeyedEntry;
  /** As it was given, for the names of its parts. */
  readonly name: string;
  /** For what lies beside the network, such as a route table. */
  readonly placement: { readonly resourceGroupName: string; readonly location: string };
  /** For what lies in it. Azure deletes those with their network, so a network that is replaced under its name replaces them. */
  readonly parent: { readonly resourceGroupName: string; readonly virtualNetworkName: string };
}

/** Adds the entry for something that has a name in Azure. */
export function enterNamed<T extends NamedEntry & { readonly tags?: Record<string, string> }>(
  group: KeyedGroup,
  key: string,
  value: T,
  kind: { readonly fields: Fields<T>; readonly rule: NameRule; readonly naming?: Naming },
): { entry: KeyedEntry; name: string } {
  checkFields(group, value, kind.fields, key);
  const entry = group.entry(key, entryOptions(value));
  const name = nameOf(key, value, kind.naming);
  reportAll(entry, entryNameProblems(kind.rule, key, value, kind.naming));
  warnOfUnnamedTakeover(entry, kind.rule, value, name);
  if (value.tags) entry.addTags(value.tags);
  if ("tags" in kind.fields) checkTags(entry);
  return { entry, name };
}
