import { Construct } from "constructs";
import { KeyedEntry } from "./entry";
import { checkFields, is, KEYED_FIELDS, keyedProps } from "./fields";
import { lookUp } from "./keys";
import { EntryOptions, KeyedGroupProps } from "./options";
import { KeyedScope } from "./scope";
import { specOf } from "./spec";

const GROUP_FIELDS = { ...KEYED_FIELDS, nestedBlocks: is.map };

/** A map of entries. At synth, the like-named resources of all its entries fold into one `for_each` block. */
export class KeyedGroup extends KeyedScope {
  constructor(scope: Construct, id: string, props: KeyedGroupProps = {}) {
    super(scope, id, keyedProps(props));
    checkFields(this, props, GROUP_FIELDS);
    Object.assign(specOf(this), { props, entries: new Map() });
  }

  /** The keys of all entries, sorted. */
  public get keys(): string[] {
    return [...specOf(this).entries!.keys()].sort();
  }

  /** Adds an entry. The key is its identity: any literal text, known at synth. */
  public entry(key: string, options?: EntryOptions): KeyedEntry {
    return new KeyedEntry(this, key, options);
  }

  /** The entry with a key. An unknown key is an error. */
  public get(key: string): KeyedEntry {
    return lookUp(this, specOf(this).entries!, key).construct as KeyedEntry;
  }

  /** Whether there is an entry with a key. */
  public has(key: string): boolean {
    return specOf(this).entries!.has(key.normalize("NFC"));
  }
}
